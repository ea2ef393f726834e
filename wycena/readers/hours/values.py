"""One series' values on their intervals: checked against each other, and made into rows."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from schemas.base import Notice
from schemas.batch import Rejection
from schemas.hours import OUTPUT_UNIT
from wycena.errors import InputError, at_line
from wycena.language import notice, phrase
from wycena.readers.hours.clock import HOUR, MINUTE
from wycena.readers.hours.columns import ValueColumn

# Europe's day-ahead markets are capped at a few thousand euros.
_HIGHEST_PRICE = 50_000
_LOWEST_PEAK_PRICE = 5
_FEWEST_JUDGED = 48
_FEWEST_RISES = 6
_SPIKE = 10


class Value(NamedTuple):
    line: int
    starts_at: datetime
    length: timedelta
    value: float


def series_rows(
    where: str, sheet: str | None, column: ValueColumn, values: Sequence[Value]
) -> tuple[pd.DataFrame, list[Rejection]]:
    """In time's order, each interval once. Output becomes the mean power in MW."""
    rows = pd.DataFrame(values).sort_values(["starts_at", "line"])
    rows = rows.drop_duplicates(["starts_at", "length", "value"], ignore_index=True)
    _check_overlaps(where, column.series, rows)
    if column.is_energy:
        _check_not_cumulative(where, column.series, rows["value"])
        rows["value"] *= HOUR / rows["length"]
    if column.unit == OUTPUT_UNIT:
        working = rows["value"][rows["value"] != 0].abs()
        limit = _SPIKE * working.quantile(0.95) if len(working) >= _FEWEST_JUDGED else np.inf
        # A plant that stood still for most of the file draws a little, and then gives much.
        is_wild = rows["value"].abs() > limit
        is_wild &= ~(is_wild.shift(1, fill_value=False) | is_wild.shift(-1, fill_value=False))
        reason = phrase("the output leaps to over {times} times its usual peak", times=_SPIKE)
    else:
        _check_price_level(where, column, rows["value"])
        is_wild = rows["value"].abs() > _HIGHEST_PRICE
        reason = phrase(
            "the price is beyond {limit:num} {unit}", limit=_HIGHEST_PRICE, unit=column.unit
        )
    rejections = [
        Rejection(line, reason, sheet, subject=column.series) for line in rows["line"][is_wild]
    ]
    rows = rows.assign(
        minutes=rows["length"] // MINUTE, series=column.series, unit=column.unit, sheet=sheet
    )
    return rows[~is_wild].drop(columns="length"), rejections


def blank_notice(where: str, series: str, lines: list[int]) -> Notice:
    return notice(
        "empty_hours",
        "{where}: rows with no value for {series}: {rows:num}, the first on line {line}. "
        "They are not taken as zero.",
        where=where,
        series=series,
        rows=len(lines),
        line=min(lines),
    )


def _check_overlaps(where: str, series: str, rows: pd.DataFrame) -> None:
    overlaps = rows["starts_at"] < (rows["starts_at"] + rows["length"]).shift(1)
    if overlaps.any():
        at = int(overlaps.argmax())
        raise InputError(
            at_line(where, rows["line"][at]),
            phrase(
                "'{series}' has another value for the same time on line {line}",
                series=series,
                line=rows["line"][at - 1],
            ),
            phrase(
                "Keep the rows of one meter, direction or auction, with one value for each time."
            ),
        )


def _check_not_cumulative(where: str, series: str, values: "pd.Series[float]") -> None:
    """A counter may be reset each day, but falls in no other way."""
    changes = values.diff().dropna()
    rises, falls = int((changes > 0).sum()), changes < 0
    is_reset = falls & (values[1:] < -changes / _SPIKE)
    is_daily = rises >= _FEWEST_JUDGED and rises > _FEWEST_RISES * falls.sum()
    never_falls = not falls.any() and rises >= _FEWEST_RISES and values[0] > changes.sum() / 2
    if never_falls or (is_daily and is_reset.sum() == falls.sum()):
        raise InputError(
            where,
            phrase(
                "'{series}' only grows, so it looks like a meter's running total", series=series
            ),
            phrase("Give the energy of each interval: each reading less the one before."),
        )


def _check_price_level(where: str, column: ValueColumn, values: "pd.Series[float]") -> None:
    if len(values) < _FEWEST_JUDGED:
        return
    is_low = 0 < values.abs().max() < _LOWEST_PEAK_PRICE
    if is_low or values.median() > _HIGHEST_PRICE / _SPIKE:
        raise InputError(
            where,
            phrase(
                "'{series}' is typically {median:num.2} {unit}, which is no price of energy",
                series=column.series,
                median=values.median(),
                unit=column.unit,
            ),
            phrase("Check whether its header should say per kWh or per MWh."),
        )
