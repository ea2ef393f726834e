-- The files after file $1 that came from the path $2 or are about one of its subjects.
SELECT path, sha256, kind, subject
FROM files LEFT JOIN file_subjects USING (file_id)
WHERE file_id > $1
    AND (path = $2 OR subject IN (SELECT subject FROM file_subjects WHERE file_id = $1))
