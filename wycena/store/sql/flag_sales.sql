-- The flags that follow from the sales in force in `markets`, whatever order they came in.
-- docs/data-quality.md explains each threshold.
INSERT INTO sale_flags
WITH sale AS NOT MATERIALIZED (
    SELECT *, price_pln / area_m2 AS unit_price FROM sales
    WHERE superseded_by IS NULL AND market IN (SELECT market FROM markets)
),
typical AS (
    SELECT market, count(*) AS sales,
        median(ln(price_pln) - ln(area_m2)) AS log_price,
        1.4826 * mad(ln(price_pln) - ln(area_m2)) AS log_spread
    FROM sale GROUP BY market
),
-- One source may state a sale's VAT where another gives only its gross price.
priced AS NOT MATERIALIZED (
    SELECT *, round(price_pln) AS paid_pln FROM sale
    UNION ALL SELECT *, round(price_pln + vat_pln) FROM sale WHERE vat_pln > 1
),
-- Few sales share all this, so only those few pay for the comparison of their parcels.
crowded AS (
    SELECT hash(market, date_trunc('month', sale_date), round(area_m2), paid_pln) AS crowd
    FROM priced GROUP BY crowd HAVING count(*) > 1
),
lookalike AS (
    SELECT row_id, sale_id, market, sale_date, area_m2, paid_pln,
        other_features IS NULL AND coalesce(
            grade_region, grade_locality, grade_zoning, grade_infrastructure, grade_access, grade_grid
        ) IS NULL AS ungraded,
        -- The register writes 300504_5.0005.167/16 where an extract has 167/16.
        list_sort(regexp_extract_all(
            regexp_replace(parcels, '\d{6}_\d\.\d{4}\.(AR_\w+\.)?|\b(i|oraz|nr|dz)\b\.?', '', 'gi'),
            '[^\s,;]+'
        )) AS plots
    FROM priced
    WHERE hash(market, date_trunc('month', sale_date), round(area_m2), paid_pln)
        IN (SELECT crowd FROM crowded)
),
duplicate AS (
    SELECT DISTINCT row_id FROM lookalike
    QUALIFY row_number() OVER (
        PARTITION BY market, round(area_m2), paid_pln, plots,
            CASE WHEN plots IS NULL THEN sale_date ELSE date_trunc('month', sale_date) END
        ORDER BY ungraded, sale_id
    ) > 1
),
shared_deed AS (
    SELECT row_id FROM sale
    WHERE deed_hash IS NOT NULL AND row_id NOT IN (SELECT row_id FROM duplicate)
    QUALIFY count(*) OVER (PARTITION BY market, deed_hash, sale_date, round(price_pln)) > 1
),
judged AS (
    SELECT market, row_id, concat_ws(',',
        CASE WHEN duplicate.row_id IS NOT NULL THEN 'duplicate' END,
        CASE WHEN share < 1 THEN 'fractional_share' END,
        CASE WHEN sale_kind NOT IN ('open_market', 'tender') THEN 'not_open_market' END,
        CASE
            WHEN price_pln <= 100 OR (price_pln <= 10000 AND unit_price < 0.05 * exp(log_price))
                THEN 'token_price'
            WHEN typical.sales >= 5
                AND abs(ln(price_pln) - ln(area_m2) - log_price) > greatest(3.5 * log_spread, ln(2))
                THEN 'outlying_price'
        END,
        CASE WHEN shared_deed.row_id IS NOT NULL THEN 'shared_deed_price' END,
        CASE WHEN grade_size != 5 - (area_m2 > $limit1)::INT - (area_m2 > $limit2)::INT
                - (area_m2 > $limit3)::INT - (area_m2 > $limit4)::INT
            AND market NOT IN (SELECT unnest($own_size_markets::VARCHAR[]))
            THEN 'size_grade_disagrees' END,
        -- The stated price may be gross, or rounded to a grosz or to a whole złoty.
        CASE WHEN stated_unit_price_pln_m2 IS NOT NULL AND least(
                abs(stated_unit_price_pln_m2 - unit_price),
                abs(stated_unit_price_pln_m2 - (price_pln + vat_pln) / area_m2)
            ) > greatest(0.005 * unit_price, CASE
                WHEN stated_unit_price_pln_m2 = round(stated_unit_price_pln_m2) THEN 0.5 ELSE 0.01
            END)
            THEN 'unit_price_disagrees' END
    ) AS flags
    FROM sale
    JOIN typical USING (market)
    LEFT JOIN duplicate USING (row_id)
    LEFT JOIN shared_deed USING (row_id)
)
FROM judged WHERE flags != ''
