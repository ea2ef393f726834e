"""Where sales lie, by TERYT code or by the name of a precinct or a locality."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from schemas.cell_text import fold
from schemas.evidence import Sale
from schemas.land import Parcel, is_teryt_code
from wycena.errors import InputError, suggest
from wycena.language import phrase
from wycena.methods.land.outliers import Kinds
from wycena.methods.land.sample import Indices

_COMMUNE_DIGITS = 7
_PRECINCT_DIGITS = 11
# As in "Leśnica (33)", "0033 Leśnica" and "obręb nr 33 - Leśnica".
_BESIDE_A_NAME = re.compile(r"\b(obr.b|obr|nr|\d+)\b", re.IGNORECASE)
_NUMBER = re.compile(r"\d+")


class Place(NamedTuple):
    """Labels that are equal for land in one commune, and in one precinct. None is unknown."""

    commune: str | None = None
    precinct: str | None = None


def within(places: Sequence[str], sales: Sequence[Sale], key: str) -> Callable[[Sale], bool]:
    """The test of whether a sale lies in any of the places.

    A name also takes the sales that have only its precinct's code, if another sale has both.
    """
    prefixes = [_digits(place) for place in places if is_teryt_code(place)]
    names = [place for place in places if not is_teryt_code(place)]
    for name in names:
        prefixes += _codes_of(name, sales, key)
    starts = tuple(prefixes)
    return lambda sale: (
        _digits(sale.teryt).startswith(starts)
        or any(_names(name, sale.precinct) or _names(name, sale.locality_name) for name in names)
    )


def has_place(sale: Sale) -> bool:
    return bool(sale.teryt or sale.precinct or sale.locality_name)


def commune_code(teryt: str | None) -> str:
    """As in 020101_1. Empty if the code names no commune."""
    digits = _digits(teryt)
    return f"{digits[:6]}_{digits[6]}" if len(digits) >= _COMMUNE_DIGITS else ""


def kinds_of(sales: Sequence[Sale]) -> Kinds:
    """A name stands in where there is no code."""
    codes = [_digits(sale.teryt) for sale in sales]
    communes = [
        code[:_COMMUNE_DIGITS] or _parts(sale.locality_name)
        for code, sale in zip(codes, sales, strict=True)
    ]
    precincts = (
        code
        if len(code) == _PRECINCT_DIGITS
        else (commune, _parts(sale.precinct or sale.locality_name))
        for code, commune, sale in zip(codes, communes, sales, strict=True)
    )
    zones = ((sale.zoning or "").upper() for sale in sales)
    return Kinds(_numbered(zones), _numbered(communes), _numbered(precincts))


@lru_cache(maxsize=16_384)
def place_of(teryt: str | None, precinct: str | None, locality: str | None) -> Place:
    """A name stands in where there is no code."""
    code = _digits(teryt)
    commune = code[:_COMMUNE_DIGITS] or _parts(locality)[0]
    if len(code) == _PRECINCT_DIGITS:
        return Place(commune, code)
    words, numbers = _parts(precinct or locality)
    if len(code) == _COMMUNE_DIGITS and precinct and len(numbers) == 1:
        return Place(commune, f"{code}{numbers[0]:04}")
    name = words or ".".join(map(str, numbers))
    return Place(commune or None, f"{commune} {name}" if name else None)


def parcel_place(parcel: Parcel, sales: Sequence[Sale], key: str) -> Place:
    """The parcel's place under the labels of the sales, which may state theirs in another way."""
    written = [text for text in (parcel.precinct, parcel.teryt) if text]
    if not written:
        return Place()
    # A precinct's number can look like a county's code.
    coded = [text for text in written if is_teryt_code(text)]
    codes = [_digits(text) for text in coded if text == parcel.teryt or len(text) > 4]
    name = next((text for text in written if _digits(text) not in codes), None)
    code = max(codes, key=len, default="")
    stated = Counter((sale.teryt, sale.precinct, sale.locality_name) for sale in sales)
    inside = [each for each in stated if not each[0] or _digits(each[0]).startswith(code)]
    if len(code) == _PRECINCT_DIGITS and (not name or any(each[0] for each in inside)):
        return place_of(code, None, None)
    if len(code) == _PRECINCT_DIGITS:
        code = code[:_COMMUNE_DIGITS]
        inside = [each for each in stated if not each[0] or _digits(each[0]).startswith(code)]
    in_precinct = [each for each in inside if name and _is_precinct(name, *each[:2])]
    found = in_precinct or [each for each in inside if name and _names(name, each[2])]
    places = Counter[Place]()
    for each in found:
        places[place_of(*each)] += stated[each]
    communes = sorted({_digits(each[0])[:_COMMUNE_DIGITS] for each in found if each[0]})
    if len(communes) > 1:
        raise InputError(
            f"{key}.precinct" if name == parcel.precinct else f"{key}.teryt",
            phrase("{count} communes have a precinct '{name}'", count=len(communes), name=name),
            phrase(
                "Give the parcel's teryt: {written}.",
                written=", ".join(sorted({each[0] for each in found if each[0]})),
            ),
        )
    if places:
        commonest = max(sorted(places, key=str), key=places.__getitem__)
        # A town's name covers many precincts.
        return commonest if in_precinct or len(places) == 1 else Place(commonest.commune)
    # A commune's code may be written without its last digit, and a city is its own county.
    wider = {_digits(each[0])[:_COMMUNE_DIGITS] for each in inside if code and each[0]}
    return place_of(wider.pop() if len(wider) == 1 else code, name, None)


