"""The `income` block of an engagement, and the income worked from it."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, Tag, model_validator

from schemas.base import (
    Amount,
    Notice,
    Rate,
    Result,
    Share,
    Spec,
    Text,
    distinct,
)
from schemas.files import path_alone
from schemas.leases import Lease, LeasePeriod, RentRollFile
from schemas.phrases import phrase
from schemas.revenue import (
    AmountOrSeries,
    Curtailment,
    Indexation,
    NumberOrKeys,
    RevenueStreams,
    Term,
    YearPath,
)

_NEVER_AN_EXPENSE = re.compile(
    r"(?<![^\W_])(depreciation|amortyzacja|interest|odsetki|income.tax|podatek.dochodowy|cit"
    r"|instalments?|rat[ay].kredytu)(?![^\W_])",
    re.IGNORECASE,
)


class LineTerms(Term):
    """A revenue or an expense that is more than an amount which follows the forecast's index."""

    amount_pln: Amount | None = None
    # For each MWh of paid output.
    pln_per_mwh: Amount | None = None
    # Nominal amounts by calendar year, as in a `price_path`.
    path_pln: YearPath | None = None
    # For an expense, of all revenue less vacancy. For a revenue, of the lines that are no share.
    share_of_revenue: Rate | None = None
    # An indexed floor under that share.
    at_least_pln: Amount | None = None
    # Default: `inflation`, which is the forecast's rate, also when that is varied.
    indexation_rate: Indexation | None = None

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        ways = (self.amount_pln, self.pln_per_mwh, self.path_pln, self.share_of_revenue)
        if sum(way is not None for way in ways) != 1:
            raise ValueError(
                phrase("give one of amount_pln, pln_per_mwh, path_pln and share_of_revenue")
            )
        if self.share_of_revenue is None and self.at_least_pln is not None:
            raise ValueError(phrase("at_least_pln is the floor of a share_of_revenue"))
        is_bare_share = self.share_of_revenue is not None and self.at_least_pln is None
        if is_bare_share and self.indexation_rate is not None:
            raise ValueError(phrase("a share follows the revenue, so remove indexation_rate"))
        return self


Lines = dict[
    Text,
    Annotated[
        Annotated[Amount, Tag("<number>")] | Annotated[LineTerms, Tag("<keys>")], NumberOrKeys
    ],
]


def _operating_only(expenses_pln: Lines) -> Lines:
    for name in filter(_NEVER_AN_EXPENSE.search, expenses_pln):
        raise ValueError(
            phrase(
                "'{name}' cannot be an expense: a property's income is before depreciation, "
                "financing and income tax, so remove it, or rename it if it is none of these",
                name=name,
            )
        )
    return expenses_pln


Expenses = Annotated[Lines, AfterValidator(_operating_only)]


class BuildingTax(Spec):
    area_m2: Amount
    pln_per_m2: Amount


class StructureTax(Spec):
    """A yearly share of the tax base: as declared, or the cost of the listed items."""

    rate: Rate
    # Since 2018 only a plant's building parts are taxed.
    items: tuple[Text, ...] = ()
    base_pln: Amount | None = None
    indexation_rate: Indexation | None = None

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        distinct(list(self.items), phrase("the item"))
        if bool(self.items) == (self.base_pln is not None):
            raise ValueError(phrase("give either base_pln or items"))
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
    # Under names of your choice. Never depreciation, interest or income tax.
    expenses_pln: Expenses = {}
    # On the parcels' area.
    land_tax_pln_per_m2: Amount = 0.0
    building_tax: BuildingTax | None = None
    structure_tax: StructureTax | None = None
    usufruct_fee: UsufructFee | None = None

    @property
    def stated_lines(self) -> list[tuple[str, "IncomeKind", float | LineTerms]]:
        """The lines that the file names itself."""
        blocks: dict[IncomeKind, Lines] = {
            "revenue": getattr(self, "revenue_pln", {}),
            "operator_cost": getattr(self, "operator_costs_pln", {}),
            "expense": self.expenses_pln,
        }
        return [(name, kind, line) for kind in blocks for name, line in blocks[kind].items()]

    @model_validator(mode="after")
    def _has_output(self) -> Self:
        for name, _, line in self.stated_lines:
            by_energy = isinstance(line, LineTerms) and line.pln_per_mwh is not None
            if by_energy and getattr(self, "energy_mwh", None) is None:
                raise ValueError(
                    phrase("'{name}' is priced by the MWh, and there is no energy_mwh", name=name)
                )
        return self


class ProfitsIncome(_PropertyExpenses):
    """The owner's share of a business that is run on the property."""

    method: Literal["profits"]
    # A year's output.
    energy_mwh: Amount | None = None
    # This and the next last for the whole forecast. `streams` take their place.
    energy_pln_per_mwh: AmountOrSeries | None = None
    certificate_pln_per_mwh: AmountOrSeries | None = None
    curtailment: Curtailment | None = None
    streams: RevenueStreams = ()
    # Other revenue, such as a hotel's or a battery's.
    revenue_pln: Lines = {}
    operator_costs_pln: Expenses = {}
    # Of what is left after costs.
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
        if self.energy_mwh is None and self.curtailment:
            raise ValueError(phrase("curtailment is a share of energy_mwh, which is missing"))
        return self


class InvestmentIncome(_PropertyExpenses):
    """Rent."""

    method: Literal["investment"]
    rent_roll: tuple[Lease, ...] = ()
    # Leases from a spreadsheet, which go before any in `rent_roll`: its path, or these keys.
    rent_roll_file: (
        Annotated[
            RentRollFile, BeforeValidator(path_alone, json_schema_input_type=str | RentRollFile)
        ]
        | None
    ) = None
    # The share of the rent that is lost.
    vacancy_rate: Rate

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        distinct([lease.name for lease in self.rent_roll], phrase("the lease"))
        if not (self.rent_roll or self.rent_roll_file):
            raise ValueError(phrase("there is no lease; give rent_roll or rent_roll_file"))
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
    # After curtailment.
    paid_energy_mwh: float | None = None
    # Empty unless some lease has terms of its own.
    lease_periods: tuple[LeasePeriod, ...] = ()
    warnings: tuple[Notice, ...] = ()
