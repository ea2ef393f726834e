"""What each column of a rent roll holds. A header is understood whole, or not at all."""

import re
from typing import Literal, NamedTuple

from schemas.cell_text import Cell, cell_text, fold

Period = Literal["month", "year"]

_LEASE = r"( (umowy|okresu|trwania|obowiazywania|najmu|dzierzawy))*"
_TERM = r"((okres|czas|termin|umowa|najem|data)" + _LEASE + " )?"
_RENT = r"(stawka|kwota|stawka czynszu|kwota czynszu|czynsz|rent|rate)"
_MEANINGS = {
    "tenant": r"najemca|dzierzawca|nazwa( najemcy| dzierzawcy)?|tenant( name)?|name",
    "unit": r"lokal|(nr|numer|oznaczenie) lokalu|modul|unit",
    "use": r"(rodzaj|typ)( powierzchni| lokalu)?|funkcja|use",
    "area_m2": r"(pow|powierzchnia)( najmu| najmowana| wynajeta| uzytkowa| gla)?|metraz|gla|area",
    "rent": rf"(base |passing )?{_RENT}( (najmu|dzierzawny|bazow[ya]|podstawow[ya]|umown[ya]))*",
    "market_rent": rf"{_RENT} rynkow(y|a|ego)|market rent|erv",
    "currency": r"waluta( czynszu| umowy)?|currency",
    "starts": rf"{_TERM}(od|poczatek|poczatku|rozpoczecie|rozpoczecia){_LEASE}"
    r"|(lease )?start( date)?",
    "ends": rf"{_TERM}(do|koniec|konca|zakonczeni[ea]|wygasnieci[ea]){_LEASE}"
    r"|(lease )?(end|expiry)( date)?",
    "rent_free_months": r"wakacje czynszowe|zwolnienie z czynszu|okres bezczynszowy|rent free",
    "void_months": r"(okres pustostanu|pustostan)( po umowie)?|void",
    "indexation_rate": r"(indeksacja|waloryzacja)( czynszu)?|indexation",
    "vacancy_rate": r"(wskaznik )?(pustostanow|pustostany|strat|straty)|vacancy( rate)?",
    # These never bear on the owner's rent.
    "ignored": r"lp|l p|nr|no|nip|regon|adres|pietro|kondygnacja|branza|uwagi|notes?|kaucja"
    r"|komentarz|remarks|comments?"
    r"|(nr|numer) umowy|(oplata|oplaty) eksploatacyjn[ae]|service charge|.*\b(brutto|vat)",
}
_NET = re.compile(r"\b(netto|net|bez vat)\b")
_FILLERS = {"w", "za", "na", "per", "a", "in"}
_CURRENCIES = {"zl": "PLN", "pln": "PLN", "zlotych": "PLN", "eur": "EUR", "euro": "EUR"}
_PERIODS: dict[Period, str] = {
    "month": r"mies|miesiac\w*|miesieczn\w+|miesiecy|mc|msc|month(s|ly)?",
    "year": r"rok|roczn\w+|year(ly)?|annual",
}


class Units(NamedTuple):
    """What a header, a cell or its format says that a figure is in."""

    currencies: frozenset[str] = frozenset()
    periods: frozenset[Period] = frozenset()
    per_m2: bool = False
    percent: bool = False

    def joined(self, other: "Units") -> "Units":
        return Units(
            self.currencies | other.currencies,
            self.periods | other.periods,
            self.per_m2 or other.per_m2,
            self.percent or other.percent,
        )


class Heading(NamedTuple):
    text: str
    # None: not understood.
    meaning: str | None
    units: Units


def split_units(cell: Cell) -> tuple[str, Units]:
    """The words that are no unit, folded, and the units."""
    text = re.sub(r"\bm-c\w?\b", "mc", cell_text(cell).lower())
    text = re.sub(r"(\b1 ?)?\bm( ?\^?[2²?˛\ufffd]|\.? ?kw\b)|\bsq\.? ?m\b", " m2 ", text)
    words = [fold(word) for word in re.findall(r"[€$£%]|[^\W_]+", text)]
    words = _NET.sub("", " ".join(words)).split()
    periods = {
        word: period for word in words for period, x in _PERIODS.items() if re.fullmatch(x, word)
    }
    units = Units(
        frozenset(_CURRENCIES[word] for word in words if word in _CURRENCIES),
        frozenset(periods.values()),
        "m2" in words,
        "%" in words,
    )
    taken = {*_FILLERS, *_CURRENCIES, *periods, "m2", "%"}
    return " ".join(word for word in words if word not in taken), units


def read_heading(cell: Cell) -> Heading:
    words, units = split_units(cell)
    meaning = next((key for key, x in _MEANINGS.items() if re.fullmatch(x, words)), None)
    counts_months = meaning in ("rent_free_months", "void_months")
    if counts_months and units != Units(periods=frozenset({"month"})):
        meaning = None
    if meaning == "rent" and re.match("stawka|rate", words) and not units.per_m2:
        # A rate is most likely for a square metre, and this one does not say so.
        meaning = "rate"
    return Heading(cell_text(cell), meaning, units)
