SELECT file_id, file_name, strftime(ingested_at, '%Y-%m-%dT%H:%M:%SZ') AS ingested_at,
    list_sort(list_distinct(list(kind))) AS kinds,
    list_sort(list_distinct(list(subject))) AS subjects,
    list_sort(list_distinct(list(if(s.withdrawn_by IS NULL, NULL, subject)))) AS withdrawn,
    path, sha256, size_bytes
FROM files LEFT JOIN file_subjects AS s USING (file_id)
WHERE reader_version IS NOT NULL
GROUP BY file_id, file_name, files.ingested_at, path, sha256, size_bytes
HAVING $1 IS NULL OR bool_or(subject = $1)
ORDER BY file_id
