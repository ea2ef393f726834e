import json

import numpy as np
import pytest
import pyxirr
from hypothesis import given
from hypothesis import strategies as st

from tests.appraisal_cases import CASES
from wycena.methods.irr import every_rate, rates_of_return

KNOWN = json.loads((CASES / "cash-flows.json").read_text())
any_flows = st.lists(st.integers(-(10**6), 10**6).map(float), min_size=2, max_size=15)


@pytest.mark.parametrize("case", KNOWN)
def test_known_roots(case):
    assert every_rate(case["flows"]) == pytest.approx(case["irr"], rel=0, abs=1e-8)


@pytest.mark.parametrize(
    ("flows", "rates"),
    [
        ([0, 0], []),
        ([0, 0, -100, 0, 121, 0], [0.1]),
        # -(10 - 11x)² and -(1 - x)³: NPV only touches zero, or crosses it flat.
        ([-100, 220, -121], [0.1]),
        ([-1, 3, -3, 1], [0]),
        ([-1, 1e12], [1e12 - 1]),
        ([-1e12, *[0] * 99, 1], [10**-0.12 - 1]),
        # The last flow is what rounding leaves of two amounts that cancel.
        ([-1e9, 1.1e9, -1e-9], [0.1]),
    ],
)
def test_roots_worked_by_hand(flows, rates):
    assert every_rate(flows) == pytest.approx(rates, rel=1e-12, abs=1e-9)


@given(st.lists(st.integers(-9, 30), min_size=1, max_size=6, unique=True))
def test_finds_every_root_that_the_flows_were_built_from(tenths):
    rates = np.sort(tenths) / 10
    assert every_rate(np.poly(1 + rates)) == pytest.approx(rates.tolist(), abs=1e-6)


@given(any_flows)
def test_npv_is_zero_at_each_root(flows):
    for rate in every_rate(flows):
        terms = np.array(flows) / (1 + rate) ** np.arange(len(flows))
        assert abs(terms.sum()) <= 1e-8 * np.abs(terms).sum()


@given(st.floats(100, 5000), st.lists(st.floats(20, 1000), min_size=3, max_size=40))
def test_agrees_with_pyxirr(outlay, inflows):
    flows = [-outlay, *inflows]
    assert every_rate(flows) == pytest.approx([pyxirr.irr(flows)], abs=1e-8)


def test_a_batch_agrees_with_numpy_s_eigenvalue_roots():
    flows = np.random.default_rng(1).normal(size=(300, 20))
    flows[::7, :3] = 0
    flows[::5, 5:] = np.abs(flows[::5, 5:])
    for one, rates in zip(flows, rates_of_return(flows), strict=True):
        growth = np.roots(one)
        expected = np.sort(growth[(growth.imag == 0) & (growth.real > 0)].real - 1)
        assert rates[~np.isnan(rates)] == pytest.approx(expected, rel=1e-8)


def test_blocks_with_different_counts_of_roots_are_padded():
    flows = np.tile([-100.0, 110, 0], (10_000, 1))
    flows[-1] = [-100, 230, -132]
    rates = rates_of_return(flows)
    np.testing.assert_allclose(rates[[0, -2, -1]], [[0.1, np.nan], [0.1, np.nan], [0.1, 0.2]])
