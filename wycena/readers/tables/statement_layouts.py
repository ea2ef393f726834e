"""The ways a statement is laid out, and what its header and blank cells say."""

import re
from datetime import date
from itertools import islice
from typing import Literal

import numpy as np

from schemas.cell_text import Cell, cell_text, fold
from schemas.mapping import TableMapping
from wycena.language import phrase
from wycena.readers.cells import is_nothing
from wycena.readers.columns import SheetColumn
from wycena.readers.grid import Grid
from wycena.readers.tables import units
from wycena.readers.tables.comparables import PLANT, REGISTER_NUMBERS
from wycena.readers.tables.headers import Field, Heading, Layout, known_unit
from wycena.readers.tables.statement_lines import (
    ROLES,
    known_line,
)

_SUBJECT = phrase("a statement")
_ITEM = Field("pozycja|wyszczególnienie|treść|nazwa pozycji|line|line item|kategoria|category")
_YEAR = Field("rok|rok obrotowy|lata|okres|financial year|fiscal year")
_OWNER = {"plant": PLANT, **REGISTER_NUMBERS, "unit": Field("jednostka|j.m.|waluta|currency")}
_YEAR_TEXT = re.compile(r"(?:rok|year|fy|3112|31dec)?((?:199|20\d)\d)(?:1231|rok|r|0$)?(.*)")
_CALENDAR_YEAR = re.compile(r"^(?:od)?0101(\d{4})?r?(?:do)?3112(?=(?(1)\1))")
_YEAR_AND_AMOUNT = re.compile(r"((?:199|20\d)\d) ?(?:r\.)? ?[-–—:] ?(.+)")
# Folded. Each may mean "there was none" as well as "we do not know".
_DOUBTFUL_WORDS = ("brak", "nd", "none", "x")
_NONE_WORDS = ("", "zl", "pln", "niedotyczy")

Blank = Literal["empty", "none", "doubtful", "unknown"]


def statement_layouts(mapping: TableMapping) -> tuple[Layout, ...]:
    """An amount a row; years down; years across."""

    def line_heading(cell: Cell) -> Heading | None:
        line = known_line(cell, mapping)
        unit = {None: "", 0: "zl", 3: "tyszl", 6: "mlnzl"}[line.power] if line else ""
        return line and Heading(f"line:{fold(cell)}", cell_text(cell), unit=unit)

    def is_header(cells: list[Cell], headings: list[Heading]) -> bool:
        years = [int(h.field[5:]) for h in headings if h.field.startswith("year:")]
        has_line = any(known_line(cell, mapping) for cell in cells)
        in_a_row = len(years) > 1 and set(np.abs(np.diff(years))) == {1}
        return any(h.field == "item" for h in headings) or (in_a_row and not has_line)

    amount = Field("kwota|wartość|value", units.MONEY)
    long_fields = _OWNER | {"year": _YEAR, "item": _ITEM, "amount": amount}
    return (
        Layout(_SUBJECT, long_fields, (("year",), ("item",), ("amount",))),
        Layout(_SUBJECT, _OWNER | {"year": _YEAR}, (("year",), ("line:",)), line_heading),
        Layout(_SUBJECT, _OWNER | {"item": _ITEM}, (("year:",),), year_heading, is_header),
    )


def has_known_lines(grid: Grid, mapping: TableMapping) -> bool:
    """Tells a statement from any other table of years."""
    cells = {cell for _, row in islice(grid.rows(), 200) for cell in row}
    lines = (known_line(cell, mapping) for cell in cells)
    return any(line and line.item not in ("subtotal", "other") for line in lines)


def unfold_interview_form(grid: Grid, mapping: TableMapping) -> Grid | None:
    """Polny's form has no row of years: each cell reads `2019 - 583 435,60 zł`."""
    rows: list[tuple[int, list[Cell]]] = []
    is_form = has_begun = False
    for line, cells in grid.rows() if len(grid.lines) < 1000 else ():
        label, *others = [cell for cell in cells if cell != ""]
        amounts = [_YEAR_AND_AMOUNT.fullmatch(cell_text(cell)) for cell in others]
        known = known_line(label, mapping)
        is_form |= bool(known) and any(amounts)
        has_begun |= bool(known and ROLES.get(known.item) != "outside") or any(amounts)
        if not has_begun or not others:
            rows.append((line, [" ".join(map(cell_text, [label, *others])), "", ""]))
            continue
        for cell, amount in zip(others, amounts, strict=True):
            if holds_amount(cell):
                rows.append((line, [label, *(amount.groups() if amount else ("", cell))]))
    if not is_form:
        return None
    table = np.array([["item", "year", "amount"], *(cells for _, cells in rows)], object)
    lines = np.array([0, *(line for line, _ in rows)])
    return Grid(grid.file_name, grid.sheet, list(map(SheetColumn, table.T)), lines)


def blank_kind(cell: Cell) -> Blank | None:
    """What a cell with no amount says of it."""
    if not is_nothing(cell):
        return None
    text, word = cell_text(cell), fold(cell)
    if word in _NONE_WORDS and "?" not in text:
        return "none" if text else "empty"
    return "doubtful" if word in _DOUBTFUL_WORDS else "unknown"


def holds_amount(cell: Cell) -> bool:
    """Also one that is not known."""
    return blank_kind(cell) in (None, "unknown")


def year_heading(cell: Cell) -> Heading | None:
    found = _YEAR_TEXT.fullmatch(_CALENDAR_YEAR.sub("", fold(cell)))
    unit = known_unit(found[2], units.ANY_MONEY) if found else None
    if not found or unit is None or (isinstance(cell, date) and cell.month != 12):
        return None
    is_foreign = bool(unit) and unit not in units.MONEY
    return Heading(f"year:{found[1]}", cell_text(cell), 0, "" if is_foreign else unit, is_foreign)
