"""The financial model's result: the yearly table, both points of view, cover and worth."""

from collections.abc import Iterator

import numpy as np

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import CostOfCapital, FinancialModel, FinancialYear, Funding
from schemas.base import Notice
from wycena.appraisal.checks import check_project, project_notices
from wycena.appraisal.indicators import about, by_year, defined, row, view_of
from wycena.language import notice
from wycena.methods import cost_of_capital as costs
from wycena.methods.after_tax import OwnerFlows, owner_flows
from wycena.methods.arrays import Array, single
from wycena.methods.cover import Cover
from wycena.methods.discounting import present_value
from wycena.methods.indicators import accumulated, levelised
from wycena.methods.project_flows import ProjectFlows, stated

# Less than a grosz is rounding.
SHORTFALL_PLN = -0.005
# Of the outlays.
_NOTABLE_VAT_COST = 0.01

_ALL_CAPITAL = notice("all_capital", "All capital")
_EQUITY = notice("equity", "Owner's equity")


def equity_npv_pln(spec: AppraisalSpec) -> Array:
    return present_value(owner_flows(spec).flows_pln, costs.cost_of_equity(stated(spec.capital)))


def run_financial_model(spec: AppraisalSpec) -> tuple[FinancialModel, tuple[Notice, ...]]:
    """A loan that goes by its cover must have been sized."""
    owner, cover = owner_flows(spec), Cover(spec)
    project, capital = owner.project, stated(spec.capital)
    check_project(project)
    unfinanced = OwnerFlows(project)
    rates = _cost_of_capital(owner)
    reinvestment_rate = capital.reinvestment_rate
    if reinvestment_rate is None:
        reinvestment_rate = capital.safe_rate
    life = project.timeline.years
    equity = view_of(
        owner.flows_pln, rates.cost_of_equity, owner.invested_pln, life, reinvestment_rate
    )
    years = _years(owner, unfinanced, cover, reinvestment_rate or 0.0)
    spent_pln = project.outlays_pln + project.costs_pln + project.replacements_pln
    model = FinancialModel(
        years=years,
        funding=_funding(owner),
        cost_of_capital=rates,
        all_capital=view_of(
            unfinanced.flows_pln, rates.wacc, project.outlays_pln, life, reinvestment_rate
        ),
        equity=equity,
        equity_npv_at_wacc_pln=single(present_value(owner.flows_pln, rates.wacc)),
        lcoe_pln_per_mwh=defined(
            levelised(spent_pln + project.net_closing_pln, project.energy_mwh, rates.wacc)
        ),
        lowest_dscr=defined(cover.lowest),
        mean_dscr=defined(cover.mean),
        llcr=defined(cover.over_loan_life),
        years_short_of_cash=tuple(
            year.year
            for year in years[spec.building_years :]
            if year.equity_flow_pln < SHORTFALL_PLN
        ),
    )
    return model, (*project_notices(project), *_notices(spec, model), *_vat_notices(project, model))


def _cost_of_capital(owner: OwnerFlows) -> CostOfCapital:
    spec = owner.project.spec
    capital = stated(spec.capital)
    equity_share = capital.equity_share
    if equity_share is None:
        paid_for_pln = single(owner.project.total_outlay_pln - owner.grant_pln)
        equity_share = 1 - single(owner.loan_pln) / paid_for_pln if paid_for_pln else 1.0
    equity_cost = costs.cost_of_equity(capital)
    debt_cost = costs.cost_of_debt(spec.loan, _mean_rate(owner)) if spec.loan else 0.0
    shield = costs.tax_shield(stated(spec.income_tax))
    computed = single(costs.wacc(equity_share, equity_cost, debt_cost, shield))
    return CostOfCapital(
        cost_of_equity=equity_cost,
        cost_of_debt=debt_cost,
        tax_shield=shield,
        equity_share=equity_share,
        computed_wacc=computed,
        wacc=computed if capital.wacc is None else capital.wacc,
    )


def _mean_rate(owner: OwnerFlows) -> float:
    """Each year's rate counts by the debt at its start."""
    rates, loan = owner.operating_rates, owner.schedule
    opening_pln = (loan.balance_pln + loan.principal_pln)[:, owner.project.spec.building_years :]
    if rates.size == 1 or not opening_pln.any():
        return float(rates[0, 0])
    return float(np.average(rates, weights=opening_pln))


def _funding(owner: OwnerFlows) -> Funding:
    building_years = owner.project.spec.building_years
    vat_pln = owner.project.vat_pln[:, :building_years].sum()
    return Funding(
        outlays_pln=single(owner.project.total_outlay_pln),
        building_finance_pln=owner.building_finance_pln.sum(),
        vat_pln=vat_pln,
        equity_pln=owner.invested_pln.sum() + vat_pln,
        grant_pln=single(owner.grant_pln),
        loan_pln=single(owner.loan_pln),
        reserve_pln=owner.reserves_pln[:, :building_years].sum(),
    )


