"""The methods' arrays as records that a report can show step by step."""

import math
from typing import Any

import numpy as np

from schemas.evidence import Feature
from schemas.land import (
    Coefficient,
    FeatureWeight,
    LandMethod,
    LandSpec,
    MethodValue,
    PairedSale,
    ParcelValue,
    PriceSummary,
    Regression,
    SaleSelection,
    Validation,
)
from wycena.language import phrase, translated
from wycena.methods.arrays import Array
from wycena.methods.land.comparison import Adjusted, Market
from wycena.methods.land.kriging.prediction import Kriged
from wycena.methods.land.regression import Fit
from wycena.methods.land.sample import Sample
from wycena.methods.land.side_by_side import SideBySide
from wycena.methods.trend import TREND_CONFIDENCE
from wycena.valuation.land.inputs import parcel_grades
from wycena.valuation.land.kriging import named_sales


def price_summary(market: Market) -> PriceSummary:
    return PriceSummary(
        mean_pln_m2=market.mean_price[0],
        std_dev_pln_m2=market.price_std_dev[0],
        min_pln_m2=market.min_price[0],
        max_pln_m2=market.max_price[0],
    )


def feature_weights(
    market: Market, sample: Sample, selection: SaleSelection
) -> tuple[FeatureWeight, ...]:
    prices, weights = price_summary(market), _weights(market, sample)

    def in_sample(column: int) -> dict[str, Any]:
        correlation = market.correlations[0, column]
        return {
            "mean": market.mean_grades[0, column],
            "low": market.low_grades[0, column],
            "high": market.high_grades[0, column],
            "correlation": None if math.isnan(correlation) else correlation,
            "direction": int(market.directions[0, column]),
            "contradicted": bool(market.contradicted[0, column]),
        }

    def on_scale(feature: Feature) -> dict[str, Any]:
        low, high = feature.low or 0, feature.high or 0
        return {"mean": (low + high) / 2, "low": low, "high": high, "correlation": None}

    return tuple(
        FeatureWeight(
            feature=feature.name,
            weight=weight,
            range_pln_m2=weight * prices.range_pln_m2,
            low_coefficient=weight * prices.min_pln_m2 / prices.mean_pln_m2,
            high_coefficient=weight * prices.max_pln_m2 / prices.mean_pln_m2,
            **(on_scale(feature) if sample.on_scales else in_sample(column)),
        )
        for column, (feature, weight) in enumerate(
            zip(selection.valued_features, weights.tolist(), strict=True)
        )
    )


def _weights(market: Market, sample: Sample) -> Array:
    return sample.on_scales.weights if sample.on_scales else market.weights[0]


def validation(method: LandMethod, compared: SideBySide, selection: SaleSelection) -> Validation:
    return Validation(
        folds=len(compared.folds.present) - 1,
        baseline_mean_error=compared.plain_median_errors.mean,
        baseline_median_error=compared.plain_median_errors.median,
        sale_ids=tuple(selection.sales[row].sale_id for row in compared.folds.held_out.tolist()),
        predicted_pln_m2=compared.estimates[method].held_out_values.tolist(),
    )


def method_value(
    method: LandMethod,
    compared: SideBySide,
    sample: Sample,
    spec: LandSpec,
    selection: SaleSelection,
) -> MethodValue:
    """The total's bounds are the sums of the parcels'.

    Parcels share the method's errors and, lying together, most of what no feature measures. To
    add their errors as if independent would make land look surer for being divided.
    """
    estimate = compared.estimates[method]
    workings, parcels = estimate.workings, spec.parcels
    k = spec.factor_k.value if spec.factor_k else 1
    unit_values, low, high = k * estimate.unit_values, k * estimate.low, k * estimate.high
    areas_m2 = compared.folds.targets.areas_m2[: len(parcels)]
    values_pln = unit_values * areas_m2
    names = [feature.name for feature in selection.valued_features]
    grades, weights = parcel_grades(spec, selection), _weights(compared.market, sample)
    steps = workings.steps if isinstance(workings, Adjusted) else None
    return MethodValue(
        method=method,
        value_pln=values_pln.sum(),
        low_pln=low @ areas_m2,
        high_pln=high @ areas_m2,
        log_std_error=estimate.log_std_errors @ values_pln / values_pln.sum(),
        mean_error=estimate.errors.mean,
        median_error=estimate.errors.median,
        parcels=tuple(
            ParcelValue(
                name=parcel.name,
                area_m2=parcel.area_m2,
                grades=_named(names, grades[row]),
                unit_value_pln_m2=unit_values[row],
                before_k_pln_m2=estimate.unit_values[row] if spec.factor_k else None,
                value_pln=values_pln[row],
                low_pln=low[row] * parcel.area_m2,
                high_pln=high[row] * parcel.area_m2,
                **_parcel_workings(method, compared, row, selection, weights),
            )
            for row, parcel in enumerate(parcels)
        ),
        steps_pln_m2={} if steps is None else _named(names, steps),
        regression=_regression(workings, selection) if isinstance(workings, Fit) else None,
    )


def _parcel_workings(
    method: LandMethod, compared: SideBySide, row: int, selection: SaleSelection, weights: Array
) -> dict[str, Any]:
    workings, market = compared.estimates[method].workings, compared.market
    if isinstance(workings, Fit):
        place = len(selection.sales) + row
        return {"regressors": (1.0, *(term.values[place] for term in workings.terms))}
    if isinstance(workings, Kriged):
        return {"named_sales": named_sales(workings, row, selection)}
    if method == "median":
        return {}
    names = [feature.name for feature in selection.valued_features]
    adjustments = workings.adjustments[row]
    if workings.pairs is not None:
        sales = workings.pairs[row].tolist()
        pairs = tuple(
            PairedSale(
                sale_id=selection.sales[sale].sale_id,
                corrected_price_pln_m2=price,
                adjustments_pln_m2=dict(zip(names, changes, strict=True)),
                adjusted_price_pln_m2=price + sum(changes),
            )
            for sale, price, changes in zip(
                sales, market.prices[0, sales].tolist(), (adjustments + 0.0).tolist(), strict=True
            )
        )
        return {"pairs": pairs}
    shown = {"adjustments_pln_m2": _named(names, adjustments)}
    if method == "price_range" and weights.any():
        coefficients = weights + adjustments / market.mean_price[0]
        shown["range_coefficients"] = _named(names, coefficients)
    return shown


def _regression(fit: Fit, selection: SaleSelection) -> Regression:
    constant = phrase("Intercept")
    labels = [
        ("intercept", str(constant), translated(constant, "pl")),
        *(term[:3] for term in fit.terms),
    ]
    trend, low, high = fit.monthly_trend(TREND_CONFIDENCE) or (None, None, None)
    return Regression(
        coefficients=tuple(
            Coefficient(term=name, label_en=english, label_pl=polish, value=value, std_error=error)
            for (name, english, polish), value, error in zip(
                labels, fit.coefficients.tolist(), fit.std_errors.tolist(), strict=True
            )
        ),
        monthly_trend=trend,
        low_monthly_trend=low,
        high_monthly_trend=high,
        residual_std_dev=fit.residual_std_dev,
        r_squared=fit.r_squared,
        outlier_sale_ids=tuple(
            selection.sales[row].sale_id for row in np.flatnonzero(fit.weights == 0)
        ),
    )


def _named(names: list[str], values: Array) -> dict[str, float]:
    # Adding zero turns -0.0 into 0.0.
    return dict(zip(names, (values + 0.0).tolist(), strict=True))
