"""Investment indicators, after Pstraś (2014) and Wójcik and Woźniak (2015).

Flows are (cases, years), year 0 first. Each result is (cases, 1), with NaN where it is undefined.
"""

import numpy as np

from wycena.methods.arrays import Array, Values
from wycena.methods.discounting import annuity_factor, compounded, discount_factors, present_value
from wycena.methods.irr import rates_of_return

_ROUNDING = 1e-12


def years_of(flows: Array) -> Array:
    return np.arange(float(flows.shape[-1]))


def discounted(flows: Array, rate: Values) -> Array:
    return flows * discount_factors(rate, years_of(flows))


def ratio(amount: Values, base: Array) -> Array:
    """Undefined unless the base is above zero."""
    return amount / np.where(base > 0, base, np.nan)


def accumulated(flows: Array, rate: Values) -> Array:
    """The balance, at each year's end, of an account that takes the flows and earns the rate."""
    return np.cumsum(discounted(flows, rate), axis=-1) * compounded(rate, years_of(flows))


def _reinvested(flows: Array, reinvestment_rate: Values) -> Array:
    return accumulated(np.maximum(flows, 0), reinvestment_rate)[:, -1:]


def modified_npv(flows: Array, rate: Values, reinvestment_rate: Values) -> Array:
    """Inflows are reinvested until the last year, then discounted (Pstraś, equation 8)."""
    final = _reinvested(flows, reinvestment_rate) * discount_factors(rate, flows.shape[-1] - 1)
    return final + present_value(np.minimum(flows, 0), rate)


def modified_irr(flows: Array, rate: Values, reinvestment_rate: Values) -> Array:
    """The yearly growth from discounted outflows to reinvested inflows (Pstraś, equation 10)."""
    growth = ratio(
        _reinvested(flows, reinvestment_rate), -present_value(np.minimum(flows, 0), rate)
    )
    return np.where(growth > 0, growth ** (1 / (flows.shape[-1] - 1)) - 1, np.nan)


def return_on_equity(flows: Array, reinvestment_rate: Values) -> Array:
    """The rate at which the payments, each from its own year, grow to the reinvested inflows.

    Pstraś, section 3.4. With a single payment in year 0 it is the modified IRR.
    """
    last_year = years_of(flows) == flows.shape[-1] - 1
    return rates_of_return(np.minimum(flows, 0) + _reinvested(flows, reinvestment_rate) * last_year)


def payback_years(flows: Array) -> Array:
    """When the running sum last rises through zero, along a straight line (Pstraś, section 3.3).

    Zero if it is never below zero, and undefined if it ends there.
    """
    running = np.cumsum(flows, axis=-1)
    is_short = running < -_ROUNDING * np.abs(flows).max(axis=-1, keepdims=True)
    last_short = np.where(is_short, np.arange(flows.shape[-1]), -1).max(axis=-1, keepdims=True)
    next_flow = np.take_along_axis(flows, (last_short + 1) % flows.shape[-1], axis=-1)
    years = last_short + ratio(-np.take_along_axis(running, last_short, axis=-1), next_flow)
    return np.where(is_short[:, -1:], np.nan, np.where(last_short < 0, 0.0, years))


def equivalent_annuity(npv: Values, rate: Values, years: Values) -> Array:
    """The equal flow at the end of years 1 to `years` that has this NPV."""
    return npv / annuity_factor(rate, years)


def levelised(amounts: Array, quantities: Array, rate: Values) -> Array:
    """The constant unit price at which the quantities have the amounts' present value."""
    return ratio(present_value(amounts, rate), present_value(quantities, rate))
