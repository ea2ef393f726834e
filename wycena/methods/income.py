"""A property's yearly income in złoty (Polny 2021, equations 8 to 12)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from schemas.engagement import Forecast
from schemas.income import IncomeKind, InvestmentIncome, LineTerms, ProfitsIncome
from schemas.revenue import Indexation, figure
from wycena.methods.arrays import Array, Values, total
from wycena.methods.cash_flows import (
    OperatingFlows,
    Timeline,
    along_path,
    check_path,
    one_off_costs,
    paid_share,
    stream_revenue,
    stream_term,
)
from wycena.methods.costs import ExchangeRates, ItemCost, cost_of, exchange_rate
from wycena.methods.leases import Period, lasting_lease, lease_periods

Unit = Literal["MWh", "m2", "PLN"]
AnyIncome = ProfitsIncome | InvestmentIncome


@dataclass(frozen=True)
class Line:
    """quantity × price a year, in today's prices. A line with no unit is a plain amount.

    A line's `terms`, or a lease's `periods`, say how the years depart from that.
    """

    name: str
    kind: IncomeKind
    price: Values
    quantity: Values = 1.0
    unit: Unit | None = None
    indexation_rate: Indexation | None = None
    terms: LineTerms | None = None
    periods: tuple[Period, ...] = ()

    @property
    def amount_pln(self) -> Values:
        return self.quantity * self.price

    @property
    def is_share(self) -> bool:
        return self.terms is not None and self.terms.share_of_revenue is not None


def owner_share(spec: AnyIncome) -> float:
    return spec.owner_share if isinstance(spec, ProfitsIncome) else 1.0


def paid_energy_mwh(spec: AnyIncome) -> Values | None:
    """A year's, before wear. None where the property is no plant."""
    if not isinstance(spec, ProfitsIncome) or spec.energy_mwh is None:
        return None
    return spec.energy_mwh * paid_share(spec.curtailment)


def energy_lines(spec: ProfitsIncome) -> Iterator[Line]:
    """Energy at prices that last. Revenue streams differ by year, and are no lines."""
    prices = {"energy": spec.energy_pln_per_mwh, "certificates": spec.certificate_pln_per_mwh}
    for name, price in prices.items():
        if price is not None and (energy_mwh := paid_energy_mwh(spec)) is not None:
            yield Line(name, "revenue", figure(price), energy_mwh, "MWh")


def rent_lines(spec: InvestmentIncome, rates: ExchangeRates) -> Iterator[Line]:
    """Potential rent, and what vacancy takes from it."""
    rents = []
    for lease in spec.rent_roll:
        rate = exchange_rate(lease.currency, rates)
        periods = tuple(lease_periods(lease, spec.vacancy_rate, rates))
        if lease.rent_per_year is not None:
            rents.append(Line(lease.name, "revenue", lease.rent_per_year * rate, periods=periods))
        elif lease.rent_per_m2_month is not None and lease.area_m2 is not None:
            price = 12 * lease.rent_per_m2_month * rate
            rents.append(Line(lease.name, "revenue", price, lease.area_m2, "m2", periods=periods))
    yield from rents
    yield Line("vacancy", "vacancy", spec.vacancy_rate, total(r.amount_pln for r in rents), "PLN")


def stated_lines(spec: AnyIncome) -> Iterator[Line]:
    """Other revenue, the operator's costs and the property's expenses."""
    for name, kind, stated in spec.stated_lines:
        if not isinstance(stated, LineTerms):
            yield Line(name, kind, stated)
        elif stated.pln_per_mwh is not None and (energy_mwh := paid_energy_mwh(spec)) is not None:
            rate = stated.indexation_rate
            yield Line(name, kind, stated.pln_per_mwh, energy_mwh, "MWh", rate, stated)
        else:
            amount_pln = total(x for x in (stated.amount_pln, stated.at_least_pln) if x is not None)
            yield Line(name, kind, amount_pln, indexation_rate=stated.indexation_rate, terms=stated)


def tax_lines(
    spec: AnyIncome, land_area_m2: float, land_value_pln: Values, costs: Mapping[str, ItemCost]
) -> Iterator[Line]:
    """The property's taxes and fees."""
    if np.any(spec.land_tax_pln_per_m2):
        yield Line("land_tax", "tax", spec.land_tax_pln_per_m2, land_area_m2, "m2")
    if building := spec.building_tax:
        yield Line("building_tax", "tax", building.pln_per_m2, building.area_m2, "m2")
    if structure := spec.structure_tax:
        taxed_pln: Values | None = structure.base_pln
        if taxed_pln is None:
            taxed_pln = cost_of(structure.items, costs, "income.structure_tax.items")
        rate = structure.indexation_rate
        yield Line("structure_tax", "tax", structure.rate, taxed_pln, "PLN", rate)
    if (fee := spec.usufruct_fee) and fee.rate is not None:
        yield Line("usufruct_fee", "tax", fee.rate, land_value_pln, "PLN")
    elif fee and fee.yearly_pln is not None:
        yield Line("usufruct_fee", "tax", fee.yearly_pln)


