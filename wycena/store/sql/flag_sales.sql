-- The flags that follow from the sales in force in `flagged_markets`, whatever order they came in.
-- docs/data-quality.md explains each threshold.
INSERT INTO sale_flags
WITH sale AS NOT MATERIALIZED (
    SELECT *, price_pln / area_m2 AS unit_price FROM sales
    WHERE superseded_by IS NULL AND market IN (FROM flagged_markets)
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
lookalike AS MATERIALIZED (
    SELECT row_id, sale_date, {marks}, ({ungraded}, sale_id) AS place,
        (market, round(area_m2), paid_pln, coalesce({plots}, []),
            if(parcels IS NULL, sale_date, date_trunc('month', sale_date))) AS figures,
        row_number() OVER (
            PARTITION BY figures, precinct, locality_name, teryt, deed_hash ORDER BY place
        ) > 1 AS is_twin
    FROM priced
    WHERE hash(market, date_trunc('month', sale_date), round(area_m2), paid_pln)
        IN (SELECT crowd FROM crowded)
),
duplicate AS (
    SELECT row_id FROM lookalike WHERE is_twin
    UNION
    SELECT a.row_id FROM (FROM lookalike WHERE NOT is_twin) AS a
    JOIN (FROM lookalike WHERE NOT is_twin) AS b USING (figures)
    WHERE a.place > b.place AND NOT {apart}
),
shared_deed AS (
    SELECT row_id FROM sale
    WHERE deed_hash IS NOT NULL AND row_id NOT IN (SELECT row_id FROM duplicate)
        AND row_id NOT IN (FROM likely_duplicates)
    QUALIFY count(*) OVER (PARTITION BY market, deed_hash, sale_date, round(price_pln)) > 1
),
judged AS (
    SELECT market, row_id, concat_ws(',',
        CASE WHEN duplicate.row_id IS NOT NULL THEN 'duplicate'
            WHEN likely.row_id IS NOT NULL THEN 'likely_duplicate' END,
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
    LEFT JOIN likely_duplicates AS likely USING (row_id)
    LEFT JOIN shared_deed USING (row_id)
)
FROM judged WHERE flags != ''
