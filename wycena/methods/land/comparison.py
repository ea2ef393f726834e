"""The methods that work on time-corrected prices.

Each returns unit values in zł/m² at month 0, one for each of the folds' targets.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wycena.methods.arrays import Array
from wycena.methods.land.features import follows_area
from wycena.methods.land.sample import Folds, Indices, OnScales, Sample, fold_medians
from wycena.methods.revisions import CURRENT, Rules
from wycena.methods.trend import Trend, bounded_exp, fit_trend, typicality_weights

_MOST_DISTANCES_AT_ONCE = 200_000


class Market(NamedTuple):
    """Corrected prices and how features bear on them. Every field has a row a fit."""

    trend: Trend
    applied_slope: Array
    prices: Array
    mean_price: Array
    price_std_dev: Array
    min_price: Array
    max_price: Array
    mean_grades: Array
    low_grades: Array
    high_grades: Array
    # NaN where the grade or the price does not vary.
    correlations: Array
    weights: Array
    directions: Array
    # The size grade, where it has no weight for running against the prices.
    contradicted: NDArray[np.bool_]

    @property
    def weight_per_grade(self) -> Array:
        """Signed weight over the grade's range in the sample; 0 for a grade that does not vary."""
        return _ratio(self.directions * self.weights, self.high_grades - self.low_grades)


class Adjusted(NamedTuple):
    unit_values: Array
    # A row a target, a column a feature; for pairs, an axis of paired sales lies between.
    adjustments: Array
    steps: Array | None = None
    pairs: Indices | None = None


def describe_market(sample: Sample, present: Array, rules: Rules = CURRENT) -> Market:
    """Correct for time, then weigh each feature by r² / Σ r² (Polny 2021, equation 68)."""
    months, grades, graded = sample.plots.months, sample.plots.grades, sample.graded
    trend = fit_trend(
        months, np.log(sample.prices_pln_m2), typicality_weights(grades[:, graded], present)
    )
    slope = np.where(trend.holds(doubting=rules.doubts_steep_trends), trend.slope, 0)
    if sample.given_slope is not None:
        slope[:] = sample.given_slope
    prices = sample.prices_pln_m2 * bounded_exp(-slope[:, None] * months)

    counts = present.sum(1)
    mean_price = np.vecdot(present, prices) / counts
    price_gaps = present * (prices - mean_price[:, None])
    price_spread = np.sqrt(np.vecdot(price_gaps, price_gaps))
    mean_grades = present @ grades / counts[:, None]
    columns, within = np.ascontiguousarray(grades.T), present[:, None, :] > 0
    low = np.where(within, columns, np.inf).min(-1)
    high = np.where(within, columns, -np.inf).max(-1)
    grade_gaps = within * (columns - mean_grades[..., None])
    spreads = np.sqrt(np.vecdot(grade_gaps, grade_gaps)) * price_spread[:, None]
    defined = (high > low) & (price_spread > 1e-10 * mean_price)[:, None]
    correlations = np.vecdot(grade_gaps, price_gaps[:, None]) / np.where(defined, spreads, np.nan)

    contradicted = np.zeros(low.shape, bool)
    if sample.given_weights is None:
        if not sample.weighs_contrary_size:
            is_size = np.array([follows_area(feature) for feature in sample.features], bool)
            contradicted = is_size & (correlations < 0)
        strength = np.where(defined & ~contradicted, correlations**2, 0)
        varies = (high > low) & ~contradicted
        strength = np.where(strength.sum(1, keepdims=True) > 1e-20, strength, varies)
        weights = _ratio(strength, strength.sum(1, keepdims=True))
    else:
        weights = np.broadcast_to(sample.given_weights, low.shape)
    return Market(
        trend=trend,
        applied_slope=slope,
        prices=prices,
        mean_price=mean_price,
        price_std_dev=price_spread / np.sqrt(counts - 1),
        min_price=np.where(present, prices, np.inf).min(1),
        max_price=np.where(present, prices, -np.inf).max(1),
        mean_grades=mean_grades,
        low_grades=low,
        high_grades=high,
        correlations=correlations,
        weights=weights,
        # A scale runs from worst to best, but a measurement may run either way.
        directions=np.where(~graded & (correlations < 0), -1.0, 1.0),
        contradicted=contradicted,
    )


def median(market: Market, folds: Folds) -> Adjusted:
    """The median price, with no adjustment for any feature."""
    medians = fold_medians(market.prices, folds.present)
    return Adjusted(medians[folds.fit_of], np.zeros_like(folds.targets.grades))


