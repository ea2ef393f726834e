-- For each series of file $1: how its rows compare with those that it ended.
WITH new AS (FROM hours WHERE file_id = $1),
old AS (SELECT rowid AS place, * FROM hours WHERE superseded_by = $1),
met AS (
    SELECT new.series, new.starts_at, place,
        old.minutes = new.minutes AND old.unit = new.unit
            AND abs(old.value - new.value) <= 1e-9 * abs(new.value) AS is_same
    FROM new JOIN old ON old.series = new.series
        AND date_trunc('hour', old.starts_at) = date_trunc('hour', new.starts_at)
    WHERE old.starts_at < new.starts_at + to_minutes(new.minutes)
        AND new.starts_at < old.starts_at + to_minutes(old.minutes)
),
compared AS (SELECT series, starts_at, bool_and(is_same) AS is_same FROM met GROUP BY ALL)
SELECT series,
    count(*) FILTER (is_same IS NULL) AS added,
    count(*) FILTER (is_same) AS unchanged,
    count(*) FILTER (NOT is_same) AS corrected,
    min(line) FILTER (NOT is_same) AS first_corrected_line,
    (SELECT count(*) FROM old ANTI JOIN met USING (place) WHERE old.series = new.series)
        AS withdrawn,
    epoch(min(starts_at))::BIGINT AS first_second,
    epoch(max(starts_at + to_minutes(minutes)))::BIGINT AS last_second
FROM new LEFT JOIN compared USING (series, starts_at)
GROUP BY series ORDER BY series
