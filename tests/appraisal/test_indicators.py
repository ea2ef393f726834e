import numpy as np
import pytest
import pyxirr
from hypothesis import given
from hypothesis import strategies as st

from tests.appraisal_cases import codes
from wycena.appraisal.indicators import compute_indicators
from wycena.errors import InputError


def of(flows, rate=0.1, **more):
    return compute_indicators(np.array(flows, float), rate, **more)


def test_every_indicator_of_a_case_worked_by_hand():
    # At 10% the present values are -100, -100, 100 and 200.
    found = of([-100, -110, 121, 266.2], reinvestment_rate=0.05)
    final = 121 * 1.05 + 266.2
    assert found.npv == pytest.approx(100)
    assert (found.npvr, found.profitability_index) == pytest.approx((0.5, 1.5))
    assert found.mnpv == pytest.approx(final / 1.331 - 200)
    assert found.mirr == pytest.approx((final / 200) ** (1 / 3) - 1)
    assert 100 * (1 + found.roe) ** 3 + 110 * (1 + found.roe) ** 2 == pytest.approx(final)
    assert found.payback_years == pytest.approx(2 + 89 / 266.2)
    assert found.discounted_payback_years == pytest.approx(2.5)
    assert found.arr == pytest.approx(177.2 / 3 / 200)
    assert found.safety_margin == pytest.approx(found.irr[0] - 0.1)
    assert found.equivalent_annuity == pytest.approx(100 / (1 / 1.1 + 1 / 1.21 + 1 / 1.331))


@pytest.mark.parametrize(
    ("flows", "years"),
    [
        ([-100, 150, -100, 100], 2.5),
        ([-100, 150, -100], None),
        ([0, -100, 50, 50], 3),
        ([-0.3, 0.1, 0.1, 0.1], 3),
        ([10, 10], 0),
    ],
)
def test_payback_is_the_last_crossing(flows, years):
    assert of(flows).payback_years == pytest.approx(years)


@pytest.mark.parametrize(("rate", "margin"), [(0.15, 0.05), (0.25, -0.05), (0.05, None)])
def test_safety_margin_between_two_roots(rate, margin):
    # NPV is positive only between 10% and 20%.
    found = of([-100, 230, -132], rate)
    assert found.safety_margin == pytest.approx(margin)
    assert codes(found) == ["several_irr"]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_double_root_is_pointed_out(sign):
    # NPV is -(10 - 11x)²: an IRR of 10% is above the rate, and the project still loses.
    assert codes(of(sign * np.array([-100, 220, -121]), 0.05)) == ["irr_touches"]


def test_rounding_is_neither_a_payment_nor_a_receipt():
    assert (of([-1e-13, 300, 300]).mirr, of([-1e-13, 300, 300]).roe) == (None, None)
    assert codes(of([1e-13, -100, 120])) == []


def test_refuses_rates_that_overflow():
    with pytest.raises(InputError, match="no finite result"):
        of([-100, *[12] * 200], -0.9, reinvestment_rate=20)


def test_undefined_figures_are_none():
    only_costs, only_gains = of([-100, -5]), of([100, 5])
    assert (only_costs.mirr, only_costs.roe, only_costs.safety_margin) == (None, None, None)
    assert (only_gains.npvr, only_gains.profitability_index, only_gains.mirr) == (None, None, None)
    assert codes(only_costs) == ["no_irr"]
    assert codes(of([100, -120])) == ["irr_of_borrowing"]


@given(st.lists(st.integers(-1000, 1000), max_size=12), st.floats(0, 0.5), st.floats(0, 0.5))
def test_npv_and_mirr_agree_with_pyxirr(middle, rate, reinvestment_rate):
    flows = [-500, *middle, 700]
    found = of(flows, rate, reinvestment_rate=reinvestment_rate)
    assert found.npv == pytest.approx(pyxirr.npv(rate, flows), abs=1e-8)
    assert found.mirr == pytest.approx(pyxirr.mirr(flows, rate, reinvestment_rate), abs=1e-10)
