-- Settles what the kinds' own rules cannot see: a subject that is replaced, the same content
-- read again, and an earlier file of this name that gave no usable row at all.
UPDATE rejections AS r SET settled_by = $file_id
FROM files AS f
WHERE f.file_id = r.file_id AND r.kind = $kind AND r.settled_by IS NULL AND (
    ($replace AND r.file_id IN (
        SELECT file_id FROM file_subjects AS s
        WHERE s.kind = $kind AND s.subject = coalesce(r.subject, s.subject) AND s.subject IN (
            SELECT subject FROM file_subjects WHERE file_id = $file_id AND kind = $kind
        )
    ))
    OR (f.stem = $stem AND f.market_option IS NOT DISTINCT FROM (
        SELECT market_option FROM files WHERE file_id = $file_id
    ) AND (
        f.sha256 = (SELECT sha256 FROM files WHERE file_id = $file_id)
        OR f.file_id NOT IN (
            SELECT file_id FROM repeats UNION SELECT file_id FROM sales
            UNION SELECT file_id FROM statements UNION SELECT file_id FROM comparables
            UNION SELECT file_id FROM catalogues UNION SELECT file_id FROM series
            UNION SELECT file_id FROM features UNION SELECT file_id FROM hours
        )
    ))
)
