-- Sales that two sources give at one price, with dates and areas that nearly agree.
INSERT INTO likely_duplicates
WITH versions AS NOT MATERIALIZED (
    SELECT *, hash(market, round(price_pln)) AS crowd FROM sales JOIN files USING (file_id)
    WHERE market IN (FROM flagged_markets) AND (withdrawn_by IS NULL OR superseded_by IS NULL)
),
crowded AS (SELECT crowd FROM versions GROUP BY crowd HAVING min(hash(stem)) != max(hash(stem))),
-- A sale's source is the file that first gave it: grading does not change that.
origin AS (
    SELECT market, sale_id, arg_min(stem, file_id) AS source, min(file_id) AS first_file_id
    FROM versions WHERE crowd IN (FROM crowded) GROUP BY market, sale_id
),
sale AS MATERIALIZED (
    SELECT row_id, market, source, round(price_pln) AS paid_pln, sale_date, area_m2, share, {marks},
        {plots} AS plots,
        -- The one that says least is flagged.
        ({ungraded}, parcels IS NULL, day(sale_date) = 1, first_file_id, row_id) AS place
    FROM sales JOIN origin USING (market, sale_id) WHERE superseded_by IS NULL
),
nearby AS (
    SELECT *, unnest(list_distinct(
        [date_trunc('month', sale_date - 7), date_trunc('month', sale_date + 7)]
    )) AS month
    FROM sale
)
SELECT DISTINCT a.row_id
FROM nearby AS a
JOIN sale AS b ON a.market = b.market AND a.paid_pln = b.paid_pln
    AND a.month = date_trunc('month', b.sale_date)
WHERE a.source != b.source AND a.place > b.place AND CASE
    -- Hectares to two decimals are up to 50 m² out.
    WHEN a.plots = b.plots THEN (abs(a.sale_date - b.sale_date) <= 7 OR {same_month})
        AND abs(a.area_m2 - b.area_m2) <= greatest(0.01 * b.area_m2, 50)
    WHEN a.plots IS NULL OR b.plots IS NULL
        THEN (abs(a.sale_date - b.sale_date) <= 1 OR {same_month})
        AND abs(a.area_m2 - b.area_m2) <= 0.005 * b.area_m2
END AND NOT {apart_in_two_sources}
