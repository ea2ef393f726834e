"""What the sections on the market and the land are written from."""

import re
from collections.abc import Iterable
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
    SelectedSale,
    TimeCorrection,
)
from wycena.methods.land.features import follows_area
from wycena.reports.document import Figure, Formula, printed
from wycena.reports.wording import Wording

UNIT_PRICE = "zł/m²"
# Below this mean price, grosze are too coarse to redo an adjustment from.
_CHEAP_PLN_M2 = 20
# Ours, and the price register's. A user's own may be a bare number, which a text cannot tell apart.
_MADE_ID = re.compile(r"\bS[0-9a-f]{8}(~\d+)?\b|[^\s(),]+(/[^\s(),]+){2}")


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

    def sale(self, sale_id: str) -> SelectedSale:
        return self.selection.sales[self.numbers[sale_id] - 1]

    @property
    def uses_weights(self) -> bool:
        """Whether the method adopted goes by the features' weights."""
        return self.land.method in ("mean_price", "price_range", "paired_comparison")

    @property
    def has_own_trend(self) -> bool:
        """Whether the method adopted corrects for time by itself."""
        return self.land.finds_own_trend and not self.correction.overridden

    @property
    def corrects_for_time(self) -> bool:
        """Whether the value rests on prices that were multiplied by the monthly factor."""
        moves = self.correction.applied and self.correction.monthly_trend != 1
        return moves and not self.has_own_trend

    def price(self, pln_m2: float, unit: str = "") -> Figure:
        return Figure(pln_m2, 4 if self.land.prices.mean_pln_m2 < _CHEAP_PLN_M2 else 2, unit)

    def place(self, sale_id: str) -> str:
        """A sale's precinct, or failing that its town or the code of its commune."""
        sale = self.stored[sale_id]
        return sale.precinct or sale.locality_name or sale.teryt or ""

    def sale_name(self, sale_id: str) -> str:
        """Its number, precinct and date, as in "no. 7 (Psie Pole, 14 March 2017)"."""
        day = self.say.fill("{day}", day=self.stored[sale_id].sale_date)
        details = ", ".join(filter(None, (self.place(sale_id), day)))
        return self.say("no. {number} ({details})", number=self.numbers[sale_id], details=details)

    def with_sales_named(self, text: str, keep_ids: bool) -> str:
        """An id that a program made means nothing to a reader."""

        def named(found: re.Match[str]) -> str:
            if found[0] not in self.numbers:
                return found[0]
            return f"{found[0]} – " * keep_ids + self.sale_name(found[0])

        return _MADE_ID.sub(named, text)

    @cached_property
    def features(self) -> dict[str, Feature]:
        """Without the size grade, where the method goes by the area itself or by neither."""
        model = self.land.chosen.regression
        terms = {each.term for each in model.coefficients} if model else set()
        return {
            each.name: each
            for each in self.selection.valued_features
            if self.uses_weights or each.name in terms or not follows_area(each)
        }

    @cached_property
    def symbols(self) -> dict[str, str]:
        """X1, X2 and so on, which stand for the features at the head of narrow columns."""
        return {name: f"X{number}" for number, name in enumerate(self.features, 1)}

    def feature_label(self, name: str) -> str:
        feature = next(each for each in self.selection.valued_features if each.name == name)
        return self.say.pick(feature.label_en, feature.label_pl)

    def feature_key(self, names: Iterable[str] | None = None) -> str:
        pairs = [
            f"{self.symbols[name]}\u00a0–\u00a0{self.feature_label(name)}"
            for name in (self.features if names is None else names)
        ]
        return "; ".join(pairs) + "." if pairs else ""

    def step(self, name: str) -> Figure:
        """The worth of one grade. That of a metre or a square metre needs more decimals."""
        step = self.land.chosen.steps_pln_m2.get(name, 0)
        return Figure(step, 6) if self.features[name].low is None else self.price(step)

    def grade(self, value: float) -> Figure:
        return Figure(value, 0 if float(value).is_integer() else 2)

    def shown(self, pln_m2: float) -> str:
        return printed(self.price(pln_m2), self.say.language)

    def unit_value(self, parcel: ParcelValue, symbols: str, substituted: str) -> Formula:
        label = self.say("Unit value")
        return Formula(
            label, symbols, substituted, Figure(parcel.method_value_pln_m2, 4, UNIT_PRICE)
        )

    def method_label(self, method: LandMethod) -> str:
        return self.say(METHOD_LABELS[method])
