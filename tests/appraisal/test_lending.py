"""Sizing, cover and reserves. SMALL earns 500 zł a year, and pays 50 zł of tax with no loan."""

import json

import numpy as np
import pytest
import pyxirr
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError
from pytest import approx

from schemas.appraisal import AppraisalSpec
from tests.appraisal_cases import CASES, codes, column, example, small, small_spec
from wycena.appraisal import appraise
from wycena.appraisal.financial import equity_npv_pln
from wycena.appraisal.lending import with_loan_sized, without_risk
from wycena.appraisal.risk import model_of
from wycena.errors import InputError
from wycena.methods.after_tax import owner_flows
from wycena.methods.cover import Cover
from wycena.readers.yaml_files import read_spec
from wycena.what_if.inputs import SpecInputs

FARM = "wind-farm-project-finance"
YEARLY = {"rate": 0.1, "years": 2, "payments_per_year": 1}
SCULPTED = YEARLY | {"repayment": "sculpted", "target_dscr": 1.25}
UNTAXED = {"income_tax": {"kind": "none"}}
BY_ENERGY = {
    "production": {"energy_mwh": 2, "uncertainty": 0.1},
    "revenue": [{"name": "sales", "pln_per_mwh": 300}],
}


@pytest.mark.parametrize("name", ["by_cover", "at_most_half"])
def test_sculpted_debt_agrees_with_recorded_pysam_singleowner(name):
    given = read_spec(CASES / "pysam-sculpted.yaml", AppraisalSpec).spec.model_dump()
    if name == "at_most_half":
        given |= {"loan": given["loan"] | {"max_share": 0.5}, "reserves": None}
    pysam = json.loads((CASES / "pysam-sculpted.json").read_text())[name]
    model = appraise(AppraisalSpec.model_validate(given)).financial_model
    assert model.funding.loan_pln == approx(pysam["loan"], rel=1e-4)
    keys = {"reserve": "debt_service_reserve", "flows": "equity_flow"}
    for key in ("interest", "principal", "reserve", "flows"):
        assert column(model, f"{keys.get(key, key)}_pln") == approx(pysam[key], rel=1e-4, abs=0.01)


def test_tax_and_interest_are_solved_together():
    # A year's cash is 450 + 0.2 × 0.1 × its opening debt, and is 1.25 times its instalment.
    second = 450 / (1.25 * 1.1 - 0.02)
    first = (450 + 1.25 * second) / (1.25 * 1.1 - 0.02)
    model = small(loan=SCULPTED)
    assert column(model, "debt_pln") == approx([first, second, 0, 0, 0])
    assert (model.lowest_dscr, model.mean_dscr, model.llcr) == approx([1.25] * 3)
    assert (model.sizing.case, model.sizing.limited_by) == ("base", "cover")


def test_an_annuity_is_sized_on_its_worst_year():
    # In year 2 the debt is one instalment over 1.1, and its interest saves the least tax.
    instalment = 450 / (1.25 - 0.02 / 1.1)
    model = small(loan=YEARLY | {"target_dscr": 1.25})
    assert model.funding.loan_pln == approx(pyxirr.pv(0.1, 2, -instalment))
    assert model.years[1].dscr > model.years[2].dscr == approx(1.25)


def test_a_loan_sized_on_a_case_stays_fixed_in_the_others():
    cases = {"dear": {"scale.outlays": 1.2, "loan.rate": 0.2}}
    loan = SCULPTED | {"sized_on": "P90"}
    result = appraise(small_spec(**BY_ENERGY, **UNTAXED, loan=loan, uncertainty={"cases": cases}))
    found = {case.name: case for case in result.financial_model.cases}
    # The standard normal quantiles, from tables.
    scores = {"base": 0, "P50": 0, "P75": 0.67449, "P90": 1.28155, "P99": 2.32635}
    instalment = (500 - 60 * scores["P90"]) / 1.25
    for name, score in scores.items():
        assert found[name].energy_mwh == approx(2 - 0.2 * score, rel=1e-5)
        assert found[name].dscr[1:3] == approx([(500 - 60 * score) / instalment] * 2, rel=1e-5)
    debt = pyxirr.pv(0.1, 2, -instalment)
    assert found["dear"].lowest_dscr == approx(500 / (instalment + 0.1 * debt), rel=1e-5)
    assert found["dear"].equity_npv_pln == approx(result.uncertainty.cases[0].value_pln)
    # With the loan fixed, only the revenue of 600 zł moves in a draw, by a tenth.
    spread = 60 * pyxirr.pv(0.1, 4, -1)
    assert result.uncertainty.simulation.std_dev_pln == approx(spread, rel=0.03)


