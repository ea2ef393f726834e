"""Yearly cash flows from a text file or a workbook: a column, or a row, for each project."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from schemas.base import Notice
from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError, suggest
from wycena.language import composed, notice, phrase
from wycena.readers import cells as parser
from wycena.readers.cells import CellError, Numeral
from wycena.readers.grid import Grid, read_grids
from wycena.readers.options import ReadOptions
from wycena.readers.tables.sections import is_total
from wycena.readers.tables.units import stated_scales

MOST_YEARS = 200

_LARGEST = 1e18
_YEAR_WORDS = {"rok", "lata", "okres", "year", "years", "period", "t", "data", "date"}
_SHORT_PERIODS = re.compile(r"miesiace?|kwartaly?|polrocze|(month|quarter)s?")
_ROW_NUMBERS = {"lp", "nr", "no"}
_RESULT_WORDS = {"npv", "irr", "mirr"}
_LIKE_A_NUMBER = re.compile(r"\W*\d|[#=]\S|\W?inf$", re.I)
_YEAR = re.compile(r"(?:(?:rok|year|t))?(\d{1,3})|(?:\D*|.*\D)(\d{4})(?:\D.*)?", re.I)


class Placed(NamedTuple):
    line: int
    cell: Cell


Table = list[list[Placed]]


@dataclass(frozen=True)
class FlowColumn:
    name: str
    flows: tuple[float, ...]
    warnings: tuple[Notice, ...] = ()


def read_cash_flows(
    path: Path, options: ReadOptions, names: tuple[str, ...] = ()
) -> list[FlowColumn]:
    """The named columns, else every column of amounts. Year 0 comes first."""
    if not path.is_file():
        raise InputError(str(path), phrase("there is no such file"), phrase("Check the path."))
    grids = [grid for grid in read_grids(path, options) if any(grid.rows())]
    found = [
        (f"{grid.sheet}: {column.name}" if len(grids) > 1 else column.name, column)
        for grid in grids
        for column in _columns(grid, path)
    ]
    known = [name for name, _ in found]
    if not found:
        raise InputError(
            path.name, phrase("holds no amounts"), phrase("Give yearly flows, year 0 first.")
        )
    for name in (name for name in names if name not in known):
        raise InputError(
            path.name, phrase("has no column '{name}'", name=name), suggest(name, known)
        )
    return [
        FlowColumn(name, column.amounts(options), column.warnings)
        for name, column in found
        if not names or name in names
    ]


@dataclass(frozen=True)
class _Column:
    grid: Grid
    name: str
    cells: list[Placed]
    power: int
    # The decimal mark that the table's other cells prove.
    mark: parser.Mark | None
    warnings: tuple[Notice, ...]

    def amounts(self, options: ReadOptions) -> tuple[float, ...]:
        last = max(index for index, placed in enumerate(self.cells) if placed.cell != "")
        if not 1 <= last <= MOST_YEARS:
            raise InputError(
                self.grid.where(),
                phrase(
                    "'{name}' has {count} amount, and 2 to {limit} are needed",
                    plural="'{name}' has {count} amounts, and 2 to {limit} are needed",
                    name=self.name,
                    count=last + 1,
                    limit=MOST_YEARS + 1,
                ),
                phrase("Give one amount for each year, year 0 first."),
            )
        mark = options.decimal or self.mark
        flows = tuple(self._amount(placed, mark) for placed in self.cells[: last + 1])
        if not any(flows):
            raise InputError(
                self.grid.where(),
                phrase("'{name}' is all zeros", name=self.name),
                phrase("Give the flows."),
            )
        return flows

    def _amount(self, placed: Placed, mark: parser.Mark | None) -> float:
        """A dash is a year with no flow. A blank may be a mistake, so it is refused."""
        where, text = self.grid.where(placed.line), cell_text(placed.cell)
        if parser.is_nothing(placed.cell) and not re.match("[-‐‑‒–—―−]", text):
            raise InputError(
                where,
                phrase("'{name}' has no amount here", name=self.name),
                phrase("Write 0 for no flow."),
            )
        try:
            amount = parser.parse_number(placed.cell, mark, {"": 0, "zl": 0, "pln": 0}) or 0.0
        except parser.AmbiguousCell as error:
            raise InputError(
                where,
                composed("'{text}' {error}", text=text, error=error.args[0]),
                phrase("Add --decimal comma or point."),
            ) from None
        except CellError as error:
            raise InputError(
                where,
                composed("'{text}' {error}", text=text, error=error.args[0]),
                phrase("Write an amount."),
            ) from None
        if abs(amount) > _LARGEST:
            raise InputError(
                where,
                phrase("'{text}' is too large to be a cash flow", text=text),
                phrase("Check it."),
            )
        return float(amount * 10**self.power)


def _is_number(cell: Cell) -> bool:
    """An unknown unit makes it a label, such as "2 MW"."""
    (numeral,) = parser.read_numerals([cell])
    return isinstance(numeral, Numeral) and numeral.unit in ("", "zl", "pln")


def _year(cell: Cell) -> int | None:
    if isinstance(cell, date):
        return cell.year
    found = _YEAR.fullmatch(cell_text(cell).replace(" ", ""))
    return int(found[1] or found[2]) if found else None


def _day(cell: Cell) -> date | None:
    try:
        return None if _is_number(cell) else parser.parse_date(cell)
    except CellError:
        return None


def _counts_years(cells: list[Placed]) -> bool:
    years = [_year(placed.cell) for placed in cells]
    first = years[0] if len(years) > 1 else None
    if first is None or not (first <= 1 or 1900 <= first <= 2200):
        return False
    return years == list(range(first, first + len(years)))


def _table(grid: Grid, path: Path) -> tuple[Table, bool]:
    """The rows that hold anything, turned so that years run down; and whether they were turned."""
    table = [[Placed(line, cell) for cell in cells] for line, cells in grid.rows()]
    if len(table) > 10 * MOST_YEARS:
        raise InputError(
            grid.where(),
            phrase("has over {limit} years", limit=MOST_YEARS),
            phrase("Give yearly flows only."),
        )
    used = [i for i in range(len(table[0])) if any(row[i].cell != "" for row in table)]
    table = [[row[index] for index in used] for row in table]
    table = [row for row in table if not _is_summary(row[0].cell)]
    if table and grid.sheet is None and not re.search(rb"[;\t|]", path.read_bytes()):
        table = _rejoined(table, grid)
    first_column = [row[0] for row in table if _year(row[0].cell) is not None]
    if _counts_years(first_column):
        return table, False
    for start, row in enumerate(table):
        if _is_row_of_years(row, table[start + 1 :], grid):
            return _turned(table[start:]), True
    with_numbers = [row for row in table if any(_is_number(placed.cell) for placed in row)]
    return (_turned(with_numbers), True) if len(with_numbers) == 1 else (table, False)


def _is_row_of_years(row: list[Placed], below: Table, grid: Grid) -> bool:
    cells = [placed for placed in row if placed.cell != "" and not _is_summary(placed.cell)]
    if _year(row[0].cell) is None:
        return _counts_years([placed for placed in cells if placed is not row[0]])
    if not _counts_years(cells):
        return False
    if len(below) > 1 and _year(row[0].cell) in (0, 1):
        raise InputError(
            grid.where(row[0].line),
            phrase("this row may count years, number the projects or hold flows"),
            phrase("Add a column of years, or name the projects in words."),
        )
    return True


def _turned(table: Table) -> Table:
    return [list(row) for row in zip(*table, strict=True) if not _is_summary(row[0].cell)]


def _is_summary(cell: Cell) -> bool:
    return is_total(cell) or fold(cell) in _RESULT_WORDS


def _rejoined(table: Table, grid: Grid) -> Table:
    """One column of amounts such as -100,50 has been split at its commas."""
    texts = [",".join(cell_text(placed.cell) for placed in row).rstrip(",") for row in table]
    body = [index for index, row in enumerate(table) if _is_number(row[0].cell)]
    if len(body) < 2 or len(table[0]) == 1 or _counts_years([table[i][0] for i in body]):
        return table
    if not all(_is_number(texts[index]) for index in body):
        return table
    if body[0] and "," in texts[body[0] - 1] and all("," in texts[index] for index in body):
        raise InputError(
            grid.where(table[body[0]][0].line),
            phrase("'{text}' may be one amount or two", text=texts[body[0]]),
            phrase("Separate columns with semicolons, or take the comma out of the header."),
        )
    return [[Placed(row[0].line, text)] for row, text in zip(table, texts, strict=True)]


def _starts_data(row: list[Placed]) -> bool:
    """A mistyped first amount must not pass for a header."""
    if fold(row[0].cell) in _YEAR_WORDS | _ROW_NUMBERS:
        return False
    texts = [cell_text(placed.cell) for placed in row if placed.cell != ""]
    return any(_is_number(placed.cell) for placed in row) or all(
        _LIKE_A_NUMBER.match(text) or parser.is_nothing(text) for text in texts
    )


def _columns(grid: Grid, path: Path) -> Iterator[_Column]:
    table, is_turned = _table(grid, path)
    start = next((index for index, row in enumerate(table) if _starts_data(row)), None)
    if start is None:
        return
    body = [list(column) for column in zip(*table[start:], strict=True)]
    headers = [cell_text(p.cell) for p in table[start - 1]] if start else [""] * len(body)
    for header in (header for header in headers if _SHORT_PERIODS.fullmatch(fold(header))):
        raise InputError(
            grid.where(),
            phrase("its flows go by '{header}'", header=header),
            phrase("Sum them by year."),
        )
    titles = " ".join(cell_text(p.cell) for row in table[: max(start - 1, 0)] for p in row)
    labels = [i for i, header in enumerate(headers) if fold(header) in _YEAR_WORDS | _ROW_NUMBERS]
    if len(body) > 1 and not labels and _counts_years(body[0]):
        labels = [0]
    warnings = tuple(w for i in labels for w in _check_years(grid, headers[i], body[i]))
    if not (labels or is_turned):
        _check_no_gap(grid, body[0])
        _check_start(grid, table[:start], body[0])
    amounts = [
        index
        for index, column in enumerate(body)
        if index not in labels and any(_is_number(placed.cell) for placed in column)
    ]
    numerals = parser.read_numerals(placed.cell for index in amounts for placed in body[index])
    mark = parser.only_mark(parser.proven_marks(numerals))
    for position, index in enumerate(amounts, 1):
        unnamed = path.stem if len(amounts) == 1 else f"{path.stem} {position}"
        power = max(stated_scales(headers[index]) or stated_scales(titles) or {0})
        yield _Column(grid, headers[index] or unnamed, body[index], power, mark, warnings)


def _check_years(grid: Grid, header: str, cells: list[Placed]) -> Iterator[Notice]:
    for before, after in pairwise(cells):
        year = _year(before.cell)
        if year is None or _year(after.cell) != year + 1:
            raise InputError(
                grid.where(after.line),
                phrase(
                    "'{year}' is not the year after '{previous}'",
                    year=cell_text(after.cell),
                    previous=cell_text(before.cell),
                ),
                phrase("List every year once and in order, with 0 for no flow, and nothing else."),
            )
    days = [day for placed in cells if (day := _day(placed.cell))]
    if any(abs((after - before).days - 365) > 31 for before, after in pairwise(days)):
        yield notice(
            "uneven_dates",
            "The dates are not a year apart, and the flows are discounted as if they were.",
        )
    if _year(cells[0].cell) == 1 and fold(header) not in _ROW_NUMBERS:
        yield notice(
            "first_year_is_1",
            "The years start at 1, and the first flow is taken as year 0: it is not discounted. "
            "To discount it, add a year 0 with no flow.",
        )


def _check_no_gap(grid: Grid, cells: list[Placed]) -> None:
    """With no column of years, a skipped row would move every later flow by a year."""
    steps = [after.line - before.line for before, after in pairwise(cells)]
    for placed, step in zip(cells, steps, strict=False):
        if step != min(steps):
            raise InputError(
                grid.where(placed.line + 1),
                phrase("a row among the flows holds no flow"),
                phrase("Write 0 for a year with no flow, or remove the row."),
            )


def _check_start(grid: Grid, above: Table, cells: list[Placed]) -> None:
    """With no column of years, a lost or an added first row would move every flow by a year."""
    first = cells[0]
    is_outlay = _is_number(first.cell) and cell_text(first.cell)[0] in "-−–(0"
    under_one_header = not above or (len(above) == 1 and first.line == above[0][0].line + 1)
    if parser.is_nothing(first.cell) or not (is_outlay or under_one_header):
        raise InputError(
            grid.where(first.line),
            phrase("it is unclear whether this row is year 0"),
            phrase("Put year 0's amount, or 0, just under the header, or add a column of years."),
        )
