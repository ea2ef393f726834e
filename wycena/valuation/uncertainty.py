"""How sure each scenario's value is: the what-if analysis of the valuation's own model."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from schemas.base import Notice
from schemas.engagement import Scenario
from schemas.income import InvestmentIncome, ProfitsIncome
from schemas.leases import Lease
from schemas.uncertainty import Distribution, Uncertainty, UncertaintySpec
from schemas.valuation import ScenarioValue
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.arrays import Array, Values, single
from wycena.methods.cash_flows import check_streams
from wycena.valuation.discount_rate import rate_by
from wycena.valuation.model import Pricing, Property, value_pln
from wycena.valuation.value import Findings
from wycena.what_if import analysis as what_if
from wycena.what_if.inputs import SpecInputs

_BLOCKS = ("exchange_rates", "construction", "income", "forecast", "discount_rate", "scenarios")
_PROFIT = "project.developer_profit.share"
_MOST_SPREAD = 0.99
_MOST_DRAWS_IN_ALL = 20_000_000
# The largest leases, whose market terms are moved one at a time.
_MOST_LEASES = 3
_ONLY_ESTIMATES_DRAWN = notice(
    "simulation_holds_prices_fixed",
    "The simulation draws only the land value and the rate. Prices, output and costs are held "
    "fixed until uncertainty.inputs gives them a spread, so its interval is too narrow.",
)


def assess_uncertainty(
    findings: Findings, values: tuple[ScenarioValue, ...]
) -> tuple[ScenarioValue, ...]:
    """The same scenarios, each with its `uncertainty`. Bare land has its own interval."""
    if findings.discount_rate is None:
        return values
    engagement = findings.engagement
    spec = engagement.uncertainty or UncertaintySpec()
    is_headline = engagement.interval == "simulated"
    if is_headline and not spec.inputs:
        spec = spec.model_copy(update={"draws": 0})
    if len(values) * spec.draws > _MOST_DRAWS_IN_ALL:
        cause = phrase(
            "scenarios × draws is {scenarios:num} × {draws:num}, and the limit is {limit:num}",
            scenarios=len(values),
            draws=spec.draws,
            limit=_MOST_DRAWS_IN_ALL,
        )
        raise InputError(
            "uncertainty.draws", cause, phrase("Take fewer draws, or fewer scenarios.")
        )
    varied = _Varied(findings)
    models = [
        varied.model(scenario, _paid_by_owner_pln(valued, varied.asset))
        for scenario, valued in zip(engagement.financing_scenarios, values, strict=True)
    ]
    results = [what_if.analyse(spec, model, engagement.confidence) for model in models]
    for key, changes in _stated_cases(spec):
        varied.check_shares(key, changes)
    doubts = tuple(_idle_inputs(spec, models))
    if spec.draws and set(spec.inputs) <= set(varied.estimated):
        doubts += (_ONLY_ESTIMATES_DRAWN,)
    results = [each.model_copy(update={"warnings": each.warnings + doubts}) for each in results]
    intervals = [_simulated_interval(spec, each) if is_headline else {} for each in results]
    return tuple(
        valued.model_copy(update={"uncertainty": result, **interval})
        for valued, result, interval in zip(values, results, intervals, strict=True)
    )


def _simulated_interval(spec: UncertaintySpec, result: Uncertainty) -> dict[str, object]:
    if drawn := result.simulation:
        figures = {key: getattr(drawn, key) for key in ("std_dev_pln", "low_pln", "high_pln")}
        return figures | {"interval_is_simulated": True}
    if spec.inputs:
        why = notice("simulation_off", "No interval is given, because uncertainty.draws is 0.")
    else:
        why = notice(
            "no_spreads",
            "No interval is given, because uncertainty.inputs gives no price, output or cost a "
            "spread.",
        )
    return {"why_no_interval": why}


def _stated_cases(spec: UncertaintySpec) -> Iterator[tuple[str, dict[str, float]]]:
    """Each set of values that the file spells out, and the key that does."""
    for name, inputs in spec.cases.items():
        yield f"cases.{name}", inputs
    if grid := spec.grid:
        for row in grid.rows.values:
            for column in grid.columns.values:
                yield "grid", {grid.rows.input: row, grid.columns.input: column}


def _idle_inputs(spec: UncertaintySpec, models: list[what_if.Model]) -> Iterator[Notice]:
    """Such an input would read as one that the value is safe from."""
    named = spec.named_inputs
    if not named:
        return
    # Case 0 is as stated, and each later one nudges one input.
    nudges = dict(zip(sorted(named), np.eye(len(named) + 1)[1:] / 100, strict=True))
    stated = models[0].inputs
    changes = {name: stated[name] + (stated[name] or 1) * step for name, step in nudges.items()}
    values_pln = np.array([model.evaluate(changes) for model in models])
    is_idle = np.isclose(values_pln[:, 1:], values_pln[:, :1], rtol=1e-13, atol=0).all(axis=0)
    if is_idle.any():
        yield notice(
            "idle_inputs",
            "These are varied, but play no part in the value: {names}.",
            names=", ".join(name for name, idle in zip(nudges, is_idle, strict=True) if idle),
        )


def _paid_by_owner_pln(valued: ScenarioValue, asset: Property) -> float:
    """A project makes a loss if it is worth less than the owner has already put in."""
    reached = (each for each in valued.life_stages if each.stage == asset.project.reached)
    return sum(each.value_pln + each.developer_profit_pln - each.gain_pln for each in reached)


class _Varied:
    """The engagement's numbers, and the figures worked from them, as inputs of a what-if."""

    def __init__(self, findings: Findings) -> None:
        assert findings.discount_rate
        self.engagement = findings.engagement
        self.asset, self.pricing = findings.model()
        self.stated = SpecInputs(self.engagement, (*_BLOCKS, _PROFIT))
        rate = findings.discount_rate
        is_simple = self.engagement.technique == "capitalisation"
        self.rate_name = "capitalisation_rate" if is_simple else "discount_rate"
        is_stated = not (is_simple or self.engagement.overrides.discount_rate)
        self.rate_method = rate.method if is_stated else None
        figures = {
            "land_value_pln": findings.land_value_pln,
            "construction_pln": findings.construction.total_pln if findings.construction else None,
            "capitalisation_rate": rate.capitalisation_rate,
            self.rate_name: rate.rate,
            "unworn_share": self.engagement.overrides.values().get("unworn_share"),
            "revenue_factor": 1.0,
            "expenses_factor": 1.0,
        }
        self.figures = {name: value for name, value in figures.items() if value is not None}
        land_error = findings.land.log_std_error if findings.land else None
        errors = {"land_value_pln": land_error, self.rate_name: rate.risk}
        self.estimated = {
            name: Distribution(distribution="lognormal", spread=min(error, _MOST_SPREAD))
            for name, error in errors.items()
            if error is not None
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

    def check_shares(self, key: str, changes: Mapping[str, float]) -> None:
        """Shares that are each possible may together sell the energy twice."""
        if not any(name.endswith(".share") for name in changes):
            return
        asset = self._asset(changes)
        if isinstance(asset.income, ProfitsIncome) and asset.income.streams:
            has_forecast = self.engagement.forecast is not None
            timeline = asset.timeline(self.pricing.years) if has_forecast else asset.first_year()
            try:
                check_streams(asset.income.streams, timeline)
            except InputError as error:
                raise InputError(f"uncertainty.{key}", error.cause, error.remedy) from None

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
        if self.rate_method and (stated := asset.engagement.discount_rate):
            followed = rate_by(self.rate_method, stated)
            rate = rate if followed is None else rate * (followed / single(self.pricing.rate))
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

    def _rent_pln(self, lease: Lease) -> float:
        return next(single(line.amount_pln) for line in self.asset.lines if line.name == lease.name)

    def _main_inputs(self, scenario: Scenario) -> list[str]:
        income = self.asset.income
        earning = ["revenue_factor", "income.vacancy_rate"]
        if isinstance(income, InvestmentIncome):
            reversions = ("rent_per_m2_month", "rent_per_year", "void_months")
            leases = sorted(income.rent_roll, key=self._rent_pln, reverse=True)[:_MOST_LEASES]
            earning += [f"income.rent_roll.{x.name}.then.{k}" for x in leases for k in reversions]
        elif income.energy_mwh:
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
            "forecast.residual",
            _PROFIT,
            f"scenarios.{scenario.name}.loan.rate",
        ]
