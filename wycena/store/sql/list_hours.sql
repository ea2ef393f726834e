SELECT series, strftime(starts_at, '%Y-%m-%dT%H:%M:%SZ') AS starts_at, minutes, value, unit,
    file_name, sha256, sheet, line
FROM current_hours JOIN files USING (file_id)
WHERE $1 IS NULL OR series = $1
ORDER BY series, current_hours.starts_at
