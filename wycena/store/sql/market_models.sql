-- What kriging learned in these parts of runs, each fit once.
SELECT DISTINCT unnest(body -> '$.market_models[*]')::VARCHAR AS model
FROM (
    SELECT string_agg(piece, '' ORDER BY place) AS body
    FROM run_pieces
    WHERE part_id IN (SELECT unnest($1)) AND part_id >= list_min($1)
    GROUP BY part_id
)
ORDER BY model
