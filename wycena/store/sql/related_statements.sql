-- A filing may give only its KRS or only its NIP, so follow each to the other.
WITH named AS (
    SELECT row_id, krs, nip FROM statements
    WHERE plant IN (SELECT unnest($1::VARCHAR[]))
        OR krs IN (SELECT unnest($2::VARCHAR[]))
        OR nip IN (SELECT unnest($3::VARCHAR[]))
)
SELECT statements.*, file_name, sha256
FROM statements JOIN files USING (file_id)
WHERE row_id IN (SELECT row_id FROM named)
    OR krs IN (SELECT krs FROM named)
    OR nip IN (SELECT nip FROM named)
ORDER BY year, row_id
