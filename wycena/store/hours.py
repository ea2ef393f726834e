"""Stores series of hours, takes a file of them back, and loads one as arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from schemas.base import Notice
from schemas.hours import HourFile
from schemas.ingestion import TableChange, WithdrawnRows
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.hours import SLOT_MINUTES, SLOTS_PER_HOUR, Intervals, Slots, local_time
from wycena.store.database import Connection, column, records, scalar, sql
from wycena.store.files import StoredFile

_SLOT_SECONDS = 60 * SLOT_MINUTES
_MOST_GAPS_NAMED = 3


@dataclass(frozen=True)
class HourSeries:
    """The rows in force, with the file and line of each."""

    name: str
    unit: str
    is_typical: bool
    intervals: Intervals
    file_ids: Slots
    lines: Slots
    # Each file's name and SHA-256.
    files: dict[int, tuple[str, str]]

    def sources(self, start: int, end: int) -> Iterator[HourFile]:
        """Of the rows between two slots."""
        is_within = (self.intervals.ends > start) & (self.intervals.starts < end)
        for file_id in np.unique(self.file_ids[is_within]).tolist():
            lines = self.lines[is_within & (self.file_ids == file_id)]
            file_name, sha256 = self.files[file_id]
            yield HourFile(
                series=self.name,
                file_name=file_name,
                sha256=sha256,
                first_line=lines.min(),
                last_line=lines.max(),
                rows=len(lines),
            )


def load_hours(connection: Connection, name: str) -> HourSeries | None:
    rows = "FROM current_hours WHERE series = ?"
    [(unit, is_typical)] = connection.execute(
        f"SELECT any_value(unit), bool_and(typical) {rows}", [name]
    ).fetchall()
    if unit is None:
        return None
    found: dict[str, Any] = connection.execute(
        f"SELECT epoch(starts_at)::BIGINT // {_SLOT_SECONDS} AS start, minutes, value, file_id,"
        f" line {rows} ORDER BY starts_at",
        [name],
    ).fetchnumpy()
    files = connection.execute(
        f"SELECT file_id, file_name, sha256 FROM files WHERE file_id IN (SELECT file_id {rows})",
        [name],
    ).fetchall()
    ends = found["start"] + found["minutes"] // SLOT_MINUTES
    return HourSeries(
        name,
        unit,
        is_typical,
        Intervals(found["start"], ends, found["value"]),
        found["file_id"],
        found["line"],
        {file_id: (file_name, sha256) for file_id, file_name, sha256 in files},
    )


def store_hours(connection: Connection, file: StoredFile) -> tuple[TableChange, list[Notice]]:
    """Stores the table `staged_hours`."""
    connection.execute(
        "INSERT INTO hours BY NAME SELECT *, ? AS file_id, ? AS replaces FROM staged_hours",
        [file.file_id, file.replace],
    )
    if file.rereads:
        connection.execute(
            "UPDATE hours SET superseded_by = ?"
            " WHERE superseded_by IS NULL AND file_id IN (SELECT unnest(?))",
            [file.file_id, file.rereads],
        )
    connection.execute(sql("supersede_hours"), [file.file_id])
    _check_units(connection, file)
    changes = records(connection, sql("hour_changes"), [file.file_id])
    counts = ("added", "unchanged", "corrected", "withdrawn")
    change = TableChange.model_validate(
        {"kind": "hours", "subjects": [each["series"] for each in changes]}
        | {name: sum(each[name] for each in changes) for name in counts}
    )
    _settle_rejections(connection, file)
    return change, [told for each in changes for told in _notices(connection, file.name, each)]


def undo_hours(connection: Connection) -> WithdrawnRows:
    """Ends the rows of the files in `taken_back`, and lets the other files decide again."""
    names = column(
        connection,
        "SELECT DISTINCT series FROM hours WHERE file_id IN (FROM taken_back) ORDER BY 1",
    )
    if not names:
        return WithdrawnRows(kind="hours")
    own = "series IN (SELECT series FROM hours WHERE file_id IN (FROM taken_back))"
    connection.execute(f"""
        CREATE TEMP TABLE hours_before AS FROM current_hours WHERE {own};
        UPDATE hours AS h SET superseded_by = files.withdrawn_by
        FROM files WHERE files.file_id = h.file_id AND {own}
    """)
    standing = f"SELECT DISTINCT file_id FROM current_hours WHERE {own} ORDER BY 1"
    for file_id in column(connection, standing)[1:]:
        connection.execute(sql("supersede_hours"), [file_id])
    values = "SELECT series, starts_at, minutes, value"
    before, after = f"{values} FROM hours_before", f"{values} FROM current_hours WHERE {own}"
    taken = f"{before} WHERE file_id IN (FROM taken_back)"
    return WithdrawnRows(
        kind="hours",
        subjects=tuple(names),
        withdrawn=scalar(connection, f"SELECT count(*) FROM ({before} EXCEPT {after})"),
        restored=scalar(connection, f"SELECT count(*) FROM ({after} EXCEPT {before})"),
        kept=scalar(connection, f"SELECT count(*) FROM ({taken} INTERSECT {after})"),
    )


def gap_notice(name: str, gaps: Sequence[tuple[int, int]]) -> Notice:
    longest = sorted(sorted(gaps, key=lambda gap: gap[0] - gap[1])[:_MOST_GAPS_NAMED])
    named = ", ".join(
        f"{local_time(start):%Y-%m-%d %H:%M} – {local_time(end):%Y-%m-%d %H:%M}"
        for start, end in longest
    )
    return notice(
        "missing_hours",
        "{name} lacks {hours:num.2} h, which are not filled in. Gaps: {gaps:num}; the longest, in "
        "Warsaw time: {named}.",
        name=name,
        hours=sum(end - start for start, end in gaps) / SLOTS_PER_HOUR,
        gaps=len(gaps),
        named=named,
    )


def _check_units(connection: Connection, file: StoredFile) -> None:
    """Only an edit of a file that is the whole series may change its unit."""
    clashes = connection.execute(
        "SELECT DISTINCT series, old.unit, new.unit FROM hours AS old JOIN files USING (file_id)"
        " JOIN (SELECT DISTINCT series, unit FROM staged_hours) AS new USING (series)"
        " WHERE old.unit != new.unit"
        " AND (superseded_by IS NULL OR (superseded_by = ? AND stem != ?)) ORDER BY ALL",
        [file.file_id, file.stem],
    ).fetchall()
    if clashes and not file.replace:
        name, stored, given = clashes[0]
        raise InputError(
            file.name,
            phrase(
                "it gives '{name}' in {given}, and the stored series is in {stored}",
                name=name,
                given=given,
                stored=stored,
            ),
            phrase(
                "Give this one another name with --series, or replace the other with --replace."
            ),
        )


def _settle_rejections(connection: Connection, file: StoredFile) -> None:
    """A file's rejections go with the last of its rows."""
    connection.execute(
        "UPDATE rejections SET settled_by = $1 WHERE kind = 'hours' AND settled_by IS NULL"
        " AND file_id IN (SELECT file_id FROM hours WHERE superseded_by = $1"
        " EXCEPT SELECT file_id FROM current_hours)",
        [file.file_id],
    )


def _notices(connection: Connection, file_name: str, change: dict[str, Any]) -> Iterator[Notice]:
    name = change["series"]
    if change["corrected"]:
        yield notice(
            "rows_corrected",
            "{file} changes stored values of {name} ({rows:num}), the first on line {line}. If it "
            "is of another plant or market, withdraw it and give it a name with --series.",
            file=file_name,
            name=name,
            rows=change["corrected"],
            line=change["first_corrected_line"],
        )
    first, last = (change[end] // _SLOT_SECONDS for end in ("first_second", "last_second"))
    series = load_hours(connection, name)
    gaps = series.intervals.gaps() if series else []
    if near := [(start, end) for start, end in gaps if end >= first and start <= last]:
        yield gap_notice(name, near)
