"""The one cash-flow model: a property's operating years, before financing and income tax.

A valuation adds outlays, a loan and a residual value to it; an appraisal adds tax as well.
"""

from calendar import monthrange
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from schemas.financing import Decommissioning, Replacement
from schemas.revenue import RevenueStream, figure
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


@dataclass(frozen=True)
class Timeline:
    """Operating years 1 to `years`.

    In year y, prices have been indexed for `lead_years + y` years and the plant has worn for
    `age_years + y`. So -1 leaves the first year as stated.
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

    @cached_property
    def operating_years(self) -> Array:
        return np.arange(1.0, self.years + 1)

    @cached_property
    def unworn(self) -> Array:
        """The share of a new plant's output."""
        return compounded(-self.wear_rate, self.age_years + self.operating_years)

    @cached_property
    def _general_index(self) -> Array:
        return compounded(self.indexation_rate, self.lead_years + self.operating_years)

    def index(self, rate: Values | None = None) -> Array:
        """The price level at a line's own rate, else at the general one."""
        if rate is None:
            return self._general_index
        return compounded(rate, self.lead_years + self.operating_years)

    def share_between(self, starts: float, ends: float) -> Array:
        """The share of each year that lies between two decimal calendar years."""
        opens, closes = (self.starts + self.operating_years - 1 + edge for edge in self.part)
        shares: Array = np.minimum(closes, ends) - np.maximum(opens, starts)
        return shares.clip(0, 1)


@dataclass(frozen=True)
class OperatingFlows:
    """Yearly amounts, all positive as named."""

    revenue_pln: Mapping[str, Array]
    expenses_pln: Array
    one_off_pln: Array

    @cached_property
    def net_operating_income_pln(self) -> Array:
        return total(self.revenue_pln.values()) - self.expenses_pln


def calendar_parts(streams: tuple[RevenueStream, ...], timeline: Timeline) -> list[Timeline]:
    """A path's price changes on 1 January, so a year that straddles it is worked in two parts."""
    new_year = 1 - timeline.starts % 1
    if new_year == 1 or not any(stream.price_path for stream in streams):
        return [timeline]
    return [replace(timeline, part=part) for part in ((0, new_year), (new_year, 1))]


def stream_prices(stream: RevenueStream, part: Timeline) -> Array:
    """Each year's nominal price in złoty per MWh, before any capture rate."""
    if stream.price_pln_per_mwh is not None:
        return figure(stream.price_pln_per_mwh) * part.index(stream.indexation_rate)
    weights, years_indexed = path_weights(stream, part)
    rate = part.indexation_rate if stream.indexation_rate is None else stream.indexation_rate
    prices = total(price * weights[year] for year, price in (stream.price_path or {}).items())
    return prices * compounded(rate, years_indexed)


def path_weights(stream: RevenueStream, timeline: Timeline) -> tuple[dict[int, Array], Array]:
    """How much each of a path's prices counts in each year, and the years since the path ended."""
    years = sorted(stream.price_path or {})
    first_year = int(max(stream_term(stream, timeline)[0], timeline.starts))
    if years[0] > first_year:
        raise InputError(
            phrase("the stream '{name}'", name=stream.name),
            phrase("its price_path begins in {years}, after the stream does", years=years[0]),
            phrase("Add a price for {first_year}.", first_year=first_year),
        )
    calendar = int(timeline.starts) + timeline.operating_years - (timeline.part[0] == 0)
    weights = {year: np.interp(calendar, years, np.equal(years, year)) for year in years}
    return weights, np.maximum(calendar - years[-1], 0)


def stream_term(stream: RevenueStream, timeline: Timeline) -> tuple[float, float]:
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
        price = prices[stream.name] * stream.capture_rate
        if stream.kind == "contract_for_difference":
            price = price - base_price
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
    return timeline.index() * total(
        cost_pln * (timeline.operating_years == year) for year, cost_pln in costs
    )
