"""Figures that are possible, but more likely a slip of a unit or a decimal place."""

import re
from collections.abc import Iterator

from pydantic import BaseModel

from schemas.base import Notice
from schemas.discount_rate import DiscountRate
from schemas.income import Income
from wycena.language import in_both, notice
from wycena.what_if.inputs import leaves

# Keys are matched without their positions in lists.
_USUAL = {
    r"(.*\.)?(\w+_pln_per_mwh|price_path)": (2, 3000),
    r"exchange_rates\.(EUR|USD|CHF|GBP)": (1.5, 8),
    r"(overrides\.)?discount_rate\.(rate|value)|(capitalisation|investor)_rate": (0.02, 0.25),
    r"discount_rate\.(bond_yield|inflation)": (-0.02, 0.15),
    r"discount_rate\.premium": (0.005, 0.12),
    r"project\.developer_profit\.share": (0.01, 0.35),
    r"income\.rent_roll\.(\w+\.)?rent_per_m2_month": (0.01, 600),
    r"scenarios\.loan\.rate": (0.01, 0.2),
    r"(forecast|income\..*)\.indexation_rate": (-0.05, 0.09),
    r"forecast\.wear_rate": (0, 0.045),
    r"overrides\.monthly_trend\.value": (0.97, 1.03),
    r"income\.vacancy_rate": (0, 0.4),
    r"income\.(structure_tax|usufruct_fee)\.rate": (0.001, 0.03),
    r"income\.land_tax_pln_per_m2": (0, 5),
    r"income\.building_tax\.pln_per_m2": (0, 50),
    r"land\.parcels\.area_m2": (50, 10_000_000),
}
_LEAST_YIELD, _MOST_YIELD = 0.005, 0.3
_LEAST_COSTS_OF_A_PLANT = 0.03


def unusual_inputs(spec: BaseModel) -> Iterator[Notice]:
    """Zero is taken as meant."""
    for name, keys, value in leaves(spec):
        if not (isinstance(value, float) and value):
            continue
        path = ".".join(key for key in keys if isinstance(key, str))
        for pattern, (low, high) in _USUAL.items():
            if not low <= value <= high and re.fullmatch(pattern, path):
                yield notice(
                    "unusual_input",
                    "{name} is {value}, outside the usual {low} to {high}. Check its unit.",
                    name=name,
                    value=_as_typed(value),
                    low=_as_typed(low),
                    high=_as_typed(high),
                )


def _as_typed(value: float) -> Notice:
    text = f"{value:.10g}"
    return in_both(text, text.replace(".", ","))


def unusual_comparables(rate: DiscountRate | None) -> Iterator[Notice]:
    for plant in rate.comparables.plants if rate and rate.comparables else ():
        if not _LEAST_YIELD <= plant.capitalisation_rate <= _MOST_YIELD:
            yield notice(
                "unusual_yield",
                "{plant} earns {share:pct} of its worth a year. Check the units of its "
                "statements and cost.",
                plant=plant.plant,
                share=plant.capitalisation_rate,
            )


def unusual_yield(income: Income | None, total_cost_pln: float | None) -> Iterator[Notice]:
    """Output in kWh, or a yearly rent typed as a monthly one, shows only against the costs."""
    is_uncosted_plant = income and income.paid_energy_mwh and total_cost_pln is None
    if (
        income
        and is_uncosted_plant
        and income.deductions_pln < _LEAST_COSTS_OF_A_PLANT * income.revenue_pln
    ):
        yield notice(
            "unusual_yield",
            "The plant's expenses are only {share:pct} of its revenue. Check that none is "
            "missing, and that the output is in MWh.",
            share=income.deductions_pln / income.revenue_pln,
        )
    if income and total_cost_pln and income.net_operating_income_pln > _MOST_YIELD * total_cost_pln:
        yield notice(
            "unusual_yield",
            "One year's income is {share:pct.0} of the cost of land and construction. Check the "
            "units of the output, prices, rents and costs.",
            share=income.net_operating_income_pln / total_cost_pln,
        )
