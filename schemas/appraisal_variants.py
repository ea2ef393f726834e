"""The blocks of an appraisal file that describe ways to supply the same heat or power."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from schemas.appraisal_inputs import Grant, Loan, one_of, without_effect
from schemas.base import Amount, Positive, Rate, SignedRate, Spec, Text, Years, distinct
from schemas.financing import Replacement
from schemas.phrases import phrase

# Gas boilers pass 1 against the lower heating value.
Efficiency = Annotated[Positive, Field(le=1.2)]
ELECTRICITY = "electricity"


class Fuel(Spec):
    """Priced by the kWh, or by the unit (kg, m³, litre) whose heating value is given."""

    # Power is the fuel named `electricity`.
    name: Text
    price_pln: Amount | None = None
    # Nominal prices by operating year: in straight lines between them, and indexed after the last.
    price_path: dict[Years, Amount] | None = None
    indexation_rate: SignedRate | None = None
    heating_value_kj: Positive | None = None

    @model_validator(mode="after")
    def _priced_once(self) -> Self:
        one_of(self, "price_pln", "price_path")
        if self.price_path is not None and 1 not in self.price_path:
            raise ValueError(
                phrase("price_path goes by operating year, and needs a price for year 1")
            )
        if self.name == ELECTRICITY and self.heating_value_kj:
            raise ValueError(
                phrase("electricity is priced by the kWh, so it has no heating_value_kj")
            )
        if self.heating_value_kj and self.heating_value_kj < 1000:
            raise ValueError(phrase("heating_value_kj is in kJ, so write 35000 for 35 MJ"))
        return self


class EnergySource(Spec):
    """One part of a variant. It delivers `energy_kwh`, or capacity × hours, each year."""

    name: Text
    kind: Literal["heat_pump", "boiler", "solar"]
    # Paid in year 0.
    outlay_pln: Amount
    # The owner's own nominal outlays in other years; negative years come before year 0.
    staged_outlays_pln: dict[Annotated[int, Field(ge=-30, le=100)], Amount] = {}
    energy_kwh: Positive | None = None
    capacity_kw: Positive | None = None
    full_load_hours: Annotated[Positive, Field(le=8760)] | None = None
    # A boiler needs it, and `efficiency`.
    fuel: Text | None = None
    # A boiler's yearly mean, or that of a heat pump's motor.
    efficiency: Efficiency | None = None
    # A heat pump needs it: its seasonal coefficient of performance.
    cop: Annotated[Positive, Field(ge=1, le=15)] | None = None
    # Power for pumps and controls, each year.
    auxiliary_kwh: Amount = 0.0
    # Raises the cost of energy to cover consumables.
    consumables_factor: Annotated[Positive, Field(ge=1)] = 1.0
    # Of the outlays, each year.
    upkeep_share: Rate = 0.0
    other_costs_pln: Amount = 0.0
    replacements: tuple[Replacement, ...] = ()

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        one_of(self, "energy_kwh", "full_load_hours")
        if self.full_load_hours and not self.capacity_kw:
            raise ValueError(phrase("full_load_hours needs capacity_kw"))
        needed, unused = {
            "heat_pump": (["cop"], ["fuel"]),
            "boiler": (["fuel", "efficiency"], ["cop"]),
            "solar": ([], ["fuel", "efficiency", "cop"]),
        }[self.kind]
        for key in (key for key in needed if getattr(self, key) is None):
            raise ValueError(phrase("a source of kind {kind} needs {key}", kind=self.kind, key=key))
        for key in (key for key in unused if getattr(self, key) is not None):
            raise ValueError(
                phrase("a source of kind {kind} takes no {key}", kind=self.kind, key=key)
            )
        return self


class Variant(Spec):
    name: Text
    sources: Annotated[tuple[EnergySource, ...], Field(min_length=1)]
    grant: Grant | None = None
    # Of a fixed size and rate.
    loan: Loan | None = None
    # The owner's capital counts as equal yearly costs over this time.
    capital_return_years: Years = 1
    # Where the energy is sold: the first year's tax on that income.
    income_tax_pln: Amount = 0.0

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        distinct([source.name for source in self.sources], phrase("the source"))
        if self.grant and self.grant.year:
            raise ValueError(phrase("a variant's grant comes in year 0; remove its year"))
        if self.loan:
            building = ("drawn", "interest_while_building", "draw_timing")
            without_effect(
                self.loan, building, phrase("in a variant, whose loan is drawn in year 0")
            )
            if self.loan.rate is None or (self.loan.share is None and self.loan.amount_pln is None):
                raise ValueError(
                    phrase("a variant's loan needs a fixed rate, and a share or amount_pln")
                )
        return self
