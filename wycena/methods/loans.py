"""The loan schedule."""

from dataclasses import dataclass

import numpy as np

from schemas.appraisal_inputs import Loan
from schemas.financing import LoanTerms
from schemas.revenue import figure
from wycena.methods.arrays import Array, Values, by_case, side_by_side, total
from wycena.methods.discounting import annuity_factor, compounded


@dataclass(frozen=True)
class LoanSchedule:
    """Sums for years 1, 2, ... of the loan, and the balance at each one's end."""

    interest_pln: Array
    principal_pln: Array
    balance_pln: Array

    @property
    def instalments_pln(self) -> Array:
        return self.interest_pln + self.principal_pln


def yearly_rates(loan: Loan, calendar_years: Array) -> Array:
    """A base rate by year is interpolated, and level beyond its ends. A fixed one is a column."""
    if loan.base_rate is None or loan.margin is None:
        return _fixed_rate(loan)
    if not isinstance(loan.base_rate, dict):
        return by_case(figure(loan.base_rate) + loan.margin)
    years = sorted(loan.base_rate)
    return loan.margin + total(
        loan.base_rate[year] * np.interp(calendar_years, years, np.equal(years, year))
        for year in years
    )


def _fixed_rate(terms: LoanTerms | Loan) -> Array:
    if terms.rate is None:
        raise TypeError("the loan's rates go by year, and were not passed in")
    return by_case(terms.rate)


def cost_of_principal(rates: Array, payments_per_year: int) -> Array:
    """What a złoty repaid in a year of equal instalments adds to them.

    The year's instalments are rate × opening balance + this × principal. It is under 1, because
    what is repaid early in the year bears no more interest.
    """
    period_rate = rates / payments_per_year
    at_year_end = annuity_factor(period_rate, payments_per_year) * compounded(
        period_rate, payments_per_year
    )
    return payments_per_year / at_year_end


def loan_schedule(
    loan_pln: Values,
    terms: LoanTerms | Loan,
    years: int,
    payments_per_year: int = 12,
    rates: Array | None = None,
) -> LoanSchedule:
    """The first `years` years. Interest is rate / payments on each period's opening balance.

    Only interest is paid in the grace period. Each kind of repayment has a closed form for the
    balance, so no month is ever stepped through. `rates` are a column, or go by year.
    """
    rates = _fixed_rate(terms) if rates is None else rates
    owed = _owed_share(terms, years, payments_per_year, rates / payments_per_year)
    repaid = -np.diff(owed)
    interest = rates * owed[:, :-1]
    if terms.repayment == "equal_principal":
        interest = interest - rates / payments_per_year * repaid * (payments_per_year - 1) / 2
    elif terms.repayment != "bullet":
        saved = 1 - cost_of_principal(rates, payments_per_year)
        interest = np.maximum(interest - saved * repaid, 0)
    return LoanSchedule(loan_pln * interest, loan_pln * repaid, loan_pln * owed[:, 1:])


def _owed_share(
    terms: LoanTerms | Loan, years: int, payments_per_year: int, period_rate: Array
) -> Array:
    """At the start, and at each year's end."""
    if isinstance(terms, Loan) and terms.principal_pln:
        to_come = np.cumsum([*[0.0] * (years + 1), *reversed(terms.principal_pln)])[::-1]
        return by_case(to_come[: years + 1] / to_come[0])
    if terms.repayment == "sculpted":
        raise TypeError("the loan has not been sized")
    periods = (terms.years - terms.grace_years) * payments_per_year
    year_ends = np.arange(years + 1, dtype=np.float64)
    left = np.clip((terms.years - year_ends) * payments_per_year, 0, periods)
    if terms.repayment == "equal_principal":
        return by_case(left / periods)
    if terms.repayment == "bullet":
        return by_case(np.sign(left))
    if period_rate.shape[1] == 1:
        return annuity_factor(period_rate, left) / annuity_factor(period_rate, periods)
    # The instalment is worked out afresh at each year's rate, over the periods that are left.
    opening = annuity_factor(period_rate, np.maximum(left[:-1], 1))
    kept = annuity_factor(period_rate, left[1:]) / opening
    return side_by_side(by_case(1), by_case(np.cumprod(kept, axis=-1, dtype=np.float64)))
