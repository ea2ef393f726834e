"""The engagement file: what is to be valued, and on what assumptions."""

from typing import Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from schemas.base import (
    Amount,
    Count,
    Currency,
    Day,
    Identifier,
    Number,
    Positive,
    Rate,
    Share,
    SignedRate,
    Spec,
    Text,
    Years,
    distinct,
    filled_in,
)
from schemas.conventions import Conventions, names_sales, with_practice
from schemas.costs import ConstructionSpec
from schemas.discount_rate import DiscountRateSpec, PositiveRate
from schemas.engagement_needs import check_conventions, check_figures, check_stage
from schemas.files import InputFiles
from schemas.financing import Decommissioning, LoanTerms, Replacement
from schemas.income import IncomeSpec
from schemas.land import LandSpec, Parcel
from schemas.phrases import phrase
from schemas.report import ValuationReportSpec
from schemas.revenue import PositiveOrSeries, WordOrNumber
from schemas.uncertainty import UncertaintySpec

LifeStage = Literal[
    "planned", "land_bought", "designed", "permitted", "under_construction", "finished"
]


Horizon = Annotated[
    Annotated[Years, Tag("<number>")] | Annotated[Literal["payback"], Tag("<word>")], WordOrNumber
]
Equity = Annotated[
    Annotated[Amount, Tag("<number>")] | Annotated[Literal["all", "land", "none"], Tag("<word>")],
    WordOrNumber,
]
_NamedResidual = Literal["unworn_share", "capitalised", "land", "none", "depreciated_cost"]
ResidualKind = Literal[_NamedResidual, "amount"]
ResidualValue = Annotated[
    Annotated[Amount, Tag("<number>")] | Annotated[_NamedResidual, Tag("<word>")], WordOrNumber
]


class Parcels(Spec):
    """Land that no sales are compared with. It is valued only by an override."""

    parcels: Annotated[tuple[Parcel, ...], Field(min_length=1)]


def _sales_or_parcels(given: Any) -> str:
    return "<sales>" if names_sales(given) else "<parcels>"


Land = Annotated[
    Annotated[LandSpec, Tag("<sales>")] | Annotated[Parcels, Tag("<parcels>")],
    Discriminator(_sales_or_parcels),
]


class Component(Spec):
    """Cost items that wear at their own rate."""

    name: Text
    items: Annotated[tuple[Text, ...], Field(min_length=1)]
    wear_rate: Rate


class Forecast(Spec):
    # Operating years. `payback` is the payback horizon, rounded.
    years: Horizon
    years_in_service: Annotated[Amount, Field(le=200)] = 0.0
    # From new, so the years in service count towards it.
    life_years: Annotated[Count, Field(ge=1, le=200)] | None = None
    # A year. In `practice` only a plant needs one.
    wear_rate: Rate = 0.0
    indexation_rate: SignedRate
    timing: Literal["end_year", "mid_year"] = "end_year"
    # `output` wears only energy.
    wear_applies_to: Literal["net_income", "revenue", "output"] = "net_income"
    # `as_new`: the income is cut for the years in service. `today`: past wear is in it already, as
    # in a rent roll.
    income_stated: Literal["as_new", "today"] | None = None
    # They set the unworn share by cost. Income still falls by the general rate.
    components: tuple[Component, ...] = ()
    replacements: tuple[Replacement, ...] = ()
    decommissioning: Decommissioning | None = None
    # An amount, or a way to work it out. `depreciated_cost` needs `life_years`.
    residual: ResidualValue = "unworn_share"
    # `unchanged` takes today's amounts and the last year's income. `market` takes the prices of
    # the forecast's end, and the next year's income on market terms.
    residual_basis: Literal["unchanged", "market"] = "unchanged"

    @property
    def residual_kind(self) -> ResidualKind:
        return self.residual if isinstance(self.residual, str) else "amount"

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        distinct([part.name for part in self.components], phrase("the component"))
        distinct([item for part in self.components for item in part.items], phrase("the item"))
        if self.components and self.residual != "unworn_share":
            raise ValueError(
                phrase("components set the unworn share, which this residual does not use")
            )
        if self.residual == "depreciated_cost" and self.life_years is None:
            raise ValueError(phrase("residual: depreciated_cost needs life_years"))
        if not isinstance(self.residual, str) and 0 < self.residual <= 1:
            raise ValueError(
                phrase(
                    "residual is an amount in złoty, and {residual:g} is a share",
                    residual=self.residual,
                )
            )
        return self


