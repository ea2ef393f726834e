"""A transaction of any format as one sale of undeveloped land."""

import hashlib
import re
from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

from schemas import register_codes as codes
from wycena.language import Phrase, joined, phrase
from wycena.readers.rcn import values
from wycena.readers.rcn.areas import BY_PRICE, Area, property_area, unit_by_price
from wycena.readers.rcn.prices import land_price
from wycena.readers.rcn.records import AREA, SHARE, Parcel, Property, Transaction, Unusable

_OTHER_KINDS = {
    "developed_land": phrase("developed land"),
    "building": phrase("a building"),
    "premises": phrase("a flat or other premises"),
    "undeveloped_land": phrase("land called undeveloped, but listed with a building or premises"),
    None: phrase("a property whose kind is not stated"),
}
_PRECINCT = re.compile(r"[0-9]{6}_[0-9]\.[0-9]{4}")
# Of 300504_5.0005: the precinct, commune, county and voivodeship.
_UNIT_LENGTHS = (13, 8, 4, 2)
_DIGITS = re.compile(r"[0-9]+")


class Sale(NamedTuple):
    """The columns of `schemas.tables.DEEDS` that the register fills."""

    line: int
    sheet: str | None
    sale_id: str | None
    sale_date: str
    parcels: str | None
    area_m2: float
    price_pln: float
    share: float | None
    vat_pln: float | None
    zoning: str | None
    land_right: str | None
    sale_kind: str | None
    teryt: str | None
    precinct: str | None
    locality_name: str | None
    easting_m: float | None
    northing_m: float | None
    version: str | None
    deed_hash: str | None
    flags: str | None


def land_of(transaction: Transaction) -> list[Property]:
    return [
        item
        for item in transaction.properties
        if codes.property_kind(item.kind) == "undeveloped_land" and not item.has_buildings
    ]


def why_not_land(transaction: Transaction) -> Phrase:
    return _not_land(frozenset(codes.property_kind(item.kind) for item in transaction.properties))


@cache
def _not_land(kinds: frozenset[str | None]) -> Phrase:
    names = joined("; ", sorted(_OTHER_KINDS[kind] for kind in kinds))
    return phrase("not a sale of undeveloped land: {kinds}", kinds=names)


def sale_id(transaction: Transaction) -> str | None:
    if not transaction.local_id:
        return None
    return f"{transaction.county}/{transaction.namespace}/{transaction.local_id}"


def deed_hash(transaction: Transaction) -> str | None:
    """Tells one deed from another without keeping its number. The notary plays no part."""
    if not (numbers := _DIGITS.findall(transaction.deed_number)):
        return None
    # "Rep. A 1234/2020" and "1234/20" are one deed, and the date holds the year.
    day = transaction.deed_date[:10]
    if len(numbers) > 1 and numbers[-1] in (day[:4], day[2:4]):
        numbers.pop()
    text = " ".join([day, *(number.lstrip("0") for number in numbers)])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def land_sale(
    transaction: Transaction, land: Sequence[Property], area_unit: str | None, today: date
) -> Sale:
    """Raises Unusable if the land has no sure date, price or area."""
    if transaction.defect or not land:
        raise Unusable(transaction.defect or phrase("it lists no property"))
    sale_date = values.deed_date(transaction.deed_date, today)
    price = land_price(transaction, land)
    if area_unit == BY_PRICE:
        area_unit = unit_by_price(land, price.gross_pln)
    areas = [property_area(item, area_unit) for item in land]
    acquired_m2 = sum(area.acquired_m2 for area in areas)
    if (area_m2 := round(acquired_m2, 6)) == 0:
        raise Unusable(phrase("the area acquired is next to nothing"), AREA)
    share = _share(land, areas, acquired_m2)
    kind = codes.sale_kind(transaction.kind)
    # The store adds the flags that follow from the columns, such as a fractional share.
    raised = {
        "unknown_sale_kind": kind is None,
        "unknown_share": share is None,
        "area_disagrees": any(area.disagrees for area in areas),
    }
    parcels = [parcel for item in land for parcel in item.parcels]
    ids = sorted({parcel.cadastral_id for parcel in parcels} - {""})
    teryt, localities = _teryt(ids), {parcel.locality for parcel in parcels} - {""}
    largest, _ = max(zip(land, areas, strict=True), key=lambda pair: pair[1].acquired_m2)
    return Sale(
        transaction.line,
        transaction.member,
        sale_id(transaction),
        sale_date.isoformat(),
        ", ".join(ids) or None,
        area_m2,
        price.gross_pln if price.vat_pln is None else round(price.gross_pln - price.vat_pln, 2),
        share,
        price.vat_pln,
        codes.zoning_codes(";".join([parcel.zoning for parcel in parcels])),
        codes.land_right(largest.right),
        kind,
        teryt or transaction.county or None,
        teryt.partition(".")[2] or None,
        localities.pop() if len(localities) == 1 else None,
        *_centroid(land, areas),
        values.version(transaction.version) or None,
        deed_hash(transaction),
        ",".join([*(flag for flag, holds in raised.items() if holds), *price.flags]) or None,
    )


def _share(land: Sequence[Property], areas: Sequence[Area], acquired_m2: float) -> float | None:
    """The acquired part of all the parcels, each counted once."""
    if len(land) == 1:
        return areas[0].share
    sold: dict[str, float] = {}
    whole_m2: dict[object, float] = {}
    for position, (item, area) in enumerate(zip(land, areas, strict=True)):
        ids = _cadastral_ids(item.parcels)
        whole_m2[ids or position] = area.whole_m2
        for cadastral_id in ids:
            sold[cadastral_id] = sold.get(cadastral_id, 0) + (area.share or 0)
    if max(sold.values(), default=0) > 1 + 1e-9:
        raise Unusable(phrase("its properties sell more than the whole of one parcel"), SHARE)
    if any(area.share is None for area in areas):
        return None
    return min(1.0, float(f"{acquired_m2 / sum(whole_m2.values()):.12g}"))


def _cadastral_ids(parcels: Sequence[Parcel]) -> frozenset[str]:
    return frozenset(parcel.cadastral_id for parcel in parcels if parcel.cadastral_id)


def _teryt(cadastral_ids: Sequence[str]) -> str:
    """The smallest unit that holds every parcel."""
    precincts = [text for text in cadastral_ids if _PRECINCT.match(text)]
    for length in _UNIT_LENGTHS:
        if len(units := {text[:length] for text in precincts}) == 1:
            return units.pop()
    return ""


def _centroid(land: Sequence[Property], areas: Sequence[Area]) -> tuple[float | None, float | None]:
    """Weighted by the area acquired, so that a share of a long road does not move it."""
    weight_m2 = easting = northing = 0.0
    for item, area in zip(land, areas, strict=True):
        for parcel in item.parcels:
            if outline := parcel.outline:
                part_m2 = outline.area_m2 * (area.share or 1.0)
                weight_m2 += part_m2
                easting += part_m2 * outline.easting_m
                northing += part_m2 * outline.northing_m
    if not weight_m2:
        return None, None
    return round(easting / weight_m2, 2), round(northing / weight_m2, 2)
