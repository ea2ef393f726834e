"""A statement's table, in any layout, turned into one list of entries."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np

from schemas.batch import Rejection
from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError, suggest
from wycena.language import joined, phrase
from wycena.readers.grid import Grid
from wycena.readers.tables import units
from wycena.readers.tables.comparables import parse_register_number
from wycena.readers.tables.headers import Heading, known_unit
from wycena.readers.tables.sections import is_total
from wycena.readers.tables.statement_layouts import Blank, blank_kind, holds_amount, year_heading
from wycena.readers.tables.statement_lines import (
    ROLES,
    SIDE_NAMES,
    Line,
    is_of_which,
    known_labels,
    known_line,
)
from wycena.readers.tables.table import Fault, Floats, Mask, Table, text_or_none

_HEADINGS = {"revenue": "revenue", "operating_expenses": "expense"}
_OUTLINE_NUMBER = re.compile(r"\d\d?(?:\.\d\d?)*(?!\d)")
_PLANT_NOTE = re.compile(r"(?:obiekt|plant|property)(?: ?:| (?=\S*\d)) ?(.+)", re.I)


@dataclass(frozen=True)
class Entry:
    """One cell of a statement."""

    grid: Grid
    line: int
    plant: str
    year: int
    label: str
    item: str
    # NaN for a blank cell.
    amount_pln: float
    blank: Blank | None
    krs: str | None
    nip: str | None
    fault: Rejection | None
    # The side whose heading it stands under, if both sides have one.
    under: str | None
    # Such as 2.1, from its label or the first column; "" for none.
    number: str

    @property
    def where(self) -> str:
        return self.grid.where(self.line)


def read_entries(table: Table, default_plant: str) -> Iterator[Entry]:
    """Anything that could leave a line out of a plant's year, other than an amount, stops here."""
    if "line:" not in table.section.layout.required[-1]:
        _find_item_column(table)
    else:
        _check_other_columns(table)
    plants = _read_plants(table, default_plant)
    krs, nip = (table.parse(n, partial(parse_register_number, n)) for n in ("krs", "nip"))
    fields = [name for name in table.headings if name == "amount" or ":" in name]
    is_blank = ~np.logical_or.reduce([table.parse(field, holds_amount, bool) for field in fields])
    for row, fault in sorted(table.faults.items()):
        if not is_blank[row]:
            where = table.section.grid.where(table.lines[row])
            raise InputError(where, table.describe(row, *fault), phrase("Mend the row."))
    _note_header(table)
    _note_headings(table, is_blank)
    sides = _headed_sides(table, is_blank)
    lone_side = _only_side_with_unit(table)
    amounts = {field: _read_amounts(table, field) for field in fields}
    is_bare = {field: table.is_bare(field) for field in fields}
    for row, plant in enumerate(plants):
        for field, (values, faults) in amounts.items() if not is_total(plant) else ():
            is_column = field.startswith("line:")
            label = table.headings[field].text if is_column else cell_text(table.cell(row, "item"))
            line = known_line(label, table.mapping)
            year = (
                int(field[5:])
                if field.startswith("year:")
                else _row_year(table, row, is_blank[row])
            )
            if year is None or (line is None and is_blank[row]):
                continue
            if line is None:
                raise _unknown_line(table.section.grid.where(table.lines[row]), label)
            if line.item == "ignore":
                continue
            is_unstated = (
                line.power is None and not table.headings[field].unit and "unit" not in table
            )
            is_other_side = {lone_side, ROLES.get(line.item)} == {"revenue", "expense"}
            if lone_side and is_other_side and is_unstated and is_bare[field][row]:
                raise InputError(
                    table.section.grid.where(table.lines[row]),
                    phrase(
                        "the {side} heading gives a unit, which may not hold for '{label}'",
                        side=SIDE_NAMES[lone_side],
                        label=label,
                    ),
                    phrase("Put the unit in a title, or in both headings."),
                )
            scale = _row_scale(table, row, field, line) if is_bare[field][row] else 1
            yield Entry(
                grid=table.section.grid,
                line=int(table.lines[row]),
                plant=plant,
                year=year,
                label=label,
                item=line.item,
                amount_pln=values[row] * scale,
                blank=blank_kind(table.cell(row, field)),
                krs=krs[row],
                nip=nip[row],
                fault=table.rejection(row, *faults[row], plant) if row in faults else None,
                under=sides[row],
                number=_outline_number(table, row, label),
            )


