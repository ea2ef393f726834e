"""Stores statements, comparables, catalogues, series and features."""

from collections import Counter

import pandas as pd

from schemas.base import Notice
from schemas.batch import Kind
from schemas.ingestion import TableChange
from wycena.store import notices
from wycena.store.database import Connection, column, records
from wycena.store.files import StoredFile
from wycena.store.kinds import ROW_IDS_PER_FILE, SUBJECTS
from wycena.store.statements import Row, flag_statements, flags_of, in_force, related_statements
from wycena.store.units import Key, Plan, unit_keys

_NOT_VALUES = {"row_id", "file_id", "sheet", "line", "superseded_by", "derived_flags"}


def store_rows(
    connection: Connection, file: StoredFile, kind: Kind, given: list[Row]
) -> tuple[TableChange, list[Notice]]:
    values = [name for name in column(connection, f"DESCRIBE {kind}") if name not in _NOT_VALUES]
    first_id = file.file_id * ROW_IDS_PER_FILE
    rows: list[Row] = [
        {name: row.get(name) for name in (*values, "sheet", "line")}
        | {"row_id": first_id + place, "file_id": file.file_id, "superseded_by": None}
        for place, row in enumerate(given)
    ]
    subjects = sorted({row[SUBJECTS[kind]] for row in rows})
    if file.rereads:
        plan, warnings = _plan_rereading(connection, file, kind, values, rows), []
    else:
        plan = Plan(file.name, kind, values, rows, _live_rows(connection, file, kind, rows))
        warnings = _close_earlier_files(connection, file, kind, plan)
    _write(connection, file, kind, plan)
    flagged = _flagged_statements(connection, plan, rows) if kind == "statements" else []
    told = [
        (notices.corrected, plan.corrected),
        (notices.withdrawn, plan.withdrawn),
        (
            notices.far_from_other_years,
            [r for r in flagged if "far_from_other_years" in flags_of(r)],
        ),
    ]
    warnings += [
        tell(file.name, [plan.label(row) for row in named]) for tell, named in told if named
    ]
    change = TableChange(
        kind=kind,
        subjects=tuple(subjects),
        added=plan.counts["added"],
        corrected=len(plan.corrected),
        unchanged=plan.counts["unchanged"],
        outdated=plan.counts["outdated"],
        withdrawn=len(plan.withdrawn),
        flags=Counter(flag for row in flagged for flag in flags_of(row)),
    )
    return change, warnings


def _plan_rereading(
    connection: Connection, file: StoredFile, kind: Kind, values: list[str], rows: list[Row]
) -> Plan:
    """Corrects or ends the units that older readers gave, but for those changed by a later file."""
    stored = records(connection, f"FROM {kind} ORDER BY row_id")
    query = "SELECT row_id FROM repeats WHERE file_id IN (SELECT unnest(?))"
    repeated = set(column(connection, query, [file.rereads]))
    gone = set(column(connection, "SELECT file_id FROM files WHERE withdrawn_by IS NOT NULL"))
    keys = unit_keys(kind, rows + stored)
    stated, changed = set(), set()
    for key, row in zip(keys[len(rows) :], stored, strict=True):
        if row["file_id"] in file.rereads or row["row_id"] in repeated:
            stated.add(key)
        if row["file_id"] not in gone and any(
            file_id > max(file.rereads) and file_id not in gone
            for file_id in (row["file_id"], row["superseded_by"] or 0)
        ):
            changed.add(key)
    new = [row for key, row in zip(keys, rows, strict=False) if key not in changed]
    plan = Plan(file.name, kind, values, new, in_force(stored))
    plan.counts["outdated"] += len(rows) - len(new)
    plan.withdraw(sorted((stated & plan.live.keys()) - changed - plan.new.keys()))
    return plan


def _live_rows(connection: Connection, file: StoredFile, kind: Kind, rows: list[Row]) -> list[Row]:
    """The rows in force of the file's subjects, and of those that it had before an edit."""
    subject = SUBJECTS[kind]
    earlier = records(
        connection,
        f"SELECT subject AS {subject} FROM file_subjects JOIN files USING (file_id)"
        " WHERE kind = ? AND stem = ? AND resent_as IS NULL AND path = ? || file_name",
        [kind, file.stem, file.folder],
    )
    if kind == "statements":
        return in_force(related_statements(connection, rows + earlier))
    return records(
        connection,
        f"FROM {kind} WHERE superseded_by IS NULL AND {subject} IN (SELECT unnest(?::VARCHAR[]))"
        " ORDER BY row_id",
        [sorted({row[subject] for row in rows + earlier})],
    )


