-- Prices and output by the hour or a part of it, and what monitoring makes of them.

-- Every file's rows are kept whole, and the last file to give a time is in force.
CREATE TABLE hours (
    file_id INTEGER NOT NULL,
    sheet VARCHAR,
    line INTEGER NOT NULL,
    -- Derived: worked out again when a file of the series is withdrawn.
    superseded_by INTEGER,
    series VARCHAR NOT NULL,
    -- In UTC.
    starts_at TIMESTAMP NOT NULL,
    minutes INTEGER NOT NULL,
    -- A price per MWh, or output as the mean power in MW.
    value DOUBLE NOT NULL,
    unit VARCHAR NOT NULL,
    -- Modelled output, which may stand for any year.
    typical BOOLEAN NOT NULL,
    -- Its file was ingested as all that the series holds.
    replaces BOOLEAN NOT NULL
);

CREATE VIEW current_hours AS
SELECT * EXCLUDE (superseded_by, replaces) FROM hours WHERE superseded_by IS NULL;

CREATE TABLE capture_snapshots (
    pair VARCHAR NOT NULL,
    taken_on DATE NOT NULL,
    created_at TIMESTAMP NOT NULL,
    years JSON NOT NULL,
    last_twelve_months JSON,
    baseline BOOLEAN NOT NULL,
    fingerprint VARCHAR NOT NULL
);
