"""Cost catalogues: what each item costs for the first unit of a plant or building."""

import re

import numpy as np
import pandas as pd

from schemas.batch import Batch
from schemas.cell_text import Cell, cell_text, fold
from wycena.language import phrase
from wycena.readers.cells import CellError, Numeral, parse_number
from wycena.readers.tables import units
from wycena.readers.tables.headers import Field, Layout
from wycena.readers.tables.sections import is_total
from wycena.readers.tables.table import Floats, Objects, Table, text_or_none
from wycena.readers.tables.table_batch import to_batch

CATALOGUES = Layout(
    phrase("a cost catalogue"),
    {
        "catalogue": Field("katalog|katalog kosztów|catalog"),
        "unit": Field("jednostka|jednostka odniesienia|j.m."),
        "item": Field("pozycja|element|element scalony|nazwa elementu scalonego|cost item|nazwa"),
        "phase": Field("etap|faza|stage"),
        "amount": Field("kwota|koszt|koszt jednostkowy|wartość|cost", units.ANY_MONEY),
        "currency": Field("waluta"),
        "scaling": Field("skalowanie|współczynnik skali|skala"),
    },
    required=(("item",), ("phase",), ("amount",), ("unit",)),
)

_PHASES = {
    **dict.fromkeys(("preparation", "przygotowanie", "przygotowawczy"), "preparation"),
    **dict.fromkeys(("construction", "budowa", "realizacja", "budowlany"), "construction"),
}


def read_catalogue(table: Table, default_name: str) -> Batch:
    """One bad row rejects its whole catalogue, whose total would be too low without it."""
    names = (
        table.filled_down("catalogue")
        if "catalogue" in table
        else np.full(len(table), default_name, object)
    )
    items, phases = table.texts("item"), table.parse("phase", _parse_phase)
    table.mark_totals(pd.isna(phases))
    table.is_total |= table.parse("item", _is_subtotal, bool)
    amounts = table.numbers("amount")
    _mark_sums(table, items, amounts)
    # A dash says that the item costs nothing; an empty cell says nothing.
    is_dash = table.parse("amount", lambda cell: cell_text(cell) in ("-", "–", "—"), bool)
    amounts[is_dash] = 0
    table.reject(amounts < 0, "amount", phrase("is below zero"))
    scalings = table.parse("scaling", _parse_scaling, float)
    columns = {
        "catalogue": names,
        "unit": table.filled_down("unit"),
        "item": items,
        "phase": phases,
        "amount": amounts,
        "currency": _read_currencies(table),
        "scaling": scalings if "scaling" in table else np.ones(len(table)),
    }
    for name, values in columns.items():
        if name in table:
            table.require(name, pd.isna(values))
    reason = phrase("the row names no currency: give one in a column, in the cell or in the header")
    table.reject(pd.isna(columns["currency"]), None, reason)
    table.reject_repeats("item", items, names)
    for row in sorted(row for row in table.faults if not table.is_total[row]):
        reason = phrase(
            "line {line} of this catalogue is rejected, so its total is unknown",
            line=table.lines[row],
        )
        table.reject(names == names[row] if names[row] else np.ones(len(table), bool), None, reason)
    return to_batch(table, "catalogues", columns, names)


def _read_currencies(table: Table) -> Objects:
    stated = table.parse("currency", _parse_currency)
    of_header = units.CURRENCIES.get(
        table.headings["amount"].unit or fold(table.mapping.units.get("amount", ""))
    )
    column = table.column("amount")
    of_cells = np.full(len(column.cells), of_header, object)
    for code, numeral in table.numerals("amount").others.items():
        if isinstance(numeral, Numeral):
            of_cells[code] = units.CURRENCIES.get(numeral.unit, of_header)
    implied = of_cells[column.codes]
    differs = pd.notna(stated) & pd.notna(implied) & (stated != implied)
    table.reject(differs, "currency", phrase("is not the currency that the amount shows"))
    return np.where(pd.isna(stated), implied, stated)


def _parse_currency(cell: Cell) -> str | None:
    if text_or_none(cell) is None:
        return None
    code = units.CURRENCIES.get(fold(cell), fold(cell).upper())
    if not re.fullmatch("[A-Z]{3}", code) or units.ANY_MONEY.get(fold(cell)):
        raise CellError(phrase("is not a currency, such as PLN or EUR"))
    return code


def _mark_sums(table: Table, items: Objects, amounts: Floats) -> None:
    """`Koszty razem` is a total if rows above add up to it; `Kable łącznie` may be an item."""
    for row, item in enumerate(items):
        if item and any(map(is_total, item.split())):
            above = np.nan_to_num(amounts[:row][~table.is_total[:row]])
            sums = np.cumsum(above[::-1])[1:]
            table.is_total[row] |= np.isclose(sums, amounts[row], rtol=0, atol=1).any()


def _is_subtotal(cell: Cell) -> bool:
    return is_total(cell) or cell_text(cell).lower().startswith(("razem ", "suma ", "subtotal "))


def _parse_phase(cell: Cell) -> str | None:
    if text_or_none(cell) and fold(cell) not in _PHASES:
        raise CellError(phrase("is neither preparation (przygotowanie) nor construction (budowa)"))
    return _PHASES.get(fold(cell))


def _parse_scaling(cell: Cell) -> float | None:
    scaling = parse_number(cell, "comma" if "," in cell_text(cell) else "point", {"": 0, "%": -2})
    if scaling is not None and not 0 <= scaling <= 1:
        raise CellError(phrase("is not from 0 to 1"))
    return scaling
