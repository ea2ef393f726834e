-- A row whose own subject could not be read may belong to any subject of its file.
SELECT file_name, kind, sheet, line, column_name AS "column", cell, reason, subject, row_text
FROM rejections JOIN files USING (file_id)
WHERE settled_by IS NULL AND ($1 IS NULL OR subject = $1 OR (subject IS NULL AND (
    market_option = $1 OR file_id IN (SELECT file_id FROM file_subjects WHERE subject = $1)
)))
ORDER BY file_id, sheet, line
