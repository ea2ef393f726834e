"""A property's yearly income in złoty (Polny 2021, equations 8 to 12)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from schemas.engagement import Forecast
from schemas.income import IncomeKind, InvestmentIncome, ProfitsIncome
from schemas.revenue import figure
from wycena.methods.arrays import Array, Values, total
from wycena.methods.cash_flows import OperatingFlows, Timeline, one_off_costs, stream_revenue
from wycena.methods.costs import ExchangeRates, ItemCost, cost_of, exchange_rate

Unit = Literal["MWh", "m2", "PLN"]


@dataclass(frozen=True)
class Line:
    """quantity × price a year, in today's prices. A line with no unit is a plain amount."""

    name: str
    kind: IncomeKind
    price: Values
    quantity: Values = 1.0
    unit: Unit | None = None

    @property
    def amount_pln(self) -> Values:
        return self.quantity * self.price


def owner_share(spec: ProfitsIncome | InvestmentIncome) -> float:
    return spec.owner_share if isinstance(spec, ProfitsIncome) else 1.0


def business_lines(spec: ProfitsIncome) -> Iterator[Line]:
    """Revenue and the operator's costs, but for revenue streams, which differ by year."""
    prices = {"energy": spec.energy_pln_per_mwh, "certificates": spec.certificate_pln_per_mwh}
    for name, price in prices.items():
        if price is not None and spec.energy_mwh is not None:
            yield Line(name, "revenue", figure(price), spec.energy_mwh, "MWh")
    for name, amount_pln in spec.revenue_pln.items():
        yield Line(name, "revenue", amount_pln)
    for name, amount_pln in spec.operator_costs_pln.items():
        yield Line(name, "operator_cost", amount_pln)


def rent_lines(spec: InvestmentIncome, rates: ExchangeRates) -> Iterator[Line]:
    """Potential rent, and what vacancy takes from it."""
    rents = []
    for lease in spec.rent_roll:
        rate = exchange_rate(lease.currency, rates)
        if lease.rent_per_year is not None:
            rents.append(Line(lease.name, "revenue", lease.rent_per_year * rate))
        elif lease.rent_per_m2_month is not None and lease.area_m2 is not None:
            yearly_pln_per_m2 = 12 * lease.rent_per_m2_month * rate
            rents.append(Line(lease.name, "revenue", yearly_pln_per_m2, lease.area_m2, "m2"))
    yield from rents
    yield Line("vacancy", "vacancy", spec.vacancy_rate, total(r.amount_pln for r in rents), "PLN")


def property_lines(
    spec: ProfitsIncome | InvestmentIncome,
    land_area_m2: float,
    land_value_pln: Values,
    costs: Mapping[str, ItemCost],
) -> Iterator[Line]:
    """The property's own expenses, taxes and fees."""
    for name, amount_pln in spec.expenses_pln.items():
        yield Line(name, "expense", amount_pln)
    yield Line("land_tax", "tax", spec.land_tax_pln_per_m2, land_area_m2, "m2")
    if building := spec.building_tax:
        yield Line("building_tax", "tax", building.pln_per_m2, building.area_m2, "m2")
    if structure := spec.structure_tax:
        taxed_pln = cost_of(structure.items, costs, "income.structure_tax.items")
        yield Line("structure_tax", "tax", structure.rate, taxed_pln, "PLN")
    if (fee := spec.usufruct_fee) and fee.rate is not None:
        yield Line("usufruct_fee", "tax", fee.rate, land_value_pln, "PLN")
    elif fee and fee.yearly_pln is not None:
        yield Line("usufruct_fee", "tax", fee.yearly_pln)


def streams_by_year(spec: ProfitsIncome | InvestmentIncome, timeline: Timeline) -> dict[str, Array]:
    if not isinstance(spec, ProfitsIncome) or not spec.streams or spec.energy_mwh is None:
        return {}
    return stream_revenue(spec.streams, spec.energy_mwh * timeline.unworn, timeline)


def forecast_income(
    spec: ProfitsIncome | InvestmentIncome,
    lines: list[Line],
    forecast: Forecast | None,
    timeline: Timeline,
    revenue_factor: Values = 1.0,
    expenses_factor: Values = 1.0,
) -> OperatingFlows:
    """The owner's share of each year. The method wears the whole net income, expenses too."""
    share = owner_share(spec)
    growth = timeline.unworn * timeline.index()
    spares_expenses = forecast is not None and forecast.wear_applies_to == "revenue"

    revenue = {line.name: line.amount_pln * growth for line in lines if line.kind == "revenue"}
    revenue |= streams_by_year(spec, timeline)
    vacancy = total(line.amount_pln for line in lines if line.kind == "vacancy")
    expenses = total(line.amount_pln for line in lines if line.kind not in ("revenue", "vacancy"))
    return OperatingFlows(
        revenue_pln={name: share * revenue_factor * yearly for name, yearly in revenue.items()},
        expenses_pln=share * revenue_factor * vacancy * growth
        + share * expenses_factor * expenses * (timeline.index() if spares_expenses else growth),
        one_off_pln=one_off_costs(
            forecast.replacements if forecast else (),
            forecast.decommissioning if forecast else None,
            timeline,
        ),
    )
