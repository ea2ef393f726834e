"""Compounding and discounting. Rates are yearly fractions, and flows fall at years' ends."""

import numpy as np

from wycena.methods.arrays import Array, Values, by_case


def compounded(rate: Values, years: Values) -> Array:
    """(1 + rate) ^ years."""
    # Several times quicker than a power for a column of rates against a row of years.
    exponents = np.log1p(by_case(rate)) * years
    return np.exp(exponents, out=exponents)


def discount_factors(rate: Values, years: Values) -> Array:
    """q ^ years, where q = 1 / (1 + rate) (Polny 2021, equation 31)."""
    return compounded(rate, -years)


def varying_discount_factors(yearly_rates: Array) -> Array:
    """Factors for years 1, 2, ... where each year has its own rate."""
    return 1 / np.cumprod(1 + by_case(yearly_rates), axis=-1)


def present_value(flows: Array, rate: Values, first_year: int = 0) -> Array:
    """Of yearly flows that begin in `first_year`; shape (cases, 1)."""
    years = np.arange(first_year, first_year + flows.shape[-1], dtype=np.float64)
    return np.asarray(np.vecdot(flows, discount_factors(rate, years)))[..., None]


def annuity_factor(rate: Values, periods: Values) -> Array:
    """The present value of 1 paid at the end of each period, at `rate` a period."""
    rate = by_case(rate)
    is_free = np.abs(rate) < 1e-200
    paying = np.where(is_free, 1.0, rate)
    return np.where(is_free, periods, -np.expm1(-periods * np.log1p(paying)) / paying)
