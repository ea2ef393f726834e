"""Unless a test names a paper or a peer, its figures are worked by hand from the small case."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError
from pytest import approx

from schemas.appraisal import AppraisalSpec
from tests.appraisal_cases import CASES, codes, column, example, small, small_spec
from wycena.appraisal import appraise
from wycena.errors import InputError
from wycena.readers.yaml_files import read_spec

YEARLY_LOAN = {"share": 0.5, "rate": 0.1, "years": 2, "payments_per_year": 1}
PRIVATE = {"owner": "private", "income_tax": {"kind": "none"}, "vat": {"rate": 0.23}}
PRODUCTION = {"capacity_mw": 0.01, "full_load_hours": 1000}


def test_wojcik_and_wozniak():
    model = appraise(example("wind-farm-financed", uncertainty=None)).financial_model
    years = {year.calendar_year: year for year in model.years}
    assert model.cost_of_capital.wacc == approx(0.09931, abs=5e-6)
    assert (years[2013].outlay_pln, years[2014].loan_draw_pln) == approx((96_135_000, 75_768_000))
    assert years[2015].interest_pln == approx(14_098_543.23, abs=0.01)
    assert years[2039].equity_flow_pln == approx(32_511_234, abs=1)
    assert model.equity_npv_at_wacc_pln == approx(78.80e6, abs=5e3)
    assert model.equity.indicators.irr == approx([0.22439], abs=5e-6)
    assert model.equity.indicators.npv == approx(12.24e6, abs=5e3)
    assert years[2015].net_profit_pln == approx(7_498_887, abs=1)
    assert years[2019].equity_flow_pln == approx(9_629_964, abs=1)
    # The printed figures follow from deducting depreciation a second time.
    twice = 0.81 * years[2015].depreciation_pln
    assert years[2015].net_profit_pln - twice == approx(856_891, abs=1)
    assert years[2019].equity_flow_pln - twice == approx(2_987_967, abs=1)


def test_agrees_with_recorded_pysam_singleowner():
    spec = read_spec(CASES / "pysam-case.yaml", AppraisalSpec).spec
    pysam = json.loads((CASES / "pysam-case.json").read_text())
    equity = appraise(spec.model_copy(update={"uncertainty": None})).financial_model.equity
    assert equity.flows_pln == approx(pysam["flows"], rel=1e-4)
    assert equity.indicators.npv == approx(pysam["npv"], rel=1e-4)
    assert equity.indicators.irr == approx([pysam["irr"]], rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "flows"),
    [
        ({}, [-1000, 450, 450, 450, 450]),
        # A loss of 500 in year 1 frees year 2 of tax.
        ({"depreciation": {"rate": 1}}, [-1000, 500, 500, 400, 400]),
        ({"income_tax": {"kind": "lump_sum", "rate": 0.055}}, [-1000, 467, 467, 467, 467]),
        ({"income_tax": {"kind": "none"}}, [-1000, 500, 500, 500, 500]),
        # Only 600 is depreciated.
        ({"grant": {"share": 0.4}}, [-600, 430, 430, 430, 430]),
        ({"grant": {"amount_pln": 400, "year": 1}}, [-1000, 830, 430, 430, 430]),
        # 230 of input VAT comes back at 115 a year.
        ({"vat": {"rate": 0.23}}, [-1230, 565, 565, 450, 450]),
        ({"vat": {"rate": 0.23, "excess": "refunded"}}, [-1000, 450, 450, 450, 450]),
        (
            {"owner": "private", "vat": {"rate": 0.23}, "income_tax": {"kind": "none"}},
            [-1230, 477, 477, 477, 477],
        ),
        ({"working_capital_share": 0.1}, [-1000, 390, 450, 450, 510]),
        (
            {"replacements": [{"name": "part", "year": 2, "cost_pln": 100}]},
            [-1000, 450, 370, 450, 450],
        ),
        ({"decommissioning": {"cost_pln": 150, "salvage_pln": 50}}, [-1000, 450, 450, 450, 370]),
        # Only the salvage above the book value of 600 is taxed.
        (
            {"depreciation": {"rate": 0.1}, "decommissioning": {"salvage_pln": 700}},
            [-1000, 420, 420, 420, 1100],
        ),
        ({"loan": YEARLY_LOAN | {"repayment": "bullet"}}, [-500, 410, -90, 450, 450]),
        ({"loan": YEARLY_LOAN | {"repayment": "equal_principal"}}, [-500, 160, 180, 450, 450]),
        (
            {"loan": YEARLY_LOAN | {"repayment": "equal_principal", "years": 3, "grace_years": 1}},
            [-500, 410, 160, 180, 450],
        ),
        # A fee of 20 is depreciated with the plant, which saves 1 of tax a year.
        (
            {"loan": YEARLY_LOAN | {"repayment": "bullet", "fee_share": 0.04}},
            [-520, 411, -89, 451, 451],
        ),
        ({"indexation_rate": 0.1}, [-1000, 450, 490, 534, 582.4]),
        ({"indexation_rate": 0.1, "price_year": 0}, [-1000, 490, 534, 582.4, 635.64]),
    ],
)
def test_owner_s_flows(changes, flows):
    assert small(**changes).equity.flows_pln == approx(flows)


def test_personal_tax_is_what_the_project_adds_to_the_owner_s():
    bands = [{"above_pln": 1000, "rate": 0.32}]
    tax = {"kind": "personal", "rate": 0.12, "bands": bands, "other_income_pln": 900}
    assert small(income_tax=tax).years[1].income_tax_pln == approx(100 * 0.12 + 150 * 0.32)


def test_a_loss_above_the_owner_s_other_income_is_carried_forward():
    # Of year 1's loss of 500, the other income takes 200 at once, and year 2 the other 300.
    tax = {"kind": "personal", "rate": 0.2, "other_income_pln": 200, "losses": "offset"}
    model = small(income_tax=tax, depreciation={"rate": 1})
    assert column(model, "income_tax_pln") == approx([0, -40, 40, 100, 100])


def test_rounding_is_no_payment_of_the_owner_s():
    # The grant and the loan pay for it all, but for 1e-10 zł of rounding.
    found = small(
        outlays=[{"name": "plant", "amount_pln": 1_234_567, "shares": [0.3, 0.7]}],
        revenue=[{"name": "sales", "amount_pln": 94_000}],
        income_tax={"kind": "none"},
        grant={"share": 0.7},
        loan={"share": 0.3, "rate": 0, "years": 4},
    ).equity
    assert found.flows_pln[:2] == (0, 0)
    assert (found.indicators.irr, found.indicators.mirr, found.indicators.roe) == ((), None, None)


def test_warns_that_a_late_outlay_puts_off_operation():
    outlays = [{"name": "plant", "amount_pln": 900}, {"name": "part", "amount_pln": 9, "year": 12}]
    (warning,) = appraise(small_spec(outlays=outlays)).warnings
    assert "operation begins only in 2039" in warning.message


@pytest.mark.parametrize(("used_mwh", "warned"), [(10, []), (4000, ["own_use_above_output"])])
def test_warns_of_self_consumption_above_the_output(used_mwh, warned):
    own_use = {"energy_mwh": used_mwh, "price_pln_per_mwh": 50}
    assert codes(appraise(small_spec(production=PRODUCTION, self_consumption=own_use))) == warned


def test_output_streams_and_self_consumption():
    streams = [
        {"name": "market", "kind": "market", "price_pln_per_mwh": 100},
        {"name": "green", "kind": "certificates", "price_pln_per_mwh": 10, "multiplier": 2.5},
        {"name": "tariff", "kind": "fixed_price", "price_pln_per_mwh": 300}
        | {"indexation_rate": 0, "ends": "2028-06-30"},
    ]
    model = small(
        production=PRODUCTION | {"availability": 0.9, "degradation_rate": 0.1},
        self_consumption={"energy_mwh": 4, "price_pln_per_mwh": 500},
        streams=streams,
        revenue=[],
    )
    assert column(model, "energy_mwh") == approx([0, 9, 8.1, 7.29, 6.561])
    assert column(model, "savings_pln") == approx([0, 2000, 2000, 2000, 2000])
    assert column(model, "revenue_pln")[:4] == approx([0, 5 * 325, 4.1 * 225, 3.29 * 125])


@pytest.mark.parametrize(("owner", "saved", "base"), [("business", 500, 150), ("private", 615, 0)])
def test_savings_are_taxed_only_in_a_business(owner, saved, base):
    year = small(
        owner=owner,
        vat={"rate": 0.23},
        income_tax={"kind": "personal", "rate": 0.12},
        production=PRODUCTION,
        self_consumption={"share": 1, "price_pln_per_mwh": 50},
        revenue=[],
    ).years[1]
    assert (year.savings_pln, year.tax_base_pln) == approx((saved, base))


@pytest.mark.parametrize(
    ("drawn", "draws", "interest"), [("pro_rata", [300, 200], 30), ("after_equity", [100, 400], 10)]
)
def test_two_building_years(drawn, draws, interest):
    outlays = [{"name": "plant", "amount_pln": 1000, "shares": [0.6, 0.4]}]
    model = small(outlays=outlays, loan=YEARLY_LOAN | {"drawn": drawn})
    assert column(model, "loan_draw_pln")[:2] == approx(draws)
    assert column(model, "building_finance_pln")[:3] == approx([0, interest, 0])
    assert column(model, "debt_pln")[:2] == approx([draws[0], 500])
    assert model.years[2].depreciation_pln == approx((1000 + interest) / 4)


@pytest.mark.parametrize(("kind", "wacc"), [("corporate", 0.14), ("lump_sum", 0.15)])
def test_wacc_has_no_shield_under_lump_sum_tax(kind, wacc):
    model = small(
        loan=YEARLY_LOAN,
        capital={"safe_rate": 0.05, "risk_premium": 0.15},
        income_tax={"kind": kind, "rate": 0.2},
    )
    assert model.all_capital.indicators.rate == approx(wacc)
    assert model.equity.indicators.rate == approx(0.2)


def test_all_capital_is_the_project_without_loan_or_grant():
    model = small(loan=YEARLY_LOAN, grant={"share": 0.3})
    assert model.all_capital.flows_pln == approx([-1000, 450, 450, 450, 450])


def test_cover_shortfall_and_worth():
    capital = {"cost_of_equity": 0.2, "safe_rate": 0.1}
    result = appraise(small_spec(loan=YEARLY_LOAN | {"repayment": "bullet"}, capital=capital))
    model = result.financial_model
    assert column(model, "dscr") == approx([None, 460 / 50, 460 / 550, None, None])
    assert model.years_short_of_cash == (2,)
    assert {"short_of_cash", "debt_not_covered"} <= set(codes(result))
    assert column(model, "worth_pln")[:3] == approx([500, 750 - 500 + 410, 500 + 451])
    assert column(model, "safe_alternative_pln")[:3] == approx([500, 550, 605 + 90])


def test_tax_on_salvage_does_not_lower_debt_cover():
    loan = YEARLY_LOAN | {"years": 4}
    sold = small(loan=loan, decommissioning={"salvage_pln": 9000})
    assert sold.lowest_dscr == approx(small(loan=loan).lowest_dscr)


def test_lcoe():
    annuity = 1000 * 0.1 / (1 - 1.1**-4)
    assert small(production=PRODUCTION).lcoe_pln_per_mwh == approx((annuity + 100) / 10)


def test_decommissioning_gives_a_second_irr():
    result = appraise(small_spec(decommissioning={"cost_pln": 600}))
    assert len(result.financial_model.equity.indicators.irr) == 2
    assert "several_irr" in codes(result)


@st.composite
def projects(draw):
    share = st.integers(0, 50).map(lambda per_cent: per_cent / 100)
    years = draw(st.integers(1, 12))
    loan = {
        "share": draw(share),
        "rate": draw(share),
        "years": years,
        "grace_years": draw(st.integers(0, years - 1)),
        "repayment": draw(st.sampled_from(["annuity", "equal_principal", "bullet"])),
        "drawn": draw(st.sampled_from(["pro_rata", "after_equity"])),
        "fee_share": draw(share),
        "payment_fee_share": draw(share),
    }
    first = draw(share)
    return {
        "outlays": [
            {"name": "land", "amount_pln": draw(st.integers(0, 500)), "land": True},
            {"name": "plant", "amount_pln": 1000, "year": draw(st.integers(0, 2))}
            | {"shares": [first, 1 - first]},
        ],
        "operating_years": draw(st.integers(1, 10)),
        "depreciation": {"rate": 2 * draw(share)},
        "grant": {"share": draw(share)},
        "loan": loan,
        "vat": {"rate": draw(share)},
        "working_capital_share": draw(share),
        "decommissioning": {"cost_pln": 300 * draw(share), "salvage_pln": 300 * draw(share)},
    }


@given(projects())
def test_identities(changes):
    model = small(**changes)
    funding = model.funding

    def each(key):
        return np.array(column(model, f"{key}_pln"))

    assert each("principal").sum() == approx(funding.loan_pln)
    assert each("debt") == approx(np.cumsum(each("loan_draw") - each("principal")), abs=1e-8)
    tax_value = 1 + (funding.building_finance_pln - funding.grant_pln) / funding.outlays_pln
    assert each("depreciation").sum() <= 1000 * tax_value + 1e-8
    assert (each("vat").sum(), each("working_capital").sum()) == approx((0, 0), abs=1e-8)

    building = small_spec(**changes).building_years
    paid_in = -each("equity_flow")[:building].sum()
    assert paid_in == approx(funding.equity_pln, abs=1e-8)
    sources = paid_in + each("grant").sum() + each("loan_draw").sum()
    assert sources == approx(funding.outlays_pln + funding.building_finance_pln + funding.vat_pln)

    received = each("net_profit") + each("depreciation") + each("grant") + each("loan_draw")
    paid = sum(map(each, ["outlay", "building_finance", "principal", "working_capital", "vat"]))
    assert each("equity_flow") == approx(received - paid, abs=1e-8)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"grant": {"share": 0.6}, "loan": YEARLY_LOAN}, "more than the outlays"),
        ({"depreciation": {"rate": 0.1, "rates": {"plnt": 0.2}}}, "Did you mean 'plant'"),
        ({"depreciation": None}, "depreciation is missing"),
        ({"indexation_rate": None}, "indexation_rate is missing"),
        ({"discount_rate": 0.1}, "no effect with method"),
        ({"income_tax": {"kind": "corporate", "rate": 19}}, "write 0.19"),
        ({"income_tax": {"kind": "corporate"}}, "needs a rate"),
        ({"income_tax": {"kind": "lump_sum", "rate": 0.1, "loss_years": 3}}, "loss_years would"),
        ({"income_tax": {"kind": "personal", "rate": 0.1, "losses": "offset"}}, "other_income"),
        (
            {"income_tax": {"kind": "corporate", "rate": 0.1, "losses": "offset", "loss_share": 1}},
            "loss_share would have no effect",
        ),
        ({"capital": {"cost_of_equity": 0.1, "equity_share": 0.3}}, "there is no loan"),
        ({"confidence": 0.9}, "no effect without uncertainty"),
        (PRIVATE | {"vat": {"rate": 0.23, "excess": "refunded"}}, "recovers no VAT"),
        (PRIVATE | {"revenue": [{"name": "a", "amount_pln": 1, "vat_rate": 0.1}]}, "charges no"),
        ({"costs": [{"name": "fuel", "pln_per_mwh": 5}]}, "production is missing"),
        ({"costs": [{"name": "fuel", "by_year_pln": [1, 2]}]}, "needs 4 figures"),
        ({"replacements": [{"name": "part", "year": 5, "cost_pln": 1}]}, "after the 4"),
        ({"outlays": [{"name": "plant", "amount_pln": 0}]}, "no investment"),
        ({"revenue": [{"name": "sales", "amount_pln": 1e308}]}, "less than or equal"),
        (
            {"revenue": [], "production": PRODUCTION}
            | {"self_consumption": {"share": 0.5, "price_pln_per_mwh": 1}},
            "no stream buys",
        ),
    ],
)
def test_refuses(changes, cause):
    with pytest.raises((InputError, ValidationError), match=cause):
        small(**changes)


def test_a_result_that_is_not_finite_is_refused():
    production = {"capacity_mw": 1e-320, "full_load_hours": 2400}
    with pytest.raises(InputError, match="no finite result"):
        appraise(example("wind-farm-target-costing", production=production))


def test_an_auction_is_settled_on_the_days_prices_and_on_paid_output():
    contract = {"name": "auction", "kind": "contract_for_difference", "price_pln_per_mwh": 300}
    contract |= {"indexation_rate": "inflation", "share": 0.5}
    market = {"name": "market", "kind": "market", "price_pln_per_mwh": 400}
    market["capture_rate"] = {2027: 0.9, 2029: 0.7}
    output = {"energy_mwh": 10, "curtailment": {"share": 0.2, "compensated_share": 0.5}}
    common = {"revenue": [], "production": output, "indexation_rate": 0.1}
    settled = contract | {"index_ratio": 0.85, "unsupported_share": 0.1}
    # Worked by hand: 9 MWh are paid, and the contract pays back 0.5 × 0.9 × 40 zł on each.
    expected = [9 * (400 * c - 18) * 1.1**y for y, c in enumerate([0.9, 0.8, 0.7, 0.7])]
    model = small(streams=[settled, market], **common)
    assert column(model, "revenue_pln")[1:] == pytest.approx(expected)
    unsettled = appraise(small_spec(streams=[contract, market], **common))
    assert "contract_on_yearly_price" in codes(unsettled)
