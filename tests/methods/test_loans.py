import numpy as np
import pytest
import pyxirr
from hypothesis import given
from hypothesis import strategies as st

from schemas.financing import LoanTerms
from wycena.methods.discounting import present_value, varying_discount_factors
from wycena.methods.loans import loan_schedule


def stepped(loan, terms, years, payments):
    """The worked calculation: every payment in turn, with pyxirr's annuity."""
    rate, count = terms.rate / payments, (terms.years - terms.grace_years) * payments
    balance, rows = loan, []
    for period in range(1, years * payments + 1):
        interest, number = balance * rate, period - terms.grace_years * payments
        due = {
            "annuity": (-pyxirr.pmt(rate, count, loan) if rate else loan / count) - interest,
            "equal_principal": loan / count,
            "bullet": loan * (number == count),
        }[terms.repayment] * (1 <= number <= count)
        balance -= due
        rows.append((interest, due))
    return np.reshape(rows, (years, payments, 2)).sum(1).T


@given(
    rate=st.sampled_from([0.0]) | st.floats(0.001, 0.2),
    years=st.integers(1, 25),
    grace=st.integers(0, 3),
    repayment=st.sampled_from(["annuity", "equal_principal", "bullet"]),
    payments=st.sampled_from([1, 12]),
)
def test_the_closed_form_is_the_stepped_schedule(rate, years, grace, repayment, payments):
    terms = LoanTerms(rate=rate, years=years + grace, grace_years=grace, repayment=repayment)
    schedule = loan_schedule(1e6, terms, 30, payments)
    interest, principal = stepped(1e6, terms, 30, payments)
    assert schedule.interest_pln[0] == pytest.approx(interest, abs=1e-3)
    assert schedule.principal_pln[0] == pytest.approx(principal, abs=1e-3)
    assert schedule.balance_pln[0] == pytest.approx(1e6 - principal.cumsum(), abs=1e-3)
    assert schedule.principal_pln.sum() == pytest.approx(1e6)


@given(loan=st.floats(1, 1e9), years=st.integers(1, 30))
def test_a_loan_free_of_interest_is_repaid_in_equal_parts(loan, years):
    schedule = loan_schedule(loan, LoanTerms(rate=0, years=years), years)
    assert schedule.instalments_pln[0] == pytest.approx([loan / years] * years)


@given(st.lists(st.floats(-1e6, 1e6), min_size=1, max_size=30), st.floats(-0.5, 0.9))
def test_present_value_agrees_with_pyxirr(flows, rate):
    ours = present_value(np.array([flows]), rate).item()
    assert ours == pytest.approx(pyxirr.npv(rate, flows), rel=1e-9, abs=1e-6 * 2 ** len(flows))


def test_varying_rates_compound():
    assert varying_discount_factors(np.array([0.1, 0.25]))[0] == pytest.approx([1 / 1.1, 1 / 1.375])
