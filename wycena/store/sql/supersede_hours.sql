-- Ends the earlier rows that file $1 overlaps. An earlier file of the same name also loses what
-- the new one leaves out of its span, and with `replaces` every earlier row goes.
WITH new AS (FROM hours WHERE file_id = $1),
spans AS (
    SELECT series, min(starts_at) AS first_at, max(starts_at) AS last_at,
        bool_or(replaces) AS replaces
    FROM new GROUP BY series
),
old AS (
    SELECT rowid AS place, * FROM hours
    WHERE file_id < $1 AND superseded_by IS NULL AND series IN (SELECT series FROM spans)
)
UPDATE hours SET superseded_by = $1 WHERE rowid IN (
    SELECT place FROM old JOIN new ON old.series = new.series
        AND date_trunc('hour', old.starts_at) = date_trunc('hour', new.starts_at)
    WHERE old.starts_at < new.starts_at + to_minutes(new.minutes)
        AND new.starts_at < old.starts_at + to_minutes(old.minutes)
    UNION ALL
    SELECT place FROM old JOIN spans USING (series) JOIN files USING (file_id)
    WHERE spans.replaces OR (
        starts_at BETWEEN first_at AND last_at
        AND stem = (SELECT stem FROM files WHERE file_id = $1)
    )
)
