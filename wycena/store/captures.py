"""Reduces stored hours to a year's figures, and says what those lack."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import date, timedelta

import numpy as np

from schemas.base import Notice
from schemas.hours import LEAST_COVERAGE, OUTPUT_UNIT, Capture, HourPair
from wycena.errors import InputError
from wycena.language import Phrase, notice, phrase
from wycena.methods.arrays import Array
from wycena.methods.capture import SHORTEST_RUN, worth_of
from wycena.methods.hours import Slots, local_time, midnights, typical_at
from wycena.store.database import Connection
from wycena.store.hours import HourSeries, gap_notice, load_hours
from wycena.store.rejections import rejection_warnings
from wycena.store.subjects import unknown_subject

_DAY = timedelta(days=1)
# Of the energy given. A plant that waits for sun or wind draws far less.
_NOTABLE_DRAW, _MOST_DRAW = 0.001, 0.25


@dataclass(frozen=True)
class LoadedPair:
    pair: HourPair
    prices: HourSeries
    output: HourSeries
    # Of rows that their files gave and the store rejected.
    warnings: tuple[Notice, ...]

    def years(self, until: date = date.max) -> list[Capture]:
        """Each calendar year that has both series, as far as `until`."""
        first, last = days_of(self.prices)
        found = (
            self.between(date(year, 1, 1), date(year, 12, 31), until)
            for year in range(first.year, min(last, until).year + 1)
        )
        return [each for each in found if each]

    def last_twelve_months(self, until: date) -> Capture | None:
        """Whole months, so that every season is in the figures. None if too much is missing."""
        ends = [days_of(self.prices)[1], until]
        ends += [] if self._may_be_laid else [days_of(self.output)[1]]
        after = (min(ends) + _DAY).replace(day=1)
        found = self.between(after.replace(year=after.year - 1), after - _DAY)
        return found if found and found.coverage >= LEAST_COVERAGE else None

    def between(self, first: date, last: date, until: date = date.max) -> Capture | None:
        days = midnights(first, last)
        slots = np.arange(days[0], days[-1])
        output_mw = self.output.intervals.at(slots)
        # A model of the prices' own weather is better than a typical year.
        is_laid = self.pair.typical or (
            self._may_be_laid and bool(np.mean(~np.isnan(output_mw)) < LEAST_COVERAGE)
        )
        if is_laid:
            output_mw = typical_at(self.output.intervals, slots)
        if until < last:
            output_mw[slots >= days[max((until - first).days + 1, 0)]] = np.nan
        price = self.prices.intervals.at(slots)
        has_both = ~np.isnan(price + output_mw)
        if not has_both.any():
            return None
        rule = self.pair.negative_prices
        start, end = int(slots[has_both][0]), int(slots[has_both][-1]) + 1
        own = self.output.intervals
        output_span = (int(own.starts[0]), int(own.ends[-1])) if is_laid else (start, end)
        within = (slots >= start) & (slots < end)
        warnings = (
            *self.warnings,
            *([_part_year(last.year, start, end, has_both.mean())] if not within.all() else []),
            *gap_notices(self.prices.name, slots[within], price[within]),
            *gap_notices(self.output.name, slots[within], output_mw[within]),
            *([_typical_year(self.output.name)] if is_laid else []),
            *_drawn(self.output.name, output_mw[has_both]),
        )
        return Capture(
            **asdict(worth_of(self.prices.intervals, output_mw, days, SHORTEST_RUN[rule])),
            prices=self.prices.name,
            output=self.output.name,
            negative_prices=rule,
            year=last.year,
            first_day=local_time(start).date(),
            last_day=local_time(end - 1).date(),
            coverage=has_both.mean(),
            typical_year=is_laid,
            price_unit=self.prices.unit,
            files=(*self.prices.sources(start, end), *self.output.sources(*output_span)),
            warnings=warnings,
        )

    def nothing_shared(self) -> InputError:
        return InputError(
            self.where,
            phrase("they share no hour: {spans}", spans=self.spans),
            phrase(
                "Ingest the same period of both, or lay the output on the prices' calendar with "
                "--typical (in a file, `typical: true`)."
            ),
        )

    @property
    def where(self) -> Phrase:
        return phrase(
            "series '{prices}' and '{output}'", prices=self.prices.name, output=self.output.name
        )

    @property
    def spans(self) -> Phrase:
        (first, last), (since, until) = days_of(self.prices), days_of(self.output)
        return phrase(
            "the prices run from {first} to {last}, and the output from {since} to {until}",
            first=first,
            last=last,
            since=since,
            until=until,
        )

    @property
    def _may_be_laid(self) -> bool:
        return self.pair.typical or self.output.is_typical


def load_pair(connection: Connection, pair: HourPair) -> LoadedPair:
    prices, output = load_prices(connection, pair.prices), _load(connection, pair.output)
    if output.unit != OUTPUT_UNIT:
        cause = phrase("is a price in {unit}, not a plant's output", unit=output.unit)
        raise InputError(
            phrase("series '{name}'", name=output.name),
            cause,
            phrase("`wycena show hours` lists them."),
        )
    values = output.intervals.values
    if -values[values < 0].sum() > _MOST_DRAW * values[values > 0].sum():
        raise InputError(
            phrase("series '{name}'", name=output.name),
            phrase("much of it is below zero, so it is no plant's output"),
            phrase("Give the energy sent to the grid, as positive numbers."),
        )
    rejected = rejection_warnings(connection, {"hours": [pair.prices, pair.output]})
    return LoadedPair(pair, prices, output, tuple(rejected))


def load_prices(connection: Connection, name: str) -> HourSeries:
    prices = _load(connection, name)
    if prices.unit == OUTPUT_UNIT:
        cause = phrase("is a plant's output, not a price")
        raise InputError(
            phrase("series '{name}'", name=name), cause, phrase("`wycena show hours` lists them.")
        )
    return prices


def days_of(series: HourSeries) -> tuple[date, date]:
    intervals = series.intervals
    return local_time(intervals.starts[0]).date(), local_time(intervals.ends[-1] - 1).date()


def gap_notices(name: str, slots: Slots, values: Array) -> Iterator[Notice]:
    edges = np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False)) + slots[0]
    if len(edges):
        yield gap_notice(name, [(start, end) for start, end in edges.reshape(-1, 2).tolist()])


def _load(connection: Connection, name: str) -> HourSeries:
    if series := load_hours(connection, name):
        return series
    raise unknown_subject(connection, "hours", name)


def _part_year(year: int, start: int, end: int, share: float) -> Notice:
    return notice(
        "part_year",
        "The figures for {year} are from {first} to {last}, {share:pct.1} of its hours. Prices and "
        "output change with the seasons, so a part may not stand for the year.",
        year=year,
        first=local_time(start).date(),
        last=local_time(end - 1).date(),
        share=share,
    )


def _typical_year(name: str) -> Notice:
    return notice(
        "typical_year",
        "{name} is a typical year, laid on the prices' calendar. It misses the link between "
        "weather and price, so the capture rate is likely too high and the unsupported share too "
        "low.",
        name=name,
    )


def _drawn(name: str, output_mw: Array) -> Iterator[Notice]:
    drawn, given = -output_mw[output_mw < 0].sum(), output_mw[output_mw > 0].sum()
    if drawn > _NOTABLE_DRAW * given:
        yield notice(
            "negative_output",
            "{name} is below zero in some hours. They count as no output.",
            name=name,
        )
