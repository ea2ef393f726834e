"""The register's code lists, and the words that people write for them, as stored codes.

The lists are those of annex 9 to the 2021 land and building records regulation (RCN 1.4 and 1.5).
A county's GML carries the number, and GUGiK's flat files the label.
"""

from collections.abc import Mapping
from functools import lru_cache

from schemas.cell_text import fold

# The misspelt labels are the register's own.
_ZONING = {
    "BP": ("brakMPZPLubWZ", "brak MPZP", "brak planu"),
    "WZ": ("decyzjaWarunkiZabudowy", "dezycjaWarunkiZabudowy", "warunki zabudowy"),
    "MN": ("budownictwoMieszkanioweJednorodzinne",),
    "MW": ("budownictwoMieszkanioweWielorodzinne",),
    "U": ("terenZabudowyUslugowej",),
    "UC": (
        "terenRozmieszczeniaDuzychObiektowHandlowych",
        "terenRozmieszczeniaDuzcychObiektowHandlowych",
    ),
    "P": ("terenObiektowProdukcyjnychSkladowIMagazynow",),
    "US": ("terenSportuIRekreacji",),
    "R": ("terenRolniczy",),
    "RU": ("terenObslugiProdukcjiWGospodarstwachRolnych",),
    "RM": ("terenZabudowyZagrodowejGospodarstwRolnych",),
    "PG": ("obszarITerenGorniczy",),
    "ZN": ("terenZieleniObjetyFormaOchronyPrzyrody",),
    "ZL": ("las",),
    "ZP": ("terenZieleniUrzadzonej",),
    "ZD": ("terenOgrodowDzialkowych",),
    "ZC": ("cmentarz",),
    "WM": ("terenWodPowierzchniowychMorskich",),
    "WS": ("terenWodPowierzchniowychSrodladowych",),
    "KD": ("terenDrogPublicznych",),
    "KDW": ("terenDrogWewnetrznych",),
    "KW": ("terenKomunikacjiWodnejSzlakWodny",),
    "TIT": ("terenInfrastrukturyTechnicznej",),
    "INN": ("innyNiewymieniony",),
}
_LAND_RIGHTS = {
    "freehold": ("1", "wlasnoscNieruchomosciGruntowej", "własność", "prawo własności", "wł."),
    "perpetual_usufruct": (
        *("2", "uzytkowanieWieczyste", "prawo użytkowania wieczystego", "UW"),
        *("wieczyste użytkowanie", "użytk. wieczyste", "uż. wiecz."),
    ),
}
_SALE_KINDS = {
    "open_market": ("1", "wolnyRynek", "wolnorynkowa", "rynkowa", "sprzedaż wolnorynkowa"),
    "without_tender": ("2", "sprzedazBezprzetargowa", "bezprzetargowa"),
    "tender": ("3", "sprzedazPrzetargowa", "przetargowa", "przetarg"),
    "enforcement": ("4", "sprzedazWPostepowaniuEgzekucyjnym", "egzekucyjna", "egzekucja"),
    "public_purpose": ("5", "sprzedazNaCelPubliczny", "cel publiczny", "na cel publiczny"),
    "discounted": ("6", "sprzedazZBonifikata", "z bonifikatą", "bonifikata"),
}
_PROPERTY_KINDS = {
    "undeveloped_land": ("1", "nieruchomoscGruntowaNiezabudowana"),
    "developed_land": ("2", "nieruchomoscGruntowaZabudowana"),
    "building": ("3", "nieruchomoscBudynkowa"),
    "premises": ("4", "nieruchomoscLokalowa"),
}
_PARTIES = {
    "state_treasury": ("1", "skarbPanstwa"),
    "local_government": ("2", "jednostkaSamorzaduTerytorialnego"),
    "natural_person": ("3", "osobaFizyczna"),
    "legal_person": ("4", "osobaPrawna"),
}

LAND_RIGHTS = tuple(_LAND_RIGHTS)
SALE_KINDS = tuple(_SALE_KINDS)


def _by_label(codes: Mapping[str, tuple[str, ...]]) -> dict[str, str]:
    return {fold(label): code for code, labels in codes.items() for label in (code, *labels)}


_ZONING_BY_LABEL = _by_label(_ZONING)
_LAND_RIGHT_BY_LABEL = _by_label(_LAND_RIGHTS)
_SALE_KIND_BY_LABEL = _by_label(_SALE_KINDS)
_PROPERTY_KIND_BY_LABEL = _by_label(_PROPERTY_KINDS)
_PARTY_BY_LABEL = _by_label(_PARTIES)


@lru_cache(maxsize=4096)
def zoning_codes(text: str) -> str | None:
    """Plan codes joined by `;`, in order, each once. A plan's own symbol, such as PZ, is kept."""
    parts = (part.strip() for part in text.split(";"))
    codes = (_ZONING_BY_LABEL.get(fold(part), part) for part in parts if part)
    return ";".join(dict.fromkeys(codes)) or None


@lru_cache(maxsize=256)
def land_right(text: str) -> str | None:
    """One of LAND_RIGHTS, or None if the text is empty or names none of them."""
    return _LAND_RIGHT_BY_LABEL.get(fold(text))


@lru_cache(maxsize=256)
def sale_kind(text: str) -> str | None:
    """One of SALE_KINDS, or None if the text is empty or names none of them."""
    return _SALE_KIND_BY_LABEL.get(fold(text))


@lru_cache(maxsize=256)
def property_kind(text: str) -> str | None:
    return _PROPERTY_KIND_BY_LABEL.get(fold(text))


@lru_cache(maxsize=256)
def party(text: str) -> str | None:
    return _PARTY_BY_LABEL.get(fold(text))
