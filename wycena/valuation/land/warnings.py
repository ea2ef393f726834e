"""What an appraiser should know before signing a land value."""

import math
from collections.abc import Iterator

import numpy as np

from schemas.base import Notice
from schemas.land import (
    LandSpec,
    LandValue,
    SaleSelection,
    TimeCorrection,
)
from wycena.language import in_both, joined, notice
from wycena.methods.land.features import follows_area, size_grade
from wycena.methods.land.sample import Sample
from wycena.methods.land.side_by_side import ENOUGH_SALES, SideBySide
from wycena.valuation.land.choice import method_named
from wycena.valuation.sale_screening import some_ids

_MOST_MONTHS_CARRIED = 6
_MOST_TOKEN_SHARE = 0.15
_MATERIAL_TREND_EFFECT = 0.02
_MATERIAL_VALUE_GAP = 0.10


def land_warnings(
    spec: LandSpec,
    selection: SaleSelection,
    correction: TimeCorrection,
    land: LandValue,
    sample: Sample,
    compared: SideBySide,
) -> tuple[Notice, ...]:
    return (
        *_objections(spec, land),
        *_thin_evidence(land),
        *_token_prices(land, selection, compared),
        *_perverse_grades(land, selection),
        *_ignored_input(spec, land, selection),
        *_unlike_the_sales(land, selection, sample, compared),
        *_trend_doubts(land, correction, compared),
        # The test on the sales cannot see grades that the parcels alone have.
        *(() if selection.parcel_features else _better_methods(land)),
    )


def _objections(spec: LandSpec, land: LandValue) -> Iterator[Notice]:
    if not spec.insist:
        yield from land.objections
        return
    for objection in land.objections:
        yield notice(
            objection.code,
            "{objection} The appraiser insists on the value. Reason: {reason}",
            objection=objection,
            reason=spec.insist.reason,
        )


def _thin_evidence(land: LandValue) -> Iterator[Notice]:
    by_the_book = land.method == "paired_comparison" and land.weights_given
    if land.sales < ENOUGH_SALES and not by_the_book:
        yield notice(
            "few_sales",
            "Only {count} sales are used; weights and averages need at least {enough}.",
            count=land.sales,
            enough=ENOUGH_SALES,
        )


def _token_prices(
    land: LandValue, selection: SaleSelection, compared: SideBySide
) -> Iterator[Notice]:
    robust = compared.estimates.get("robust_regression")
    if robust is None or not robust.gross.any():
        return
    if (share := robust.gross.mean()) > _MOST_TOKEN_SHARE:
        yield notice(
            "mixed_markets",
            "{share:pct.0} of the prices are several times off what the others suggest, so the "
            "sales may mix different kinds of land. Narrow the filter, as by zoning.",
            share=share,
        )
    if land.method not in ("robust_regression", "median", "kriging"):
        rows = compared.folds.held_out[robust.gross]
        yield notice(
            "gross_outliers",
            "Some prices are several times off what the other sales suggest ({ids}). Exclude "
            "them, or use robust_regression.",
            ids=some_ids(selection.sales[row].sale_id for row in rows),
        )


def _perverse_grades(land: LandValue, selection: SaleSelection) -> Iterator[Notice]:
    grades = {feature.name: feature for feature in selection.features if feature.low is not None}
    if land.method in ("median", "kriging"):
        return
    if regression := land.chosen.regression:
        for term in regression.coefficients:
            if term.term in grades and term.value < -1e-9:
                yield notice(
                    "negative_coefficient",
                    "In the regression a better grade of {name} lowers the value, by {change:pct} "
                    "a grade.",
                    name=in_both(term.term, term.label_pl),
                    change=-math.expm1(term.value),
                )
        return
    for row in land.features:
        if row.feature in grades and row.weight and (row.correlation or 0) < -1e-9:
            yield notice(
                "negative_correlation",
                "Better grades of {name} go with lower prices (r = {r:num.2}), yet the method "
                "adds value for them.",
                name=in_both(row.feature, grades[row.feature].label_pl),
                r=row.correlation,
            )


def _ignored_input(spec: LandSpec, land: LandValue, selection: SaleSelection) -> Iterator[Notice]:
    given = {name for parcel in spec.parcels for name in parcel.grades}
    unused = [feature for feature in selection.unused_features if feature.name in given]
    if unused and spec.features is None:
        yield notice(
            "grades_unused",
            "The parcels' grades of {names} play no part, as the sales lack them.",
            names=joined(", ", (in_both(feature.name, feature.label_pl) for feature in unused)),
        )
    if land.pairs_picked and land.method != "paired_comparison":
        yield notice(
            "pairs_unused",
            "land.paired_with plays no part in the value, as the method is not paired_comparison.",
        )
    if land.weights_given and (land.chosen.regression or land.method == "kriging"):
        yield notice(
            "weights_unused",
            "land.weights plays no part in the value, as the method finds its own.",
        )
    if land.method == "median" and (
        land.weights_given or any(each.name in given for each in selection.features)
    ):
        yield notice(
            "grades_unused",
            "Grades and weights play no part in the value, which is the median price.",
        )
    has_size = any(map(follows_area, selection.valued_features))
    if "size" in given and land.method != "kriging" and has_size:
        for parcel in spec.parcels:
            if parcel.grades.get("size") not in (None, size_grade(parcel.area_m2)):
                yield notice(
                    "parcel_size_disagrees",
                    "Parcel {name} has size grade {given:num}, but its area gives {due}.",
                    name=parcel.name,
                    given=parcel.grades["size"],
                    due=size_grade(parcel.area_m2),
                )


