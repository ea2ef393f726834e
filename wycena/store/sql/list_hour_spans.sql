SELECT series,
    strftime(timezone('Europe/Warsaw', timezone('UTC', min(starts_at))), '%Y-%m-%d') AS first_on,
    strftime(timezone('Europe/Warsaw', timezone('UTC', max(starts_at))), '%Y-%m-%d') AS last_on,
    sum(minutes) / 60 AS hours,
    (epoch(max(starts_at + to_minutes(minutes)) - min(starts_at)) / 60 - sum(minutes)) / 60
        AS missing_hours,
    list_sort(list_distinct(list(minutes)))::VARCHAR[] AS minutes,
    sum(value * minutes) / sum(minutes) AS mean, any_value(unit) AS unit,
    count(DISTINCT file_id) AS files
FROM current_hours WHERE $1 IS NULL OR series = $1
GROUP BY series ORDER BY series
