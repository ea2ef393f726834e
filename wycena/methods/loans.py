"""The loan schedule."""

from dataclasses import dataclass

import numpy as np

from schemas.financing import LoanTerms
from wycena.methods.arrays import Array, Values, by_case
from wycena.methods.discounting import annuity_factor


@dataclass(frozen=True)
class LoanSchedule:
    """Sums for years 1, 2, ... of the loan, and the balance at each one's end."""

    interest_pln: Array
    principal_pln: Array
    balance_pln: Array

    @property
    def instalments_pln(self) -> Array:
        return self.interest_pln + self.principal_pln


def loan_schedule(
    loan_pln: Values, terms: LoanTerms, years: int, payments_per_year: int = 12
) -> LoanSchedule:
    """The first `years` years. Interest is rate / payments on each period's opening balance.

    Only interest is paid in the grace period. Each kind of repayment has a closed form for the
    balance, so no month is ever stepped through.
    """
    period_rate = by_case(terms.rate) / payments_per_year
    periods = (terms.years - terms.grace_years) * payments_per_year
    year_ends = np.arange(years + 1, dtype=np.float64)
    left = np.clip((terms.years - year_ends) * payments_per_year, 0, periods)
    is_repaying = np.diff(left) < 0

    if terms.repayment == "annuity":
        whole = annuity_factor(period_rate, periods)
        owed = annuity_factor(period_rate, left) / whole
    elif terms.repayment == "equal_principal":
        owed = by_case(left / periods)
    else:
        owed = by_case(np.sign(left))
    repaid = -np.diff(owed)

    interest = period_rate * payments_per_year * owed[:, :-1]
    if terms.repayment == "annuity":
        interest = np.where(is_repaying, payments_per_year / whole - repaid, interest)
        interest = np.maximum(interest, 0)
    elif terms.repayment == "equal_principal":
        interest = interest - period_rate * repaid * (payments_per_year - 1) / 2
    return LoanSchedule(loan_pln * interest, loan_pln * repaid, loan_pln * owed[:, 1:])
