"""What a deed table's header says, from its words: a head such as price, qualifiers and a unit."""

import re
from functools import lru_cache
from typing import NamedTuple

from schemas.cell_text import fold
from wycena.readers.tables import units
from wycena.readers.tables.headers import FOREIGN_RANK, Heading

# Folded. `*` stands for any ending, and such a stem may also be cut short, as in `trans.`.
_HEADS = {
    "date": "data daty date dzien dnia dt termin miesiac",
    "area": "powierzchni* pow obszar areal area metraz surface",
    "price": "cena ceny cene cen price prices",
    "value": "wartosc* kwota kwoty value amount naleznosc",
    "share": "udzial* czesc share shares",
    "vat": "vat ptu",
    "currency": "walut* currency",
    "zoning": "przeznaczeni* mpzp plan planu planie zoning funkcj* miejscowy miejscowym",
    "precinct": "obreb* precinct",
    "town": "miejscowosc*",
    "remarks": "uwag* opis komentarz* adnotacj* remarks notes",
}
_QUALIFIERS = {
    "land": "grunt* gr dzial* dzialk* dzialek dz teren* ziemi parcel* land plot site niezabudowan*",
    "building": "budyn* bud budowy budowli zabudow* lokal lokalu lokali lokale lok mieszkani* "
    "mieszkaln* dom domu uzytkowa uzytkowej uzytk uzyt uz pu hali garaz* naniesien* "
    "building* floor usable house",
    "rooms": "izb* kubatur* pokoi pokoje kondygnacj* pietr* rooms storeys",
    "property": "nieruchomosc* property",
    "whole": "laczn* calkowit* calosc* calej cala ogolem ogoln* razem suma sumaryczn* total",
    "deal": "transakc* tr sprzeda* zbyci* zbyt* zakup* kupna nabyci* zawarci* podpisani* "
    "sporzadzeni* umow* uzyskan* osiagniet* wylicytowan* zaplacon* ostateczn* koncow* przetarg* "
    "rozstrzygnieci* wolnorynkow* zbywan* czynnosc* sale sold transaction purchase paid "
    "contract deal",
    "deed": "akt aktu akcie notarialn* rep repertorium dokument* deed",
    "acquired": "nabyt* nabywan* przypadajac* acquired",
    "net": "netto net",
    "gross": "brutto gross",
    "with": "z ze wraz tym plus incl including with",
    "without": "bez excl excluding without",
    "unit": "jednostkow* unit",
    "rate": "stawk* rate",
    "number": "nr numer* id identyfikator* oznaczeni* sygnatur* number no",
    "kind": "rodzaj* typ forma tryb type kind",
    "right": "praw* wlasnosc* wladani* uzytkowani* wieczyst*",
    # A figure that was never paid, or a day on which nothing was sold.
    "aside": "wywolawcz* ofert* rynkow* odtworzeniow* szacunkow* oszacowan* wycen* operat* "
    "skorygowan* korekt* aktualiz* zaktualizowan* aktualn* trend* sredni* min minimaln* max "
    "maksymaln* kurs* wadium postapieni* oplat* czynsz* prowizj* pcc pum gla potencjaln* wpis* "
    "modyfikacj* utworzeni* wydruk* asking offer assessed adjusted",
    # Of the land sold.
    "part": "las lasu lasow lesn* uzytkow uzytki ur orne ornych lak laki pastwisk* nieuzytk* klas* "
    "bonitac* przeliczeniow* biologiczn*",
    "filler": "w we wg za na do od i o po the of in per for size pole wielkosc* ewidencyjn* ew "
    "geodezyjn* egib rejestr* podatek podatku podatkiem nazwa symbol dane roln* budowlan* 1 "
    "zagospodarowani* przestrzenn* zgodnie ulamkow* dd mm rrrr yyyy",
}
_OF_THE_SALE = ("land", "property", "whole", "deal", "deed", "share", "acquired", "right")
_GUESSED_RANK = 100
_WORD = re.compile(r"m ?kw\b|k?m[2²?˛\ufffd]|[^\W\d_]+|\d+|[%€$£]")
_CAMEL_HUMP = re.compile(r"(?<=[a-ząćęłńóśźż]{2})(?=[A-ZĆŁŚŹŻ])")
_VAT_PERCENT = re.compile(r"\d+ ?%")
_BRACKETS = re.compile(r"[\[(]")
_TENDER = re.compile("przet|rozstrzyg|licyt")
_MOST_LETTERS = 200
_SCALES = {"tys": "tys", "tysiacach": "tys", "mln": "mln", "milionach": "mln"}


