-- A sale's place by name, the readers' version, causes in Polish, and taking a file or a market back.

ALTER TABLE sales ADD COLUMN precinct VARCHAR;
ALTER TABLE sales ADD COLUMN locality_name VARCHAR;

-- NULL in a row that records no file but an act, such as a withdrawal, which ends rows as one does.
ALTER TABLE files ADD COLUMN reader_version INTEGER DEFAULT 1;
ALTER TABLE files ADD COLUMN withdrawn_by INTEGER;

-- The withdrawal that took back what the file said of this subject: the file's, or a market's.
ALTER TABLE file_subjects ADD COLUMN withdrawn_by INTEGER;
-- The later reading of the same content, by newer readers.
ALTER TABLE file_subjects ADD COLUMN reread_as INTEGER;

-- NULL in older rows, whose English stands for both languages.
ALTER TABLE rejections ADD COLUMN reason_pl VARCHAR;
ALTER TABLE submissions ADD COLUMN error_pl VARCHAR;

CREATE OR REPLACE VIEW current_sales AS
SELECT
    s.* EXCLUDE (superseded_by, reader_flags),
    s.price_pln / s.area_m2 AS unit_price_pln_m2,
    list_sort(list_distinct(
        list_concat(string_split(s.reader_flags, ','), string_split(f.flags, ','))
    )) AS flags
FROM sales AS s
LEFT JOIN sale_flags AS f ON f.market = s.market AND f.row_id = s.row_id
WHERE s.superseded_by IS NULL;
