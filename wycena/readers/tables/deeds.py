"""Extracts from notarial deeds: one sale of land a row."""

import hashlib
import re
from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wycena.errors import InputError
from wycena.language import notice
from wycena.readers.batch import Batch
from wycena.readers.cells import Cell, CellError, fold, is_nothing, parse_date, parse_share
from wycena.readers.rcn import codes
from wycena.readers.tables.areas import read_areas_m2, reject_listed_areas
from wycena.readers.tables.date_order import settle_order
from wycena.readers.tables.feature_columns import read_feature_columns
from wycena.readers.tables.features import Scheme
from wycena.readers.tables.places import parse_teryt, read_points
from wycena.readers.tables.prices import read_prices
from wycena.readers.tables.table import Floats, Mask, Objects, Table, text_or_none

_FIRST_SALE_DAY = np.datetime64("1990-01-01")
# What `Rynek` means in a county's export.
_PRIMARY_OR_SECONDARY = re.compile("(rynek)?(pierwotny|wtorny|p|w|nieokreslony|nieznany|brak|bd)?")
# These say that it was a sale, and not of which kind.
_ANY_SALE = {"sprzedaz", "umowasprzedazy", "kupnosprzedaz", "umowakupnasprzedazy", "sale"}
_UNDEVELOPED = ("niezabud", "undeveloped", "bare", "vacant")
_DEVELOPED = ("zabudowan", "budynk", "lokal", "mieszkanie", "developed", "building", "premises")


def read_deeds(table: Table, markets: pd.Categorical, schemes: Mapping[str, Scheme]) -> Batch:
    days = _read_days(table)
    table.mark_totals(np.isnat(days) | _parcels_saying(table, "razem suma ogółem łącznie total"))
    features = read_feature_columns(table, markets, schemes)
    prices = read_prices(table)
    unit_prices = table.numbers("unit_price")
    shares, areas_m2 = _read_acquired(table, prices.net_pln, unit_prices)
    reject_listed_areas(table, areas_m2, prices.net_pln)
    table.parse("property_kind", _check_undeveloped)
    flags = dict(prices.flags)
    is_confirmed = np.isclose(unit_prices * areas_m2, prices.net_pln, rtol=0.01)
    may_share = _share_a_price(table, days, areas_m2, prices.net_pln)
    flags["price_may_cover_more"] = may_share & ~is_confirmed
    if "share" in table:
        flags["unknown_share"] = np.isnan(shares) & table.parse("acquired_area", is_nothing, bool)
    columns: dict[str, Any] = {
        "market": markets,
        "sale_date": days,
        "area_m2": areas_m2,
        "price_pln": prices.net_pln,
        **features,
        **read_points(table),
    }
    measures = {"stated_unit_price_pln_m2": unit_prices, "share": shares, "vat_pln": prices.vat_pln}
    columns |= {name: values for name, values in measures.items() if not np.isnan(values).all()}
    columns |= _read_descriptions(table)
    if "flags" in table or any(mask.any() for mask in flags.values()):
        columns["flags"] = _with_flags(table.texts("flags"), flags)
    if "sale_id" in table:
        # Rows of one sale's parcels would each carry its whole price.
        table.reject_repeats("sale_id", columns["sale_id"], markets, table.texts("version"))
    return table.batch("deeds", columns, markets)


def read_markets(table: Table, default_market: str) -> pd.Categorical:
    is_stage = all(_PRIMARY_OR_SECONDARY.fullmatch(fold(c)) for c in table.column("market").cells)
    if is_stage and "saleid" not in map(fold, table.section.header):
        table.headings.pop("market", None)
    named = {text_or_none(cell) for cell in table.column("market").cells}
    markets = table.categories("market", lambda cell: text_or_none(cell) or default_market)
    if None in named and len(named) > 1 and not table.options.market:
        reason = "is empty, though other rows name their market: fill it in, or give --market"
        table.reject(pd.isna(table.texts("market")), "market", reason)
    return markets


def _read_days(table: Table) -> NDArray[np.datetime64]:
    column = table.column("sale_date")
    order, example = table.mapping.date_order, None
    if order is None:
        order, example = settle_order(column.cells)
    row = int((column.codes == example).argmax()) if example is not None else 0
    if order is None:
        raise table.stop(
            row,
            "sale_date",
            "may not have its day first, and the other dates do not settle it",
            "Write the dates as 2019-01-31, or give a --mapping file with `date_order: day_first`, "
            "`month_first` or `year_first`.",
        )
    days = table.parse("sale_date", partial(parse_date, order=order), "datetime64[s]")
    if example is not None and not np.isnat(days[row]):
        table.warnings.append(
            notice(
                "date_order",
                "{where}: '{cell}' was read as {day}, and the other dates in the same order.",
                "{where}: „{cell}” odczytano jako {day}, a pozostałe daty w tym samym porządku.",
                where=table.section.grid.where(table.lines[row]),
                cell=column.cells[example],
                day=days[row].item().date(),
            )
        )
    table.require("sale_date", np.isnat(days))
    table.reject(days < _FIRST_SALE_DAY, "sale_date", "is before 1990, so it must be mistyped")
    table.reject(days > np.datetime64(date.today()), "sale_date", "is in the future")
    return days


def _parcels_saying(table: Table, words: str) -> Mask:
    """The rows with one of these words among their parcels. Most files have none at all."""
    column = table.column("parcels")
    text = "\n".join(map(str, column.cells)).lower()
    if not any(word in text for word in words.split()):
        return np.zeros(len(table), bool)
    return table.parse("parcels", lambda c: any(w in str(c).lower() for w in words.split()), bool)


