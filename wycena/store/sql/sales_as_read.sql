-- Each sale as the files in `readings` stated it, and the version of it that is in force.
CREATE TEMP TABLE as_read AS
WITH statements AS (
    SELECT file_id AS reading_id, row_id FROM sales WHERE file_id IN (FROM readings)
    UNION ALL SELECT file_id, row_id FROM repeats WHERE file_id IN (FROM readings)
),
stated AS (
    SELECT s.* FROM statements JOIN sales AS s USING (row_id)
    -- A row that was reissued since may hold other files' changes.
    WHERE row_id // $row_ids_per_file <= reading_id AND NOT EXISTS (
        FROM file_subjects AS f
        WHERE f.file_id = reading_id AND f.subject = s.market AND f.withdrawn_by IS NOT NULL
    )
    QUALIFY row_id = max(row_id) OVER (PARTITION BY market, sale_id)
),
namesakes AS (
    SELECT file_id FROM files
    WHERE stem IN (SELECT stem FROM files WHERE file_id IN (FROM readings))
),
foreign_versions AS (
    SELECT stated.row_id, bool_or(other.amended IS NULL) AS has_other_source
    FROM stated JOIN sales AS other USING (market, sale_id)
    WHERE other.row_id <= stated.row_id AND other.file_id NOT IN (FROM namesakes)
        AND other.file_id NOT IN (SELECT file_id FROM file_subjects WHERE withdrawn_by IS NOT NULL)
    GROUP BY stated.row_id
)
SELECT stated.*, live.row_id AS live_id,
    has_other_source IS NOT TRUE AS is_own, has_other_source IS NULL AS is_untouched
FROM stated
LEFT JOIN foreign_versions USING (row_id)
LEFT JOIN (FROM sales WHERE superseded_by IS NULL) AS live USING (market, sale_id)
