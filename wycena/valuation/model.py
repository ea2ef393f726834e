"""An engagement as cash flows. Any number in it may be an array of cases."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from schemas.engagement import Engagement, Forecast, LifeStage, Project, Scenario
from schemas.evidence import CatalogueItem
from schemas.income import InvestmentIncome, ProfitsIncome
from schemas.land import LandValue
from wycena.methods import building, value
from wycena.methods.arrays import Array, Values, by_case, total
from wycena.methods.cash_flows import OperatingFlows, Timeline, decimal_year_after
from wycena.methods.costs import ItemCost, item_costs, phase_cost, require_items
from wycena.methods.discounting import compounded, discount_factors, present_value
from wycena.methods.income import (
    Line,
    energy_lines,
    forecast_income,
    on_market_terms,
    rent_lines,
    stated_lines,
    tax_lines,
)
from wycena.methods.loans import loan_schedule

_USUAL_PERMIT_ITEMS = ("building_permit", "connection_terms")


def land_value_pln(engagement: Engagement, compared: LandValue | None) -> float | None:
    """None where the land is leased, or is not valued apart."""
    return compared.value_pln if compared else engagement.overrides.values().get("land_value_pln")


@dataclass(frozen=True)
class Property:
    """What is built, what it costs and what it earns."""

    engagement: Engagement
    catalogue_items: tuple[CatalogueItem, ...]
    # 0 where the land is not valued.
    land_value_pln: Values
    # In place of the sum of the items.
    construction_pln: Values | None = None
    revenue_factor: Values = 1.0
    expenses_factor: Values = 1.0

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
        spec, rates = self.engagement.construction, self.engagement.exchange_rates
        return item_costs(spec, self.catalogue_items, rates) if spec else {}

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
            earned = energy_lines(self.income)
        else:
            earned = rent_lines(self.income, self.engagement.exchange_rates)
        taxes = tax_lines(
            self.income, self.engagement.land_area_m2, self.land_value_pln, self.costs
        )
        return [*earned, *stated_lines(self.income), *taxes]

    def with_blocks(self, **blocks: object) -> "Property":
        """With other blocks in its engagement, unchecked."""
        return replace(self, engagement=self.engagement.model_copy(update=blocks))

    @property
    def on_market_terms(self) -> "Property":
        return self.with_blocks(income=on_market_terms(self.income))

    def works_done(self, stage: LifeStage) -> float:
        """A stage under construction that has not been reached is shown half built."""
        if stage == "under_construction":
            return self.project.works_done or 0.5
        return float(stage == "finished")

    def works_left(self, stage: LifeStage) -> Array:
        """The share of the works in each building year to come."""
        if self.project.months_left and stage == self.project.reached:
            lengths = building.year_lengths(self.project.months_left)
            return (1 - self.works_done(stage)) * lengths / float(lengths.sum())
        return building.works_left_by_year(self.project, stage, self.works_done(stage))

    def building_year_lengths(self, stage: LifeStage) -> Array:
        """Of those to come, in years. Only the first may be short."""
        if self.project.months_left and stage == self.project.reached:
            return building.year_lengths(self.project.months_left)
        return np.ones_like(self.works_left(stage))

    def years_to_completion(self, stage: LifeStage) -> float:
        return float(self.building_year_lengths(stage).sum())

    def timeline(self, years: int, stage: LifeStage | None = None) -> Timeline:
        lead_years = self.years_to_completion(stage or self.project.reached)
        is_worn_already = self.forecast.income_stated == "today"
        return Timeline(
            years=years,
            starts=decimal_year_after(self.engagement.valuation_date) + lead_years,
            lead_years=lead_years,
            age_years=0.0 if is_worn_already else self.forecast.years_in_service,
            wear_rate=self.forecast.wear_rate,
            indexation_rate=self.forecast.indexation_rate,
            early_years=0.5 if self.forecast.timing == "mid_year" else 0.0,
        )

    def first_year(self) -> Timeline:
        """The first operating year, with neither wear nor indexation."""
        starts = decimal_year_after(self.engagement.valuation_date)
        starts += self.years_to_completion(self.project.reached)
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
class ResidualValue:
    """What is left `year` years after building ends, and what that was worked from."""

    value_pln: Array
    year: int
    retained_share: Values | None = None
    in_todays_prices_pln: Values | None = None
    price_index: Values | None = None
    # Its last year is the one that is capitalised.
    capitalised: OperatingFlows | None = None


@dataclass(frozen=True)
class Discounted:
    """A scenario's building years, operating years and residual value."""

    spent: building.Budget
    sources: building.Sources
    timeline: Timeline
    outlays_pln: Array
    # When each is paid, in years from the valuation date, and their present value.
    outlay_years: Array
    outlays_worth_pln: Array
    operating: OperatingFlows
    instalments_pln: Array
    residual: ResidualValue
    debt_pln: Array
    # Both on the day when building ends, in that day's prices. The first is before any loan.
    on_completion_pln: Array
    developer_profit_pln: Values
    value_pln: Array

    @property
    def building_years(self) -> int:
        return int(self.outlays_pln.shape[1])


