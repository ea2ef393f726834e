"""Areas in m². A number with no unit anywhere is never judged by its size."""

import re

import numpy as np

from schemas.cell_text import Cell, cell_text
from wycena.language import phrase
from wycena.readers.cells import CellError, parse_number
from wycena.readers.tables import units
from wycena.readers.tables.stated import apply_formats, with_unit
from wycena.readers.tables.table import Floats, Table

_AGREEMENT = 0.05
_IN_PARTS = re.compile(
    r"(?:(\d+) ?ha\.?,? ?)?(?:(\d\d?(?:[.,]\d\d?)?) ?(?:a|ar|ar[ay]|ar[oó]w)\.?,? ?)?"
    r"(?:(\d{1,4}) ?m ?(?:2|²|kw\.?|\?))?"
)
_DOTTED = re.compile(r"(\d+)[.,](\d\d)[.,](\d\d) ?ha")
_FIGURE = r"\d+(?:[.,]\d+)?"
_LIST = re.compile(rf"{_FIGURE}(?:(?:\s*[+;]\s*|,?\s+|\si\s){_FIGURE})+")
_SUM_AGREEMENT = 0.005
_PARTS_M2 = (10_000, 100, 1)
_GROUPS = re.compile(r"[1-9]\d{1,2}( [1-9]\d\d)+")
# So far under the other sales' unit price that the area must be wrong, and near enough to be right.
_FAR, _NEAR = 20, 5
_LEAST_LONE_PRICE_PLN_M2 = 2


def prepare_areas(table: Table) -> None:
    """Makes one figure of an area in hectares, ares and m², in one cell or in several columns."""
    for field in filter(table.__contains__, ("acquired_area", "area")):
        apply_formats(table, field)
        if "area_unit" in table:
            _add_units(table, field)
        codes, cells = table.column(field)
        unread = (c for c, n in table.numerals(field).others.items() if isinstance(n, CellError))
        sums = {code: total for code in unread if (total := _sum_of_parts(cells[code]))}
        rows = np.flatnonzero(np.isin(codes, list(sums))).tolist()
        table.rewrite(field, {row: sums[codes[row]] for row in rows})
    parts = [field for field in ("area", "area:2", "area:3") if field in table]
    if len(parts) > 1:
        totals_m2 = np.nansum([_part_m2(table, field) for field in parts], axis=0)
        texts = (f"{total:.2f} m2" if total else "" for total in totals_m2)
        table.rewrite("area", dict(enumerate(texts)))


def _add_units(table: Table, field: str) -> None:
    """From a column of units, where the header gives none."""
    if table.stated_power(field) is None:
        named = table.texts("area_unit")
        rows = np.flatnonzero(table.is_bare(field) & named.astype(bool)).tolist()
        table.rewrite(field, {row: with_unit(table.cell(row, field), named[row]) for row in rows})


def _sum_of_parts(cell: Cell) -> str | None:
    text = cell_text(cell).lower()
    if not (parts := _IN_PARTS.fullmatch(text) or _DOTTED.fullmatch(text)):
        return None
    numbers = (float(part.replace(",", ".")) for part in parts.groups("0"))
    return f"{round(sum(n * size for n, size in zip(numbers, _PARTS_M2, strict=True)))} m2"


def _part_m2(table: Table, field: str) -> Floats:
    unit = table.headings[field].unit
    known = dict.fromkeys(("", unit), units.AREA[unit])
    parts_m2 = table.parse(field, lambda cell: parse_number(cell, "comma", known), float)
    table.reject(parts_m2 < 0, field, phrase("is below zero"))
    return parts_m2


def reject_listed_areas(table: Table, areas_m2: Floats, prices_pln: Floats) -> None:
    """`850 920` beside two parcels is their two areas, if only that gives a likely unit price."""
    with np.errstate(all="ignore"):
        rates = prices_pln / areas_m2
    is_priced = np.isfinite(rates)
    if "parcels" not in table or not is_priced.any():
        return
    field = "area" if "area" in table else "acquired_area"
    is_small = is_priced & (areas_m2 < 10**5)
    usual = float(np.median(rates[is_small])) if is_small.any() else None
    least = _LEAST_LONE_PRICE_PLN_M2 if usual is None else usual / _FAR
    for row in np.flatnonzero((areas_m2 >= 10**4) & (rates < least)).tolist():
        text = re.sub(r" ?m[2²]$", "", cell_text(table.cell(row, field)))
        if not _GROUPS.fullmatch(text):
            continue
        listed_m2 = list(map(int, text.split()))
        parcels = re.findall(r"\d[\d/._]*", cell_text(table.cell(row, "parcels")))
        rate = prices_pln[row] / sum(listed_m2)
        # 12 500 m² of cheap land in two parcels is an everyday sale.
        is_likely = listed_m2[0] >= 100 or len(listed_m2) > 2 or rates[row] < 1
        if len(parcels) == len(listed_m2) and is_likely and (not usual or rate < usual * _NEAR):
            reason = phrase(
                "may be the area of {count} parcel: write it with no spaces",
                plural="may be the areas of {count} parcels: write their sum, with no spaces",
                count=len(parcels),
            )
            table.faults.setdefault(row, (field, reason))


def _sum_listed(table: Table, field: str, expected_m2: Floats) -> None:
    """Several parcels' areas in one cell are added up where the unit price bears out their sum."""
    codes, cells = table.column(field)
    lists = [
        code for code in table.numerals(field).others if _LIST.fullmatch(cell_text(cells[code]))
    ]
    if not lists:
        return
    stated = table.stated_power(field)
    sums: dict[int, Cell] = {}
    for row in np.flatnonzero(np.isin(codes, lists)).tolist():
        parts = re.findall(_FIGURE, cell_text(cells[codes[row]]))
        total = sum(float(part.replace(",", ".")) for part in parts)
        for power in (0, 4) if stated is None else (stated,):
            if abs(total * 10**power - expected_m2[row]) <= _SUM_AGREEMENT * expected_m2[row]:
                sums[row] = with_unit(round(total * 10.0**power, 2), "m2")
    table.rewrite(field, sums)


def read_areas_m2(table: Table, field: str, expected_m2: Floats | None = None) -> Floats:
    """`expected_m2`, the price over the stated unit price, can show which unit is meant."""
    if expected_m2 is not None:
        _sum_listed(table, field, expected_m2)
    is_bare = table.is_bare(field)
    if table.stated_power(field) is not None or not is_bare.any():
        return table.positive_numbers(field)
    if table.options.area_unit:
        return table.positive_numbers(field, units.AREA[table.options.area_unit])
    if expected_m2 is not None:
        known = is_bare & (expected_m2 > 0)
        for unit in ("m2", "ha"):
            areas_m2 = table.positive_numbers(field, units.AREA[unit])
            agrees = np.abs(areas_m2[known] / expected_m2[known] - 1) < _AGREEMENT
            if agrees.sum() > is_bare.sum() / 2:
                return areas_m2
    raise table.stop(
        int(is_bare.argmax()),
        field,
        phrase("has no unit, and may be in m² or in hectares"),
        phrase("Give --area-unit m2 or --area-unit ha, or put the unit in the header."),
    )
