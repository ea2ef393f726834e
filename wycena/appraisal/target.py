"""Target costing's result: allowable against planned cost, leverage and break-even."""

from collections.abc import Callable

import numpy as np

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_inputs import Grant
from schemas.appraisal_results import TargetAtRate, TargetBreakEven, TargetCosting, TargetYear
from schemas.base import Notice
from schemas.uncertainty import BreakEvenSpec
from wycena.appraisal.checks import check_project, project_notices
from wycena.appraisal.indicators import about, by_year, view_of
from wycena.appraisal.risk import model_of
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.after_tax import owner_flows
from wycena.methods.arrays import Array, single
from wycena.methods.discounting import present_value
from wycena.methods.irr import every_rate
from wycena.methods.project_flows import stated
from wycena.methods.target_costing import TargetFlows
from wycena.what_if.analysis import break_even
from wycena.what_if.inputs import replaced

_LEVERAGE_STEP = 0.01
_PLANNED = notice("planned", "Target costing's flows")
_ORDINARY = notice("ordinary", "Ordinary free cash flow")


def planned_npv_pln(spec: AppraisalSpec) -> Array:
    flows_pln = TargetFlows(owner_flows(spec)).planned_flows_pln
    return present_value(flows_pln, stated(spec.discount_rate))


def _ordinary_npv_pln(spec: AppraisalSpec) -> Array:
    return present_value(owner_flows(spec).flows_pln, stated(spec.discount_rate))


def run_target_costing(spec: AppraisalSpec) -> tuple[TargetCosting, tuple[Notice, ...]]:
    owner, rate = owner_flows(spec), stated(spec.discount_rate)
    project, target = owner.project, TargetFlows(owner)
    check_project(project)
    price = single(target.price_pln_per_mwh(rate))
    if price <= 0:
        raise InputError(
            "streams", phrase("nothing is earned, so no cost is allowable"), phrase("Give a price.")
        )
    minimum = single(target.minimum_return_on_sales(rate))
    allowable = single(target.allowable_cost_pln_per_mwh(rate))
    planned = single(target.planned_cost_pln_per_mwh(rate))
    life = project.timeline.years
    result = TargetCosting(
        price_pln_per_mwh=price,
        minimum_return_on_sales=minimum,
        planned_return_on_sales=1 - planned / price,
        allowable_cost_pln_per_mwh=allowable,
        cash_cost_pln_per_mwh=single(target.per_mwh(project.costs_pln, rate)),
        depreciation_pln_per_mwh=single(target.per_mwh(target.full_depreciation_pln, rate)),
        planned_cost_pln_per_mwh=planned,
        meets_target=planned <= allowable,
        years=_years(target, minimum),
        planned=view_of(target.planned_flows_pln, rate, owner.invested_pln, life),
        ordinary=view_of(owner.flows_pln, rate, owner.invested_pln, life),
        by_rate=_by_rate(target, spec),
        highest_rate=max(every_rate(target.flows_at_pln(1.0)), default=None),
        price_leverage=_leverage(spec, "revenue", allowable),
        outlay_leverage=_leverage(spec, "outlays", allowable),
        planned_break_even=_break_even(target, price, planned_npv_pln),
        ordinary_break_even=_break_even(target, price, _ordinary_npv_pln),
    )
    return result, (
        *project_notices(project),
        notice(
            "depreciation_not_added_back",
            "Target costing never adds depreciation back, so its NPV is {planned:pln}, where "
            "ordinary free cash flow gives {ordinary:pln}.",
            planned=result.planned.indicators.npv,
            ordinary=result.ordinary.indicators.npv,
        ),
        *about(_PLANNED, result.planned.indicators.warnings),
        *about(_ORDINARY, result.ordinary.indicators.warnings),
    )


def _years(target: TargetFlows, minimum: float) -> tuple[TargetYear, ...]:
    project = target.owner.project
    records = by_year(
        outlay_pln=project.outlays_pln,
        grant_pln=target.owner.grants_pln,
        revenue_pln=project.revenue_pln,
        lapsed_depreciation_pln=target.lapsed_depreciation_pln,
        target_profit_pln=target.profit_pln(minimum),
        other_outflows_pln=target.other_outflows_pln,
        flow_at_minimum_pln=target.flows_at_pln(minimum),
    )
    return tuple(
        TargetYear(year=year, calendar_year=stated(project.spec.first_year) + year, **record)
        for year, record in enumerate(records)
    )


def _by_rate(target: TargetFlows, spec: AppraisalSpec) -> tuple[TargetAtRate, ...]:
    own = stated(spec.discount_rate)
    usual = [per_cent / 100 for per_cent in range(int(own * 100) + 4)]
    rates = np.array(sorted({own, *(spec.trial_rates or usual)}))[:, None]
    records = by_year(
        rate=rates,
        minimum_return_on_sales=target.minimum_return_on_sales(rates),
        allowable_cost_pln_per_mwh=target.allowable_cost_pln_per_mwh(rates),
        planned_cost_pln_per_mwh=target.planned_cost_pln_per_mwh(rates),
    )
    return tuple(TargetAtRate(**record) for record in records)


def _leverage(spec: AppraisalSpec, group: str, allowable: float) -> float | None:
    """Undefined unless some cost is allowable, because the ratio's sign would mislead."""
    if allowable <= 0:
        return None
    moved = replaced(spec, {("scale", group): getattr(spec.scale, group) * (1 + _LEVERAGE_STEP)})
    after = TargetFlows(owner_flows(moved)).allowable_cost_pln_per_mwh(stated(spec.discount_rate))
    return (single(after) / allowable - 1) / _LEVERAGE_STEP


def _break_even(
    target: TargetFlows, price: float, npv_pln: Callable[[AppraisalSpec], Array]
) -> TargetBreakEven:
    """Where the file has no grant, one is tried in the last building year, as in the paper."""
    spec = target.owner.project.spec
    outlay_pln = single(target.owner.project.total_outlay_pln)
    grant = Grant(share=0.1, year=spec.grant.year if spec.grant else spec.building_years - 1)

    def solved(case: AppraisalSpec, name: str, unit: float) -> float | None:
        value = break_even(BreakEvenSpec(input=name), model_of(case, npv_pln)).break_even_value
        return None if value is None else value * unit

    return TargetBreakEven(
        price_pln_per_mwh=solved(spec, "scale.revenue", price / spec.scale.revenue),
        grant_pln=solved(replaced(spec, {("grant",): grant}), "grant.share", outlay_pln),
        outlays_pln=solved(spec, "scale.outlays", outlay_pln / spec.scale.outlays),
    )
