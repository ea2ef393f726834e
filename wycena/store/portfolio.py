"""The versions of record that a revaluation starts from, read without their results."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import date

from wycena.errors import InputError
from wycena.language import phrase
from wycena.store.database import reading, records
from wycena.store.history import find_runs
from wycena.workspace import Workspace

_LATEST = (
    "FROM runs WHERE kind = 'valuation' AND origin = 'appraiser'"
    " QUALIFY row_number() OVER (PARTITION BY engagement ORDER BY version DESC) = 1"
)


@dataclass(frozen=True, slots=True)
class Record:
    """A version of record, by its headline."""

    run_id: str
    engagement: str
    file_name: str
    market: str | None
    watched: bool
    valuation_date: date
    market_value_pln: float
    low_pln: float | None
    high_pln: float | None
    text_id: int
    spec_id: int


def list_records(workspace: Workspace, references: Sequence[str] = ()) -> list[Record]:
    """Those named, else every valuation's latest, with each market's together."""
    with reading(workspace) as connection:
        if references:
            rows = find_runs(connection, list(references))
        else:
            rows = records(connection, _LATEST)
    for row in rows:
        if row["kind"] != "valuation":
            raise InputError(
                phrase("run '{run}'", run=row["run_id"]),
                phrase("is an appraisal"),
                phrase("Run `wycena appraise` on its file."),
            )
        if row["origin"] != "appraiser":
            raise InputError(
                phrase("run '{run}'", run=row["run_id"]),
                phrase("is not a version of record"),
                phrase("Name the engagement: '{name}'.", name=row["engagement"]),
            )
    found = {Record(*(row[field.name] for field in fields(Record))) for row in rows}
    return sorted(found, key=lambda record: (record.market or "", record.engagement, record.run_id))


def load_files(workspace: Workspace, wanted: Sequence[Record]) -> list[tuple[str, str]]:
    """Each record's file as it was given, and its spec as JSON."""
    listed = ", ".join(f"{record.text_id:d}, {record.spec_id:d}" for record in wanted)
    with reading(workspace) as connection:
        parts = dict(connection.execute(f"FROM run_parts WHERE part_id IN ({listed})").fetchall())
    return [
        (json.loads(parts[record.text_id]), json.dumps(json.loads(parts[record.spec_id])["spec"]))
        for record in wanted
    ]
