"""Series of hours and their parts on one grid of five-minute slots, and Warsaw's calendar.

A slot's number counts from 1970 in UTC. A slot with no value is NaN.
"""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from wycena.methods.arrays import Array

SLOT_MINUTES = 5
SLOTS_PER_HOUR = 60 // SLOT_MINUTES

Slots = NDArray[np.int64]

_WARSAW = ZoneInfo("Europe/Warsaw")
_SLOT_SECONDS = 60 * SLOT_MINUTES
_SLOTS_PER_DAY = 24 * SLOTS_PER_HOUR
_FEBRUARY_29 = 31 + 28


@dataclass(frozen=True)
class Intervals:
    """In time's order, and not overlapping. Each lasts from its start up to its end."""

    starts: Slots
    ends: Slots
    values: Array

    def at(self, slots: Slots) -> Array:
        index = np.searchsorted(self.starts, slots, "right") - 1
        return np.where((index >= 0) & (slots < self.ends[index]), self.values[index], np.nan)

    def gaps(self) -> list[tuple[int, int]]:
        before = np.flatnonzero(self.starts[1:] > self.ends[:-1])
        return list(zip(self.ends[before].tolist(), self.starts[before + 1].tolist(), strict=True))


def midnight(day: date) -> int:
    return int(datetime.combine(day, time(), _WARSAW).timestamp()) // _SLOT_SECONDS


def local_time(slot: int) -> datetime:
    return datetime.fromtimestamp(int(slot) * _SLOT_SECONDS, _WARSAW)


def midnights(first: date, last: date) -> Slots:
    """The start of each day, and the end of the last."""
    days = range((last - first).days + 2)
    return np.array([midnight(first + timedelta(days=count)) for count in days])


def clock_hours(slots: Slots) -> Slots:
    """What Warsaw's clock shows, 0 to 23, in slots that make up whole hours."""
    hours = [local_time(slot).hour for slot in slots[::SLOTS_PER_HOUR].tolist()]
    return np.repeat(hours, SLOTS_PER_HOUR)


def typical_at(output: Intervals, slots: Slots) -> Array:
    """The mean output of the same date and time in all its years.

    Times are UTC's, which keep to the sun. A missing 29 February repeats the 28th.
    """
    own = np.arange(output.starts[0], output.ends[-1])
    year = group_means(_place_in_leap_year(own), output.at(own), 366 * _SLOTS_PER_DAY)
    days = year.reshape(366, _SLOTS_PER_DAY)
    if np.isnan(days[_FEBRUARY_29]).all():
        days[_FEBRUARY_29] = days[_FEBRUARY_29 - 1]
    return year[_place_in_leap_year(slots)]


def group_means(groups: Slots, values: Array, count: int) -> Array:
    """Of the values that are there. NaN for a group with none."""
    known = ~np.isnan(values)
    sizes = np.bincount(groups[known], minlength=count)
    return np.bincount(groups[known], values[known], count) / np.where(sizes, sizes, np.nan)


def _place_in_leap_year(slots: Slots) -> Slots:
    days = (slots // _SLOTS_PER_DAY).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    month_starts = np.cumsum([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30])
    day_of_year = month_starts[months.astype(int) % 12] + (days - months).astype(int)
    places: Slots = day_of_year * _SLOTS_PER_DAY + slots % _SLOTS_PER_DAY
    return places
