"""XLSX, XLS and ODS sheets as cells.

Calamine gives an error cell as an empty one, and a formula that was never calculated as empty or 0.
Either would pass for "nothing", so those cells are looked for in the file itself.
"""

import io
import posixpath
import re
import struct
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from pathlib import Path
from zipfile import ZipFile

import numpy as np
from numpy.typing import NDArray
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from wycena.errors import InputError
from wycena.readers import limits
from wycena.readers.cells import Cell
from wycena.readers.columns import Positions

MOST_CELLS = 50_000_000

_ERROR = "#ERROR"
_UNCALCULATED = "=formula"
# A sheet's name, a row and a column, both from 0.
Faults = dict[tuple[str, int, int], str]

_XLSX_SUSPECT = re.compile(rb"""t=["']e["']|<(?:\w+:)?f[ >/]""")
_XLSX_FILLED = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Z]{1,3})(\d{1,7})[^>]*(?<!/)>""")
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_ODS_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
# BIFF8 records ([MS-XLS] 2.4.21, 2.4.24, 2.4.127): a sheet's start, an error, a formula's error.
_XLS_RECORDS = re.compile(
    rb"\x09\x08\x10\x00\x00\x06\x10\x00"
    rb"|\x05\x02\x08\x00(...\x00)..[\x00\x07\x0f\x17\x1d\x24\x2a]\x01"
    rb"|\x06\x00.[\x00-\x07](...\x00)..\x02\x00[\x00\x07\x0f\x17\x1d\x24\x2a]\x00\x00\x00\xff\xff",
    re.DOTALL,
)


def read_sheets(path: Path) -> Iterator[tuple[str, NDArray[np.object_], Positions]]:
    """Each visible sheet's name, its rows that hold anything (from column A), and their numbers."""
    data = path.read_bytes()
    is_zip = data.startswith(limits.ZIP_MAGIC)
    faults = _zipped_faults(path) if is_zip else {}
    sheets = _load(data, path.name)
    if not is_zip:
        faults = _xls_faults(data, list(sheets))
    for name, rows in sheets.items():
        own = {place[1:]: text for place, text in faults.items() if place[0] == name}
        filled = {index for index, row in enumerate(rows) if row.count("") < len(row)}
        if filled:
            indexes = sorted(filled | {row for row, _ in own})
            yield name, _cells(rows, indexes, own, path.name), np.array(indexes) + 1


def _load(data: bytes, file_name: str) -> dict[str, Sequence[Sequence[object]]]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets: dict[str, Sequence[Sequence[object]]] = {}
        for about in workbook.sheets_metadata:
            sheets[about.name] = []
            if about.visible == SheetVisibleEnum.Visible:
                sheet = workbook.get_sheet_by_name(about.name)
                sheets[about.name] = sheet.to_python(skip_empty_area=False)
    except PasswordError:
        raise InputError(file_name, "the workbook has a password", "Save it without one.") from None
    except BaseException as error:
        # A panic in calamine's Rust is no Exception, and has no class to import.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        raise _damaged(file_name, str(error)) from None
    return sheets


def _damaged(file_name: str, detail: str) -> InputError:
    return InputError(
        file_name,
        f"this is not a workbook, or a damaged one ({detail})",
        "Save the table as XLSX, ODS or CSV. Unpack an archive, and give the files inside.",
    )


def _cell(value: object) -> Cell:
    if isinstance(value, str | float):
        return value
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    return float(value) if type(value) is int else str(value)


def _cells(
    rows: Sequence[Sequence[object]],
    indexes: list[int],
    faults: dict[tuple[int, int], str],
    file_name: str,
) -> NDArray[np.object_]:
    """A fault may lie beyond the last value that calamine saw."""
    width = max([len(rows[0]), *(column + 1 for _, column in faults)])
    _check_extent(len(indexes), width, file_name)
    cells = np.full((len(indexes), width), "", object)
    for position, index in enumerate(indexes):
        if index < len(rows):
            cells[position, : len(rows[index])] = np.array(list(map(_cell, rows[index])), object)
    for (index, column), text in faults.items():
        cells[bisect_left(indexes, index), column] = text
    return cells


