-- A file that was edited and read again is one file. One whose every market was withdrawn is gone.
WITH outstanding AS (
    SELECT path, count(*) AS rejected FROM rejections JOIN files USING (file_id)
    WHERE settled_by IS NULL GROUP BY path
)
SELECT path, any_value(file_name) AS file_name, max(ingested_at)::DATE AS ingested_on,
    list_sort(list_distinct(list(kind))) AS kinds,
    list_sort(list_distinct(list(subject))) AS subjects,
    coalesce(any_value(rejected), 0) AS rejected
FROM files LEFT JOIN file_subjects AS s USING (file_id) LEFT JOIN outstanding USING (path)
WHERE reader_version IS NOT NULL AND files.withdrawn_by IS NULL AND s.withdrawn_by IS NULL
GROUP BY path ORDER BY max(file_id) DESC
