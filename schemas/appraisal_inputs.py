"""The blocks of an appraisal file that describe a project. Amounts are net of VAT."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from schemas.base import Amount, Count, Number, Positive, Rate, Share, Spec, Text, Years
from schemas.financing import Repayment, Tenor
from schemas.phrases import phrase
from schemas.revenue import CalendarYear, Curtailment, Indexation, SeriesName

# Counted from year 0.
EarlyYear = Annotated[Count, Field(le=30)]
# The cases that an uncertain output brings, each with the chance that it is exceeded.
EXCEEDANCES = {"P50": 0.5, "P75": 0.75, "P90": 0.9, "P99": 0.99}


def one_of(block: Spec, *keys: str) -> None:
    """For validators: exactly one of these keys must be given."""
    if sum(getattr(block, key) is not None for key in keys) != 1:
        raise ValueError(
            phrase("give one of {keys} and {keys2}", keys=", ".join(keys[:-1]), keys2=keys[-1])
        )


def changed_keys(block: Spec) -> set[str]:
    """The keys that differ from their defaults."""
    return {
        key
        for key, field in type(block).model_fields.items()
        if getattr(block, key) != field.get_default(call_default_factory=True)
    }


def without_effect(block: Spec, keys: Iterable[str], why: str) -> None:
    """For validators: refuse any of these keys, because nothing would follow from it."""
    for key in sorted(changed_keys(block).intersection(keys)):
        raise ValueError(phrase("{key} would have no effect {why}; remove it", key=key, why=why))


class Outlay(Spec):
    """Paid in `year`, or in `shares` over the years from it. It is not indexed."""

    name: Text
    amount_pln: Amount | None = None
    amount_eur: Amount | None = None
    year: EarlyYear = 0
    shares: Annotated[tuple[Share, ...], Field(min_length=1, max_length=30)] = (1.0,)
    # Land is never depreciated, and bears no VAT unless `vat_rate` says so.
    land: bool = False
    vat_rate: Rate | None = None

    @model_validator(mode="after")
    def _paid_in_full(self) -> Self:
        one_of(self, "amount_pln", "amount_eur")
        if abs(sum(self.shares) - 1) > 1e-9:
            raise ValueError(
                phrase("shares must sum to 1, and these sum to {sum:g}", sum=sum(self.shares))
            )
        return self


class Production(Spec):
    """The first operating year's output is energy × availability; later years degrade."""

    energy_mwh: Positive | None = None
    capacity_mw: Positive | None = None
    full_load_hours: Annotated[Positive, Field(le=8760)] | None = None
    availability: Annotated[Share, Field(gt=0)] = 1.0
    degradation_rate: Rate = 0.0
    curtailment: Curtailment | None = None
    # One standard deviation, as a share of the stated output, which is then the P50.
    uncertainty: Annotated[Rate, Field(gt=0, le=0.4)] | None = None
    exceedance: Annotated[Rate, Field(ge=0.01, le=0.99)] = 0.5

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        one_of(self, "energy_mwh", "capacity_mw")
        if (self.capacity_mw is None) != (self.full_load_hours is None):
            raise ValueError(phrase("capacity_mw and full_load_hours go together"))
        if self.uncertainty is None:
            without_effect(self, ["exceedance"], phrase("without the output's uncertainty"))
        return self


class SelfConsumption(Spec):
    """Energy used on site, and the price of the purchases that it avoids."""

    share: Share | None = None
    energy_mwh: Amount | None = None
    # That energy is not sold, and earns no certificates.
    price_pln_per_mwh: Amount
    indexation_rate: Indexation | None = None

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        one_of(self, "share", "energy_mwh")
        return self