class Words(NamedTuple):
    """A header's parts. Units are folded, and "" if it gives none."""

    head: str
    meanings: frozenset[str]
    area_unit: str
    currency: str
    scale: str
    is_understood: bool

    def has(self, *meanings: str) -> bool:
        return not self.meanings.isdisjoint(meanings)

    def only(self, *meanings: str) -> bool:
        return self.is_understood and self.meanings <= {self.head, "filler", *meanings}

    @property
    def basis(self) -> str | None:
        """`net` or `gross`, if it says one."""
        is_net = self.has("net") or {"without", "vat"} <= self.meanings
        is_gross = self.has("gross") or {"with", "vat"} <= self.meanings
        return "net" if is_net and not self.has("gross") else "gross" if is_gross else None


_VOCABULARY = {
    word: meaning for meaning, words in (_HEADS | _QUALIFIERS).items() for word in words.split()
}
_STEMS = {word[:-1]: meaning for word, meaning in _VOCABULARY.items() if word.endswith("*")}


@lru_cache(maxsize=4096)
def _meaning(word: str) -> str | None:
    if word in _VOCABULARY:
        return _VOCABULARY[word]
    if stems := [stem for stem in _STEMS if word.startswith(stem)]:
        return _STEMS[max(stems, key=len)]
    cut_short = {meaning for stem, meaning in _STEMS.items() if stem.startswith(word)}
    return cut_short.pop() if len(word) > 2 and len(cut_short) == 1 else None


@lru_cache(maxsize=4096)
def read_words(header: str) -> Words:
    text = _CAMEL_HUMP.sub(" ", _VAT_PERCENT.sub(" ", header[:_MOST_LETTERS])).lower()
    text = re.sub(r"^c\.", "cena ", re.sub(r"\bp\. ?u\b", "pu", text)).replace("^", "")
    found = dict.fromkeys(("area_unit", "currency", "scale"), "")
    meanings: list[str | None] = []
    for word in map(fold, _WORD.findall(text)):
        if word in units.AREA and not (word == "a" and "deed" in meanings):
            found["area_unit"] = word
        elif word in _SCALES:
            found["scale"] = _SCALES[word]
        elif word in units.CURRENCIES and not units.ANY_MONEY[word]:
            # Of two currencies, a foreign one must not be lost.
            if found["currency"] in ("", "PLN"):
                found["currency"] = units.CURRENCIES[word]
        elif word not in ("%", "a"):
            meanings.append(_meaning(word))
    head = next((meaning for meaning in meanings if meaning in _HEADS), None) or ""
    known = frozenset(filter(None, meanings))
    return Words(head, known, **found, is_understood=None not in meanings)


@lru_cache(maxsize=4096)
def guess_heading(header: str) -> Heading | None:
    """The field that these words name. Words that are not understood make a figure's doubtful."""
    if header[:1].isdigit() and not header.startswith(("1 m", "1m", "1 ha")):
        return None
    words = read_words(header)
    head = words.head or _implied_head(words, header)
    if head in ("price", "value"):
        return _money(words, header)
    if head == "area":
        return _area(words, header)
    if head == "date":
        if words.has("aside", "building") and not words.has("deal"):
            return None
        rank = 13 if words.has("deal", "deed") else _GUESSED_RANK
        # The land changes hands by the deed, some weeks after the tender.
        rank += _TENDER.search(fold(header)) is not None
        is_sure = words.only("deal", "deed", "land", "property", "aside", "with")
        return Heading("sale_date", header, rank, is_doubtful=not is_sure)
    field = _other_field(words, header)
    unit = "%" if field in ("share", "vat_rate") and "%" in header else ""
    return Heading(field, header, _GUESSED_RANK, unit) if field else None


