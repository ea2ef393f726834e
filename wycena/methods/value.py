"""Wear, residual value and the method's interval. Equation numbers are those of Polny (2021)."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np

from schemas.engagement import Forecast
from wycena.methods.arrays import Array, Values, by_case, total
from wycena.methods.costs import ItemCost, cost_of
from wycena.methods.discounting import compounded


def unworn_share(forecast: Forecast, years: int, costs: Mapping[str, ItemCost]) -> Array:
    """Of the improvements after `years` more years (44), weighted by the components' costs."""
    age_years = forecast.years_in_service + years
    general = compounded(-forecast.wear_rate, age_years)
    return general + total(
        cost_of(part.items, costs, "forecast.components")
        * (compounded(-part.wear_rate, age_years) - general)
        for part in forecast.components
    ) / total(cost.cost_pln for cost in costs.values())


def straight_line_unworn(forecast: Forecast, years: int) -> Values:
    """Of the improvements after `years` more years of their stated life."""
    assert forecast.life_years
    return np.maximum(1 - by_case(forecast.years_in_service + years) / forecast.life_years, 0)


def retained_share(land_share: Values, unworn: Values) -> Values:
    """Land does not wear (47)."""
    return land_share + (1 - land_share) * unworn


def value_with_own_residual(income_pln: Values, retained: Values, discount_factor: Array) -> Array:
    """The value whose residual is the retained share of that same value (50)."""
    return income_pln / (1 - retained * discount_factor)


def payback_horizon_years(total_cost_pln: float, first_three_incomes_pln: Array) -> float | None:
    """Equation 51."""
    mean_pln = float(first_three_incomes_pln.mean())
    return total_cost_pln / mean_pln if mean_pln > 0 else None


def dispersion(yearly_pln: Array) -> float:
    """λ, the sample standard deviation over the mean (52 to 54)."""
    if yearly_pln.size < 2 or not yearly_pln.mean():
        return 0.0
    return float(abs(yearly_pln.std(ddof=1) / yearly_pln.mean()))


def method_std_dev(value_pln: float, income_dispersion: float, risk: float, rate: float) -> float:
    """Equation 62, simplified."""
    return float(abs(value_pln) * np.hypot(income_dispersion, risk / (1 + rate)))


def normal_quantile(confidence: float) -> float:
    """For a two-sided interval (64)."""
    return NormalDist().inv_cdf((1 + confidence) / 2)
