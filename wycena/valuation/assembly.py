"""The stages' results as one valuation."""

from collections.abc import Iterator

from schemas.engagement import Engagement
from schemas.land import SaleSelection, TimeCorrection
from schemas.valuation import AppliedOverride, ScenarioValue, Valuation
from wycena.methods.revisions import CURRENT, Rules
from wycena.valuation.conventions import convention_warnings, nominal_yield
from wycena.valuation.plausibility import unusual_comparables, unusual_inputs, unusual_yield
from wycena.valuation.review import review
from wycena.valuation.series import LookedUp
from wycena.valuation.value import Findings


def assemble(
    looked_up: LookedUp[Engagement],
    selection: SaleSelection | None,
    correction: TimeCorrection | None,
    findings: Findings,
    scenarios: tuple[ScenarioValue, ...],
    rules: Rules = CURRENT,
) -> Valuation:
    engagement, land, construction = findings.engagement, findings.land, findings.construction
    used_correction = None if land and land.finds_own_trend else correction
    stages = (
        *(findings.evidence, looked_up, selection, used_correction, land, construction),
        *(findings.income, findings.discount_rate, *scenarios),
        *(scenario.uncertainty for scenario in scenarios),
    )
    land_pln, total_cost_pln, land_share = findings.land_value_pln, None, None
    if construction:
        total_cost_pln = (land_pln or 0) + construction.total_pln
        land_share = None if land_pln is None else land_pln / total_cost_pln
    elif engagement.stage == "land":
        total_cost_pln, land_share = land_pln, 1
    warnings = (
        *unusual_inputs(engagement),
        *unusual_comparables(findings.discount_rate),
        *unusual_yield(findings.income, total_cost_pln),
        *(warning for stage in stages if stage for warning in stage.warnings),
        *nominal_yield(findings, looked_up.series, scenarios[0]),
        *convention_warnings(findings, scenarios[0]),
        *review(findings, scenarios[0]),
    )
    return Valuation(
        engagement=engagement.id,
        title=engagement.title,
        stage=engagement.stage,
        valuation_date=engagement.valuation_date,
        confidence=engagement.confidence,
        series=looked_up.series,
        selection=selection,
        time_correction=correction,
        land=land,
        construction=construction,
        income=findings.income,
        discount_rate=findings.discount_rate,
        total_cost_pln=total_cost_pln,
        land_share=land_share,
        scenarios=scenarios,
        overrides=tuple(_applied_overrides(correction, findings, scenarios[0])),
        warnings=tuple(dict.fromkeys(warnings)),
        revision=rules.revision,
        conventions=engagement.conventions,
    )


def _applied_overrides(
    correction: TimeCorrection | None, findings: Findings, scenario: ScenarioValue
) -> Iterator[AppliedOverride]:
    construction, rate, residual = findings.construction, findings.discount_rate, scenario.residual
    computed = {
        "monthly_trend": correction.computed_monthly_trend if correction else None,
        "land_value_pln": findings.land.computed_value_pln if findings.land else None,
        "construction_pln": construction.computed_total_pln if construction else None,
        "discount_rate": rate.computed_rate if rate else None,
        "unworn_share": residual.computed_unworn_share if residual else None,
    }
    for name, given in findings.engagement.overrides:
        if given:
            yield AppliedOverride(
                name=name, computed=computed[name], value=given.value, reason=given.reason
            )
