"""Loans and one-off costs, as valuations and appraisals state them."""

from typing import Literal, Self

from pydantic import model_validator

from schemas.base import Amount, Count, Rate, Spec, Text, Years
from schemas.phrases import phrase

Repayment = Literal["annuity", "equal_principal", "bullet"]


class Tenor(Spec):
    """From the first operating year. `years` includes the grace period."""

    years: Years
    # Interest only, within `years`.
    grace_years: Count = 0

    @model_validator(mode="after")
    def _repaid_after_grace(self) -> Self:
        if self.grace_years >= self.years:
            raise ValueError(phrase("grace_years must be fewer than years, which includes them"))
        return self


class LoanTerms(Tenor):
    """A loan paid monthly."""

    rate: Rate
    repayment: Repayment = "annuity"


class Replacement(Spec):
    """A part renewed in one operating year, in today's prices."""

    name: Text
    year: Years
    cost_pln: Amount


class Decommissioning(Spec):
    """Clearing the site at the end of the last year, in today's prices."""

    cost_pln: Amount = 0.0
    salvage_pln: Amount = 0.0
