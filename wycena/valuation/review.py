"""What a reviewer would ask of an income valuation whose arithmetic is right."""

import re
from collections.abc import Iterator

from schemas.base import Notice
from schemas.income import ProfitsIncome
from schemas.valuation import ScenarioValue
from wycena.language import notice
from wycena.methods.arrays import single
from wycena.methods.income import AnyIncome, paid_energy_mwh
from wycena.valuation.lease_checks import ground_rents, lease_doubts
from wycena.valuation.model import Property
from wycena.valuation.stream_checks import stream_doubts
from wycena.valuation.value import Findings

_SAYS_REAL = re.compile(r"\breal\b(?![ -](estate|property))|\brealn", re.IGNORECASE)
_SAYS_NOMINAL = re.compile(r"\bnominal", re.IGNORECASE)
_SHORTEST_USUAL_LIFE_YEARS, _LONGEST_USUAL_LIFE_YEARS = 20, 30
# Inflation at which the difference between real and nominal starts to matter.
_SOME_INFLATION = 0.01


def review(findings: Findings, first: ScenarioValue) -> Iterator[Notice]:
    if findings.discount_rate is None:
        return
    asset, pricing = findings.model()
    forecast = findings.engagement.forecast
    if isinstance(asset.income, ProfitsIncome):
        inflation = forecast.indexation_rate if forecast else None
        spec = findings.engagement.uncertainty
        is_varied = spec is None or spec.varies("forecast.indexation_rate")
        yield from stream_doubts(asset.income.streams, inflation, is_varied)
    yield from lease_doubts(asset, asset.timeline(pricing.years) if forecast else None)
    if forecast is None:
        return
    yield from _real_and_nominal(findings, asset)
    yield from _large_residual(first)
    yield from _past_its_life(asset, pricing.years)
    yield from _last_year(asset, first)
    wears_nothing = forecast.wear_applies_to == "output" and paid_energy_mwh(asset.income) is None
    if forecast.wear_rate and wears_nothing:
        yield notice(
            "wear_unused",
            "forecast.wear_rate cuts only a plant's output, and there is none. To cut rents or "
            "other revenue, set `wear_applies_to: revenue`.",
        )
    if asset.project.method == "residual" and asset.project.reached != "finished":
        yield from _residual_method(asset, first)


def _residual_method(asset: Property, first: ScenarioValue) -> Iterator[Notice]:
    land_pln = single(asset.land_value_pln)
    if land_pln > 0 and first.market_value_pln < land_pln and not first.is_after_loan:
        yield notice(
            "project_below_land",
            "The project gives less than the bare land's {land:pln}, so it is not the best use of "
            "the site, and a seller would not take this value.",
            land=land_pln,
        )
    if not asset.project.developer_profit:
        yield notice(
            "no_developer_profit",
            "No developer's profit is taken off, so the discount rate alone pays for the risk of "
            "building. §17 of the valuation regulation asks for one: give "
            "project.developer_profit.",
        )


def _real_and_nominal(findings: Findings, asset: Property) -> Iterator[Notice]:
    spec, rate = asset.engagement.discount_rate, findings.discount_rate
    assert spec and rate
    inflation, override = asset.forecast.indexation_rate, asset.engagement.overrides.discount_rate
    method = "given" if override else rate.method
    reason = override.reason if override else spec.reason or ""
    says_nominal = method == "given" and bool(_SAYS_NOMINAL.search(reason))
    says_real = method == "given" and bool(_SAYS_REAL.search(reason))
    is_nominal = method == "bond_plus_premium" or (says_nominal and not says_real)
    if method == "capital_market" and rate.capital_market:
        is_nominal = rate.capital_market.inflation >= _SOME_INFLATION
    is_real = (says_real and not says_nominal) or rate.rate <= inflation + _SOME_INFLATION
    if method == "bond_plus_premium" and rate.bond_plus_premium:
        is_real |= rate.bond_plus_premium.bond_yield < inflation
    if asset.forecast.residual_basis == "market" and rate.capitalisation_rate:
        # With growing income, the return that a buyer requires is above the yield on the price.
        is_real |= rate.rate <= rate.capitalisation_rate and asset.income.method == "investment"
    if is_nominal and inflation == 0:
        yield notice(
            "real_and_nominal",
            "The rate of {rate:pct} is nominal, but the forecast has no indexation, so inflation "
            "is taken off the flows and never added to them (§15). Give "
            "forecast.indexation_rate, or a real rate.",
            rate=rate.rate,
        )
    elif is_real and inflation >= _SOME_INFLATION:
        yield notice(
            "real_and_nominal",
            "The rate of {rate:pct} looks real, but the flows grow by {inflation:pct} a year, "
            "which overstates the value (§15). Give a nominal rate, or no indexation.",
            rate=rate.rate,
            inflation=inflation,
        )
    elif is_real and inflation == 0 and (paths := _nominal_paths(asset.income)):
        yield notice(
            "real_and_nominal",
            "The rate is real, but figures by calendar year are taken as nominal ({names}). "
            "Check that they are in today's prices (§15).",
            names=", ".join(paths),
        )


