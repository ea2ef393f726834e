"""The lines that a statement may have. Item codes are stored, so none is ever renamed.

The long Polish labels are those of the interview form in Polny (2021), appendices 4-6 and 15-18.
"""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from schemas.cell_text import Cell, cell_text, fold
from schemas.mapping import TableMapping
from wycena.language import phrase
from wycena.readers.tables import units
from wycena.readers.tables.headers import Field, Layout
from wycena.readers.tables.sections import is_total

Role = Literal["revenue", "expense", "total", "outside"]

_LABELS: dict[Role, dict[str, str]] = {
    "revenue": {
        "energy_sales": "sprzedaż energii|sprzedaż energii elektrycznej"
        "|przychody z tytułu sprzedawanej energii|przychody z tytułu sprzedaży energii"
        "|przychody ze sprzedaży energii|przychody ze sprzedaży energii elektrycznej"
        "|electricity sales|energy revenue|sale of energy|sales of energy",
        "certificate_sales": "sprzedaż zielonych certyfikatów|zielone certyfikaty|certyfikaty"
        "|przychody z tytułu sprzedaży zielonych certyfikatów|sprzedaż certyfikatów"
        "|przychody ze sprzedaży zielonych certyfikatów|świadectwa pochodzenia"
        "|sprzedaż świadectw pochodzenia|green certificates|green certificate sales|certificates",
        "guarantees_of_origin": "gwarancje pochodzenia|sprzedaż gwarancji pochodzenia",
        "rent": "czynsz|czynsze|czynsz najmu|przychody z najmu|przychody z czynszów"
        "|przychody z dzierżawy|potencjalny dochód brutto|rental income|rent received"
        "|potential rent|potential gross income",
        "service_charges": "opłaty eksploatacyjne od najemców|przychody z opłat eksploatacyjnych"
        "|service charge income",
        "vacancy_loss": "pustostany|straty z tytułu pustostanów|straty w dochodach|vacancy"
        "|straty z tytułu pustostanów i zaległości czynszowych|vacancy and collection loss",
        "other_revenue": "przychody inne niż wyżej|inne przychody|przychody inne"
        "|pozostałe przychody|other income",
    },
    "expense": {
        "management": "koszty zarządzania|zarządzanie|management costs|management fees",
        "accounting": "obsługa księgowa|księgowość|koszty obsługi księgowej",
        "land_tax": "podatek od gruntu|podatek od gruntów|podatek od nieruchomości gruntowej",
        "structure_tax": "podatek od budowli|structures tax|tax on structures",
        "building_tax": "podatek od budynków|podatek od budynku|buildings tax|tax on buildings",
        "property_tax": "podatek od nieruchomości|podatki i opłaty|podatki i opłaty lokalne"
        "|property taxes",
        "perpetual_usufruct_fee": "opłata roczna z tytułu użytkowania wieczystego gruntu"
        "|opłata za użytkowanie wieczyste|użytkowanie wieczyste|opłata roczna",
        "land_lease": "dzierżawa gruntu|koszty dzierżawy|ground rent",
        "insurance": "ubezpieczenie|ubezpieczenia|koszty ubezpieczenia",
        "security": "ochrona i monitoring|ochrona i/lub monitoring terenu|ochrona|monitoring"
        "|security and monitoring",
        "grounds": "utrzymanie terenu|grounds maintenance|site maintenance|site upkeep",
        "maintenance": "serwis|serwis i konserwacja|konserwacja|remonty|naprawy|remonty i naprawy"
        "|O&M|operation and maintenance|repairs|repairs and maintenance",
        "utilities": "media|koszty mediów|zużycie energii|energia na potrzeby własne"
        "|zużycie materiałów i energii",
        "balancing": "bilansowanie|koszty bilansowania|bilansowanie handlowe|balancing costs",
        "cleaning": "sprzątanie|utrzymanie czystości",
        "wages": "wynagrodzenia|koszty pracownicze|salaries|staff costs"
        "|ubezpieczenia społeczne i inne świadczenia",
        "services": "usługi obce|external services",
        "other_expenses": "inne koszty|koszty inne|pozostałe koszty|inne wydatki|other costs"
        "|pozostałe koszty rodzajowe",
    },
    "total": {
        "revenue": "przychody|przychody razem|razem przychody|przychody ogółem|suma przychodów"
        "|łączne przychody|przychody elektrowni bez potrąceń|przychody ze sprzedaży"
        "|przychody netto ze sprzedaży|efektywny dochód brutto|revenues|total revenue"
        "|total revenues|effective gross income",
        "operating_expenses": "koszty|koszty razem|razem koszty|koszty ogółem|suma kosztów"
        "|łączne koszty|koszty operacyjne|koszty operacyjne razem|razem koszty operacyjne"
        "|koszty prowadzenia działalności|koszty działalności operacyjnej|wydatki|wydatki razem"
        "|wydatki operacyjne|expenses|costs|total expenses|total costs|operating costs|opex"
        "|total operating expenses",
        "net_operating_income": "dochód operacyjny netto|operacyjny dochód netto|DON|ODN|NOI"
        "|EBITDA",
        "subtotal": "razem|suma|ogółem|łącznie|total|sum",
    },
    "outside": {
        "depreciation": "amortyzacja|odpisy amortyzacyjne|amortisation|amortization"
        "|depreciation and amortisation|depreciation and amortization",
        "interest": "odsetki|odsetki od kredytu|koszty finansowe|interest expense|finance costs",
        "income_tax": "podatek dochodowy|CIT|corporate income tax",
        "financial_income": "przychody finansowe|interest income",
        "loan_repayment": "raty kredytu|spłata kredytu|raty kapitałowe|debt service",
        "profit": "zysk|zysk netto|zysk brutto|zysk operacyjny|zysk ze sprzedaży|wynik|wynik netto"
        "|wynik finansowy|dochód|EBIT|net profit|operating profit|profit before tax|net income",
        "ignore": "produkcja energii|moc elektrowni|energy produced",
    },
}

