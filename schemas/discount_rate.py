"""The `discount_rate` block of an engagement, and the rate worked from it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from schemas.base import Notice, Rate, Result, Spec, Text, distinct
from schemas.phrases import phrase
from schemas.revenue import RateOrSeries

FEWEST_COMPARABLES = 3
PositiveRate = Annotated[Rate, Field(ge=0.0001)]
RateMethod = Literal["comparables", "capital_market", "bond_plus_premium", "given"]


class DiscountRateSpec(Spec):
    """`method` picks the rate. Another whose inputs are given too is shown as a cross-check."""

    method: RateMethod
    # Three or more stored properties.
    comparables: tuple[Text, ...] = ()
    # Nominal for `bond_plus_premium`; real for `capital_market`, which adds `inflation`.
    bond_yield: RateOrSeries | None = None
    inflation: RateOrSeries | None = None
    premium: Rate | None = None
    # 0.1 is low and 0.3 high. It raises the `capital_market` rate. Otherwise it only widens the
    # intervals, and the method's interval needs it.
    risk: Rate | None = None
    rate: PositiveRate | None = None
    # Needed for a `premium` or a given `rate`.
    reason: Text | None = None

    @model_validator(mode="after")
    def _has_its_inputs(self) -> Self:
        distinct(list(self.comparables), phrase("the comparable"))
        uses_comparables = self.method == "comparables" or self.comparables
        if uses_comparables and len(self.comparables) < FEWEST_COMPARABLES:
            raise ValueError(
                phrase(
                    "too few comparables: {count}; list at least {fewest_comparables}",
                    count=len(self.comparables),
                    fewest_comparables=FEWEST_COMPARABLES,
                )
            )
        market = [self.bond_yield, self.inflation, self.risk]
        if self.method == "bond_plus_premium" or self.premium is not None:
            if self.method == "capital_market" or self.inflation is not None:
                raise ValueError(
                    phrase(
                        "a premium is added to a nominal yield, which holds inflation already; "
                        "give method: bond_plus_premium, and no inflation"
                    )
                )
            if None in (self.bond_yield, self.premium, self.reason):
                raise ValueError(
                    phrase("a bond yield plus a premium needs bond_yield, premium and reason")
                )
        elif (self.method == "capital_market" or market[:2] != [None, None]) and None in market:
            raise ValueError(phrase("the capital-market rate needs bond_yield, inflation and risk"))
        if self.method == "given" and None in (self.rate, self.reason):
            raise ValueError(phrase("a given rate needs rate and its reason"))
        if self.method != "given" and (self.rate or (self.reason and self.premium is None)):
            raise ValueError(
                phrase("rate and reason are used only with method: given; see also overrides")
            )
        if self.method == "comparables" and self.risk is not None and self.inflation is None:
            raise ValueError(phrase("risk follows from the comparables' scatter, so remove it"))
        return self


class ComparableRate(Result):
    """rate = income / (worth - income), and capitalisation_rate = income / worth."""

    plant: str
    worth_basis: Literal["transaction_price", "stated_cost", "catalogue_cost"]
    land_pln: float | None
    construction_pln: float | None
    worth_pln: float
    income_by_year_pln: dict[int, float]
    net_operating_income_pln: float
    rate: float
    capitalisation_rate: float


class ComparablesRate(Result):
    """rate = mean_rate × (1 + risk), and risk = 2 × standard_error / mean_rate."""

    plants: tuple[ComparableRate, ...]
    mean_rate: float
    standard_error: float
    risk: float
    rate: float
    capitalisation_rate: float


class CapitalMarketRate(Result):
    """rate = base_rate × (1 + risk), and base_rate = (1 + bond_yield)(1 + inflation) - 1."""

    bond_yield: float
    inflation: float
    base_rate: float
    risk: float
    rate: float


class BondPlusPremiumRate(Result):
    """rate = bond_yield + premium, both nominal (§14(2))."""

    bond_yield: float
    premium: float
    rate: float


class DiscountRate(Result):
    """Under simple capitalisation `rate` is the capitalisation rate."""

    method: RateMethod
    rate: float
    computed_rate: float
    # None where the rate was given with none.
    risk: float | None
    # Set where the technique or the residual value uses it.
    capitalisation_rate: float | None = None
    comparables: ComparablesRate | None = None
    capital_market: CapitalMarketRate | None = None
    bond_plus_premium: BondPlusPremiumRate | None = None
    warnings: tuple[Notice, ...] = ()