class DeveloperProfit(Spec):
    """Taken on completion. A share of the finished value falls as the costs are paid."""

    share: Rate
    of: Literal["remaining_costs", "finished_value"] = "remaining_costs"


class Project(Spec):
    """Year 1 pays for the land and documentation; the works fill the later years."""

    building_years: Annotated[Years, Field(le=30)] = 2
    # Shares of the works. Default: even.
    works_by_year: tuple[Share, ...] | None = None
    reached: LifeStage = "planned"
    # The share built, when under construction.
    works_done: Annotated[Share, Field(gt=0, lt=1)] | None = None
    # In place of whole building years, at the stage reached. The works are spread evenly.
    months_left: Annotated[Count, Field(ge=1, le=360)] | None = None
    # The preparation items paid after the design. Default: `building_permit` and
    # `connection_terms`.
    permit_items: tuple[Text, ...] | None = None
    # `gain` is over the outlays to come, the land too. `residual` is the property as it stands.
    method: Literal["gain", "residual"] = "gain"
    developer_profit: DeveloperProfit | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        shares = self.works_by_year
        if shares is not None and (
            len(shares) != self.building_years or abs(sum(shares) - 1) > 1e-9
        ):
            raise ValueError(
                phrase(
                    "works_by_year needs a share for each of the {building_years} building years, "
                    "and they must sum to 1",
                    building_years=self.building_years,
                )
            )
        if (self.reached == "under_construction") != (self.works_done is not None):
            raise ValueError(phrase("works_done, a share, goes with reached: under_construction"))
        if self.months_left and self.reached not in ("permitted", "under_construction"):
            raise ValueError(
                phrase("months_left goes with reached: permitted or under_construction")
            )
        if self.developer_profit and self.method != "residual":
            raise ValueError(phrase("developer_profit is taken off only under method: residual"))
        return self


class Scenario(Spec):
    """Equity pays the earliest outlays; a loan pays what equity and the grant leave."""

    name: Text
    # An amount, `all` that the grant leaves, the `land` alone, or `none`.
    equity: Equity = "all"
    # Of land and construction together.
    grant_share: Share = 0.0
    loan: LoanTerms | None = None

    @model_validator(mode="after")
    def _loan_is_needed(self) -> Self:
        if not isinstance(self.equity, str) and 0 < self.equity <= 1:
            raise ValueError(
                phrase(
                    "equity is an amount in złoty, and {equity:g} looks like a share",
                    equity=self.equity,
                )
            )
        if self.equity == "all" and self.loan:
            raise ValueError(
                phrase("equity: all leaves nothing to borrow; set land, none or an amount")
            )
        return self


_Figure = TypeVar("_Figure")


class Override(Spec, Generic[_Figure]):
    value: _Figure
    reason: Text

    @model_validator(mode="before")
    @classmethod
    def _not_bare(cls, given: Any) -> Any:
        if isinstance(given, str | int | float):
            raise ValueError(
                phrase("an override needs its reason: {{value: {given}, reason: ...}}", given=given)
            )
        return given


def _monthly_factor(value: float) -> float:
    if not 0.8 <= value <= 1.25:
        raise ValueError(
            phrase("this is a factor from 0.8 to 1.25: 1.005 is a rise of 0.5% a month")
        )
    return value