def _share_a_price(
    table: Table, days: NDArray[np.datetime64], areas_m2: Floats, prices_pln: Floats
) -> Mask:
    """Neighbouring rows that may be one sale's parcels, its price in each or only in the first."""
    is_same_day = (days[1:] == days[:-1]) & ~np.isnan(areas_m2[1:])
    is_repeated = is_same_day & (prices_pln[1:] == prices_pln[:-1])
    # Deed numbers and ids settle it.
    is_repeated &= (areas_m2[1:] != areas_m2[:-1]) & (
        "deed" not in table and "sale_id" not in table
    )
    goes_on = is_same_day & np.isnan(prices_pln[1:])
    shared = np.zeros(len(table), bool)
    shared[1:] = is_repeated
    shared[:-1] |= is_repeated | goes_on
    return shared


def _check_no_share_unread(table: Table) -> None:
    """Passing over a column of shares would spread each price over too much land."""
    if "share" in table or "acquired_area" in table or "share" in table.mapping.columns:
        return
    reason = "names a share: give it in a column 'Udział'"
    table.reject(_parcels_saying(table, "udz"), "parcels", reason)
    for header in table.section.unused_headers:
        if fold(header).startswith("udz") or "udzial" in fold(header):
            raise InputError(
                table.section.grid.where(table.section.line),
                f"the column '{header}' may give the share sold",
                "If it does, name it 'Udział'. If not, remove it, or give a --mapping file with "
                "`columns: {share: null}`.",
            )


def _read_acquired(table: Table, prices_pln: Floats, unit_prices: Floats) -> tuple[Floats, Floats]:
    """The shares sold, and the areas acquired: a column of them, else area times share."""
    _check_no_share_unread(table)
    in_percent = table.stated_power("share") is not None
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        expected_m2 = prices_pln / unit_prices
    if table.stated_power("unit_price") is None:
        expected_m2[table.is_bare("unit_price")] = np.nan
    areas_m2 = read_areas_m2(table, "acquired_area", expected_m2)
    is_stated = ~np.isnan(areas_m2)
    shares = table.parse("share", partial(_parse_share, in_percent=in_percent), float, is_stated)
    if not is_stated.all():
        factors = np.nan_to_num(shares, nan=1)
        whole_m2 = read_areas_m2(table, "area", expected_m2 / factors)
        areas_m2 = np.where(is_stated, areas_m2, whole_m2 * factors)
    table.require("area" if "area" in table else "acquired_area", np.isnan(areas_m2))
    # A merged price over several rows of parcels: the first row alone has too little land.
    goes_on = np.isnan(prices_pln) & ~np.isnan(areas_m2) & ~table.is_total
    if goes_on.any():
        goes_on &= table.parse("sale_date", is_nothing, bool)
        reason = "the next row has an area but no date or price, and may be more of this sale"
        table.reject(np.append(goes_on[1:], False), None, reason + ": put each sale in one row")
    return shares, areas_m2


def _parse_share(cell: Cell, in_percent: bool) -> float | None:
    # A spreadsheet holds a cell shown as 50% as 0.5.
    if in_percent and isinstance(cell, float) and cell <= 1:
        raise CellError("may be a fraction or a percentage: take the % out of the header")
    return parse_share(cell, {"": -2 if in_percent else 0, "%": -2})


def _read_descriptions(table: Table) -> dict[str, pd.Categorical]:
    parsers: dict[str, tuple[str, Callable[[Cell], str | None]]] = {
        "sale_id": ("sale_id", text_or_none),
        "parcels": ("parcels", text_or_none),
        "zoning_code": ("zoning", _parse_zoning),
        "land_right": ("land_right", partial(_coded, codes.land_right, codes.LAND_RIGHTS)),
        "sale_kind": ("sale_kind", partial(_coded, codes.sale_kind, codes.SALE_KINDS)),
        "teryt": ("teryt", parse_teryt),
        "version": ("version", text_or_none),
        "deed": ("deed_hash", _hashed),
        "deed_hash": ("deed_hash", text_or_none),
    }
    return {
        name: table.categories(field, parser)
        for field, (name, parser) in parsers.items()
        if field in table
    }


def _parse_zoning(cell: Cell) -> str | None:
    """`P/U - tereny przemysłowo-usługowe` is P/U."""
    text = (text_or_none(cell) or "").replace(" – ", " - ")
    symbol = text.partition(" - ")[0]
    return codes.zoning_codes(symbol if symbol.isupper() and ";" not in text else text)


def _coded(code_of: Callable[[str], str | None], known: tuple[str, ...], cell: Cell) -> str | None:
    text = text_or_none(cell)
    if text and not code_of(text) and fold(text) not in _ANY_SALE:
        raise CellError(f"is none of: {', '.join(known)}, nor the register's word for one")
    return code_of(text or "")


def _hashed(cell: Cell) -> str | None:
    """A deed's number leads to its parties, so only a hash is kept."""
    return hashlib.sha256(fold(cell).encode()).hexdigest()[:16] if text_or_none(cell) else None


def _check_undeveloped(cell: Cell) -> None:
    kind = codes.property_kind(text_or_none(cell) or "") or fold(cell)
    is_developed = kind.startswith("dom") or any(word in kind for word in _DEVELOPED)
    if is_developed and not any(word in kind for word in _UNDEVELOPED):
        raise CellError("is not undeveloped land")


def _with_flags(given: Objects, raised: Mapping[str, Mask]) -> Objects:
    for code, mask in raised.items():
        given[mask] = [f"{others},{code}" if others else code for others in given[mask]]
    return given
