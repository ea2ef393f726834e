"""Corrects what older readers made of a file, and keeps what later files have changed since.

Three rows meet: `b`, as it was read before; `i`, as it is read now; and `o`, the one in force.
A value is corrected unless `o` has it from a later file.
"""

from schemas.base import Notice
from wycena.store import notices
from wycena.store.database import Connection, column, scalar, sql
from wycena.store.files import StoredFile, record_act
from wycena.store.kinds import ROW_IDS_PER_FILE
from wycena.store.reissue import reissue
from wycena.store.sale_columns import CORE, DESCRIPTIONS, FEATURES, PRICE_DETAILS, joined
from wycena.store.sale_flags import flag_markets
from wycena.store.sale_identity import apart, month_of
from wycena.store.sale_matching import match_reading, match_rest
from wycena.store.sale_merging import differ

_REFUSED = "reading_refused"
_VALUES = (*CORE, *PRICE_DETAILS, *DESCRIPTIONS, *FEATURES, "reader_flags")


def reread_sales(
    connection: Connection, file: StoredFile, present: set[str]
) -> tuple[dict[str, int], list[Notice]]:
    """Settles the rows that were read before, and leaves `pairs` and `incoming` for the rest."""
    _load_reading(connection, file.rereads)
    connection.execute(
        "INSERT INTO markets"
        " SELECT DISTINCT market, 0 FROM as_read ANTI JOIN markets USING (market)"
    )
    match_reading(connection)
    connection.execute(f"""
        CREATE TEMP TABLE reread AS
        SELECT n, b.row_id AS base_id, live_id FROM pairs JOIN incoming AS i USING (n)
        JOIN as_read AS b USING (row_id) LEFT JOIN sales AS o ON o.row_id = live_id
        -- Two sales that were taken for one while their places went unread.
        WHERE live_id IS NULL OR NOT (
            (NOT is_own OR {_any_differs("i", "o")})
            AND {apart("i", "o")} AND NOT {apart("i", "b")}
        );
        DELETE FROM pairs
    """)
    ended = _end_misread(connection, file)
    corrected = _correct(connection, file, present)
    unchanged = scalar(connection, "SELECT count(live_id) FROM reread") - len(corrected)
    _settle_rest(connection, file)
    outdated = scalar(connection, "SELECT count(*) FROM settled") - len(corrected) - unchanged
    counts = {"corrected": len(corrected), "withdrawn": len(ended)}
    changed = [sale_id for sale_id, in_figures in corrected if in_figures]
    told = [(notices.reread, changed), (notices.misread, ended)]
    return (
        counts | {"unchanged": unchanged, "outdated": outdated},
        [tell(file.name, ids) for tell, ids in told if ids],
    )


def close_readings(connection: Connection, file: StoredFile) -> None:
    """The new reading takes the place of the old ones, and inherits what has answered for them."""
    values = {"new": file.file_id, "old": list(file.rereads)}
    old = "IN (SELECT unnest($old))"
    for query in (
        f"""UPDATE rejections AS r SET settled_by = e.settled_by FROM rejections AS e
        WHERE r.file_id = $new AND e.file_id {old} AND e.settled_by NOT {old}
            AND e.settled_by != $new AND e.line = r.line
            AND e.sheet IS NOT DISTINCT FROM r.sheet""",
        f"UPDATE rejections SET settled_by = $new WHERE settled_by IS NULL AND file_id {old}",
        f"""UPDATE file_subjects AS s SET resent_as = e.resent_as FROM file_subjects AS e
        WHERE s.file_id = $new AND e.file_id {old} AND e.resent_as NOT {old}
            AND e.resent_as != $new AND e.kind = s.kind AND e.subject = s.subject""",
        f"""UPDATE file_subjects SET reread_as = $new, resent_as = coalesce(resent_as, $new)
        WHERE file_id {old}""",
    ):
        connection.execute(query, values)


def flag_refused(connection: Connection, file_name: str, readings: tuple[int, ...]) -> int:
    """Leaves out the sales whose figures rest on a file that is now refused. Counts them."""
    _load_reading(connection, readings)
    resting = (
        "FROM as_read AS b JOIN sales AS o ON o.row_id = live_id"
        f" WHERE is_own AND NOT {_any_differs('o', 'b')}"
    )
    count: int = scalar(connection, f"SELECT count(*) {resting}")
    flags = joined(f"list_append({_flags('o')}, '{_REFUSED}')")
    if scalar(
        connection,
        f"CREATE TEMP TABLE unsafe AS SELECT o.* REPLACE ({flags} AS reader_flags) {resting}"
        f" AND NOT list_contains({_flags('o')}, '{_REFUSED}')",
    ):
        _replace(connection, "unsafe", record_act(connection, f"the refusal of {file_name}"))
        flag_markets(connection, column(connection, "SELECT DISTINCT market FROM unsafe"))
    return count


