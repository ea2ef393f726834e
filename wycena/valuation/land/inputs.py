"""The parcels and the appraiser's weights, checked against the market's features."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from schemas.evidence import Feature
from schemas.land import LandSpec, Parcel, SaleSelection
from wycena.errors import InputError, suggest
from wycena.language import phrase
from wycena.methods.arrays import Array
from wycena.methods.land.features import follows_area, size_grade
from wycena.methods.land.sample import Plots
from wycena.valuation.sale_filter import position_m


def parcel_plots(spec: LandSpec, selection: SaleSelection) -> Plots:
    located = [parcel.location is not None for parcel in spec.parcels]
    if any(located) and not all(located):
        raise InputError(
            f"land.parcels[{located.index(False)}].location",
            phrase("other parcels have a location and this one has none"),
            phrase("Give every parcel its location, or none of them."),
        )
    grades = [
        _grades(parcel, selection, f"land.parcels[{index}].grades")
        for index, parcel in enumerate(spec.parcels)
    ]
    positions = [
        position_m(parcel.location) if parcel.location else (math.nan, math.nan)
        for parcel in spec.parcels
    ]
    return Plots(
        months=np.zeros(len(spec.parcels)),
        areas_m2=np.array([parcel.area_m2 for parcel in spec.parcels]),
        grades=np.array(grades, float),
        positions_m=np.array(positions),
    )


def given_weights(weights: Mapping[str, float] | None, used: Sequence[Feature]) -> Array | None:
    if weights is None:
        return None
    names = [feature.name for feature in used]
    for name in weights:
        if name not in names:
            raise InputError(
                f"land.weights.{name}",
                phrase(
                    "'{name}' is not among the features that the sales are compared on", name=name
                ),
                suggest(name, names),
            )
    if not math.isclose(total := sum(weights.values()), 1, abs_tol=1e-6):
        raise InputError(
            "land.weights",
            phrase("the weights sum to {total:g}", total=total),
            phrase("They must sum to 1."),
        )
    return np.array([weights.get(name, 0.0) for name in names])


def _grades(parcel: Parcel, selection: SaleSelection, key: str) -> list[float]:
    scheme = {each.name: each for each in (*selection.features, *selection.unused_features)}
    for name, grade in parcel.grades.items():
        if name not in scheme:
            raise InputError(
                f"{key}.{name}",
                phrase("the market has no feature '{name}'", name=name),
                suggest(name, scheme),
            )
        low, high = scheme[name].low, scheme[name].high
        if low is not None and high is not None and not (low <= grade <= high and grade % 1 == 0):
            raise InputError(
                f"{key}.{name}",
                phrase("{grade:g} is off the scale of {name}", grade=grade, name=name),
                phrase("Give a whole grade from {low} to {high}.", low=low, high=high),
            )
    for feature in selection.features:
        if feature.name not in parcel.grades and not follows_area(feature):
            raise InputError(
                f"{key}.{feature.name}",
                phrase(
                    "the sales are compared on {name}, and the parcel has no value for it",
                    name=feature.name,
                ),
                phrase(
                    "Give one, list the features to compare on in land.features, or set "
                    "land.method to kriging."
                ),
            )
    return [parcel.grades.get(each.name, size_grade(parcel.area_m2)) for each in selection.features]
