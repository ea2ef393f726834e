"""How sure each scenario's value is: the what-if analysis of the valuation's own model."""

from collections.abc import Mapping
from dataclasses import replace

from schemas.engagement import Scenario
from schemas.income import ProfitsIncome
from schemas.uncertainty import Distribution, UncertaintySpec
from schemas.valuation import ScenarioValue
from wycena import what_if
from wycena.language import notice
from wycena.methods.arrays import Array, Values, single
from wycena.spec_inputs import SpecInputs
from wycena.stages.discount_rate import capital_market_rates
from wycena.stages.model import Pricing, Property, value_pln
from wycena.stages.value import Findings

_BLOCKS = ("exchange_rates", "construction", "income", "forecast", "discount_rate", "scenarios")
_MOST_SPREAD = 0.99
_ONLY_ESTIMATES_DRAWN = notice(
    "simulation_holds_prices_fixed",
    "The simulation draws only the land value and the rate. Prices, output and costs are held "
    "fixed until uncertainty.inputs gives them a spread, so its interval is too narrow.",
    "Symulacja losuje tylko wartość gruntu i stopę. Ceny, produkcja i koszty są stałe, dopóki "
    "nie otrzymają rozkładów w uncertainty.inputs, więc jej przedział jest zbyt wąski.",
)


def assess_uncertainty(
    findings: Findings, values: tuple[ScenarioValue, ...]
) -> tuple[ScenarioValue, ...]:
    """The same scenarios, each with its `uncertainty`. Bare land has its own interval."""
    if findings.discount_rate is None:
        return values
    engagement = findings.engagement
    spec = engagement.uncertainty or UncertaintySpec()
    varied = _Varied(findings)
    assessed = []
    for scenario, valued in zip(engagement.financing_scenarios, values, strict=True):
        model = varied.model(scenario, _paid_by_owner_pln(valued, varied.asset))
        result = what_if.analyse(spec, model, engagement.confidence)
        if result.simulation and set(spec.inputs) <= set(model.estimated):
            result = result.model_copy(
                update={"warnings": (*result.warnings, _ONLY_ESTIMATES_DRAWN)}
            )
        assessed.append(valued.model_copy(update={"uncertainty": result}))
    return tuple(assessed)


def _paid_by_owner_pln(valued: ScenarioValue, asset: Property) -> float:
    """A project makes a loss if it is worth less than the owner has already put in."""
    reached = (each for each in valued.life_stages if each.stage == asset.project.reached)
    return sum(each.value_pln - each.gain_pln for each in reached)


class _Varied:
    """The engagement's numbers, and the figures worked from them, as inputs of a what-if."""

    def __init__(self, findings: Findings) -> None:
        assert findings.construction and findings.discount_rate
        self.engagement = findings.engagement
        self.asset, self.pricing = findings.model()
        self.stated = SpecInputs(self.engagement, _BLOCKS)
        rate = findings.discount_rate
        is_simple = self.engagement.technique == "capitalisation"
        self.rate_name = "capitalisation_rate" if is_simple else "discount_rate"
        self.rate_follows_market = (
            rate.method == "capital_market" and not self.engagement.overrides.discount_rate
        )
        figures = {
            "land_value_pln": findings.land.value_pln,
            "construction_pln": findings.construction.total_pln,
            "capitalisation_rate": rate.capitalisation_rate,
            self.rate_name: rate.rate,
            "unworn_share": self.engagement.overrides.values().get("unworn_share"),
            "revenue_factor": 1.0,
            "expenses_factor": 1.0,
        }
        self.figures = {name: value for name, value in figures.items() if value is not None}
        errors = {"land_value_pln": findings.land.log_std_error, self.rate_name: rate.risk}
        self.estimated = {
            name: Distribution(distribution="lognormal", spread=min(error, _MOST_SPREAD))
            for name, error in errors.items()
        }

    def model(self, scenario: Scenario, loss_below_pln: float) -> what_if.Model:
        def figure_pln(changes: Mapping[str, Array]) -> Array:
            asset = self._asset(changes)
            [same] = (s for s in asset.engagement.financing_scenarios if s.name == scenario.name)
            return value_pln(asset, same, self._pricing(asset, changes))

        return what_if.Model(
            inputs=self.stated.values | self.figures,
            figure_pln=figure_pln,
            accepts=self._accepts,
            main_inputs=self._main_inputs(scenario),
            estimated=self.estimated,
            loss_below_pln=loss_below_pln,
        )

    def _asset(self, changes: Mapping[str, Values]) -> Property:
        asset = replace(
            self.asset,
            engagement=self.stated.changed(self.engagement, changes),
            land_value_pln=changes.get("land_value_pln", self.asset.land_value_pln),
            revenue_factor=changes.get("revenue_factor", 1.0),
            expenses_factor=changes.get("expenses_factor", 1.0),
        )
        if "construction_pln" not in changes:
            return asset
        total_pln = changes["construction_pln"]
        if self.asset.construction_pln is None:
            # A total and its items may vary at once; each then moves it in proportion.
            total_pln = total_pln * asset.itemised_pln / self.asset.itemised_pln
        return replace(asset, construction_pln=total_pln)

    def _pricing(self, asset: Property, changes: Mapping[str, Values]) -> Pricing:
        rate = changes.get(self.rate_name, self.pricing.rate)
        if self.rate_follows_market and asset.engagement.discount_rate:
            _, market_rate = capital_market_rates(asset.engagement.discount_rate)
            rate = rate * (market_rate / single(self.pricing.rate))
        return Pricing(
            rate=rate,
            years=self.pricing.years,
            capitalisation_rate=changes.get(
                "capitalisation_rate", self.pricing.capitalisation_rate
            ),
            unworn_share=changes.get("unworn_share", self.pricing.unworn_share),
        )

    def _accepts(self, name: str, value: float) -> bool:
        if name not in self.figures:
            return self.stated.accepts(name, value)
        if name.endswith("_rate"):
            return 0 < value < 1
        return 0 <= value <= (1 if name == "unworn_share" else float("inf"))

    def _main_inputs(self, scenario: Scenario) -> list[str]:
        income = self.asset.income
        earning = ["revenue_factor", "income.vacancy_rate"]
        if isinstance(income, ProfitsIncome) and income.energy_mwh:
            earning = [
                "income.energy_mwh",
                "income.energy_pln_per_mwh",
                "income.certificate_pln_per_mwh",
                *(f"income.streams.{s.name}.price_pln_per_mwh" for s in income.streams),
                *(f"income.streams.{s.name}.multiplier" for s in income.streams if s.price_path),
            ]
        return [
            *earning,
            *(name for name in self.figures if name != "revenue_factor"),
            "forecast.wear_rate",
            "forecast.indexation_rate",
            f"scenarios.{scenario.name}.loan.rate",
        ]
