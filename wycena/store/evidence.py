"""Reads the rows in force that a valuation needs, in one transaction."""

import json
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from schemas.base import Notice
from schemas.batch import Kind
from schemas.cell_text import fold
from schemas.evidence import CatalogueItem, Evidence, MarketModel, Sale, SeriesPoint, Source
from schemas.revenue import SeriesName
from schemas.run import EvidenceQuery
from wycena.errors import InputError
from wycena.language import phrase
from wycena.store import notices
from wycena.store.comparables import comparables_with_statements
from wycena.store.database import Connection, column, reading, records, sql
from wycena.store.features import all_market_features
from wycena.store.hour_evidence import load_asked_hours
from wycena.store.kinds import GRADE_COLUMNS, SUBJECTS, TABLES
from wycena.store.rejections import rejection_warnings
from wycena.store.subjects import unknown_subject
from wycena.workspace import Workspace

Row = dict[str, Any]

_LATEST_RUNS = 100
# So few sales are fitted about as fast as a stored fit is found.
_QUICKLY_FITTED = 50


def load_evidence(workspace: Workspace, query: EvidenceQuery) -> Evidence:
    """The rows that `query` names. An unknown name is an error."""
    markets = [] if query.market is None else [query.market]
    with reading(workspace) as connection:
        sales = _rows(connection, "deeds", markets)
        features = all_market_features(connection).get(markets[0], ()) if markets else ()
        former = column(connection, sql("former_sales"), [query.market]) if markets else []
        models = _market_models(connection, markets[0]) if len(sales) > _QUICKLY_FITTED else ()
        plants = _rows(connection, "comparables", query.plants)
        comparables, warnings = comparables_with_statements(connection, plants)
        catalogues = [*query.catalogues, *(row["catalogue"] for row in plants if row["catalogue"])]
        items = _rows(connection, "catalogues", catalogues)
        hours = load_asked_hours(connection, query)
        dated = [name for name in query.series if SeriesName(series=name) not in hours.prices]
        points = [_point(connection, name, query.on) for name in dict.fromkeys(dated)]
        filers = {line.plant for comparable in comparables for line in comparable.statement}
        used: dict[Kind, Sequence[str]] = {
            "deeds": markets,
            "features": markets,
            "comparables": query.plants,
            "statements": sorted({*query.plants, *filers}),
            "catalogues": catalogues,
            "series": dated,
            "hours": [named.series for named in hours.prices],
        }
        warnings += rejection_warnings(connection, used) + _doubts(connection, sales)
        warnings += _similar_names(connection, "deeds", markets)
        warnings += _similar_names(connection, "statements", query.plants)
    return Evidence(
        features=features,
        sales=tuple(map(_sale, sales)),
        former_sale_ids=tuple(former),
        market_models=models,
        catalogue_items=tuple(CatalogueItem(**row, source=Source(**row)) for row in items),
        comparables=comparables,
        series=tuple(SeriesPoint(**row, source=Source(**row)) for row in points),
        hours=tuple(hours.used()),
        mean_prices=tuple(hours.means()),
        warnings=tuple(warnings),
    )


def load_market(workspace: Workspace, market: str | None) -> Evidence:
    """A market's sales in force, flagged ones too, and its own features if it has any."""
    return load_evidence(workspace, EvidenceQuery(on=date.max, market=market))


def _rows(connection: Connection, kind: Kind, names: Sequence[str]) -> list[Row]:
    """Each name's rows, in the order of the names."""
    wanted = list(dict.fromkeys(names))
    if not wanted:
        return []
    subject = SUBJECTS[kind]
    table, order = (
        ("current_sales", "sale_date, line, row_id")
        if kind == "deeds"
        else (f"(FROM {kind} WHERE superseded_by IS NULL)", "line, row_id")
    )
    found = defaultdict(list)
    for row in records(
        connection,
        f"SELECT rows.*, file_name, sha256 FROM {table} AS rows JOIN files USING (file_id)"
        f" WHERE {subject} IN ({', '.join('?' * len(wanted))}) ORDER BY {order}",
        wanted,
    ):
        found[row[subject]].append(row)
    if missing := [name for name in wanted if name not in found]:
        raise unknown_subject(connection, kind, missing[0])
    return [row for name in wanted for row in found[name]]


def _sale(row: Row) -> Sale:
    grades = {name: row[key] for name, key in GRADE_COLUMNS.items() if row[key] is not None}
    own = json.loads(row["other_features"]) if row["other_features"] else {}
    return Sale.model_validate(row | {"source": row, "features": grades | own})


def _market_models(connection: Connection, market: str) -> tuple[MarketModel, ...]:
    """Those of the market's latest runs, so that sales that have not changed are fitted once."""
    latest = "SELECT DISTINCT evidence_id FROM runs WHERE market = ? ORDER BY 1 DESC LIMIT ?"
    parts = column(connection, latest, [market, _LATEST_RUNS])
    models = column(connection, sql("market_models"), [parts]) if parts else []
    return tuple(map(MarketModel.model_validate_json, models))


def _point(connection: Connection, name: str, on: date) -> Row:
    live = "series JOIN files USING (file_id) WHERE superseded_by IS NULL AND series.series = ?"
    latest = f"FROM {live} AND observed_on <= ? ORDER BY observed_on DESC LIMIT 1"
    if found := records(connection, latest, [name, on]):
        return found[0]
    [first] = column(connection, f"SELECT min(observed_on) FROM {live}", [name])
    if first is None:
        raise unknown_subject(connection, "series", name)
    raise InputError(
        phrase("series '{name}'", name=name),
        phrase("starts on {first}, so it has no value on {on}", first=first, on=on),
        phrase("Ingest its earlier values, or give a number in its place."),
    )


def _similar_names(connection: Connection, kind: Kind, names: Sequence[str]) -> list[Notice]:
    """`Siedlce` beside `siedlce`, or `PV 1` beside `PV-1`, splits one subject's rows in two."""
    folded = {fold(name): name for name in names}
    listing = "SELECT DISTINCT subject FROM file_subjects WHERE kind = ? ORDER BY 1"
    key = "sale_date, round(area_m2), round(price_pln)" if kind == "deeds" else "year"
    rows = f"SELECT {key} FROM {TABLES[kind]} WHERE superseded_by IS NULL AND {SUBJECTS[kind]} = ?"
    return [
        notices.similar_name(folded[fold(other)], other)
        for other in (column(connection, listing, [kind]) if names else ())
        if other not in names
        and fold(other) in folded
        and column(connection, f"{rows} EXCEPT {rows} LIMIT 1", [other, folded[fold(other)]])
    ]


def _doubts(connection: Connection, sales: list[Row]) -> list[Notice]:
    doubted = defaultdict(list)
    for row in sales:
        if row["doubted_by"] is not None:
            doubted[row["doubted_by"]].append(row["sale_id"])
    return [
        notices.doubted_sales(name, ids)
        for file_id, ids in sorted(doubted.items())
        for name in column(connection, "SELECT file_name FROM files WHERE file_id = ?", [file_id])
    ]
