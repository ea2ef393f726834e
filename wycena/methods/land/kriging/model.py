"""What is learned from a market. With a pool of sales, it is all that a value depends on."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from wycena.methods.arrays import Array
from wycena.methods.land.kriging.sites import Sites

# In standard deviations of ln(area). Past it, the noise stays level.
_FURTHEST_AREA = 2.5
# Prior standard deviations of the slopes: by year, ln(area) and a standardised feature.
_SLOPE_PRIORS = (0.08, 0.4, 0.12)


def slope_priors(features: int) -> Array:
    """The variances of the slopes before any sale is seen."""
    return np.repeat(np.array(_SLOPE_PRIORS, np.float64) ** 2, (1, 1, features))


@dataclass(frozen=True)
class Noise:
    """The squared scale of a price's own Student-t scatter, by area and zoning."""

    variance: float
    mean_log_area: float = 0.0
    log_area_std_dev: float = 1.0
    # Both add to ln(variance); the first for each standard deviation of ln(area).
    area_effect: float = 0.0
    zoning_effects: tuple[tuple[int, float], ...] = ()

    def terms(self, sites: Sites) -> Array:
        """What ln(variance), the area's effect and each zoning's are multiplied by."""
        areas = (np.log(sites.areas_m2) - self.mean_log_area) / self.log_area_std_dev
        zoned = [sites.zonings == code for code, _ in self.zoning_effects]
        return np.array([np.ones(sites.size), areas.clip(-_FURTHEST_AREA, _FURTHEST_AREA), *zoned])

    def variances(self, sites: Sites) -> Array:
        effects = [0.0, self.area_effect, *(effect for _, effect in self.zoning_effects)]
        factors: Array = np.exp(np.array(effects) @ self.terms(sites))
        return self.variance * factors


@dataclass(frozen=True)
class Model:
    """Plain numbers only, so that it can be stored as JSON."""

    # Of ln(unit price), by the name of the part. A part that is not named is left out.
    variances: dict[str, float]
    noise: Noise
    # The standard deviation of each feature in the market; 0 leaves the feature out.
    grade_std_devs: tuple[float, ...] = ()
    # The market's slopes by year, ln(area) and each standardised feature, and their variances.
    slopes: tuple[float, ...] = ()
    slope_variances: tuple[float, ...] = ()
    fitted_sales: int = 0
    # Errors in valuing sales from earlier months, in predicted errors, smallest first.
    errors: tuple[float, ...] = ()
    # The `typical_error` of the market's sales, each valued from all the others.
    typical_error: float = 1.0
    given_monthly_slope: float | None = None

    def with_trend(self, monthly_slope: float) -> "Model":
        """With the appraiser's trend in ln(price) as the only correction for date."""
        timeless = {name: each for name, each in self.variances.items() if "time" not in name}
        return replace(self, variances=timeless, given_monthly_slope=monthly_slope)

    def with_features(self, fitted: NDArray[np.bool_], std_devs: tuple[float, ...]) -> "Model":
        """With more features than were `fitted`. Their slopes are left for the pool to show."""
        all_std_devs, slopes = np.array(std_devs), np.zeros(2 + len(fitted))
        variances, terms = slope_priors(len(fitted)), np.append([True, True], fitted)
        all_std_devs[fitted] = self.grade_std_devs
        slopes[terms], variances[terms] = self.slopes, self.slope_variances
        return replace(
            self,
            grade_std_devs=tuple(all_std_devs.tolist()),
            slopes=tuple(slopes.tolist()),
            slope_variances=tuple(variances.tolist()),
        )
