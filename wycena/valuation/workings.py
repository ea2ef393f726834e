"""A scenario's cash flows as the figures that a report prints, from which its value is redone."""

from collections.abc import Iterator, Mapping

import numpy as np

from schemas.engagement import LifeStage
from schemas.valuation import CashFlowYear, LifeStageValue, ProjectValue, Residual
from wycena.methods import value
from wycena.methods.arrays import Array, Values, single
from wycena.methods.discounting import compounded, discount_factors
from wycena.methods.income import paid_energy_mwh
from wycena.valuation.model import Discounted, Pricing, Property, flows_worth


def _in_year(lines: Mapping[str, Array], at: int | None) -> dict[str, float]:
    return {name: 0.0 if at is None else amounts[0, at] for name, amounts in lines.items()}


def _if_any(figure: Values | None) -> float | None:
    return None if figure is None else single(figure)


def cash_flow_years(asset: Property, flows: Discounted, pricing: Pricing) -> Iterator[CashFlowYear]:
    operating, building_years = flows.operating, flows.building_years
    early, energy_mwh = flows.timeline.early_years, paid_energy_mwh(asset.income)
    rows = np.arange(1.0, building_years + pricing.years + 1)
    year_ends = rows - building_years + flows.timeline.lead_years
    paid_in = np.concatenate([flows.outlay_years, year_ends[building_years:] - early])
    factors, at_end = (discount_factors(pricing.rate, x)[0].tolist() for x in (paid_in, year_ends))
    index = compounded(asset.forecast.indexation_rate, paid_in)[0].tolist()
    for place, factor in enumerate(factors):
        at = place - building_years
        runs = at >= 0
        income_pln = operating.net_operating_income_pln[0, at] if runs else 0
        outlay_pln = 0 if runs else flows.outlays_pln[0, place]
        instalments_pln = flows.instalments_pln[0, at] if runs else 0
        one_off_pln = operating.one_off_pln[0, at] if runs else 0
        profit_pln = single(flows.developer_profit_pln) if at == -1 else 0
        during_pln, closing_pln = (
            income_pln - outlay_pln - instalments_pln,
            one_off_pln + profit_pln,
        )
        unworn = flows.timeline.unworn[0, at] if runs else 0
        yield CashFlowYear(
            year=place + 1,
            operating_year=at + 1 if runs else None,
            outlay_pln=outlay_pln,
            revenue_pln=_in_year(operating.revenue_pln, at if runs else None),
            deductions_pln=operating.expenses_pln[0, at] if runs else 0,
            deduction_lines_pln=_in_year(operating.deductions_pln, at if runs else None),
            net_operating_income_pln=income_pln,
            instalments_pln=instalments_pln,
            one_off_pln=one_off_pln,
            developer_profit_pln=profit_pln,
            cash_flow_pln=during_pln - closing_pln,
            years_away=paid_in[place],
            price_index=index[place],
            paid_energy_mwh=None if energy_mwh is None else energy_mwh * unworn,
            discount_factor=factor,
            year_end_discount_factor=at_end[place] if early else None,
            present_value_pln=during_pln * factor - closing_pln * at_end[place],
        )


def residual_value(asset: Property, flows: Discounted, pricing: Pricing) -> Residual:
    left, kind = flows.residual, asset.forecast.residual_kind
    computed = None
    if kind == "unworn_share":
        computed = single(value.unworn_share(asset.forecast, pricing.years, asset.costs))
    elif kind == "depreciated_cost":
        computed = single(value.straight_line_unworn(asset.forecast, pricing.years))
    factor = single(discount_factors(pricing.rate, flows.timeline.lead_years + left.year))
    residual = Residual(
        method=kind,
        unworn_share=computed if pricing.unworn_share is None else single(pricing.unworn_share),
        computed_unworn_share=computed,
        retained_share=_if_any(left.retained_share),
        in_todays_prices_pln=_if_any(left.in_todays_prices_pln),
        price_index=_if_any(left.price_index),
        value_pln=single(left.value_pln),
        debt_pln=single(flows.debt_pln),
        year=flows.building_years + left.year,
        discount_factor=factor,
        present_value_pln=single(left.value_pln - flows.debt_pln) * factor,
    )
    if (lasting := left.capitalised) is None:
        return residual
    capitalised = {
        "income_pln": lasting.net_operating_income_pln[0, -1],
        "income_year": flows.building_years + lasting.one_off_pln.shape[1],
        "revenue_pln": _in_year(lasting.revenue_pln, -1),
        "deduction_lines_pln": _in_year(lasting.deductions_pln, -1),
        "capitalisation_rate": pricing.capitalisation_rate,
    }
    return Residual.model_validate(dict(residual) | capitalised)


def life_stage(
    asset: Property, flows: Discounted, pricing: Pricing, stage: LifeStage
) -> LifeStageValue:
    spent = flows.spent
    drawn = flows.sources.drawn(spent.total_pln)
    profit_pln = flows.developer_profit_pln * discount_factors(
        pricing.rate, flows.timeline.lead_years
    )
    return LifeStageValue(
        stage=stage,
        works_done=asset.works_done(stage),
        years_left=flows.building_years,
        value_pln=single(flows.value_pln),
        land_pln=single(spent.land_pln),
        documentation_pln=single(spent.design_pln + spent.permits_pln),
        works_pln=single(spent.works_pln),
        debt_pln=single(drawn.loan_pln),
        grant_pln=single(drawn.grant_pln),
        gain_pln=single(flows.value_pln + profit_pln - drawn.equity_pln),
        developer_profit_pln=single(profit_pln),
    )


def project_value(
    asset: Property, flows: Discounted, pricing: Pricing, finished: Discounted | None
) -> ProjectValue:
    reached = life_stage(asset, flows, pricing, asset.project.reached)
    factor = single(discount_factors(pricing.rate, flows.timeline.lead_years))
    loan_pln = flows_worth(flows.instalments_pln, pricing.rate, flows.timeline)
    loan_pln = loan_pln + flows.debt_pln * discount_factors(pricing.rate, flows.residual.year)
    return ProjectValue(
        method=asset.project.method,
        years_to_completion=flows.timeline.lead_years,
        on_completion_pln=single(flows.on_completion_pln),
        completion_discount_factor=factor,
        finished_today_pln=single(finished.on_completion_pln) if finished else None,
        finished_pln=single(flows.on_completion_pln) * factor,
        outlays_pln=single(flows.outlays_worth_pln),
        developer_profit_pln=reached.developer_profit_pln,
        loan_pln=single(loan_pln) * factor,
        gain_pln=reached.gain_pln,
    )
