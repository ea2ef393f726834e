"""Extracts from notarial deeds: a sale of land in each row, or in a few rows."""

import hashlib
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from schemas import register_codes as codes
from schemas.batch import Batch
from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.readers.cells import CellError, is_nothing, parse_date, parse_share
from wycena.readers.tables import wording
from wycena.readers.tables.areas import read_areas_m2, reject_listed_areas
from wycena.readers.tables.date_order import settle_order
from wycena.readers.tables.feature_columns import read_feature_columns
from wycena.readers.tables.features import Scheme
from wycena.readers.tables.joining import join_spans, listed
from wycena.readers.tables.places import parse_teryt, read_parcels, read_points
from wycena.readers.tables.plot_kinds import adopt_telling_columns, read_plot_flags, remarked_kinds
from wycena.readers.tables.prices import read_prices
from wycena.readers.tables.spans import Figures, SpanFinder
from wycena.readers.tables.table import Floats, Mask, Objects, Table, text_or_none
from wycena.readers.tables.table_batch import to_batch

_FIRST_SALE_DAY = np.datetime64("1990-01-01")
# What `Rynek` means in a county's export.
_PRIMARY_OR_SECONDARY = re.compile("(rynek)?(pierwotny|wtorny|p|w|nieokreslony|nieznany|brak|bd)?")
_OPTIONAL = (
    *("parcels", "share", "unit_price", "vat", "vat_rate", "land_right", "sale_kind"),
    *("property_kind", "teryt", "easting", "northing", "longitude", "latitude"),
)
_KEYS = {"sale_id": "sale_id", "deed": "deed_hash"}
_TOTALS = ("razem", "suma", "ogółem", "łącznie", "total")


def read_deeds(table: Table, markets: pd.Categorical, schemes: Mapping[str, Scheme]) -> Batch:
    table.optional.update(table.fields(*_OPTIONAL))
    days = _read_days(table)
    parcels_text = "\n".join(map(str, table.column("parcels").cells)).lower()
    table.mark_totals(np.isnat(days) | _parcels_saying(table, parcels_text, *_TOTALS))
    for row in np.flatnonzero(np.isnat(days)).tolist():
        label = f"{table.cell(row, 'sale_date')} {table.cell(row, 'parcels')}"
        table.is_total[row] |= re.search(r"[lł][aą]czn|razem(?! z)", label.lower()) is not None
    features = read_feature_columns(table, markets, schemes)
    adopt_telling_columns(table)
    prices = read_prices(table)
    unit_prices = table.numbers("unit_price")
    shares, areas_m2 = _read_acquired(table, prices.net_pln, unit_prices)
    reject_listed_areas(table, areas_m2, prices.net_pln)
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
    columns |= read_parcels(table, parcels_text) | _read_descriptions(table)
    keys = {field: columns[name] for field, name in _KEYS.items() if field in table}
    is_heading = np.isnat(days) & np.isnan(areas_m2) & ~table.is_total
    found = SpanFinder(table, Figures(days, areas_m2, prices.net_pln, unit_prices), keys)
    flags = {
        **prices.flags,
        **read_plot_flags(
            table, is_heading, _parcels_saying(table, parcels_text, "zab", "lok", "bud", "dom")
        ),
        "price_may_cover_more": found.is_same_price,
        "rows_may_be_one_sale": found.is_unclear,
        "part_of_larger_sale": found.is_part,
        "unknown_share": _lacks_share(table, shares, parcels_text),
        "cell_not_understood": _doubted(table, *table.doubts),
    }
    flags["vat_unknown"] = flags.get("vat_unknown", False) | (
        _doubted(table, "vat", "vat_rate") & np.isnan(prices.vat_pln)
    )
    _warn_of_doubts(table)
    join_spans(table, found.spans, columns, flags)
    table.require("sale_date", np.isnat(columns["sale_date"]))
    table.require("area" if "area" in table else "acquired_area", np.isnan(columns["area_m2"]))
    for row in table.faults:
        if flags["not_bare_land"][row] and not is_heading[row]:
            table.faults[row] = (
                None,
                phrase("not a sale of undeveloped land: a building or premises"),
            )
    if "flags" in table or any(mask.any() for mask in flags.values()):
        columns["flags"] = _with_flags(table.texts("flags"), flags)
    if "sale_id" in table:
        ids = columns["sale_id"].copy()
        ids[table.is_total] = None
        table.reject_repeats("sale_id", ids, markets, table.texts("version"))
    return to_batch(table, "deeds", columns, markets)


