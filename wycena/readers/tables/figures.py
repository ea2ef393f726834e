"""The figures in a sample of a table's rows, and what they show of how its columns are related."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from schemas.cell_text import Cell
from wycena.readers.cells import LARGEST, SMALLEST, CellError, is_nothing, parse_share, read_numeral
from wycena.readers.tables.sections import Section

Floats = NDArray[np.float64]

# `read_prices` unpacks them in this order.
PRICES = ("net_price", "gross_price", "price")
VAT_RATES_PERCENT = (5, 7, 8, 22, 23)

_SAMPLE_ROWS = 200
# A few mistyped rows do not undo what the others show.
_MOST = 0.75


class Sample:
    """Rows from the whole length of a section, so that a long table costs no more than a short."""

    def __init__(self, section: Section) -> None:
        self._section = section
        count = len(section.rows)
        self._rows = section.rows[np.linspace(0, count - 1, min(count, _SAMPLE_ROWS), dtype=int)]
        self._cells: dict[int, list[Cell]] = {}

    def cells(self, position: int) -> list[Cell]:
        if position not in self._cells:
            column = self._section.grid.columns[position]
            self._cells[position] = [column.cell(row) for row in self._rows]
        return self._cells[position]

    def filled(self, position: int) -> list[Cell]:
        return [cell for cell in self.cells(position) if not is_nothing(cell)]

    def is_empty(self, position: int) -> bool:
        """Of the whole column: one that is seldom filled can miss the sample."""
        if self.filled(position):
            return False
        column = self._section.grid.columns[position]
        return all(map(is_nothing, column.distinct(self._section.rows).cells))

    def numbers(self, position: int, units: Mapping[str, int], power: int = 0) -> Floats:
        """NaN for all but a number above zero. `power` is for cells with no unit."""
        values = np.full(len(self._rows), np.nan)
        for row, cell in enumerate(self.cells(position)):
            with suppress(CellError):
                if numeral := read_numeral(cell):
                    own = units.get(numeral.unit, power)
                    # Nobody gives złoty or square metres to three decimals.
                    is_grouped = numeral.doubts and not own
                    plain = numeral.plain.replace(".", "") if is_grouped else numeral.plain
                    values[row] = float(plain) * 10.0**own
        return np.where((values >= SMALLEST) & (values < LARGEST), values, np.nan)

    def shares(self, position: int) -> Floats:
        values = np.ones(len(self._rows))
        for row, cell in enumerate(self.cells(position)):
            with suppress(CellError):
                values[row] = parse_share(cell) or 1
        return values


def agree(first: Floats, second: Floats, tolerance: float = 0.001) -> bool:
    """In most of the rows that have both."""
    ratios = _ratios(first, second)
    return len(ratios) > 0 and bool(np.mean(np.abs(ratios - 1) <= tolerance) >= _MOST)


def are_same(first: Floats, second: Floats, rounding: float = 0) -> bool:
    """In every row that has both."""
    gaps = np.abs(first - second) - np.maximum(first * 0.001, rounding)
    return not np.isnan(gaps).all() and not (gaps > 0).any()


def is_within(part: Floats, whole: Floats) -> bool:
    ratios = _ratios(part, whole)
    return len(ratios) > 0 and bool(np.all(ratios <= 1.001))


def adds_vat(net: Floats, gross: Floats) -> bool:
    """Most rows in which they differ do so by a rate of VAT. Private sellers charge none."""
    ratios = _ratios(gross, net)
    percents = 100 * (ratios[np.abs(ratios - 1) > 0.001] - 1)
    is_rate = np.abs(percents[:, None] - np.array(VAT_RATES_PERCENT)).min(axis=1) < 0.05
    # Where only a part of the land was taxed, the difference is less than any rate.
    least = 0.5 if np.all((percents > 0) & (percents < max(VAT_RATES_PERCENT) + 0.05)) else _MOST
    return len(percents) > 0 and bool(np.mean(is_rate) >= least)


def _ratios(first: Floats, second: Floats) -> Floats:
    ratios = first / second
    return ratios[~np.isnan(ratios)]
