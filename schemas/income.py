"""The `income` block of an engagement, and the income worked from it."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from schemas.base import (
    Amount,
    Currency,
    Notice,
    Positive,
    Rate,
    Result,
    Share,
    Spec,
    Text,
    distinct,
)
from schemas.phrases import phrase
from schemas.revenue import AmountOrSeries, RevenueStreams

_NEVER_AN_EXPENSE = re.compile(
    r"(?<![^\W_])(depreciation|amortyzacja|interest|odsetki|income.tax|podatek.dochodowy|cit"
    r"|instalments?|rat[ay].kredytu)(?![^\W_])",
    re.IGNORECASE,
)


def _operating_only(expenses_pln: dict[str, float]) -> dict[str, float]:
    for name in filter(_NEVER_AN_EXPENSE.search, expenses_pln):
        raise ValueError(
            phrase(
                "'{name}' cannot be an expense: a property's income is before depreciation, "
                "financing and income tax, so remove it, or rename it if it is none of these",
                name=name,
            )
        )
    return expenses_pln


Expenses = Annotated[dict[Text, Amount], AfterValidator(_operating_only)]


class BuildingTax(Spec):
    area_m2: Amount
    pln_per_m2: Amount


class StructureTax(Spec):
    """A yearly share of the cost of the listed items."""

    rate: Rate
    items: Annotated[tuple[Text, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        distinct(list(self.items), phrase("the item"))
        return self


class UsufructFee(Spec):
    """The yearly fee for perpetual usufruct: as set, or as a share of the land's value."""

    yearly_pln: Amount | None = None
    rate: Rate | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.yearly_pln is None) == (self.rate is None):
            raise ValueError(phrase("give either yearly_pln or rate"))
        return self


class _PropertyExpenses(Spec):
    expenses_pln: Expenses = {}
    land_tax_pln_per_m2: Amount = 0.0
    building_tax: BuildingTax | None = None
    structure_tax: StructureTax | None = None
    usufruct_fee: UsufructFee | None = None


class ProfitsIncome(_PropertyExpenses):
    """The owner's share of a business that is run on the property."""

    method: Literal["profits"]
    energy_mwh: Amount | None = None
    energy_pln_per_mwh: AmountOrSeries | None = None
    certificate_pln_per_mwh: AmountOrSeries | None = None
    streams: RevenueStreams = ()
    revenue_pln: dict[Text, Amount] = {}
    operator_costs_pln: Expenses = {}
    owner_share: Share = 1.0

    @model_validator(mode="after")
    def _has_revenue(self) -> Self:
        flat = self.energy_pln_per_mwh is not None or self.certificate_pln_per_mwh is not None
        if flat and self.streams:
            raise ValueError(
                phrase("give either streams, or energy_pln_per_mwh and its certificate")
            )
        if self.energy_mwh is None and (flat or self.streams):
            raise ValueError(
                phrase("energy_mwh is missing, so the prices have nothing to multiply")
            )
        if self.energy_mwh is not None and self.energy_pln_per_mwh is None and not self.streams:
            raise ValueError(phrase("energy_mwh needs energy_pln_per_mwh or streams"))
        if self.energy_mwh is None and not self.revenue_pln:
            raise ValueError(
                phrase("there is no revenue; give energy_mwh and its price, or revenue_pln")
            )
        return self


class Lease(Spec):
    """One line of the rent roll, let or vacant, net of VAT."""

    name: Text
    area_m2: Positive | None = None
    rent_per_m2_month: Amount | None = None
    rent_per_year: Amount | None = None
    currency: Currency = "PLN"

    @model_validator(mode="after")
    def _one_rent(self) -> Self:
        if (self.rent_per_m2_month is None) == (self.rent_per_year is None):
            raise ValueError(phrase("give either rent_per_m2_month or rent_per_year"))
        if self.rent_per_m2_month is not None and self.area_m2 is None:
            raise ValueError(phrase("rent_per_m2_month needs area_m2"))
        return self


class InvestmentIncome(_PropertyExpenses):
    """Rent."""

    method: Literal["investment"]
    rent_roll: Annotated[tuple[Lease, ...], Field(min_length=1)]
    vacancy_rate: Rate

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        distinct([lease.name for lease in self.rent_roll], phrase("the lease"))
        return self


IncomeSpec = Annotated[ProfitsIncome | InvestmentIncome, Field(discriminator="method")]
IncomeKind = Literal["revenue", "vacancy", "operator_cost", "expense", "tax"]


class IncomeLine(Result):
    """A yearly amount before the owner's share; all kinds but revenue are taken off.

    The product's own names are `energy`, `certificates`, `vacancy`, `land_tax`, `building_tax`,
    `structure_tax` and `usufruct_fee`. Where they are set, amount = quantity × price.
    """

    name: str
    kind: IncomeKind
    amount_pln: float
    quantity: float | None = None
    quantity_unit: Literal["MWh", "m2", "PLN"] | None = None
    price: float | None = None


class Income(Result):
    """The first operating year, before wear and indexation."""

    method: Literal["profits", "investment"]
    lines: tuple[IncomeLine, ...]
    revenue_pln: float
    deductions_pln: float
    owner_share: float
    net_operating_income_pln: float
    warnings: tuple[Notice, ...] = ()
