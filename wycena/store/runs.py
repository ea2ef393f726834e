"""Saves and loads runs: immutable, and numbered for each engagement."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from itertools import accumulate, groupby
from operator import itemgetter
from typing import Any

from pydantic import TypeAdapter

from schemas.run import Draft, Numbered, Run, RunDraft
from wycena.errors import InputError
from wycena.language import phrase
from wycena.store.database import Connection, reading, scalar, sql, transaction
from wycena.store.enclosures import insert_pieces, with_pieces
from wycena.store.history import find_runs, list_runs
from wycena.store.receipts import note_stored
from wycena.workspace import Workspace

_ID_TAKEN = {
    "valuation": phrase("'{name}' is already the id of a stored valuation"),
    "appraisal": phrase("'{name}' is already the id of a stored appraisal"),
}
_OWN_ID = {
    "valuation": phrase("Give this valuation an id of its own."),
    "appraisal": phrase("Give this appraisal an id of its own."),
}
__all__ = [
    "insert_packed",
    "insert_runs",
    "list_runs",
    "load_run",
    "load_runs",
    "pack_runs",
    "save_run",
    "save_runs",
]

_PARTS = ("text_id", "spec_id", "sales_id", "evidence_id", "result_id")
_NOT_SPEC = {*Draft.model_fields, "kind", "result"}
_CHARACTERS_AT_ONCE = 20_000_000
_PIECE_LENGTH = 512


@dataclass(frozen=True)
class PackedRuns:
    """Drafts as the store holds them. Each row names its parts by their places in `bodies`."""

    drafts: Sequence[RunDraft]
    rows: list[dict[str, Any]]
    bodies: list[str]


def save_run(workspace: Workspace, draft: RunDraft) -> Run:
    return save_runs(workspace, [draft])[0]


def save_runs(workspace: Workspace, drafts: Sequence[RunDraft]) -> list[Run]:
    """Number and store the drafts, all or none."""
    packed = pack_runs(drafts)
    with transaction(workspace) as connection:
        return insert_runs(connection, packed)


def pack_runs(drafts: Sequence[RunDraft]) -> PackedRuns:
    """The slow half of saving, which needs no lock."""
    places: dict[str, int] = {}

    def place(body: str) -> int:
        return places.setdefault(_in_pieces(body), len(places))

    # A portfolio's drafts mostly hold the very same sales, which are then written out once.
    sales: dict[int, int] = {}
    rows = []
    for draft in drafts:
        evidence = draft.evidence
        if id(evidence.sales) not in sales:
            sales[id(evidence.sales)] = place(evidence.model_dump_json(include={"sales"}))
        parts = {
            "text_id": place(json.dumps(draft.text)),
            # Some keys are refused where they have no effect, so only those given are kept.
            "spec_id": place(
                draft.model_dump_json(exclude=_NOT_SPEC, exclude_unset=True, by_alias=True)
            ),
            "sales_id": sales[id(evidence.sales)],
            "evidence_id": place(evidence.model_dump_json(exclude={"sales"})),
            "result_id": place(draft.result.model_dump_json(by_alias=True)),
        }
        rows.append(_headline(draft) | parts)
    return PackedRuns(drafts, rows, list(places))


def insert_runs(connection: Connection, packed: PackedRuns) -> list[Run]:
    """Number and store packed runs in the caller's transaction, beside its own rows."""
    rows = insert_packed(connection, packed.rows, packed.bodies)
    for draft in packed.drafts:
        if draft.kind == "valuation":
            insert_pieces(connection, draft.pieces)
    return [
        _adapter().validate_python(dict(draft) | {key: row[key] for key in Numbered.model_fields})
        for draft, row in zip(packed.drafts, rows, strict=True)
    ]


