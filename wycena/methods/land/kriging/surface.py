"""The surface of ln(unit price) that one bounded pool of sales gives under a model."""

import numpy as np

from wycena.methods.arrays import Array
from wycena.methods.land.kriging import intervals, solving
from wycena.methods.land.kriging.covariance import Points, covariances, own_variances, to_points
from wycena.methods.land.kriging.model import Model, slope_priors
from wycena.methods.land.kriging.sites import Sales, Sites

# A fixed number, so that no test of convergence can fall differently on another machine.
_ROBUST_STEPS = 3


class Surface:
    """`robust=False` takes the noise as normal."""

    def __init__(self, model: Model, pool: Sales, *, robust: bool = True) -> None:
        self.model, self.pool = model, pool
        self.points = to_points(pool.sites, model.grade_std_devs)
        self._slopes, self._slope_variances = _slopes(model, pool.size)
        self._log_prices = np.log(pool.prices_pln_m2)
        levels = self._log_prices - self.points.terms @ self._slopes
        self._level = float(np.median(levels))
        response = levels - self._level

        covariance = self._covariances(self.points)
        np.fill_diagonal(covariance, self._own_variances(self.points))
        self._noise = self._scales = model.noise.variances(pool.sites)
        for steps_left in reversed(range(1 + robust * _ROBUST_STEPS)):
            self._root = root = solving.inverse_factor(solving.cholesky(covariance, self._noise))
            self._errors, self._doubts = solving.errors_from_others(
                root @ response @ root, np.einsum("ij,ij->j", root, root), self._noise
            )
            if steps_left:
                self._noise = solving.student_noise(self._scales, self._errors, self._doubts)
        # With the level at its least-squares estimate, the pulls sum to 0: some sales then lie
        # above the surface and some below, which the table of named sales relies on.
        ones = root.sum(1)
        shift = float(ones @ (root @ response) / (ones @ ones))
        self._level += shift
        self._pulls = root @ (response - shift) @ root

    def place(self, parcels: Sites) -> Points:
        return to_points(self.pool.sites, self.model.grade_std_devs, parcels)

    def log_values(self, points: Points) -> Array:
        return self._level + points.terms @ self._slopes + self._covariances(points) @ self._pulls

    def predict(self, points: Points) -> tuple[Array, Array]:
        """ln(unit value) and its variance, which leaves out a price's own noise."""
        between = self._covariances(points)
        explained = between @ self._root.T
        variances = self._own_variances(points) - np.vecdot(explained, explained)
        values = self._level + points.terms @ self._slopes + between @ self._pulls
        return values, np.maximum(variances, 0)

    def left_out_log_values(self) -> Array:
        """Of each sale from the others."""
        return self._log_prices - self._errors

    def roughness(self) -> float:
        """How many times larger the errors are among these sales than in the whole market."""
        errors = self._errors / intervals.predicted_errors(self._doubts, self._scales)
        return intervals.typical_error(errors, self.model.typical_error) / self.model.typical_error

    def gap_variances(self, point: Points) -> Array:
        """The variance of the gap in ln(price) between one point and each sale, uncorrected."""
        own = self._own_variances(point) + self._own_variances(self.points)
        linear = ((self.points.terms - point.terms) * self._slopes) ** 2
        gaps: Array = np.maximum(own - 2 * self._covariances(point)[0], 0) + linear.sum(1)
        # Only a clear outlier counts as noisier, or the sales shown would be those that agree.
        return gaps + np.maximum(self._scales, self._noise / 2)

    def _covariances(self, points: Points) -> Array:
        total = covariances(self.model.variances, points, self.points)
        total += (points.terms * self._slope_variances) @ self.points.terms.T
        return total + solving.LEVEL_VARIANCE

    def _own_variances(self, points: Points) -> Array:
        linear = points.terms**2 @ self._slope_variances
        unknown = points.grade_blurs @ (self._slope_variances + self._slopes**2)[2:]
        own = own_variances(self.model.variances, points)
        return own + linear + unknown + solving.LEVEL_VARIANCE


def _slopes(model: Model, pool_size: int) -> tuple[Array, Array]:
    """A small pool starts from the market's slopes. A large one would count its sales twice."""
    variances = slope_priors(len(model.grade_std_devs))
    slopes = np.zeros(len(variances))
    if 2 * pool_size <= model.fitted_sales:
        slopes, variances = np.array(model.slopes), np.array(model.slope_variances)
    if model.given_monthly_slope is not None:
        slopes[0], variances[0] = 12 * model.given_monthly_slope, 0
    return slopes, variances
