"""Discount rates, as yearly fractions."""

import numpy as np

from wycena.methods.arrays import Array, Values


def comparable_rate(net_operating_income_pln: float, worth_pln: float) -> float:
    """Polny (2021), equation 37."""
    return net_operating_income_pln / (worth_pln - net_operating_income_pln)


def mean_and_standard_error(rates: Array) -> tuple[float, float]:
    """Equations 39 and 40."""
    return float(rates.mean()), float(rates.std(ddof=1) / np.sqrt(len(rates)))


def risk_from_scatter(mean_rate: float, standard_error: float) -> float:
    """Equations 41 and 42."""
    return 2 * standard_error / mean_rate


def capital_market_base(bond_yield: Values, inflation: Values) -> Values:
    """Equation 66."""
    return (1 + bond_yield) * (1 + inflation) - 1


def with_risk(base_rate: Values, risk: Values) -> Values:
    """Equations 43 and 67."""
    return base_rate * (1 + risk)
