"""Values and intervals for parcels, and each sale's value from the others."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wycena.methods.arrays import Array
from wycena.methods.land.kriging import intervals, nearest
from wycena.methods.land.kriging.model import Model
from wycena.methods.land.kriging.sites import Sales, Sites
from wycena.methods.land.kriging.surface import Surface
from wycena.methods.land.sample import Indices, evenly_spread
from wycena.methods.trend import bounded_exp, t_quantile

_MOST_LEFT_OUT_POOL = 1_000
# One-sided 1% for each rival.
_CHANCE_CONFIDENCE = 0.98


class Kriged(NamedTuple):
    """All that the values of some parcels depend on."""

    model: Model
    pool: Sales
    parcels: Sites


class Prediction(NamedTuple):
    """A unit value is the median price of such land, in zł/m² at the parcel's own month."""

    unit_values: Array
    # The scale of the error in ln(price), before calibration.
    predicted_errors: Array
    past_errors: tuple[float, ...]

    def reach(self, confidence: float) -> Array:
        """How far each interval reaches both ways, in ln(price)."""
        return intervals.reach(self.past_errors, confidence) * self.predicted_errors

    def interval(self, confidence: float) -> tuple[Array, Array]:
        """Of the price that each parcel would fetch."""
        factors = bounded_exp(self.reach(confidence))
        return self.unit_values / factors, self.unit_values * factors


def surfaces(
    model: Model, pool: Sales, parcels: Sites
) -> Iterator[tuple[Indices, Indices, Surface]]:
    """Rows of parcels, the rows of the pool that they are valued from, and its surface."""
    if pool.size <= nearest.MOST_NEAREST:
        yield np.arange(parcels.size), np.arange(pool.size), Surface(model, pool)
        return
    for own in np.arange(parcels.size)[:, None]:
        rows = nearest.nearest_rows(model, pool.sites, parcels.take(own))
        yield own, rows, Surface(model, pool.take(rows))


def predict(model: Model, pool: Sales, parcels: Sites) -> Prediction:
    """A parcel's value does not depend on which other parcels are valued with it."""
    log_values, variances, roughness = np.empty((3, parcels.size))
    for own, _, surface in surfaces(model, pool, parcels):
        log_values[own], variances[own] = surface.predict(surface.place(parcels.take(own)))
        roughness[own] = surface.roughness()
    errors = roughness * intervals.predicted_errors(variances, model.noise.variances(parcels))
    return Prediction(bounded_exp(log_values), errors, model.errors)


def left_out_values(model: Model, pool: Sales, held_out: Indices) -> Array:
    """The unit value of each held-out sale from the other sales, of which there must be one.

    In a pool of over 1,000, the others are the other held-out sales and as many more as make
    1,000, so the errors are rather larger than those of `predict`.
    """
    others = np.setdiff1d(np.arange(pool.size), held_out)
    room = max(_MOST_LEFT_OUT_POOL - len(held_out), 0)
    rows = np.union1d(held_out, others[evenly_spread(len(others), room)])
    log_values = Surface(model, pool.take(rows)).left_out_log_values()
    return bounded_exp(log_values[np.searchsorted(rows, held_out)])


def clearly_better(rival_values: Array, own_values: Array, prices: Array) -> bool:
    """Whether a rival's errors on the same sales are smaller by more than chance (paired t).

    An error is |value / price - 1|, capped at 1 so that token prices cannot rule.
    """
    rival, own = (np.minimum(np.abs(each / prices - 1), 1) for each in (rival_values, own_values))
    gains, count = own - rival, len(prices)
    if count < 2:
        return False
    chance = t_quantile(_CHANCE_CONFIDENCE, count - 1) * gains.std(ddof=1) / count**0.5
    return bool(gains.mean() > chance)
