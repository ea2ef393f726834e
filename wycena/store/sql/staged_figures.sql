SELECT count(*) AS sales,
    quantile_disc(sale_date, [0, 0.5, 1]) AS sale_date,
    quantile_cont(area_m2, [0, 0.5, 1]) AS area_m2,
    quantile_cont(least(price_pln / area_m2, 1e300), [0, 0.5, 1]) AS unit_price_pln_m2
FROM staged_sales
