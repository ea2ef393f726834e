"""A rent roll's leases, and the periods that each falls into. Rents are net of VAT."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from schemas.base import Amount, Currency, Day, Positive, Rate, Result, Spec, Text
from schemas.phrases import phrase
from schemas.revenue import Indexation

Months = Annotated[Amount, Field(le=120)]
PeriodKind = Literal["contract", "rent_free", "void", "market"]


class _Rents(Spec):
    # In today's prices, net of VAT. A lease that has it needs `area_m2`.
    rent_per_m2_month: Amount | None = None
    # In its place, the whole yearly rent.
    rent_per_year: Amount | None = None

    @model_validator(mode="after")
    def _not_both(self) -> Self:
        if None not in (self.rent_per_m2_month, self.rent_per_year):
            raise ValueError(phrase("give either rent_per_m2_month or rent_per_year"))
        return self


class Rent(_Rents):
    """In today's prices."""

    @model_validator(mode="after")
    def _one_rent(self) -> Self:
        if (self.rent_per_m2_month, self.rent_per_year) == (None, None):
            raise ValueError(phrase("give either rent_per_m2_month or rent_per_year"))
        return self


class RentStep(Rent):
    """The lease's rent from this day on."""

    starts: Day


class MarketTerms(_Rents):
    """The market terms that follow a lease: a void, then rent-free months, then the rent."""

    void_months: Months = 0.0
    rent_free_months: Months = 0.0
    # Default: the rent roll's.
    vacancy_rate: Rate | None = None
    # Default: the lease's.
    currency: Currency | None = None
    # Default: the forecast's.
    indexation_rate: Indexation | None = None


class Reversion(MarketTerms, Rent):
    """The market terms that follow a lease: a void, then rent-free months, then the rent."""


class Lease(Rent):
    """One line of the rent roll, let or vacant."""

    name: Text
    area_m2: Positive | None = None
    # The exchange rate is today's throughout.
    currency: Currency = "PLN"
    starts: Day | None = None
    ends: Day | None = None
    # From `starts`.
    rent_free_months: Months | None = None
    # They are indexed from the valuation date too, so state `indexation_rate`: 0 if they are the
    # amounts to be paid.
    steps: tuple[RentStep, ...] = ()
    indexation_rate: Indexation | None = None
    vacancy_rate: Rate | None = None
    # Without it, the space earns nothing after `ends`.
    then: Reversion | None = None

    @property
    def has_terms(self) -> bool:
        """Whether it is more than one rent that follows the forecast and the rent roll."""
        own = (self.starts, self.ends, self.indexation_rate, self.vacancy_rate)
        return any(term is not None for term in own)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        rents = (self, *self.steps, self.then)
        if self.area_m2 is None and any(r and r.rent_per_m2_month is not None for r in rents):
            raise ValueError(phrase("rent_per_m2_month needs area_m2"))
        if self.then and not self.ends:
            raise ValueError(phrase("then follows the lease's end, so give ends"))
        if self.rent_free_months and not self.starts:
            raise ValueError(
                phrase("rent_free_months run from the lease's first day, so give starts")
            )
        if self.steps and self.indexation_rate is None:
            raise ValueError(
                phrase(
                    "a lease with steps needs its indexation_rate; write 0 if the steps are the "
                    "amounts to be paid"
                )
            )
        days = [day for day in (self.starts, *(s.starts for s in self.steps), self.ends) if day]
        if days != sorted(days) or len({s.starts for s in self.steps}) < len(self.steps):
            raise ValueError(phrase("starts, each step and ends must follow one another in time"))
        return self


class RentRollFile(Spec):
    """A spreadsheet with a row for each lease, under headers such as `Najemca`,
    `Powierzchnia [m2]` and `Czynsz netto [zł/m2/mies.]` or `Czynsz roczny [EUR]`. It may add
    `Lokal`, `Waluta`, `Początek umowy`, `Koniec umowy`, `Wakacje czynszowe [mies.]`, `Indeksacja`
    (`CPI`, `brak` or `2%`), `Wskaźnik pustostanów [%]`, and for the time after a lease
    `Czynsz rynkowy [zł/m2/mies.]` and `Pustostan [mies.]`.
    """

    # An XLSX, XLS, ODS or CSV file, relative to the engagement.
    path: Text
    # Needed where several sheets hold a rent roll.
    sheet: Text | None = None
    # The market terms after each lease that ends, where its row does not give them.
    then: MarketTerms | None = None
    # Of the rents for which the file names none.
    currency: Currency | None = None
    # Headers of the columns to pass over. Any other that is not understood is refused.
    ignore: tuple[Text, ...] = ()
    # As for `wycena ingest`.
    encoding: Text | None = None
    # As for `wycena ingest`.
    decimal: Literal["comma", "point"] | None = None
    # The run records the file's hash here. If you give one, a file with another is refused.
    sha256: Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")] | None = None


class LeasePeriod(Result):
    """A year's rent is yearly_rent × the index × the share of the year that lies in the period.

    The rent is in today's prices, before vacancy. A period with no first or last day is open.
    """

    lease: str
    kind: PeriodKind
    starts: date | None
    ends: date | None
    yearly_rent_pln: float
    indexation_rate: float
    vacancy_rate: float
