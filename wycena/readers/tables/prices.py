"""A sale's price in złoty, net of any VAT that its table states."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from schemas.cell_text import Cell, cell_text, fold
from wycena.language import notice, phrase
from wycena.readers.cells import CellError, has_footnote_mark, parse_number, read_numeral
from wycena.readers.tables import units
from wycena.readers.tables.figures import PRICES, VAT_RATES_PERCENT
from wycena.readers.tables.stated import Basis, apply_formats, is_footnote, read_basis, read_remark
from wycena.readers.tables.table import Floats, Mask, Table, text_or_none

_NO_VAT = {
    *("zw", "zwolniona", "zwolniony", "zwolnione", "exempt"),
    *("np", "niepodlega", "niedotyczy", "nie", "bezvat"),
}
_BASIS_ENDINGS = ("tto", "ttozl", "ttopln", "net", "gross", "vat")
# An amount, words about VAT, and perhaps the currency after them.
_WITH_BASIS = re.compile(
    r"(\d.*?)[ ,]*((?:[ (),+]|netto|brutto|net|gross|plus|bez|w tym|z(?= )|vat|\b\d\d? ?%)+)"
    r"(zł|pln|)",
    re.I,
)
_HIGHEST_VAT_RATE = 0.25


class Prices(NamedTuple):
    net_pln: Floats
    vat_pln: Floats
    flags: dict[str, Mask]


def read_prices(table: Table) -> Prices:
    """A net price if the row has one; else its gross or plain price, less the VAT stated."""
    table.parse("currency", _check_zloty)
    _reject_other_currencies(table)
    found = {basis: np.full(len(table), np.nan) for basis in PRICES}
    said_rate = np.full(len(table), np.nan)
    for name in filter(table.__contains__, PRICES):
        apply_formats(table, name)
        bases, rates = _read_bases(table, name)
        values = table.positive_numbers(name)
        for index, basis in enumerate(PRICES):
            is_new = (bases == index) & np.isnan(found[basis])
            found[basis][is_new] = values[is_new]
        said_rate = np.where(np.isnan(said_rate) & ~np.isnan(values), rates, said_rate)
    apply_formats(table, "unit_price")
    net, gross, plain = found.values()
    paid = np.where(np.isnan(gross), plain, gross)
    field = next(name for name in ("price", "gross_price", "net_price") if name in table)
    table.require(field, np.isnan(net) & np.isnan(paid))
    is_net = ~np.isnan(net)
    vat, rate, is_rate_in_amount = _read_vat(table)
    # A title's rate yields to the row's own two prices.
    rate = np.where(np.isnan(rate) & np.isnan(gross - net), said_rate, rate)
    vat = np.where(np.isnan(vat), np.where(is_net, net * rate, paid * rate / (1 + rate)), vat)
    vat = np.where(np.isnan(vat), gross - net, vat).round(2)
    net = np.where(is_net, net, paid - np.nan_to_num(vat))
    table.reject(
        (vat < 0) | (vat > net * _HIGHEST_VAT_RATE),
        next((name for name in ("vat", "gross_price") if name in table), None),
        phrase("means VAT below zero or over 25% of the net price"),
    )
    if (~is_net & np.isnan(gross) & (vat > 0)).any():
        table.warnings.append(
            notice(
                "vat_taken_off",
                "{where}: '{header}' was read as gross, and the stated VAT was taken off. "
                "If it is net, name the column 'Cena netto' or 'net_price_pln'.",
                where=table.section.grid.where(),
                header=table.headings[field].text,
            )
        )
    flags = {"vat_unknown": ~np.isnan(gross) & np.isnan(vat), "vat_from_rate": is_rate_in_amount}
    return Prices(net, vat, flags)


def _read_bases(table: Table, field: str) -> tuple[NDArray[np.intp], Floats]:
    """Which of `PRICES` each cell is, and at what rate of VAT. What is said nearest to it wins."""
    bases, rates = np.full(len(table), PRICES.index(field)), np.full(len(table), np.nan)

    def say(rows: Mask | slice, basis: Basis | None, is_own: bool = False) -> None:
        if basis is None:
            return
        said = PRICES.index("net_price" if basis.is_net else "gross_price")
        if is_own or field in ("price", PRICES[said]):
            bases[rows] = said
            rates[rows] = np.nan if basis.vat_rate is None else basis.vat_rate

    def say_by_cell(name: str, said: dict[int, Basis | None]) -> None:
        for basis in set(said.values()) - {None}:
            codes = [code for code, own in said.items() if own == basis]
            say(np.isin(table.column(name).codes, codes), basis, is_own=name == field)

    codes, cells = table.column(field)
    worded = {
        code: cell_text(cells[code])
        for code, numeral in table.numerals(field).others.items()
        if isinstance(numeral, CellError) or (numeral and numeral.unit.endswith(_BASIS_ENDINGS))
    }
    for rows, basis in _noted_bases(table, field):
        say(rows, basis)
    if (own := read_basis(table.headings[field].text)) and (own.vat_rate or field == "price"):
        say(slice(None), own)
    if field == "price":
        for name in (n for n in table.headings if n.startswith(("remarks", "price_basis"))):
            texts = list(map(str, table.column(name).cells))
            if re.search("tto|vat", "".join(texts), re.I):
                say_by_cell(name, dict(enumerate(map(read_remark, texts))))
    parts = {code: m for code, text in worded.items() if (m := _WITH_BASIS.fullmatch(text))}
    said = {code: own for code, match in parts.items() if (own := read_basis(match[2]))}
    say_by_cell(field, {**said})
    said_rows = np.flatnonzero(np.isin(codes, list(said))).tolist()
    table.rewrite(
        field, {row: f"{parts[codes[row]][1]} {parts[codes[row]][3]}" for row in said_rows}
    )
    return bases, rates


def _noted_bases(table: Table, field: str) -> Iterator[tuple[Mask | slice, Basis]]:
    """Titles and footnotes speak of all rows, and a note between two sales of those under it."""
    first, last = table.lines[[0, -1]] if len(table) else (0, 0)
    notes = sorted(table.section.statements.items())
    general = [note for line, note in notes if not (first < line < last or is_footnote(note))]
    if basis := read_basis("; ".join(general)):
        yield slice(None), basis
    for line, note in notes:
        if is_footnote(note) and (basis := read_basis(note)):
            is_marked = table.parse(field, has_footnote_mark, bool)
            yield is_marked if is_marked.any() else slice(None), basis
        elif first < line < last and (basis := read_basis(note)):
            yield table.lines > line, basis


def _reject_other_currencies(table: Table) -> None:
    """A remark such as `cena w EUR`."""
    for name in (name for name in table.headings if name.startswith("remarks")):
        codes, cells = table.column(name)
        if re.search("eur|usd|chf|gbp|€", "".join(map(str, cells)), re.I):
            is_other = [units.stated_currency(cell_text(cell)) is not None for cell in cells]
            reason = phrase("a remark says that the price is not in złoty: convert it")
            table.reject(np.array(is_other)[codes], None, reason)


def _read_vat(table: Table) -> tuple[Floats, Floats, Mask]:
    """Amounts, rates, and the rows whose amount is really a rate: 23, 23% or `zw`."""
    rate_in_amount = table.parse("vat", _rate_in_amount, float)
    is_rate = ~np.isnan(rate_in_amount)
    amount = table.numbers("vat", skip=is_rate)
    amount[is_rate] = np.nan
    rate = np.where(is_rate, rate_in_amount, table.parse("vat_rate", _parse_rate, float))
    return amount, rate, rate_in_amount > 0


def _parse_rate(cell: Cell) -> float | None:
    if fold(cell) in _NO_VAT:
        return 0.0
    rate = parse_number(cell, "comma", {"": 0, "%": -2})
    if rate is not None and rate >= 1:
        rate /= 100
    if rate is not None and not 0 <= rate <= _HIGHEST_VAT_RATE:
        raise CellError(phrase("is not a VAT rate"))
    return rate


def _rate_in_amount(cell: Cell) -> float | None:
    if fold(cell) in _NO_VAT:
        return 0.0
    numeral = read_numeral(cell)
    if numeral is None or numeral.doubts:
        return None
    value = float(numeral.plain)
    is_usual = any(value in (rate, rate / 100) for rate in VAT_RATES_PERCENT)
    return _parse_rate(cell) if numeral.unit == "%" or (is_usual and not numeral.unit) else None


def _check_zloty(cell: Cell) -> None:
    if text_or_none(cell) and units.MONEY.get(fold(cell)) != 0:
        raise CellError(phrase("is not the złoty: convert the price at the rate of the sale's day"))
