-- The most file names that one of `flagged_markets` has sales from.
SELECT coalesce(max(names), 0) FROM (
    SELECT count(DISTINCT stem) AS names
    FROM (SELECT DISTINCT market, file_id FROM sales WHERE market IN (FROM flagged_markets))
    JOIN files USING (file_id) GROUP BY market
)
