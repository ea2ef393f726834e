"""Lists and finds runs by their headlines."""

from datetime import UTC
from typing import Any

from schemas.history import RunSummary
from wycena.errors import InputError, suggest
from wycena.language import phrase
from wycena.store.database import Connection, column, reading, records, scalar
from wycena.workspace import Workspace


def list_runs(workspace: Workspace, engagement: str | None = None) -> list[RunSummary]:
    """Every run, or one engagement's, the oldest first."""
    with reading(workspace) as connection:
        return run_summaries(connection, engagement)


def run_summaries(connection: Connection, engagement: str | None = None) -> list[RunSummary]:
    rows = records(
        connection,
        "FROM runs WHERE $1 IS NULL OR engagement = $1 ORDER BY created_at, engagement, version",
        [engagement],
    )
    return [RunSummary(**_in_utc(row)) for row in rows]


def find_runs(connection: Connection, references: list[str]) -> list[dict[str, Any]]:
    """The row of each run id, or of each engagement's latest version of record."""
    rows = records(
        connection,
        "FROM runs WHERE run_id IN (SELECT unnest($1::VARCHAR[]))"
        " OR (origin = 'appraiser' AND engagement IN (SELECT unnest($1::VARCHAR[])))"
        " ORDER BY version",
        [references],
    )
    found = {row["engagement"]: row for row in rows if row["origin"] == "appraiser"}
    found |= {row["run_id"]: row for row in rows}
    if missing := [reference for reference in references if reference not in found]:
        raise _unknown_run(connection, missing[0])
    return [_in_utc(found[reference]) for reference in references]


def unknown_engagement(workspace: Workspace, engagement: str) -> InputError:
    with reading(workspace) as connection:
        remedy = _nearest_engagement(connection, engagement)
    return InputError(
        phrase("engagement '{name}'", name=engagement), phrase("has no stored run"), remedy
    )


def _nearest_engagement(connection: Connection, name: str) -> str:
    return suggest(name, column(connection, "SELECT DISTINCT engagement FROM runs"))


def _unknown_run(connection: Connection, reference: str) -> InputError:
    engagement = reference.rpartition("-v")[0]
    latest = scalar(connection, "SELECT max(version) FROM runs WHERE engagement = ?", [engagement])
    remedy = (
        phrase("The latest version is '{run}'.", run=f"{engagement}-v{latest}")
        if latest
        else _nearest_engagement(connection, reference)
    )
    return InputError(
        phrase("run '{run}'", run=reference),
        phrase("is not in the store"),
        remedy + " " + phrase("`wycena history` lists the runs."),
    )


def _in_utc(row: dict[str, Any]) -> dict[str, Any]:
    return row | {"created_at": row["created_at"].replace(tzinfo=UTC)}
