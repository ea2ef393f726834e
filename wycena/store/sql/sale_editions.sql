-- The earlier files of which the new one is another edition, market by market: it repeats half
-- of their sales, or it is the same file edited in place and half of its sales are theirs,
-- or it is the same content read in another way.
CREATE TEMP TABLE editions AS
WITH overlap AS (
    SELECT file_id, market, count(*) AS earlier, count(n) AS repeated
    FROM stated LEFT JOIN pairs USING (row_id)
    GROUP BY ALL
)
SELECT file_id, market,
    other_periods.file_id IS NULL AND stem = (SELECT stem FROM files WHERE file_id = $file_id)
        AS same_name
FROM overlap JOIN markets USING (market) JOIN files USING (file_id)
LEFT JOIN other_periods USING (file_id, market)
WHERE 2 * repeated >= earlier OR (path = $path AND 2 * repeated >= markets.sales)
    OR sha256 = (SELECT sha256 FROM files WHERE file_id = $file_id)
