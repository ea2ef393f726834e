"""The parcels and the appraiser's weights, checked against the market's features."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from schemas.evidence import Feature
from schemas.land import LandSpec, Parcel, SaleSelection
from wycena.errors import InputError, suggest
from wycena.language import phrase
from wycena.methods.arrays import Array
from wycena.methods.land.features import follows_area, size_grade
from wycena.methods.land.sample import Indices, OnScales, Plots, Sample
from wycena.valuation.own_grades import check_grades
from wycena.valuation.sale_filter import position_m


def parcel_plots(spec: LandSpec, selection: SaleSelection) -> Plots:
    located = [parcel.location is not None for parcel in spec.parcels]
    if any(located) and not all(located):
        raise InputError(
            f"land.parcels[{located.index(False)}].location",
            phrase("other parcels have a location and this one has none"),
            phrase("Give every parcel its location, or none of them."),
        )
    positions = [
        position_m(parcel.location) if parcel.location else (math.nan, math.nan)
        for parcel in spec.parcels
    ]
    return Plots(
        months=np.zeros(len(spec.parcels)),
        areas_m2=np.array([parcel.area_m2 for parcel in spec.parcels]),
        grades=parcel_grades(spec, selection)[:, : len(selection.features)],
        positions_m=np.array(positions),
    )


def parcel_grades(spec: LandSpec, selection: SaleSelection) -> Array:
    """A row a parcel, a column for each of the valued features."""
    grades = [
        _grades(parcel, selection, f"land.parcels[{index}].grades")
        for index, parcel in enumerate(spec.parcels)
    ]
    return np.array(grades, float)


def with_judgement(sample: Sample, spec: LandSpec, selection: SaleSelection) -> Sample:
    """The sample with the appraiser's weights, pairs and scales."""
    weights = _given_weights(spec.weights, selection.valued_features)
    if selection.parcel_features and weights is not None:
        low, high = np.array([(each.low, each.high) for each in selection.parcel_features]).T
        places = (2 * parcel_grades(spec, selection) - low - high) / np.maximum(high - low, 1)
        return replace(sample, on_scales=OnScales(weights, places))
    return replace(
        sample,
        given_weights=weights,
        paired_sales=spec.paired_sales,
        picked=_picked(spec, selection) if spec.paired_with else None,
        weighs_contrary_size=spec.weighs_contrary_size,
    )


def _picked(spec: LandSpec, selection: SaleSelection) -> Indices:
    rows = {sale.sale_id: row for row, sale in enumerate(selection.sales)}
    for index, sale_id in enumerate(spec.paired_with):
        if sale_id in rows:
            continue
        key = f"land.paired_with[{index}]"
        for group in selection.left_out:
            if sale_id in group.sale_ids:
                raise InputError(
                    key,
                    phrase(
                        "the sale '{sale_id}' is left out: {reason}",
                        sale_id=sale_id,
                        reason=group.reason,
                    ),
                    phrase("Pick another, or bring this one into the selection."),
                )
        raise InputError(
            key,
            phrase(
                "the market '{market}' has no sale '{sale_id}'", market=spec.market, sale_id=sale_id
            ),
            phrase("{suggest} `wycena show deeds` lists the ids.", suggest=suggest(sale_id, rows)),
        )
    return np.array([rows[sale_id] for sale_id in spec.paired_with])


def _given_weights(weights: Mapping[str, float] | None, used: Sequence[Feature]) -> Array | None:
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
    features = selection.valued_features
    scheme = {each.name: each for each in (*features, *selection.unused_features)}
    check_grades(parcel.grades, scheme, key)
    for feature in features:
        if feature.name not in parcel.grades and not follows_area(feature):
            if selection.parcel_features:
                raise InputError(
                    f"{key}.{feature.name}",
                    phrase("the parcel has no grade of {name}", name=feature.name),
                    phrase(
                        "Give a whole grade from {low} to {high}.",
                        low=feature.low,
                        high=feature.high,
                    ),
                )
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
    return [parcel.grades.get(each.name, size_grade(parcel.area_m2)) for each in features]
