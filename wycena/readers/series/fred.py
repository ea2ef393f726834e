"""A download from FRED, the St. Louis Fed's database: a date, and a column for each series id."""

import re

from schemas.batch import Batch
from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.grid import Grid
from wycena.readers.options import ReadOptions
from wycena.readers.series.periods import frequency_of
from wycena.readers.series.points import (
    FRACTION,
    UNSTATED,
    Frequency,
    Point,
    Points,
    after_month,
    check_widths,
    date_order,
    find_table,
    published_number,
    required_date,
    scaled,
)
from wycena.readers.series.units import split_header
from wycena.readers.series.yields import TEN_YEARS

# The ids of the OECD's indicators end with the country, the period and the measure.
_OECD_ID = re.compile(r"[a-z0-9]{8}[a-z]{2}([mqa])([0-9]{3})[ns]")
_PER_CENT_MEASURES = ("156", "657", "659")
_MONTHS = {"m": 1, "q": 3, "a": 12}
_POLISH_TEN_YEARS = re.compile("irltlt01pl[mqa]156n")
_FREQUENCIES: dict[int, Frequency] = {1: "monthly", 3: "irregular", 12: "yearly"}
_NO_VALUE = (".", "#N/A")


def is_fred_header(labels: list[str]) -> bool:
    """Until 2024 the dates were headed DATE."""
    has_ids = any(map(_OECD_ID.fullmatch, labels))
    return "observationdate" in labels or ("date" in labels and has_ids)


def read_fred(grid: Grid, options: ReadOptions) -> Batch | None:
    """FRED dates a period by its first day. Its average is in force once it has ended."""
    table = find_table(grid, is_fred_header)
    if not table:
        return None
    date_column = table.labels.index("date" if "date" in table.labels else "observationdate")
    columns = [at for at, cell in enumerate(table.header) if at != date_column and _is_id(cell)]
    if not columns:
        return None
    check_widths(grid, table, table.rows, needed=columns[-1] + 1)
    points = Points(grid.where(), grid.sheet)
    order, dated = date_order(points, table.rows, date_column), []
    for row in table.rows:
        with points.reading(table, row, date_column, None) as cell:
            dated.append((row, required_date(cell, order)))
    days = sorted(day for _, day in dated)
    for column in columns:
        name, divisor = _name(grid, table.header[column], table.labels[column], options)
        months = _period_months(table.labels[column], [(day.month, day.day) for day in days])
        frequency = _FREQUENCIES[months] if months else frequency_of(days)
        for row, day in dated:
            with points.reading(table, row, column, name) as cell:
                if cell in _NO_VALUE or (value := published_number(cell)) is None:
                    continue
                since = after_month(day.year, min(day.month + months - 1, 12)) if months else day
                unit = FRACTION if divisor > 1 else UNSTATED
                points.add(Point(row[0], name, since, scaled(value, divisor), unit, frequency))
    return points.batch(options.series)


def _is_id(header: Cell) -> bool:
    """`PRICE_EUR_MWH` is a plain table's header."""
    is_coded = re.fullmatch("[A-Z][A-Z0-9_]+", cell_text(header)) and not split_header(header)[1]
    return bool(is_coded or _OECD_ID.fullmatch(fold(header)))


def _name(grid: Grid, header: Cell, label: str, options: ReadOptions) -> tuple[str, int]:
    """The series, and what its values are divided by."""
    known = _OECD_ID.fullmatch(label)
    is_bond = (options.series or "").startswith("bond:")
    if is_bond and known and known[2] not in _PER_CENT_MEASURES:
        raise InputError(
            grid.where(),
            phrase("{header} is not a yield", header=header),
            phrase("Give --series another name."),
        )
    name = TEN_YEARS if _POLISH_TEN_YEARS.fullmatch(label) else f"fred:{cell_text(header).upper()}"
    return name, 100 if is_bond or (known and known[2] in _PER_CENT_MEASURES) else 1


def _period_months(label: str, days: list[tuple[int, int]]) -> int:
    """0 for days. `days` are months and their days."""
    if known := _OECD_ID.fullmatch(label):
        return _MONTHS[known[1]]
    if len(days) < 2 or any(day != 1 for _, day in days):
        return 0
    return next(n for n in (12, 3, 1) if all((month - 1) % n == 0 for month, _ in days))
