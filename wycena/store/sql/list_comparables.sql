SELECT c.* EXCLUDE (row_id, file_id, sheet, line, superseded_by), file_name, sha256, sheet, line
FROM comparables AS c JOIN files USING (file_id)
WHERE superseded_by IS NULL AND ($1 IS NULL OR plant = $1)
ORDER BY plant
