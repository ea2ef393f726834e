"""One price for a transaction's land, out of the register's three levels, and its VAT."""

from collections.abc import Sequence
from typing import NamedTuple

from schemas import register_codes as codes
from wycena.language import phrase
from wycena.readers.rcn import values
from wycena.readers.rcn.records import PRICE, VAT, Parcel, Property, Transaction, Unusable

_TOLERANCE = 0.005
# Today's rates and those before 2011, as per cent and as fractions.
_VAT_RATES = {
    **{float(rate): rate / 100 for rate in (5, 7, 8, 22, 23)},
    **{rate / 100: rate / 100 for rate in (5, 7, 8, 22, 23)},
}
_MOST_VAT_IN_GROSS = 23 / 123
_CHARGE_VAT = ("legal_person", "local_government", "state_treasury")


class Price(NamedTuple):
    gross_pln: float
    vat_pln: float | None
    flags: list[str]


def land_price(transaction: Transaction, land: Sequence[Property]) -> Price:
    """The price of `land`, which is all of the transaction's properties or some of them."""
    is_all_land = len(land) == len(transaction.properties)
    unreadable: list[Unusable] = []
    total_pln = _price(transaction.price, unreadable)
    parts_pln = [_property_price(item, unreadable) for item in land]
    stated_pln = [part for part in parts_pln if part]
    if len(stated_pln) < len(land) and not (is_all_land and total_pln):
        if unreadable:
            raise unreadable[0]
        if not is_all_land:
            raise Unusable(
                phrase("land sold with other property, and without a price of its own"), PRICE
            )
        raise Unusable(phrase("no price covers all of its land"), PRICE)
    if is_all_land and total_pln:
        gross_pln, flags = _reconciled(transaction, total_pln, parts_pln)
    else:
        gross_pln, flags = sum(stated_pln), [] if is_all_land else ["part_of_larger_sale"]
        _check_parts(transaction, total_pln, gross_pln)

    is_whole = is_all_land and gross_pln >= (total_pln or 0)
    try:
        vat_pln, from_rate = _vat(transaction.vat if is_whole else "", land, parts_pln, gross_pln)
    except _UnclearVat:
        return Price(gross_pln, None, [*flags, "vat_unknown"])
    if from_rate:
        flags.append("vat_from_rate")
    elif vat_pln is None:
        if codes.party(transaction.seller) in _CHARGE_VAT or transaction.vat.strip("0."):
            flags.append("vat_unknown")
    elif vat_pln > gross_pln * (_MOST_VAT_IN_GROSS + _TOLERANCE):
        reason = phrase(
            "the VAT is more than a gross price can hold at 23%, so one of them is wrong"
        )
        raise Unusable(reason, VAT, f"{vat_pln:.2f}")
    return Price(gross_pln, vat_pln, flags)


def total_price(transaction: Transaction) -> float | None:
    return _price(transaction.price, [])


def _price(text: str, unreadable: list[Unusable]) -> float | None:
    """An unreadable price is passed over while another level can stand in for it."""
    try:
        return values.amount(text, PRICE)
    except Unusable as problem:
        unreadable.append(problem)
        return None


def _property_price(item: Property, unreadable: list[Unusable]) -> float | None:
    if own_pln := _price(item.price, unreadable):
        return own_pln
    parts_pln = [_price(parcel.price, unreadable) or 0.0 for parcel in item.parcels]
    return sum(parts_pln) if parts_pln and all(parts_pln) else None


def _repeated(item: Property) -> bool:
    """Whether the property's price is made of one figure that stands on each of its parcels."""
    prices = {_price(parcel.price, []) for parcel in item.parcels}
    return len(item.parcels) > 1 and len(prices) == 1 and not _price(item.price, [])


def _reconciled(
    transaction: Transaction, total_pln: float, parts_pln: list[float | None]
) -> tuple[float, list[str]]:
    """The transaction's price, unless its parts all have prices and come to less."""
    stated_pln = [part for part in parts_pln if part]
    sum_pln = sum(stated_pln)
    if not stated_pln or _same(sum_pln, total_pln):
        return total_pln, []
    if sum_pln > total_pln:
        copies = [len(item.parcels) if _repeated(item) else 1 for item in transaction.properties]
        pairs = zip(parts_pln, copies, strict=True)
        repeats_total = all(_same(part / count, total_pln) for part, count in pairs if part)
        return total_pln, [] if repeats_total else ["prices_disagree"]
    parts_are_net = _same(sum_pln + (_price(transaction.vat, []) or 0), total_pln)
    if len(stated_pln) < len(parts_pln) or parts_are_net:
        return total_pln, []
    return sum_pln, ["prices_disagree"]


def _check_parts(transaction: Transaction, total_pln: float | None, land_pln: float) -> None:
    """Offices copy a total onto each part, so prices that look copied are not added up."""
    properties = transaction.properties
    parts_pln = [_property_price(item, []) or 0.0 for item in properties]
    if total_pln and _same(sum(parts_pln), total_pln) and land_pln < total_pln:
        return
    if total_pln and (sum(parts_pln) > total_pln or land_pln >= total_pln):
        raise Unusable(
            phrase("land sold with other property, at a price that seems the total"), PRICE
        )
    if (len(parts_pln) > 1 and len(set(parts_pln)) == 1) or any(map(_repeated, properties)):
        reason = phrase(
            "each of its parts has the same price, which may be each one's or the total"
        )
        raise Unusable(reason, PRICE)


class _UnclearVat(Exception):
    pass


def _vat(
    total_text: str, land: Sequence[Property], parts_pln: list[float | None], gross_pln: float
) -> tuple[float | None, bool]:
    """The VAT in the price, from the highest level that states any, and whether from a rate."""
    if stated := _vat_field(total_text):
        return _vat_amount(stated, gross_pln)
    parts: Sequence[Property | Parcel] = land
    fields = [_vat_field(item.vat) for item in land]
    if not any(fields):
        parts = [parcel for item in land for parcel in item.parcels]
        fields = [_vat_field(parcel.vat) for parcel in parts]
        parts_pln = [_price(parcel.price, []) for parcel in parts]
    if not any(fields):
        return None, False
    if len(set(fields)) == 1 and fields[0]:
        # One rate on every part, or the transaction's whole VAT copied onto each.
        is_copy = fields[0] * len(fields) > gross_pln * (_MOST_VAT_IN_GROSS + _TOLERANCE)
        if len(fields) == 1 or fields[0] in _VAT_RATES or is_copy:
            return _vat_amount(fields[0], gross_pln)
    if not any(field in _VAT_RATES for field in fields):
        return sum(field or 0.0 for field in fields), False
    if not _same(sum(part or 0.0 for part in parts_pln), gross_pln) or None in parts_pln:
        raise _UnclearVat
    pairs = zip(fields, parts_pln, strict=True)
    return sum(_vat_amount(field, part)[0] for field, part in pairs if field and part), True


def _vat_field(text: str) -> float | None:
    try:
        return values.amount(text.removesuffix("%"), VAT)
    except Unusable:
        raise _UnclearVat from None


def _vat_amount(stated: float, gross_pln: float) -> tuple[float, bool]:
    if rate := _VAT_RATES.get(stated):
        return round(gross_pln * rate / (1 + rate), 2), True
    return stated, False


def _same(one_pln: float, other_pln: float) -> bool:
    return abs(one_pln - other_pln) <= _TOLERANCE * other_pln