def _unlike_the_sales(
    land: LandValue, selection: SaleSelection, sample: Sample, compared: SideBySide
) -> Iterator[Notice]:
    parcels = land.chosen.parcels
    for feature, row in zip(selection.valued_features, land.features, strict=True):
        if land.method == "kriging" and follows_area(feature):
            continue
        if names := [p.name for p in parcels if not row.low <= p.grades[feature.name] <= row.high]:
            yield notice(
                "grade_outside_sample",
                "On {name} the sales run from {low:g} to {high:g}, and parcel {parcels} lies "
                "outside that.",
                name=in_both(feature.name, feature.label_pl),
                low=row.low,
                high=row.high,
                parcels=", ".join(names),
            )
    regression = land.chosen.regression
    terms = {term.term for term in regression.coefficients} if regression else set()
    least, most = sample.plots.areas_m2.min(), sample.plots.areas_m2.max()
    if ("log_area" in terms or land.method == "kriging") and (
        names := [p.name for p in parcels if not least <= p.area_m2 <= most]
    ):
        yield notice(
            "area_outside_sample",
            "The sales run from {least:num} to {most:num} m², and parcel {parcels} lies outside "
            "that.",
            least=least,
            most=most,
            parcels=", ".join(names),
        )
    if "easting_km" in terms:
        sold, own = sample.plots.positions_m, compared.folds.targets.positions_m[: len(parcels)]
        if ((own < np.nanmin(sold, axis=0)) | (own > np.nanmax(sold, axis=0))).any():
            yield notice(
                "location_outside_sample",
                "A parcel lies outside the area of the sales. Check its location.",
            )


def _trend_doubts(
    land: LandValue, correction: TimeCorrection, compared: SideBySide
) -> Iterator[Notice]:
    applied = correction.monthly_trend if correction.applied else 1.0
    fits = [each.regression for each in (land.chosen, *land.methods) if each.regression]
    is_spurious = correction.explanation.code == "trend_spurious"
    is_kriged = land.method == "kriging" and not correction.overridden
    if is_spurious and land.finds_own_trend:
        yield notice(
            "trend_spurious",
            "The plain trend of {change:pct} a month, so loosely measured, shows a change in what "
            "was sold rather than in prices. The method makes its own correction for date: "
            "check it.",
            change=correction.monthly_trend - 1,
        )
    if fits and not (is_spurious or is_kriged) and (fitted := fits[0].monthly_trend):
        low, high = fits[0].low_monthly_trend or 0, fits[0].high_monthly_trend or 0
        effect = abs(math.log(fitted / applied)) * sum(correction.months) / land.sales
        if not low <= applied <= high and effect > _MATERIAL_TREND_EFFECT:
            yield notice(
                "trends_disagree",
                "The time correction uses {applied:pct} a month, but a regression, which allows "
                "for what was sold, finds {fitted:pct} ({low:pct} to {high:pct}).",
                applied=applied - 1,
                fitted=fitted - 1,
                low=low - 1,
                high=high - 1,
            )
    own = land.chosen.regression
    carried = applied if own is None or correction.overridden else own.monthly_trend or 1.0
    if is_kriged:
        carried = math.exp(compared.estimates["kriging"].slope)
    if (months := min(correction.months)) > _MOST_MONTHS_CARRIED:
        if carried != 1:
            yield notice(
                "trend_carried_far",
                "The trend is carried {months} months past the last sale, which moves the value "
                "by {change:pct.1} with no sale to confirm it.",
                months=months,
                change=carried**months - 1,
            )
        else:
            yield notice(
                "no_recent_sales",
                "The last sale is {months} months old, and prices are taken not to have moved.",
                months=months,
            )


def _better_methods(land: LandValue) -> Iterator[Notice]:
    chosen, baseline = land.chosen, land.validation.baseline_mean_error
    if chosen.mean_error > baseline + 1e-9 and land.method != "median":
        yield notice(
            "no_better_than_median",
            "On these sales {method} errs by {error:pct.1}, more than a plain median does "
            "({baseline:pct.1}).",
            method=method_named(land.method),
            error=chosen.mean_error,
            baseline=baseline,
        )
    best = min(land.methods, key=lambda each: each.mean_error)
    gap = abs(best.value_pln / chosen.value_pln - 1)
    if gap > _MATERIAL_VALUE_GAP and not land.chosen_as_best:
        yield notice(
            "methods_disagree",
            "{method} errs less on these sales ({error:pct.1} against {own:pct.1}) and values "
            "the land at {value:pln}.",
            method=method_named(best.method),
            error=best.mean_error,
            own=chosen.mean_error,
            value=best.value_pln,
        )
