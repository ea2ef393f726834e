"""The area that a property's buyer acquired: its parcels' areas times the share."""

from collections.abc import Sequence
from typing import NamedTuple

from wycena.language import phrase
from wycena.readers.rcn import values
from wycena.readers.rcn.records import AREA, PARCEL_AREA, PROPERTY_AREA, Property, Unusable

_M2_IN = {"m2": 1.0, "ha": 10_000.0}
_UNITS = {"m2": "m2", "m²": "m2", "m^2": "m2", "ha": "ha"}
# Old cadastral areas differ from the surveyed outline by up to a fifth.
_CLOSE_RATIO = 1.25
# The units are 10,000 apart, so an outline this near still settles which one is meant.
_SAME_UNIT_RATIO = 10.0
_STATED_AREAS_RATIO = 1.02
_ROUNDING_M2 = 1.0
# In place of a default unit, for a layer that was saved as a table and lost its outlines.
BY_PRICE = "by_price"
_CREDIBLE_M2 = (20, 50_000_000)
_CREDIBLE_PLN_M2 = (0.3, 50_000)


class Area(NamedTuple):
    whole_m2: float
    # None is not stated, which is not the same as the whole.
    share: float | None
    disagrees: bool

    @property
    def acquired_m2(self) -> float:
        return self.whole_m2 * (self.share or 1.0)


def property_area(item: Property, default_unit: str | None) -> Area:
    share = values.share(item.share)
    stated = [values.amount(parcel.area, PARCEL_AREA) for parcel in item.parcels]
    if not stated or None in stated:
        return _area_without_parcels(item, share, default_unit)
    whole_m2, disagrees = 0.0, False
    for parcel, value in zip(item.parcels, stated, strict=True):
        outline_m2 = parcel.outline and parcel.outline.area_m2
        area_m2, is_off = _in_m2(value or 0.0, parcel.area_unit, outline_m2, default_unit)
        whole_m2 += area_m2
        disagrees |= is_off
    area = Area(whole_m2, share, disagrees)
    return area if _property_confirms(item, area) else area._replace(disagrees=True)


def unit_by_price(land: Sequence[Property], price_pln: float) -> str | None:
    """The only unit that gives a credible area and price per m². The cadastre's m² are whole."""
    credible = []
    for unit in _M2_IN:
        areas = [property_area(item, unit) for item in land]
        whole_m2, acquired_m2 = sum(a.whole_m2 for a in areas), sum(a.acquired_m2 for a in areas)
        if (
            _CREDIBLE_M2[0] <= whole_m2 <= _CREDIBLE_M2[1]
            and _CREDIBLE_PLN_M2[0] * acquired_m2 <= price_pln <= _CREDIBLE_PLN_M2[1] * acquired_m2
            and (unit == "ha" or whole_m2 % 1 == 0)
        ):
            credible.append(unit)
    return credible[0] if len(credible) == 1 else None


def _in_m2(
    value: float, stated_unit: str, outline_m2: float | None, default_unit: str | None
) -> tuple[float, bool]:
    """The area, and whether it or its stated unit disagrees with the outline."""
    unit = _UNITS.get(stated_unit.strip().lower())
    if stated_unit and not unit:
        raise Unusable(phrase("the area's unit is neither m2 nor ha"), AREA)
    if outline_m2:
        for fitting, m2_in_unit in _M2_IN.items():
            ratio = _ratio(value * m2_in_unit, outline_m2)
            if ratio <= _SAME_UNIT_RATIO:
                return value * m2_in_unit, ratio > _CLOSE_RATIO or unit not in (None, fitting)
    if not (unit := unit or default_unit):
        raise Unusable(
            phrase("the area has no unit, and its outline fits neither m2 nor ha: give --area-unit")
            if outline_m2
            else phrase("the area has no unit, and no outline to show it: give --area-unit"),
            AREA,
            f"{value:g}",
        )
    return value * _M2_IN[unit], bool(outline_m2)


def _property_confirms(item: Property, area: Area) -> bool:
    """The property's own area may or may not include the share, so either is a match."""
    try:
        stated = values.amount(item.area, PROPERTY_AREA)
    except Unusable:
        return False
    if stated is None:
        return True
    ratio, unit = min(
        (1.0 if abs(stated * m2 - area_m2) <= _ROUNDING_M2 else _ratio(stated * m2, area_m2), unit)
        for unit, m2 in _M2_IN.items()
        for area_m2 in (area.whole_m2, area.acquired_m2)
    )
    if ratio > _CLOSE_RATIO and area.share:
        raise Unusable(
            phrase(
                "the property's area is far from its parcels', so a parcel may be missing from the "
                "file or only a part of one was sold"
            ),
            PROPERTY_AREA,
            item.area,
        )
    return ratio <= _STATED_AREAS_RATIO and _UNITS.get(item.area_unit.lower(), unit) == unit


def _area_without_parcels(item: Property, share: float | None, default_unit: str | None) -> Area:
    stated = values.amount(item.area, PROPERTY_AREA)
    if stated is None:
        raise Unusable(phrase("neither the property nor each of its parcels has an area"), AREA)
    outlines_m2 = [parcel.outline.area_m2 for parcel in item.parcels if parcel.outline]
    outline_m2 = sum(outlines_m2) if len(outlines_m2) == len(item.parcels) else None
    if share is None or share == 1:
        area_m2, disagrees = _in_m2(stated, item.area_unit, outline_m2, default_unit)
        return Area(area_m2, share, disagrees)
    readings_m2 = [
        whole_m2
        for m2_in_unit in _M2_IN.values()
        for whole_m2 in (stated * m2_in_unit, stated * m2_in_unit / share)
        if outline_m2 and _ratio(whole_m2, outline_m2) <= _CLOSE_RATIO
    ]
    if len(readings_m2) != 1:
        raise Unusable(
            phrase(
                "a share was sold, and nothing shows whether the property's area "
                "already includes it"
            ),
            PROPERTY_AREA,
            item.area,
        )
    return Area(readings_m2[0], share, disagrees=False)


def _ratio(one: float, other: float) -> float:
    return one / other if one > other else other / one
