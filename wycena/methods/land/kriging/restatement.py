"""A kriged value as a table of named sales: value = Σ weight × price × its corrections."""

from typing import NamedTuple

import numpy as np

from wycena.methods.arrays import Array
from wycena.methods.land.kriging.covariance import Points
from wycena.methods.land.kriging.model import Model
from wycena.methods.land.kriging.prediction import surfaces
from wycena.methods.land.kriging.sites import Sales, Sites
from wycena.methods.land.kriging.surface import Surface
from wycena.methods.land.sample import Indices

MOST_NAMED = 10
# In the order in which a sale is made like the parcel, with what each step changes.
CORRECTIONS = {
    "date": ("months",),
    "area": ("log_areas",),
    "zoning": ("zonings", "zoning_shares"),
    "features": ("grades", "grade_blurs"),
    "place": (
        "positions_m",
        "position_blurs_m2",
        "communes",
        "commune_shares",
        "precincts",
        "precinct_shares",
    ),
}
_CANDIDATES = 20
_LEAST_WEIGHT = 0.01
# A corrected price this close to the value, relatively, is the value.
_ROUNDING = 1e-10
_HALVINGS = 60


class Restatement(NamedTuple):
    """One parcel's named sales, the weightiest first."""

    # In the pool.
    rows: Indices
    prices_pln_m2: Array
    # A row a sale, a column for each of CORRECTIONS. Exactly 1 where sale and parcel agree.
    corrections: Array
    # A column a feature, changed one after another. A row's product is its correction for features.
    by_feature: Array
    # Positive, and summing to 1.
    weights: Array

    @property
    def corrected_pln_m2(self) -> Array:
        corrected: Array = self.prices_pln_m2 * self.corrections.prod(1)
        return corrected

    @property
    def unit_value(self) -> float:
        return float(self.weights @ self.corrected_pln_m2)


def restate(model: Model, pool: Sales, parcels: Sites) -> list[Restatement]:
    """A table for each parcel. Each gives the value of `predict`, to rounding."""
    tables = []
    for own, rows, surface in surfaces(model, pool, parcels):
        for parcel in own[:, None]:
            table = _restate(surface, surface.place(parcels.take(parcel)))
            tables.append(table._replace(rows=rows[table.rows]))
    return tables


def _restate(surface: Surface, parcel: Points) -> Restatement:
    prices = surface.pool.prices_pln_m2
    # Fully corrected, a price is as far from the parcel's value as it was from its own.
    departures = np.expm1(np.log(prices) - surface.log_values(surface.points))
    departures[np.abs(departures) < _ROUNDING] = 0
    rows, weights = _named(departures, surface.gap_variances(parcel))
    moved, target = surface.points.take(rows), parcel.take(np.zeros(len(rows), np.intp))
    steps = [surface.log_values(moved)]
    by_feature = np.empty((len(rows), 0))
    for name, fields in CORRECTIONS.items():
        if name == "features":
            by_feature = _by_feature(surface, moved, target)
        moved = moved._replace(**{field: getattr(target, field) for field in fields})
        steps.append(surface.log_values(moved))
    return Restatement(rows, prices[rows], _factors(steps), by_feature, weights)


def _by_feature(surface: Surface, sales: Points, target: Points) -> Array:
    columns = np.arange(sales.grades.shape[1])
    partly = (
        sales._replace(
            grades=np.where(columns < changed, target.grades, sales.grades),
            grade_blurs=np.where(columns < changed, target.grade_blurs, sales.grade_blurs),
        )
        for changed in range(len(columns) + 1)
    )
    return _factors([surface.log_values(points) for points in partly])


def _factors(log_values: list[Array]) -> Array:
    return np.exp(np.diff(log_values, axis=0).T)


def _named(departures: Array, gap_variances: Array) -> tuple[Indices, Array]:
    """The most alike sales, less the lightest, keeping one on each side of the value."""
    # Rounded, so that a tie goes to the newer sale on any machine.
    ranked = np.lexsort((-np.arange(len(departures)), np.log(gap_variances).round(7)))
    sides = np.sign(departures)
    firsts = np.unique(sides[ranked], return_index=True)[1]
    rows = ranked[np.union1d(np.arange(min(_CANDIDATES, len(ranked))), firsts)]
    while True:
        weights = _balanced(1 / gap_variances[rows], departures[rows])
        order = np.argsort(-weights.round(9), kind="stable")
        rows, weights = rows[order], weights[order]
        spare = np.flatnonzero((sides[rows] == 0) | ((sides[rows, None] == sides[rows]).sum(1) > 1))
        if not len(spare) or (len(rows) <= MOST_NAMED and weights[spare[-1]] >= _LEAST_WEIGHT):
            return rows, weights
        rows = np.delete(rows, spare[-1])


def _balanced(likeness: Array, departures: Array) -> Array:
    """The weights nearest to the likeness under which the departures cancel.

    They are likeness / (1 + tilt × departure), as in empirical likelihood (Owen 1988).
    """
    tilt = 0.0
    if departures.min() < 0 < departures.max():
        low, high = -1 / departures.max(), -1 / departures.min()
        for _ in range(_HALVINGS):
            tilt = (low + high) / 2
            if likeness @ (departures / (1 + tilt * departures)) > 0:
                low = tilt
            else:
                high = tilt
    weights = likeness / (1 + tilt * departures)
    return np.asarray(weights / weights.sum())
