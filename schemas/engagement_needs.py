"""What an engagement's stage, conventions and figures need of its other blocks."""

from typing import TYPE_CHECKING

from schemas.phrases import phrase

if TYPE_CHECKING:
    from schemas.engagement import Engagement


def check_stage(spec: "Engagement") -> None:
    if spec.technique == "capitalisation" and spec.stage != "operating":
        raise ValueError(phrase("technique: capitalisation is only for stage: operating"))
    for key in ("years_in_service", "income_stated"):
        if spec.stage == "project" and getattr(spec.forecast, key, None):
            raise ValueError(phrase("a project has no forecast.{key}; remove it", key=key))
    rates = spec.discount_rate
    if spec.technique == "capitalisation" and rates and (rates.rate or not rates.comparables):
        raise ValueError(
            phrase(
                "technique: capitalisation takes only comparables from discount_rate; "
                "give a rate of your own as capitalisation_rate"
            )
        )
    if spec.exchange_rates.get("PLN", 1) != 1:
        raise ValueError(phrase("exchange_rates are złoty for one unit, so PLN can only be 1"))
    simple = spec.technique == "capitalisation"
    why = "technique: capitalisation" if simple else f"stage: {spec.stage}"
    given = {key for key, block in spec if block} | {
        f"overrides.{name}" for name in spec.overrides.values()
    }
    needed, unused = _needed_and_unused_keys(spec)
    for key in sorted(needed - given):
        raise ValueError(phrase("{key} is missing, and {why} needs it", key=key, why=why))
    for key in sorted(unused & given):
        raise ValueError(
            phrase(
                "{key} would have no effect in this engagement ({why}); remove it",
                key=key,
                why=why,
            )
        )


def _needed_and_unused_keys(spec: "Engagement") -> tuple[set[str], set[str]]:
    needed = {"income", "discount_rate"}
    unused = set() if spec.stage == "project" else {"project", "scenarios"}
    forecasting = {"forecast", "investor_rate", "overrides.discount_rate"}
    if not spec.forecast or spec.forecast.residual != "unworn_share":
        unused.add("overrides.unworn_share")
    if not spec.land:
        unused.add("overrides.land_value_pln")
    if not spec.compared_land:
        unused.add("overrides.monthly_trend")
    if not spec.construction:
        unused.add("overrides.construction_pln")
    if not spec.capitalises:
        unused.add("capitalisation_rate")
    elif not (spec.discount_rate and spec.discount_rate.comparables):
        needed.add("capitalisation_rate")
    if spec.stage == "land":
        others = {"uncertainty", "construction", "overrides.construction_pln"}
        return {"land"}, unused | needed | forecasting | others
    if spec.technique == "capitalisation":
        return needed - {"discount_rate"}, unused | forecasting
    return needed | {"forecast"}, unused


def check_conventions(spec: "Engagement") -> None:
    forecast, rates = spec.forecast, spec.discount_rate
    is_thesis = spec.conventions == "thesis"
    if is_thesis and spec.stage != "land":
        for key in ("land", "construction"):
            if not getattr(spec, key):
                raise ValueError(
                    phrase(
                        "{key} is missing, and the thesis's conventions need it; if the "
                        "property is valued without it, add conventions: practice",
                        key=key,
                    )
                )
    if spec.land and not spec.compared_land and (is_thesis or spec.stage == "land"):
        raise ValueError(
            phrase("land.market is missing; name the market whose sales value the land")
        )
    wears = is_thesis or getattr(spec.income, "energy_mwh", None)
    if forecast and wears and "wear_rate" not in forecast.model_fields_set:
        raise ValueError(phrase("forecast.wear_rate is missing; write 0 if nothing wears"))
    if forecast and not is_thesis and forecast.residual == "unworn_share":
        raise ValueError(
            phrase(
                "forecast.residual must say what is left after the last year: none, land, "
                "capitalised, depreciated_cost or an amount in złoty"
            )
        )
    has_no_risk = rates and rates.method != "comparables" and rates.risk is None
    if has_no_risk and spec.interval == "method":
        raise ValueError(
            phrase(
                "discount_rate.risk is missing, and the method's interval needs it; add it, or "
                "set interval: simulated"
            )
        )


def check_figures(spec: "Engagement") -> None:
    income, forecast = spec.income, spec.forecast
    if income is None:
        return
    residual = forecast.residual_kind if forecast else None
    costed = {
        "stage: project": spec.stage == "project",
        "income.structure_tax.items": income.structure_tax and income.structure_tax.items,
        "forecast.years: payback": forecast and forecast.years == "payback",
        "forecast.residual: depreciated_cost": residual == "depreciated_cost",
    }
    for key, is_used in costed.items():
        if is_used and not spec.construction:
            raise ValueError(phrase("construction is missing, and {key} needs it", key=key))
    priced = {
        "forecast.residual: land": residual == "land",
        "income.usufruct_fee.rate": income.usufruct_fee and income.usufruct_fee.rate,
    }
    for key, is_priced in priced.items():
        if is_priced and not (spec.compared_land or spec.overrides.land_value_pln):
            raise ValueError(
                phrase(
                    "{key} needs the land's value; give land.parcels, with land.market or "
                    "overrides.land_value_pln",
                    key=key,
                )
            )
    if income.land_tax_pln_per_m2 and not spec.land:
        raise ValueError(
            phrase(
                "income.land_tax_pln_per_m2 needs an area; give land.parcels, which alone do "
                "not count as owned"
            )
        )
