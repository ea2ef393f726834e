"""An engagement as cash flows. Any number in it may be an array of cases."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from schemas.costs import ConstructionSpec
from schemas.engagement import Engagement, Forecast, LifeStage, Project, Scenario
from schemas.evidence import CatalogueItem
from schemas.income import InvestmentIncome, ProfitsIncome
from wycena.methods import building, value
from wycena.methods.arrays import Array, Values, by_case, side_by_side, total
from wycena.methods.cash_flows import OperatingFlows, Timeline, decimal_year_after
from wycena.methods.costs import ItemCost, item_costs, phase_cost, require_items
from wycena.methods.discounting import compounded, discount_factors, present_value
from wycena.methods.income import Line, business_lines, forecast_income, property_lines, rent_lines
from wycena.methods.loans import loan_schedule

_USUAL_PERMIT_ITEMS = ("building_permit", "connection_terms")


@dataclass(frozen=True)
class Property:
    """What is built, what it costs and what it earns."""

    engagement: Engagement
    catalogue_items: tuple[CatalogueItem, ...]
    land_value_pln: Values
    # In place of the sum of the items.
    construction_pln: Values | None = None
    revenue_factor: Values = 1.0
    expenses_factor: Values = 1.0

    @property
    def construction(self) -> ConstructionSpec:
        assert self.engagement.construction
        return self.engagement.construction

    @property
    def income(self) -> ProfitsIncome | InvestmentIncome:
        assert self.engagement.income
        return self.engagement.income

    @property
    def forecast(self) -> Forecast:
        assert self.engagement.forecast
        return self.engagement.forecast

    @cached_property
    def project(self) -> Project:
        """A property in operation is a finished project."""
        is_project = self.engagement.stage == "project"
        return self.engagement.project or Project(reached="planned" if is_project else "finished")

    @cached_property
    def costs(self) -> dict[str, ItemCost]:
        return item_costs(self.construction, self.catalogue_items, self.engagement.exchange_rates)

    @cached_property
    def itemised_pln(self) -> Array:
        return total(cost.cost_pln for cost in self.costs.values())

    @property
    def permit_items(self) -> tuple[str, ...]:
        """The preparation items that are paid after the design."""
        prepared = [name for name, cost in self.costs.items() if cost.phase == "preparation"]
        if self.project.permit_items is None:
            return tuple(name for name in _USUAL_PERMIT_ITEMS if name in prepared)
        require_items(self.project.permit_items, prepared, "project.permit_items")
        return tuple(dict.fromkeys(self.project.permit_items))

    @cached_property
    def budget(self) -> building.Budget:
        scale = 1.0 if self.construction_pln is None else self.construction_pln / self.itemised_pln
        permits_pln = total(self.costs[name].cost_pln for name in self.permit_items)
        return building.Budget(
            land_pln=self.land_value_pln,
            design_pln=scale * (phase_cost(self.costs, "preparation") - permits_pln),
            permits_pln=scale * permits_pln,
            works_pln=scale * phase_cost(self.costs, "construction"),
        )

    @property
    def land_share(self) -> Array:
        return self.land_value_pln / self.budget.total_pln

    @cached_property
    def lines(self) -> list[Line]:
        if isinstance(self.income, ProfitsIncome):
            earned = business_lines(self.income)
        else:
            earned = rent_lines(self.income, self.engagement.exchange_rates)
        area_m2 = sum(parcel.area_m2 for parcel in self.engagement.land.parcels)
        borne = property_lines(self.income, area_m2, self.land_value_pln, self.costs)
        return [*earned, *borne]

    def works_done(self, stage: LifeStage) -> float:
        """A stage under construction that has not been reached is shown half built."""
        if stage == "under_construction":
            return self.project.works_done or 0.5
        return float(stage == "finished")

    def works_left(self, stage: LifeStage) -> Array:
        return building.works_left_by_year(self.project, stage, self.works_done(stage))

    def timeline(self, years: int, stage: LifeStage | None = None) -> Timeline:
        lead_years = len(self.works_left(stage or self.project.reached))
        is_worn_already = self.forecast.income_stated == "today"
        return Timeline(
            years=years,
            starts=decimal_year_after(self.engagement.valuation_date) + lead_years,
            lead_years=lead_years,
            age_years=0.0 if is_worn_already else self.forecast.years_in_service,
            wear_rate=self.forecast.wear_rate,
            indexation_rate=self.forecast.indexation_rate,
        )

    def first_year(self) -> Timeline:
        """The first operating year, with neither wear nor indexation."""
        starts = decimal_year_after(self.engagement.valuation_date)
        starts += len(self.works_left(self.project.reached))
        return Timeline(1, starts, lead_years=-1, age_years=-1, wear_rate=0, indexation_rate=0)

    def operate(self, timeline: Timeline) -> OperatingFlows:
        return forecast_income(
            self.income,
            self.lines,
            self.engagement.forecast,
            timeline,
            self.revenue_factor,
            self.expenses_factor,
        )


@dataclass(frozen=True)
class Pricing:
    """How a property's cash flows become a value."""

    rate: Values
    years: int
    capitalisation_rate: Values | None = None
    unworn_share: Values | None = None


