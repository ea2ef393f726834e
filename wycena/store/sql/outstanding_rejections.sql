-- A row whose own subject could not be read may belong to any subject of its file. A sale's
-- market is always known: one with none is a flat or a house, which no market of land lacks.
WITH used AS (SELECT unnest($1::VARCHAR[]) AS kind, unnest($2::VARCHAR[]) AS subject)
SELECT file_name, r.kind, s.subject, count(*) AS rejected,
    -- A row with a bad cell is the cause; the others may have gone only because it did.
    first(line ORDER BY column_name IS NULL, line) AS line,
    first(reason ORDER BY column_name IS NULL, line) AS reason,
    first(coalesce(reason_pl, reason) ORDER BY column_name IS NULL, line) AS reason_pl
FROM rejections AS r
JOIN file_subjects AS s
    ON s.file_id = r.file_id AND s.kind = r.kind AND s.subject = coalesce(r.subject, s.subject)
JOIN used ON used.kind = s.kind AND used.subject = s.subject
JOIN files ON files.file_id = r.file_id
WHERE settled_by IS NULL AND (r.kind != 'deeds' OR r.subject IS NOT NULL)
GROUP BY r.file_id, file_name, r.kind, s.subject
ORDER BY r.kind, s.subject, r.file_id