def read_markets(table: Table, default_market: str) -> pd.Categorical:
    is_stage = all(_PRIMARY_OR_SECONDARY.fullmatch(fold(c)) for c in table.column("market").cells)
    if is_stage and "saleid" not in map(fold, table.section.header):
        table.headings.pop("market", None)
    named = {text_or_none(cell) for cell in table.column("market").cells}
    markets = table.categories("market", lambda cell: text_or_none(cell) or default_market)
    if None in named and len(named) > 1 and not table.options.market:
        reason = phrase(
            "is empty, though other rows name their market: fill it in, or give --market"
        )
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
            phrase("may not have its day first, and the other dates do not settle it"),
            phrase(
                "Write the dates as 2019-01-31, or give a --mapping file with "
                "`date_order: day_first`, `month_first` or `year_first`."
            ),
        )
    days = table.parse("sale_date", partial(parse_date, order=order), "datetime64[s]")
    if example is not None and not np.isnat(days[row]):
        table.warnings.append(
            notice(
                "date_order",
                "{where}: '{cell}' was read as {day}, and the other dates in the same order.",
                where=table.section.grid.where(table.lines[row]),
                cell=column.cells[example],
                day=days[row].item().date(),
            )
        )
    table.require("sale_date", np.isnat(days))
    table.reject(
        days < _FIRST_SALE_DAY, "sale_date", phrase("is before 1990, so it must be mistyped")
    )
    table.reject(days > np.datetime64(date.today()), "sale_date", phrase("is in the future"))
    return days


def _parcels_saying(table: Table, parcels_text: str, *words: str) -> Mask:
    """The rows with one of these words among their parcels. Most files have none at all."""
    if not any(word in parcels_text for word in words):
        return np.zeros(len(table), bool)
    return table.parse("parcels", lambda c: any(w in str(c).lower() for w in words), bool)


def _lacks_share(table: Table, shares: Floats, parcels_text: str) -> Mask:
    """The rows whose cell for the share gives none, or whose other cells speak of one."""
    lacks = _parcels_saying(table, parcels_text, "udz") | ("share" in table)
    for field in table.fields("remarks", "property_kind"):
        lacks |= table.parse(field, wording.names_share, bool)
    if "land_right" in table:
        lacks |= table.parse("land_right", wording.names_fraction, bool)
    lacks &= np.isnan(shares) & table.parse("acquired_area", is_nothing, bool)
    return lacks


def _doubted(table: Table, *fields: str) -> Mask:
    mask = np.zeros(len(table), bool)
    mask[[row for field in fields for row in table.doubts.get(field, ())]] = True
    return mask


def _warn_of_doubts(table: Table) -> None:
    for field, reasons in table.doubts.items():
        if rows := sorted(row for row in reasons if not table.is_total[row]):
            table.warnings.append(
                notice(
                    "cell_not_understood",
                    "{where}: {cause}. That cell was passed over in lines {lines}.",
                    where=table.section.grid.where(table.lines[rows[0]]),
                    cause=table.describe(rows[0], field, reasons[rows[0]]),
                    lines=listed([str(table.lines[row]) for row in rows]),
                )
            )


