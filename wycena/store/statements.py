"""Whose statement a line is. A table names its plant; a filing is known by its KRS or NIP."""

from collections import defaultdict
from typing import Any

from wycena.store.database import Connection, records, sql
from wycena.store.statement_checks import far_years

Row = dict[str, Any]

_FAR = "far_from_other_years"
_SHORT = "not_twelve_months"


def owners(rows: list[Row]) -> list[str]:
    """A key for each row, equal for rows of one table's plant or of one company's filings."""
    krs_by_nip = {row["nip"]: row["krs"] for row in rows if row["version"] and row["krs"]}

    def owner(row: Row) -> str:
        if not row["version"]:
            return f"plant {row['plant']}"
        if krs := row["krs"] or (row["nip"] and krs_by_nip.get(row["nip"])):
            return f"KRS {krs}"
        return f"NIP {row['nip']}" if row["nip"] else f"company {row['plant']}"

    return [owner(row) for row in rows]


def related_statements(connection: Connection, rows: list[Row]) -> list[Row]:
    """Every stored line, in force or not, of these rows' plants and companies."""
    names = [sorted({row[key] for row in rows if row.get(key)}) for key in ("plant", "krs", "nip")]
    return records(connection, sql("related_statements"), names)


def in_force(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row["superseded_by"] is None]


def flags_of(row: Row) -> tuple[str, ...]:
    codes = f"{row['reader_flags'] or ''},{row['derived_flags'] or ''}"
    return tuple(sorted(set(codes.split(",")) - {""}))


def flag_statements(connection: Connection, incoming: list[Row]) -> list[Row]:
    """Works out the flags of these rows' plants again, and gives their lines in force."""
    rows = related_statements(connection, incoming)
    for row, owner in zip(rows, owners(rows), strict=True):
        row["owner"] = owner
    # Only a year's own filing says how long it was; the next, which restates it, does not.
    short_years = {
        (row["owner"], row["year"]) for row in rows if _SHORT in (row["reader_flags"] or "")
    }
    live = in_force(rows)
    far = _far_rows(live)
    changed = defaultdict(list)
    for row in live:
        raised = {_FAR: row["row_id"] in far, _SHORT: (row["owner"], row["year"]) in short_years}
        codes = ",".join(code for code, holds in raised.items() if holds) or None
        if codes != row["derived_flags"]:
            row["derived_flags"] = codes
            changed[codes].append(row["row_id"])
    for codes, row_ids in changed.items():
        connection.execute(
            "UPDATE statements SET derived_flags = ? WHERE row_id IN (SELECT unnest(?))",
            [codes, row_ids],
        )
    return live


def _far_rows(rows: list[Row]) -> set[int]:
    largest_pln: dict[str, float] = defaultdict(float)
    lines: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in rows:
        largest_pln[row["owner"]] = max(largest_pln[row["owner"]], abs(row["amount_pln"]))
        lines[row["owner"], row["item"]].append(row)
    far = set()
    for (owner, _), line in lines.items():
        years = far_years({row["year"]: row["amount_pln"] for row in line}, largest_pln[owner])
        far |= {row["row_id"] for row in line if row["year"] in years}
    return far
