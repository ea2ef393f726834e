SELECT market, count(*) AS sales, count(*) FILTER (flags != []) AS flagged,
    min(sale_date) AS first_sale_date, max(sale_date) AS last_sale_date,
    median(unit_price_pln_m2) AS median_price_pln_m2, count(DISTINCT file_id) AS files
FROM current_sales
WHERE $1 IS NULL OR market = $1
GROUP BY market ORDER BY market