def insert_packed(
    connection: Connection, headlines: list[dict[str, Any]], bodies: list[str]
) -> list[dict[str, Any]]:
    """The same without the drafts, which are slow to send between processes. Gives the rows."""
    if not headlines:
        return []
    stored = connection.execute(
        "SELECT engagement, max(version), any_value(kind) FROM runs"
        " WHERE engagement IN (SELECT unnest(?)) GROUP BY engagement",
        [[row["engagement"] for row in headlines]],
    ).fetchall()
    latest = {engagement: (last, kind) for engagement, last, kind in stored}
    first_part = _insert_parts(connection, bodies)
    stamp = {"created_at": datetime.now(UTC), "product_version": version("wycena")}
    rows = []
    for row in headlines:
        engagement = row["engagement"]
        last, kind = latest.get(engagement, (0, row["kind"]))
        if kind != row["kind"]:
            raise InputError(
                f"{row['file_name']}, id",
                _ID_TAKEN[kind].filled(name=engagement),
                _OWN_ID[row["kind"]],
            )
        number = last + 1
        latest[engagement] = number, kind
        numbered = {
            "run_id": f"{engagement}-v{number}",
            "engagement": engagement,
            "version": number,
        }
        rows.append(row | numbered | stamp | {part: row[part] + first_part for part in _PARTS})
    # One JSON text crosses into DuckDB far faster than thirty values for each run.
    types = dict(
        connection.execute("SELECT column_name, column_type FROM (DESCRIBE runs)").fetchall()
    )
    connection.execute(
        "INSERT INTO runs BY NAME SELECT unnest(from_json(?, ?), recursive := true)",
        [json.dumps(rows, default=str), json.dumps([types])],
    )
    note_stored(*(str(row["run_id"]) for row in rows))
    return rows


def load_run(workspace: Workspace, reference: str) -> Run:
    """A run by its id, or an engagement's latest version of record by the engagement's id."""
    return load_runs(workspace, [reference])[0]


def load_runs(workspace: Workspace, references: Iterable[str]) -> list[Run]:
    with reading(workspace) as connection:
        rows = find_runs(connection, list(references))
        bodies = _bodies(connection, sorted({row[part] for row in rows for part in _PARTS}))
    return [with_pieces(workspace, _unpack(row, bodies)) for row in rows]


def _bodies(connection: Connection, part_ids: list[int]) -> dict[int, str]:
    if not part_ids:
        return {}
    pieces = connection.execute(
        f"SELECT part_id, piece FROM run_pieces WHERE part_id IN ({', '.join(map(str, part_ids))})"
        " ORDER BY part_id, place"
    ).fetchall()
    return {
        part_id: "".join(piece for _, piece in part)
        for part_id, part in groupby(pieces, key=itemgetter(0))
    }


def _unpack(row: dict[str, Any], bodies: dict[int, str]) -> Run:
    text, spec, sales, evidence, result = (bodies[row[part]] for part in _PARTS)
    head = json.dumps(row, default=str)
    return _adapter().validate_json(
        f'{head[:-1]}, "text": {text}, {spec[1:-1]}, "result": {result},'
        f' "evidence": {{{sales[1:-1]}, {evidence[1:-1]}}}}}'
    )


def _in_pieces(body: str) -> str:
    """A piece a line: compact JSON has no line ends of its own."""
    return "\n".join(body[at : at + _PIECE_LENGTH] for at in range(0, len(body), _PIECE_LENGTH))


def _insert_parts(connection: Connection, bodies: list[str]) -> int:
    first: int = scalar(connection, "SELECT coalesce(max(part_id), 0) + 1 FROM run_pieces")
    # DuckDB cannot spill a parameter to disk, so the bodies go a load at a time.
    loads = (total // _CHARACTERS_AT_ONCE for total in accumulate(map(len, bodies)))
    part_id = first
    for _, load in groupby(zip(loads, bodies, strict=True), key=itemgetter(0)):
        some = [body for _, body in load]
        connection.execute(sql("insert_parts"), [part_id, some])
        part_id += len(some)
    return first


@cache
def _adapter() -> TypeAdapter[Run]:
    return TypeAdapter(Run)


def _headline(draft: RunDraft) -> dict[str, Any]:
    common = {
        "engagement": draft.spec.id,
        "kind": draft.kind,
        "origin": draft.origin,
        "flow_run_id": draft.flow_run_id,
        "file_name": draft.file_name,
        "title": draft.spec.title,
        "warnings": len(draft.result.warnings),
    }
    if draft.kind == "appraisal":
        figure = draft.result.headline
        return common | {
            "headline": figure.label,
            "headline_value": figure.value,
            "headline_unit": figure.unit,
        }
    result, first = draft.result, draft.result.scenarios[0]
    return common | {
        "valuation_date": result.valuation_date,
        "market": result.selection and result.selection.market,
        "watched": draft.spec.watched,
        "market_value_pln": first.market_value_pln,
        "low_pln": first.low_pln,
        "high_pln": first.high_pln,
        "land_value_pln": result.land_value_pln,
        "construction_pln": result.construction and result.construction.total_pln,
        "total_cost_pln": result.total_cost_pln,
        "net_operating_income_pln": result.income and result.income.net_operating_income_pln,
        "discount_rate": result.discount_rate and result.discount_rate.rate,
        "monthly_trend": result.time_correction and result.time_correction.monthly_trend,
    }