def _implied_head(words: Words, header: str) -> str:
    """`Netto`, `zł/m²` and `ha` need no noun."""
    if words.only("net", "gross", "whole", "land") and (words.basis or words.currency):
        return "price"
    return "area" if words.area_unit and words.only("land", "whole") and header != "A" else ""


def _money(words: Words, header: str) -> Heading | None:
    is_per_area = bool(words.area_unit) or words.has("unit")
    if words.has("aside") or (is_per_area and words.has("building", "part")):
        return None
    if words.has("building"):
        return Heading("building_detail", header, _GUESSED_RANK)
    field = {"net": "net_price", "gross": "gross_price", None: "price"}[words.basis]
    unit = words.scale + "zl" if words.scale or words.currency == "PLN" else ""
    if is_per_area:
        field, unit = "unit_price", (unit or "zl") + words.area_unit if words.area_unit else ""
    elif words.has("vat") and "+" in header:
        # VAT is to be added, or has been.
        return _figure("price", header, unit, is_sure=False, is_foreign=False)
    elif words.has("vat") and not words.basis:
        if words.has("rate") or "%" in _VAT_PERCENT.sub("", header):
            return Heading("vat_rate", header, _GUESSED_RANK)
        field = "vat"
    is_sure = words.only(
        *_OF_THE_SALE, "price", "value", "net", "gross", "with", "without", "vat", "unit"
    ) and not (words.has("net") and words.has("gross"))
    is_foreign = words.currency not in ("", "PLN") or words.has("currency")
    return _figure(field, header, "" if is_foreign else unit, is_sure, is_foreign)


def _area(words: Words, header: str) -> Heading | None:
    # `Obszar` with no unit is as often a district.
    if words.has("aside", "part") or "%" in header or fold(header) == "obszar":
        return None
    if words.has("building", "rooms"):
        return Heading("building_area", header, _GUESSED_RANK, words.area_unit)
    field = "acquired_area" if words.has("share", "acquired") else "area"
    is_sure = words.only(*_OF_THE_SALE, "with")
    return _figure(field, header, words.area_unit, is_sure, False)


def _figure(field: str, header: str, unit: str, is_sure: bool, is_foreign: bool) -> Heading:
    is_foreign |= not is_sure and not unit and _BRACKETS.search(header) is not None
    rank = _GUESSED_RANK + (not is_sure) + FOREIGN_RANK * is_foreign
    return Heading(field, header, rank, unit, is_foreign, is_doubtful=not is_sure)


def _other_field(words: Words, header: str) -> str | None:
    if words.head == "remarks":
        return "built" if words.has("building") else "remarks"
    if words.head in ("precinct", "town"):
        return "precinct" if words.has("precinct") else "locality_name"
    if words.has("rooms") or (words.has("building") and not words.head):
        # A building's number is an address, which a bare plot may have too.
        if words.has("number"):
            return "building_detail" if re.search("lok|miesz", fold(header)) else None
        is_detail = words.has("rooms") or re.search("rok|year", fold(header))
        return "building_detail" if is_detail else "built" if _is_built(words) else None
    if words.head == "vat" and words.only("rate", "value", "with", "deal"):
        return "vat_rate" if words.has("rate") or "%" in _VAT_PERCENT.sub("", header) else "vat"
    allowed = {
        "share": ("share", "land", "property", "deal", "acquired", "right"),
        "currency": ("currency", "price", "deal"),
        "zoning": ("zoning_code", "land", "property", "number", "with"),
    }
    if words.head:
        name, *qualifiers = allowed.get(words.head, ("",))
        return name if name and words.only(*qualifiers) else None
    for field, needed, others in (
        ("parcels", {"land"}, ("number",)),
        ("deed", {"deed"}, ("number",)),
        ("land_right", {"right"}, ("kind", "land", "property", "deal")),
        ("sale_kind", {"kind", "deal"}, ()),
        ("property_kind", {"kind", "property"}, ("land",)),
    ):
        is_numbered = "number" not in others or words.has("number") or "rep" in fold(header)
        if needed <= words.meanings and words.only(*needed, *others) and is_numbered:
            return field
    return None


def _is_built(words: Words) -> bool:
    """`Typ budynku` says what stands there; `Warunki zabudowy` says what may."""
    return words.only("building", "kind", "land", "property")
