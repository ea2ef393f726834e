"""How well a project's cash covers its debt, and the loan that a given cover allows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_inputs import Loan
from wycena.errors import InputError
from wycena.language import phrase
from wycena.methods.after_tax import OwnerFlows, owner_flows
from wycena.methods.arrays import Array, by_case, side_by_side
from wycena.methods.indicators import ratio
from wycena.methods.loans import cost_of_principal, loan_schedule
from wycena.methods.project_flows import stated

# Each round cuts the error about tenfold, since only the tax on the interest comes back.
_MOST_ROUNDS = 500
_SETTLED = 1e-13


@dataclass(frozen=True)
class Cover:
    """Yearly figures are from year 0. A ratio is NaN where nothing is due."""

    spec: AppraisalSpec

    @cached_property
    def owner(self) -> OwnerFlows:
        """Closing the plant, and its tax, are left out."""
        return owner_flows(self.spec.model_copy(update={"decommissioning": None}))

    @cached_property
    def cash_pln(self) -> Array:
        """Cash from operation after tax. A replacement counts as it is saved for."""
        owner, project = self.owner, self.owner.project
        held_pln = self.spec.working_capital_share * project.revenue_pln
        held_pln = held_pln + owner.replacement_reserve_pln
        return project.operating_income_pln - owner.income_tax_pln - np.diff(held_pln, prepend=0)

    @cached_property
    def by_year(self) -> Array:
        return ratio(self.cash_pln, self.owner.schedule.instalments_pln)

    @property
    def lowest(self) -> Array:
        return by_case(np.fmin.reduce(self.by_year, axis=-1, keepdims=True))

    @property
    def mean(self) -> Array:
        years = np.isfinite(self.by_year).sum(axis=-1, keepdims=True, dtype=np.float64)
        return ratio(np.nansum(self.by_year, axis=-1, keepdims=True), years)

    @property
    def least_spare_pln(self) -> Array:
        """What is left after the instalments, in the year when that is least."""
        due_pln = self.owner.schedule.instalments_pln
        spare_pln = np.where(due_pln > 0, self.cash_pln - due_pln, np.inf)
        return by_case(spare_pln.min(axis=-1, keepdims=True))

    def in_loan_years(self, yearly: Array) -> Array:
        return yearly[:, self.spec.building_years :][:, : stated(self.spec.loan).years]

    @cached_property
    def loan_rates(self) -> Array:
        years = self.owner.project.years
        return self.in_loan_years(self.owner.interest_rates(years) + 0 * years)

    @property
    def over_loan_life(self) -> Array:
        """LLCR: the debt that all the cash of the loan's years would repay, over the loan."""
        if (loan := self.spec.loan) is None:
            return by_case(np.nan)
        per_principal = cost_of_principal(self.loan_rates, loan.payments_per_year)
        factors = np.cumprod(per_principal / (per_principal + self.loan_rates), axis=-1)
        cash_pln = self.in_loan_years(self.cash_pln) / (1 + loan.payment_fee_share)
        repayable_pln = (cash_pln * factors / per_principal).sum(axis=-1, keepdims=True)
        return ratio(repayable_pln, self.owner.loan_pln)


def sculpted_principal(affordable_pln: Array, rates: Array, loan: Loan) -> Array:
    """The yearly repayments of the largest loan whose instalments can be afforded; one case.

    Interest is never added to the debt. So a year that cannot afford the interest caps the debt
    at its start, and the years after it may repay less than they could.
    """
    per_principal = cost_of_principal(rates, loan.payments_per_year)[0]
    most_pln = np.zeros(loan.years + 1)
    for year in reversed(range(loan.years)):
        cash_pln, rate, cost = affordable_pln[0, year], rates[0, year], per_principal[year]
        most_pln[year] = most_pln[year + 1]
        if year >= loan.grace_years:
            most_pln[year] = (cash_pln + cost * most_pln[year + 1]) / (rate + cost)
        if rate * most_pln[year] > cash_pln:
            most_pln[year] = cash_pln / rate
    owed_pln = np.minimum.accumulate(most_pln)
    owed_pln[: loan.grace_years + 1] = owed_pln[0]
    return by_case(owed_pln[:-1] - owed_pln[1:])


def _allowed_principal(cover: Cover, loan: Loan) -> Array:
    """The repayments of the loan that this cash allows, if the tax stayed as it is."""
    cash_pln = np.maximum(cover.in_loan_years(cover.cash_pln), 0)
    affordable_pln = cash_pln / stated(loan.target_dscr) / (1 + loan.payment_fee_share)
    if loan.repayment == "sculpted":
        return sculpted_principal(affordable_pln, cover.loan_rates, loan)
    unit = loan_schedule(1.0, loan, loan.years, loan.payments_per_year, cover.loan_rates)
    return by_case(np.nanmin(ratio(affordable_pln, unit.instalments_pln)) * unit.principal_pln)


def agreed(loan: Loan, principal_pln: Array) -> Loan:
    """The same terms, with a fixed size in place of the rule for finding it."""
    size: dict[str, object] = {"amount_pln": float(principal_pln.sum())}
    if loan.repayment == "sculpted":
        size = {"principal_pln": tuple(principal_pln[0].tolist())}
    return loan.model_copy(update=size | dict.fromkeys(("target_dscr", "max_share", "sized_on")))


def sized_principal(spec: AppraisalSpec, limit_pln: float) -> Array:
    """The yearly repayments of the largest loan, up to the limit, that keeps its target cover.

    Interest lowers the tax, which raises the cash and so the loan. They are solved together by
    repeating the two steps until they agree. It starts from the limit, because a year that pays
    tax with no loan may have no cash to start from.
    """
    loan = stated(spec.loan)
    repaying_years = loan.years - loan.grace_years
    evenly_pln = np.full((1, repaying_years), limit_pln / repaying_years)
    principal_pln = side_by_side(np.zeros((1, loan.grace_years)), evenly_pln)
    for _ in range(_MOST_ROUNDS):
        cover = Cover(spec.model_copy(update={"loan": agreed(loan, principal_pln)}))
        before_pln, principal_pln = principal_pln, _allowed_principal(cover, loan)
        if (amount_pln := principal_pln.sum()) < 1:
            cash_pln = cover.in_loan_years(cover.cash_pln)[0]
            year = int(np.argmax(cash_pln <= 0))
            raise InputError(
                "loan.target_dscr",
                phrase(
                    "the cash carries no loan: in {year} it is {cash:pln}",
                    year=int(cover.owner.project.timeline.starts) + year,
                    cash=cash_pln[year],
                ),
                phrase(
                    "Check the revenue and costs, shorten the loan, or spread a replacement with "
                    "reserves.replacement_years."
                ),
            )
        principal_pln = principal_pln * min(1, limit_pln / amount_pln)
        if np.abs(principal_pln - before_pln).max() <= _SETTLED * principal_pln.sum():
            return principal_pln
    raise InputError(
        "loan.target_dscr",
        phrase("the loan and the tax do not settle on a size"),
        phrase("Give the loan's size."),
    )
