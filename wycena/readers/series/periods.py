"""From when each row of a table is in force, and how often its values come."""

import re
from collections.abc import Mapping
from datetime import date
from itertools import pairwise
from statistics import median_low
from typing import Literal, NamedTuple

from schemas.cell_text import Cell, cell_text
from wycena.errors import InputError, at_line
from wycena.language import notice, phrase
from wycena.readers.cells import DateOrder, date_parts
from wycena.readers.series.points import (
    Frequency,
    Points,
    Row,
    Table,
    after_month,
    date_order,
    parse_year,
    required_date,
)

# What a column's header says it holds. `since` is a day from which a value is said to hold.
Role = Literal["day", "since", "month", "year"]
Span = Literal["day", "month", "year"]

_ROLES_BY_RANK: tuple[Role, ...] = ("since", "day", "month", "year")
_SPANS = {
    "day": phrase("day", context="dated by a"),
    "month": phrase("month", context="dated by a"),
    "year": phrase("year", context="dated by a"),
}
_USUAL_GAPS_DAYS: dict[Frequency, range] = {
    "daily": range(1, 5),
    "monthly": range(26, 36),
    "yearly": range(358, 373),
}


class Periods(NamedTuple):
    rows: list[tuple[Row, date]]
    frequency: Frequency


def read_periods(
    points: Points, table: Table, columns: Mapping[Role, int], series: str | None
) -> Periods:
    """A day's value holds from that day; a month's or a year's from the day after it ends."""
    role = next(role for role in _ROLES_BY_RANK if role in columns)
    order = date_order(points, table.rows, columns[role])
    rows = []
    spans: dict[Span, int] = {}
    for row in table.rows:
        with points.reading(table, row, columns[role], series) as cell:
            if role == "month" and "year" in columns:
                cell = _month_of_year(cell, row[1][columns["year"]])
            span, day = _in_force_from(cell, role, order)
            spans.setdefault(span, row[0])
            rows.append((row, day))
    if len(spans) > 1:
        first, second, *_ = spans
        raise InputError(
            at_line(points.where, spans[second]),
            phrase(
                "this row is dated by a {second}, and line {line} by a {first}",
                second=_SPANS[second],
                line=spans[first],
                first=_SPANS[first],
            ),
            phrase("Date every row by a day, a month or a year alike."),
        )
    if "day" not in spans:
        return Periods(rows, "monthly" if "month" in spans else "yearly")
    days = sorted({day for _, day in rows})
    if role == "day" and len(days) > 1 and all(day.day == 1 for day in days):
        points.warnings.append(
            notice(
                "series_first_days",
                "{where}: every date is the first of a month, and each value holds from that day. "
                "If they are averages, head the column 'Month' or 'Year'; if not, 'From'.",
                where=points.where,
            )
        )
    return Periods(rows, frequency_of(days))


def _month_of_year(month: Cell, year: Cell) -> Cell:
    return f"{cell_text(month)} {cell_text(year)}" if len(date_parts(month)) == 1 else month


def _in_force_from(cell: Cell, role: Role, order: DateOrder) -> tuple[Span, date]:
    parts = date_parts(cell)
    span: Span
    if len(parts) == 1 and re.fullmatch("[0-9]{4}", parts[0]):
        span, start = "year", date(parse_year(parts[0]), 1, 1)
    else:
        # A serial number with a time of day has two parts too.
        span = "month" if len(parts) == 2 and not re.match("[0-9]{5}", parts[0]) else "day"
        start = required_date(cell, order)
    if role == "since":
        return "day", start
    # A spreadsheet turns 01.2024 into a day, so the header outranks the cell.
    if span == "day" and role in ("month", "year"):
        span = role
    if span == "day":
        return span, start
    return span, after_month(start.year, 12 if span == "year" else start.month)


def frequency_of(days: list[date]) -> Frequency:
    gaps = [(later - earlier).days for earlier, later in pairwise(days)]
    usual = median_low(gaps) if gaps else 0
    return next((name for name, fits in _USUAL_GAPS_DAYS.items() if usual in fits), "irregular")
