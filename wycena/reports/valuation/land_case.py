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
        """The number under which each sale that was used stands in every table."""
        return {sale.sale_id: number for number, sale in enumerate(self.selection.sales, 1)}

    @cached_property
    def features(self) -> dict[str, Feature]:
        return {feature.name: feature for feature in self.selection.features}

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
        return Formula(label, symbols, substituted, Figure(parcel.unit_value_pln_m2, 4, UNIT_PRICE))

    def method_label(self, method: LandMethod) -> str:
        return self.say(METHOD_LABELS[method])
