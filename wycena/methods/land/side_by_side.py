"""Every land method on one sample: its values, its tested error and its prediction intervals."""

from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from schemas.base import Notice
from schemas.land import LandMethod
from wycena.methods.arrays import Array
from wycena.methods.land import comparison, design
from wycena.methods.land.comparison import Adjusted, Market
from wycena.methods.land.regression import Fit, fit_regression, gross_errors
from wycena.methods.land.sample import (
    Folds,
    NotApplicableError,
    Plots,
    Sample,
    fold_medians,
    make_folds,
)
from wycena.methods.trend import bounded_exp, t_quantile

METHODS: tuple[LandMethod, ...] = get_args(LandMethod)
# Dz.U. 2023 poz. 1832, §8(1).
FEWEST_SALES = 3
# The least that "kilkanaście" can mean in §8(2).
ENOUGH_SALES = 11
# A value this many times off every price, or not positive, is no valuation.
_FURTHEST_RATIO = 100


class Errors(NamedTuple):
    """Of |predicted / actual - 1|. So that token prices cannot rule the mean, it caps each at 1."""

    mean: float
    median: float


class Estimate(NamedTuple):
    """One method. Unit values are in zł/m², each at its own plot's month."""

    unit_values: Array
    log_std_errors: Array
    low: Array
    high: Array
    usable: NDArray[np.bool_]
    held_out_values: Array
    # The held-out sales that the robust method takes as having no market price.
    gross: NDArray[np.bool_]
    errors: Errors
    workings: Adjusted | Fit


class SideBySide(NamedTuple):
    folds: Folds
    market: Market
    estimates: dict[LandMethod, Estimate]
    inapplicable: dict[LandMethod, Notice]
    plain_median: float
    plain_median_errors: Errors

    @property
    def best_first(self) -> list[LandMethod]:
        """By mean error. Methods that tie, to rounding, keep their usual order."""
        return sorted(self.estimates, key=lambda name: round(self.estimates[name].errors.mean, 9))


def fewest_sales(method: str, features: int) -> int:
    """What a method needs if the month and all the features vary."""
    if method in ("regression", "robust_regression"):
        return design.fewest_regression_sales(features + 1)
    # Correlations from fewer than three sales, as in a fold of three, are all ±1.
    return FEWEST_SALES + (method in ("mean_price", "price_range"))


def compare_methods(sample: Sample, subjects: Plots, confidence: float) -> SideBySide:
    """Value the subjects by each method, and each sale from the others. Needs three sales."""
    folds = make_folds(sample, subjects)
    market = comparison.describe_market(sample, folds.present)
    actual = sample.prices_pln_m2[folds.held_out]
    estimates: dict[LandMethod, Estimate] = {}
    inapplicable: dict[LandMethod, Notice] = {}
    for method in METHODS:
        try:
            workings = _work(method, sample, market, folds)
        except NotApplicableError as error:
            inapplicable[method] = error.reason
        else:
            estimates[method] = _estimate(method, workings, sample, market, folds, confidence)
    medians = fold_medians(sample.prices_pln_m2, folds.present)
    baseline = _errors(medians[folds.fit_of[folds.subjects :]] / actual)
    return SideBySide(folds, market, estimates, inapplicable, float(medians[0]), baseline)


def _work(method: LandMethod, sample: Sample, market: Market, folds: Folds) -> Adjusted | Fit:
    if method == "regression":
        terms = design.plain_terms(sample, folds)
        return fit_regression(sample, folds, terms, robust=False)
    if method == "robust_regression":
        terms = design.robust_terms(sample, folds)
        return fit_regression(sample, folds, terms, robust=True)
    if sample.count < (needed := fewest_sales(method, len(sample.features))):
        raise design.too_few_sales(sample.count, needed)
    if method == "mean_price":
        return comparison.mean_price(market, folds)
    if method == "price_range":
        return comparison.price_range(market, folds)
    return comparison.paired_comparison(sample, market, folds)


def _estimate(
    method: LandMethod,
    workings: Adjusted | Fit,
    sample: Sample,
    market: Market,
    folds: Folds,
    confidence: float,
) -> Estimate:
    """The interval is value × exp(± t × the standard error of a predicted log price)."""
    values, count = workings.unit_values, folds.subjects
    if isinstance(workings, Adjusted):
        values = values * bounded_exp(market.applied_slope[folds.fit_of] * folds.targets.months)
    ratios = values[count:] / sample.prices_pln_m2[folds.held_out]
    log_errors = np.log(np.clip(ratios, 1 / _FURTHEST_RATIO, _FURTHEST_RATIO))
    gross = np.zeros(len(ratios), bool)

    if isinstance(workings, Adjusted):
        degrees_of_freedom = len(ratios) - 1
        drift = _drift_variance(sample, market, folds.targets.months[:count])
        variances = np.mean(log_errors**2) + drift
    else:
        degrees_of_freedom = workings.degrees_of_freedom
        variance = workings.residual_std_dev**2
        if method == "robust_regression":
            # Real errors have heavier tails than the robust scale allows for.
            gross = gross_errors(log_errors)
            variance = np.mean((log_errors**2 / (1 + workings.leverages[count:]))[~gross])
        variances = variance * (1 + workings.leverages[:count])
    std_errors = np.sqrt(variances)
    factor = bounded_exp(t_quantile(confidence, degrees_of_freedom) * std_errors)
    own, seen = values[:count], np.append(sample.prices_pln_m2, market.prices[0])
    return Estimate(
        unit_values=own,
        log_std_errors=std_errors,
        low=own / factor,
        high=own * factor,
        usable=(own > seen.min() / _FURTHEST_RATIO) & (own < seen.max() * _FURTHEST_RATIO),
        held_out_values=values[count:],
        gross=gross,
        errors=_errors(ratios),
        workings=workings,
    )


def _drift_variance(sample: Sample, market: Market, months: Array) -> Array:
    """What the trend's error adds at months further from the sales' mean than the sales are.

    A slope that was found and not applied counts as error. A given slope counts as exact.
    """
    trend, sold = market.trend, sample.plots.months
    if sample.given_slope is not None or np.isnan(trend.slope_std_error[0]):
        return np.zeros_like(months)
    squared_error = trend.slope_std_error[0] ** 2 + (trend.slope[0] - market.applied_slope[0]) ** 2
    variances: Array = squared_error * np.maximum((months - sold.mean()) ** 2 - sold.var(), 0)
    return variances


def _errors(ratios: Array) -> Errors:
    sizes = np.abs(ratios - 1)
    return Errors(float(np.minimum(sizes, 1).mean()), float(np.median(sizes)))
