-- The later files through which something that file $1 states is no longer in force.
-- Added grades and a register's newer versions are expected, and do not count.
WITH ended AS (
    SELECT row_id, file_id, superseded_by FROM statements WHERE version IS NULL
    UNION ALL SELECT row_id, file_id, superseded_by FROM comparables
    UNION ALL SELECT row_id, file_id, superseded_by FROM catalogues
    UNION ALL SELECT row_id, file_id, superseded_by FROM series
    UNION ALL SELECT row_id, file_id, superseded_by FROM features
    UNION ALL
    SELECT NULL, file_id, superseded_by FROM (FROM hours WHERE file_id = $1)
    ANTI JOIN current_hours USING (series, starts_at, minutes, value)
    UNION ALL
    SELECT old.row_id, old.file_id, coalesce(new.file_id, old.superseded_by)
    FROM (FROM sales WHERE superseded_by > $1 AND (version IS NULL OR amended IS NOT NULL)) AS old
    LEFT JOIN (FROM sales WHERE superseded_by IS NULL) AS new
        USING (market, sale_id)
    WHERE new.row_id IS NULL OR old.sale_date != new.sale_date
        OR abs(old.area_m2 - new.area_m2) > 0.01 OR abs(old.price_pln - new.price_pln) > 0.01
        OR old.parcels != new.parcels OR old.zoning != new.zoning
        OR old.land_right != new.land_right OR old.sale_kind != new.sale_kind
        OR old.grade_region != new.grade_region OR old.grade_locality != new.grade_locality
        OR old.grade_zoning != new.grade_zoning OR old.grade_access != new.grade_access
        OR old.grade_infrastructure != new.grade_infrastructure
        OR old.grade_grid != new.grade_grid OR old.grade_size != new.grade_size
        OR NOT json_contains(new.other_features, old.other_features)
)
SELECT file_name || ' (' || strftime(ingested_at, '%Y-%m-%d %H:%M UTC') || ')'
FROM files
WHERE file_id > $1 AND withdrawn_by IS NULL AND file_id IN (
    SELECT superseded_by FROM ended
    WHERE file_id = $1 OR row_id IN (SELECT row_id FROM repeats WHERE file_id = $1)
)
ORDER BY file_id
