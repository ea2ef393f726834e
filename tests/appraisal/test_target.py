"""Figures are Mielcarek's (2014), except those for ordinary free cash flow."""

import pytest
from pytest import approx

from tests.appraisal_cases import example
from wycena.appraisal import appraise
from wycena.methods.after_tax import owner_flows
from wycena.methods.target_costing import TargetFlows

NAME = "wind-farm-target-costing"


def target(**changes):
    return appraise(example(NAME, **changes)).target_costing


def allowable(**changes):
    return (
        TargetFlows(owner_flows(example(NAME, **changes))).allowable_cost_pln_per_mwh(0.08).item()
    )


@pytest.fixture(scope="module")
def paper():
    return target()


def test_tables_10_and_11(paper):
    assert paper.minimum_return_on_sales == approx(0.8862, abs=5e-5)
    assert paper.planned_return_on_sales == approx(0.1727, abs=5e-5)
    assert paper.allowable_cost_pln_per_mwh == approx(39.50, abs=0.005)
    assert paper.planned_cost_pln_per_mwh == approx(287.02, abs=0.005)
    assert paper.planned.indicators.npv == approx(-138.90e6, abs=5e3)
    assert paper.planned.indicators.irr == approx([-0.0271], abs=5e-5)
    assert not paper.meets_target


def test_table_9(paper):
    flows = [paper.years[year].flow_at_minimum_pln for year in (1, 3, 4, 5, 6, 19, 20, 24)]
    assert flows[:3] == approx([-4_456_693, -57_689_409, -180_991_236], abs=1)
    assert flows[3:] == approx([23_741_266, 23_907_803, 33_935_361, 37_946_385, 31_892_122], abs=1)


def test_table_12_whose_first_row_is_for_0_per_cent(paper):
    returns = [32.17, 38.25, 44.62, 51.28, 58.22, 65.44, 72.92, 80.65, 88.62, 96.81]
    costs = [235.33, 214.26, 192.15, 169.04, 144.95, 119.91, 93.96, 67.14, 39.50, 11.06]
    rows = paper.by_rate[:10]
    assert [row.rate for row in rows] == approx([per_cent / 100 for per_cent in range(10)])
    assert [row.minimum_return_on_sales * 100 for row in rows] == approx(returns, abs=0.005)
    assert [row.allowable_cost_pln_per_mwh for row in rows] == approx(costs, abs=0.005)
    assert paper.highest_rate == approx(0.09382, abs=5e-6)


def test_table_15_with_the_grant():
    streams = [
        {"name": "energy", "kind": "market", "price_pln_per_mwh": 200},
        {"name": "certificates", "kind": "certificates", "price_pln_per_mwh": 270},
    ]
    result = target(streams=streams, grant={"amount_pln": 64_612_138, "year": 4})
    assert result.minimum_return_on_sales == approx(0.4894, abs=5e-5)
    assert result.allowable_cost_pln_per_mwh == approx(240.00, abs=0.005)
    assert result.planned_cost_pln_per_mwh == approx(239.91, abs=0.005)
    assert result.meets_target


@pytest.mark.parametrize("step", [-0.11, -0.01, 0.01485, 0.4])
def test_price_leverage_is_the_same_for_any_step(paper, step):
    change = allowable(scale={"revenue": 1 + step}) / paper.allowable_cost_pln_per_mwh - 1
    assert (change / step, paper.price_leverage) == approx((8.78, 8.78), abs=0.005)


def test_the_printed_price_leverages_start_from_a_wrong_allowable_cost():
    for step, printed in {0.01485: "8.0", 0.4: "8.67", -0.01: "9.68", -0.11: "8.78"}.items():
        leverage = (allowable(scale={"revenue": 1 + step}) / 39.89 - 1) / step
        assert f"{leverage:.{len(printed) - 2}f}" == printed


@pytest.mark.parametrize("cut", [0.02, 0.5])
def test_the_leverage_of_year_4_s_outlay_is_the_one_that_table_15_implies(cut):
    # Of the rise from 39.50 to 240.00, the price explains 123.05 and the grant the rest.
    implied = -(240 - 39.5 - 123.05) / 39.5 / (64_612_138 / 178_020_107)
    after = allowable(grant={"amount_pln": cut * 178_020_107, "year": 4})
    assert (after / allowable() - 1) / -cut == approx(implied, abs=0.01)
    assert implied == approx(-5.4, abs=0.005)


def test_outlay_leverage_is_for_all_outlays(paper):
    # Table 9's discounted outlays, less the lapsed depreciation after tax, over the energy's.
    lapsed = 247_594_030 * (0.05 / 1.08**19 + sum(0.07 / 1.08**year for year in range(20, 25)))
    energy = sum(96_000 / 1.08**year for year in range(5, 25))
    outlays = 4_126_567 + 3_820_896 + 45_795_713 + 133_033_961
    expected = -(outlays - 0.81 * lapsed) / (0.81 * energy) / 39.5
    assert (paper.outlay_leverage, expected) == approx((-7.74, -7.74), abs=0.005)


def test_ordinary_free_cash_flow(paper):
    # From a separate year-by-year calculation that adds depreciation back.
    assert paper.ordinary.indicators.npv == approx(-32.73e6, abs=5e3)
    assert paper.ordinary.indicators.irr == approx([0.0556], abs=5e-5)


@pytest.mark.parametrize("flows", ["planned", "ordinary"])
def test_each_break_even_brings_npv_to_zero(paper, flows):
    found = getattr(paper, f"{flows}_break_even")
    for changes in (
        {"scale": {"revenue": found.price_pln_per_mwh / paper.price_pln_per_mwh}},
        {"scale": {"outlays": found.outlays_pln / 247_594_030}},
        {"grant": {"amount_pln": found.grant_pln, "year": 4}},
    ):
        assert getattr(target(**changes), flows).indicators.npv == approx(0, abs=1)


def test_the_costs_meet_where_npv_is_zero_even_if_prices_and_output_change():
    changing = {
        "indexation_rate": 0.03,
        "production": {"energy_mwh": 9e4, "degradation_rate": 0.01},
    }
    first = target(**changing)
    scale = first.planned_break_even.price_pln_per_mwh / first.price_pln_per_mwh
    even = target(**changing, scale={"revenue": scale})
    assert even.planned_cost_pln_per_mwh == approx(even.allowable_cost_pln_per_mwh)
