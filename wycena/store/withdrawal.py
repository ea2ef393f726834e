"""Takes a market or a file out of force. No row is deleted, so every run still replays."""

from collections import defaultdict
from pathlib import Path

from schemas.batch import Kind
from schemas.ingestion import Withdrawal, WithdrawnRows
from wycena.errors import InputError, suggest
from wycena.language import phrase
from wycena.store.database import Connection, column, records, scalar, sql, transaction
from wycena.store.files import record_act
from wycena.store.hours import undo_hours
from wycena.store.kinds import SUBJECTS, TABLES
from wycena.store.receipts import note_stored
from wycena.store.reissue import reissue
from wycena.store.sale_columns import CORE, DESCRIPTIONS, FEATURES, PRICE_DETAILS
from wycena.store.sale_flags import flag_markets
from wycena.store.statements import Row, flag_statements
from wycena.store.units import Key, row_name, unit_keys
from wycena.workspace import Workspace

_SHORTEST_HASH = 8


def withdraw(
    workspace: Workspace, *, market: str | None = None, file: str | None = None, keep: bool = True
) -> Withdrawal:
    """Without `keep`, only says what would happen."""
    if bool(market) == bool(file):
        raise InputError(
            "withdraw",
            phrase("takes one market or one file"),
            phrase("Give either --market or --file."),
        )
    if not workspace.database.exists():
        raise InputError(
            str(workspace.home),
            phrase("the workspace is empty"),
            phrase("Check --home or WYCENA_HOME."),
        )
    with transaction(workspace, keep=keep) as connection:
        note_stored(f"the withdrawal of {market or file}")
        if market:
            return _withdraw_market(connection, market)
        return _withdraw_file(connection, str(file))


def _withdraw_market(connection: Connection, market: str) -> Withdrawal:
    """Its sales and its features, whichever files they came from."""
    stated = "kind IN ('deeds', 'features') AND withdrawn_by IS NULL"
    known = column(connection, f"SELECT DISTINCT subject FROM file_subjects WHERE {stated}")
    if market not in known:
        raise InputError(
            phrase("market '{name}'", name=market),
            phrase("is not in force"),
            suggest(market, known),
        )
    act_id = record_act(connection, f"wycena withdraw --market {market}")
    _mark_withdrawn(connection, act_id, f"{stated} AND subject = $2", market)
    connection.execute(
        "UPDATE rejections SET settled_by = $1 WHERE settled_by IS NULL"
        " AND kind IN ('deeds', 'features') AND (subject = $2 OR (subject IS NULL AND file_id IN ("
        " SELECT file_id FROM file_subjects GROUP BY file_id"
        " HAVING bool_and(withdrawn_by IS NOT NULL))))",
        [act_id, market],
    )
    tables = []
    for kind in ("deeds", "features"):
        ending = f"UPDATE {TABLES[kind]} SET superseded_by = ? WHERE superseded_by IS NULL"
        if count := scalar(connection, f"{ending} AND market = ?", [act_id, market]):
            tables.append(WithdrawnRows(kind=kind, subjects=(market,), withdrawn=count))
    flag_markets(connection, [market])
    return Withdrawal(files=_names(connection, act_id), tables=tuple(tables))


