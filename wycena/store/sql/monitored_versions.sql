-- What monitoring has made of each version of record up to a date: its last version, and the last
-- that raised an alert on its value.
SELECT record_run_id, run_id, fingerprint, market_value_pln, low_pln, high_pln,
    run_id IN (SELECT run_id FROM alerts WHERE code IN ('value_left_interval', 'value_moved'))
        AS alerted
FROM revaluations JOIN runs USING (run_id)
WHERE origin = 'monitoring' AND valuation_date <= $1
QUALIFY row_number() OVER (
    PARTITION BY record_run_id, alerted ORDER BY valuation_date DESC, version DESC
) = 1
ORDER BY valuation_date, version
