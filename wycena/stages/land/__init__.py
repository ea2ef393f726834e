"""Value the parcels by every land method, and take the one that the appraiser chose."""

import math
from dataclasses import replace
from datetime import date

from schemas.base import Notice
from schemas.land import (
    InapplicableMethod,
    LandMethod,
    LandSpec,
    LandValue,
    SaleSelection,
    TimeCorrection,
)
from wycena.errors import InputError
from wycena.language import notice
from wycena.methods.land.side_by_side import METHODS, Estimate, SideBySide, compare_methods
from wycena.stages.land import results
from wycena.stages.land.inputs import given_weights, parcel_plots
from wycena.stages.land.warnings import land_warnings
from wycena.stages.sale_arrays import to_sample

_REMEDIES = {
    "too_few_sales": "Widen the filter, or compare on fewer features with land.features.",
    "singular_design": "Leave one of them out with land.features, or add sales.",
    "implausible_value": "Check the parcel's grades, or add sales that are more like it.",
}


def value_land(
    spec: LandSpec,
    selection: SaleSelection,
    correction: TimeCorrection,
    valuation_date: date,
    override_pln: float | None = None,
    confidence: float = 0.95,
) -> LandValue:
    """A method that cannot be used is refused if it is the chosen one, and listed otherwise."""
    subjects = parcel_plots(spec, selection)
    sample = replace(
        to_sample(selection.sales, selection.features, valuation_date),
        given_slope=math.log(correction.monthly_trend) if correction.overridden else None,
        given_weights=given_weights(spec.weights, selection.features),
        paired_sales=spec.paired_sales,
    )
    compared = compare_methods(sample, subjects, confidence)
    inapplicable = compared.inapplicable | {
        method: _unusable(spec, estimate)
        for method, estimate in compared.estimates.items()
        if not estimate.usable.all()
    }
    method = _choose(spec, compared, inapplicable)
    values = {
        name: results.method_value(name, compared, spec.parcels, selection)
        for name in METHODS
        if name not in inapplicable
    }
    chosen = values[method]
    land = LandValue(
        method=method,
        chosen_as_best=spec.method == "best",
        sales=sample.count,
        monthly_trend=correction.monthly_trend,
        trend_applied=correction.applied,
        area_m2=subjects.areas_m2.sum(),
        value_pln=chosen.value_pln if override_pln is None else override_pln,
        computed_value_pln=chosen.value_pln,
        confidence=confidence,
        low_pln=chosen.low_pln,
        high_pln=chosen.high_pln,
        log_std_error=chosen.log_std_error,
        prices=results.price_summary(compared.market),
        features=results.feature_weights(compared.market, selection),
        weights_given=spec.weights is not None,
        methods=tuple(values.values()),
        inapplicable=tuple(
            InapplicableMethod(method=name, reason=inapplicable[name])
            for name in METHODS
            if name in inapplicable
        ),
        validation=results.validation(method, compared, selection),
    )
    warnings = land_warnings(spec, selection, correction, land, sample, compared)
    return land.model_copy(update={"warnings": warnings})


def _choose(
    spec: LandSpec, compared: SideBySide, inapplicable: dict[LandMethod, Notice]
) -> LandMethod:
    usable = [method for method in compared.best_first if method not in inapplicable]
    if spec.method == "best":
        if usable:
            return usable[0]
        reasons = "; ".join(f"{name}: {reason.message}" for name, reason in inapplicable.items())
        raise InputError(
            "land.method", f"no method can be used ({reasons})", _REMEDIES["implausible_value"]
        )
    if reason := inapplicable.get(spec.method):
        others = f" Methods that can be used: {', '.join(usable)}." if usable else ""
        raise InputError(
            "land.method",
            f"{spec.method} cannot be used: {reason.message}",
            _REMEDIES[reason.code] + others,
        )
    return spec.method


def _unusable(spec: LandSpec, estimate: Estimate) -> Notice:
    row = int(estimate.usable.argmin())
    return notice(
        "implausible_value",
        "it gives parcel {name} a unit value of {value:pln.2}/m², which is not positive or is "
        "nowhere near any price",
        "daje dla działki {name} wartość jednostkową {value:pln.2}/m², która nie jest dodatnia "
        "albo skrajnie odbiega od wszystkich cen",
        name=spec.parcels[row].name,
        value=estimate.unit_values[row],
    )
