"""Units as folded text, each to its power of ten of our unit: zł, m², zł/m², MW or a fraction."""

import re
from collections.abc import Mapping

from schemas.cell_text import cell_text, fold

Units = Mapping[str, int]

_SCALES = {
    **dict.fromkeys(("tys", "tysiacach", "thousand", "thousands", "k", "000", "000s"), 3),
    **dict.fromkeys(("mln", "milionach", "million", "millions"), 6),
}
_ZLOTY = ("zl", "pln", "zlotych")


def _money(*currencies: str) -> dict[str, int]:
    units = dict.fromkeys(currencies, 0)
    for scale, power in _SCALES.items():
        units |= {scale + currency: power for currency in currencies}
        units |= {currency + scale: power for currency in currencies}
    return units


MONEY: Units = _money(*_ZLOTY) | {"tys": 3, "mln": 6}
AREA: Units = {
    **dict.fromkeys(("m2", "mkw", "sqm"), 0),
    **dict.fromkeys(("a", "ar", "ara", "ary", "arow", "arach"), 2),
    **dict.fromkeys(("ha", "hektar", "hektara", "hektary", "hektarow", "hektarach", "hectares"), 4),
    "km2": 6,
}
PRICE_PER_AREA: Units = {
    currency + per + area: scale - power
    for currency, scale in {"": 0, **dict.fromkeys(_ZLOTY, 0), "tyszl": 3, "mlnzl": 6}.items()
    for per in ("", "per", "za", "za1")
    for area, power in AREA.items()
}
POWER: Units = {"mw": 0, "mwp": 0, "mwe": 0, "kw": -3, "kwp": -3, "kwe": -3}
FRACTION: Units = {"%": -2}
LENGTH: Units = {"m": 0}
COUNT: Units = {"szt": 0}
NO_UNIT: Units = {}

_CURRENCY_NAMES = {
    "PLN": _ZLOTY,
    "EUR": ("eur", "euro"),
    **{code: (code.lower(),) for code in ("USD", "GBP", "CHF")},
}
CURRENCIES = {unit: code for code, names in _CURRENCY_NAMES.items() for unit in _money(*names)}
ANY_MONEY: Units = {**MONEY, **_money(*(n for names in _CURRENCY_NAMES.values() for n in names))}

# "Dane w tys. zł" says how to read the table; "dotacja 8,5 mln zł" does not.
_STATED_SCALES = {
    0: r"(w|in) (z[lł]|z[lł]otych|pln)\b(?! ?(/|za|per|['’]?000|thousand|m\b|million))"
    r"|\[(z[lł]|pln)\]",
    3: r"tys\.? ?(z[lł]|pln|eur)|w tys(\.|i[aą]cach)|in thousands|(pln|z[lł]) ?['’]?000"
    r"|['’]000 ?(pln|z[lł])|[kt]pln|pln thousand|thousands? (of )?(pln|z[lł])",
    6: r"mln\.? ?(z[lł]|pln|eur)|w mln|w milionach|in millions|mpln|pln (m|million)\b",
}
_STATED_CURRENCY = re.compile(
    r"(?:(?<!\d )\b(?:w|in|waluta|currency|(?:ceny|kwoty|prices)(?: \w{4,}e)?)\W+"
    r"|[\[(]|^(?=\w+$)|[_-](?=\w+$))"
    r"(?:tys\. |mln )?(eur|usd|chf|gbp)o?\b(?! ?[/\d]|-\w)"
)


def currency_in(text: str) -> str | None:
    """The code of the currency in a short text such as `tys. €` or `zł/m²`."""
    words = map(fold, re.findall(r"[^\W\d_]+|[€$£]", text))
    return next((CURRENCIES[word] for word in words if word in CURRENCIES), None)


def stated_scales(note: str) -> set[int]:
    """The powers of ten that a title or a footnote gives the table's amounts."""
    text = cell_text(note).lower()
    return {
        power
        for power, pattern in _STATED_SCALES.items()
        if re.search(rf"(?<!\d )(?<!\w)(?:{pattern})", text)
    }


def stated_currency(note: str) -> str | None:
    """A currency other than the złoty that a title or a footnote gives the table's amounts."""
    found = _STATED_CURRENCY.search(cell_text(note).lower().replace("€", "eur"))
    return found[1].upper() if found else None


def has_other_unit(label: str) -> bool:
    """Whether a label's brackets hold a quantity, a rate or a foreign currency."""
    other = r"[kmg]wh?|eur|euro|usd|szt|ha|m2|m²|mies\w*|month\w*"
    return re.search(rf"[\[(].*(\b({other})\b|[%€$])", label.lower()) is not None
