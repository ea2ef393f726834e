"""A sale's price in złoty, net of any VAT that its row states."""

from typing import NamedTuple

import numpy as np

from wycena.language import notice
from wycena.readers.cells import Cell, CellError, fold, parse_number, read_numeral
from wycena.readers.tables import units
from wycena.readers.tables.table import Floats, Mask, Table, text_or_none

_NO_VAT = {
    *("zw", "zwolniona", "zwolniony", "zwolnione", "exempt"),
    *("np", "niepodlega", "niedotyczy", "nie", "bezvat"),
}
_VAT_RATES_PERCENT = (5, 7, 8, 22, 23)
_HIGHEST_VAT_RATE = 0.25


class Prices(NamedTuple):
    net_pln: Floats
    vat_pln: Floats
    flags: dict[str, Mask]


def read_prices(table: Table) -> Prices:
    """A net price if the row has one; else its gross or plain price, less the VAT stated."""
    table.parse("currency", _check_zloty)
    net, gross, plain = map(table.positive_numbers, ("net_price", "gross_price", "price"))
    paid = np.where(np.isnan(gross), plain, gross)
    field = next(name for name in ("price", "gross_price", "net_price") if name in table)
    table.require(field, np.isnan(net) & np.isnan(paid))
    is_net = ~np.isnan(net)
    vat, rate, is_rate_in_amount = _read_vat(table)
    vat = np.where(np.isnan(vat), np.where(is_net, net * rate, paid * rate / (1 + rate)), vat)
    vat = np.where(np.isnan(vat), gross - net, vat).round(2)
    net = np.where(is_net, net, paid - np.nan_to_num(vat))
    table.reject(
        (vat < 0) | (vat > net * _HIGHEST_VAT_RATE),
        next((name for name in ("vat", "gross_price") if name in table), None),
        "means VAT below zero or over 25% of the net price",
    )
    if (~is_net & np.isnan(gross) & (vat > 0)).any():
        table.warnings.append(
            notice(
                "vat_taken_off",
                "{where}: '{header}' was read as gross, and the stated VAT was taken off. "
                "If it is net, name the column 'Cena netto' or 'net_price_pln'.",
                "{where}: kolumnę „{header}” odczytano jako cenę brutto i odjęto podany VAT. "
                "Jeżeli jest to cena netto, należy nazwać kolumnę „Cena netto”.",
                where=table.section.grid.where(),
                header=table.headings[field].text,
            )
        )
    flags = {"vat_unknown": ~np.isnan(gross) & np.isnan(vat), "vat_from_rate": is_rate_in_amount}
    return Prices(net, vat, flags)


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
        raise CellError("is not a VAT rate")
    return rate


def _rate_in_amount(cell: Cell) -> float | None:
    if fold(cell) in _NO_VAT:
        return 0.0
    numeral = read_numeral(cell)
    if numeral is None or numeral.doubts:
        return None
    value = float(numeral.plain)
    is_usual = any(value in (rate, rate / 100) for rate in _VAT_RATES_PERCENT)
    return _parse_rate(cell) if numeral.unit == "%" or (is_usual and not numeral.unit) else None


def _check_zloty(cell: Cell) -> None:
    if text_or_none(cell) and units.MONEY.get(fold(cell)) != 0:
        raise CellError("is not the złoty: convert the price at the rate of the sale's day")
