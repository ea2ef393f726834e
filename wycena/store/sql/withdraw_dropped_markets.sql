-- A file that was edited in place may have lost every sale of one of its markets.
WITH dropped AS (
    SELECT file_id, subject AS market FROM file_subjects JOIN files USING (file_id)
    WHERE kind = 'deeds' AND resent_as IS NULL AND path = $path
        AND file_id IN (SELECT file_id FROM editions)
        AND subject NOT IN (SELECT market FROM markets)
        AND market_option IS NOT DISTINCT FROM (
            SELECT market_option FROM files WHERE file_id = $file_id
        )
        AND NOT (SELECT bool_or(registered OR ours) FROM incoming)
),
statements AS (
    SELECT file_id, market, sale_id FROM sales
    UNION ALL
    SELECT r.file_id, s.market, s.sale_id FROM repeats AS r JOIN sales AS s USING (row_id)
)
UPDATE sales AS s SET superseded_by = $file_id
FROM (SELECT DISTINCT market, sale_id FROM statements JOIN dropped USING (file_id, market)) AS gone
WHERE s.superseded_by IS NULL AND s.market = gone.market AND s.sale_id = gone.sale_id
RETURNING s.market, s.sale_id
