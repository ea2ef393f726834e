-- The files after file $1 that came from the path $2 or are about one of its subjects.
SELECT path, sha256, kind, subject
FROM files LEFT JOIN file_subjects AS s USING (file_id)
WHERE file_id > $1 AND coalesce(files.withdrawn_by, s.withdrawn_by) IS NULL
    AND (path = $2 OR subject IN (SELECT subject FROM file_subjects WHERE file_id = $1))
