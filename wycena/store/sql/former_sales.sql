-- The sales of market $1 that ended when their file was read again by newer readers.
SELECT sale_id FROM sales WHERE market = $1 AND superseded_by IN (SELECT reread_as FROM file_subjects)
EXCEPT SELECT sale_id FROM sales WHERE market = $1 AND superseded_by IS NULL
ORDER BY sale_id
