"""Prices that are gross outliers among like land.

A sale's peers are the ten sales nearest to it in area within a group. Each grouping costs one
sort, so a whole register can be screened.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wycena.methods.arrays import Array
from wycena.methods.land.regression import GROSS_RATIO, MAD_OF_NORMAL
from wycena.methods.land.sample import Indices, Sample, order_statistic

_PEERS = 10
_FEWEST_PEERS = 2
# Iglewicz and Hoaglin's limit for a score in robust standard deviations.
_MOST_DEVIATIONS = 3.5
_LIKE_AREA = math.log(3)
_FURTHEST_AREA_CARRIED = math.log(10)
_NEIGHBOURHOODS_M = (1_000, 10_000)


class Kinds(NamedTuple):
    """A label for each sale, as a whole number. Sales that state none share one."""

    zoning: Indices
    commune: Indices
    precinct: Indices

    def take(self, rows: Indices | slice) -> "Kinds":
        return Kinds(*(column[rows] for column in self))


class Outliers(NamedTuple):
    rows: Indices
    # The median unit price of each one's peers.
    like_prices_pln_m2: Array


def gross_outliers(sample: Sample, kinds: Kinds) -> Outliers:
    """Prices over four times off, and far beyond the usual scatter, in every view of like land.

    The views are sales of the same zoning: all of them, and those that also share the sale's
    size, place, year or one feature. A zoning with under three sales is held to the whole sample.
    A price stays if any view bears it out, as it is or allowing for the effect of area.

    Where whole precincts prove to lie that far off, so may a sale that has no peers in its own
    precinct, and its limit is squared.
    """
    prices, areas = np.log(sample.prices_pln_m2), np.log(sample.plots.areas_m2)
    by_area = np.argsort(areas, kind="stable")
    everyone = np.arange(sample.count)
    peers, real = _peers(kinds.zoning, by_area, everyone)
    if len(alone := np.flatnonzero(real.sum(1) < _FEWEST_PEERS)):
        peers[alone], real[alone] = _peers(np.zeros_like(everyone), by_area, alone)
    like_prices = np.mean(_middle(prices[peers], real), axis=0)
    limits, slopes = _limits_and_slopes(prices - like_prices, prices, areas, kinds.zoning)

    def borne_out(rows: Indices, peers: Indices, real: NDArray[np.bool_]) -> NDArray[np.bool_]:
        gaps = prices[peers] - prices[rows, None]
        wider = areas[rows, None] - areas[peers]
        carried = slopes[rows, None] * wider.clip(-_FURTHEST_AREA_CARRIED, _FURTHEST_AREA_CARRIED)
        near = np.zeros(len(rows), bool)
        for lower, upper in (_middle(gaps, real), _middle(gaps + carried, real)):
            near |= (lower <= limits[rows]) & (upper >= -limits[rows])
        enough: NDArray[np.bool_] = real.sum(1) >= _FEWEST_PEERS
        return near & enough

    rows = np.flatnonzero(np.abs(prices - like_prices) > limits)
    peers, real = peers[rows], real[rows]
    like_sized = real & (np.abs(areas[peers] - areas[rows, None]) <= _LIKE_AREA)
    rows = rows[~(borne_out(rows, peers, real) | borne_out(rows, peers, like_sized))]
    peers, real = _peers(kinds.precinct * sample.count + kinds.zoning, by_area, rows)
    if (by_precinct := borne_out(rows, peers, real)).any():
        excusable = np.abs(prices - like_prices)[rows] <= 2 * limits[rows]
        rows = rows[~(by_precinct | (excusable & (real.sum(1) < _FEWEST_PEERS)))]
    for labels in _views(sample, kinds):
        if not len(rows):
            break
        groups = np.unique(labels, return_inverse=True)[1] * sample.count + kinds.zoning
        rows = rows[~borne_out(rows, *_peers(groups, by_area, rows))]
    return Outliers(rows, np.exp(like_prices[rows]))


def _views(sample: Sample, kinds: Kinds) -> Iterator[Array | Indices]:
    yield kinds.commune
    for side_m in _NEIGHBOURHOODS_M:
        east, north = (sample.plots.positions_m // side_m).T
        yield east * 10_000 + north
    yield (sample.plots.months - sample.plots.months[-1] - 1) // 12
    for values, is_grade in zip(sample.plots.grades.T, sample.graded, strict=True):
        yield values if is_grade else np.digitize(values, np.quantile(values, (0.25, 0.5, 0.75)))


def _peers(groups: Indices, by_area: Indices, rows: Indices) -> tuple[Indices, NDArray[np.bool_]]:
    """For each of `rows`, a window of sales, and which of them are others of its group."""
    order = by_area[np.argsort(groups[by_area], kind="stable")]
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    first = np.searchsorted(groups[order], groups[rows], "left")
    end = np.searchsorted(groups[order], groups[rows], "right")
    start = np.maximum(np.minimum(places[rows] - _PEERS // 2, end - _PEERS - 1), first)
    window = start[:, None] + np.arange(_PEERS + 1)
    real = (window < end[:, None]) & (window != places[rows, None])
    return order[np.minimum(window, len(order) - 1)], real


def _middle(values: Array, real: NDArray[np.bool_]) -> tuple[Array, Array]:
    """The lower and the upper median: one wild peer of two must not condemn a sound price."""
    counts, present = real.sum(1), real.astype(float)
    return (
        order_statistic(values, present, (counts - 1) // 2),
        order_statistic(values, present, counts // 2),
    )


def _limits_and_slopes(
    errors: Array, prices: Array, areas: Array, zoning: Indices
) -> tuple[Array, Array]:
    """For each sale, those of its zoning, or of the whole sample if the zoning has few sales."""
    limits, slopes = np.empty((2, len(prices)))
    labels, counts = np.unique(zoning, return_counts=True)
    for rows in (slice(None), *(zoning == label for label in labels[counts > _PEERS])):
        scatter = np.median(np.abs(errors[rows])) / MAD_OF_NORMAL
        limits[rows] = max(math.log(GROSS_RATIO), _MOST_DEVIATIONS * scatter)
        slopes[rows] = _area_slope(prices[rows], areas[rows])
    return limits, slopes


def _area_slope(prices: Array, areas: Array) -> float:
    """Tukey's resistant line, from 0 (a price by the metre) to -1 (a price by the plot)."""
    if len(areas) <= _PEERS:
        return 0.0
    small, _, large = np.array_split(np.argsort(areas, kind="stable"), 3)
    run = np.median(areas[large]) - np.median(areas[small])
    rise = np.median(prices[large]) - np.median(prices[small])
    return float(np.clip(rise / run, -1, 0)) if run > 0 else 0.0
