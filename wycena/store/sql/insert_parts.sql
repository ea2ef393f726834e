INSERT INTO run_pieces
SELECT part_id, unnest(range(len(pieces))), unnest(pieces) FROM (
    SELECT unnest(range($1, $1 + len($2))) AS part_id, string_split(unnest($2), chr(10)) AS pieces
)