def _check_no_share_unread(table: Table) -> None:
    """Passing over a column of shares would spread each price over too much land."""
    if "share" in table or "acquired_area" in table or "share" in table.mapping.columns:
        return
    for position, text, cells in table.unread_columns():
        header = text or phrase("column {number}", number=position + 1)
        if fold(header).startswith("udz") or "udzial" in fold(header) or _are_shares(cells):
            raise InputError(
                table.section.grid.where(table.section.line),
                phrase("the column '{header}' may give the share sold", header=header),
                phrase(
                    "If it does, name it 'Udział'. If not, remove it, or give a --mapping file "
                    "with `columns: {share: null}`."
                ),
            )


def _are_shares(cells: list[Cell]) -> bool:
    """Parcels and deeds are numbered like fractions too, but not as 1/1, 1/2 and 3/4 alone."""
    shares = []
    for cell in cells:
        with suppress(CellError):
            shares.append(_parse_share(cell, in_percent=False) or 1)
    parts = [share for share in shares if share < 1]
    if not parts or len(shares) < 0.75 * len(cells):
        return False
    texts = list(map(cell_text, cells))
    if any("/" in text for text in texts):
        return 1 in shares or all(re.fullmatch(r"\d ?/ ?\d\d?", text) for text in texts)
    return (
        1 in shares
        and all(abs(part * 120 - round(part * 120)) < 0.05 for part in parts)
        and (min(parts) <= 0.75)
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
    return shares, areas_m2


def _parse_share(cell: Cell, in_percent: bool) -> float | None:
    # A spreadsheet holds a cell shown as 50% as 0.5.
    if in_percent and isinstance(cell, float) and cell <= 1:
        raise CellError(phrase("may be a fraction or a percentage: take the % out of the header"))
    if isinstance(cell, str) and re.fullmatch(r"(1/1[\s,;i]+)+1/1|ca[lł][ay]", cell.strip()):
        return 1.0
    return parse_share(cell, {"": -2 if in_percent else 0, "%": -2})


def _read_descriptions(table: Table) -> dict[str, Any]:
    parsers: dict[str, tuple[str, Callable[[Cell], str | None]]] = {
        "sale_id": ("sale_id", text_or_none),
        "zoning_code": ("zoning", _parse_zoning),
        "land_right": ("land_right", wording.land_right),
        "sale_kind": ("sale_kind", wording.sale_kind),
        "teryt": ("teryt", parse_teryt),
        "precinct": ("precinct", text_or_none),
        "locality_name": ("locality_name", text_or_none),
        "version": ("version", text_or_none),
        "deed": ("deed_hash", _hashed),
        "deed_hash": ("deed_hash", text_or_none),
    }
    columns: dict[str, Any] = {
        name: table.categories(field, parser)
        for field, (name, parser) in parsers.items()
        if field in table
    }
    if (
        table.fields("remarks")
        and (is_remarked := (kinds := remarked_kinds(table)).astype(bool)).any()
    ):
        stated = np.asarray(columns.get("sale_kind", kinds), object)
        is_remarked &= pd.isna(stated) | (stated == "open_market")
        columns["sale_kind"] = pd.Categorical(np.where(is_remarked, kinds, stated))
    return columns


def _parse_zoning(cell: Cell) -> str | None:
    """`P/U - tereny przemysłowo-usługowe` is P/U."""
    text = (text_or_none(cell) or "").replace(" – ", " - ")
    symbol = text.partition(" - ")[0]
    return codes.zoning_codes(symbol if symbol.isupper() and ";" not in text else text)


def _hashed(cell: Cell) -> str | None:
    """A deed's number leads to its parties, so only a hash is kept."""
    is_number = any(map(str.isdigit, cell_text(cell)))
    return hashlib.sha256(fold(cell).encode()).hexdigest()[:16] if is_number else None


def _with_flags(given: Objects, raised: Mapping[str, Mask]) -> Objects:
    for code, mask in raised.items():
        given[mask] = [f"{others},{code}" if others else code for others in given[mask]]
    return given
