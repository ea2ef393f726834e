"""Holds sales to what land in Poland can measure and cost. docs/data-quality.md has the ranges."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from schemas.base import Notice
from schemas.batch import Batch
from schemas.flags import FLAT_M2
from wycena.errors import InputError
from wycena.language import Phrase, notice, phrase
from wycena.store.sale_columns import OUR_ID

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_AREAS_M2 = (3, 10_000_000)
_UNIT_PRICES_PLN_M2 = (0.02, 50_000)
# A few sales may be as cheap or as dear as these, but not most of a table.
_USUAL_UNIT_PRICES_PLN_M2 = (0.1, 30_000)
_TINY_M2, _DEAR_PLN_M2 = 50, 2_500
_SMALLEST_FLAT_M2 = 20
_PETTY_PLN, _CHEAP_PLN_M2 = 2_000, 2
_FEWEST_SALES_REFUSED = 3
_SLIVER_M2 = 80
_SMALL_SHARE = 0.1
_OUR_ID = OUR_ID.strip("'")


class _Sales(NamedTuple):
    whole_m2: Floats
    unit_prices: Floats
    prices_pln: Floats

    def outside(self, lowest: float, highest: float) -> Mask:
        is_outside = (self.unit_prices < lowest) | (self.unit_prices > highest)
        is_outside |= (self.whole_m2 < _AREAS_M2[0]) | (self.whole_m2 > _AREAS_M2[1])
        return is_outside | ((self.whole_m2 < _TINY_M2) & (self.unit_prices > _DEAR_PLN_M2))

    def like_flats(self) -> Mask:
        is_sized = (self.whole_m2 >= _SMALLEST_FLAT_M2) & (self.whole_m2 < FLAT_M2)
        return is_sized & ~self.outside(_DEAR_PLN_M2, _USUAL_UNIT_PRICES_PLN_M2[1])

    def likely_slip(self, mask: Mask) -> Phrase:
        area_m2, unit_price, price_pln = (float(np.median(values[mask])) for values in self)
        if area_m2 < 5:
            slip = phrase("the areas are probably in hectares")
        elif area_m2 < FLAT_M2:
            slip = phrase("the areas are probably in ares or hectares, or are those of flats")
        elif unit_price > _DEAR_PLN_M2:
            slip = phrase(
                "the prices are probably in złoty, not thousands, or the areas are in ares"
            )
        elif area_m2 > _AREAS_M2[1] / 10 and price_pln >= _PETTY_PLN:
            slip = phrase("the areas are probably in m², not hectares")
        else:
            slip = phrase(
                "the prices are probably in thousands of złoty, or per m², unless they are token"
            )
        return phrase(
            "typically {area:num.2} m² at {price:num.3} zł/m²: {slip}",
            area=area_m2,
            price=unit_price,
            slip=slip,
        )


def check_sales(batch: Batch, file_name: str) -> Batch:
    """Flags single sales, and refuses a table in which most whole plots are implausible."""
    rows = batch.rows
    areas_m2, prices_pln = (rows[name].to_numpy(float) for name in ("area_m2", "price_pln"))
    shares = rows["share"].fillna(1).to_numpy(float) if "share" in rows else np.float64(1)
    sales = _Sales(areas_m2 / shares, prices_pln / areas_m2, prices_pln)
    is_unusual = sales.outside(*_USUAL_UNIT_PRICES_PLN_M2)
    is_unusual |= (prices_pln < _PETTY_PLN) & (sales.unit_prices < _CHEAP_PLN_M2)
    is_unusual |= (sales.whole_m2 < FLAT_M2) & (sales.unit_prices > _DEAR_PLN_M2)
    is_sliver, is_small_share = areas_m2 < _SLIVER_M2, shares < _SMALL_SHARE
    if not (is_unusual | is_sliver | is_small_share).any():
        return batch
    flags = rows["flags"] if "flags" in rows else pd.Series(None, rows.index, object)
    built = [text for text in flags.dropna().unique() if "not_bare_land" in text]
    is_land = ~flags.isin(built).to_numpy()
    lowest, highest = _UNIT_PRICES_PLN_M2
    is_implausible = is_land & ((sales.unit_prices < lowest) | (sales.unit_prices > highest))
    if "sale_id" in rows:
        # A grading workbook carries neither shares nor flags, and its sales were judged before.
        is_land &= ~rows["sale_id"].astype("str").str.fullmatch(_OUR_ID, na=False).to_numpy(bool)
    is_implausible |= is_land & sales.outside(lowest, highest)
    is_judged = is_land & (shares == 1)
    if "sale_kind" in rows:
        kinds = rows["sale_kind"]
        is_judged &= (kinds.isna() | kinds.isin(["open_market", "tender"])).to_numpy()
    is_unusual &= is_judged
    sheet = rows["sheet"].iloc[0] if "sheet" in rows else None
    where = (
        file_name if pd.isna(sheet) else file_name + ", " + phrase("sheet '{sheet}'", sheet=sheet)
    )
    # An appraiser's own list of flats is kept, for a subject of their size alone.
    is_flat = is_unusual & ("sale_id" in rows and sales.like_flats().all())
    if is_flat.any():
        is_implausible &= ~is_flat
    elif is_unusual.sum() > is_judged.sum() / 2:
        if is_unusual.sum() >= _FEWEST_SALES_REFUSED:
            raise InputError(
                where,
                phrase(
                    "{unusual} of {judged} sales are outside the range of Polish land, {slip}",
                    unusual=is_unusual.sum(),
                    judged=is_judged.sum(),
                    slip=sales.likely_slip(is_unusual),
                ),
                phrase("Correct the unit in the header, in --area-unit or in the --mapping file."),
            )
        is_implausible |= is_unusual
    texts = np.array(flags, object)
    texts[pd.isna(texts)] = None
    for code, mask in {
        "implausible_figures": is_implausible,
        "like_a_flat": is_flat,
        "sliver": is_sliver & is_land & ~is_implausible & ~is_flat,
        "small_share": is_small_share & is_land,
    }.items():
        texts[mask] = [f"{others},{code}" if others else code for others in texts[mask]]
    warnings = _warnings(sales, is_implausible, rows["line"].to_numpy(), where)
    if is_flat.any():
        warnings.append(
            notice(
                "like_a_flat",
                "{where}: the sales look like flats, and are used only for a subject of under "
                "{limit} m². If they are land, correct the unit of their areas.",
                where=where,
                limit=FLAT_M2,
            )
        )
    flagged = rows.assign(flags=pd.Series(texts, rows.index, object))
    return replace(batch, rows=flagged, warnings=(*batch.warnings, *warnings))


def _warnings(sales: _Sales, mask: Mask, lines: NDArray[np.int64], where: str) -> list[Notice]:
    """The dear and the cheap have different slips."""
    is_dear = (sales.unit_prices > _CHEAP_PLN_M2) & (sales.whole_m2 <= _AREAS_M2[1])
    return [
        notice(
            "implausible_figures",
            "{where}, line {line}{more}: outside the range of Polish land and left out, {slip}.",
            where=where,
            line=lines[group][0],
            more=f" (+{group.sum() - 1})" if group.sum() > 1 else "",
            slip=sales.likely_slip(group),
        )
        for group in (mask & is_dear, mask & ~is_dear)
        if group.any()
    ]