class Overrides(Spec):
    # A factor: 1.005 is 0.5% a month.
    monthly_trend: Override[Annotated[Number, AfterValidator(_monthly_factor)]] | None = None
    land_value_pln: Override[Amount] | None = None
    # Scales preparation and works alike. The tax on structures stays on the itemised costs.
    construction_pln: Override[Positive] | None = None
    discount_rate: Override[PositiveRate] | None = None
    unworn_share: Override[Share] | None = None

    def values(self) -> dict[str, float]:
        """The overridden figures by name."""
        return {name: override.value for name, override in self if override}


class Engagement(Spec):
    model_config = filled_in("title", "stage")

    # Letters, digits, `-`, `_` and `.`. Each valuation of an id is its next version.
    id: Identifier
    # Default: the id.
    title: Text
    # `practice` for a valuation today. It changes some of the defaults that are given here.
    conventions: Conventions = "thesis"
    # Default, where `land` is the only block: `land`.
    stage: Literal["land", "operating", "project"]
    # Later sales, statements and series values are not used.
    valuation_date: Day
    # Ingested first. A path may stand alone.
    files: InputFiles = ()
    # Złoty for one unit: `{EUR: 4.4815}`.
    exchange_rates: dict[Currency, PositiveOrSeries] = {}
    land: Land | None = None
    construction: ConstructionSpec | None = None
    income: IncomeSpec | None = None
    # `capitalisation` is one year's income over a rate, with no `forecast`. It takes only
    # `comparables` from `discount_rate`.
    technique: Literal["discounted_cash_flow", "capitalisation"] = "discounted_cash_flow"
    forecast: Forecast | None = None
    discount_rate: DiscountRateSpec | None = None
    # Also for a capitalised residual value. Default: the comparables' mean of income over worth.
    capitalisation_rate: PositiveRate | None = None
    # Adds an investment value at this rate, labelled apart from the market value.
    investor_rate: PositiveRate | None = None
    project: Project | None = None
    # Default: one, `base`, all equity.
    scenarios: tuple[Scenario, ...] = ()
    confidence: Annotated[Rate, Field(ge=0.5)] = 0.95
    interval: Literal["method", "simulated"] = "method"
    uncertainty: UncertaintySpec | None = None
    # Each replaces a computed figure, and the report shows both.
    overrides: Overrides = Field(default_factory=Overrides)
    # Monitoring revalues it.
    watched: bool = False
    report: ValuationReportSpec = Field(default_factory=ValuationReportSpec)

    @model_validator(mode="before")
    @classmethod
    def _with_its_conventions(cls, given: Any) -> Any:
        is_practice = isinstance(given, dict) and given.get("conventions") == "practice"
        return with_practice(given) if is_practice else given

    @property
    def compared_land(self) -> LandSpec | None:
        """The land, where it is valued from sales."""
        return self.land if isinstance(self.land, LandSpec) else None

    @property
    def land_area_m2(self) -> float:
        return sum(parcel.area_m2 for parcel in self.land.parcels) if self.land else 0.0

    @property
    def financing_scenarios(self) -> tuple[Scenario, ...]:
        return self.scenarios or (Scenario(name="base"),)

    @property
    def capitalises(self) -> bool:
        """Whether the value, or the residual value, is an income over a capitalisation rate."""
        residual = self.forecast.residual_kind if self.forecast else None
        return self.technique == "capitalisation" or residual == "capitalised"

    @model_validator(mode="before")
    @classmethod
    def _title_and_stage(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        is_bare = {"construction", "income", "forecast", "project"}.isdisjoint(given)
        return {"title": given.get("id") or "-"} | ({"stage": "land"} if is_bare else {}) | given

    @model_validator(mode="after")
    def _has_what_it_needs(self) -> Self:
        distinct([scenario.name for scenario in self.scenarios], phrase("the scenario"))
        check_stage(self)
        check_conventions(self)
        check_figures(self)
        return self
