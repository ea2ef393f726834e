"""What a lender asks of a project: the loan's size, its cover in each case, and break-even."""

from collections.abc import Callable, Iterator, Mapping
from typing import Literal

import numpy as np

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import BreakEvenLevel, CaseCover, FinancialModel, Sizing
from schemas.base import Notice
from schemas.uncertainty import BreakEvenSpec, UncertaintySpec
from wycena.appraisal.checks import check_project
from wycena.appraisal.financial import equity_npv_pln
from wycena.appraisal.indicators import defined, row
from wycena.appraisal.risk import model_of, output_input
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.after_tax import owner_flows
from wycena.methods.arrays import Array, single
from wycena.methods.cash_flows import stream_prices
from wycena.methods.cover import Cover, agreed, sized_principal
from wycena.methods.project_flows import ProjectFlows, stated
from wycena.what_if.analysis import Model, break_even
from wycena.what_if.inputs import SpecInputs

BASE = "base"
_USUAL_MOST_SHARE = 0.85
_ROUNDING = 1e-9


def _in_case(spec: AppraisalSpec, name: str, inputs: Mapping[str, float]) -> AppraisalSpec:
    model = model_of(spec, equity_npv_pln)
    for key, value in inputs.items():
        model.check(key, [value], f"cases.{name}")
    return SpecInputs(spec).changed(spec, inputs)


def with_loan_sized(spec: AppraisalSpec) -> tuple[AppraisalSpec, Sizing | None, tuple[Notice, ...]]:
    """A loan that goes by its cover is sized once, and is a fixed one in all that follows."""
    loan = spec.loan
    if loan is None or loan.target_dscr is None:
        return spec, None, ()
    unlent = owner_flows(spec.model_copy(update={"loan": None}))
    check_project(unlent.project)
    outlay_pln = single(unlent.project.total_outlay_pln)
    limit_pln = min((loan.max_share or 1) * outlay_pln, outlay_pln - single(unlent.grant_pln))
    if limit_pln < 1:
        raise InputError(
            "loan", phrase("the grant leaves nothing to borrow"), phrase("Remove the loan.")
        )
    name = loan.sized_on or BASE
    case = _in_case(spec, name, spec.cases.get(name, {}) if loan.sized_on else {})
    principal_pln = sized_principal(case, limit_pln)
    at_limit = principal_pln.sum() > limit_pln * (1 - _ROUNDING)
    sizing = Sizing(case=name, limited_by="share" if at_limit else "cover", limit_pln=limit_pln)
    cover = Cover(case.model_copy(update={"loan": agreed(stated(case.loan), principal_pln)}))
    warnings = list(_uneven_cover(cover)) if loan.repayment == "sculpted" else []
    if loan.max_share is None and (share := principal_pln.sum() / outlay_pln) > _USUAL_MOST_SHARE:
        warnings.append(
            notice(
                "loan_share_high",
                "The cover allows a loan of {share:pct.0} of the outlays. A bank limits that share "
                "too: give loan.max_share.",
                share=share,
            )
        )
    return spec.model_copy(update={"loan": agreed(loan, principal_pln)}), sizing, tuple(warnings)


def without_risk(spec: AppraisalSpec) -> AppraisalSpec:
    """With the same headline, and nothing varied but the named case that sizes the loan."""
    named = spec.uncertainty.cases if spec.uncertainty else {}
    kept = {name: case for name, case in named.items() if spec.loan and name == spec.loan.sized_on}
    risk = UncertaintySpec(draws=0, sensitivity=(), cases=kept) if kept else None
    confidence = AppraisalSpec.model_fields["confidence"].default
    return spec.model_copy(update={"uncertainty": risk, "confidence": confidence})


def _uneven_cover(cover: Cover) -> Iterator[Notice]:
    """Of a sculpted loan, in years after its grace that repay nothing."""
    grace_years = stated(cover.spec.loan).grace_years
    principal_pln = cover.in_loan_years(cover.owner.schedule.principal_pln)[0]
    idle = np.flatnonzero(principal_pln[grace_years:] <= _ROUNDING * principal_pln.sum())
    if idle.size:
        first_year = int(cover.owner.project.timeline.starts) + grace_years
        yield notice(
            "interest_limits_loan",
            "No principal is repaid in {years}, because a year's cash covers no more than the "
            "interest. So the loan's cover is not level. Where a replacement is the cause, "
            "reserves.replacement_years spreads it.",
            years=", ".join(str(first_year + year) for year in idle),
        )


def case_covers(spec: AppraisalSpec) -> tuple[CaseCover, ...]:
    covers = []
    for name, inputs in ((BASE, {}), *spec.cases.items()):
        case = _in_case(spec, name, inputs)
        cover = Cover(case)
        covers.append(
            CaseCover(
                name=name,
                inputs=inputs,
                energy_mwh=cover.owner.project.energy_mwh[0, spec.building_years],
                equity_npv_pln=single(equity_npv_pln(case)),
                dscr=tuple(map(defined, row(cover.by_year))),
                lowest_dscr=defined(cover.lowest),
                mean_dscr=defined(cover.mean),
                llcr=defined(cover.over_loan_life),
            )
        )
    return tuple(covers)


def uncovered_cases(model: FinancialModel) -> Iterator[Notice]:
    """Where the base case itself is not covered, that has been said."""
    short = [c for c in model.cases if c.lowest_dscr is not None and c.lowest_dscr < 1 - _ROUNDING]
    if short and short[0] is not model.cases[0]:
        yield notice(
            "case_not_covered",
            "Debt cover (DSCR) falls below 1 in these cases: {names}. The lowest is {cover:num.2}.",
            names=", ".join(case.name for case in short),
            cover=min(stated(case.lowest_dscr) for case in short),
        )


def break_even_levels(spec: AppraisalSpec) -> tuple[BreakEvenLevel, ...]:
    """For a project with a loan. Contracts keep their prices when the market's moves."""
    if not single(owner_flows(spec).loan_pln):
        return ()
    project, inputs, first = ProjectFlows(spec), SpecInputs(spec), spec.building_years
    energy_mwh = float(project.energy_mwh[0, first])
    earned_pln = float((project.revenue_pln + project.savings_pln)[0, first])

    def level(
        name: Literal["prices", "market_price", "output"], keys: list[str], now: float | None
    ) -> BreakEvenLevel:
        def factor(figure_pln: Callable[[AppraisalSpec], Array]) -> float | None:
            def at(changes: Mapping[str, Array]) -> Array:
                moved = {key: inputs.values[key] * changes[name] for key in keys}
                return figure_pln(inputs.changed(spec, moved))

            model = Model({name: 1.0}, at, accepts=lambda _, value: value >= 0)
            return break_even(BreakEvenSpec(input=name), model).break_even_value

        for_cover = factor(lambda case: Cover(case).least_spare_pln)
        return BreakEvenLevel(
            input=name, stated=now, for_cover=for_cover, for_npv=factor(equity_npv_pln)
        )

    levels = [level("prices", ["scale.revenue"], earned_pln / energy_mwh if energy_mwh else None)]
    markets = [stream for stream in spec.streams if stream.kind == "market"]
    if markets and len(markets) < len(project.revenue_lines_pln) + bool(spec.self_consumption):
        prices = tuple(f"streams.{stream.name}.price_p" for stream in markets)
        keys = [key for key in inputs.values if key.startswith(prices)]
        levels.append(
            level("market_price", keys, stream_prices(markets[0], project.timeline)[0, 0])
        )
    if spec.sells_by_energy:
        levels.append(level("output", [output_input(spec)], energy_mwh))
    return tuple(levels)