def _note_header(table: Table) -> None:
    """`Pozycja (tys. zł)`, or a header with nothing under it, may give the amounts' unit."""
    section = table.section
    labels = {table.headings[name].position for name in ("item", "year", "plant") if name in table}
    used = {heading.position for heading in table.headings.values()}
    section.notes[section.line] = " ".join(
        cell_text(cell)
        for at, cell in enumerate(section.header)
        if at in labels
        or (at not in used and not any(section.grid.columns[at].distinct(section.rows).cells))
    )


def _note_headings(table: Table, is_blank: Mask) -> None:
    """A row with no amounts, such as `Przychody w tys. zł`, may give the unit of the others."""
    for row in np.flatnonzero(is_blank).tolist():
        label = cell_text(table.cell(row, "item"))
        line = known_line(label, table.mapping)
        if line is None or ROLES.get(line.item) == "total":
            table.section.notes[int(table.lines[row])] = label


def _only_side_with_unit(table: Table) -> str | None:
    """The side whose heading alone says `w tys. zł`."""
    notes = (n for n in table.section.notes.values() if any(units.stated_scales(n)))
    lines = (known_line(note, table.mapping) for note in notes)
    sides = {_HEADINGS.get(line.item) if line else None for line in lines}
    return sides.pop() if len(sides) == 1 else None


def _headed_sides(table: Table, is_blank: Mask) -> list[str | None]:
    """For each row, whether `Przychody` or `Koszty` with no amounts is the last heading above."""
    sides = {
        number: _HEADINGS[line.item]
        for number, note in table.section.notes.items()
        if (line := known_line(note, table.mapping))
        and line.item in _HEADINGS
        and not any(map(is_total, note.split()))
    }
    if len(set(sides.values())) < 2 or (table.lines[~is_blank] < min(sides)).any():
        return [None] * len(table)
    return [sides.get(max((n for n in sides if n < own), default=0)) for own in table.lines]


def _outline_number(table: Table, row: int, label: str) -> str:
    first = cell_text(table.section.grid.columns[0].cell(table.section.rows[row]))
    found = _OUTLINE_NUMBER.match(label) or _OUTLINE_NUMBER.fullmatch(first.rstrip("."))
    return found[0] if found else ""


def _apply_formats(table: Table, field: str) -> None:
    """A currency or a scale that a cell's format shows counts as typed in it."""
    formats = table.section.grid.formats.get(table.headings[field].position, {})
    cells: dict[int, Cell] = {}
    for row, index in enumerate(table.section.rows.tolist()):
        if not (shown := formats.get(index)) or shown.shown_power < 0:
            continue
        value, unit = Decimal(cell_text(table.cell(row, field))), fold(shown.unit)
        seen = f"{value.scaleb(-shown.shown_power):e}"
        if (currency := units.currency_in(shown.unit)) not in (None, "PLN"):
            table.faults[row] = (
                field,
                phrase("is shown in {currency}: convert it to złoty", currency=currency),
            )
        elif units.MONEY.get(unit):
            cells[row] = f"{seen} {unit}"
        elif shown.shown_power:
            # Under "w tys. zł" the sheet holds złoty and shows thousands.
            cells[row] = seen if table.stated_power(field) else f"{value:e} zł"
    table.rewrite(field, cells)