SIDE_NAMES = {
    "revenue": phrase("revenue", context="side of a statement"),
    "expense": phrase("expense", context="side of a statement"),
}
ROLES = {item: role for role, items in _LABELS.items() for item in items}
_LINES = Layout(
    phrase("a statement"),
    {
        item: Field(labels, None if item == "ignore" else units.MONEY)
        for items in _LABELS.values()
        for item, labels in items.items()
    }
    # Revenue or an expense, by the part of the statement that it stands in.
    | {"other": Field("inne|pozostałe", units.MONEY)},
    required=(),
)
_OUTSIDE = re.compile("amorty|odset|kredyt|finans|dochodow|depreciat|interest|loan", re.I)
_OF_WHICH = re.compile(r"^\W*(w tym|of which)\b|\b(w tym|of which)\W*$", re.I)
_NO_MAPPING = TableMapping()


class Line(NamedTuple):
    item: str
    # Of ten, where the label has a unit such as [tys. zł].
    power: int | None = None


def known_line(cell: Cell, mapping: TableMapping) -> Line | None:
    label = cell_text(cell)
    for own, item in mapping.lines.items():
        if fold(own) == fold(label):
            return Line(item, _power(label))
    return _usual_line(label)


def is_of_which(label: str) -> bool:
    """`Usługi (w tym):` and `w tym serwis`, but not `Usługi (w tym serwis)`."""
    return _OF_WHICH.search(label) is not None


def known_labels() -> list[str]:
    return [name for field in _LINES.fields.values() for name in field.aliases.split("|")[:2]]


@lru_cache(maxsize=2**12)
def _usual_line(label: str) -> Line | None:
    if is_of_which(label):
        return None
    # Lines are often numbered: "1.", "II.", "a)" or a dash.
    number, _, rest = label.partition(" ")
    bare = rest if len(number) <= 5 and re.search(r"[.)]\d*$", number) else label
    heading = _LINES.heading(label, _NO_MAPPING) or _LINES.heading(bare, _NO_MAPPING)
    if heading is None:
        words = label.split() or [""]
        is_subtotal = is_total(words[0]) or is_total(words[-1])
        return Line("subtotal", _power(label)) if is_subtotal else None
    if heading.unit:
        return Line(heading.field, units.MONEY[heading.unit])
    # Brackets may explain a line, but not turn it into MWh, euros or something outside the income.
    is_outside = ROLES.get(heading.field, "expense") in ("revenue", "expense") and _OUTSIDE.search(
        label
    )
    if heading.is_foreign and (units.has_other_unit(label) or is_outside):
        return None
    return Line(heading.field, _power(label))


def _power(label: str) -> int | None:
    return max(units.stated_scales(label), default=None)
