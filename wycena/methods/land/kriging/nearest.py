"""The sales that a parcel is valued from, when there are too many to use them all."""

import numpy as np

from wycena.methods.arrays import Array
from wycena.methods.land.kriging.covariance import (
    LIKE_GRADES,
    LIKE_LOG_AREA,
    MEMORY_MONTHS,
    REACHES_M,
)
from wycena.methods.land.kriging.model import Model
from wycena.methods.land.kriging.sites import UNKNOWN, Codes, Sites
from wycena.methods.land.sample import Indices

MOST_NEAREST = 150
# How far apart two plots of one precinct, and of one commune, are if either has no position.
_GUESSES_M = (1_500.0, 10_000.0)


def nearest_rows(model: Model, pool: Sites, parcel: Sites) -> Indices:
    """For one parcel, in the pool's order. Of sales equally alike, the newer are taken.

    A sale's rank depends on it and the parcel alone, so any part of the pool that holds these
    rows gives them again.
    """
    if pool.size <= MOST_NEAREST:
        return np.arange(pool.size)
    # Rounded, so that a tie is one on any machine.
    gaps = _unlikeness(model, pool, parcel).round(9)
    close = np.flatnonzero(gaps <= np.partition(gaps, MOST_NEAREST - 1)[MOST_NEAREST - 1])
    return np.sort(close[np.lexsort((-close, gaps[close]))[:MOST_NEAREST]])


def _unlikeness(model: Model, pool: Sites, parcel: Sites) -> Array:
    """Minus the covariance with the parcel, with no unknown filled in from the pool."""
    years = np.abs(pool.months - parcel.months) / 12
    areas = np.abs(np.log(pool.areas_m2 / parcel.areas_m2))
    std_devs = np.array(model.grade_std_devs)
    used = (std_devs > 0) & ~np.isnan(parcel.grades[0])
    grades = ((pool.grades[:, used] - parcel.grades[:, used]) / std_devs[used]) ** 2
    grades = np.where(np.isnan(grades), 2, grades)
    other_zoning = 0.5 if parcel.zonings[0] == UNKNOWN else 0.0
    factors = {
        "": np.ones(1),
        "time": np.exp(years * (-12 / MEMORY_MONTHS)),
        "area": np.exp(areas * (-1 / LIKE_LOG_AREA)),
        "area_slope": np.ones(1),
        "features": np.exp(grades.sum(1) / (-2 * LIKE_GRADES**2 * max(len(std_devs), 1))),
        "zoning": np.where(pool.zonings == parcel.zonings, 1.0, other_zoning),
        "commune": _same(pool.communes, parcel.communes),
        "precinct": _same(pool.precincts, parcel.precincts),
    }
    factors["alike"] = factors["zoning"] * factors["area"]
    if REACHES_M.keys() & model.variances.keys():
        east, north = (pool.positions_m - parcel.positions_m).T
        distances = np.sqrt(east**2 + north**2)
        guesses = np.select([factors["precinct"] > 0, factors["commune"] > 0], _GUESSES_M, np.inf)
        distances = np.where(np.isnan(distances), guesses, distances)
        for name, reach_m in REACHES_M.items():
            factors[name] = np.exp(np.maximum(distances * (-1 / reach_m), -50))
    gaps = np.zeros(pool.size)
    for name, variance in sorted(model.variances.items()):
        first, _, second = name.partition("*")
        gaps -= variance * factors[first] * factors[second]
    return gaps


def _same(codes: Codes, own: Codes) -> Array:
    return np.asarray((codes == own) & (own != UNKNOWN), float)
