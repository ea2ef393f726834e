"""Value the parcels by every land method, and take the one that the appraiser chose."""

import math
from dataclasses import replace
from datetime import date

from schemas.base import Notice
from schemas.evidence import Evidence
from schemas.land import (
    InapplicableMethod,
    LandSpec,
    LandValue,
    SaleSelection,
    StatedFactor,
    TimeCorrection,
)
from wycena.language import notice
from wycena.methods.land.side_by_side import Estimate, compare_methods
from wycena.methods.revisions import CURRENT, Rules
from wycena.valuation.land import choice, kriging, results
from wycena.valuation.land.inputs import parcel_plots, with_judgement
from wycena.valuation.land.warnings import land_warnings
from wycena.valuation.sale_arrays import to_sample
from wycena.valuation.sale_rights import conversion, right_valued


def value_land(
    spec: LandSpec,
    selection: SaleSelection,
    correction: TimeCorrection,
    valuation_date: date,
    override_pln: float | None = None,
    confidence: float = 0.95,
    rules: Rules = CURRENT,
    evidence: Evidence | None = None,
) -> LandValue:
    """A method that cannot be used is refused if it is the chosen one, and listed otherwise.

    An absurd value is refused too, unless the appraiser insists on it or overrides it. Kriging
    learns from all the `evidence`, and is tried only where its value could be taken.
    """
    subjects = parcel_plots(spec, selection)
    sample = replace(
        with_judgement(
            to_sample(selection.sales, selection.features, valuation_date), spec, selection
        ),
        given_slope=math.log(correction.monthly_trend) if correction.overridden else None,
    )
    named = choice.named_method(spec, selection, rules)
    kriged, market_model, blind_spots = None, None, []
    if evidence and named in (None, "kriging") and "kriging" in rules.land_methods:
        kriged, market_model = kriging.prepare(
            spec, selection, evidence, sample, subjects, valuation_date, rules
        )
        blind_spots = list(kriging.blind_spots(spec.parcels, kriged, selection, evidence))
    compared = compare_methods(sample, subjects, confidence, rules, kriged)
    if any(each.code in kriging.UNSTATED for each in blind_spots):
        # Kriging won its test on sales whose zoning and place it knew.
        compared = compared._replace(outclassed=frozenset())
    inapplicable = compared.inapplicable | {
        method: _unusable(spec, estimate)
        for method, estimate in compared.estimates.items()
        if not estimate.usable.all()
    }
    method = choice.choose(named, compared, inapplicable, rules)
    objections = tuple(choice.absurdities(method, compared)) if rules.refuses_absurd_values else ()
    if objections and not spec.insist and override_pln is None:
        raise choice.refusal(spec, selection, method, compared, blind_spots)
    values = {
        name: results.method_value(name, compared, sample, spec, selection)
        for name in compared.estimates
        if name not in inapplicable
    }
    chosen = values[method]
    land = LandValue(
        method=method,
        chosen_as_best=named is None,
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
        features=results.feature_weights(compared.market, sample, selection),
        weights_given=spec.weights is not None,
        methods=tuple(values.values()),
        inapplicable=tuple(
            InapplicableMethod(method=name, reason=inapplicable[name])
            for name in rules.land_methods
            if name in inapplicable
        ),
        validation=results.validation(method, compared, selection),
        right=right_valued(spec, selection.sales),
        conversion=conversion(spec, selection.sales),
        factor_k=StatedFactor(**dict(spec.factor_k)) if spec.factor_k else None,
        pairs_picked=bool(spec.paired_with),
        market_model=market_model,
        objections=objections,
    )
    warnings = land_warnings(spec, selection, correction, land, sample, compared)
    return land.model_copy(update={"warnings": (*blind_spots, *warnings)})


def _unusable(spec: LandSpec, estimate: Estimate) -> Notice:
    row = int(estimate.usable.argmin())
    return notice(
        "implausible_value",
        "it gives parcel {name} a unit value of {value:pln.2}/m², which is not positive or is "
        "nowhere near any price",
        name=spec.parcels[row].name,
        value=estimate.unit_values[row],
    )
