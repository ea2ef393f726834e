SELECT s.series, count(*) AS points, min(observed_on) AS first_on, max(observed_on) AS last_on,
    arg_max(value, observed_on) AS value, arg_max(unit, observed_on) AS unit
FROM series AS s
WHERE superseded_by IS NULL AND ($1 IS NULL OR s.series = $1)
GROUP BY s.series ORDER BY s.series