def _close_earlier_files(
    connection: Connection, file: StoredFile, kind: Kind, plan: Plan
) -> list[Notice]:
    """Withdraws the units that a re-sent file lacks, and settles the rejections it answers for."""
    subjects = {key[0] for key in plan.new}
    lacking = plan.live.keys() - plan.new.keys()
    whole = subjects if file.replace else _restated_catalogues(kind, plan)
    deleted = {key for key in lacking if key[0] in whole}
    filed = any(row.get("version") for unit in plan.new.values() for row in unit)
    query = "SELECT file_id FROM files WHERE path = ? || file_name"
    here = column(connection, query, [file.folder])
    for (file_id, stem), stated in _stated_units(connection, kind, plan).items():
        # Next year's table, in next year's folder, drops the oldest year without meaning to.
        moved_on = kind == "statements" and file_id not in here and plan.new.keys() - stated
        is_edition = 2 * len(stated - lacking) >= len(stated) and not (filed or moved_on)
        if stem == file.stem and is_edition:
            deleted |= _gaps(stated & lacking, plan) if kind == "series" else stated & lacking
            connection.execute(
                "UPDATE file_subjects SET resent_as = $1 WHERE file_id = $2 AND kind = $3",
                [file.file_id, file_id, kind],
            )
    plan.withdraw(sorted(deleted))
    _settle_rejections(connection, file, kind, plan, lacking - deleted)
    stay = sorted(key for key in lacking - deleted if key[0] in subjects)
    if kind == "catalogues" and stay:
        return [notices.kept(file.name, [plan.label(plan.live[key][0]) for key in stay])]
    return []


def _restated_catalogues(kind: Kind, plan: Plan) -> set[str]:
    """A file with half of a catalogue's items is the catalogue: a renamed item counts once."""
    if kind != "catalogues":
        return set()
    items = Counter(key[0] for key in plan.live)
    restated = Counter(key[0] for key in plan.live if key in plan.new)
    return {name for name, count in items.items() if 2 * restated[name] >= count}


def _gaps(keys: set[Key], plan: Plan) -> set[Key]:
    """A series is downloaded a period at a time, so only a gap in the period is a deletion."""
    dates = sorted((series, day) for series, day in plan.new)
    first, last = dict(reversed(dates)), dict(dates)
    return {key for key in keys if key[0] in first and first[key[0]] < key[1] < last[key[0]]}


def _stated_units(
    connection: Connection, kind: Kind, plan: Plan
) -> dict[tuple[int, str], set[Key]]:
    """The units in force that each earlier file stated, by the file's id and stem."""
    keys = {row["row_id"]: key for key, unit in plan.live.items() for row in unit}
    statements = connection.execute(
        f"""
        SELECT file_id, stem, list(row_id) FROM (
            SELECT file_id, row_id FROM {kind} UNION ALL
            FROM repeats WHERE file_id IN (SELECT file_id FROM file_subjects WHERE kind = $1)
        ) JOIN files USING (file_id)
        WHERE file_id IN (SELECT file_id FROM file_subjects WHERE kind = $1 AND resent_as IS NULL)
            AND row_id IN (SELECT unnest($2::BIGINT[]))
        GROUP BY ALL
        """,
        [kind, list(keys)],
    ).fetchall()
    return {(file_id, stem): {keys[row] for row in rows} for file_id, stem, rows in statements}


def _settle_rejections(
    connection: Connection, file: StoredFile, kind: Kind, plan: Plan, staying: set[Key]
) -> None:
    """A rejection is settled once this file answers for all that its file said of its subject."""
    outstanding = connection.execute(
        "SELECT DISTINCT file_id, subject, file_id IN (SELECT file_id FROM file_subjects"
        " WHERE kind = $1 AND resent_as = $2) FROM rejections"
        " WHERE kind = $1 AND settled_by IS NULL AND file_id < $2",
        [kind, file.file_id],
    ).fetchall()
    if not outstanding:
        return
    column_name = SUBJECTS[kind]
    left = {
        file_id: {plan.live[key][0][column_name] for key in keys & staying}
        for (file_id, _), keys in _stated_units(connection, kind, plan).items()
    }
    # A mere copy of a file, less its bad rows or not, has mended nothing.
    brought = {row[column_name] for row in plan.added}
    for file_id, subject, resent in outstanding:
        if subject:
            answered = subject in brought and subject not in left.get(file_id, ())
        else:
            answered = bool(brought) and left.get(file_id) == set()
        if resent or answered:
            connection.execute(
                "UPDATE rejections SET settled_by = ? WHERE file_id = ? AND kind = ?"
                " AND settled_by IS NULL AND subject IS NOT DISTINCT FROM ?",
                [file.file_id, file_id, kind, subject],
            )


def _write(connection: Connection, file: StoredFile, kind: Kind, plan: Plan) -> None:
    if plan.ended:
        connection.execute(
            f"UPDATE {kind} SET superseded_by = ? WHERE row_id IN (SELECT unnest(?))",
            [file.file_id, [row["row_id"] for row in plan.ended]],
        )
    if plan.repeated:
        connection.execute(
            "INSERT INTO repeats SELECT ?, unnest(?)",
            [file.file_id, [row["row_id"] for row in plan.repeated]],
        )
    if plan.added:
        connection.register("added", pd.DataFrame(plan.added))
        connection.execute(f"INSERT INTO {kind} BY NAME FROM added ORDER BY row_id")
        connection.unregister("added")


def _flagged_statements(connection: Connection, plan: Plan, rows: list[Row]) -> list[Row]:
    stated = {row["row_id"] for row in plan.added + plan.repeated}
    live = flag_statements(connection, rows + plan.withdrawn)
    return [row for row in live if row["row_id"] in stated and flags_of(row)]
