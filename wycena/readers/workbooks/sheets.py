"""A workbook's visible sheets as grids: calamine's values joined with each sheet's markup."""

import io
import struct
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from itertools import count
from pathlib import Path
from zipfile import ZipFile

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from schemas.cell_text import Cell
from wycena.errors import InputError
from wycena.language import Phrase, phrase
from wycena.readers import limits
from wycena.readers.cells import Moment
from wycena.readers.columns import SheetColumn
from wycena.readers.grid import Grid, Merge, NumberFormat
from wycena.readers.workbooks import ods, xls, xlsx
from wycena.readers.workbooks.markup import Book, Markup, check_extent

# A sheet's rows that hold anything, from column A, by their numbers from 0.
Rows = dict[int, Sequence[object]]


class Number1904(float):
    """A number of a workbook that counts days from 1904, in case it is read as a date."""

    day_0 = date(1904, 1, 1)


def read_sheets(path: Path) -> Iterator[Grid]:
    book = _book(path)
    for name, rows in _load(book, path.name).items():
        if rows:
            markup = book.sheets.get(name, Markup())
            yield _grid(path.name, name, rows, markup, book.counts_from_1904)


def _book(path: Path) -> Book:
    data = path.read_bytes()
    try:
        if not data.startswith(limits.ZIP_MAGIC):
            return xls.read_markup(data, path.name)
        with limits.open_archive(path, limits.TABLE) as archive:
            if "xl/workbook.xml" in archive.namelist():
                book, changed = xlsx.read_markup(archive, path.name)
            elif "content.xml" in archive.namelist():
                book, changed = ods.read_markup(archive, path.name)
            else:
                raise _damaged(path.name, phrase("an archive with no XLSX or ODS sheets"))
            book.data = _repacked(archive, changed) if changed else data
    except (LookupError, ValueError, OverflowError, struct.error) as error:
        detail = next((part for part in error.args if isinstance(part, Phrase)), error)
        raise _damaged(path.name, phrase("at {error}", error=detail)) from None
    return book


def _repacked(archive: ZipFile, changed: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with ZipFile(packed, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, changed.get(name) or archive.read(name))
    return packed.getvalue()


def _load(book: Book, file_name: str) -> dict[str, Rows]:
    sheets: dict[str, Rows] = {}
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(book.data))
        for about in workbook.sheets_metadata:
            if about.visible == SheetVisibleEnum.Visible:
                rows = workbook.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                numbers = book.sheets.get(about.name, Markup()).rows or count()
                sheets[about.name] = {
                    number: row
                    for number, row in zip(numbers, rows, strict=False)
                    if row.count("") < len(row)
                }
    except PasswordError:
        raise InputError(
            file_name, phrase("the workbook has a password"), phrase("Save it without one.")
        ) from None
    except OverflowError:
        raise InputError(
            file_name,
            phrase("a cell formatted as a time holds a number too large to be one"),
            phrase("Format that column as numbers."),
        ) from None
    except BaseException as error:
        # A panic in calamine's Rust is no Exception, and has no class to import.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        raise _damaged(file_name, str(error)) from None
    return sheets


def _damaged(file_name: str, detail: str) -> InputError:
    return InputError(
        file_name,
        phrase("this is not a workbook, or a damaged one ({detail})", detail=detail),
        phrase("Save the table as XLSX, ODS or CSV. Unpack an archive, and give the files inside."),
    )


def _cell(value: object) -> Cell:
    if isinstance(value, str | float):
        return value
    if isinstance(value, datetime):
        moment = Moment(value.year, value.month, value.day)
        moment.time = value.time()
        return moment
    if isinstance(value, date):
        return value
    return float(value) if type(value) is int else str(value)


def _cell_1904(value: object) -> Cell:
    cell = _cell(value)
    return Number1904(cell) if isinstance(cell, float) else cell


def _grid(file_name: str, sheet: str, values: Rows, markup: Markup, is_1904: bool) -> Grid:
    # A fault may lie beyond the last value that calamine saw.
    rows = sorted({*values, *(row for row, _ in markup.faults)})
    width = max([*map(len, values.values()), *(column + 1 for _, column in markup.faults)])
    columns = markup.columns or range(width)
    check_extent(len(rows), len(columns), file_name)
    row_at = {row: at for at, row in enumerate(rows)}
    column_at = {column: at for at, column in enumerate(columns)}
    cells = np.full((len(rows), len(columns)), "", object)
    as_cell = _cell_1904 if is_1904 else _cell
    for row, own in values.items():
        cells[row_at[row], : len(own)] = np.array(list(map(as_cell, own)), object)
    for (row, column), text in markup.faults.items():
        cells[row_at[row], column_at[column]] = text
    formats: dict[int, dict[int, NumberFormat]] = {}
    struck = set()
    for (row, column), style in markup.styles.items():
        if row in row_at and column in column_at:
            at = row_at[row], column_at[column]
            if style.number_format and isinstance(cells[at], float):
                formats.setdefault(at[1], {})[at[0]] = style.number_format
            if style.is_struck and cells[at] != "":
                struck.add(at)
    merges = []
    for top, bottom, left, right in sorted(markup.merges):
        down, across = _within(rows, top, bottom), _within(columns, left, right)
        if top in row_at and len(down) * len(across) > 1:
            merges.append(Merge(down[0], down[-1], across[0], across[-1]))
    return Grid(
        file_name,
        sheet,
        list(map(SheetColumn, cells.T)),
        np.array(rows) + 1,
        merges=tuple(merges),
        formats=formats,
        hidden_rows=_all_within(rows, markup.hidden_rows),
        hidden_columns=_all_within(columns, markup.hidden_columns),
        struck_cells=frozenset(struck),
    )


def _within(numbers: Sequence[int], first: int, last: int) -> range:
    return range(bisect_left(numbers, first), bisect_right(numbers, last))


def _all_within(numbers: Sequence[int], spans: list[range]) -> frozenset[int]:
    return frozenset(at for span in spans for at in _within(numbers, span.start, span.stop - 1))
