"""What the sections on the market and the land are written from."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from schemas.evidence import Feature, Sale
from schemas.land import (
    METHOD_LABELS,
    LandMethod,
    LandSpec,
    LandValue,
    ParcelValue,
    SaleSelection,
    TimeCorrection,
)
from wycena.reports.document import Figure, Formula
from wycena.reports.wording import Wording

UNIT_PRICE = "zł/m²"


def sale_numbers(selection: SaleSelection) -> dict[str, int]:
    """Each sale's number in every table, map and sheet: those used first, from the oldest."""
    used = [sale.sale_id for sale in selection.sales]
    left_out = [sale_id for group in selection.left_out for sale_id in group.sale_ids]
    return {sale_id: number for number, sale_id in enumerate(used + left_out, 1)}


@dataclass(frozen=True)
class LandCase:
    say: Wording
    spec: LandSpec
    stored_sales: tuple[Sale, ...]
    selection: SaleSelection
    correction: TimeCorrection
    land: LandValue
    valuation_date: date

    @cached_property
    def stored(self) -> dict[str, Sale]:
        return {sale.sale_id: sale for sale in self.stored_sales}

    @cached_property
    def numbers(self) -> dict[str, int]:
        return sale_numbers(self.selection)

    def place(self, sale_id: str) -> str:
        """A sale's precinct, or failing that its town or the code of its commune."""
        sale = self.stored[sale_id]
        return sale.precinct or sale.locality_name or sale.teryt or ""

    def sale_name(self, sale_id: str) -> str:
        """Its number, precinct and date, as in "no. 7 (Psie Pole, 14 March 2017)"."""
        day = self.say.fill("{day}", day=self.stored[sale_id].sale_date)
        details = ", ".join(filter(None, (self.place(sale_id), day)))
        return self.say("no. {number} ({details})", number=self.numbers[sale_id], details=details)

    @cached_property
    def features(self) -> dict[str, Feature]:
        return {feature.name: feature for feature in self.selection.valued_features}

    @cached_property
    def symbols(self) -> dict[str, str]:
        """X1, X2 and so on, which stand for the features at the head of narrow columns."""
        return {name: f"X{number}" for number, name in enumerate(self.features, 1)}

    def feature_label(self, name: str) -> str:
        feature = self.features[name]
        return self.say.pick(feature.label_en, feature.label_pl)

    def feature_key(self) -> str:
        pairs = (
            f"{self.symbols[name]}\u00a0–\u00a0{self.feature_label(name)}" for name in self.features
        )
        return "; ".join(pairs) + "." if self.features else ""

    def grade(self, value: float) -> Figure:
        return Figure(value, 0 if float(value).is_integer() else 2)

    def unit_value(self, parcel: ParcelValue, symbols: str, substituted: str) -> Formula:
        label = self.say("Unit value")
        return Formula(
            label, symbols, substituted, Figure(parcel.method_value_pln_m2, 4, UNIT_PRICE)
        )

    def method_label(self, method: LandMethod) -> str:
        return self.say(METHOD_LABELS[method])