def _is_precinct(name: str, teryt: str | None, precinct: str | None) -> bool:
    code = _digits(teryt)
    by_code = len(code) == _PRECINCT_DIGITS and _parts(name) == ("", (int(code[_COMMUNE_DIGITS:]),))
    return by_code or _names(name, precinct)


def _codes_of(name: str, sales: Sequence[Sale], key: str) -> list[str]:
    named = [sale for sale in sales if _names(name, sale.precinct)]
    if not named and not any(_names(name, sale.locality_name) for sale in sales):
        stated = {text for sale in sales for text in (sale.precinct, sale.locality_name) if text}
        known = {_BESIDE_A_NAME.sub("", text).strip(" ().-") or text for text in stated}
        raise InputError(
            key,
            phrase("'{name}' is not a TERYT code, nor any sale's precinct or locality", name=name),
            suggest(name, stated if _parts(name)[1] else known)
            if known
            else phrase("These sales name none: give a code."),
        )
    codes = {_digits(sale.teryt) for sale in named}
    communes = sorted({code[:_COMMUNE_DIGITS] for code in codes if len(code) >= _COMMUNE_DIGITS})
    if len(communes) > 1:
        written = sorted({sale.teryt for sale in named if sale.teryt})
        raise InputError(
            key,
            phrase("{count} communes have a precinct '{name}'", count=len(communes), name=name),
            phrase("Give its code: {written}.", written=", ".join(written)),
        )
    return [code for code in codes if len(code) == _PRECINCT_DIGITS]


def _names(wanted: str, stated: str | None) -> bool:
    """A number that stands beside a name counts only if both give one."""
    (words, numbers), (stated_words, stated_numbers) = _parts(wanted), _parts(stated)
    if not words:
        return bool(numbers) and numbers == stated_numbers
    return words == stated_words and (numbers == stated_numbers or not (numbers and stated_numbers))


@lru_cache(maxsize=4096)
def _parts(name: str | None) -> tuple[str, tuple[int, ...]]:
    words = fold(_BESIDE_A_NAME.sub("", name or ""))
    return words, tuple(map(int, _NUMBER.findall(name or "")))


def _digits(teryt: str | None) -> str:
    return (teryt or "").replace("_", "").replace(".", "")


def _numbered(labels: Iterable[Hashable]) -> Indices:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels], np.intp)
