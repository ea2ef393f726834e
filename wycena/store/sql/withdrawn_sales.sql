-- Each sale that the files in `taken_back` have touched: its last version, and the last that stands.
CREATE TEMP TABLE fates AS
WITH gone AS (
    SELECT file_id, subject AS market FROM file_subjects
    WHERE kind = 'deeds' AND withdrawn_by IS NOT NULL
),
-- A graded workbook only echoes the store, so it is no source of a sale.
workbooks AS (
    SELECT file_id FROM sales WHERE amended IS NOT NULL AND source_key IS NULL
    UNION
    SELECT file_id FROM file_subjects
    WHERE kind = 'features' AND file_id NOT IN (SELECT file_id FROM sales WHERE amended IS NULL)
),
confirmed AS (
    SELECT row_id FROM repeats AS r JOIN sales AS s USING (row_id)
    JOIN file_subjects AS f ON f.file_id = r.file_id AND f.kind = 'deeds' AND f.subject = s.market
    WHERE f.withdrawn_by IS NULL AND r.file_id NOT IN (FROM workbooks)
),
touched AS (
    SELECT DISTINCT market, sale_id FROM sales
    WHERE file_id IN (FROM taken_back) OR superseded_by IN (FROM taken_back)
        OR row_id IN (SELECT row_id FROM repeats WHERE file_id IN (FROM taken_back))
),
versions AS (
    SELECT s.market, s.sale_id, s.row_id, s.superseded_by,
        s.file_id IN (FROM taken_back) AS is_taken_back,
        s.file_id IN (FROM workbooks) AND s.amended IS NOT NULL AS is_grading,
        s.row_id IN (FROM confirmed) AS is_confirmed,
        gone.file_id IS NOT NULL AS is_gone,
        s.superseded_by IS NULL OR ender.file_id IS NOT NULL AS may_return
    FROM (FROM sales SEMI JOIN touched USING (market, sale_id)) AS s
    LEFT JOIN gone ON gone.file_id = s.file_id AND gone.market = s.market
    LEFT JOIN gone AS ender ON ender.file_id = s.superseded_by AND ender.market = s.market
),
judged AS (
    SELECT *, NOT is_gone OR (is_confirmed AND NOT is_grading) AS stands,
        min(if(is_taken_back AND NOT stands, row_id, NULL))
            OVER (PARTITION BY market, sale_id) AS first_undone_id
    FROM versions
)
SELECT market,
    max(row_id) FILTER (superseded_by IS NULL) AS live_id,
    CASE WHEN bool_or(is_confirmed OR (stands AND NOT is_grading))
        AND arg_max(may_return, row_id) FILTER (stands) THEN max(row_id) FILTER (stands)
    END AS standing_id,
    -- What the standing version may have taken over from a withdrawn one, and what was before.
    max(row_id) FILTER (is_taken_back AND NOT stands) AS undone_id,
    max(row_id) FILTER (stands AND row_id < first_undone_id) AS before_id,
    arg_max(is_grading, row_id) FILTER (stands) AS standing_is_grading,
    arg_max(is_grading, row_id) FILTER (is_taken_back AND NOT stands) AS undone_is_grading,
    bool_or(is_taken_back AND stands AND superseded_by IS NULL) AS is_kept
FROM judged GROUP BY market, sale_id
-- A sale that some other file has ended stays ended.
HAVING arg_max(may_return, row_id)
