"""Stores a file's sales: adds the new, supersedes the corrected, withdraws the deleted."""

from collections import Counter

from schemas.base import Notice
from schemas.ingestion import TableChange
from wycena.store import notices
from wycena.store.database import Connection, column, records, scalar, sql
from wycena.store.files import StoredFile
from wycena.store.kinds import ROW_IDS_PER_FILE
from wycena.store.rereading import reread_sales
from wycena.store.sale_columns import LONGEST_ID, OUR_ID, STAGED_TYPES
from wycena.store.sale_flags import flag_markets
from wycena.store.sale_matching import KEY_KINDS, lookalikes, match_sales
from wycena.store.sale_merging import merge_pairs


def store_sales(
    connection: Connection, file: StoredFile, present: set[str]
) -> tuple[TableChange, list[Notice]]:
    """Stores `staged_sales`, which has the columns `present`."""
    counts = Counter(outdated=_prepare(connection, present, file))
    markets = column(connection, "SELECT market FROM markets ORDER BY market")
    warnings: list[Notice] = []
    new_rows = "incoming"
    live = scalar(connection, "SELECT count(*) FROM live")
    if file.rereads:
        reread, warnings = reread_sales(connection, file, present)
        counts.update(reread)
        markets = column(connection, "SELECT market FROM markets ORDER BY market")
    elif live:
        if match_sales(connection, file) < live:
            counts["withdrawn"], warnings = _settle_unpaired(connection, file)
        if dropped := _withdraw_dropped_markets(connection, file):
            counts["withdrawn"] += len(dropped)
            warnings.append(notices.withdrawn(file.name, dropped))
        _close_editions(connection, file)
    if live or file.rereads:
        merge_pairs(connection, file, present)
        warnings += _store_paired(connection, file)
        [verdicts] = records(
            connection,
            "SELECT count(*) FILTER (changed) AS corrected,"
            " count(*) FILTER (NOT changed AND NOT outdated) AS unchanged,"
            " count(*) FILTER (NOT changed AND outdated) AS outdated FROM verdicts",
        )
        counts.update(verdicts)
        new_rows = "(FROM incoming ANTI JOIN pairs USING (n))"
    if "source_key" in present:
        strangers = column(connection, f"SELECT sale_id FROM {new_rows} WHERE ours ORDER BY n")
        warnings += [notices.unknown_ids(file.name, strangers)] if strangers else []
    added = _add(connection, file, new_rows, present) if present else 0
    flag_markets(connection, column(connection, "SELECT market FROM markets"))
    flags = _flag_counts(connection, file)
    change = TableChange(kind="deeds", subjects=markets, added=added, flags=flags)
    return change.model_copy(update=counts), warnings


def doubt_rejected_versions(connection: Connection, file: StoredFile) -> list[Notice]:
    """A stored sale may be out of date if the register's newer version of it cannot be used."""
    if not scalar(connection, "SELECT count(version) FROM staged_rejections"):
        return []
    outdated = column(connection, sql("doubt_rejected_versions"), {"file_id": file.file_id})
    return [notices.doubted_sales(file.name, sorted(set(outdated)))] if outdated else []


def _prepare(connection: Connection, present: set[str], file: StoredFile) -> int:
    """Makes `incoming`, `markets` and `live`. Counts the rows that the file itself outdates."""
    rows, outdated = "staged_sales", 0
    if "source_key" in present:
        newest_first = "version DESC NULLS LAST, n DESC" if "version" in present else "n DESC"
        outdated = scalar(
            connection,
            f"""
            CREATE TEMP TABLE older AS SELECT n FROM staged_sales
            WHERE length(source_key) > {LONGEST_ID} AND hash(source_key) IN (
                SELECT hash(source_key) FROM staged_sales GROUP BY ALL HAVING count(*) > 1
            )
            QUALIFY row_number() OVER (PARTITION BY market, source_key ORDER BY {newest_first}) > 1
            """,
        )
        rows += " ANTI JOIN older USING (n)" if outdated else ""
    if file.rereads:
        connection.execute("CREATE TEMP TABLE settled (n BIGINT)")
        rows += " ANTI JOIN settled USING (n)"
    absent = "".join(
        f", NULL::{kind} AS {name}" for name, kind in STAGED_TYPES.items() if name not in present
    )
    connection.execute(f"""
        CREATE TEMP VIEW incoming AS SELECT *, {KEY_KINDS} FROM (SELECT *{absent} FROM {rows});
        CREATE TEMP TABLE markets AS SELECT market, count(*) AS sales FROM incoming GROUP BY market;
        CREATE TEMP VIEW live AS FROM sales
        WHERE superseded_by IS NULL AND market IN (SELECT market FROM markets)
    """)
    return outdated


def _settle_unpaired(connection: Connection, file: StoredFile) -> tuple[int, list[Notice]]:
    """Withdraws or doubts the stored sales that the file lacks."""
    connection.execute(
        sql("lacking_sales").replace("{lookalikes}", lookalikes()),
        {"stem": file.stem, "replace": file.replace, "in_inbox": file.edited_path is None},
    )
    listing = "SELECT sale_id FROM lacking WHERE fate = ? ORDER BY row_id"
    withdrawn, doubted, kept = (
        column(connection, listing, [fate]) for fate in ("withdrawn", "doubted", "kept")
    )
    for mark, fate in (("superseded_by", "withdrawn"), ("doubted_by", "doubted")):
        connection.execute(
            f"UPDATE sales SET {mark} = ?"
            " WHERE row_id IN (SELECT row_id FROM lacking WHERE fate = ?)",
            [file.file_id, fate],
        )
    told = [
        (notices.withdrawn, withdrawn),
        (notices.doubted_sales, doubted),
        (notices.kept, kept),
    ]
    return len(withdrawn), [tell(file.name, ids) for tell, ids in told if ids]


