"""Least squares and robust regression of ln(unit price), for many fits at once."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wycena.methods.arrays import Array
from wycena.methods.land.design import Term
from wycena.methods.land.sample import Folds, Sample, order_statistic
from wycena.methods.trend import bounded_exp, t_quantile

# Both give 95% efficiency on normal errors (as in statsmodels.robust.norms).
_HUBER_LIMIT = 1.345
_BISQUARE_LIMIT = 4.685
MAD_OF_NORMAL = 0.6744897501960817
# A fixed number of steps keeps a fold's result independent of the other folds.
_HUBER_STEPS = 3
_BISQUARE_STEPS = 7
# Takes a term that does not vary in some fold out of that fold, and moves nothing else.
_RIDGE = 1e-11
_LEAST_SCALE = 1e-8
GROSS_RATIO = 4
# Token prices all lie on one side, so many of them would drag Huber's fit. The weight is not zero,
# so that a feature which does explain such prices is still found.
_GROSS_WEIGHT = 0.01


class Fit(NamedTuple):
    """Coefficients and weights are those of fit 0. The intercept comes first."""

    terms: list[Term]
    coefficients: Array
    std_errors: Array
    residual_std_dev: float
    r_squared: float | None
    weights: Array
    degrees_of_freedom: int
    # For each target: its unit value at its own month, and the variance of that fit's logarithm
    # as a multiple of the residual variance.
    unit_values: Array
    leverages: Array

    def monthly_trend(self, confidence: float) -> tuple[float, float, float] | None:
        """The monthly price factor and its interval, if the month is a term."""
        if not self.terms or self.terms[0].name != "month":
            return None
        slope = self.coefficients[1]
        reach = t_quantile(confidence, self.degrees_of_freedom) * self.std_errors[1]
        trend, low, high = bounded_exp([slope, slope - reach, slope + reach]).tolist()
        return trend, low, high


class _LeastSquares:
    """Weighted least squares on standardised terms, a row of weights a fit."""

    def __init__(self, columns: Array, response: Array) -> None:
        count, size = len(response), len(columns)
        sold = columns[:, :count]
        self.to_raw: Array = np.diag(1 / np.append(1, sold[1:].std(1)))
        self.to_raw[0, 1:] = -sold[1:].mean(1) * self.to_raw.diagonal()[1:]
        standard: Array = columns.T @ self.to_raw
        self.sales, self.targets, self.response = standard[:count], standard[count:], response
        self._products: Array = (self.sales[:, :, None] * self.sales[:, None, :]).reshape(count, -1)
        self._ridge: Array = np.diag(np.append(0, np.full(size - 1, _RIDGE * count)))

    def normal_matrices(self, weights: Array) -> Array:
        return (weights @ self._products).reshape(-1, *self._ridge.shape) + self._ridge

    def solve(self, weights: Array) -> Array:
        moments = (weights * self.response) @ self.sales
        solved = np.linalg.solve(self.normal_matrices(weights), moments[..., None])
        return np.asarray(solved[..., 0], np.float64)

    def residuals(self, weights: Array) -> Array:
        return self.response - self.solve(weights) @ self.sales.T


def fit_regression(sample: Sample, folds: Folds, terms: list[Term], *, robust: bool) -> Fit:
    """The unit value is exp of the fit, which estimates the median price of such land."""
    slope = sample.given_slope or 0.0
    response = np.log(sample.prices_pln_m2) - slope * sample.plots.months
    ones = np.ones(sample.count + len(folds.fit_of))
    model = _LeastSquares(np.array([ones, *(term.values for term in terms)]), response)
    weights = _robust_weights(model, folds.present) if robust else folds.present
    coefficients = model.solve(weights)
    inverses = np.linalg.inv(model.normal_matrices(weights))

    own = weights[0]
    residuals = response - model.sales @ coefficients[0]
    degrees_of_freedom = max(int(np.count_nonzero(own)) - len(terms) - 1, 1)
    squares = float(own @ residuals**2)
    total = float(own @ (response - own @ response / own.sum()) ** 2)
    variance = (
        _robust_variance(residuals, own, len(terms) + 1) if robust else squares / degrees_of_freedom
    )
    fit, targets = folds.fit_of, model.targets
    unit_values = bounded_exp(np.vecdot(targets, coefficients[fit]) + slope * folds.targets.months)
    return Fit(
        terms=terms,
        coefficients=model.to_raw @ coefficients[0],
        std_errors=np.sqrt(variance * np.vecdot(model.to_raw @ inverses[0], model.to_raw)),
        residual_std_dev=variance**0.5,
        r_squared=1 - squares / total if total > 1e-20 else None,
        weights=own,
        degrees_of_freedom=degrees_of_freedom,
        unit_values=unit_values,
        leverages=np.vecdot(targets, (inverses[fit] @ targets[..., None])[..., 0]),
    )


def robust_residuals(columns: Array, response: Array) -> Array:
    """Of one robust fit. `columns` has a row a term, the first being ones."""
    model = _LeastSquares(columns, response)
    residuals: Array = model.residuals(_robust_weights(model, np.ones((1, len(response)))))[0]
    return residuals


def gross_errors(log_errors: Array) -> NDArray[np.bool_]:
    """Prices taken as no market price: over four times off, and far beyond the usual error."""
    sizes = np.abs(log_errors)
    return sizes > _gross_limit(np.asarray(np.median(sizes) / MAD_OF_NORMAL))


def _gross_limit(scale: Array) -> Array:
    return np.maximum(_BISQUARE_LIMIT * scale, math.log(GROSS_RATIO))


def _robust_weights(model: _LeastSquares, present: Array) -> Array:
    """Huber's weights from a start at the median, then Tukey's bisquare at a fixed scale."""
    counts = np.count_nonzero(present, axis=1)
    # A fit of p coefficients can bring p residuals to zero, so the scale passes over those.
    scale_ranks = (counts + model.sales.shape[1] - 1) // 2

    def scale_of(sizes: Array) -> Array:
        typical = order_statistic(sizes, present, scale_ranks)[:, None]
        return np.maximum(typical / MAD_OF_NORMAL, _LEAST_SCALE)

    sizes = np.abs(model.response - order_statistic(model.response, present, counts // 2)[:, None])
    for _ in range(_HUBER_STEPS):
        scale = scale_of(sizes)
        weights = present / np.maximum(sizes / (_HUBER_LIMIT * scale), 1)
        weights[sizes > _gross_limit(scale)] *= _GROSS_WEIGHT
        sizes = np.abs(model.residuals(weights))
    limit = _BISQUARE_LIMIT * scale_of(sizes)
    for _ in range(_BISQUARE_STEPS):
        sizes = model.residuals(present * _bisquare(sizes / limit))
    return present * _bisquare(sizes / limit)


def _bisquare(share_of_limit: Array) -> Array:
    return np.maximum(1 - share_of_limit**2, 0) ** 2


def _robust_variance(residuals: Array, weights: Array, size: int) -> float:
    """The factor on (X'WX)⁻¹: H1 of statsmodels' RLM, over the sales that have any weight."""
    kept = weights > 0
    residuals, weights, count = residuals[kept], weights[kept], int(kept.sum())
    root = np.sqrt(weights)
    slopes = root * (5 * root - 4)
    mean_slope = slopes.mean()
    small_sample = 1 + size / count * slopes.var() / mean_slope**2
    squares = np.sum((weights * residuals) ** 2) / max(count - size, 1)
    return float(small_sample**2 * squares * weights.mean() / mean_slope**2)