def test_the_case_that_sizes_a_loan_is_kept_when_the_risk_is_left_out():
    cases = {"low": {"scale.revenue": 0.8}, "high": {"scale.revenue": 1.2}}
    loan = SCULPTED | {"sized_on": "low"}
    spec = small_spec(loan=loan, uncertainty={"cases": cases}, confidence=0.9)
    plain = appraise(AppraisalSpec.model_validate(without_risk(spec).model_dump()))
    assert [case.name for case in plain.financial_model.cases] == ["base", "low"]
    assert plain.headline == appraise(spec).headline


def test_an_agreed_schedule_gives_the_same_as_the_sizing_that_found_it():
    sized = small(loan=SCULPTED)
    schedule = {"repayment": "sculpted", "principal_pln": column(sized, "principal_pln")[1:3]}
    assert small(loan=YEARLY | schedule).equity.flows_pln == approx(sized.equity.flows_pln)


def test_break_even_price_and_output():
    # The instalments are 400 zł. At 300 zł/MWh less 20 zł/MWh, 2 MWh earn 560 zł.
    costs = [{"name": "upkeep", "amount_pln": 60}, {"name": "balancing", "pln_per_mwh": 20}]
    model = small(**BY_ENERGY, **UNTAXED, costs=costs, loan=SCULPTED)
    prices, output = model.break_even
    assert (prices.stated, prices.for_cover) == approx((300, 500 / 600))
    assert (output.stated, output.for_cover) == approx((2, 460 / 560))
    # The loan costs what equity does, so the NPV is that of the project.
    needed = 1000 / pyxirr.pv(0.1, 4, -1)
    assert (prices.for_npv, output.for_npv) == approx(((needed + 100) / 600, (needed + 60) / 560))


def test_a_contract_keeps_its_price_when_the_market_breaks_even():
    contract = {"name": "PPA", "kind": "fixed_price", "share": 0.5, "indexation_rate": 0}
    market = {"name": "spot", "kind": "market", "price_path": {2027: 300, 2030: 300}}
    streams = [contract | {"price_pln_per_mwh": 300}, market]
    model = small(
        **UNTAXED, production={"energy_mwh": 2}, revenue=[], streams=streams, loan=SCULPTED
    )
    assert (model.break_even[1].input, model.break_even[1].for_cover) == (
        "market_price",
        approx(200 / 300),
    )


