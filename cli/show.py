"""wycena show"""

import sys
from typing import Annotated, Any, Literal

from cyclopts import Parameter, validators

from cli.options import AsJson, Home
from cli.output import print_table, say
from wycena.workspace import Workspace

Listing = Literal[
    "deeds",
    "statements",
    "series",
    "hours",
    "rejected",
    "markets",
    "comparables",
    "catalogues",
    "files",
    "snapshots",
    "alerts",
]

_ROWS_SHOWN = 200
_NAMES_SHOWN = 8
# Without a name, series are listed a line each.
_SPANS = {"series": ("series_spans", "hour_spans"), "hours": ("hour_spans",)}
# Each column's heading, its key, and its decimals if it is a figure.
_COLUMNS: dict[str, list[tuple[str, str, int | None]]] = {
    "deeds": [
        ("Market", "market", None),
        ("Sale id", "sale_id", None),
        ("Date", "sale_date", None),
        ("Locality", "locality_name", None),
        ("Precinct", "precinct", None),
        ("Parcels", "parcels", None),
        ("Area m²", "area_m2", 0),
        ("Price zł", "price_pln", 0),
        ("zł/m²", "unit_price_pln_m2", 2),
        ("Flags", "flags", None),
        ("Source", "source", None),
    ],
    "markets": [
        ("Market", "market", None),
        ("Sales", "sales", 0),
        ("Flagged", "flagged", 0),
        ("From", "first_sale_date", None),
        ("To", "last_sale_date", None),
        ("Median zł/m²", "median_price_pln_m2", 2),
        ("Files", "files", 0),
    ],
    "statements": [
        ("Plant", "plant", None),
        ("Year", "year", None),
        ("Revenue zł", "revenue_pln", 0),
        ("Expenses zł", "operating_expenses_pln", 0),
        ("Net income zł", "net_operating_income_pln", 0),
        ("Flags", "flagged_lines", None),
        ("File", "file_name", None),
    ],
    "comparables": [
        ("Plant", "plant", None),
        ("Technology", "technology", None),
        ("MW", "capacity_mw", 2),
        ("Area m²", "area_m2", 0),
        ("Land zł/m²", "land_pln_per_m2", 2),
        ("Construction zł", "construction_pln", 0),
        ("Catalogue", "catalogue", None),
        ("Sold for zł", "transaction_price_pln", 0),
        ("KRS", "krs", None),
        ("NIP", "nip", None),
        ("Source", "source", None),
    ],
    "catalogues": [
        ("Catalogue", "catalogue", None),
        ("Item", "item", None),
        ("Phase", "phase", None),
        ("Amount", "amount", 2),
        ("Currency", "currency", None),
        ("Unit", "unit", None),
        ("Scaling", "scaling", 2),
        ("Source", "source", None),
    ],
    "series": [
        ("Series", "series", None),
        ("Date", "observed_on", None),
        ("Value", "value", 6),
        ("Unit", "unit", None),
        ("Source", "source", None),
    ],
    "series_spans": [
        ("Series", "series", None),
        ("Values", "points", 0),
        ("From", "first_on", None),
        ("To", "last_on", None),
        ("Last value", "value", 6),
        ("Unit", "unit", None),
    ],
    "hours": [
        ("Series", "series", None),
        ("Starts, UTC", "starts_at", None),
        ("Minutes", "minutes", 0),
        ("Value", "value", 4),
        ("Unit", "unit", None),
        ("Source", "source", None),
    ],
    "hour_spans": [
        ("Series of hours", "series", None),
        ("From", "first_on", None),
        ("To", "last_on", None),
        ("Hours", "hours", 2),
        ("Missing", "missing_hours", 2),
        ("Step, minutes", "minutes", None),
        ("Mean", "mean", 4),
        ("Unit", "unit", None),
        ("Files", "files", 0),
    ],
    "rejected": [
        ("Source", "source", None),
        ("Of", "subject", None),
        ("Column", "column", None),
        ("Cell", "cell", None),
        ("Reason", "reason", None),
    ],
    "files": [
        ("File", "file_name", None),
        ("Ingested", "ingested_at", None),
        ("Holds", "kinds", None),
        ("Of", "subjects", None),
        ("Withdrawn", "withdrawn", None),
        ("Bytes", "size_bytes", 0),
        ("SHA-256", "short_hash", None),
    ],
}


def show(
    what: Listing,
    /,
    *,
    market: Annotated[str | None, Parameter(name=("--market", "--name"))] = None,
    limit: Annotated[int | None, Parameter(validator=validators.Number(gte=1, lte=10**9))] = None,
    as_json: AsJson = False,
    home: Home = None,
) -> None:
    """List the stored rows that are in force, the rejected ones, or what monitoring found.

    Parameters
    ----------
    what
        What to list.
    market
        Only this market, plant, catalogue, series or other subject.
    limit
        The most rows to list. Default: 200 in a table, and all in JSON.
    """
    from wycena.store.listings import first_rows, write_json

    workspace = Workspace.at(home)
    if what in ("snapshots", "alerts"):
        from cli.show_monitoring import show_monitoring

        show_monitoring(
            workspace, what, market, limit or (None if as_json else _ROWS_SHOWN), as_json
        )
        return
    if as_json:
        write_json(workspace, what, market, limit, sys.stdout.buffer)
        sys.stdout.buffer.flush()
    if not workspace.database.exists():
        say(f"The workspace {workspace.home} is empty. Start with `wycena ingest`.", stderr=as_json)
    elif not as_json:
        names = _SPANS.get(what, (what,)) if market is None else (what,)
        found = {name: first_rows(workspace, name, market, limit or _ROWS_SHOWN) for name in names}
        for name in [name for name in names if found[name][1]] or names[:1]:
            _print(name, *found[name])


def _print(name: str, rows: list[dict[str, Any]], total: int) -> None:
    if not rows:
        say("No rejected row is outstanding." if name == "rejected" else "None is stored.")
        return
    columns = [
        (heading, [_cell(row, key, decimals) for row in rows])
        for heading, key, decimals in _COLUMNS[name]
    ]
    filled = {heading: cells for heading, cells in columns if any(cells)}
    print_table(list(filled), zip(*filled.values(), strict=True))
    if total > len(rows):
        say(f"The first {len(rows):,} of {total:,}. For others use --market, --limit or --json.")


def _cell(row: dict[str, Any], key: str, decimals: int | None) -> str:
    from wycena.language import number

    if key == "source":
        return ":".join(str(row[part]) for part in ("file_name", "sheet", "line") if row[part])
    if key == "short_hash":
        return str(row["sha256"][:12])
    value = _flagged_lines(row) if key == "flagged_lines" else row[key]
    if isinstance(value, list):
        return ", ".join(value[:_NAMES_SHOWN]) + (", …" if value[_NAMES_SHOWN:] else "")
    if value is None:
        return ""
    return str(value) if decimals is None else number(value, "en", decimals)


def _flagged_lines(year: dict[str, Any]) -> list[str]:
    """A flag of the whole year, or a flag and the lines that have it."""
    described = []
    for flag in year["flags"]:
        items = [line["item"] for line in year["lines"] if flag in line["flags"]]
        described.append(
            flag if len(items) == len(year["lines"]) else f"{flag} ({', '.join(items)})"
        )
    return described
