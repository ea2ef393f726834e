"""The parts of the covariance of ln(unit price). A part's name lists its factors: `a*b`.

An unknown grade or position is put at the mean of the known ones, and as far off, in a direction
of its own, as they are scattered. An unknown commune or precinct is that of a sale drawn at
random. Both keep every part positive semi-definite.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from wycena.methods.arrays import Array
from wycena.methods.land.kriging.sites import UNKNOWN, Codes, Sites
from wycena.methods.land.sample import Indices

MEMORY_MONTHS = 18
LIKE_LOG_AREA = 1.0
LIKE_GRADES = 2.0
REACHES_M = {"200m": 200.0, "1500m": 1_500.0, "10km": 10_000.0, "80km": 80_000.0}
# In standard deviations. A mistyped measurement must not run away with the value.
_FURTHEST_GRADE = 5
_FEWEST_UNZONED = 5
# The label of a sale drawn at random.
_ANY = -1


class Points(NamedTuple):
    """Sites with the unknowns filled in from a pool. A blur is the variance of such a guess."""

    months: Array
    log_areas: Array
    grades: Array
    grade_blurs: Array
    positions_m: Array
    position_blurs_m2: Array
    # A share is the chance that a sale of the pool has the same label.
    zonings: Codes
    zoning_shares: Array
    communes: Codes
    commune_shares: Array
    precincts: Codes
    precinct_shares: Array

    def take(self, rows: Indices | slice) -> "Points":
        return Points._make(column[rows] for column in self)

    @property
    def terms(self) -> Array:
        """What the slopes multiply: a row a point."""
        return np.column_stack([self.months / 12, self.log_areas, self.grades])


def to_points(pool: Sites, grade_std_devs: Sequence[float], parcels: Sites | None = None) -> Points:
    """The parcels, or else the pool itself, centred on the pool.

    Sales of unknown zoning, such as land with no plan, form a class. A parcel of unknown zoning
    joins it, unless it is too small to tell anything.
    """
    sites = pool if parcels is None else parcels
    unzoned = np.count_nonzero(pool.zonings == UNKNOWN)
    zonings = sites.zonings
    if parcels is not None and unzoned < min(_FEWEST_UNZONED, pool.size / 2):
        zonings = np.where(zonings == UNKNOWN, _ANY, zonings)
    elif unzoned == pool.size:
        zonings = np.full(sites.size, UNKNOWN)
    return Points(
        sites.months - pool.months.mean(),
        np.log(sites.areas_m2) - np.log(pool.areas_m2).mean(),
        *_grades(sites.grades, pool.grades, np.array(grade_std_devs)),
        *_positions(sites, pool),
        zonings,
        _shares(zonings, pool.zonings),
        *_labels(sites.communes, pool.communes),
        *_labels(sites.precincts, pool.precincts),
    )


def _grades(grades: Array, pool: Array, std_devs: Array) -> tuple[Array, Array]:
    known = np.count_nonzero(~np.isnan(pool), axis=0)
    used = (std_devs > 0) & (known > 0)
    means = np.nansum(pool, axis=0) / np.maximum(known, 1)
    standard = np.where(used, grades - means, 0) / np.where(used, std_devs, 1)
    unknown = np.isnan(standard)
    filled = np.where(unknown, 0, standard).clip(-_FURTHEST_GRADE, _FURTHEST_GRADE)
    return filled, unknown.astype(float)


def _positions(sites: Sites, pool: Sites) -> tuple[Array, Array]:
    """An unknown position is among the located sales of its precinct, or commune, or of all."""
    located = ~np.isnan(pool.positions_m).any(1)
    positions, blurs = np.zeros((sites.size, 2)), np.zeros(sites.size)
    if not located.any():
        return positions, blurs
    lacking = np.isnan(sites.positions_m).any(1)
    known = pool.positions_m[located] - pool.positions_m[located].mean(0)
    positions[~lacking] = sites.positions_m[~lacking] - pool.positions_m[located].mean(0)
    centres = np.zeros((np.count_nonzero(lacking), 2))
    scatter = np.full(len(centres), known.var(0).sum())
    for own, theirs in ((sites.communes, pool.communes), (sites.precincts, pool.precincts)):
        same = (own[lacking, None] == theirs[located]) & (theirs[located] != UNKNOWN)
        counts = same.sum(1)
        means = same @ known / np.maximum(counts, 1)[:, None]
        squares = same @ (known**2).sum(1) - counts * (means**2).sum(1)
        centres = np.where(counts[:, None] > 0, means, centres)
        # The wider unit counts as one sale, so that a lone sale does not pin its neighbours.
        scatter = (np.maximum(squares, 0) + scatter) / np.maximum(counts, 1)
    positions[lacking], blurs[lacking] = centres, scatter
    return positions, blurs


def _labels(codes: Codes, pool: Codes) -> tuple[Codes, Array]:
    known = pool[pool != UNKNOWN]
    if not len(known):
        return np.full(len(codes), UNKNOWN), np.ones(len(codes))
    marked = np.where(codes == UNKNOWN, _ANY, codes)
    return marked, _shares(marked, known)


def _shares(codes: Codes, pool: Codes) -> Array:
    labels, counts = np.unique(pool, return_counts=True)
    shares = counts / len(pool)
    found = np.searchsorted(labels, codes).clip(max=len(labels) - 1)
    return np.where(codes == _ANY, shares @ shares, shares[found] * (labels[found] == codes))


class _Factors(dict[str, Array]):
    """Correlations between two sets of points, each worked out when first asked for."""

    def __init__(self, rows: Points, columns: Points) -> None:
        self._rows, self._columns = rows, columns

    def __missing__(self, name: str) -> Array:
        self[name] = self._work_out(name)
        return self[name]

    def _work_out(self, name: str) -> Array:
        a, b = self._rows, self._columns
        if name in REACHES_M:
            return np.exp(self["distance_m"] * (-1 / REACHES_M[name]))
        match name:
            case "distance_m":
                east, north = (a.positions_m[:, [axis]] - b.positions_m[:, axis] for axis in (0, 1))
                blurs = a.position_blurs_m2[:, None] + b.position_blurs_m2
                return np.sqrt(east**2 + north**2 + blurs)
            case "time":
                return np.exp(np.abs(a.months[:, None] - b.months) * (-1 / MEMORY_MONTHS))
            case "area":
                return np.exp(np.abs(a.log_areas[:, None] - b.log_areas) * (-1 / LIKE_LOG_AREA))
            case "area_slope":
                return np.outer(a.log_areas, b.log_areas)
            case "features":
                own, theirs = ((each.grades**2 + each.grade_blurs).sum(1) for each in (a, b))
                squares = own[:, None] + theirs - 2 * a.grades @ b.grades.T
                reach = 2 * LIKE_GRADES**2 * max(a.grades.shape[1], 1)
                return np.asarray(np.exp(squares * (-1 / reach)))
            case "zoning":
                return _same(a.zonings, a.zoning_shares, b.zonings, b.zoning_shares)
            case "commune":
                return _same(a.communes, a.commune_shares, b.communes, b.commune_shares)
            case "precinct":
                return _same(a.precincts, a.precinct_shares, b.precincts, b.precinct_shares)
            case "alike":
                return self["zoning"] * self["area"]
        raise KeyError(name)


def _same(rows: Codes, row_shares: Array, columns: Codes, column_shares: Array) -> Array:
    same: Array = (rows[:, None] == columns).astype(float)
    same[rows == _ANY] = column_shares
    same[:, columns == _ANY] = row_shares[:, None]
    return same


def parts(names: Iterable[str], rows: Points, columns: Points) -> Iterator[Array]:
    """Between different pieces of land. A piece with itself is `own_parts`."""
    factors = _Factors(rows, columns)
    for name in names:
        first, _, second = name.partition("*")
        yield factors[first] * factors[second] if second else factors[first]


def own_parts(names: Iterable[str], points: Points) -> Iterator[Array]:
    for name in names:
        yield points.log_areas**2 if "area_slope" in name else np.ones(len(points.months))


def covariances(variances: Mapping[str, float], rows: Points, columns: Points) -> Array:
    """The sum of the parts. The order of the names does not matter, even to rounding."""
    names = sorted(variances)
    total = np.zeros((len(rows.months), len(columns.months)))
    for name, part in zip(names, parts(names, rows, columns), strict=True):
        total += variances[name] * part
    return total


def own_variances(variances: Mapping[str, float], points: Points) -> Array:
    names = sorted(variances)
    own = zip(names, own_parts(names, points), strict=True)
    return sum((variances[name] * part for name, part in own), np.zeros(len(points.months)))
