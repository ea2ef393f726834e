"""Which of the thesis's conventions move a value, each against today's practice alone."""

from collections.abc import Iterator
from dataclasses import replace

from schemas.base import Notice
from schemas.conventions import PRACTICE
from schemas.valuation import ScenarioValue, SeriesInput
from wycena.errors import InputError
from wycena.language import notice
from wycena.methods.arrays import single
from wycena.methods.income import paid_energy_mwh
from wycena.valuation.land.choice import method_named
from wycena.valuation.lease_checks import ground_rents
from wycena.valuation.model import Pricing, Property, value_pln
from wycena.valuation.value import Findings, check_forecast

_MATERIAL = 0.05
# No Polish bond that is indexed to inflation has paid more than this above it in recent years.
_HIGHEST_REAL_YIELD = 0.03
_PLANT_LIFE_YEARS = 25
_LEAST_CAPITALISATION_RATE = 0.03

# A convention in words, and the model without it.
_Trial = tuple[Notice, Property, Pricing]


def convention_warnings(findings: Findings, first: ScenarioValue) -> Iterator[Notice]:
    """For the first scenario. An engagement in practice has chosen any such option itself."""
    if findings.engagement.conventions != "thesis":
        return
    stated_pln = first.market_value_pln
    for cause, other_pln in _values_in_practice(findings):
        if abs(other_pln - stated_pln) > _MATERIAL * abs(stated_pln):
            yield notice(
                cause.code,
                "{cause} Without this convention of the thesis the value would be {other:pln}, "
                "not {stated:pln}: a change of {change:pln}. See `conventions: practice`.",
                cause=cause,
                other=other_pln,
                stated=stated_pln,
                change=other_pln - stated_pln,
            )


def nominal_yield(
    findings: Findings, series: tuple[SeriesInput, ...], first: ScenarioValue
) -> Iterator[Notice]:
    """Equation 66 adds inflation to a real yield. A market's yield holds it already."""
    rate = findings.discount_rate
    if not (rate and (market := rate.capital_market) and market.inflation > 0):
        return
    is_quoted = any(
        each.key == "discount_rate.bond_yield" and each.point.series.startswith("bond:")
        for each in series
    )
    if not (is_quoted or market.bond_yield > _HIGHEST_REAL_YIELD):
        return
    once = market.bond_yield * (1 + market.risk)
    effect = notice("cross_check", "It is only a cross-check here.")
    if rate.method == "capital_market" and rate.rate == market.rate and once > 0:
        asset, pricing = findings.model()
        effect = notice(
            "value_at_rate",
            "At that rate the value would be {other:pln}, not {stated:pln}.",
            other=_first_value_pln(asset, replace(pricing, rate=once)),
            stated=first.market_value_pln,
        )
    yield notice(
        "inflation_counted_twice",
        "A bond yield of {bond:pct} is nominal, yet equation 67 adds inflation of {inflation:pct} "
        "to it and gives {rate:pct}. With inflation counted once the rate is {once:pct}. {effect} "
        "Use `bond_plus_premium`, with a premium for this property's risk.",
        bond=market.bond_yield,
        inflation=market.inflation,
        rate=market.rate,
        once=once,
        effect=effect,
    )


def _first_value_pln(asset: Property, pricing: Pricing) -> float:
    return single(value_pln(asset, asset.engagement.financing_scenarios[0], pricing))


def _values_in_practice(findings: Findings) -> Iterator[tuple[Notice, float]]:
    land_method = _land_method(findings)
    if findings.discount_rate is None:
        yield from land_method
        return
    asset, pricing = findings.model()
    trials = [(cause, replace(asset, land_value_pln=pln), pricing) for cause, pln in land_method]
    if findings.engagement.forecast:
        trials += [*_forecast_trials(asset, pricing), *_residual_trials(findings, asset, pricing)]
    for cause, other, other_pricing in trials:
        try:
            check_forecast(other, other_pricing.years, other.project.reached)
        except InputError:
            continue
        yield cause, _first_value_pln(other, other_pricing)