def flows_worth(flows_pln: Array, rate: Values, timeline: Timeline) -> Array:
    """The present value of recurring flows in years 1, 2, ..., by the forecast's timing."""
    worth_pln = present_value(flows_pln, rate, first_year=1)
    return worth_pln * compounded(rate, timeline.early_years) if timeline.early_years else worth_pln


def discount(
    asset: Property, scenario: Scenario, pricing: Pricing, stage: LifeStage | None = None
) -> Discounted:
    """Polny (2021), equation 50 for a property in operation and 65 for a project.

    The residual method (§17) counts the land as in hand, and takes off the developer's profit.
    """
    stage, rate = stage or asset.project.reached, pricing.rate
    timeline = asset.timeline(pricing.years, stage)
    operating = asset.operate(timeline)
    earned_pln = flows_worth(operating.net_operating_income_pln, rate, timeline)
    if asset.forecast.replacements or asset.forecast.decommissioning:
        earned_pln = earned_pln - present_value(operating.one_off_pln, rate, first_year=1)
    residual = _residual(asset, pricing, timeline, operating, earned_pln)
    residual_factor = discount_factors(rate, residual.year)
    on_completion_pln = earned_pln + residual.value_pln * residual_factor

    works_left = asset.works_left(stage)
    spent = asset.budget.spent(stage, asset.works_done(stage))
    if asset.project.method == "residual":
        spent = replace(spent, land_pln=asset.land_value_pln)
    sources = building.sources(scenario, asset.budget)
    lengths = asset.building_year_lengths(stage)
    paid_in = np.cumsum(lengths) - timeline.early_years * lengths
    index = compounded(asset.forecast.indexation_rate, paid_in)
    outlays_pln = index * building.equity_outlays(
        asset.budget, spent, works_left, sources.equity_pln
    )
    outlays_worth_pln = np.sum(outlays_pln * discount_factors(rate, paid_in), axis=1, keepdims=True)
    profit_pln: Values = 0.0
    if profit := asset.project.developer_profit:
        profit_pln = building.developer_profit(
            profit, asset.budget, spent, works_left, index, on_completion_pln
        )

    owned_pln = on_completion_pln - profit_pln
    instalments_pln, debt_pln = np.zeros((1, pricing.years)), np.zeros((1, 1))
    if scenario.loan:
        loan = loan_schedule(sources.loan_pln, scenario.loan, pricing.years)
        instalments_pln, debt_pln = loan.instalments_pln, loan.balance_pln[:, -1:]
        owned_pln = owned_pln - flows_worth(instalments_pln, rate, timeline)
        owned_pln = owned_pln - debt_pln * residual_factor
    return Discounted(
        spent=spent,
        sources=sources,
        timeline=timeline,
        outlays_pln=outlays_pln,
        outlay_years=paid_in,
        outlays_worth_pln=outlays_worth_pln,
        operating=operating,
        instalments_pln=instalments_pln,
        residual=residual,
        debt_pln=debt_pln,
        on_completion_pln=on_completion_pln,
        developer_profit_pln=profit_pln,
        value_pln=owned_pln * discount_factors(rate, timeline.lead_years) - outlays_worth_pln,
    )


def _residual(
    asset: Property,
    pricing: Pricing,
    timeline: Timeline,
    operating: OperatingFlows,
    earned_pln: Array,
) -> ResidualValue:
    forecast, years = asset.forecast, pricing.years
    kind, is_market = forecast.residual_kind, forecast.residual_basis == "market"
    if kind == "unworn_share":
        unworn = pricing.unworn_share
        if unworn is None:
            unworn = value.unworn_share(forecast, years, asset.costs)
        retained = value.retained_share(asset.land_share, unworn)
        as_new_pln = asset.budget.total_pln
        if asset.engagement.stage == "operating":
            factor = discount_factors(pricing.rate, years + 1)
            as_new_pln = value.value_with_own_residual(earned_pln, retained, factor)
        return ResidualValue(retained * as_new_pln, years + 1, retained_share=retained)
    if kind == "capitalised":
        assert pricing.capitalisation_rate is not None
        if is_market:
            operating = asset.on_market_terms.operate(replace(timeline, years=years + 1))
        income_pln = operating.net_operating_income_pln[:, -1:]
        return ResidualValue(income_pln / pricing.capitalisation_rate, years, capitalised=operating)

    today_pln: Values = 0.0 if kind == "none" else asset.land_value_pln
    if kind == "depreciated_cost":
        built_pln = asset.budget.total_pln - asset.land_value_pln
        today_pln = today_pln + built_pln * value.straight_line_unworn(forecast, years)
    elif not isinstance(forecast.residual, str):
        today_pln = forecast.residual
    index = timeline.year_end_index[:, -1:] if is_market else by_case(1.0)
    return ResidualValue(
        today_pln * index, years, in_todays_prices_pln=today_pln, price_index=index
    )


def value_pln(asset: Property, scenario: Scenario, pricing: Pricing) -> Array:
    """By the engagement's technique."""
    if asset.engagement.technique == "capitalisation":
        return asset.operate(asset.first_year()).net_operating_income_pln / pricing.rate
    return discount(asset, scenario, pricing).value_pln
