"""Intervals: a parcel's own predicted error, times a reach calibrated on earlier errors."""

from collections.abc import Sequence

import numpy as np

from wycena.methods.arrays import Array
from wycena.methods.land.kriging.solving import DEGREES_OF_FREEDOM
from wycena.methods.trend import t_quantile

# What is expected beforehand counts as this many errors.
_PRIOR_ERRORS = 40
# Real errors grow faster with the distance from any evidence than a normal surface says.
_VALUE_VARIANCE_FACTOR = 2
_LARGEST_TYPICAL = 4
# Times Student's t. Errors beyond it come from prices that are no market prices.
_FURTHEST_REACH = 2


def predicted_errors(value_variances: Array, noise_variances: Array) -> Array:
    """The scale of the error in a predicted ln(price)."""
    return np.sqrt(_VALUE_VARIANCE_FACTOR * value_variances + noise_variances)


def typical_error(errors: Array, expected: float = 1.0) -> float:
    """The mean size of errors, each in its predicted error; near `expected` if they are few."""
    total = np.minimum(np.abs(errors), _LARGEST_TYPICAL).sum()
    return float(total + _PRIOR_ERRORS * expected) / (len(errors) + _PRIOR_ERRORS)


def reach(errors: Sequence[float], confidence: float) -> float:
    """How many predicted errors an interval reaches each way.

    This is the conformal quantile of the sorted `errors`, drawn towards Student's t while they
    are few. Past the largest error, it grows as Student's t does.
    """
    student, count = t_quantile(confidence, DEGREES_OF_FREEDOM), len(errors)
    if not count:
        return student
    levels = np.arange(count + 1) / (count + 1)
    seen = float(np.interp(confidence, levels, [0, *errors]))
    if confidence > levels[-1]:
        seen *= student / t_quantile(levels[-1], DEGREES_OF_FREEDOM)
    seen = min(seen, _FURTHEST_REACH * student)
    return (count * seen + _PRIOR_ERRORS * student) / (count + _PRIOR_ERRORS)
