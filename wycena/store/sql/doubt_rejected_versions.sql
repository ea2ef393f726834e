-- A key is county/namespace/id. The parcels of a house or a flat are not read, so its key may
-- have no county.
UPDATE sales AS s SET doubted_by = $file_id
FROM staged_rejections AS r
WHERE s.superseded_by IS NULL AND r.version > s.version
    AND ltrim(r.source_key, '0123456789') = ltrim(s.source_key, '0123456789')
    AND ends_with(s.source_key, r.source_key)
RETURNING s.sale_id
