"""The weighted price trend of Polny (2021), equations 21-27.

Sales lie along the last axis. Leading axes are markets or validation folds, and a weight of zero
marks a sale that is absent from one of them.
"""

from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from wycena.methods.arrays import Array

TREND_CONFIDENCE = 0.95
FURTHEST_LOG = 100
# Below this, a slope is the rounding noise of flat prices.
_SMALLEST_SLOPE = 1e-12
# Land seldom moves 3% a month, which is 43% a year. Such a slope is believed only if measured well.
STEEP_SLOPE = 0.03
SURE_STD_ERROR = 0.01


class Trend(NamedTuple):
    """ln(price) = intercept + slope × month. With one month or two sales, the slope is 0 and
    the errors are NaN."""

    slope: Array
    intercept: Array
    slope_std_error: Array
    mean_month: Array
    # Of the fitted line at the mean month.
    level_std_error: Array

    @property
    def significant(self) -> NDArray[np.bool_]:
        """The slope is over two standard errors. (Equation 27 as printed holds for any data.)"""
        return np.abs(self.slope) > np.maximum(2 * self.slope_std_error, _SMALLEST_SLOPE)

    def holds(self, *, doubting: bool = True) -> NDArray[np.bool_]:
        """Significant and, if `doubting`, not spurious."""
        return self.significant & ~(doubting & is_spurious(self.slope, self.slope_std_error))


def is_spurious(slope: ArrayLike, std_error: ArrayLike) -> NDArray[np.bool_]:
    """Steep and loosely measured: a change in what was sold, rather than in prices."""
    return np.asarray((np.abs(slope) > STEEP_SLOPE) & np.greater(std_error, SURE_STD_ERROR))


def month_number(day: date) -> int:
    """Whole calendar months: the day of the month is ignored."""
    return day.year * 12 + day.month - 1


def first_day(month: int) -> date:
    return date(month // 12, month % 12 + 1, 1)


def t_quantile(confidence: float, degrees_of_freedom: ArrayLike) -> float:
    """How many standard errors a two-sided interval reaches each way."""
    return float(stdtrit(np.asarray(degrees_of_freedom, float), (1 + confidence) / 2))


def trend_interval(trend: Trend, sales: int) -> tuple[float, float] | tuple[None, None]:
    """The 95% interval of one market's monthly price factor, if it has one."""
    if np.isnan(trend.slope_std_error):
        return None, None
    reach = t_quantile(TREND_CONFIDENCE, sales - 2) * trend.slope_std_error
    return float(bounded_exp(trend.slope - reach)), float(bounded_exp(trend.slope + reach))


def bounded_exp(logs: ArrayLike) -> Array:
    """exp that cannot overflow, as a fit of very few sales carried far would make it."""
    values: Array = np.exp(np.clip(logs, -FURTHEST_LOG, FURTHEST_LOG))
    return values


def typicality_weights(grades: Array, present: Array) -> Array:
    """p = k / (1 + Σ (a - ā)²) over the k grades (equation 21); equal if there are none.

    `grades` is (..., sales, k), and `present` is (..., sales) of ones and zeros.
    """
    mean = (present[..., None, :] @ grades)[..., 0, :] / present.sum(-1, keepdims=True)
    # The square is expanded so that folds need no copy of the grades each.
    squared_distance = (
        np.einsum("...k,...k", grades, grades)
        - 2 * (grades @ mean[..., None])[..., 0]
        + np.vecdot(mean, mean)[..., None]
    )
    weights: Array = present * max(grades.shape[-1], 1) / (1 + squared_distance)
    return weights


def fit_trend(months: Array, log_prices: Array, weights: Array) -> Trend:
    """Weighted least squares of ln(unit price) on whole months (equations 22-26)."""
    total = weights.sum(-1)
    mean_month = np.vecdot(weights, months) / total
    mean_log = np.vecdot(weights, log_prices) / total
    month_gaps = months - mean_month[..., None]
    log_gaps = log_prices - mean_log[..., None]
    weighted_gaps = weights * month_gaps
    spread = np.vecdot(weighted_gaps, month_gaps)
    degrees_of_freedom = np.count_nonzero(weights, axis=-1) - 2
    defined = (spread > 1e-16 * total) & (degrees_of_freedom > 0)
    spread = np.where(defined, spread, np.inf)
    slope = np.vecdot(weighted_gaps, log_gaps) / spread
    residuals = log_gaps - slope[..., None] * month_gaps
    variance = np.vecdot(weights * residuals, residuals) / np.where(
        defined, degrees_of_freedom, np.nan
    )
    return Trend(
        slope=slope,
        intercept=mean_log - slope * mean_month,
        slope_std_error=np.sqrt(variance / spread),
        mean_month=mean_month,
        level_std_error=np.sqrt(variance / total),
    )
