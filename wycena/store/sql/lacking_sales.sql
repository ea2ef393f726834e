-- The sales in force that the new file might have been expected to state, and does not.
CREATE TEMP TABLE lacking AS
WITH span AS (
    SELECT market, min(sale_date) AS first_date, max(sale_date) AS last_date,
        -- A register's delivery or a graded workbook is never the whole of a market.
        bool_or(registered OR ours) AS partial
    FROM incoming GROUP BY market
),
origin AS (
    SELECT row_id,
        bool_or(same_name) AS resent,
        bool_or(same_name IS NOT NULL) AS in_edition,
        bool_or(stem = $stem AND other_periods.file_id IS NULL) AS namesake
    FROM stated JOIN files USING (file_id) LEFT JOIN editions USING (file_id, market)
    LEFT JOIN other_periods USING (file_id, market)
    GROUP BY row_id
)
SELECT row_id, sale_id, CASE
    WHEN $replace THEN 'withdrawn'
    WHEN partial THEN NULL
    -- A periodic export of the last so many months drops its oldest sales without meaning to.
    WHEN $in_inbox AND namesake AND sale_date < first_date THEN 'kept'
    WHEN resent THEN 'withdrawn'
    WHEN namesake AND NOT $in_inbox THEN 'doubted'
    WHEN (in_edition OR namesake) AND sale_date BETWEEN first_date AND last_date THEN 'doubted'
    WHEN row_id IN ({lookalikes}) THEN 'doubted'
    WHEN in_edition THEN 'kept'
END AS fate
FROM (FROM live ANTI JOIN pairs USING (row_id))
JOIN span USING (market)
LEFT JOIN origin USING (row_id)
WHERE fate IS NOT NULL