def mean_price(market: Market, folds: Folds) -> Adjusted:
    """mean price + Σ step × (grade - mean grade), step = 3σ × weight / range.

    Polny (2021), equations 69-70, with σ the standard deviation of the prices.
    """
    fit = folds.fit_of
    steps = 3 * market.price_std_dev[:, None] * market.weight_per_grade
    adjustments = steps[fit] * (folds.targets.grades - market.mean_grades[fit])
    return Adjusted(market.mean_price[fit] + adjustments.sum(1), adjustments, steps[0])


def price_range(market: Market, folds: Folds) -> Adjusted:
    """mean price × Σ u, the average-price correction of Dz.U. 2023 poz. 1832, §8(2).

    u is weight × min / mean price at the sample's worst grade, weight at its mean grade and
    weight × max / mean price at its best, on two straight lines that go on past the ends.
    """
    fit = folds.fit_of
    mean_grades, mean = market.mean_grades[fit], market.mean_price[fit]
    gaps = folds.targets.grades - mean_grades
    ends = np.where(gaps > 0, market.high_grades[fit], market.low_grades[fit])
    reach = np.where((market.high_grades > market.low_grades)[fit], np.abs(ends - mean_grades), 0)
    better = gaps * market.directions[fit] > 0
    end_prices = np.where(better, market.max_price[fit, None], market.min_price[fit, None])
    adjustments = market.weights[fit] * _ratio(np.abs(gaps), reach) * (end_prices - mean[:, None])
    return Adjusted(mean + adjustments.sum(1), adjustments)


def price_range_on_scales(market: Market, folds: Folds, scales: OnScales) -> Adjusted:
    """The same where no sale is graded: a scale's ends and middle stand for the sample's.

    A held-out sale has no grades, so it is valued at the mean of the others.
    """
    end_prices = np.where(scales.places > 0, market.max_price[0], market.min_price[0])
    adjustments = scales.weights * np.abs(scales.places) * (end_prices - market.mean_price[0])
    unit_values = market.mean_price[folds.fit_of]
    unit_values[: folds.subjects] += adjustments.sum(1)
    return Adjusted(unit_values, adjustments)


def paired_comparison(sample: Sample, market: Market, folds: Folds) -> Adjusted:
    """The mean of the most similar sales' adjusted prices (Dz.U. 2023 poz. 1832, §8(1)).

    One grade is worth weight × (max price - min price) / the grade's range, all of the whole
    sample. Nobody picks pairs for a held-out sale, so it always takes the most similar.
    """
    fit = folds.fit_of
    steps = (market.max_price - market.min_price)[:, None] * market.weight_per_grade
    pairs = _most_similar(sample, np.abs(market.weight_per_grade), folds)
    if sample.picked is not None:
        pairs[: folds.subjects] = sample.picked
    gaps = folds.targets.grades[:, None] - sample.plots.grades[pairs]
    adjustments = steps[fit, None] * gaps
    adjusted = market.prices[fit[:, None], pairs] + adjustments.sum(2)
    # With few sales a fold has fewer than asked for, and its last pair is the held-out sale.
    counted = folds.present[fit[:, None], pairs]
    return Adjusted(np.vecdot(counted, adjusted) / counted.sum(1), adjustments, steps[0], pairs)


def _most_similar(sample: Sample, weight_per_grade: Array, folds: Folds) -> Indices:
    """The sales of least Σ weight × |grade gap| / range, nearest first; the newer wins a tie."""
    wanted = min(sample.paired_sales if sample.picked is None else len(sample.picked), sample.count)
    columns = np.ascontiguousarray(sample.plots.grades.T)
    age_ranks = np.where(folds.present, np.arange(sample.count, 0, -1) / (sample.count + 1), np.inf)
    at_once = max(1, _MOST_DISTANCES_AT_ONCE // sample.count)
    nearest = []
    for start in range(0, len(folds.fit_of), at_once):
        rows = slice(start, start + at_once)
        fit = folds.fit_of[rows]
        gaps = folds.targets.grades[rows, :, None] - columns
        distances = (weight_per_grade[fit, None] @ np.abs(gaps, out=gaps))[:, 0]
        order = np.rint(distances * 1e8) + age_ranks[fit]
        chosen = np.argpartition(order, wanted - 1)[:, :wanted]
        each = np.arange(len(fit))[:, None]
        nearest.append(chosen[each, np.argsort(order[each, chosen])])
    return np.concatenate(nearest)


def _ratio(numerator: Array, denominator: Array) -> Array:
    """0 where the denominator is."""
    return numerator / np.where(denominator > 0, denominator, np.inf)