def _nominal_paths(income: AnyIncome) -> list[str]:
    streams = income.streams if isinstance(income, ProfitsIncome) else ()
    lines = (name for name, _, line in income.stated_lines if getattr(line, "path_pln", None))
    return [*(stream.name for stream in streams if stream.price_path), *lines]


def _large_residual(first: ScenarioValue) -> Iterator[Notice]:
    """A project's is set against its finished value, since the outlays may cancel that."""
    whole_pln = first.project.finished_pln if first.project else first.market_value_pln
    if not first.residual or whole_pln <= 0:
        return
    share = first.residual.value_pln * first.residual.discount_factor / whole_pln
    if share > 0.5:
        yield notice(
            "large_residual",
            "The residual value makes {share:pct.0} of the value, so what is assumed for it "
            "matters more than the forecast. The report must justify it.",
            share=share,
        )


def _past_its_life(asset: Property, years: int) -> Iterator[Notice]:
    forecast, is_plant = asset.forecast, paid_energy_mwh(asset.income) is not None
    life_years = forecast.life_years or (_LONGEST_USUAL_LIFE_YEARS if is_plant else None)
    age_years = forecast.years_in_service + years
    if life_years and age_years > life_years + 0.5:
        yield notice(
            "forecast_past_life",
            "The forecast runs to an age of {age:num} years, past a life of {life}. Shorten it, or "
            "state forecast.life_years and the replacements that so long a life needs.",
            age=age_years,
            life=life_years,
        )
    if is_plant and forecast.residual == "capitalised" and forecast.residual_basis == "market":
        yield notice(
            "plant_capitalised",
            "A capitalised residual value takes the plant to earn for ever, with no renewal. "
            "Forecast to the end of its life, with forecast.residual: none or land.",
        )


def _last_year(asset: Property, first: ScenarioValue) -> Iterator[Notice]:
    """A forecast should neither run on at a loss, nor drop a property that still earns."""
    forecast = asset.forecast
    incomes_pln = [year.net_operating_income_pln for year in first.years if year.operating_year]
    if incomes_pln[-1] < 0 < max(incomes_pln) and not asset.engagement.capitalises:
        yield notice(
            "ends_at_a_loss",
            "The forecast runs at a loss after operating year {year}. An owner who is free to "
            "close would do so, so consider ending it there.",
            year=max(year for year, pln in enumerate(incomes_pln, 1) if pln >= 0),
        )
    life_years = forecast.life_years
    if paid_energy_mwh(asset.income) is not None:
        life_years = life_years or _SHORTEST_USUAL_LIFE_YEARS
    if life_years:
        lasts = forecast.years_in_service + len(incomes_pln) < life_years - 1
    else:
        lasts = forecast.residual == "none" or bool(asset.costs)
    lease_ends = any(getattr(x, "expires", False) for x in ground_rents(asset.income).values())
    is_dropped = forecast.residual in ("none", "land") and not forecast.decommissioning
    if is_dropped and lasts and incomes_pln[-1] > 0 and not lease_ends:
        yield notice(
            "income_cut_short",
            "The last year still earns {income:pln}, and the residual value counts nothing for "
            "what earns it. Forecast to the end of its life, and state that as "
            "forecast.life_years, or choose another residual.",
            income=incomes_pln[-1],
        )
