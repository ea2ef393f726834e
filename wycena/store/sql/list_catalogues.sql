SELECT catalogue, item, phase, amount, currency, unit, scaling, file_name, sha256, sheet, line
FROM catalogues JOIN files USING (file_id)
WHERE superseded_by IS NULL AND ($1 IS NULL OR catalogue = $1)
ORDER BY catalogue, line, row_id
