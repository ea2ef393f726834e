"""What a table says of its figures outside them: in titles, the sheet's name and cell formats."""

import re
from decimal import Decimal
from typing import NamedTuple

from schemas.cell_text import Cell, cell_text, fold
from wycena.language import phrase
from wycena.readers.tables import units
from wycena.readers.tables.sections import Section
from wycena.readers.tables.table import Table

_AREA_UNIT = re.compile(
    r"\b(?:pow\.|powierzchni\w*|areas?)(?: [^\W\d]+){0,3}?[ :]*(?:w |in |[\[(])(\w+)"
)
_UNIT_PRICES = re.compile(
    r"\b(?:ceny|prices)(?: [^\W\d]+){0,3}? "
    r"(?:jednostkowe|[\[(]?(?:z[lł]|pln) ?/|za (?:1 ?)?(?:m|ha))"
)
_NET = re.compile(
    r"netto|\bnet\b|(?:\+|\bplus|\bbez|\bdolicz\w*|\bexcl\w*\.?|\bnie (?:zawiera|obejmuj)\w*) ?"
    r"(?:podat\w+ )?(?:\d+ ?% ?)?vat"
)
_GROSS = re.compile(
    r"brutto|\bgross\b|\b(?:z|w tym|incl\w*\.?|(?<!nie )zawiera\w*) (?:podat\w+ )?(?:\d+ ?% ?)?vat"
)
_RATE = re.compile(r"(\d\d?) ?% ?(?:podat\w+ )?vat|vat\W*(?:[^\W\d]+ ){0,3}(\d\d?) ?%")


class Basis(NamedTuple):
    """Whether a price has VAT in it. Text that says both leaves it `gross` at no known rate."""

    is_net: bool
    vat_rate: float | None = None


def read_basis(text: str) -> Basis | None:
    text = re.sub(r"zw(oln\w*|\.) z\b|_", " ", text.lower())
    is_net, is_gross = (pattern.search(text) is not None for pattern in (_NET, _GROSS))
    rates = {int(before or after) / 100 for before, after in _RATE.findall(text)}
    if is_net == is_gross:
        return Basis(False) if is_net else None
    return Basis(is_net, rates.pop() if len(rates) == 1 else None)


def read_remark(text: str) -> Basis | None:
    """A remark that quotes an amount may speak of another figure than its row's price."""
    basis = read_basis(text)
    return Basis(is_net=False) if basis and re.search(r"\d{3}", text) else basis


def is_footnote(note: str) -> bool:
    return re.match(r"[*†¹²³]|\d\)", note) is not None


def area_unit(section: Section) -> str | None:
    """From a note such as `Powierzchnie podano w ha`."""
    found = (_AREA_UNIT.search(text.lower()) for text in section.statements.values())
    named = {fold(match[1]) for match in found if match} & {*units.AREA}
    return named.pop() if len(named) == 1 else None


def says_unit_prices(section: Section) -> bool:
    return any(_UNIT_PRICES.search(text.lower()) for text in section.statements.values())


def apply_formats(table: Table, field: str) -> None:
    """A unit that a cell's format shows counts as typed in it, unless the header has another."""
    if field not in table:
        return
    formats = table.section.grid.formats.get(table.headings[field].position)
    known = table.section.layout.fields[field.partition(":")[0]].units or {}
    cells: dict[int, Cell] = {}
    for row, index in enumerate(table.section.rows.tolist() if formats else []):
        shown = formats and formats.get(index)
        if not shown or not isinstance(value := table.cell(row, field), float):
            continue
        unit, power = fold(shown.unit), table.stated_power(field)
        currency = units.currency_in(shown.unit)
        is_per_area = known is units.MONEY and unit in units.PRICE_PER_AREA
        if currency and currency != "PLN":
            reason = phrase(
                "is shown in {currency}: convert the price at the rate of the sale's day",
                currency=currency,
            )
            table.faults.setdefault(row, (field, reason))
        elif is_per_area or (
            unit in known and power not in (None, known[unit] - shown.shown_power, known[unit])
        ):
            reason = phrase(
                "is shown in {unit}, which is not its column's unit", unit=cell_text(shown.unit)
            )
            table.faults.setdefault(row, (field, reason))
        elif unit in known and power in (None, known[unit]):
            cells[row] = with_unit(value, unit, -shown.shown_power)
        elif not unit and shown.shown_power > 0 and shown.shown_power == power:
            cells[row] = with_unit(value, "", -shown.shown_power)
    table.rewrite(field, cells)


def with_unit(cell: Cell, unit: str, power: int = 0) -> str:
    """A number, times 10^power, gets no decimal mark: that would be evidence on other cells."""
    if not isinstance(cell, float):
        return f"{cell_text(cell)} {unit}"
    sign, digits, exponent = Decimal(repr(cell)).as_tuple()
    return f"{'-' * sign}{''.join(map(str, digits))}e{int(exponent) + power} {unit}"
