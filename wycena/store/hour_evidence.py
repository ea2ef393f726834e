"""The figures that a run takes from series of hours. It keeps them, and never needs the hours."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from schemas.hours import LEAST_COVERAGE, HoursUsed, MeanPrice, YearOfHours
from schemas.revenue import SeriesName
from schemas.run import EvidenceQuery
from wycena.errors import InputError
from wycena.language import phrase
from wycena.methods.hours import midnight
from wycena.store.captures import LoadedPair, days_of, gap_notices, load_pair, load_prices
from wycena.store.database import Connection
from wycena.store.hours import HourSeries
from wycena.store.subjects import known_subjects

_DAY = timedelta(days=1)
_DEFAULT_MONTHS = 12


@dataclass(frozen=True)
class LoadedHours:
    """Read under the store's lock, and reduced outside it."""

    on: date
    pairs: dict[YearOfHours, LoadedPair]
    prices: dict[SeriesName, HourSeries]

    def used(self) -> Iterator[HoursUsed]:
        for asked, loaded in self.pairs.items():
            where = loaded.where
            capture = loaded.between(*_days_of_year(where, asked.year, self.on))
            if not capture or capture.coverage < LEAST_COVERAGE:
                raise InputError(
                    where,
                    phrase(
                        "they share {share:pct.1} of the hours of {year}, and {least:pct.0} are "
                        "needed: {spans}",
                        share=capture.coverage if capture else 0,
                        year=asked.year,
                        least=LEAST_COVERAGE,
                        spans=loaded.spans,
                    ),
                    phrase(
                        "Ingest the rest, with 0 for hours of no output, or name another year. "
                        "Output of another year needs `typical: true`."
                    ),
                )
            yield HoursUsed(asked=asked, capture=capture)

    def means(self) -> Iterator[MeanPrice]:
        for asked, series in self.prices.items():
            where = phrase("series '{name}'", name=asked.series)
            since, until = days_of(series)
            if asked.year:
                first, last = _days_of_year(where, asked.year, self.on)
            else:
                first, last = _whole_months(asked.months or _DEFAULT_MONTHS, min(until, self.on))
            start, end = midnight(first), midnight(last + _DAY)
            slots = np.arange(start, end)
            price = series.intervals.at(slots)
            if (coverage := np.mean(~np.isnan(price))) < LEAST_COVERAGE:
                raise InputError(
                    where,
                    phrase(
                        "it has {share:pct.1} of the hours from {first} to {last}, and their mean "
                        "needs {least:pct.0}. It runs from {since} to {until}",
                        share=coverage,
                        first=first,
                        last=last,
                        least=LEAST_COVERAGE,
                        since=since,
                        until=until,
                    ),
                    phrase("Ingest the rest, or name the period: `year: 2025`, or `months: 3`."),
                )
            yield MeanPrice(
                **dict(asked),
                first_day=first,
                last_day=last,
                coverage=coverage,
                value=np.nanmean(price),
                unit=series.unit,
                files=tuple(series.sources(start, end)),
                warnings=tuple(gap_notices(series.name, slots, price)),
            )


def load_asked_hours(connection: Connection, query: EvidenceQuery) -> LoadedHours:
    """A name with no period means a dated series, where there is one."""
    means = list(query.means)
    if query.series and (of_hours := set(query.series) & set(known_subjects(connection, "hours"))):
        only = of_hours - set(known_subjects(connection, "series"))
        means += [SeriesName(series=name) for name in sorted(only)]
    return LoadedHours(
        query.on,
        {asked: load_pair(connection, asked) for asked in query.hours},
        {asked: load_prices(connection, asked.series) for asked in means},
    )


def _days_of_year(where: str, year: int, on: date) -> tuple[date, date]:
    if on < date(year, 12, 31):
        raise InputError(
            where,
            phrase("{year} is not over on {on}", year=year, on=on),
            phrase("Name an earlier year."),
        )
    return date(year, 1, 1), date(year, 12, 31)


def _whole_months(count: int, until: date) -> tuple[date, date]:
    after = (until + _DAY).replace(day=1)
    year, month = divmod(after.year * 12 + after.month - 1 - count, 12)
    return date(year, month + 1, 1), after - _DAY
