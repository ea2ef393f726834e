"""What the series readers share: the header, periods, and the collected values."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import Literal, NamedTuple, TypeVar

import pandas as pd

from schemas.base import Notice
from schemas.batch import Batch, Rejection
from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError, at_line
from wycena.language import Phrase, phrase
from wycena.readers.cells import CellError, DateOrder, parse_date, parse_number
from wycena.readers.grid import Grid
from wycena.readers.limits import MOST_TITLE_ROWS
from wycena.readers.tables.date_order import settle_order

Frequency = Literal["daily", "monthly", "yearly", "irregular"]
Row = tuple[int, list[Cell]]
Key = TypeVar("Key")

FRACTION = "fraction"
UNSTATED = "unstated"

_MOST_NAMED = 5
_YEARS = range(1950, 2101)
_SUMMARY_LABELS = ("razem", "suma", "ogolem", "srednia", "total", "sum", "average", "mean")


class Table(NamedTuple):
    header: list[Cell]
    labels: list[str]
    rows: list[Row]


def find_table(grid: Grid, is_header: Callable[[list[str]], bool]) -> Table | None:
    """The rows under the first one whose folded labels pass, less repeats, totals and notes."""
    for index, (_, header) in enumerate(islice(grid.rows(), MOST_TITLE_ROWS)):
        labels = [fold(cell) for cell in header]
        if is_header(labels):
            rows = islice(grid.rows(), index + 1, None)
            return Table(header, labels, [row for row in rows if _holds_data(row[1], header)])
    return None


def has_header(grid: Grid, is_header: Callable[[list[str]], bool]) -> bool:
    rows = islice(grid.rows(), MOST_TITLE_ROWS)
    return any(is_header([fold(cell) for cell in cells]) for _, cells in rows)


def match_columns(labels: list[str], patterns: Mapping[Key, str]) -> dict[Key, int]:
    return {
        key: column
        for key, pattern in patterns.items()
        for column, label in enumerate(labels)
        if re.fullmatch(pattern, label)
    }


def _holds_data(cells: list[Cell], header: list[Cell]) -> bool:
    first, *others = (cell for cell in cells if cell != "")
    is_note = not others and not fold(first)[:1].isdigit()
    return not is_note and cells != header and fold(first) not in _SUMMARY_LABELS


def check_widths(grid: Grid, table: Table, rows: list[Row], needed: int) -> None:
    """A stray separator, or a lost one, would put a value under another header."""
    if grid.widths is None:
        return
    widths = dict(zip(grid.lines.tolist(), grid.widths.tolist(), strict=True))
    named = max(column for column, label in enumerate(table.labels) if label) + 1
    narrowest = min((widths[line] for line, _ in rows[:-1]), default=0)
    for line, cells in rows:
        # Only the last row can be narrower than all the others.
        is_cut_short = widths[line] < max(needed, min(narrowest, named))
        if is_cut_short or any(cell != "" for cell in cells[named:]):
            raise InputError(
                grid.where(line),
                phrase(
                    "the row has {count} cell, and the header {named}: it is cut short, or a "
                    "separator stands inside a number",
                    plural="the row has {count} cells, and the header {named}: it is cut short, "
                    "or a separator stands inside a number",
                    count=widths[line],
                    named=named,
                ),
                phrase("Download the file again, or correct the row."),
            )


def after_month(year: int, month: int) -> date:
    """The first day on which a month's figure can be used."""
    return date(year + month // 12, month % 12 + 1, 1)


def required_date(cell: Cell, order: DateOrder = "day_first") -> date:
    if day := parse_date(cell, order):
        return day
    raise CellError(phrase("has no date"))


def parse_year(cell: Cell) -> int:
    year = published_number(cell)
    if year is None or year not in _YEARS:
        raise CellError(phrase("is not a year"))
    return int(year)


def published_number(cell: Cell) -> float | None:
    """NBP, GUS, OECD and Stooq never group thousands, so a comma or a point is the decimal mark."""
    return parse_number(cell, "comma" if "," in cell_text(cell) else "point", {"": 0})


def scaled(value: float, divisor: int, less: int = 0) -> float:
    """(value - less) / divisor in decimal, so that an index of 103.6 gives exactly 0.036."""
    return float((Decimal(repr(value)) - less) / divisor)


class Point(NamedTuple):
    line: int
    series: str
    observed_on: date
    value: float
    unit: str
    frequency: Frequency


@dataclass
class Points:
    """A file's values so far, and the cells that gave none."""

    where: str
    sheet: str | None = None
    warnings: list[Notice] = field(default_factory=list)
    _points: dict[tuple[str, date], Point] = field(default_factory=dict)
    _rejections: list[Rejection] = field(default_factory=list)

    def add(self, point: Point) -> None:
        first = self._points.setdefault((point.series, point.observed_on), point)
        if (first.value, first.unit) != (point.value, point.unit):
            raise InputError(
                at_line(self.where, point.line),
                phrase(
                    "'{series}' has another value for the same date on line {line}",
                    series=point.series,
                    line=first.line,
                ),
                phrase("Keep one value for each day, month or year."),
            )

    def reject(
        self, line: int, column: Cell, cell: Cell, reason: Phrase, series: str | None
    ) -> None:
        self._rejections.append(
            Rejection(line, reason, self.sheet, cell_text(column), cell_text(cell), series)
        )

    @contextmanager
    def reading(self, table: Table, row: Row, column: int, series: str | None) -> Iterator[Cell]:
        """Gives a cell. If it cannot be read, it is rejected and the block ends."""
        line, cells = row
        try:
            yield cells[column]
        except CellError as error:
            reason = phrase("the cell {error}", error=error.args[0])
            self.reject(line, table.header[column], cells[column], reason, series)

    def batch(self, rename: str | None = None) -> Batch:
        """`rename` is the user's name for the only series, or picks one of several."""
        if not self._points:
            raise self._nothing_read()
        rows = pd.DataFrame(self._points.values()).sort_values(["series", "observed_on"])
        rows["observed_on"] = pd.to_datetime(rows["observed_on"]).astype("datetime64[ns]")
        rows["sheet"] = pd.Series(self.sheet, index=rows.index, dtype="str")
        if rename and (names := set(rows["series"])) != {rename}:
            if len(names) > 1:
                rows = rows[rows["series"] == self._picked(names, rename)]
            rows["series"] = rename
        return Batch(
            "series", rows.reset_index(drop=True), tuple(self._rejections), tuple(self.warnings)
        )

    def _picked(self, names: set[str], wanted: str) -> str:
        """The one of that name, or of the currency that it names."""
        words = set(re.findall("[A-Z]+", wanted.upper()))
        currencies = {name for name in names if name.startswith("nbp:") and name[4:7] in words}
        picked = {name for name in names if fold(name) == fold(wanted)} or currencies
        if len(picked) != 1:
            listed = ", ".join(sorted(names)[:_MOST_NAMED]) + ", ..." * (len(names) > _MOST_NAMED)
            raise InputError(
                self.where,
                phrase(
                    "--series names one series, and this file holds {count}: {listed}",
                    count=len(names),
                    listed=listed,
                ),
                phrase("Name one of them, or leave --series out: each keeps its own name."),
            )
        return picked.pop()

    def _nothing_read(self) -> InputError:
        if not self._rejections:
            return InputError(
                self.where, phrase("the series has no values"), phrase("Check the file.")
            )
        first = self._rejections[0]
        return InputError(
            at_line(self.where, first.line),
            phrase(
                "no value of the series can be read; under '{column}', {reason} ('{cell}')",
                column=first.column,
                reason=first.reason,
                cell=first.cell,
            ),
            phrase("Correct the cells."),
        )


def date_order(points: Points, rows: list[Row], column: int) -> DateOrder:
    order, example = settle_order([cells[column] for _, cells in rows])
    if order is None:
        line, cells = rows[example or 0]
        raise InputError(
            at_line(points.where, line),
            phrase(
                "dates such as '{example}' do not show which number is the day",
                example=cell_text(cells[column]),
            ),
            phrase("Write dates as 31.01.2024 or 2024-01-31."),
        )
    return order
