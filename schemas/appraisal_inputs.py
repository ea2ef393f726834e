"""The blocks of an appraisal file that describe a project. Amounts are net of VAT."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from schemas.base import Amount, Count, Number, Positive, Rate, Share, SignedRate, Spec, Text
from schemas.financing import LoanTerms
from schemas.phrases import phrase

# Counted from year 0.
EarlyYear = Annotated[Count, Field(le=30)]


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
    amount_pln: Amount
    year: EarlyYear = 0
    shares: Annotated[tuple[Share, ...], Field(min_length=1, max_length=30)] = (1.0,)
    # Land is never depreciated, and bears no VAT unless `vat_rate` says so.
    land: bool = False
    vat_rate: Rate | None = None

    @model_validator(mode="after")
    def _paid_in_full(self) -> Self:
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

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        one_of(self, "energy_mwh", "capacity_mw")
        if (self.capacity_mw is None) != (self.full_load_hours is None):
            raise ValueError(phrase("capacity_mw and full_load_hours go together"))
        return self


class SelfConsumption(Spec):
    """Energy used on site, and the price of the purchases that it avoids."""

    share: Share | None = None
    energy_mwh: Amount | None = None
    price_pln_per_mwh: Amount
    indexation_rate: SignedRate | None = None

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
    indexation_rate: SignedRate | None = None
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
    year: EarlyYear | None = None

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        one_of(self, "share", "amount_pln")
        return self


class Loan(LoanTerms):
    """A share of the outlays or an amount, repaid from the first operating year."""

    share: Share | None = None
    amount_pln: Amount | None = None
    payments_per_year: Literal[1, 2, 4, 12] = 12
    # Shares of each draw, and of each instalment.
    fee_share: Rate = 0.0
    payment_fee_share: Rate = 0.0
    drawn: Literal["pro_rata", "after_equity"] = "pro_rata"
    interest_while_building: bool = True

    @model_validator(mode="after")
    def _stated_once(self) -> Self:
        one_of(self, "share", "amount_pln")
        return self


class Capital(Spec):
    """The cost of equity is given, or is the safe rate plus a premium."""

    cost_of_equity: Rate | None = None
    safe_rate: Rate | None = None
    risk_premium: Rate | None = None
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