def _read_amounts(table: Table, field: str) -> tuple[Floats, dict[int, Fault]]:
    table.faults = {}
    _apply_formats(table, field)
    values = table.numbers(field)
    is_unknown = table.parse(field, lambda cell: blank_kind(cell) == "unknown", bool)
    table.reject(
        is_unknown, field, phrase("says that the amount is not known: give it, or 0 for none")
    )
    return values, table.faults


def _row_scale(table: Table, row: int, field: str, line: Line) -> float:
    """A unit in the row's label or unit column stands in place of the column's."""
    power = line.power
    if text_or_none(table.cell(row, "unit")):
        unit = known_unit(fold(table.cell(row, "unit")), units.MONEY)
        if not unit:
            raise table.stop(
                row, "unit", phrase("is not zł, tys. zł or mln zł"), phrase("Convert the amounts.")
            )
        power = units.MONEY[unit] or power or 0
    return 1 if power is None else 10.0 ** (power - (table.stated_power(field) or 0))


def _row_year(table: Table, row: int, is_blank: bool) -> int | None:
    """None for a row of totals over the years, or one with no amounts."""
    cell = table.cell(row, "year")
    if heading := year_heading(cell):
        return int(heading.field[5:])
    if is_blank or is_total(cell):
        return None
    cause = phrase("is not a year") if text_or_none(cell) else phrase("is empty")
    raise table.stop(row, "year", cause, phrase("Give each amount its year, such as 2020."))


def _find_item_column(table: Table) -> None:
    """The corner above the labels is often empty, or holds a title."""
    if "item" in table:
        return
    columns = (column.distinct(table.section.rows).cells for column in table.section.grid.columns)
    counts = [sum(bool(known_line(cell, table.mapping)) for cell in cells) for cells in columns]
    position = int(np.argmax(counts))
    text = cell_text(table.section.header[position])
    table.section.notes[table.section.line] = text
    table.headings["item"] = Heading("item", text or "item", position=position)
    if "plant" in table and table.headings["plant"].position == position:
        del table.headings["plant"]


def _check_other_columns(table: Table) -> None:
    """With the years down, a column of amounts is a line."""
    used = {heading.position for heading in table.headings.values()}
    for position, header in enumerate(table.section.header):
        cells = table.section.grid.columns[position].distinct(table.section.rows).cells
        has_amounts = any(re.match(r"\W*\d", cell_text(cell)) for cell in cells)
        is_index = fold(header) in ("lp", "nr", "no", "id") or (position == 0 and header == "")
        if has_amounts and position not in used and not is_index:
            raise _unknown_line(table.section.grid.where(table.section.line), cell_text(header))


def _read_plants(table: Table, default_plant: str) -> list[str]:
    if "plant" in table:
        plants = table.filled_down("plant")
        table.require("plant", np.array([plant is None for plant in plants], bool))
        return list(plants)
    notes = sorted(table.section.notes.items())
    named = [(line, found[1]) for line, note in notes if (found := _PLANT_NOTE.fullmatch(note))]
    return [
        next((name for line, name in reversed(named) if line <= own), default_plant)
        for own in table.lines
    ]


def _unknown_line(where: str, label: str) -> InputError:
    if is_of_which(label):
        return InputError(
            where,
            phrase(
                "'{label}' shows that a line is listed with its parts, which would count twice",
                label=label,
            ),
            phrase(
                "Keep the line or its parts, or map the others to ignore under `lines` in a "
                "--mapping file."
            ),
        )
    hint = suggest(label.lower(), known_labels())
    remedy = phrase(
        "Rename it, or say what it is under `lines` in a --mapping file: other_revenue, "
        "other_expenses or ignore, for example."
    )
    return InputError(
        where,
        phrase(
            "'{label}' is not a known line of a statement, and the income would be wrong "
            "without it",
            label=label,
        )
        if label
        else phrase("these amounts have no label"),
        joined(" ", [hint, remedy]) if hint.startswith("Did") else remedy,
    )
