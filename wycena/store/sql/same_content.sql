-- The files ingested with this content and these options, the latest first.
SELECT f.file_id, f.file_name, f.market_option, f.warnings,
    coalesce(s.subjects, []) AS subjects,
    coalesce(s.has_markets, false) AS has_markets,
    f.file_id < (SELECT max(file_id) FROM files WHERE path = $3 AND sha256 != $1) AS edit_undone,
    -- A market's features decide which columns of an extract are read; but reading it again
    -- must not undo a later file.
    EXISTS (
        FROM features WHERE file_id > f.file_id AND list_contains(s.markets, market)
    ) AND NOT EXISTS (
        FROM file_subjects
        WHERE file_id > f.file_id AND kind = 'deeds' AND list_contains(s.markets, subject)
    ) AS features_changed,
    EXISTS (
        FROM file_subjects WHERE file_id > f.file_id AND list_contains(s.subjects, subject)
    ) AS has_successors
FROM files AS f
LEFT JOIN (
    SELECT file_id, list(subject) AS subjects,
        list(subject) FILTER (kind = 'deeds') AS markets,
        bool_or(kind IN ('deeds', 'features')) AS has_markets
    FROM file_subjects GROUP BY file_id
) AS s USING (file_id)
WHERE f.sha256 = $1 AND f.read_options::VARCHAR = $2
ORDER BY f.file_id DESC
