import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wycena.methods import tax

amounts = st.lists(st.floats(-1000, 1000), min_size=1, max_size=20).map(lambda x: np.array([x]))


@pytest.mark.parametrize(
    ("income", "at_once", "base"),
    [
        # Worked by hand: half of a loss a year, unless the one-off limit covers more.
        ([-100, 80, 80, 80], 0, [0, 30, 30, 80]),
        ([-100, 80, 80, 80], 5000, [0, 0, 60, 80]),
        ([-100, 200, 200], 70, [0, 130, 170]),
        ([-100, 0, 0, 0, 0, 80, 80], 0, [0, 0, 0, 0, 0, 30, 80]),
        # The older loss goes first, so the younger one is still there in the last year.
        ([-40, -40, 0, 0, 0, 40, 50], 5000, [0, 0, 0, 0, 0, 0, 10]),
    ],
)
def test_losses_carried_forward(income, at_once, base):
    assert tax.income_after_losses(np.array([income], float), 5, 0.5, at_once).tolist() == [base]


@given(amounts, st.integers(0, 8), st.floats(0, 1))
def test_no_more_is_deducted_than_was_lost(income, years, share):
    base = tax.income_after_losses(income, years, share, 0.0)
    assert (base >= 0).all()
    assert (base <= np.maximum(income, 0)).all()
    assert (np.cumsum(base) >= np.cumsum(income) - 1e-9).all()


@given(st.floats(0, 1), st.integers(1, 100))
def test_depreciation_never_exceeds_its_base(rate, years):
    shares = tax.written_off_share(rate, np.arange(-2.0, years + 1))
    assert shares.min() >= 0
    assert shares.sum() == pytest.approx(min(rate * years, 1))


def test_bands():
    # 12% of 120,000 and 32% of the other 30,000.
    assert tax.banded_tax(150_000.0, 0.12, [(120_000, 0.32)]) == pytest.approx(24_000)


@given(amounts)
def test_vat_balance_is_the_year_by_year_one(excess):
    balance, expected = 0, []
    for amount in excess[0]:
        expected.append(balance := max(balance + amount, 0))
    found = tax.vat_carried_forward(np.maximum(excess, 0), np.maximum(-excess, 0))
    assert found[0] == pytest.approx(expected, abs=1e-8)
