"""The `construction` block of an engagement, and the costs worked from it."""

from typing import Literal, Self

from pydantic import model_validator

from schemas.base import Amount, Count, Notice, Positive, Result, Share, Spec, Text
from schemas.phrases import phrase

Phase = Literal["preparation", "construction"]


class CableSection(Spec):
    length_m: Amount
    width_m: Amount
    land_pln_per_m2: Amount
    # The share of the land's price that an easement costs.
    burden: Share


class GridConnection(Spec):
    """A quote, or a cable priced by section."""

    quoted_pln: Amount | None = None
    cable_pln_per_m: Amount = 0.0
    labour_pln_per_m: Amount = 0.0
    properties: Count = 0
    legal_pln_per_property: Amount = 0.0
    sections: tuple[CableSection, ...] = ()

    @model_validator(mode="after")
    def _quoted_or_worked(self) -> Self:
        worked = (given for key, given in self if key != "quoted_pln")
        if self.quoted_pln is not None and any(worked):
            raise ValueError(phrase("quoted_pln is the whole cost; remove it or the other keys"))
        if self.quoted_pln is None and not (self.sections and self.cable_pln_per_m):
            raise ValueError(phrase("give quoted_pln, or sections and cable_pln_per_m"))
        return self


class EasementZone(Spec):
    area_m2: Amount
    land_pln_per_m2: Amount
    # The share of the land's price that an easement costs.
    burden: Share


class BladeEasement(Spec):
    properties: Count = 0
    legal_pln_per_property: Amount = 0.0
    zones: tuple[EasementZone, ...]


class OwnItem(Spec):
    name: Text
    cost_pln: Amount
    phase: Phase = "construction"


class ConstructionSpec(Spec):
    """A catalogue's items for so many units, the engagement's own items, or both."""

    # A stored cost catalogue.
    catalogue: Text | None = None
    # The size, in the catalogue's unit.
    units: Positive = 1.0
    # Catalogue items to leave out.
    without: tuple[Text, ...] = ()
    items: tuple[OwnItem, ...] = ()
    # This and the next count as items, wherever items are listed.
    grid_connection: GridConnection | None = None
    blade_easement: BladeEasement | None = None

    @model_validator(mode="before")
    @classmethod
    def _catalogue_has_units(cls, given: object) -> object:
        if isinstance(given, dict) and given.get("catalogue") and "units" not in given:
            raise ValueError(
                phrase("a catalogue needs units: how many MW, turbines or m² are built")
            )
        return given

    @model_validator(mode="after")
    def _has_costs(self) -> Self:
        if not (self.catalogue or self.items):
            raise ValueError(phrase("give a catalogue and units, or items"))
        if not self.catalogue and (self.units != 1 or self.without):
            raise ValueError(
                phrase("units and without need a catalogue; each of items is a whole cost")
            )
        return self


class Cost(Result):
    """One item. `grid_connection` and `blade_easement` are items too."""

    item: str
    phase: Phase
    cost_pln: float
    # For a catalogue's item: amount × exchange rate × (1 + scaling × (units - 1)).
    amount: float | None = None
    currency: str | None = None
    exchange_rate: float | None = None
    scaling: float | None = None


class Construction(Result):
    """Under an override the two phases are scaled to the total, and the items are not."""

    items: tuple[Cost, ...]
    unit: str | None
    preparation_pln: float
    works_pln: float
    total_pln: float
    computed_total_pln: float
    warnings: tuple[Notice, ...] = ()
