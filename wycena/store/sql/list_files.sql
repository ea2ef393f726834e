SELECT file_id, file_name, strftime(ingested_at, '%Y-%m-%dT%H:%M:%SZ') AS ingested_at,
    list_sort(list_distinct(list(kind))) AS kinds,
    list_sort(list_distinct(list(subject))) AS subjects,
    path, sha256, size_bytes
FROM files LEFT JOIN file_subjects USING (file_id)
GROUP BY file_id, file_name, files.ingested_at, path, sha256, size_bytes
HAVING $1 IS NULL OR bool_or(subject = $1)
ORDER BY file_id
