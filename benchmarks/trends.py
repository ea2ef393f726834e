"""Weighted trends for 380 markets of 2,500 synthetic sales, against a statsmodels loop."""

from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.measure import Row, measure
from wycena.methods.arrays import Array
from wycena.methods.trend import fit_trend, typicality_weights

MARKETS = 380
SALES = 2_500


@cache
def markets(count: int) -> tuple[Array, Array, Array]:
    """Months, log prices and weights. Both sides start from these, so only the fit is timed."""
    random = np.random.default_rng(0)
    months = random.integers(-36, 1, (count, SALES)).astype(float)
    grades = random.integers(1, 6, (count, SALES, 7)).astype(float)
    slopes = random.normal(0.004, 0.005, (count, 1))
    log_prices = 4 + slopes * months + 0.03 * grades.sum(-1) + random.normal(0, 0.2, months.shape)
    return months, log_prices, typicality_weights(grades, np.ones(months.shape))


def batched(count: int) -> Array:
    trend = fit_trend(*markets(count))
    return np.column_stack([trend.slope, trend.slope_std_error])


def statsmodels_loop(count: int) -> Array:
    from statsmodels.regression.linear_model import WLS

    ones = np.ones(SALES)
    fits = (
        WLS(log_prices, np.column_stack([ones, months]), weights).fit()
        for months, log_prices, weights in zip(*markets(count), strict=True)
    )
    return np.array([(fit.params[1], fit.bse[1]) for fit in fits])


def run(scratch: Path) -> list[Row]:
    ours = measure(batched, MARKETS, repeats=5)
    baseline = measure(statsmodels_loop, MARKETS, repeats=5)
    np.testing.assert_allclose(ours.answer, baseline.answer, rtol=1e-8)
    work = f"Trends for {MARKETS} markets of {SALES:,} sales"
    note = "Slope and standard error, from the same weights."
    return [Row(work, "a statsmodels WLS loop", ours, baseline, most_ratio=1 / 5, note=note)]
