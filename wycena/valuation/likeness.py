"""How like a parcel each sale is, to suggest which to look at first. Price plays no part.

It is Gower's (1971) coefficient: one less the mean of gaps that each run from 0 to 1. The spans
at which a gap is whole are our judgement. No value depends on it.
"""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache

import numpy as np

from schemas.evidence import Feature, Sale
from schemas.land import Parcel
from wycena.methods.arrays import Array
from wycena.methods.land.features import follows_area
from wycena.valuation.own_grades import grades_of
from wycena.valuation.sale_filter import position_m
from wycena.valuation.sale_places import parcel_place, place_of
from wycena.valuation.sale_sites import parcel_zoning, zoning_class

# Enough for the average-price correction, which needs a dozen or so.
SUGGESTED = 15
_AREA_RATIO = 10
_AGE_DAYS = 3 * 365
_DISTANCE_M = 10_000


def likeness(parcel: Parcel, sales: Sequence[Sale], scheme: Sequence[Feature], on: date) -> Array:
    """From 0 to 1. What the parcel states and a sale does not counts as wholly unlike."""
    gaps = [
        np.abs(np.log([sale.area_m2 / parcel.area_m2 for sale in sales])) / math.log(_AREA_RATIO),
        np.abs([(on - sale.sale_date).days for sale in sales]) / _AGE_DAYS,
        *_place_gaps(parcel, sales),
        *_zoning_gaps(parcel, sales),
        *_grade_gaps(parcel, sales, scheme),
    ]
    scores: Array = 1 - np.fmin(gaps, 1).mean(0)
    return scores


def distances_m(parcel: Parcel, sales: Sequence[Sale]) -> Array:
    """NaN where either has no position."""
    easting_m, northing_m = position_m(parcel.location) if parcel.location else (math.nan, math.nan)
    eastings = np.array([sale.easting_m for sale in sales], float)
    northings = np.array([sale.northing_m for sale in sales], float)
    away_m: Array = np.hypot(eastings - easting_m, northings - northing_m)
    return away_m


def _place_gaps(parcel: Parcel, sales: Sequence[Sale]) -> Iterator[Array]:
    """By distance; failing that, 0 in the same precinct and a half in the same commune."""
    gaps = distances_m(parcel, sales) / _DISTANCE_M
    own = parcel_place(parcel, sales, "land.parcels[0]")
    for row in np.flatnonzero(np.isnan(gaps)).tolist() if any(own) else ():
        sale = sales[row]
        commune, precinct = place_of(sale.teryt, sale.precinct, sale.locality_name)
        if precinct and precinct == own.precinct:
            gaps[row] = 0
        elif commune:
            gaps[row] = 0.5 if commune == own.commune else 1
    if not np.isnan(gaps).all():
        yield gaps


def _zoning_gaps(parcel: Parcel, sales: Sequence[Sale]) -> Iterator[Array]:
    """The share of their codes that the two do not have in common."""
    if not (own := parcel_zoning(parcel, sales)) or not any(sale.zoning for sale in sales):
        return

    @cache
    def gap(zoning: str | None) -> float:
        ours, theirs = set(own.split("/")), set((zoning_class(zoning) or "").split("/"))
        return len(ours ^ theirs) / len(ours | theirs)

    yield np.array([gap(sale.zoning) for sale in sales])


def _grade_gaps(
    parcel: Parcel, sales: Sequence[Sale], scheme: Sequence[Feature]
) -> Iterator[Array]:
    """All the grades together count as much as the area does."""
    gaps = []
    for feature in scheme:
        if feature.name in parcel.grades and grades_of(feature) and not follows_area(feature):
            grades = np.array([sale.features.get(feature.name) for sale in sales], float)
            if not np.isnan(grades).all():
                steps = max(len(grades_of(feature)) - 1, 1)
                gaps.append(np.abs(grades - parcel.grades[feature.name]) / steps)
    if gaps:
        yield np.fmin(gaps, 1).mean(0)
