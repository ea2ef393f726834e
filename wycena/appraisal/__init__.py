"""Investment appraisal, as a pure function of a file's inputs and its evidence."""

from typing import Any

import numpy as np
from pydantic import ValidationError

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import Appraisal, Headline
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from wycena.appraisal.cumulative import run_cumulative_costs
from wycena.appraisal.engagement import from_engagement
from wycena.appraisal.financial import equity_npv_pln, run_financial_model
from wycena.appraisal.lending import (
    break_even_levels,
    case_covers,
    uncovered_cases,
    with_loan_sized,
)
from wycena.appraisal.risk import cash_flow_at_risk, model_of
from wycena.appraisal.target import planned_npv_pln, run_target_costing
from wycena.errors import InputError
from wycena.language import Phrase, phrase, translated
from wycena.methods.revisions import CURRENT, Rules
from wycena.valuation.series import LookedUp, look_up_series, named_series
from wycena.what_if.analysis import analyse


def appraise(
    spec: AppraisalSpec,
    evidence: Evidence | None = None,
    project: Engagement | None = None,
    rules: Rules = CURRENT,
) -> Appraisal:
    """`project` is the engagement that the file names. Only it and series need evidence."""
    evidence = evidence or Evidence()
    filled = _filled_in(spec, evidence, project, rules)
    method = {
        "financial_model": _financial_model,
        "target_costing": _target_costing,
        "cumulative_costs": _cumulative_costs,
    }[spec.method]
    try:
        with np.errstate(over="ignore", invalid="ignore"):
            parts = method(filled.spec)
    except ValidationError as error:
        if error.errors()[0]["type"] != "finite_number":
            raise
        raise InputError(
            "inputs", phrase("they give no finite result"), phrase("Check the amounts.")
        ) from None
    warnings = (*evidence.warnings, *filled.warnings, *parts.pop("warnings"))
    if parts.get("uncertainty"):
        warnings += parts["uncertainty"].warnings
    return Appraisal(
        appraisal=spec.id,
        title=spec.title,
        method=spec.method,
        inputs=filled.spec,
        series=filled.series,
        warnings=tuple(dict.fromkeys(warnings)),
        revision=rules.revision,
        **parts,
    )


def _filled_in(
    spec: AppraisalSpec, evidence: Evidence, project: Engagement | None, rules: Rules
) -> LookedUp[AppraisalSpec]:
    if spec.engagement:
        if project is None:
            raise InputError(
                "engagement", phrase("it was not passed in"), phrase("Give it as `project`.")
            )
        return from_engagement(spec, project, evidence, rules)
    if spec.appraisal_date:
        return look_up_series(spec, evidence, spec.appraisal_date)
    for key, _, _ in named_series(spec):
        raise InputError(
            key,
            phrase("no day is given on which to read its series"),
            phrase("Add appraisal_date."),
        )
    return LookedUp(spec)


def _headline(label: Phrase, value: float, unit: str) -> Headline:
    return Headline(label=str(label), label_pl=translated(label, "pl"), value=value, unit=unit)


def _financial_model(spec: AppraisalSpec) -> dict[str, Any]:
    spec, sizing, doubts = with_loan_sized(spec)
    result, warnings = run_financial_model(spec)
    uncertainty = None
    if spec.uncertainty:
        model = model_of(spec, equity_npv_pln)
        uncertainty = analyse(spec.uncertainty, model, spec.confidence)
        result = result.model_copy(update={"cash_flow_at_risk": cash_flow_at_risk(spec, model)})
    lending = {"sizing": sizing, "cases": case_covers(spec), "break_even": break_even_levels(spec)}
    result = result.model_copy(update=lending)
    return {
        "headline": _headline(
            phrase("NPV of the owner's equity"), result.equity.indicators.npv, "zł"
        ),
        "financial_model": result,
        "uncertainty": uncertainty,
        "warnings": (*warnings, *doubts, *uncovered_cases(result)),
    }


def _target_costing(spec: AppraisalSpec) -> dict[str, Any]:
    result, warnings = run_target_costing(spec)
    model = model_of(spec, planned_npv_pln)
    return {
        "headline": _headline(
            phrase("Allowable unit cost"), result.allowable_cost_pln_per_mwh, "zł/MWh"
        ),
        "target_costing": result,
        "uncertainty": spec.uncertainty and analyse(spec.uncertainty, model, spec.confidence),
        "warnings": warnings,
    }


def _cumulative_costs(spec: AppraisalSpec) -> dict[str, Any]:
    result, warnings = run_cumulative_costs(spec)
    cheapest = min(result.variants, key=lambda variant: variant.cumulative_pln)
    return {
        "headline": _headline(
            phrase("Lowest cumulative cost ({name})", name=cheapest.name),
            cheapest.cumulative_pln,
            "zł",
        ),
        "cumulative_costs": result,
        "warnings": warnings,
    }
