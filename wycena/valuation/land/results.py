"""The methods' arrays as records that a report can show step by step."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from schemas.land import (
    Coefficient,
    FeatureWeight,
    LandMethod,
    MethodValue,
    PairedSale,
    Parcel,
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
from wycena.methods.land.side_by_side import SideBySide
from wycena.methods.trend import TREND_CONFIDENCE
from wycena.valuation.land.kriging import named_sales


def price_summary(market: Market) -> PriceSummary:
    return PriceSummary(
        mean_pln_m2=market.mean_price[0],
        std_dev_pln_m2=market.price_std_dev[0],
        min_pln_m2=market.min_price[0],
        max_pln_m2=market.max_price[0],
    )


def feature_weights(market: Market, selection: SaleSelection) -> tuple[FeatureWeight, ...]:
    return tuple(
        FeatureWeight(
            feature=feature.name,
            mean=market.mean_grades[0, column],
            low=market.low_grades[0, column],
            high=market.high_grades[0, column],
            correlation=None if math.isnan(correlation) else correlation,
            weight=market.weights[0, column],
            direction=int(market.directions[0, column]),
        )
        for column, (feature, correlation) in enumerate(
            zip(selection.features, market.correlations[0].tolist(), strict=True)
        )
    )


def validation(method: LandMethod, compared: SideBySide, selection: SaleSelection) -> Validation:
    return Validation(
        folds=len(compared.folds.present) - 1,
        baseline_mean_error=compared.plain_median_errors.mean,
        baseline_median_error=compared.plain_median_errors.median,
        sale_ids=tuple(selection.sales[row].sale_id for row in compared.folds.held_out.tolist()),
        predicted_pln_m2=compared.estimates[method].held_out_values.tolist(),
    )


def method_value(
    method: LandMethod, compared: SideBySide, parcels: Sequence[Parcel], selection: SaleSelection
) -> MethodValue:
    """The total's bounds are the sums of the parcels'.

    Parcels share the method's errors and, lying together, most of what no feature measures. To
    add their errors as if independent would make land look surer for being divided.
    """
    estimate = compared.estimates[method]
    workings = estimate.workings
    areas_m2 = compared.folds.targets.areas_m2[: len(parcels)]
    values_pln = estimate.unit_values * areas_m2
    names = [feature.name for feature in selection.features]
    steps = workings.steps if isinstance(workings, Adjusted) else None
    return MethodValue(
        method=method,
        value_pln=values_pln.sum(),
        low_pln=estimate.low @ areas_m2,
        high_pln=estimate.high @ areas_m2,
        log_std_error=estimate.log_std_errors @ values_pln / values_pln.sum(),
        mean_error=estimate.errors.mean,
        median_error=estimate.errors.median,
        parcels=tuple(
            ParcelValue(
                name=parcel.name,
                area_m2=parcel.area_m2,
                grades=_named(names, compared.folds.targets.grades[row]),
                unit_value_pln_m2=estimate.unit_values[row],
                value_pln=values_pln[row],
                low_pln=estimate.low[row] * parcel.area_m2,
                high_pln=estimate.high[row] * parcel.area_m2,
                **_parcel_workings(method, compared, row, selection, names),
            )
            for row, parcel in enumerate(parcels)
        ),
        steps_pln_m2={} if steps is None else _named(names, steps),
        regression=_regression(workings, selection) if isinstance(workings, Fit) else None,
    )


def _parcel_workings(
    method: LandMethod, compared: SideBySide, row: int, selection: SaleSelection, names: list[str]
) -> dict[str, Any]:
    workings, market = compared.estimates[method].workings, compared.market
    if isinstance(workings, Fit):
        place = len(selection.sales) + row
        return {"regressors": (1.0, *(term.values[place] for term in workings.terms))}
    if isinstance(workings, Kriged):
        return {"named_sales": named_sales(workings, row, selection)}
    if method == "median":
        return {}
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
    if method == "price_range" and market.weights[0].any():
        coefficients = market.weights[0] + adjustments / market.mean_price[0]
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
