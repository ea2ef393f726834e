"""What a reviewer would ask of the leases: the tenants', and that of the site."""

import re
from collections.abc import Iterator
from datetime import timedelta

from schemas.base import Notice
from schemas.income import InvestmentIncome, LineTerms, ProfitsIncome
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.arrays import single
from wycena.methods.cash_flows import Timeline, day_at, decimal_year_after, stream_term
from wycena.methods.income import AnyIncome
from wycena.methods.leases import lease_periods
from wycena.valuation.model import Property

_GROUND_RENT = re.compile(
    r"(?<![^\W_])(leases?|rents?|dzier.aw\w*|czynsz\w*|naj(em|mu))(?![^\W_])", re.IGNORECASE
)
_A_DAY = 1 / 365
_STEADY, _UNSTEADY = 0.05, 0.25
_MOST_TIMES_THE_MARKET = 3


def ground_rents(income: AnyIncome) -> dict[str, float | LineTerms]:
    """The expenses whose names say that they are rent for the site."""
    return {
        name: line
        for name, kind, line in income.stated_lines
        if kind == "expense" and line and _GROUND_RENT.search(name)
        if isinstance(income, ProfitsIncome) or re.search("ground|land|grunt|dzier", name.lower())
    }


def lease_doubts(asset: Property, timeline: Timeline | None) -> Iterator[Notice]:
    """Simple capitalisation has no timeline."""
    yield from _owned_and_rented(asset)
    if isinstance(asset.income, InvestmentIncome):
        yield from _far_from_the_market(asset, asset.income)
    if timeline is None:
        yield from _unsteady_income(asset)
        return
    yield from _past_the_ground_lease(asset, timeline)
    if isinstance(asset.income, InvestmentIncome):
        yield from _lease_ends(asset, asset.income, timeline)


def _far_from_the_market(asset: Property, income: InvestmentIncome) -> Iterator[Notice]:
    for lease in (lease for lease in income.rent_roll if lease.then):
        periods = list(lease_periods(lease, income.vacancy_rate, asset.engagement.exchange_rates))
        rents = {period.kind: single(period.yearly_rent_pln) for period in periods}
        lower, higher = sorted((rents["contract"], rents["market"]))
        if lower and higher > _MOST_TIMES_THE_MARKET * lower:
            yield notice(
                "rent_far_from_market",
                "'{name}' pays {contract:pln} a year, and then {market:pln}. Check the currency "
                "and the unit of both rents.",
                name=lease.name,
                contract=rents["contract"],
                market=rents["market"],
            )


def _owned_and_rented(asset: Property) -> Iterator[Notice]:
    if (rents := ground_rents(asset.income)) and single(asset.land_value_pln) > 0:
        yield notice(
            "rent_on_owned_land",
            "Rent is paid for the site ({names}), yet land worth {land:pln} is counted as owned. "
            "If it is leased, set conventions: practice and give no more of it than land.parcels.",
            names=", ".join(rents),
            land=single(asset.land_value_pln),
        )


def _unsteady_income(asset: Property) -> Iterator[Notice]:
    """A lease with no terms to follow it is taken as renewed. Streams have their own warning."""
    income = asset.income
    if isinstance(income, InvestmentIncome):
        roll = (x if x.then else x.model_copy(update={"ends": None}) for x in income.rent_roll)
        income = income.model_copy(update={"rent_roll": tuple(roll)})
    elif income.streams:
        return
    first_pln, lasting_pln = (
        single(each.operate(asset.first_year()).net_operating_income_pln)
        for each in (asset, asset.with_blocks(income=income).on_market_terms)
    )
    if abs(lasting_pln - first_pln) > _UNSTEADY * abs(first_pln):
        raise InputError(
            "technique",
            phrase(
                "capitalisation needs a steady income, but the first year's is {first:pln} and "
                "the lasting one {lasting:pln}",
                first=first_pln,
                lasting=lasting_pln,
            ),
            phrase("Use discounted_cash_flow, with a forecast."),
        )
    if abs(lasting_pln - first_pln) > _STEADY * abs(first_pln):
        yield notice(
            "capitalised_income_changes",
            "The first year's income of {first:pln} is capitalised as if it lasted, but once the "
            "present terms end it is {lasting:pln}. Use discounted cash flow (§11 and §12).",
            first=first_pln,
            lasting=lasting_pln,
        )


def _past_the_ground_lease(asset: Property, timeline: Timeline) -> Iterator[Notice]:
    rents = ground_rents(asset.income)
    terms = [line for line in rents.values() if isinstance(line, LineTerms) and line.expires]
    if not rents or len(terms) < len(rents):
        return
    ends = max(stream_term(line, timeline)[1] for line in terms)
    # A forecast has whole years, so it may overrun by up to half of one.
    if ends < timeline.starts + timeline.years - 0.5 or asset.engagement.capitalises:
        yield notice(
            "forecast_past_lease",
            "The rent for the site ({names}) ends on {ends}, yet income is counted after that. "
            "End the forecast with the lease, or add the rent of its renewal.",
            names=", ".join(rents),
            ends=day_at(ends) - timedelta(1),
        )


def _lease_ends(asset: Property, income: InvestmentIncome, timeline: Timeline) -> Iterator[Notice]:
    last, rates = timeline.starts + timeline.years, asset.engagement.exchange_rates
    lapsing, changing = [], []
    for lease in income.rent_roll:
        if lease.ends and not lease.then and decimal_year_after(lease.ends) < last - 0.5:
            lapsing.append(lease.name)
        *_, final = lease_periods(lease, income.vacancy_rate, rates)
        if final.starts > last + _A_DAY:
            changing.append(lease.name)
    if lapsing:
        yield notice(
            "forecast_past_lease",
            "These leases end within the forecast, and their space then earns nothing: {names}. "
            "If it will be let again, give the market terms as `then`.",
            names=", ".join(lapsing),
        )
    if changing and asset.engagement.capitalises:
        yield notice(
            "lease_outlasts_forecast",
            "The residual value takes no account of the contract rent or the void that these "
            "leases still have after the forecast: {names}. A forecast should last while the "
            "income changes (§12).",
            names=", ".join(changing),
        )