def _withdraw_file(connection: Connection, name: str) -> Withdrawal:
    """Every edition of the file. What it had corrected or withdrawn comes back."""
    file_ids = _files_called(connection, name)
    act_id = record_act(connection, f"wycena withdraw --file {name}")
    connection.execute("CREATE TEMP TABLE taken_back AS SELECT unnest(?) AS file_id", [file_ids])
    _mark_withdrawn(connection, act_id, "file_id IN (SELECT unnest($2))", file_ids)
    connection.execute(f"""
        UPDATE files SET withdrawn_by = {act_id} WHERE file_id IN (FROM taken_back);
        UPDATE file_subjects SET resent_as = NULL
        WHERE resent_as IN (FROM taken_back) AND withdrawn_by IS NULL;
        UPDATE sales SET doubted_by = NULL WHERE doubted_by IN (FROM taken_back);
        UPDATE rejections SET settled_by = if(file_id IN (FROM taken_back), {act_id}, NULL)
        WHERE if(file_id IN (FROM taken_back), settled_by IS NULL, settled_by IN (FROM taken_back)
            AND file_id NOT IN (SELECT file_id FROM file_subjects WHERE withdrawn_by IS NOT NULL))
    """)
    changes = [
        _undo_sales(connection, act_id) if kind == "deeds" else _undo(connection, kind, act_id)
        for kind in SUBJECTS
    ]
    markets = {
        name for each in changes if each.kind in ("deeds", "features") for name in each.subjects
    }
    flag_markets(connection, sorted(markets))
    tables = tuple(each for each in changes if each.withdrawn or each.restored or each.kept)
    return Withdrawal(files=_names(connection, act_id), tables=tables)


def _files_called(connection: Connection, name: str) -> list[int]:
    """By name, by path, or by the start of the SHA-256 that `wycena show files` gives."""
    files = records(
        connection,
        "FROM files WHERE reader_version IS NOT NULL AND withdrawn_by IS NULL ORDER BY file_id",
    )
    path = str(Path(name).parent.resolve() / Path(name).name)
    is_hash = len(name) >= _SHORTEST_HASH
    found = (
        [file for file in files if file["file_name"] == name]
        or [file for file in files if file["path"] == path]
        or [file for file in files if is_hash and file["sha256"].startswith(name.lower())]
    )
    if not found:
        remedy = suggest(Path(name).name, (file["file_name"] for file in files))
        raise InputError(phrase("file '{name}'", name=name), phrase("is not in force"), remedy)
    latest = {file["path"]: file["sha256"] for file in found}
    if len(set(latest.values())) > 1:
        raise InputError(
            phrase("file '{name}'", name=name),
            phrase("different files have this name"),
            phrase("Give the path of one: {paths}.", paths=", ".join(latest)),
        )
    ids = {file["file_id"] for file in found}
    rereadings = connection.execute(
        "SELECT DISTINCT file_id, reread_as FROM file_subjects WHERE reread_as IS NOT NULL"
    ).fetchall()
    return sorted(ids.union(*(pair for pair in rereadings if ids & set(pair))))


def _mark_withdrawn(connection: Connection, act_id: int, condition: str, value: object) -> None:
    connection.execute(
        "UPDATE file_subjects SET withdrawn_by = $1, resent_as = coalesce(resent_as, $1)"
        f" WHERE withdrawn_by IS NULL AND {condition}",
        [act_id, value],
    )


def _names(connection: Connection, act_id: int) -> tuple[str, ...]:
    query = """
        SELECT DISTINCT file_name FROM files LEFT JOIN file_subjects AS s USING (file_id)
        WHERE $1 IN (files.withdrawn_by, s.withdrawn_by) ORDER BY 1
    """
    return tuple(column(connection, query, [act_id]))


def _undo_sales(connection: Connection, act_id: int) -> WithdrawnRows:
    connection.execute(sql("withdrawn_sales"))
    # A workbook carries over all that it was exported with; any other file, just the grades.
    taken_over = {
        **dict.fromkeys([*CORE, *PRICE_DETAILS, *DESCRIPTIONS], "standing_is_grading"),
        **dict.fromkeys(FEATURES, "standing_is_grading OR undone_is_grading"),
    }
    values = {
        name: f"if(({condition}) AND standing_id > undone_id AND before_id IS NOT NULL"
        f" AND s.{name} IS NOT DISTINCT FROM u.{name}, b.{name}, s.{name})"
        for name, condition in taken_over.items()
    }
    differs = " OR ".join(f"{value} IS DISTINCT FROM s.{name}" for name, value in values.items())
    connection.execute(f"""
        CREATE TEMP TABLE restored AS
        SELECT s.* REPLACE ({", ".join(f"{value} AS {name}" for name, value in values.items())})
        FROM fates JOIN sales AS s ON s.row_id = standing_id
        LEFT JOIN sales AS u ON u.row_id = undone_id
        LEFT JOIN sales AS b ON b.row_id = before_id
        WHERE standing_id IS DISTINCT FROM live_id OR {differs}
    """)
    withdrawn = scalar(
        connection,
        f"UPDATE sales SET superseded_by = {act_id} WHERE row_id IN (SELECT live_id FROM fates"
        " WHERE standing_id IS NULL OR standing_id IN (SELECT row_id FROM restored))",
    )
    return WithdrawnRows(
        kind="deeds",
        subjects=tuple(column(connection, "SELECT DISTINCT market FROM fates ORDER BY 1")),
        withdrawn=withdrawn,
        restored=reissue(connection, "sales", "FROM restored", act_id),
        kept=scalar(connection, "SELECT count(*) FROM fates WHERE is_kept"),
    )