def _load_reading(connection: Connection, readings: tuple[int, ...]) -> None:
    connection.execute("CREATE TEMP TABLE readings AS SELECT unnest(?) AS file_id", [readings])
    connection.execute(sql("sales_as_read"), {"row_ids_per_file": ROW_IDS_PER_FILE})


def _end_misread(connection: Connection, file: StoredFile) -> list[str]:
    """Ends the sales that the file no longer gives. One that it had overwritten comes back."""
    grades = ", ".join(f"coalesce(o.{name}, prior.{name}) AS {name}" for name in FEATURES)
    connection.execute(f"""
        CREATE TEMP TABLE misread AS
        SELECT b.* FROM as_read AS b JOIN sales AS o ON o.row_id = live_id
        WHERE b.row_id NOT IN (SELECT base_id FROM reread) AND NOT {_any_differs("o", "b")}
            AND (is_own OR b.amended IS NULL);

        CREATE TEMP TABLE overwritten AS
        SELECT prior.* REPLACE ({grades})
        FROM misread AS b JOIN sales AS prior USING (market, sale_id)
        JOIN sales AS o ON o.row_id = live_id
        WHERE NOT is_own AND prior.superseded_by IN (FROM readings)
            AND prior.file_id NOT IN (FROM readings)
        QUALIFY prior.row_id = max(prior.row_id) OVER (PARTITION BY b.row_id);

        UPDATE sales SET superseded_by = {file.file_id} WHERE row_id IN (
            SELECT live_id FROM misread WHERE is_own
            UNION SELECT live_id FROM misread SEMI JOIN overwritten USING (market, sale_id)
        );
        -- Another file gave these too, and may have been misread alike.
        UPDATE sales SET doubted_by = {file.file_id}
        WHERE superseded_by IS NULL AND row_id IN (SELECT live_id FROM misread)
    """)
    reissue(connection, "sales", "FROM overwritten", file.file_id)
    return column(connection, "SELECT sale_id FROM misread WHERE is_own ORDER BY row_id")


def _correct(connection: Connection, file: StoredFile, present: set[str]) -> list[tuple[str, bool]]:
    """Gives each corrected sale's id, and whether its date, area or price has changed."""
    lineage = f"{file.file_id * ROW_IDS_PER_FILE} + n AS row_id, {file.file_id} AS file_id"
    changed = " OR ".join(differ(name, f"m.{name}", f"o.{name}") for name in _VALUES)
    connection.execute(f"""
        CREATE TEMP TABLE read_now AS
        SELECT base_id, reread.live_id, b.* EXCLUDE (
                row_id, file_id, sheet, line, live_id, is_own, is_untouched
            ) REPLACE ({_selection(_as_read_now(present))}),
            {lineage}, i.sheet, i.line
        FROM reread JOIN incoming AS i USING (n) JOIN as_read AS b ON b.row_id = base_id
        -- A workbook, and a version that was out of date already, changed no fact then either.
        WHERE reread.live_id IS NOT NULL AND NOT (
            i.ours OR coalesce(i.version < b.version OR (i.registered AND b.amended), false)
            OR (NOT is_own AND b.amended IS NOT NULL)
        );

        CREATE TEMP TABLE corrections AS
        WITH m AS (
            SELECT o.* REPLACE ({_selection(_with_later_changes())}), i.row_id AS new_id,
                i.sheet AS new_sheet, i.line AS new_line,
                o.row_id = b.row_id OR o.file_id IN (FROM readings) AS is_latest
            FROM read_now AS i JOIN sales AS b ON b.row_id = base_id
            JOIN sales AS o ON o.row_id = live_id
        )
        SELECT m.*, {_any_differs("m", "o")} AS in_figures
        FROM m JOIN sales AS o USING (row_id) WHERE {changed};

        INSERT INTO repeats SELECT {file.file_id}, live_id FROM reread
        WHERE live_id IS NOT NULL AND live_id NOT IN (SELECT row_id FROM corrections);
        UPDATE sales SET superseded_by = {file.file_id}
        WHERE row_id IN (SELECT row_id FROM corrections WHERE is_latest);
        INSERT INTO sales BY NAME
        SELECT * EXCLUDE (new_id, new_sheet, new_line, is_latest, in_figures) REPLACE (
            new_id AS row_id, {file.file_id} AS file_id, new_sheet AS sheet, new_line AS line
        ) FROM corrections WHERE is_latest ORDER BY new_id;

        -- Where a later file has the last word, the new reading waits beneath it.
        INSERT INTO sales BY NAME
        SELECT i.* EXCLUDE (base_id, live_id) REPLACE (o.file_id AS superseded_by)
        FROM read_now AS i JOIN sales AS o ON o.row_id = live_id
        WHERE o.row_id != base_id AND o.file_id NOT IN (FROM readings);
        DELETE FROM repeats WHERE file_id = {file.file_id} AND row_id IN (
            SELECT live_id FROM read_now WHERE row_id IN (SELECT row_id FROM sales)
        );
        CREATE TEMP TABLE beneath_later AS
        SELECT * EXCLUDE (new_id, new_sheet, new_line, is_latest, in_figures)
        FROM corrections WHERE NOT is_latest
    """)
    _replace(connection, "beneath_later", file.file_id)
    query = "SELECT sale_id, in_figures FROM corrections ORDER BY new_id"
    return connection.execute(query).fetchall()