def on_market_terms(spec: AnyIncome) -> AnyIncome:
    """The income that lasts: no revenue that ends, and each lease on the terms that follow it."""
    if isinstance(spec, InvestmentIncome):
        leases = tuple(filter(None, map(lasting_lease, spec.rent_roll)))
        return spec.model_copy(update={"rent_roll": leases})
    streams = tuple(s for s in spec.streams if s.kind == "market" or not s.expires)
    lines = {
        name: line
        for name, line in spec.revenue_pln.items()
        if not (isinstance(line, LineTerms) and line.expires)
    }
    return spec.model_copy(update={"streams": streams, "revenue_pln": lines})


def streams_by_year(spec: AnyIncome, timeline: Timeline) -> dict[str, Array]:
    energy_mwh = paid_energy_mwh(spec)
    if not isinstance(spec, ProfitsIncome) or not spec.streams or energy_mwh is None:
        return {}
    return stream_revenue(spec.streams, energy_mwh * timeline.unworn, timeline)


def is_worn(line: Line, forecast: Forecast | None) -> bool:
    """Output always wears. A path or a share's floor is stated as it will be paid."""
    if line.terms and (line.terms.path_pln or line.is_share):
        return False
    applies_to = forecast.wear_applies_to if forecast else "output"
    if line.unit == "MWh" or applies_to == "net_income":
        return True
    return applies_to == "revenue" and line.kind in ("revenue", "vacancy")


def _by_year(line: Line, timeline: Timeline, revenue_pln: Values = 0.0) -> Array:
    """Before wear."""
    if line.periods:
        return total(period.rent_by_year_pln(timeline) for period in line.periods)
    amounts_pln = line.amount_pln * timeline.index(line.indexation_rate)
    if (terms := line.terms) is None:
        return amounts_pln
    term = stream_term(terms, timeline)
    if terms.path_pln:
        check_path(f"income, '{line.name}'", "path_pln", terms.path_pln, terms, timeline)
        return total(
            along_path(terms.path_pln, terms.indexation_rate, part) * part.share_between(*term)
            for part in timeline.split_at_new_year()
        )
    if terms.share_of_revenue is not None:
        amounts_pln = np.maximum(amounts_pln, terms.share_of_revenue * revenue_pln)
    return amounts_pln * timeline.share_between(*term)


def lines_by_year(
    spec: AnyIncome,
    lines: list[Line],
    forecast: Forecast | None,
    timeline: Timeline,
    revenue_factor: Values = 1.0,
    expenses_factor: Values = 1.0,
) -> tuple[dict[str, Array], dict[str, Array]]:
    """Each revenue and each deduction, before the owner's share."""

    def worn(line: Line, amounts_pln: Array) -> Array:
        return amounts_pln * timeline.unworn if is_worn(line, forecast) else amounts_pln

    earned = [line for line in lines if line.kind == "revenue"]
    revenue = {x.name: worn(x, _by_year(x, timeline)) for x in earned if not x.is_share}
    revenue |= streams_by_year(spec, timeline)
    revenue = {name: revenue_factor * amounts_pln for name, amounts_pln in revenue.items()}
    if shares := [line for line in earned if line.is_share]:
        others_pln = total(revenue.values())
        revenue |= {line.name: _by_year(line, timeline, others_pln) for line in shares}

    deductions = {}
    for line in (line for line in lines if line.kind == "vacancy"):
        periods = (period for lease in earned for period in lease.periods)
        lost_pln = total(each.vacancy_rate * each.rent_by_year_pln(timeline) for each in periods)
        deductions[line.name] = revenue_factor * worn(line, lost_pln)
    borne = [line for line in lines if line.kind not in ("revenue", "vacancy")]
    received_pln: Values = 0.0
    if any(line.is_share for line in borne):
        received_pln = total(revenue.values()) - total(deductions.values())
    for line in borne:
        deductions[line.name] = expenses_factor * worn(line, _by_year(line, timeline, received_pln))
    return revenue, deductions


def forecast_income(
    spec: AnyIncome,
    lines: list[Line],
    forecast: Forecast | None,
    timeline: Timeline,
    revenue_factor: Values = 1.0,
    expenses_factor: Values = 1.0,
) -> OperatingFlows:
    """The owner's share of each year."""
    flows = lines_by_year(spec, lines, forecast, timeline, revenue_factor, expenses_factor)
    if np.any((share := owner_share(spec)) != 1):
        for amounts in flows:
            amounts.update({name: share * yearly for name, yearly in amounts.items()})
    return OperatingFlows(
        *flows,
        one_off_pln=one_off_costs(
            forecast.replacements if forecast else (),
            forecast.decommissioning if forecast else None,
            timeline,
        ),
    )
