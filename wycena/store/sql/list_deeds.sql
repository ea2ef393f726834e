SELECT market, sale_id, sale_date, parcels, area_m2, price_pln, unit_price_pln_m2, flags,
    share, vat_pln, zoning, land_right, sale_kind, teryt, precinct, locality_name,
    easting_m, northing_m,
    json_merge_patch('{}', json_object(
        'region', grade_region, 'locality', grade_locality, 'zoning', grade_zoning,
        'infrastructure', grade_infrastructure, 'access', grade_access, 'grid', grade_grid,
        'size', grade_size
    ), coalesce(other_features, '{}')) AS features,
    file_name, sha256, sheet, line
FROM current_sales JOIN files USING (file_id)
WHERE $1 IS NULL OR market = $1
ORDER BY market, sale_date, line, row_id
