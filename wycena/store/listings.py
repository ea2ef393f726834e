"""What is in force, as lists for people and programs. Each is the query `sql/list_<name>.sql`."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from wycena.errors import InputError, suggest
from wycena.language import phrase
from wycena.store.database import Connection, column, quoted, reading, records, scalar, sql
from wycena.workspace import Workspace

_KINDS = {
    "markets": "deeds",
    "series_spans": "series",
    "hour_spans": "hours",
    "rejected": None,
    "files": None,
}


def first_rows(
    workspace: Workspace, name: str, subject: str | None, limit: int
) -> tuple[list[dict[str, Any]], int]:
    """A listing's first rows, and how many it has in all."""
    query = sql(f"list_{name}")
    with reading(workspace) as connection:
        total = scalar(connection, f"SELECT count(*) FROM ({query})", [subject])
        if not total:
            _require_known(connection, name, subject)
        return records(connection, f"{query} LIMIT {limit:d}", [subject]), total


def stored_names(workspace: Workspace) -> dict[str, list[str]]:
    """The names that an engagement may refer to, by their kind."""
    live = "WHERE superseded_by IS NULL"
    sources = {
        "markets": "market FROM current_sales",
        "catalogues": f"catalogue FROM catalogues {live}",
        "plants": f"plant FROM comparables {live}",
        "series": f"series FROM series {live} UNION SELECT series FROM current_hours",
        "hours": "series FROM current_hours",
    }
    with reading(workspace) as connection:
        return {
            kind: sorted(column(connection, f"SELECT DISTINCT {source}"))
            for kind, source in sources.items()
        }


def files_in_force(workspace: Workspace) -> list[dict[str, Any]]:
    """The newest first, each with what it holds and its number of outstanding rejections."""
    with reading(workspace) as connection:
        return records(connection, sql("files_in_force"))


def rejected_from(workspace: Workspace, path: str, limit: int) -> list[dict[str, Any]]:
    """A file's outstanding rejections. Faults come before a register's flats and houses."""
    query = (
        "SELECT rejections.* FROM rejections JOIN files USING (file_id)"
        " WHERE path = ? AND settled_by IS NULL"
        f" ORDER BY kind = 'deeds' AND subject IS NULL, sheet, line LIMIT {limit:d}"
    )
    with reading(workspace) as connection:
        return records(connection, query, [path])


def write_json(
    workspace: Workspace, name: str, subject: str | None, limit: int | None, out: BinaryIO
) -> None:
    """Goes through a file, so that neither a million rows nor a slow reader holds the store."""
    query = sql(f"list_{name}") + ("" if limit is None else f" LIMIT {limit:d}")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "rows.json"
        with reading(workspace) as connection:
            copy = f"COPY ({query}) TO {quoted(path)} (FORMAT json, ARRAY true)"
            if not scalar(connection, copy, [subject]):
                _require_known(connection, name, subject)
        with path.open("rb") as rows:
            shutil.copyfileobj(rows, out)


def _require_known(connection: Connection, name: str, subject: str | None) -> None:
    """A mistyped name must not look like a market with no rows."""
    if subject is None:
        return
    known = column(
        connection,
        "SELECT DISTINCT subject FROM file_subjects WHERE kind = coalesce(?, kind)",
        [_KINDS.get(name, name)],
    )
    hours = "SELECT DISTINCT series FROM current_hours"
    if name == "series" and subject not in known and subject in column(connection, hours):
        raise InputError(
            f"'{subject}'", phrase("is a series of hours"), phrase("Use `wycena show hours`.")
        )
    if known and subject not in known:
        raise InputError(f"'{subject}'", phrase("is not in the store"), suggest(subject, known))
