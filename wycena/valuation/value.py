"""The value under each financing scenario, its interval and its parts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, get_args

from schemas.base import Notice
from schemas.costs import Construction
from schemas.discount_rate import DiscountRate
from schemas.engagement import Engagement, LifeStage, Scenario
from schemas.evidence import Evidence
from schemas.income import Income, InvestmentIncome, LineTerms, ProfitsIncome
from schemas.land import LandValue
from schemas.valuation import Financing, ScenarioValue
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods import building, value
from wycena.methods.arrays import single
from wycena.methods.cash_flows import check_streams, stream_term
from wycena.valuation import workings
from wycena.valuation.model import (
    Discounted,
    Pricing,
    Property,
    discount,
    land_value_pln,
    value_pln,
)

_LONGEST_FORECAST_YEARS = 100
_GROSZ = 0.01
_COUNTING_THE_PLANT = ("unworn_share", "capitalised", "depreciated_cost")
# From here the method's interval reaches zero whatever the risk.
_WIDE_DISPERSION = 0.5


@dataclass(frozen=True)
class Findings:
    """The earlier stages' results. The engagement has its series looked up."""

    engagement: Engagement
    evidence: Evidence
    land: LandValue | None
    construction: Construction | None
    income: Income | None
    discount_rate: DiscountRate | None

    @property
    def land_value_pln(self) -> float | None:
        return land_value_pln(self.engagement, self.land)

    def model(self) -> tuple[Property, Pricing]:
        assert self.discount_rate
        overrides = self.engagement.overrides.values()
        asset = Property(
            self.engagement,
            self.evidence.catalogue_items,
            self.land_value_pln or 0.0,
            overrides.get("construction_pln"),
        )
        return asset, Pricing(
            rate=self.discount_rate.rate,
            years=_forecast_years(asset),
            capitalisation_rate=self.discount_rate.capitalisation_rate,
            unworn_share=overrides.get("unworn_share"),
        )


def value_scenarios(findings: Findings) -> tuple[ScenarioValue, ...]:
    if findings.discount_rate is None:
        assert findings.land
        return (_bare_land(findings.land),)
    asset, pricing = findings.model()
    check_forecast(asset, pricing.years, asset.project.reached)
    return tuple(
        _value_scenario(
            asset,
            scenario,
            pricing,
            findings.discount_rate.risk,
            findings.land_value_pln is not None,
        )
        for scenario in findings.engagement.financing_scenarios
    )


def _bare_land(land: LandValue) -> ScenarioValue:
    scale = land.value_pln / land.computed_value_pln
    return ScenarioValue(
        name="base",
        market_value_pln=land.value_pln,
        std_dev_pln=land.value_pln * land.log_std_error,
        low_pln=land.low_pln * scale,
        high_pln=land.high_pln * scale,
        land_part_pln=land.value_pln,
        improvements_part_pln=0,
    )


def _payback_horizon(asset: Property) -> float | None:
    incomes_pln = asset.operate(asset.timeline(3)).net_operating_income_pln
    return value.payback_horizon_years(single(asset.budget.total_pln), incomes_pln)


def _forecast_years(asset: Property) -> int:
    if asset.engagement.forecast is None:
        return 1
    if asset.forecast.years != "payback":
        return asset.forecast.years
    horizon = _payback_horizon(asset)
    if horizon is None or horizon > _LONGEST_FORECAST_YEARS:
        raise InputError(
            "forecast.years",
            phrase(
                "the income does not pay back the cost within {longest_forecast_years} years",
                longest_forecast_years=_LONGEST_FORECAST_YEARS,
            ),
            phrase("Give a number of years."),
        )
    return max(int(horizon + 0.5), 1)


def check_forecast(asset: Property, years: int, stage: LifeStage) -> None:
    if asset.engagement.forecast is None:
        return
    if isinstance(asset.income, ProfitsIncome) and asset.income.streams:
        check_streams(asset.income.streams, asset.timeline(years, stage))
    is_on_market = asset.engagement.capitalises and asset.forecast.residual_basis == "market"
    if is_on_market:
        _check_market_terms(asset, years, stage)
    for part in asset.forecast.replacements:
        if part.year > years:
            raise InputError(
                "forecast.replacements",
                phrase(
                    "'{name}' falls in year {year}, after the forecast's {years} years",
                    name=part.name,
                    year=part.year,
                    years=years,
                ),
                phrase("Count years from the forecast's first operating year, or remove it."),
            )


def _check_market_terms(asset: Property, years: int, stage: LifeStage) -> None:
    """A contract that ends is left out of the residual value, so something must follow it."""
    if isinstance(asset.income, InvestmentIncome):
        for lease in asset.income.rent_roll:
            if lease.ends and not lease.then:
                raise InputError(
                    f"income.rent_roll, {lease.name}",
                    phrase("it ends, and a capitalised residual value needs the terms that follow"),
                    phrase("Give them under then, with a rent of 0 if nothing follows."),
                )
    elif asset.income.streams:
        lasting, timeline = asset.on_market_terms.income, asset.timeline(years, stage)
        assert isinstance(lasting, ProfitsIncome)
        check_streams(lasting.streams, replace(timeline, starts=timeline.starts + years, years=1))


def _check_financing(asset: Property, scenario: Scenario) -> None:
    where = f"scenarios, {scenario.name}"
    needed_pln = single((1 - scenario.grant_share) * asset.budget.total_pln)
    debt_pln = needed_pln - single(building.stated_equity(scenario, asset.budget))
    if debt_pln < -_GROSZ:
        raise InputError(
            where,
            phrase("equity and the grant exceed the total cost by {value:num} zł", value=-debt_pln),
            phrase("Lower one of them, or set equity: all."),
        )
    if debt_pln > _GROSZ and scenario.loan is None:
        raise InputError(
            where,
            phrase(
                "equity and the grant leave a debt of {debt_pln:num} zł, with no loan terms",
                debt_pln=debt_pln,
            ),
            phrase("Add loan: {rate: ..., years: ...}, or set equity: all."),
        )


