-- The sales in force that each earlier file stated, through any later correction or grading.
CREATE TEMP TABLE stated AS
WITH earlier AS (
    SELECT file_id, subject AS market FROM file_subjects
    WHERE kind = 'deeds' AND resent_as IS NULL AND file_id < $file_id
        AND subject IN (SELECT market FROM markets)
),
statements AS (
    SELECT file_id, market, sale_id FROM sales
    UNION ALL
    SELECT r.file_id, s.market, s.sale_id FROM repeats AS r JOIN sales AS s USING (row_id)
)
SELECT DISTINCT file_id, market, live.row_id
FROM (FROM statements SEMI JOIN earlier USING (file_id, market))
JOIN (SELECT market, sale_id, row_id FROM live) AS live USING (market, sale_id)
