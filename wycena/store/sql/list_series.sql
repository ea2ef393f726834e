SELECT s.series, observed_on, value, unit, frequency, file_name, sha256, sheet, line
FROM series AS s JOIN files USING (file_id)
WHERE superseded_by IS NULL AND ($1 IS NULL OR s.series = $1)
ORDER BY s.series, observed_on
