-- The earlier files of the new one's name that lie in another folder and cover another period:
-- the new one both starts and ends later, or both earlier. That is another extract.
CREATE TEMP TABLE other_periods AS
WITH earlier AS (
    SELECT s.file_id, s.market, min(sale_date) AS first_date, max(sale_date) AS last_date
    FROM stated AS s JOIN files USING (file_id) JOIN live USING (row_id)
    WHERE stem = $stem AND path != $folder || file_name
    GROUP BY ALL
),
given AS (
    SELECT market, min(sale_date) AS first_date, max(sale_date) AS last_date
    FROM incoming GROUP BY market
)
SELECT file_id, market FROM earlier AS e JOIN given AS g USING (market)
WHERE sign(g.first_date - e.first_date) * sign(g.last_date - e.last_date) = 1