@dataclass(frozen=True)
class Discounted:
    """A scenario's building years, operating years and residual value."""

    spent: building.Budget
    sources: building.Sources
    outlays_pln: Array
    operating: OperatingFlows
    instalments_pln: Array
    cash_flows_pln: Array
    retained_share: Values | None
    residual_pln: Array
    debt_pln: Array
    residual_year: int
    value_pln: Array


def discount(
    asset: Property, scenario: Scenario, pricing: Pricing, stage: LifeStage | None = None
) -> Discounted:
    """Polny (2021), equation 50 for a property in operation and 65 for a project."""
    stage = stage or asset.project.reached
    works_left = asset.works_left(stage)
    spent = asset.budget.spent(stage, asset.works_done(stage))
    sources = building.sources(scenario, asset.budget)
    outlays_pln = building.equity_outlays(
        asset.budget, spent, works_left, sources.equity_pln
    ) * compounded(asset.forecast.indexation_rate, np.arange(1.0, len(works_left) + 1))

    operating = asset.operate(asset.timeline(pricing.years, stage))
    instalments_pln, debt_pln = np.zeros((1, pricing.years)), np.zeros((1, 1))
    if scenario.loan:
        loan = loan_schedule(sources.loan_pln, scenario.loan, pricing.years)
        instalments_pln, debt_pln = loan.instalments_pln, loan.balance_pln[:, -1:]
    income_pln = operating.net_operating_income_pln
    cash_flows_pln = side_by_side(
        -outlays_pln, income_pln - instalments_pln - operating.one_off_pln
    )
    flows_worth_pln = present_value(cash_flows_pln, pricing.rate, first_year=1)

    retained = None
    residual_year = cash_flows_pln.shape[1]
    if asset.forecast.residual == "land":
        residual_pln = by_case(asset.land_value_pln)
    elif asset.forecast.residual == "capitalised":
        assert pricing.capitalisation_rate is not None
        residual_pln = income_pln[:, -1:] / pricing.capitalisation_rate
    else:
        residual_year += 1
        unworn = pricing.unworn_share
        if unworn is None:
            unworn = value.unworn_share(asset.forecast, pricing.years, asset.costs)
        retained = value.retained_share(asset.land_share, unworn)
        as_new_pln = asset.budget.total_pln
        if asset.engagement.stage == "operating":
            factor = discount_factors(pricing.rate, residual_year)
            as_new_pln = value.value_with_own_residual(flows_worth_pln, retained, factor)
        residual_pln = retained * as_new_pln

    residual_worth_pln = (residual_pln - debt_pln) * discount_factors(pricing.rate, residual_year)
    return Discounted(
        spent=spent,
        sources=sources,
        outlays_pln=outlays_pln,
        operating=operating,
        instalments_pln=instalments_pln,
        cash_flows_pln=cash_flows_pln,
        retained_share=retained,
        residual_pln=residual_pln,
        debt_pln=debt_pln,
        residual_year=residual_year,
        value_pln=flows_worth_pln + residual_worth_pln,
    )


def value_pln(asset: Property, scenario: Scenario, pricing: Pricing) -> Array:
    """By the engagement's technique."""
    if asset.engagement.technique == "capitalisation":
        return asset.operate(asset.first_year()).net_operating_income_pln / pricing.rate
    return discount(asset, scenario, pricing).value_pln