def _undo(connection: Connection, kind: Kind, act_id: int) -> WithdrawnRows:
    """Each unit that the files touched becomes what the last other file said of it."""
    if kind == "hours":
        return undo_hours(connection)
    taken_back = set(column(connection, "FROM taken_back"))
    query = "SELECT file_id, subject FROM file_subjects WHERE kind = ? AND withdrawn_by IS NOT NULL"
    gone = set(connection.execute(query, [kind]).fetchall())
    if not any(file_id in taken_back for file_id, _ in gone):
        return WithdrawnRows(kind=kind)
    rows = records(
        connection,
        f"SELECT t.*, [t.file_id] || (SELECT coalesce(list(file_id), []) FROM repeats AS r"
        f" WHERE r.row_id = t.row_id AND r.file_id IN (SELECT file_id FROM file_subjects"
        f" WHERE kind = ?)) AS stated_by FROM {kind} AS t ORDER BY row_id",
        [kind],
    )
    # A market is withdrawn from its files singly; any other subject, with the whole file.
    for row in rows:
        out = {file for file, name in gone if kind != "features" or name == row["market"]}
        row["sources"] = set(row["stated_by"]) - out
        row["may_return"] = row["superseded_by"] is None or row["superseded_by"] in out
    units: dict[Key, list[Row]] = defaultdict(list)
    for key, row in zip(unit_keys(kind, rows), rows, strict=True):
        units[key].append(row)
    ended, restored, kept = [], [], []
    for unit in units.values():
        live = [row for row in unit if row["superseded_by"] is None]
        touched = any(taken_back & {row["superseded_by"], *row["stated_by"]} for row in unit)
        if touched and (live or max(unit, key=lambda row: row["superseded_by"])["may_return"]):
            standing = _standing(kind, unit)
            ended += [row for row in live if row not in standing]
            restored += [row for row in standing if row not in live]
            kept += [row for row in live if row in standing and row["file_id"] in taken_back]
    connection.execute(
        f"UPDATE {kind} SET superseded_by = ? WHERE row_id IN (SELECT unnest(?::BIGINT[]))",
        [act_id, [row["row_id"] for row in ended]],
    )
    ids = [row["row_id"] for row in restored]
    reissue(connection, kind, f"FROM {kind} WHERE row_id IN (SELECT unnest({ids}))", act_id)
    if kind == "statements":
        flag_statements(connection, ended + restored)
    return WithdrawnRows(
        kind=kind,
        subjects=tuple(sorted({row[SUBJECTS[kind]] for row in ended + restored + kept})),
        withdrawn=len(ended),
        restored=len(restored),
        kept=len(kept),
    )


def _standing(kind: Kind, unit: list[Row]) -> list[Row]:
    editions: dict[tuple[str, int], dict[Key, Row]] = defaultdict(dict)
    for row in unit:
        for file_id in row["sources"]:
            editions[row.get("version") or "", file_id][row_name(kind, row)] = row
    whole = [key for key, rows in editions.items() if all(r["may_return"] for r in rows.values())]
    return list(editions[max(whole)].values()) if whole else []