@pytest.mark.parametrize("repayment", ["annuity", "equal_principal", "bullet"])
def test_a_rate_by_year_against_a_schedule_stepped_by_the_quarter(repayment):
    loan = {"amount_pln": 800, "years": 4, "grace_years": 1, "payments_per_year": 4}
    loan |= {"base_rate": {2028: 0.06, 2030: 0.02}, "margin": 0.02, "repayment": repayment}
    owed, interest = 800.0, [0.0] * 5
    for quarter in range(16):
        rate, left = [0.08, 0.08, 0.06, 0.04][quarter // 4] / 4, 16 - quarter
        interest[1 + quarter // 4] += rate * owed
        if quarter >= 4 and repayment == "annuity":
            owed -= pyxirr.pmt(rate, left, -owed) - rate * owed
        elif quarter >= 4 and repayment == "equal_principal":
            owed -= owed / left
    model = small(loan=loan)
    assert column(model, "interest_pln") == approx(interest)
    assert column(model, "interest_rate") == approx([0.08, 0.08, 0.08, 0.06, 0.04])
    assert 0.06 < model.cost_of_capital.cost_of_debt < 0.08


def test_draws_in_mid_year_bear_half_a_year_of_interest():
    outlays = [{"name": "plant", "amount_pln": 1000, "shares": [0.4, 0.6]}]
    model = small(outlays=outlays, loan=YEARLY | {"share": 0.5, "draw_timing": "mid_year"})
    assert column(model, "building_finance_pln")[:3] == approx([10, 20 + 15, 0])


def test_the_debt_service_reserve_makes_up_a_shortfall_and_is_refilled():
    # Instalments are 200 zł, and year 2 has 140 zł of cash.
    revenue = [{"name": "sales", "by_year_pln": [600, 240, 330, 600]}]
    loan = {"amount_pln": 800, "rate": 0, "years": 4}
    model = small(**UNTAXED, revenue=revenue, loan=loan, reserves={"debt_service_months": 6})
    assert column(model, "debt_service_reserve_pln") == approx([100, 100, 40, 70, 0])
    assert model.equity.flows_pln == approx([-300, 300, 0, 0, 370])
    assert (model.funding.equity_pln, model.funding.reserve_pln) == approx((300, 100))
    assert (model.years_short_of_cash, model.lowest_dscr) == ((), approx(0.7))


def test_a_reserve_spreads_a_replacement_and_levels_the_cover():
    changes = UNTAXED | {"replacements": [{"name": "gear", "year": 3, "cost_pln": 480}]}
    changes["loan"] = SCULPTED | {"years": 4, "max_share": 0.9}
    lumpy = appraise(small_spec(**changes))
    assert "interest_limits_loan" in codes(lumpy)
    assert lumpy.financial_model.years[2].debt_pln == approx(20 / 1.25 / 0.1)
    spread = small(**changes, reserves={"replacement_years": 5})
    assert column(spread, "replacement_reserve_pln") == approx([0, 160, 320, 0, 0])
    assert column(spread, "cash_for_debt_pln") == approx([0, 340, 340, 340, 500])
    assert spread.all_capital.flows_pln == lumpy.financial_model.all_capital.flows_pln


def test_outlays_in_euros_follow_the_exchange_rate():
    outlays = [{"name": "plant", "amount_eur": 250}]
    cases = {"weak": {"exchange_rates.EUR": 4.4}}
    model = small(outlays=outlays, exchange_rates={"EUR": 4}, uncertainty={"cases": cases})
    assert model.equity.flows_pln == approx(small().equity.flows_pln)
    assert model.cases[1].equity_npv_pln == approx(
        small(scale={"outlays": 1.1}).equity.indicators.npv
    )


def test_an_exchange_rate_upside_down_is_warned_of():
    spec = small_spec(outlays=[{"name": "plant", "amount_eur": 4000}], exchange_rates={"EUR": 0.25})
    assert codes(appraise(spec)) == ["unusual_input"]


@pytest.mark.parametrize(("rate", "warned"), [(0.23, True), (0.05, False)])
def test_vat_carried_forward_is_warned_of_above_a_hundredth_of_the_outlays(rate, warned):
    # It comes back in two equal parts: 230 × (1 - 0.5 / 1.1 - 0.5 / 1.21) is 30 zł; of 50, 7 zł.
    result = appraise(small_spec(vat={"rate": rate}))
    assert codes(result) == ["vat_carried_forward"] * warned
    assert all("by 30\u00a0zł, or 3.0%" in warning.message for warning in result.warnings)
    assert codes(appraise(small_spec(vat={"rate": rate, "excess": "refunded"}))) == []


def test_warnings_of_a_loan_with_no_limit_and_of_a_case_that_it_fails():
    loan, cases = SCULPTED | {"years": 4}, {"slump": {"scale.revenue": 0.5}}
    result = appraise(small_spec(loan=loan, uncertainty={"cases": cases}))
    assert {"loan_share_high", "case_not_covered"} <= set(codes(result))
    assert result.financial_model.funding.loan_pln == approx(1000)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"loan": SCULPTED | {"share": 0.7}}, "limit it with max_share"),
        ({"loan": SCULPTED | {"sized_on": "P90"}}, "production.uncertainty for P50"),
        ({"loan": SCULPTED | {"years": 5}}, "repaid in the 4 operating years"),
        ({"loan": SCULPTED | {"repayment": "bullet"}}, "covers a bullet"),
        ({"loan": SCULPTED | {"margin": 0.02}}, "base_rate and margin go together"),
        ({"loan": YEARLY | {"share": 0.5, "max_share": 0.7}}, "no effect without target_dscr"),
        ({"loan": YEARLY | {"repayment": "sculpted", "principal_pln": [1]}}, "needs 2 figures"),
        ({"loan": SCULPTED, "scale": {"costs": 7}}, "carries no loan: in 2027"),
        ({"reserves": {"debt_service_months": 6}}, "without a loan"),
        ({"production": {"energy_mwh": 2, "uncertainty": 0.1}}, "would not move revenue"),
        (BY_ENERGY | {"uncertainty": {"cases": {"P90": {}}}}, "'P90' stands twice"),
        ({"outlays": [{"name": "plant", "amount_eur": 250}]}, "needs its rate"),
        ({"exchange_rates": {"EUR": 4}}, "no outlay is in EUR"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises((ValidationError, InputError), match=cause):
        small(**changes)


def test_any_input_of_a_sized_project_may_be_an_array_of_cases():
    spec = with_loan_sized(example(FARM))[0]
    model, inputs = model_of(spec, equity_npv_pln), SpecInputs(spec)
    for key, stated in model.inputs.items():
        values = [0.5 * stated, 0.9 * stated + 0.01]
        each = [equity_npv_pln(inputs.changed(spec, {key: value})).item() for value in values]
        assert model.evaluate({key: np.array(values)}) == approx(each), key


TAXES = [
    {"kind": "corporate", "rate": 0.19},
    {"kind": "corporate", "rate": 0.35, "losses": "offset"},
    {"kind": "personal", "rate": 0.12, "bands": [{"above_pln": 120_000, "rate": 0.32}]},
    {"kind": "lump_sum", "rate": 0.055},
]
LOANS = st.fixed_dictionaries(
    {
        "repayment": st.sampled_from(["sculpted", "sculpted", "annuity", "equal_principal"]),
        "target_dscr": st.floats(1, 2.5),
        "sized_on": st.sampled_from(["base", "P99", "niska cena", "wyższe stopy"]),
        "max_share": st.floats(0.3, 1),
        "years": st.integers(3, 25),
        "grace_years": st.integers(0, 2),
        "payments_per_year": st.sampled_from([1, 2, 4, 12]),
        "base_rate": st.dictionaries(st.integers(2026, 2050), st.floats(0, 0.1), min_size=1),
        "margin": st.floats(0, 0.04),
        "fee_share": st.floats(0, 0.03),
        "payment_fee_share": st.floats(0, 0.01),
        "drawn": st.sampled_from(["pro_rata", "after_equity"]),
        "draw_timing": st.sampled_from(["end_year", "mid_year"]),
    }
)
RESERVES = st.fixed_dictionaries(
    {"debt_service_months": st.floats(0, 12), "replacement_years": st.integers(2, 20)}
)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(LOANS, RESERVES, st.sampled_from(TAXES), st.floats(0.3, 1.2))
def test_cover_is_at_its_target_debt_is_repaid_and_reserves_return(loan, reserves, tax, level):
    stated = example(FARM, loan=loan, reserves=reserves, income_tax=tax)
    spec, sizing, _ = with_loan_sized(stated)
    inputs, target = SpecInputs(spec), loan["target_dscr"]
    cover = Cover(inputs.changed(spec, spec.cases.get(sizing.case, {})))
    lowest, principal = cover.lowest.item(), cover.owner.schedule.principal_pln
    if sizing.limited_by == "cover":
        assert lowest == approx(target, rel=1e-9)
    else:
        assert lowest >= target
        assert principal.sum() == approx(loan["max_share"] * cover.owner.project.total_outlay_pln)
    if loan["repayment"] == "sculpted" and (principal > 1).sum() == loan["years"]:
        assert cover.in_loan_years(cover.by_year) == approx(lowest, rel=1e-9)
        assert cover.over_loan_life.item() == approx(lowest, rel=1e-9)

    # In any other case the same loan is repaid, and the reserves only move cash between years.
    moved = inputs.changed(spec, {"scale.revenue": level})
    owner, unreserved = owner_flows(moved), owner_flows(moved.model_copy(update={"reserves": None}))
    assert owner.draws_pln.sum() == approx(principal.sum())
    assert owner.schedule.principal_pln.sum() == approx(principal.sum())
    assert owner.schedule.principal_pln.min() >= 0
    repaid_in = spec.building_years + loan["years"] - 1
    assert not owner.schedule.balance_pln[:, repaid_in:].any()
    assert not owner.debt_service_reserve_pln[:, repaid_in:].any()
    assert min(owner.debt_service_reserve_pln.min(), owner.replacement_reserve_pln.min()) == 0
    assert owner.flows_pln.sum() == approx(unreserved.flows_pln.sum(), abs=0.01)
