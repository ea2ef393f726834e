"""The units that a plain series may be given in, and the ones they are stored in."""

import re
from typing import NamedTuple

from schemas.cell_text import Cell, cell_text, fold
from wycena.readers.series.points import FRACTION


class Unit(NamedTuple):
    stored: str
    # The stored value is the given one times ten to this power.
    power: int = 0


PER_CENT = Unit(FRACTION, -2)

_MONEY = {
    "zl": Unit("PLN"),
    "pln": Unit("PLN"),
    "tyszl": Unit("PLN", 3),
    "tyspln": Unit("PLN", 3),
    "gr": Unit("PLN", -2),
    "eur": Unit("EUR"),
    "usd": Unit("USD"),
}
_QUANTITIES = {
    "mwh": Unit("MWh"),
    "mwhe": Unit("MWh"),
    "mwhel": Unit("MWh"),
    "kwh": Unit("MWh", 3),
    "m2": Unit("m2"),
    "ha": Unit("m2", -4),
    **{code.lower(): Unit(code) for code in ("EUR", "USD", "GBP", "CHF")},
}
# By folded spelling, which has no slash.
UNITS = {
    **dict.fromkeys(("%", "w%", "%pa", "%rr", "proc", "procent", "percent", "pct"), PER_CENT),
    **dict.fromkeys(("fraction", "ulamek"), Unit(FRACTION)),
    **_MONEY,
    **{
        money + word + quantity: Unit(f"{paid.stored}/{per.stored}", paid.power + per.power)
        for money, paid in _MONEY.items()
        for quantity, per in _QUANTITIES.items()
        for word in ("", "za", "per")
        if paid.stored != per.stored
    },
}

_WORD_START = re.compile(r"(?<![^\W_])(?<!/)(?=[^\W_]|[%€$])|(?=%)")
# In `Kurs EUR` the currency is what is priced, not the unit.
_PRICED_CURRENCY = re.compile(r"(?<!\bw)(?<!\bin) (EUR|USD)$", re.IGNORECASE)
_UNIT_END = re.compile(r"[\])]|$")


def split_header(header: Cell) -> tuple[str, Unit | None]:
    """`Energia [zł/MWh]`, `energy_pln_mwh` and `Rentowność w %` as a name and a unit."""
    text = cell_text(header)
    if _PRICED_CURRENCY.search(text) and not re.search("za|per|/", text):
        return text, None
    for start in (match.start() for match in _WORD_START.finditer(text)):
        end = next(_UNIT_END.finditer(text, start))
        if unit := UNITS.get(fold(text[start : end.start()])):
            name = re.sub(r"( w| in)?[\s_,\[(]*$", "", text[:start]) + text[end.end() :]
            return name.strip(), unit
    return text, None