def _value_scenario(
    asset: Property, scenario: Scenario, pricing: Pricing, risk: float | None, has_land: bool
) -> ScenarioValue:
    engagement = asset.engagement
    _check_financing(asset, scenario)
    market_pln = single(value_pln(asset, scenario, pricing))
    details: dict[str, Any] = {"income_dispersion": 0.0}
    if engagement.technique == "discounted_cash_flow":
        details = _details(asset, scenario, pricing)
    if engagement.investor_rate:
        own_pricing = replace(pricing, rate=engagement.investor_rate)
        details["investment_value_pln"] = single(value_pln(asset, scenario, own_pricing))

    interval: dict[str, Any] = dict.fromkeys(("std_dev_pln", "low_pln", "high_pln"))
    dispersion = 0.0
    if engagement.interval == "method":
        assert risk is not None
        dispersion = details["income_dispersion"]
        std_dev_pln = value.method_std_dev(market_pln, dispersion, risk, single(pricing.rate))
        margin_pln = value.normal_quantile(engagement.confidence) * std_dev_pln
        interval = {
            "std_dev_pln": std_dev_pln,
            "low_pln": market_pln - margin_pln,
            "high_pln": market_pln + margin_pln,
        }
    # An unfinished property's worth is not in proportion to what the finished one will cost.
    is_unfinished = asset.project.method == "residual" and asset.project.reached != "finished"
    is_split = has_land and asset.costs and not is_unfinished
    land_part_pln = market_pln * single(asset.land_share) if is_split else None
    return ScenarioValue(
        name=scenario.name,
        market_value_pln=market_pln,
        land_part_pln=land_part_pln,
        improvements_part_pln=None if land_part_pln is None else market_pln - land_part_pln,
        warnings=(
            *_doubts(engagement, scenario, market_pln, dispersion),
            *_unused_streams(asset, pricing.years),
        ),
        **interval,
        **details,
    )


def _details(asset: Property, scenario: Scenario, pricing: Pricing) -> dict[str, Any]:
    flows = discount(asset, scenario, pricing)
    recurring_pln = flows.operating.net_operating_income_pln - flows.instalments_pln
    details: dict[str, Any] = {
        "income_dispersion": value.dispersion(recurring_pln),
        "payback_horizon_years": _payback_horizon(asset) if asset.costs else None,
        "forecast_years": pricing.years,
        "years": tuple(workings.cash_flow_years(asset, flows, pricing)),
        "residual": workings.residual_value(asset, flows, pricing),
    }
    if asset.engagement.stage == "project":
        details["financing"] = Financing(
            equity_pln=single(flows.sources.equity_pln),
            grant_pln=single(flows.sources.grant_pln),
            loan_pln=single(flows.sources.loan_pln),
        )
        stages = dict(_at_each_stage(asset, scenario, pricing))
        details["project"] = workings.project_value(asset, flows, pricing, stages.get("finished"))
        details["life_stages"] = tuple(
            workings.life_stage(asset, each, pricing, stage) for stage, each in stages.items()
        )
    return details


def _at_each_stage(
    asset: Property, scenario: Scenario, pricing: Pricing
) -> Iterator[tuple[LifeStage, Discounted]]:
    for stage in get_args(LifeStage):
        try:
            check_forecast(asset, pricing.years, stage)
            yield stage, discount(asset, scenario, pricing, stage)
        except InputError:
            # At that stage the plant would start in a year that the revenue streams do not cover.
            continue


def _unused_streams(asset: Property, years: int) -> Iterator[Notice]:
    timeline = asset.timeline(years) if asset.engagement.forecast else asset.first_year()
    for stream in asset.income.streams if isinstance(asset.income, ProfitsIncome) else ():
        if not timeline.share_between(*stream_term(stream, timeline)).any():
            yield notice(
                "stream_unused",
                "The stream '{name}' falls outside the forecast and earns nothing.",
                name=stream.name,
            )
    for name, _, line in asset.income.stated_lines:
        if (
            isinstance(line, LineTerms)
            and not timeline.share_between(*stream_term(line, timeline)).any()
        ):
            yield notice(
                "line_unused",
                "'{name}' falls outside the forecast and counts for nothing.",
                name=name,
            )


def _doubts(
    engagement: Engagement, scenario: Scenario, market_pln: float, dispersion: float
) -> Iterator[Notice]:
    if dispersion > _WIDE_DISPERSION:
        yield notice(
            "interval_uninformative",
            "Scenario {name}: the yearly flows scatter widely about their mean (λ = {x:num.2}), "
            "so the method's interval says little. Use the simulated one.",
            name=scenario.name,
            x=dispersion,
        )
    if market_pln < 0:
        yield notice(
            "negative_value",
            "Scenario {name}: the value is negative. The report must say why (§74 of the "
            "valuation regulation).",
            name=scenario.name,
        )
    if scenario.loan:
        yield notice(
            "financing_in_value",
            "Scenario {name} is the worth of the owner's equity after loan instalments. Under §13 "
            "of the valuation regulation a property's income leaves loans out.",
            name=scenario.name,
        )
    forecast = engagement.forecast
    if forecast and forecast.decommissioning and forecast.residual in _COUNTING_THE_PLANT:
        yield notice(
            "residual_after_decommissioning",
            "The plant is decommissioned, yet the residual value still counts it. "
            "Consider forecast.residual: land, or none.",
        )
