-- Files handed in to be run by the service. Only the last four columns ever change.

CREATE TABLE submissions (
    submission_id INTEGER NOT NULL,
    engagement VARCHAR NOT NULL,
    kind VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    text VARCHAR NOT NULL,
    files_sha256 VARCHAR NOT NULL,
    submitted_at TIMESTAMP NOT NULL,
    status VARCHAR NOT NULL,
    attempts INTEGER NOT NULL,
    run_id VARCHAR,
    error VARCHAR
);
