-- Each file's outstanding rejections beside its accepted rows. A sale with no market is a flat or
-- a house of the price register, which is no fault of the file.
WITH rejected AS (
    SELECT file_id, count(DISTINCT (sheet, line)) AS rejected FROM rejections
    WHERE settled_by IS NULL AND (kind != 'deeds' OR subject IS NOT NULL) GROUP BY file_id
),
accepted AS (
    SELECT file_id, count(*) AS accepted FROM (
        SELECT file_id FROM sales UNION ALL SELECT file_id FROM statements
        UNION ALL SELECT file_id FROM comparables UNION ALL SELECT file_id FROM catalogues
        UNION ALL SELECT file_id FROM series UNION ALL SELECT file_id FROM repeats
        UNION ALL SELECT file_id FROM (SELECT DISTINCT file_id, sheet, line FROM hours)
    ) WHERE file_id IN (SELECT file_id FROM rejected) GROUP BY file_id
)
SELECT file_name, sha256, rejected, rejected + coalesce(accepted, 0) AS total
FROM rejected JOIN files USING (file_id) LEFT JOIN accepted USING (file_id)
ORDER BY file_id
