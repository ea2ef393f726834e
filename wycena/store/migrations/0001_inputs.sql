-- Inputs. A row's values never change: `superseded_by` is set once, to the file that ended it.
-- There are no keys or indexes: they would double the time of a large ingest, and one writer at
-- a time makes every id.

CREATE TABLE files (
    file_id INTEGER NOT NULL,
    file_name VARCHAR NOT NULL,
    -- The name less its ending, in lower case: the same for a file re-saved in another format.
    stem VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    size_bytes BIGINT NOT NULL,
    market_option VARCHAR,
    read_options JSON NOT NULL,
    warnings JSON NOT NULL,
    product_version VARCHAR NOT NULL,
    ingested_at TIMESTAMP NOT NULL
);

CREATE TABLE file_subjects (
    file_id INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    subject VARCHAR NOT NULL,
    resent_as INTEGER
);

-- Stored rows that a later file stated again, unchanged.
CREATE TABLE repeats (
    file_id INTEGER NOT NULL,
    row_id BIGINT NOT NULL
);

CREATE TABLE rejections (
    file_id INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    sheet VARCHAR,
    line INTEGER NOT NULL,
    column_name VARCHAR,
    cell VARCHAR,
    reason VARCHAR NOT NULL,
    subject VARCHAR,
    row_text VARCHAR,
    settled_by INTEGER
);

CREATE TABLE sales (
    row_id BIGINT NOT NULL,
    file_id INTEGER NOT NULL,
    sheet VARCHAR,
    line INTEGER NOT NULL,
    superseded_by INTEGER,
    -- A later file that may have meant to correct or delete this sale.
    doubted_by INTEGER,
    market VARCHAR NOT NULL,
    sale_id VARCHAR NOT NULL,
    source_key VARCHAR,
    version VARCHAR,
    -- Set by a graded workbook: true if it changed the sale's facts, false if it only added to them.
    amended BOOLEAN,
    sale_date DATE NOT NULL,
    parcels VARCHAR,
    area_m2 DOUBLE NOT NULL,
    price_pln DOUBLE NOT NULL,
    stated_unit_price_pln_m2 DOUBLE,
    share DOUBLE,
    vat_pln DOUBLE,
    zoning VARCHAR,
    land_right VARCHAR,
    sale_kind VARCHAR,
    teryt VARCHAR,
    easting_m DOUBLE,
    northing_m DOUBLE,
    deed_hash VARCHAR,
    grade_region DOUBLE,
    grade_locality DOUBLE,
    grade_zoning DOUBLE,
    grade_infrastructure DOUBLE,
    grade_access DOUBLE,
    grade_grid DOUBLE,
    grade_size DOUBLE,
    other_features JSON,
    reader_flags VARCHAR
);

-- Derived: worked out again for a whole market whenever it changes. Codes are joined by commas.
CREATE TABLE sale_flags (
    market VARCHAR NOT NULL,
    row_id BIGINT NOT NULL,
    flags VARCHAR NOT NULL
);

CREATE TABLE statements (
    row_id BIGINT NOT NULL,
    file_id INTEGER NOT NULL,
    sheet VARCHAR,
    line INTEGER NOT NULL,
    superseded_by INTEGER,
    plant VARCHAR NOT NULL,
    krs VARCHAR,
    nip VARCHAR,
    year INTEGER NOT NULL,
    item VARCHAR NOT NULL,
    side VARCHAR NOT NULL,
    amount_pln DOUBLE NOT NULL,
    -- A filing's date. A table has none.
    version VARCHAR,
    reader_flags VARCHAR,
    -- Derived: worked out again whenever the plant's statements change.
    derived_flags VARCHAR
);

CREATE TABLE comparables (
    row_id BIGINT NOT NULL,
    file_id INTEGER NOT NULL,
    sheet VARCHAR,
    line INTEGER NOT NULL,
    superseded_by INTEGER,
    plant VARCHAR NOT NULL,
    technology VARCHAR NOT NULL,
    region VARCHAR,
    capacity_mw DOUBLE,
    area_m2 DOUBLE,
    land_pln_per_m2 DOUBLE,
    construction_pln DOUBLE,
    catalogue VARCHAR,
    units DOUBLE,
    transaction_price_pln DOUBLE,
    krs VARCHAR,
    nip VARCHAR
);

CREATE TABLE catalogues (
    row_id BIGINT NOT NULL,
    file_id INTEGER NOT NULL,
    sheet VARCHAR,
    line INTEGER NOT NULL,
    superseded_by INTEGER,
    catalogue VARCHAR NOT NULL,
    unit VARCHAR NOT NULL,
    item VARCHAR NOT NULL,
    phase VARCHAR NOT NULL,
    amount DOUBLE NOT NULL,
    currency VARCHAR NOT NULL,
    scaling DOUBLE NOT NULL
);

CREATE TABLE series (
    row_id BIGINT NOT NULL,
    file_id INTEGER NOT NULL,
    sheet VARCHAR,
    line INTEGER NOT NULL,
    superseded_by INTEGER,
    series VARCHAR NOT NULL,
    observed_on DATE NOT NULL,
    value DOUBLE NOT NULL,
    unit VARCHAR NOT NULL,
    frequency VARCHAR NOT NULL
);

CREATE TABLE features (
    row_id BIGINT NOT NULL,
    file_id INTEGER NOT NULL,
    sheet VARCHAR,
    line INTEGER NOT NULL,
    superseded_by INTEGER,
    market VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    label VARCHAR NOT NULL,
    grade DOUBLE,
    description VARCHAR
);

CREATE VIEW current_sales AS
SELECT
    s.* EXCLUDE (superseded_by, reader_flags),
    s.price_pln / s.area_m2 AS unit_price_pln_m2,
    list_sort(list_distinct(
        list_concat(string_split(s.reader_flags, ','), string_split(f.flags, ','))
    )) AS flags
FROM sales AS s
LEFT JOIN sale_flags AS f ON f.market = s.market AND f.row_id = s.row_id
WHERE s.superseded_by IS NULL;

CREATE VIEW current_statements AS
SELECT
    * EXCLUDE (superseded_by, reader_flags, derived_flags),
    list_sort(list_distinct(
        list_concat(string_split(reader_flags, ','), string_split(derived_flags, ','))
    )) AS flags
FROM statements WHERE superseded_by IS NULL;