def _land_method(findings: Findings) -> list[tuple[Notice, float]]:
    spec, land = findings.engagement.compared_land, findings.land
    if not (spec and land) or spec.method or land.chosen_as_best:
        return []
    if findings.engagement.overrides.land_value_pln:
        return []
    best = min(land.methods, key=lambda each: each.mean_error)
    cause = notice(
        "convention_land_method",
        "No land method is named, so {method} is taken, though {best} errs least on these sales.",
        method=method_named(land.method),
        best=method_named(best.method),
    )
    return [(cause, best.value_pln)]


def _with_forecast(asset: Property, **options: object) -> Property:
    return asset.with_blocks(forecast=asset.forecast.model_copy(update=options))


def _forecast_trials(asset: Property, pricing: Pricing) -> Iterator[_Trial]:
    forecast, tax = asset.forecast, asset.income.structure_tax
    if forecast.wear_rate and forecast.wear_applies_to == "net_income":
        cause = notice(
            "convention_wear",
            "Wear cuts the whole net income, rents and expenses too, and not only a plant's "
            "output.",
        )
        applies_to = PRACTICE["forecast.wear_applies_to"]
        yield cause, _with_forecast(asset, wear_applies_to=applies_to), pricing
    if forecast.wear_rate and forecast.years_in_service and forecast.income_stated is None:
        cause = notice(
            "convention_past_wear",
            "The income is taken as a new property's, and is cut for past wear.",
        )
        yield cause, _with_forecast(asset, income_stated="today"), pricing
    if tax and tax.indexation_rate is None:
        cause = notice(
            "convention_structure_tax",
            "The tax on structures is indexed, though its base is fixed.",
        )
        fixed = {"structure_tax": tax.model_copy(update={"indexation_rate": 0.0})}
        yield cause, asset.with_blocks(income=asset.income.model_copy(update=fixed)), pricing
    if asset.project.reached == "planned" and asset.project.method == "gain":
        cause = notice(
            "convention_project",
            "The figure is the gain over all outlays, the land's price among them, and not "
            "the worth of the property as it stands.",
        )
        project = asset.project.model_copy(update={"method": "residual"})
        yield cause, asset.with_blocks(project=project), pricing


def _residual_trials(findings: Findings, asset: Property, pricing: Pricing) -> Iterator[_Trial]:
    forecast = asset.forecast
    if forecast.residual != "unworn_share":
        if forecast.residual_basis == "unchanged":
            cause = notice(
                "convention_residual",
                "The residual value rests on today's prices or on the last year's income, and not"
                " on the market at the forecast's end.",
            )
            yield cause, _with_forecast(asset, residual_basis="market"), pricing
    elif paid_energy_mwh(asset.income) is not None:
        life_years = forecast.life_years or _PLANT_LIFE_YEARS
        years = max(pricing.years, round(life_years - forecast.years_in_service))
        cause = notice(
            "convention_residual",
            "The residual value takes the plant as largely unworn, where it could run to "
            "forecast year {years} and leave only such land as is owned.",
            years=years,
        )
        left = "none" if ground_rents(asset.income) else "land"
        other = _with_forecast(asset, residual=left, residual_basis="market")
        yield cause, other, replace(pricing, years=years)
    else:
        assert findings.discount_rate
        # §14(1) of the regulation: the discount rate less the expected growth of the income.
        rate = max(single(pricing.rate) - forecast.indexation_rate, _LEAST_CAPITALISATION_RATE)
        if comparables := findings.discount_rate.comparables:
            rate = comparables.capitalisation_rate
        cause = notice(
            "convention_residual",
            "The residual value is the unworn share of the value or the cost, and not the "
            "next year's income capitalised at {rate:pct}.",
            rate=rate,
        )
        other = _with_forecast(asset, residual="capitalised", residual_basis="market")
        yield cause, other, replace(pricing, capitalisation_rate=rate)