class Line(Spec):
    """A yearly revenue or cost. `by_year_pln` is nominal, with a figure for each operating year."""

    name: Text
    amount_pln: Amount | None = None
    pln_per_mwh: Amount | None = None
    by_year_pln: tuple[Number, ...] | None = None
    indexation_rate: Indexation | None = None
    vat_rate: Rate | None = None

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        one_of(self, "amount_pln", "pln_per_mwh", "by_year_pln")
        if self.by_year_pln is not None and self.indexation_rate is not None:
            raise ValueError(phrase("by_year_pln is never indexed; remove indexation_rate"))
        return self


class Scale(Spec):
    """Factors on whole groups of inputs, for stress tests and break-even."""

    revenue: Amount = 1.0
    costs: Amount = 1.0
    outlays: Positive = 1.0


class Depreciation(Spec):
    """Straight-line yearly rates: `rates` by outlay's name, else `rate`. 1 is at once."""

    rate: Share
    rates: dict[Text, Share] = {}


class Vat(Spec):
    """A business carries excess input VAT forward, or has it refunded within the year."""

    rate: Rate
    excess: Literal["carried_forward", "refunded"] = "carried_forward"


class TaxBand(Spec):
    above_pln: Positive
    rate: Rate


class IncomeTax(Spec):
    """`corporate` and `personal` tax the income; `lump_sum` taxes the revenue."""

    kind: Literal["corporate", "personal", "lump_sum", "none"]
    rate: Rate | None = None
    bands: tuple[TaxBand, ...] = ()
    other_income_pln: Amount = 0.0
    losses: Literal["carried_forward", "offset"] = "carried_forward"
    loss_years: Count = 5
    loss_share: Share = 0.5
    loss_at_once_pln: Amount = 5_000_000.0
    # Whether decommissioning and salvage enter the last year's tax base.
    closing_taxed: bool = True

    @property
    def deducts_costs(self) -> bool:
        return self.kind in ("corporate", "personal")

    @model_validator(mode="after")
    def _has_its_rates(self) -> Self:
        if (self.kind == "none") != (self.rate is None):
            raise ValueError(phrase("every kind but none needs a rate, and none takes no rate"))
        if self.kind != "personal" and (self.bands or self.other_income_pln):
            raise ValueError(phrase("bands and other_income_pln are only for kind: personal"))
        thresholds = [band.above_pln for band in self.bands]
        if thresholds != sorted(set(thresholds)):
            raise ValueError(phrase("list the bands in rising order of above_pln"))
        return self

    @model_validator(mode="after")
    def _treats_losses(self) -> Self:
        limits = ("loss_years", "loss_share", "loss_at_once_pln")
        if not self.deducts_costs:
            without_effect(self, ("losses", *limits), phrase("with kind: {kind}", kind=self.kind))
        elif self.losses == "offset" and self.kind == "corporate":
            without_effect(self, limits, phrase("with losses: offset"))
        elif self.losses == "offset" and not self.other_income_pln:
            raise ValueError(
                phrase("losses: offset needs the other_income_pln to set them against")
            )
        return self


class Grant(Spec):
    """A share of the outlays or an amount, received along with them unless `year` is given."""

    share: Share | None = None
    amount_pln: Amount | None = None
    # The owner funds the wait.
    year: EarlyYear | None = None

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        one_of(self, "share", "amount_pln")
        return self


def _form_of_rate(given: Any) -> str:
    if isinstance(given, SeriesName) or (isinstance(given, dict) and "series" in given):
        return "<series>"
    return "<by year>" if isinstance(given, dict) else "<number>"


BaseRate = Annotated[
    Annotated[Rate, Tag("<number>")]
    | Annotated[SeriesName, Tag("<series>")]
    | Annotated[dict[CalendarYear, Rate], Field(min_length=1), Tag("<by year>")],
    Discriminator(_form_of_rate),
]


