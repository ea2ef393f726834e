"""What the browser is told of the sales: all of them once, and then only how each stands."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from schemas.base import Notice
from schemas.flags import FLAGS
from wycena.errors import InputError
from wycena.methods.arrays import Array
from wycena.valuation.likeness import SUGGESTED, distances_m, likeness
from wycena.web.page import Page
from wycena.web.sale_rows import sale_columns
from wycena.web.sifting import Sifted

Kind = Literal["used", "ungraded", "excluded", "doubted", "filtered"]
_KINDS: dict[str, Kind] = {
    "not_graded": "ungraded",
    "excluded": "excluded",
    **dict.fromkeys((*FLAGS, "gross_outlier"), "doubted"),
}


def kind_of(reason: Notice | None) -> Kind:
    return _KINDS.get(reason.code, "filtered") if reason else "used"


@dataclass(frozen=True)
class Listed:
    sifted: Sifted
    message: dict[str, Any]
    counts: Counter[Kind]
    # The ids of the sales taken, the most alike first. Empty until there is a parcel.
    ranked: list[str]
    unlocated: int


class Listing:
    def __init__(self, page: Page) -> None:
        self._say = page.say
        self._sales: object = None
        self._compared: object = None
        self._scores: Array | None = None

    def of(self, sifted: Sifted) -> Listed:
        """Each result must be sent, since the next leaves out what this one holds."""
        sales, message = sifted.stored.sales, dict[str, Any]()
        if sales is not self._sales:
            message["columns"], self._compared = sale_columns(sales, self._say), None
        compared = (sifted.parcel, sifted.on, sifted.choice.scales, sifted.choice.sale_grades)
        if compared != self._compared:
            message |= self._compare(sifted)
        self._sales, self._compared = sales, compared

        groups = (*sifted.selection.restored, *sifted.selection.left_out)
        kinds: list[Kind] = ["used"] * (1 + len(sifted.selection.restored))
        kinds += [kind_of(group.reason) for group in sifted.selection.left_out]
        texts = ["", *(self._say.notice(group.reason) for group in groups)]
        index_of = {each: at for at, group in enumerate(groups, 1) for each in group.sale_ids}
        indices = [index_of.get(sale.sale_id, 0) for sale in sales]
        taken = np.flatnonzero(np.isin(kinds, ("used", "ungraded"))[indices])
        ranked = []
        if self._scores is not None:
            ranked = taken[np.argsort(-self._scores[taken], kind="stable")].tolist()
        message |= {
            "standings": [{"kind": k, "text": text} for k, text in zip(kinds, texts, strict=True)],
            "indices": indices,
            "suggested": ranked[:SUGGESTED] if len(ranked) > SUGGESTED else [],
        }
        return Listed(
            sifted,
            message,
            Counter(kinds[index] for index in indices),
            [sales[row].sale_id for row in ranked],
            sum(sale.easting_m is None or sale.northing_m is None for sale in sales),
        )

    def _compare(self, sifted: Sifted) -> dict[str, Any]:
        self._scores, sales = None, sifted.graded.sales
        unknown = [None] * len(sales)
        if not sifted.parcel:
            return {"likeness": unknown, "distances": unknown}
        try:
            self._scores = likeness(sifted.parcel, sales, sifted.scheme, sifted.on)
        except InputError:
            # Several communes have the parcel's precinct, which the preview reports.
            return {"likeness": unknown, "distances": unknown}
        distances_km = (distances_m(sifted.parcel, sales) / 1000).round(2)
        return {
            "likeness": self._scores.round(5).tolist(),
            "distances": np.where(np.isnan(distances_km), None, distances_km).tolist(),  # type: ignore[call-overload]
        }
