"""What an engagement's conventions and figures need of its other blocks."""

from typing import TYPE_CHECKING

from schemas.phrases import phrase

if TYPE_CHECKING:
    from schemas.engagement import Engagement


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
