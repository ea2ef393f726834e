"""Makes one row of the rows of one sale: the first of them."""

import re
from typing import Any

import numpy as np
import pandas as pd

from wycena.language import notice, phrase
from wycena.readers.tables.spans import AREA_FIELDS, PRICE_FIELDS, Rows, Span, is_near
from wycena.readers.tables.table import Mask, Table

_MOST_SALES_LISTED = 10
_MONEY = ("price_pln", "vat_pln")
_LISTS = {"parcels": ", ", "zoning": ";"}
_PARCEL = re.compile(r"\d[\w./]*")


def join_spans(
    table: Table, spans: list[Span], columns: dict[str, Any], flags: dict[str, Mask]
) -> None:
    """Changes the columns and flags in place. One row that cannot be read rejects all its sale."""
    if not spans:
        return
    for name, values in columns.items():
        if name != "market":
            is_text = isinstance(values, pd.Categorical)
            columns[name] = np.where(pd.isna(values), None, values) if is_text else values.copy()
    defects = {r: fault for r, fault in table.faults.items() if not fault[1].startswith("is empty")}
    defects |= table.defects
    joined = []
    for span in sorted(spans):
        parts = [row for row in span.rows if not table.is_total[row]]
        faults = {row: defects[row] for row in parts if row in defects}
        # Words such as `w cenie`, or an arrow, where the price or the date would stand.
        bad = [
            row
            for row, (field, _) in faults.items()
            if field not in (*PRICE_FIELDS, "sale_date")
            or re.match(r"[\W0]*[1-9]", str(table.cell(row, field)))
        ]
        if bad or not (columns["price_pln"][span.rows] > 0).any():
            if bad:
                reason = phrase(
                    "the row is one sale with line {line}, which is rejected",
                    line=table.lines[bad[0]],
                )
                table.faults |= dict.fromkeys(span.rows, (None, reason)) | faults
            continue
        _join(table, span, columns, flags)
        first, *others = span.rows
        table.faults.pop(first, None)
        table.is_total[others] = True
        is_whole = span.rows == list(range(first, first + len(span.rows)))
        lines = table.lines[[first, others[-1]] if is_whole else span.rows]
        joined.append(("-" if is_whole else "+").join(map(str, lines)))
    if joined:
        table.warnings.append(
            notice(
                "rows_joined",
                "{where}: these lines were read as one sale each, with their areas added: {lines}.",
                where=table.section.grid.where(),
                lines=listed(joined),
            )
        )


def listed(items: list[str]) -> str:
    more = len(items) - _MOST_SALES_LISTED
    return ", ".join(items[:_MOST_SALES_LISTED]) + (f" (+{more})" if more > 0 else "")


def _join(table: Table, span: Span, columns: dict[str, Any], flags: dict[str, Mask]) -> None:
    rows, first = span.rows, span.rows[0]
    parts = [row for row in rows if not table.is_total[row]]
    measured, is_clear = _measured_rows(table, rows, columns)
    areas_m2 = columns["area_m2"][measured]
    for mask in flags.values():
        mask[first] = mask[parts].any()
    flags["rows_may_be_one_sale"][first] |= not is_clear
    if "share" in columns and measured:
        shares = columns["share"][measured]
        if columns["share"][first] == 1:
            shares = np.nan_to_num(shares, nan=1)
        columns["share"][first] = min(areas_m2.sum() / (areas_m2 / shares).sum(), 1)
        flags["unknown_share"][first] = np.isnan(shares).any() and flags["unknown_share"][first]
    priced = [row for row in rows if columns["price_pln"][row] > 0]
    for name, values in columns.items():
        stated = [value for value in values[parts] if not pd.isna(value)]
        if name in _MONEY:
            values[first] = values[priced if span.has_part_prices else priced[:1]].sum()
        elif name in _LISTS:
            items = (item for text in stated for item in text.split(_LISTS[name]))
            values[first] = _LISTS[name].join(dict.fromkeys(items)) or None
        elif name == "area_m2":
            values[first] = round(areas_m2.sum(), 6) if measured else np.nan
        elif name == "stated_unit_price_pln_m2":
            values[first] = np.nan if span.has_part_prices else values[priced[0]]
        elif name not in ("market", "share") and pd.isna(values[first]):
            values[first] = stated[0] if stated else values[rows[-1]]


def _measured_rows(table: Table, rows: Rows, columns: dict[str, Any]) -> tuple[Rows, bool]:
    """The rows whose areas add up to the sale's, and whether that is beyond doubt."""
    areas_m2 = columns["area_m2"]
    is_merged = np.logical_or(*(table.repeats(field).is_merged[rows] for field in AREA_FIELDS))
    rows = [row for row, merged in zip(rows, is_merged, strict=True) if not merged]
    parcels = {
        row: frozenset(
            _PARCEL.findall(columns["parcels"][row] or "") if "parcels" in columns else ()
        )
        for row in rows
    }
    measured = [row for row in rows if areas_m2[row] > 0]
    parts = [row for row in measured if not table.is_total[row]]
    if len(parts) < 2:
        return parts or measured, True
    for row in (parts[0], parts[-1]):
        others = [other for other in parts if other != row]
        names_all = all(parcels[other] <= parcels[row] for other in others)
        is_sum = len(others) > 1 and is_near(areas_m2[others].sum(), areas_m2[row])
        if is_sum and (names_all or not parcels[row]):
            return [row], True
    if "share" not in columns or not (columns["share"][parts] < 1).any():
        # A parcel may stand again for each buyer.
        once = {(parcels[row] or row, areas_m2[row]): row for row in reversed(parts)}
        parts = sorted(once.values())
    # An area with no parcel of its own may be a part of the one above, and so may a second area.
    named = [parcels[row] for row in parts]
    is_unmeasured = any(parcels[row] for row in rows if not areas_m2[row] > 0)
    overlaps = any(one < other for one in named for other in named)
    return parts, not overlaps and not is_unmeasured