def _settle_rest(connection: Connection, file: StoredFile) -> None:
    """A row that is read for the first time yields to any later file that answered for it."""
    later = "NOT IN (FROM readings)"
    connection.execute(f"""
        INSERT INTO settled SELECT n FROM reread UNION
        SELECT n FROM incoming AS i WHERE EXISTS (
            FROM rejections AS r WHERE r.file_id IN (FROM readings) AND r.settled_by {later}
                AND r.line = i.line AND r.sheet IS NOT DISTINCT FROM i.sheet
        ) OR market IN (
            SELECT subject FROM file_subjects
            WHERE kind = 'deeds' AND file_id IN (FROM readings) AND resent_as {later}
        );
        INSERT INTO pairs SELECT -1, row_id FROM live SEMI JOIN (
            SELECT market, sale_id FROM as_read WHERE row_id IN (SELECT base_id FROM reread)
        ) USING (market, sale_id)
    """)
    match_rest(connection)
    connection.execute(
        "INSERT INTO settled SELECT n FROM pairs JOIN live USING (row_id)"
        " WHERE n >= 0 AND file_id > ?",
        [max(file.rereads)],
    )


def _as_read_now(present: set[str]) -> dict[str, str]:
    """The file alone decides of its own sales; to another source's it only adds."""

    def stated(name: str, is_whole: str) -> str:
        return f"if({is_whole}, i.{name}, coalesce(i.{name}, b.{name}))"

    other_figures = _any_differs("i", "b", ("area_m2", "price_pln"))
    return {
        **{name: f"i.{name}" for name in CORE},
        "sale_date": f"if(NOT is_own AND {month_of('i.sale_date', 'b.sale_date')},"
        " b.sale_date, i.sale_date)",
        **{name: stated(name, f"is_untouched OR {other_figures}") for name in PRICE_DETAILS},
        **{name: stated(name, f"is_own AND {name in present}") for name in DESCRIPTIONS},
        # What was read as zoning may have been a column of land-use classes.
        "zoning": stated("zoning", "is_own" if "zoning" in present else "is_untouched"),
        **{name: stated(name, "false") for name in FEATURES},
        "reader_flags": "i.reader_flags",
    }


def _with_later_changes() -> dict[str, str]:
    def kept_if(name: str, condition: str) -> str:
        return f"if({condition}, o.{name}, i.{name})"

    def was_changed(name: str) -> str:
        return f"o.{name} IS NOT NULL AND {differ(name, f'o.{name}', f'b.{name}')}"

    new_figures = _any_differs("o", "b", ("area_m2", "price_pln"))
    coarser = month_of("o.sale_date", "b.sale_date")
    added = f"list_filter({_flags('o')}, lambda f: NOT list_contains({_flags('b')}, f))"
    raised = (
        f"list_filter({_flags('i')}, lambda f:"
        f" (list_contains({_flags('o')}, f) OR NOT list_contains({_flags('b')}, f))"
        f" AND NOT (f = 'implausible_figures' AND {new_figures}))"
    )
    return {
        **{name: kept_if(name, was_changed(name)) for name in (*CORE, *DESCRIPTIONS, *FEATURES)},
        "sale_date": kept_if(
            "sale_date", f"{was_changed('sale_date')} AND (o.amended OR NOT {coarser})"
        ),
        **{name: kept_if(name, f"{new_figures} OR {was_changed(name)}") for name in PRICE_DETAILS},
        "reader_flags": joined(f"list_filter({added} || {raised}, lambda f: f != '{_REFUSED}')"),
    }


def _replace(connection: Connection, table: str, by_file_id: int) -> None:
    connection.execute(
        f"UPDATE sales SET superseded_by = {by_file_id}"
        f" WHERE row_id IN (SELECT row_id FROM {table})"
    )
    reissue(connection, "sales", f"FROM {table}", by_file_id)


def _any_differs(first: str, second: str, names: tuple[str, ...] = tuple(CORE)) -> str:
    return f"({' OR '.join(differ(n, f'{first}.{n}', f'{second}.{n}') for n in names)})"


def _flags(row: str) -> str:
    return f"coalesce(string_split({row}.reader_flags, ','), [])"


def _selection(values: dict[str, str]) -> str:
    return ", ".join(f"{value} AS {name}" for name, value in values.items())
