"""A project's flows to its owner, after the grant, the loan and income tax (Pstraś 2014)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_inputs import Grant, Loan, Outlay, Reserves
from wycena.methods.arrays import Array, Values, by_case, total
from wycena.methods.loans import LoanSchedule, loan_schedule, yearly_rates
from wycena.methods.project_flows import ProjectFlows, or_else, stated
from wycena.methods.reserves import debt_service_reserve, replacement_reserve
from wycena.methods.tax import banded_tax, income_after_losses, written_off_share


def funded_pln(source: Grant | Loan | None, outlay_pln: Values) -> Array:
    """A grant's or a loan's amount."""
    if source is None:
        return by_case(0)
    if isinstance(source, Loan) and source.principal_pln:
        return by_case(sum(source.principal_pln))
    return by_case(stated(source.amount_pln) if source.share is None else source.share * outlay_pln)


@dataclass(frozen=True)
class OwnerFlows:
    """With no grant, loan or reserves, these are the flows to all capital."""

    project: ProjectFlows
    grant: Grant | None = None
    loan: Loan | None = None
    reserves: Reserves | None = None

    @cached_property
    def grant_pln(self) -> Array:
        """A drawn outlay may fall below a stated grant, which then shrinks with it."""
        outlay_pln = self.project.total_outlay_pln
        return np.minimum(funded_pln(self.grant, outlay_pln), outlay_pln)

    @cached_property
    def loan_pln(self) -> Array:
        outlay_pln = self.project.total_outlay_pln
        return np.minimum(funded_pln(self.loan, outlay_pln), outlay_pln - self.grant_pln)

    @cached_property
    def _outlay_shares(self) -> Array:
        return self.project.outlays_pln / self.project.total_outlay_pln

    @cached_property
    def grants_pln(self) -> Array:
        if self.grant and self.grant.year is not None:
            return self.grant_pln * self.project.in_year(self.grant.year)
        return self.grant_pln * self._outlay_shares

    @cached_property
    def draws_pln(self) -> Array:
        if not self.loan or self.loan.drawn == "pro_rata":
            return self.loan_pln * self._outlay_shares
        needed_pln = self.project.total_outlay_pln - self.grant_pln
        so_far_pln = needed_pln * np.cumsum(self._outlay_shares, axis=-1)
        drawn_pln = np.clip(so_far_pln - (needed_pln - self.loan_pln), 0, self.loan_pln)
        return np.diff(drawn_pln, prepend=0)

    def interest_rates(self, years: Array) -> Array:
        """In these years, counted from year 0."""
        return yearly_rates(stated(self.loan), stated(self.project.spec.first_year) + years)

    @cached_property
    def operating_rates(self) -> Array:
        return self.interest_rates(self.project.years[self.project.spec.building_years :])

    @cached_property
    def schedule(self) -> LoanSchedule:
        """From year 0. What is still owed after the last year is repaid then."""
        project = self.project
        if self.loan is None:
            nothing = by_case(0 * project.years)
            return LoanSchedule(nothing, nothing, nothing)
        years, payments = project.timeline.years, self.loan.payments_per_year
        due = loan_schedule(self.loan_pln, self.loan, years, payments, self.operating_rates)
        interest_pln = due.interest_pln + self.loan.payment_fee_share * due.instalments_pln
        left_pln = due.balance_pln[:, -1:] * project.in_last_year
        return LoanSchedule(
            project.from_start_up(interest_pln),
            project.from_start_up(due.principal_pln) + left_pln,
            project.from_start_up(due.balance_pln) - left_pln,
        )

    @cached_property
    def drawn_while_building_pln(self) -> Array:
        return np.cumsum(self.draws_pln, axis=-1) * (self.project.years_in_use < 1)

    @cached_property
    def building_finance_pln(self) -> Array:
        """The fee on each draw, and interest until operation. A draw in mid-year bears half."""
        if self.loan is None:
            return by_case(0 * self.project.years)
        fees_pln = self.loan.fee_share * self.draws_pln
        undrawn = 0.5 if self.loan.draw_timing == "mid_year" else 1
        drawn_at_start_up = undrawn == 1 and self.project.spec.building_years == 1
        if drawn_at_start_up or not self.loan.interest_while_building:
            return fees_pln
        owed_pln = np.maximum(self.drawn_while_building_pln - undrawn * self.draws_pln, 0)
        return fees_pln + self.interest_rates(self.project.years) * owed_pln

    @cached_property
    def _own_share(self) -> Array:
        """Tax value for each złoty of outlay: less the grant, plus financing while building."""
        finance_pln = self.building_finance_pln.sum(axis=-1, keepdims=True)
        share: Array = 1 + (finance_pln - self.grant_pln) / self.project.total_outlay_pln
        return share

    @cached_property
    def tax_value_pln(self) -> Array:
        return self._own_share * self.project.total_outlay_pln

    def _depreciation_rate(self, outlay: Outlay) -> Values:
        rules = self.project.spec.depreciation
        return 0.0 if outlay.land or rules is None else rules.rates.get(outlay.name, rules.rate)

    @cached_property
    def depreciation_pln(self) -> Array:
        project = self.project
        return total(
            (self._own_share * project.outlay_total_pln(outlay))
            * written_off_share(self._depreciation_rate(outlay), project.years_in_use)
            for outlay in project.spec.outlays
        )

    @cached_property
    def _taxable_income_pln(self) -> Array:
        project = self.project
        income_pln = project.operating_income_pln - self.depreciation_pln
        income_pln = income_pln - self.schedule.interest_pln
        if project.spec.owner == "private":
            income_pln = income_pln - project.savings_pln
        if project.spec.decommissioning and stated(project.spec.income_tax).closing_taxed:
            decommissioning_pln, salvage_pln = project.closing_pln
            book_pln = self.tax_value_pln - self.depreciation_pln.sum(axis=-1, keepdims=True)
            gain_pln = np.maximum(salvage_pln - book_pln, 0) - decommissioning_pln
            income_pln = income_pln + gain_pln * project.in_last_year
        return income_pln

    @cached_property
    def tax_base_pln(self) -> Array:
        project, tax = self.project, stated(self.project.spec.income_tax)
        if tax.kind == "none":
            return by_case(0 * project.years)
        if tax.kind == "lump_sum":
            salvage_pln = project.closing_pln[1] * project.in_last_year * tax.closing_taxed
            return np.maximum(project.revenue_pln, 0) + salvage_pln
        income_pln = self._taxable_income_pln
        limits = tax.loss_years, tax.loss_share, tax.loss_at_once_pln
        if tax.losses == "carried_forward":
            return income_after_losses(income_pln, *limits)
        if tax.kind == "corporate":
            return income_pln
        offset_pln = np.clip(income_pln, -tax.other_income_pln, 0)
        return income_after_losses(income_pln - offset_pln, *limits) + offset_pln

    @cached_property
    def income_tax_pln(self) -> Array:
        """What the project adds to the tax on the owner's other income."""
        tax = stated(self.project.spec.income_tax)
        rate, bands = or_else(tax.rate, 0.0), [(band.above_pln, band.rate) for band in tax.bands]
        whole_pln = banded_tax(tax.other_income_pln + self.tax_base_pln, rate, bands)
        return by_case(whole_pln - banded_tax(tax.other_income_pln, rate, bands))

    @cached_property
    def replacement_reserve_pln(self) -> Array:
        years = self.reserves.replacement_years if self.reserves else None
        if years is None:
            return by_case(0 * self.project.years)
        return replacement_reserve(self.project, years)

    @cached_property
    def debt_service_reserve_pln(self) -> Array:
        if not (self.reserves and self.loan):
            return by_case(0 * self.project.years)
        spare_pln = self._before_reserves_pln - np.diff(self.replacement_reserve_pln, prepend=0)
        return debt_service_reserve(
            self.schedule.instalments_pln,
            self.reserves.debt_service_months,
            spare_pln,
            self.project.spec.building_years - 1,
        )

    @cached_property
    def reserves_pln(self) -> Array:
        """The yearly increase in both."""
        return np.diff(self.debt_service_reserve_pln + self.replacement_reserve_pln, prepend=0)

    @cached_property
    def invested_pln(self) -> Array:
        """The owner's part of the outlays, and the reserve that is filled at start-up."""
        uses_pln = self.project.outlays_pln + self.building_finance_pln
        uses_pln = uses_pln + self.reserves_pln * (self.project.years_in_use < 1)
        return uses_pln - self.grants_pln - self.draws_pln

    @cached_property
    def _before_reserves_pln(self) -> Array:
        financing_pln = self.grants_pln + self.draws_pln - self.building_finance_pln
        after_tax_pln = self.project.before_tax_pln - self.income_tax_pln
        return after_tax_pln + financing_pln - self.schedule.instalments_pln

    @cached_property
    def flows_pln(self) -> Array:
        if self.reserves is None:
            return self._before_reserves_pln
        return self._before_reserves_pln - self.reserves_pln


def owner_flows(spec: AppraisalSpec) -> OwnerFlows:
    return OwnerFlows(ProjectFlows(spec), spec.grant, spec.loan, spec.reserves)