def _plant_pln(project: ProjectFlows) -> Array:
    """What has been built, falling in a straight line to its salvage (Pstraś, section 3.5)."""
    used = np.clip(project.years_in_use / project.timeline.years, 0, 1)
    kept_pln = np.cumsum(project.outlays_pln) * (1 - used) + project.closing_pln[1] * used
    plant_pln: Array = kept_pln * (1 - project.in_last_year)
    return plant_pln


def _years(
    owner: OwnerFlows, unfinanced: OwnerFlows, cover: Cover, reinvestment_rate: float
) -> tuple[FinancialYear, ...]:
    project, loan = owner.project, owner.schedule
    safe_rate = stated(project.spec.capital).safe_rate
    debt_pln = owner.drawn_while_building_pln + loan.balance_pln
    charges_pln = project.net_closing_pln + owner.depreciation_pln + loan.interest_pln
    tied_up_pln = np.cumsum(project.working_capital_pln + project.vat_pln + owner.reserves_pln)
    saved_pln = accumulated(np.maximum(owner.flows_pln, 0), reinvestment_rate)
    records = by_year(
        energy_mwh=project.energy_mwh,
        revenue_pln=project.revenue_pln,
        savings_pln=project.savings_pln,
        costs_pln=project.costs_pln,
        replacements_pln=project.replacements_pln,
        closing_pln=project.net_closing_pln,
        depreciation_pln=owner.depreciation_pln,
        interest_pln=loan.interest_pln,
        tax_base_pln=owner.tax_base_pln,
        income_tax_pln=owner.income_tax_pln,
        net_profit_pln=project.operating_income_pln - charges_pln - owner.income_tax_pln,
        outlay_pln=project.outlays_pln,
        building_finance_pln=owner.building_finance_pln,
        grant_pln=owner.grants_pln,
        loan_draw_pln=owner.draws_pln,
        principal_pln=loan.principal_pln,
        debt_pln=debt_pln,
        working_capital_pln=project.working_capital_pln,
        vat_pln=project.vat_pln,
        reserves_pln=owner.reserves_pln,
        debt_service_reserve_pln=owner.debt_service_reserve_pln,
        replacement_reserve_pln=owner.replacement_reserve_pln,
        cash_for_debt_pln=cover.cash_pln,
        equity_flow_pln=owner.flows_pln,
        all_capital_tax_pln=unfinanced.income_tax_pln,
        all_capital_flow_pln=unfinanced.flows_pln,
        worth_pln=_plant_pln(project) + tied_up_pln - debt_pln + saved_pln,
    )
    covers = row(cover.by_year)
    rates = owner.interest_rates(project.years) if owner.loan else np.nan
    rates_owed = row(np.where(debt_pln + loan.principal_pln > 0, rates, np.nan))
    safe_pln = row(accumulated(np.maximum(-owner.flows_pln, 0), safe_rate or 0.0))
    return tuple(
        FinancialYear(
            year=year,
            calendar_year=stated(project.spec.first_year) + year,
            revenue_lines_pln={name: a[0, year] for name, a in project.revenue_lines_pln.items()},
            cost_lines_pln={name: a[0, year] for name, a in project.cost_lines_pln.items()},
            dscr=defined(covers[year]),
            interest_rate=defined(rates_owed[year]),
            safe_alternative_pln=None if safe_rate is None else safe_pln[year],
            **record,
        )
        for year, record in enumerate(records)
    )


def _notices(spec: AppraisalSpec, model: FinancialModel) -> Iterator[Notice]:
    yield from about(_ALL_CAPITAL, model.all_capital.indicators.warnings)
    yield from about(_EQUITY, model.equity.indicators.warnings)
    if short := [model.years[year] for year in model.years_short_of_cash]:
        yield notice(
            "short_of_cash",
            "The project is short of cash in {years}: the owner must add {amount:pln} in all.",
            years=", ".join(str(year.calendar_year) for year in short),
            amount=-sum(year.equity_flow_pln for year in short),
        )
    if model.lowest_dscr is not None and round(model.lowest_dscr, 9) < 1:
        yield notice(
            "debt_not_covered",
            "Debt cover (DSCR) falls to {cover:num.2}: operation alone does not pay every "
            "instalment.",
            cover=model.lowest_dscr,
        )
    if spec.loan and spec.loan.years > stated(spec.operating_years):
        yield notice(
            "loan_outlasts_project",
            "The loan runs longer than the project, so what is left is repaid in the last year.",
        )


def _vat_notices(project: ProjectFlows, model: FinancialModel) -> Iterator[Notice]:
    cost_pln = single(present_value(project.vat_pln, model.cost_of_capital.cost_of_equity))
    if cost_pln > _NOTABLE_VAT_COST * model.funding.outlays_pln:
        yield notice(
            "vat_carried_forward",
            "Up to {amount:pln} of VAT waits to be set against later sales, which lowers the "
            "owner's NPV by {cost:pln}, or {share:pct.1} of the outlays. A business can have it "
            "refunded within months: if it will, set vat.excess to refunded.",
            amount=np.cumsum(project.vat_pln).max(),
            cost=cost_pln,
            share=cost_pln / model.funding.outlays_pln,
        )
