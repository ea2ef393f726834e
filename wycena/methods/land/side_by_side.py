"""Every land method on one sample: its values, its tested error and its prediction intervals."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from schemas.base import Notice
from schemas.land import LandMethod
from wycena.language import notice
from wycena.methods.arrays import Array
from wycena.methods.land import comparison, design
from wycena.methods.land.comparison import Adjusted, Market
from wycena.methods.land.kriging.prediction import Kriged, clearly_better, left_out_values, predict
from wycena.methods.land.regression import Fit, fit_regression, gross_errors
from wycena.methods.land.sample import (
    Folds,
    NotApplicableError,
    Plots,
    Sample,
    fold_medians,
    make_folds,
)
from wycena.methods.revisions import CURRENT, Rules
from wycena.methods.trend import bounded_exp, t_quantile

METHODS = CURRENT.land_methods
# Dz.U. 2023 poz. 1832, §8(1).
FEWEST_SALES = 3
# The least that "kilkanaście" can mean in §8(2).
ENOUGH_SALES = 11
# A value this many times off every price, or not positive, is no valuation.
_FURTHEST_RATIO = 100
# Two orders of magnitude between the ends of the 95% interval, whatever the file's confidence.
_WIDEST_SPAN = 100
_SPAN_CONFIDENCE = 0.95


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
    # How far the interval of a given confidence reaches both ways, in log price.
    reach: Callable[[float], Array]
    # The fitted trend that the method uses, in log price a month; 0 for none or the appraiser's.
    slope: float
    slope_std_error: float
    usable: NDArray[np.bool_]
    held_out_values: Array
    # The held-out sales that the robust method takes as having no market price.
    gross: NDArray[np.bool_]
    errors: Errors
    workings: Adjusted | Fit | Kriged

    @property
    def spans(self) -> Array:
        """The upper end of the 95% interval over the lower."""
        return bounded_exp(self.reach(_SPAN_CONFIDENCE)) ** 2

    @property
    def too_wide(self) -> NDArray[np.bool_]:
        return self.spans > _WIDEST_SPAN


class SideBySide(NamedTuple):
    folds: Folds
    market: Market
    estimates: dict[LandMethod, Estimate]
    inapplicable: dict[LandMethod, Notice]
    plain_median: float
    plain_median_errors: Errors
    best_first: list[LandMethod]
    months_since_sales: Array
    # Clearly worse than kriging. Where its interval is too wide, theirs is only blind to the doubt.
    outclassed: frozenset[LandMethod] = frozenset()


def fewest_sales(method: str, features: int) -> int:
    """What a method needs if the month and all the features vary."""
    if method in ("regression", "robust_regression"):
        return design.fewest_regression_sales(features + 1)
    # Correlations from fewer than three sales, as in a fold of three, are all ±1.
    return FEWEST_SALES + (method in ("mean_price", "price_range"))


def compare_methods(
    sample: Sample,
    subjects: Plots,
    confidence: float,
    rules: Rules = CURRENT,
    kriged: Kriged | None = None,
) -> SideBySide:
    """Value the subjects by each method, and each sale from the others. Needs three sales.

    Kriging needs a fitted market, so it takes part only if `kriged` is given.
    """
    folds = make_folds(sample, subjects)
    market = comparison.describe_market(sample, folds.present, rules)
    actual = sample.prices_pln_m2[folds.held_out]
    estimates: dict[LandMethod, Estimate] = {}
    inapplicable: dict[LandMethod, Notice] = {}
    for method in rules.land_methods:
        if method == "kriging":
            continue
        try:
            workings = _work(method, sample, market, folds)
        except NotApplicableError as error:
            inapplicable[method] = error.reason
        else:
            estimates[method] = _estimate(
                method, workings, sample, market, folds, confidence, rules
            )
    medians = fold_medians(sample.prices_pln_m2, folds.present)
    baseline = _errors(medians[folds.fit_of[folds.subjects :]] / actual)
    ranked = _ranked(estimates, actual, rules.preferred_method)
    worse = []
    if kriged:
        estimates["kriging"] = own = _kriging(kriged, sample, market, folds, confidence)
        rivals = {name: estimates[name].held_out_values for name in ranked}
        better = [n for n in ranked if clearly_better(rivals[n], own.held_out_values, actual)]
        worse = [n for n in ranked if clearly_better(own.held_out_values, rivals[n], actual)]
        ranked = [*better, "kriging", *(name for name in ranked if name not in better)]
    ages = -sample.plots.months
    return SideBySide(
        folds,
        market,
        estimates,
        inapplicable,
        float(medians[0]),
        baseline,
        ranked,
        ages,
        frozenset(worse),
    )


def _ranked(
    estimates: dict[LandMethod, Estimate], actual: Array, preferred: LandMethod | None
) -> list[LandMethod]:
    """By mean error. Methods that tie, to rounding, keep their usual order.

    The preferred method yields only to a gain of over two standard errors, sale by sale: on noisy
    prices some method always wins by chance.
    """
    ranked = sorted(estimates, key=lambda name: round(estimates[name].errors.mean, 9))
    if preferred is None or preferred not in estimates:
        return ranked
    errors = np.array([_capped(estimates[name].held_out_values / actual) for name in ranked])
    gains = errors[ranked.index(preferred)] - errors
    beating = np.flatnonzero(gains.mean(1) > 2 * gains.std(1, ddof=1) / len(actual) ** 0.5 + 1e-9)
    ranked.remove(preferred)
    ranked.insert(beating.max(initial=-1) + 1, preferred)
    return ranked


def _work(method: LandMethod, sample: Sample, market: Market, folds: Folds) -> Adjusted | Fit:
    if method == "regression":
        terms = design.plain_terms(sample, folds)
        return fit_regression(sample, folds, terms, robust=False)
    if method == "robust_regression":
        terms = design.robust_terms(sample, folds)
        return fit_regression(sample, folds, terms, robust=True)
    if sample.count < (needed := fewest_sales(method, len(sample.features))):
        raise design.too_few_sales(sample.count, needed)
    if method == "median":
        return comparison.median(market, folds)
    if sample.on_scales:
        if method == "price_range":
            return comparison.price_range_on_scales(market, folds, sample.on_scales)
        raise NotApplicableError(notice("sales_not_graded", "the sales are not graded"))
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
    rules: Rules,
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
        drift = _drift_variance(sample, market, folds.targets.months[:count], rules)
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
    own = values[:count]
    slope, slope_std_error = _fitted_trend(workings, sample, market)
    return Estimate(
        unit_values=own,
        log_std_errors=std_errors,
        low=own / factor,
        high=own * factor,
        reach=lambda level: t_quantile(level, degrees_of_freedom) * std_errors,
        slope=slope,
        slope_std_error=slope_std_error,
        usable=_usable(own, sample, market),
        held_out_values=values[count:],
        gross=gross,
        errors=_errors(ratios),
        workings=workings,
    )


def _kriging(
    kriged: Kriged, sample: Sample, market: Market, folds: Folds, confidence: float
) -> Estimate:
    found, model = predict(*kriged), kriged.model
    held_out_values = left_out_values(model, kriged.pool, folds.held_out)
    low, high = found.interval(confidence)
    is_fitted = model.given_monthly_slope is None
    return Estimate(
        unit_values=found.unit_values,
        # That of the normal errors which would have the same 95% interval.
        log_std_errors=found.reach(_SPAN_CONFIDENCE) / t_quantile(_SPAN_CONFIDENCE, np.inf),
        low=low,
        high=high,
        reach=found.reach,
        slope=is_fitted * model.slopes[0] / 12,
        slope_std_error=is_fitted * max(model.slope_variances[0], 0) ** 0.5 / 12,
        usable=_usable(found.unit_values, sample, market),
        held_out_values=held_out_values,
        gross=np.zeros(len(held_out_values), bool),
        errors=_errors(held_out_values / sample.prices_pln_m2[folds.held_out]),
        workings=kriged,
    )


def _usable(unit_values: Array, sample: Sample, market: Market) -> NDArray[np.bool_]:
    seen = np.append(sample.prices_pln_m2, market.prices[0])
    least, most = float(seen.min()) / _FURTHEST_RATIO, float(seen.max()) * _FURTHEST_RATIO
    return (unit_values > least) & (unit_values < most)


def _fitted_trend(workings: Adjusted | Fit, sample: Sample, market: Market) -> tuple[float, float]:
    if isinstance(workings, Adjusted):
        if sample.given_slope is None and market.applied_slope[0]:
            return market.applied_slope[0], market.trend.slope_std_error[0]
    elif workings.terms and workings.terms[0].name == "month":
        return workings.coefficients[1], workings.std_errors[1]
    return 0, 0


def _drift_variance(sample: Sample, market: Market, months: Array, rules: Rules) -> Array:
    """What the trend's error adds at months further from the sales' mean than the sales are.

    A slope that was found and not applied counts as error, up to a limit: a few noisy months would
    allow any rate at all. A given slope counts as exact.
    """
    trend, sold = market.trend, sample.plots.months
    if sample.given_slope is not None or np.isnan(trend.slope_std_error[0]):
        return np.zeros_like(months)
    squared_error = trend.slope_std_error[0] ** 2 + (trend.slope[0] - market.applied_slope[0]) ** 2
    if not market.applied_slope[0]:
        squared_error = min(squared_error, rules.most_unseen_drift**2)
    variances: Array = squared_error * np.maximum((months - sold.mean()) ** 2 - sold.var(), 0)
    return variances


def _errors(ratios: Array) -> Errors:
    return Errors(float(_capped(ratios).mean()), float(np.median(np.abs(ratios - 1))))


def _capped(ratios: Array) -> Array:
    return np.minimum(np.abs(ratios - 1), 1)