def _withdraw_dropped_markets(connection: Connection, file: StoredFile) -> list[str]:
    values = {"file_id": file.file_id, "path": file.edited_path}
    sales = sorted(connection.execute(sql("withdraw_dropped_markets"), values).fetchall())
    # What is left of those markets is flagged again with the file's own.
    connection.execute(
        "INSERT INTO markets SELECT DISTINCT unnest(?::VARCHAR[]), 0", [[row[0] for row in sales]]
    )
    return [f"{sale_id} ({market})" for market, sale_id in sales]


def _close_editions(connection: Connection, file: StoredFile) -> None:
    connection.execute(
        "UPDATE file_subjects AS s SET resent_as = ? FROM editions AS e WHERE e.same_name"
        " AND s.kind = 'deeds' AND s.file_id = e.file_id AND s.subject = e.market",
        [file.file_id],
    )
    connection.execute(sql("settle_sale_rejections"), {"file_id": file.file_id})


def _store_paired(connection: Connection, file: StoredFile) -> list[Notice]:
    corrections = connection.execute("""
        SELECT m.sale_id, m.line FROM merged AS m JOIN live AS o ON o.row_id = m.old_row_id
        WHERE (m.sale_date != o.sale_date OR m.parcels != o.parcels
            OR abs(m.area_m2 - o.area_m2) > 0.01 OR abs(m.price_pln - o.price_pln) > 0.01)
        ORDER BY n
    """).fetchall()
    connection.execute(f"""
        INSERT INTO repeats SELECT {file.file_id}, row_id FROM verdicts WHERE NOT changed;
        UPDATE sales SET doubted_by = NULL WHERE doubted_by IS NOT NULL
            AND row_id IN (SELECT row_id FROM verdicts WHERE NOT (changed OR from_workbook));
        UPDATE sales SET superseded_by = {file.file_id}
        WHERE row_id IN (SELECT old_row_id FROM merged);
        INSERT INTO sales BY NAME
        SELECT {_lineage(file)}, * EXCLUDE (n, old_row_id)
        FROM merged ORDER BY n
    """)
    names = [f"{sale_id} ({line})" for sale_id, line in corrections]
    return [notices.corrected_sales(file.name, names)] if names else []


def _add(connection: Connection, file: StoredFile, new_rows: str, present: set[str]) -> int:
    # An id that the market already has gets a number: S3fa9c21b~2.
    connection.execute(f"""
        CREATE TEMP TABLE renamed AS
        WITH claims AS NOT MATERIALIZED (
            SELECT market, split_part(sale_id, '~', 1) AS stem, NULL AS n,
                coalesce(try_cast(split_part(sale_id, '~', 2) AS INTEGER), 1) AS number FROM live
            UNION ALL
            SELECT market, sale_id, n, NULL FROM {new_rows}
        ),
        contested AS (SELECT hash(market, stem) FROM claims GROUP BY ALL HAVING count(*) > 1)
        SELECT n, stem || '~' || turn AS new_id FROM (
            SELECT n, stem, coalesce(max(number) OVER (PARTITION BY market, stem), 0)
                + count(n) OVER (PARTITION BY market, stem ORDER BY n) AS turn
            FROM claims WHERE hash(market, stem) IN (FROM contested)
        ) WHERE n IS NOT NULL AND turn > 1
    """)
    values = {name: name for name in sorted(present)}
    source = new_rows
    if scalar(connection, "SELECT count(*) FROM renamed"):
        values["sale_id"] = "coalesce(new_id, sale_id)"
        source = f"{new_rows} LEFT JOIN renamed USING (n)"
    if "source_key" in present:
        values["source_key"] = f"if(regexp_full_match(source_key, {OUR_ID}), NULL, source_key)"
    selection = ", ".join(f"{value} AS {name}" for name, value in values.items())
    added: int = scalar(
        connection, f"INSERT INTO sales BY NAME SELECT {_lineage(file)}, {selection} FROM {source}"
    )
    return added


def _lineage(file: StoredFile) -> str:
    return f"{file.file_id * ROW_IDS_PER_FILE} + n AS row_id, {file.file_id} AS file_id"


def _flag_counts(connection: Connection, file: StoredFile) -> dict[str, int]:
    counts = connection.execute(
        """
        SELECT flag, sum(sales) FROM (
            SELECT unnest(list_distinct(string_split(codes, ','))) AS flag, sales FROM (
                SELECT concat_ws(',', reader_flags, flags) AS codes, count(*) AS sales
                FROM live LEFT JOIN sale_flags USING (row_id)
                WHERE row_id // $2 = $1
                    OR row_id IN (SELECT row_id FROM repeats WHERE file_id = $1)
                GROUP BY codes
            )
        ) WHERE flag != '' GROUP BY flag ORDER BY flag
        """,
        [file.file_id, ROW_IDS_PER_FILE],
    )
    return dict(counts.fetchall())