def _zipped_faults(path: Path) -> Faults:
    with limits.open_archive(path, limits.TABLE) as archive:
        names = archive.namelist()
        try:
            if "xl/workbook.xml" in names:
                return dict(_xlsx_faults(archive, path.name))
            if "content.xml" in names:
                return dict(_ods_faults(archive.read("content.xml"), path.name))
        except (KeyError, ValueError) as error:
            raise _damaged(path.name, f"at {error}") from None
    raise _damaged(path.name, "an archive with no XLSX or ODS sheets")


def _xlsx_faults(archive: ZipFile, file_name: str) -> Iterator[tuple[tuple[str, int, int], str]]:
    from wycena.readers.xml import parse_xml

    book = parse_xml(archive.read("xl/workbook.xml"), file_name)
    links = parse_xml(archive.read("xl/_rels/workbook.xml.rels"), file_name)
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    # Programs that write formulas and cannot calculate them save 0 and ask for a recalculation.
    zero_is_stale = any(c.get("fullCalcOnLoad") in ("1", "true") for c in book.iter("{*}calcPr"))
    for sheet in book.iter("{*}sheet"):
        link = next(value for key, value in sheet.items() if str(key).endswith("}id"))
        xml = archive.read(posixpath.join("/xl", targets[str(link)]).lstrip("/"))
        _check_extent(*_xlsx_extent(xml), file_name)
        if not _XLSX_SUSPECT.search(xml):
            continue
        for cell in parse_xml(xml, file_name).iter("{*}c"):
            saved = cell.findtext("{*}v")
            is_stale = (not saved and cell.get("t") != "str") or (saved == "0" and zero_is_stale)
            if cell.get("t") == "e" or (is_stale and cell.find("{*}f") is not None):
                letters, digits = re.findall(r"[A-Z]+|\d+", cell.get("r", ""))
                place = sheet.get("name", ""), int(digits) - 1, _column_number(letters) - 1
                yield place, (saved or _ERROR) if cell.get("t") == "e" else _UNCALCULATED


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    """The last row and column with a value, whatever the sheet declares."""
    rows, columns = 0, set()
    for cell in _XLSX_FILLED.finditer(xml):
        columns.add(cell[1])
        rows = max(rows, int(cell[2]))
    return rows, max((_column_number(letters.decode()) for letters in columns), default=0)


def _check_extent(rows: int, columns: int, file_name: str) -> None:
    """Calamine fills the whole rectangle, so one far cell would take all the memory."""
    if rows * columns > MOST_CELLS:
        raise InputError(
            file_name,
            f"a sheet spans {rows:,} rows by {columns:,} columns, "
            f"and the limit is {MOST_CELLS:,} cells",
            "Delete stray cells far from the table, or save it as CSV.",
        )


def _ods_faults(xml: bytes, file_name: str) -> Iterator[tuple[tuple[str, int, int], str]]:
    if b":formula=" not in xml:
        return
    from wycena.readers.xml import parse_xml

    for table in parse_xml(xml, file_name).iter(f"{_ODS_TABLE}table"):
        name, row = table.get(f"{_ODS_TABLE}name", ""), 0
        for cells in table.iter(f"{_ODS_TABLE}table-row"):
            column = 0
            for cell in cells:
                if cell.get(f"{_ODS_CALC}value-type") == "error":
                    yield (name, row, column), _ERROR
                elif cell.get(f"{_ODS_TABLE}formula") and not (
                    len(cell) or cell.get(f"{_ODS_OFFICE}value-type")
                ):
                    yield (name, row, column), _UNCALCULATED
                column += int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
            row += int(cells.get(f"{_ODS_TABLE}number-rows-repeated", 1))


def _xls_faults(data: bytes, sheet_names: list[str]) -> Faults:
    faults: Faults = {}
    names, name = iter(sheet_names), ""
    for record in _XLS_RECORDS.finditer(data):
        if place := record[1] or record[2]:
            row, column = struct.unpack("<HH", place)
            faults[name, row, column] = _ERROR
        else:
            name = next(names, "")
    return faults
