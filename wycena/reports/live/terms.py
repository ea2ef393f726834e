"""Spreadsheet formulas that carry their own results, so a cell's cached value is its formula's."""

import operator
from calendar import monthrange
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from wycena.methods.discounting import annuity_factor
from wycena.methods.value import normal_quantile

# How tightly each operator binds.
_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)


@dataclass(frozen=True, eq=False)
class Term:
    """`value` is a number, or an array for a range."""

    value: Any
    text: str
    binding: int = _ATOM
    # A single cell's sheet, row and column.
    place: tuple[str, int, int] | None = None

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    def __add__(self, other: "Operand") -> "Term":
        return _combine(self, "+", other)

    def __radd__(self, other: float) -> "Term":
        return _combine(other, "+", self)

    def __sub__(self, other: "Operand") -> "Term":
        return _combine(self, "-", other)

    def __rsub__(self, other: float) -> "Term":
        return _combine(other, "-", self)

    def __mul__(self, other: "Operand") -> "Term":
        return _combine(self, "*", other)

    def __rmul__(self, other: float) -> "Term":
        return _combine(other, "*", self)

    def __truediv__(self, other: "Operand") -> "Term":
        return _combine(self, "/", other)

    def __rtruediv__(self, other: float) -> "Term":
        return _combine(other, "/", self)

    def __pow__(self, other: "Operand") -> "Term":
        return _combine(self, "^", other)

    def __gt__(self, other: "Operand") -> "Term":
        return _combine(self, ">", other)

    def __le__(self, other: "Operand") -> "Term":
        return _combine(self, "<=", other)


Operand = Term | float

_OPERATORS: dict[str, tuple[int, Callable[[Any, Any], Any]]] = {
    "+": (_SUM, operator.add),
    "-": (_SUM, operator.sub),
    "*": (_PRODUCT, operator.mul),
    "/": (_PRODUCT, operator.truediv),
    "^": (_POWER, operator.pow),
    ">": (_COMPARISON, operator.gt),
    "<=": (_COMPARISON, operator.le),
}


def _flat(*ranges: Any) -> Any:
    return np.concatenate([np.ravel(cells) for cells in ranges])


def _linest(known: Any, terms: Any) -> Any:
    """The last column's coefficient first, and the intercept last."""
    design = np.column_stack([np.ones(len(known)), terms])
    return np.linalg.lstsq(design, known)[0][::-1]


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "ABS": np.abs,
    "AVERAGE": lambda *ranges: _flat(*ranges).mean(),
    "CORREL": lambda first, second: np.corrcoef(first, second)[0, 1],
    "COUNT": np.size,
    "DAY": lambda day: day.day,
    "EOMONTH": lambda day, _: day.replace(day=monthrange(day.year, day.month)[1]),
    "EXP": np.exp,
    "IF": lambda test, then, otherwise: then if test else otherwise,
    "IFERROR": lambda value, otherwise: value if np.isfinite(value) else otherwise,
    "INDEX": lambda row, _, column: row[int(column) - 1],
    "ISNUMBER": lambda value: value is not None,
    "LINEST": _linest,
    "LN": np.log,
    "MAX": lambda *ranges: _flat(*ranges).max(),
    "MEDIAN": np.median,
    "MIN": lambda *ranges: _flat(*ranges).min(),
    "MONTH": lambda day: day.month,
    "NORMSINV": lambda chance: normal_quantile(2 * chance - 1),
    "PV": lambda rate, periods, payment: -payment * annuity_factor(rate, periods).item(),
    "ROUND": lambda value, _: np.rint(value),
    "SMALL": lambda cells, rank: np.sort(cells)[int(rank) - 1],
    "SQRT": np.sqrt,
    "STDEV": lambda cells: np.std(cells, ddof=1) if np.size(cells) > 1 else np.nan,
    "SUM": lambda *ranges: _flat(*ranges).sum(),
    "SUMPRODUCT": lambda *ranges: np.prod(ranges, axis=0).sum(),
    "YEAR": lambda day: day.year,
}


def term(operand: Operand) -> Term:
    if isinstance(operand, Term):
        return operand
    text = repr(float(operand)).removesuffix(".0").upper()
    return Term(np.float64(operand), text, _ATOM if operand >= 0 else _COMPARISON)


def _combine(left: Operand, sign: str, right: Operand) -> Term:
    binding, apply = _OPERATORS[sign]
    left, right = term(left), term(right)
    with np.errstate(all="ignore"):
        # A spreadsheet adds TRUE and TRUE to 2, and NumPy to True.
        value = apply(left.value, right.value) * 1.0
    return Term(value, f"{left.within(binding)}{sign}{right.within(binding + 1)}", binding)


def call(name: str, *operands: Operand) -> Term:
    """A spreadsheet function."""
    terms = [term(operand) for operand in operands]
    with np.errstate(all="ignore"):
        value = _FUNCTIONS[name](*(each.value for each in terms))
    return Term(value, f"{name}({','.join(each.text for each in terms)})")


def added(terms: Sequence[Term]) -> Term:
    """The sum of cells that need not be adjacent."""
    return sum(terms[1:], start=terms[0]) if terms else term(0)


def reference(value: Any, sheet: str, row: int, column: int) -> Term:
    text = f"{quote_sheetname(sheet)}!{xl_range_abs(row, column, row, column)}"
    return Term(value, text, place=(sheet, row, column))


def span(cells: Sequence[Term], columns: int = 1) -> Term:
    """Adjacent cells as one range. A block of several columns is given column by column."""
    first, last = cells[0].place, cells[-1].place
    assert first and last
    values = np.array([cell.value for cell in cells], dtype=float)
    text = f"{quote_sheetname(first[0])}!{xl_range_abs(*first[1:], *last[1:])}"
    return Term(values if columns == 1 else values.reshape(columns, -1).T, text)
