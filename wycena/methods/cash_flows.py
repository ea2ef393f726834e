"""The one cash-flow model: a property's operating years, before financing and income tax.

A valuation adds outlays, a loan and a residual value to it; an appraisal adds tax as well.
"""

from calendar import monthrange
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from schemas.financing import Decommissioning, Replacement
from schemas.revenue import Curtailment, Indexation, RevenueStream, Term, figure
from wycena.errors import InputError
from wycena.language import phrase
from wycena.methods.arrays import Array, Values, by_case, total
from wycena.methods.discounting import compounded

# Contracts that meet at a date may leave a rounding error between them.
_SHARE_TOLERANCE = 1e-9


def decimal_year(day: date, share_of_day: float = 0) -> float:
    """The start of that day, with every month a twelfth of a year."""
    _, days_in_month = monthrange(day.year, day.month)
    return day.year + (day.month - 1 + (day.day - 1 + share_of_day) / days_in_month) / 12


def decimal_year_after(day: date) -> float:
    """The end of that day."""
    return decimal_year(day, 1)


def day_at(year: float) -> date:
    """The day that begins nearest to a decimal calendar year."""
    months, rest = divmod(min(year, decimal_year(date.max)) * 12, 1)
    first = date(int(months // 12), int(months % 12) + 1, 1)
    return first + timedelta(round(rest * monthrange(first.year, first.month)[1]))


@dataclass(frozen=True)
class Timeline:
    """Operating years 1 to `years`.

    In year y, prices have been indexed for `lead_years + y` years and the plant has worn for
    `age_years + y`, both less `early_years`. So -1 leaves the first year as stated.
    """

    years: int
    # When year 1 begins, as a decimal calendar year.
    starts: float
    lead_years: float
    age_years: Values
    wear_rate: Values
    indexation_rate: Values
    # The stretch of each year that counts; see `calendar_parts`.
    part: tuple[float, float] = (0, 1)
    # How long before a year's end its recurring flows fall.
    early_years: float = 0.0

    @cached_property
    def operating_years(self) -> Array:
        return np.arange(1.0, self.years + 1)

    @cached_property
    def unworn(self) -> Array:
        """The share of a new plant's output."""
        return compounded(-self.wear_rate, self.age_years + self.operating_years - self.early_years)

    @cached_property
    def _general_index(self) -> Array:
        return self.index(self.indexation_rate)

    @cached_property
    def year_end_index(self) -> Array:
        if not self.early_years:
            return self._general_index
        return compounded(self.indexation_rate, self.lead_years + self.operating_years)

    @cached_property
    def calendar_years(self) -> Array:
        """The one in which each year's part begins."""
        return int(self.starts) + self.operating_years - (self.part[0] == 0)

    def rate_of(self, own: Values | Indexation | None) -> Values:
        """A line's own rate of indexation, else the general one."""
        return self.indexation_rate if own is None or isinstance(own, str) else own

    def index(self, rate: Values | Indexation | None = None) -> Array:
        """The price level at a line's own rate, else at the general one."""
        if rate is None or isinstance(rate, str):
            return self._general_index
        return compounded(rate, self.lead_years + self.operating_years - self.early_years)

    def split_at_new_year(self) -> "list[Timeline]":
        """Figures by calendar year change on 1 January, so a year across it has two parts."""
        new_year = 1 - self.starts % 1
        if new_year == 1:
            return [self]
        return [replace(self, part=part) for part in ((0, new_year), (new_year, 1))]

    def share_between(self, starts: Values, ends: Values) -> Array:
        """The share of each year that lies between two decimal calendar years."""
        opens, closes = (self.starts + self.operating_years - 1 + edge for edge in self.part)
        shares: Array = np.minimum(closes, ends) - np.maximum(opens, starts)
        return shares.clip(0, 1)


@dataclass(frozen=True)
class OperatingFlows:
    """Yearly amounts, all positive as named."""

    revenue_pln: Mapping[str, Array]
    deductions_pln: Mapping[str, Array]
    one_off_pln: Array

    @cached_property
    def expenses_pln(self) -> Array:
        return total([0 * self.one_off_pln[:1], *self.deductions_pln.values()])

    @cached_property
    def net_operating_income_pln(self) -> Array:
        return total(self.revenue_pln.values()) - self.expenses_pln


def paid_share(curtailment: Curtailment | None) -> Values:
    """Of the output: what is delivered, or is compensated as if it had been."""
    return 1 - curtailment.share * (1 - curtailment.compensated_share) if curtailment else 1.0


def calendar_parts(streams: tuple[RevenueStream, ...], timeline: Timeline) -> list[Timeline]:
    """The timeline, in two parts if any of the streams' figures go by calendar year."""
    stated = (
        each
        for s in streams
        for each in (s.price_path, s.capture_rate, s.unsupported_share, s.index_ratio)
    )
    is_by_year = any(isinstance(each, dict) for each in stated)
    return timeline.split_at_new_year() if is_by_year else [timeline]


def year_weights(years: Iterable[int], part: Timeline) -> dict[int, Array]:
    """How much each calendar year's figure counts in each year: interpolated, and level beyond."""
    known = sorted(years)
    return {year: np.interp(part.calendar_years, known, np.equal(known, year)) for year in known}


def by_calendar_year(
    stated: Values | Mapping[int, float] | None, part: Timeline, default: float = 0.0
) -> Values:
    if not isinstance(stated, Mapping):
        return default if stated is None else stated
    return total(stated[year] * weight for year, weight in year_weights(stated, part).items())


def along_path(path: Mapping[int, float], rate: Indexation | None, part: Timeline) -> Array:
    """Nominal figures by calendar year, indexed after the last."""
    years_indexed = np.maximum(part.calendar_years - max(path), 0)
    return by_calendar_year(path, part) * compounded(part.rate_of(rate), years_indexed)


def check_path(where: str, key: str, path: Iterable[int], term: Term, timeline: Timeline) -> None:
    first_year = int(max(stream_term(term, timeline)[0], timeline.starts))
    if min(path) > first_year:
        raise InputError(
            where,
            phrase("its {key} begins in {year}, after it is first paid", key=key, year=min(path)),
            phrase("Add a figure for {first_year}, or a later starts.", first_year=first_year),
        )


def stream_prices(stream: RevenueStream, part: Timeline) -> Array:
    """Each year's nominal price in złoty per MWh, before any capture rate."""
    if stream.price_path is None:
        assert stream.price_pln_per_mwh is not None
        return figure(stream.price_pln_per_mwh) * part.index(stream.indexation_rate)
    where = phrase("the stream '{name}'", name=stream.name)
    check_path(where, "price_path", stream.price_path, stream, part)
    return along_path(stream.price_path, stream.indexation_rate, part)


def stream_term(stream: Term, timeline: Timeline) -> tuple[float, float]:
    """From when to when it pays, as decimal calendar years."""
    starts = decimal_year(stream.starts) if stream.starts else timeline.starts
    if stream.ends:
        return starts, decimal_year_after(stream.ends)
    return starts, starts + (stream.years or np.inf)


def market_overlap(market: RevenueStream, contract: RevenueStream, timeline: Timeline) -> Array:
    """The share of each year in which both run."""
    opens, closes = zip(stream_term(market, timeline), stream_term(contract, timeline), strict=True)
    return timeline.share_between(max(opens), min(closes))


def stream_shares(streams: tuple[RevenueStream, ...], timeline: Timeline) -> dict[str, Array]:
    """The share of each year's energy that each stream pays for."""
    shares = {
        stream.name: by_case(stream.share * timeline.share_between(*stream_term(stream, timeline)))
        for stream in streams
    }
    for market in (stream for stream in streams if stream.kind == "market"):
        contracted = total(
            stream.share * market_overlap(market, stream, timeline)
            for stream in streams
            if stream.kind == "fixed_price"
        )
        shares[market.name] = np.maximum(shares[market.name] - contracted, 0)
    return shares


def check_streams(streams: tuple[RevenueStream, ...], timeline: Timeline) -> None:
    """Refuse energy that is sold twice, or not at all, at any moment of the forecast."""
    terms = [stream_term(stream, timeline) for stream in streams]
    last = timeline.starts + timeline.years
    changes = {timeline.starts, *(moment for term in terms for moment in term)}
    for moment in sorted(m + _SHARE_TOLERANCE for m in changes):
        if not timeline.starts < moment < last:
            continue
        live = [s for s, (opens, ends) in zip(streams, terms, strict=True) if opens < moment < ends]
        sold = sum(s.share for s in live if s.kind == "fixed_price")
        hedged = sum(s.share for s in live if s.kind == "contract_for_difference")
        if sold + hedged > 1 + _SHARE_TOLERANCE:
            raise InputError(
                "streams",
                phrase(
                    "in {moment} the contracts cover {sold:pct.0} of the energy",
                    moment=int(moment),
                    sold=sold + hedged,
                ),
                phrase("Lower a share, or end one contract before the next starts."),
            )
        if sold < 1 - _SHARE_TOLERANCE and all(s.kind != "market" for s in live):
            raise InputError(
                "streams",
                phrase(
                    "in {moment} no stream buys {value:pct.0} of the energy",
                    moment=int(moment),
                    value=1 - sold,
                ),
                phrase(
                    "Add a stream of kind market, with a price of 0 if that energy earns nothing."
                ),
            )


def stream_revenue(
    streams: tuple[RevenueStream, ...], energy_mwh: Values, timeline: Timeline
) -> dict[str, Array]:
    """Each stream's yearly revenue on the energy sold, which the caller has already worn."""
    parts = [_paid_per_mwh(streams, part) for part in calendar_parts(streams, timeline)]
    return {s.name: energy_mwh * total(paid[s.name] for paid in parts) for s in streams}


def _paid_per_mwh(streams: tuple[RevenueStream, ...], part: Timeline) -> dict[str, Array]:
    shares = stream_shares(streams, part)
    prices = {s.name: s.multiplier * stream_prices(s, part) for s in streams}
    base_price = total(prices[stream.name] for stream in streams if stream.kind == "market")
    paid = {}
    for stream in streams:
        price = prices[stream.name] * by_calendar_year(stream.capture_rate, part)
        if stream.kind == "contract_for_difference":
            settled_against = base_price * by_calendar_year(stream.index_ratio, part, 1.0)
            supported = 1 - by_calendar_year(stream.unsupported_share, part)
            price = supported * (price - settled_against)
        paid[stream.name] = shares[stream.name] * price
    return paid


def one_off_costs(
    replacements: Iterable[Replacement], decommissioning: Decommissioning | None, timeline: Timeline
) -> Array:
    """Replacements, and decommissioning less salvage, indexed to their years."""
    costs = [(item.year, item.cost_pln) for item in replacements]
    if decommissioning:
        costs.append((timeline.years, decommissioning.cost_pln - decommissioning.salvage_pln))
    if not costs:
        return np.zeros((1, timeline.years))
    return timeline.year_end_index * total(
        cost_pln * (timeline.operating_years == year) for year, cost_pln in costs
    )
