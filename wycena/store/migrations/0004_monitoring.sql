-- Monitoring and revaluation. Only `alerts.sent_at` and the rows of `inbox_files` ever change.

CREATE TABLE market_snapshots (
    market VARCHAR NOT NULL,
    taken_on DATE NOT NULL,
    created_at TIMESTAMP NOT NULL,
    sales INTEGER NOT NULL,
    last_sale_date DATE,
    median_price_pln_m2 DOUBLE,
    monthly_trend DOUBLE,
    low_monthly_trend DOUBLE,
    high_monthly_trend DOUBLE,
    trend_significant BOOLEAN NOT NULL,
    "index" STRUCT(month DATE, sales INTEGER, value DOUBLE)[] NOT NULL,
    baseline BOOLEAN NOT NULL,
    fingerprint VARCHAR NOT NULL
);

CREATE TABLE rate_snapshots (
    technology VARCHAR NOT NULL,
    taken_on DATE NOT NULL,
    created_at TIMESTAMP NOT NULL,
    rate DOUBLE,
    mean_rate DOUBLE,
    standard_error DOUBLE,
    plants JSON NOT NULL,
    warnings JSON NOT NULL,
    baseline BOOLEAN NOT NULL,
    fingerprint VARCHAR NOT NULL
);

CREATE TABLE alerts (
    alert_id INTEGER NOT NULL,
    raised_on DATE NOT NULL,
    created_at TIMESTAMP NOT NULL,
    code VARCHAR NOT NULL,
    subject_kind VARCHAR NOT NULL,
    subject VARCHAR NOT NULL,
    occasion VARCHAR NOT NULL,
    run_id VARCHAR,
    message VARCHAR NOT NULL,
    message_pl VARCHAR NOT NULL,
    sent_at TIMESTAMP
);

-- Which version of record each automatic version was made from.
CREATE TABLE revaluations (
    run_id VARCHAR NOT NULL,
    record_run_id VARCHAR NOT NULL,
    -- Of the evidence, for a version that monitoring made.
    fingerprint VARCHAR
);

-- What each file of the inbox looked like when it was last read, so that it is not read again.
CREATE TABLE inbox_files (
    name VARCHAR NOT NULL,
    signature VARCHAR NOT NULL
);
