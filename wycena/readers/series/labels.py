"""What stands beside a plain series' numbers: columns of words, and the cells' formats."""

import re
from decimal import Decimal

from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.cells import is_nothing
from wycena.readers.grid import Grid
from wycena.readers.series.points import Table
from wycena.readers.series.units import UNITS, split_header

_POLAND = ("poland", "polska", "pl", "pol")


def word_columns(table: Table, columns: list[int]) -> list[int]:
    """Those such as a country, an index's name or a unit."""
    return [
        column
        for column in columns
        if not split_header(table.header[column])[1]
        and (texts := _texts(table, column))
        and all(re.match(r"[^\W\d]|%", text) for text in texts)
        and not any(re.fullmatch(r"\w{2,3} ?[-\d][\d .,]*", text) for text in texts)
    ]


def without_words(grid: Grid, table: Table, columns: list[int], values: list[int]) -> Table:
    """Poland's rows, if there are other countries', with a column of units put in the header."""
    for column in columns:
        if own := [row for row in table.rows if fold(row[1][column]) in _POLAND]:
            table = table._replace(rows=own)
    header, labels = list(table.header), list(table.labels)
    for column in columns:
        first, *others = sorted({fold(text): text for text in _texts(table, column)}.values()) or [
            ""
        ]
        if others:
            raise InputError(
                grid.where(),
                phrase(
                    "the column '{header}' has both '{first}' and '{other}', so the rows may "
                    "be of several series",
                    header=cell_text(header[column]),
                    first=first,
                    other=others[0],
                ),
                phrase("Keep the rows of one, or remove the column if they are all one series."),
            )
        is_unit = fold(first) in UNITS or re.search("jednost|unit|walut|currenc", labels[column])
        for value in values if is_unit and not re.search("kod|code", labels[column]) else ():
            header[value] = _with_unit(grid, header[value], first)
        labels[column] = "notes"
    return Table(header, labels, table.rows)


def _with_unit(grid: Grid, header: Cell, text: str) -> Cell:
    own, beside = split_header(header)[1], UNITS.get(fold(text))
    if own and beside and beside.stored not in own.stored:
        cause = phrase(
            "the header '{header}' and the rows' unit, {unit}, disagree",
            header=cell_text(header),
            unit=text,
        )
        raise InputError(grid.where(), cause, phrase("Remove the wrong one."))
    return header if own else f"{cell_text(header)} [{text}]"


def _texts(table: Table, column: int) -> set[str]:
    return {cell_text(cells[column]) for _, cells in table.rows if not is_nothing(cells[column])}


def with_shown_units(grid: Grid, table: Table, columns: list[int]) -> None:
    """Writes a formatted number as its sheet shows it: 0.052 as 5.2%."""
    rows = {line: row for row, line in enumerate(grid.lines.tolist())} if grid.formats else {}
    for line, cells in table.rows if rows else ():
        for column in columns:
            shown = grid.format_at(rows[line], column)
            # The currency button puts a bare zł on prices per anything.
            if shown and fold(shown.unit) in UNITS.keys() - {"zl", "pln"}:
                number = Decimal(cell_text(cells[column])).scaleb(-shown.shown_power)
                cells[column] = f"{number:e} {shown.unit}"
