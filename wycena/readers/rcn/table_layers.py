"""Rows of a flat layer saved as CSV or a sheet, with or without its outlines as WKT."""

import re
from collections.abc import Iterator

import numpy as np
import shapely

from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.cells import CellError, DateOrder, parse_date
from wycena.readers.columns import Positions
from wycena.readers.grid import Grid
from wycena.readers.rcn.flat import COLUMNS, ID_COLUMN, Row
from wycena.readers.rcn.layers import is_parcel_layer
from wycena.readers.rcn.records import Shape
from wycena.readers.tables.date_order import settle_order

_NAMES = {fold(name): name for name in COLUMNS}
_DATES = ("dok_data", "tran_wersja_id")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_TIME = re.compile(r"(\d\d?)(:\d\d(?::\d\d)?)")
_WKT = re.compile(r"(?:srid=\d+;)?((?:multi|curve)?polygon|multisurface) ?z?m? ?(\(.*)", re.I)


def table_rows(grid: Grid, header_row: int) -> Iterator[Row]:
    header = [_NAMES.get(fold(cell), cell_text(cell).lower()) for cell in grid.row(header_row)]
    is_parcel, width = is_parcel_layer(header), max(at for at, n in enumerate(header) if n) + 1
    rows = np.arange(header_row + 1, len(grid.lines))
    orders = {
        name: _date_order(grid, rows, header.index(name)) for name in _DATES if name in header
    }
    for row in rows.tolist():
        cells, line = grid.row(row), int(grid.lines[row])
        named = dict(zip(header, cells, strict=True))
        if fold(named[ID_COLUMN]) == fold(ID_COLUMN) or sum(cell != "" for cell in cells) < 2:
            continue
        if grid.widths is not None and (grid.widths[row] < width or any(cells[width:])):
            cause = phrase(
                "the row has {count} cell, and the header {width}",
                plural="the row has {count} cells, and the header {width}",
                count=int(grid.widths[row]),
                width=width,
            )
            raise InputError(grid.where(line), cause, phrase("Export the layer again."))
        texts = {name: "" if cell == "NULL" else cell_text(cell) for name, cell in named.items()}
        texts |= {name: _iso(named[name], order) for name, order in orders.items()}
        # A spreadsheet takes the county's code for a number.
        texts["teryt"] = re.sub(r" |[.,]0$", "", texts.get("teryt", ""))
        shape = next(filter(None, map(_wkt_shape, texts.values())), None)
        yield Row(line, grid.sheet, is_parcel, [texts.get(name, "") for name in COLUMNS], shape)


def _date_order(grid: Grid, rows: Positions, column: int) -> DateOrder:
    cells = grid.columns[column].distinct(rows).cells
    order, example = settle_order(cells)
    if order is None:
        cause = phrase(
            "dates such as '{example}' do not show which number is the day",
            example=cell_text(cells[example or 0]),
        )
        raise InputError(grid.where(), cause, phrase("Write dates as 31.01.2024 or 2024-01-31."))
    return order


def _iso(cell: Cell, order: DateOrder) -> str:
    """As the register writes a date or a time. What is neither is left for its rules to reject."""
    text = cell_text(cell)
    try:
        day = None if _ISO_DATE.match(text) else parse_date(cell, order)
    except CellError:
        day = None
    if day is None:
        return text
    time = _TIME.search(text)
    return day.isoformat() + (f"T{int(time[1]):02}{time[2]}" if time else "")


def _wkt_shape(text: str) -> Shape | None:
    if not (found := _WKT.match(text)):
        return None
    plain = re.sub("(?i)curvepolygon( ?zm?)?", "", found[2])
    kind = "MULTIPOLYGON" if found[1].lower().startswith("multi") else "POLYGON"
    geometry = shapely.from_wkt(f"{kind} {plain}", on_invalid="ignore")
    return None if geometry is None else (0, True, geometry.wkb)
