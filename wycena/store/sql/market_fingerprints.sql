-- Equal for a market for as long as its sales up to a date, their flags and its features are.
-- Row ids only grow, so no other set of rows has the same count, sum and last id.
WITH sold AS (
    SELECT market, concat_ws(':', count(*), sum(row_id), max(row_id), sum(len(flags))) AS sales
    FROM current_sales WHERE sale_date <= $1 GROUP BY market
),
scheme AS (
    SELECT market, concat_ws(':', count(*), max(row_id)) AS features
    FROM features WHERE superseded_by IS NULL GROUP BY market
)
SELECT market, concat_ws('/', sales, features) FROM sold LEFT JOIN scheme USING (market)
ORDER BY market