class Loan(Tenor):
    """A share of the outlays, an amount, an agreed schedule, or as much as the cover allows."""

    rate: Rate | None = None
    # With `margin`, in place of `rate`. By calendar year it is interpolated, and level beyond. An
    # annuity is reset yearly.
    base_rate: BaseRate | None = None
    margin: Rate | None = None
    repayment: Literal[Repayment, "sculpted"] = "annuity"
    share: Share | None = None
    amount_pln: Amount | None = None
    # What is repaid in each of the loan's years.
    principal_pln: tuple[Amount, ...] | None = None
    # The cover that sizes the loan, in place of a `share` of the outlays or an amount.
    target_dscr: Annotated[Number, Field(ge=1, le=10)] | None = None
    # A cap on a sized loan, as a share of the outlays.
    max_share: Annotated[Share, Field(gt=0)] | None = None
    # The case that must keep the cover, such as `P90`.
    sized_on: Text | None = None
    payments_per_year: Literal[1, 2, 4, 12] = 12
    # On each draw.
    fee_share: Rate = 0.0
    # On each instalment.
    payment_fee_share: Rate = 0.0
    drawn: Literal["pro_rata", "after_equity"] = "pro_rata"
    # The owner pays it on earlier years' draws, and with `draw_timing: mid_year` on half the year's
    # own.
    interest_while_building: bool = True
    draw_timing: Literal["end_year", "mid_year"] = "end_year"

    @model_validator(mode="after")
    def _priced_once(self) -> Self:
        one_of(self, "rate", "base_rate")
        if (self.base_rate is None) != (self.margin is None):
            raise ValueError(phrase("base_rate and margin go together, in place of rate"))
        if not self.interest_while_building:
            without_effect(self, ["draw_timing"], phrase("with no interest while building"))
        return self

    @model_validator(mode="after")
    def _sized_once(self) -> Self:
        if self.repayment == "sculpted":
            if self.share is not None or self.amount_pln is not None:
                raise ValueError(
                    phrase(
                        "a sculpted loan is sized by target_dscr; limit it with max_share, in "
                        "place of share or amount_pln"
                    )
                )
            one_of(self, "target_dscr", "principal_pln")
        elif self.principal_pln is not None:
            raise ValueError(
                phrase("principal_pln is the schedule of a loan with repayment: sculpted")
            )
        else:
            one_of(self, "share", "amount_pln", "target_dscr")
        if self.target_dscr is None:
            without_effect(self, ["max_share", "sized_on"], phrase("without target_dscr"))
        elif self.repayment == "bullet":
            raise ValueError(phrase("no year's cash covers a bullet; give its share or amount_pln"))
        if (repaid := self.principal_pln) is not None:
            if len(repaid) != self.years or not any(repaid):
                raise ValueError(
                    phrase(
                        "principal_pln needs {years} figures, one for each year", years=self.years
                    )
                )
            if any(repaid[: self.grace_years]):
                raise ValueError(phrase("principal_pln must be 0 in the grace_years"))
        return self


class Reserves(Spec):
    """Cash that is held back from the owner. It earns no interest."""

    # Of the next year's instalments.
    debt_service_months: Annotated[Amount, Field(le=24)] = 0.0
    # Each replacement is saved for in equal parts over so many years, ending with its own.
    replacement_years: Years | None = None


class Capital(Spec):
    """The cost of equity is given, or is the safe rate plus a premium."""

    cost_of_equity: Rate | None = None
    safe_rate: Rate | None = None
    risk_premium: Rate | None = None
    # Default: the safe rate, else each view's own.
    reinvestment_rate: Rate | None = None
    # Replace the weight of equity in WACC, or WACC itself.
    equity_share: Share | None = None
    wacc: Rate | None = None

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        one_of(self, "cost_of_equity", "risk_premium")
        if self.risk_premium is not None and self.safe_rate is None:
            raise ValueError(phrase("risk_premium is added to safe_rate, which is missing"))
        if self.wacc is not None and self.equity_share is not None:
            raise ValueError(phrase("equity_share has no effect on a given wacc; remove one"))
        return self
