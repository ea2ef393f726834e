-- Runs. Nothing here is ever updated or deleted.

CREATE TABLE runs (
    run_id VARCHAR NOT NULL,
    engagement VARCHAR NOT NULL,
    version INTEGER NOT NULL,
    created_at TIMESTAMP NOT NULL,
    product_version VARCHAR NOT NULL,
    kind VARCHAR NOT NULL,
    origin VARCHAR NOT NULL,
    flow_run_id VARCHAR,
    file_name VARCHAR NOT NULL,
    title VARCHAR,
    valuation_date DATE,
    market VARCHAR,
    watched BOOLEAN,
    -- Of the first scenario.
    market_value_pln DOUBLE,
    low_pln DOUBLE,
    high_pln DOUBLE,
    land_value_pln DOUBLE,
    construction_pln DOUBLE,
    total_cost_pln DOUBLE,
    net_operating_income_pln DOUBLE,
    discount_rate DOUBLE,
    monthly_trend DOUBLE,
    -- An appraisal's one figure, such as its NPV.
    headline VARCHAR,
    headline_value DOUBLE,
    headline_unit VARCHAR,
    warnings INTEGER NOT NULL,
    text_id BIGINT NOT NULL,
    spec_id BIGINT NOT NULL,
    sales_id BIGINT NOT NULL,
    evidence_id BIGINT NOT NULL,
    result_id BIGINT NOT NULL
);

-- The long parts of runs, as JSON; runs that were saved together share those they have in common.
-- DuckDB rewrites a table's last few thousand rows at each commit and unpacks as many to read one,
-- so whole parts would make every run slower than the last. Short pieces keep both costs flat.
CREATE TABLE run_pieces (
    part_id BIGINT NOT NULL,
    place INTEGER NOT NULL,
    piece VARCHAR NOT NULL USING COMPRESSION zstd
);

CREATE VIEW run_parts AS
SELECT part_id, string_agg(piece, '' ORDER BY place) AS body FROM run_pieces GROUP BY part_id;

CREATE VIEW run_documents AS
SELECT run_id, t.body ->> '$' AS text, s.body -> '$.spec' AS spec, r.body::JSON AS result
FROM runs
JOIN run_parts AS t ON t.part_id = text_id
JOIN run_parts AS s ON s.part_id = spec_id
JOIN run_parts AS r ON r.part_id = result_id;

CREATE VIEW run_scenarios AS
SELECT run_id, name AS scenario, * EXCLUDE (run_id, name) FROM (
    SELECT run_id, unnest(from_json(body -> '$.scenarios', '[{
        "name": "VARCHAR", "market_value_pln": "DOUBLE", "std_dev_pln": "DOUBLE",
        "low_pln": "DOUBLE", "high_pln": "DOUBLE", "land_part_pln": "DOUBLE",
        "improvements_part_pln": "DOUBLE", "investment_value_pln": "DOUBLE"
    }]'), recursive := true)
    FROM runs JOIN run_parts ON part_id = result_id WHERE kind = 'valuation'
);

CREATE VIEW run_cash_flows AS
SELECT run_id, scenario.name AS scenario, unnest(scenario.years, recursive := true) FROM (
    SELECT run_id, unnest(from_json(body -> '$.scenarios', '[{"name": "VARCHAR", "years": [{
        "year": "INTEGER", "outlay_pln": "DOUBLE", "net_operating_income_pln": "DOUBLE",
        "instalments_pln": "DOUBLE", "one_off_pln": "DOUBLE", "cash_flow_pln": "DOUBLE",
        "discount_factor": "DOUBLE", "present_value_pln": "DOUBLE"
    }]}]')) AS scenario
    FROM runs JOIN run_parts ON part_id = result_id WHERE kind = 'valuation'
);

CREATE VIEW run_warnings AS
SELECT run_id, unnest(from_json(body -> '$.warnings',
    '[{"code": "VARCHAR", "message": "VARCHAR", "message_pl": "VARCHAR"}]'
), recursive := true)
FROM runs JOIN run_parts ON part_id = result_id;

-- `row_id` joins to the table that `input_table` names.
CREATE VIEW run_inputs AS
-- Thousands of runs may share a part, so it is read before it is joined to them.
WITH inputs AS MATERIALIZED (
    SELECT part_id, input.name AS input_table, unnest(input.row_ids::BIGINT[]) AS row_id FROM (
        SELECT part_id, unnest([
            {name: 'sales', row_ids: body ->> '$.sales[*].row_id'},
            {name: 'comparables', row_ids: body ->> '$.comparables[*].row_id'},
            {name: 'statements', row_ids: body ->> '$.comparables[*].statement[*].row_id'},
            {name: 'catalogues', row_ids: body ->> '$.catalogue_items[*].row_id'},
            {name: 'series', row_ids: body ->> '$.series[*].row_id'}
        ]) AS input
        FROM run_parts WHERE part_id IN (SELECT unnest([sales_id, evidence_id]) FROM runs)
    )
)
SELECT run_id, input_table, row_id
FROM (SELECT run_id, unnest([sales_id, evidence_id]) AS part_id FROM runs) JOIN inputs USING (part_id);
