"""What the land methods work on, and the folds that test them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from schemas.base import Notice
from schemas.evidence import Feature
from wycena.methods.arrays import Array

Indices = NDArray[np.intp]

MOST_LEAVE_ONE_OUT = 200
FOLDS = 10
MOST_HELD_OUT = 1_000


class NotApplicableError(Exception):
    """A method cannot value this land from these sales."""

    def __init__(self, reason: Notice) -> None:
        super().__init__(reason.message)
        self.reason = reason


class Plots(NamedTuple):
    """Pieces of land, sold or to be valued. Month 0 is that of the valuation date."""

    months: Array
    areas_m2: Array
    # A row a plot, a column a feature.
    grades: Array
    # Easting and northing; NaN where unknown.
    positions_m: Array

    def take(self, rows: Indices | slice) -> "Plots":
        return Plots(*(column[rows] for column in self))


class OnScales(NamedTuple):
    """Features on which the subjects alone are graded."""

    weights: Array
    # A row a subject: -1 at a scale's worst grade, 0 at its middle and 1 at its best.
    places: Array


@dataclass(frozen=True)
class Sample:
    """Sales, oldest first, and the appraiser's settings."""

    plots: Plots
    prices_pln_m2: Array
    features: tuple[Feature, ...]
    given_slope: float | None = None
    given_weights: Array | None = None
    paired_sales: int = 5
    # The rows that the subjects are paired with, in place of the most similar.
    picked: Indices | None = None
    on_scales: OnScales | None = None
    weighs_contrary_size: bool = True

    @property
    def count(self) -> int:
        return len(self.prices_pln_m2)

    @property
    def graded(self) -> NDArray[np.bool_]:
        """Which features are grades, as opposed to measurements."""
        return np.array([feature.low is not None for feature in self.features], bool)

    def take(self, rows: Indices) -> "Sample":
        return replace(self, plots=self.plots.take(rows), prices_pln_m2=self.prices_pln_m2[rows])


class Folds(NamedTuple):
    """Fit 0 has every sale and values the subjects. Each other fit values the sales it lacks."""

    # A row a fit, of ones and zeros.
    present: Array
    held_out: Indices
    # The subjects, then the held-out sales; and the fit that values each.
    targets: Plots
    fit_of: Indices
    subjects: int


def evenly_spread(count: int, most: int) -> Indices:
    """All of `count` rows, or `most` of them at even steps."""
    taken = min(count, most)
    return (2 * np.arange(taken) + 1) * count // (2 * taken)


def make_folds(sample: Sample, subjects: Plots) -> Folds:
    """Leave-one-out up to 200 sales. Beyond that, ten folds of at most 1,000 sales in all."""
    held_out = evenly_spread(sample.count, MOST_HELD_OUT)
    folds = sample.count if sample.count <= MOST_LEAVE_ONE_OUT else FOLDS
    fit_of = 1 + np.arange(len(held_out)) % folds
    present = np.ones((folds + 1, sample.count))
    present[fit_of, held_out] = 0
    targets = Plots(*map(np.concatenate, zip(subjects, sample.plots.take(held_out), strict=True)))
    count = len(subjects.months)
    return Folds(present, held_out, targets, np.append(np.zeros(count, int), fit_of), count)


def order_statistic(values: Array, present: Array, ranks: Indices) -> Array:
    """For each fit, the value of that rank (from 0) among the sales present in it."""
    ordered = np.sort(np.where(present, values, np.inf))
    return ordered[np.arange(len(present)), ranks]


def fold_medians(values: Array, present: Array) -> Array:
    counts = np.count_nonzero(present, axis=1)
    lower = order_statistic(values, present, (counts - 1) // 2)
    return (lower + order_statistic(values, present, counts // 2)) / 2
