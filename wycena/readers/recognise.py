"""Recognises a file by its content, whatever its name, and hands it to its reader."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from schemas.base import Notice
from schemas.batch import Batch
from wycena.errors import InputError, system_reason
from wycena.language import notice, phrase
from wycena.readers.encoding import head_as_text, is_text
from wycena.readers.grid import OLE_MAGIC, Grid, read_grids
from wycena.readers.limits import ZIP_MAGIC
from wycena.readers.marks import without_struck_rows
from wycena.readers.options import ReadOptions
from wycena.readers.rcn import is_register, layer_header_row, read_register

Reader = Callable[[Path, ReadOptions], Iterator[Batch]]

_HEAD_BYTES = 2**16
_AS_TABLE = phrase("Save the table as XLSX, ODS or CSV.")
_UNPACK = phrase("Unpack it, and give the files inside.")
_NOT_READ = (
    (
        rb"%PDF-",
        phrase("a PDF"),
        phrase("Ask for the data as a spreadsheet, GML or XML, or retype it."),
    ),
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP",
        phrase("an image"),
        phrase("Retype the table."),
    ),
    (
        rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ",
        phrase("an archive other than ZIP"),
        _UNPACK,
    ),
    (rb"\{\\rtf", phrase("a text document"), _AS_TABLE),
    (
        rb"\0\0\x27\x0a",
        phrase("a shapefile"),
        phrase("Give the register as GML, GeoPackage or GeoParquet."),
    ),
)
_HELD = {
    "deeds": phrase("deeds", context="a file holds"),
    "statements": phrase("statements", context="a file holds"),
    "comparables": phrase("comparables", context="a file holds"),
    "catalogues": phrase("catalogues", context="a file holds"),
    "features": phrase("features", context="a file holds"),
}
_ENGAGEMENT_KEY = re.compile(r"^(id|title|stage|valuation_date|files|land|income): ?", re.M)


def read_file(path: Path, options: ReadOptions) -> Iterator[Batch]:
    """The file's rows, in batches of one kind each. Raises InputError if it cannot be read."""
    for batch in _reader(path, _head(path))(path, options):
        if options.series and batch.kind not in ("series", "hours"):
            cause = phrase("--series is given, but this file holds {kind}", kind=_HELD[batch.kind])
            raise InputError(path.name, cause, phrase("Leave --series out."))
        yield batch


def is_table(path: Path) -> bool:
    """Whether the file is a workbook or delimited text."""
    return _reader(path, _head(path)) is _read_grids


def _head(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(
            str(path),
            phrase("this is a folder"),
            phrase("Give the files in it, as in folder/*.csv."),
        )
    if not path.is_file():
        raise InputError(str(path), phrase("there is no such file"), phrase("Check the path."))
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError as error:
        raise InputError(
            str(path),
            phrase("cannot be read ({reason})", reason=system_reason(error)),
            phrase("Check who may read it."),
        ) from None
    if not head:
        raise InputError(
            path.name, phrase("the file is empty"), phrase("Save or download it again.")
        )
    return head


def _reader(path: Path, head: bytes) -> Reader:
    for magic, kind, remedy in _NOT_READ:
        if re.match(magic, head, re.DOTALL):
            raise InputError(
                path.name, phrase("this is {kind}, which is not read", kind=kind), remedy
            )
    text = head_as_text(head).lstrip()
    # The other readers are slow to import, and a plain table needs none of them.
    may_be_other = not is_text(head) or re.match(r"[<{\[]|SWDE|SWING", text, re.I)
    if may_be_other and (reader := _other_reader(path, head)):
        return reader
    if not head.startswith((ZIP_MAGIC, OLE_MAGIC)):
        _check_plain_text(path, head, text)
    return _read_grids


def _read_grids(path: Path, options: ReadOptions) -> Iterator[Batch]:
    grids, warnings = [], []
    for whole in read_grids(path, options):
        grid, own = without_struck_rows(whole)
        grids.append(grid)
        warnings += own
    return _warned(_grid_batches(path, options, grids), warnings)


def _grid_batches(path: Path, options: ReadOptions, grids: list[Grid]) -> Iterator[Batch]:
    # Slow to import, and a file that is already stored is not read.
    from wycena.readers.hours import read_hour_grids
    from wycena.readers.series import is_surely_series, read_series_grid, read_series_grids
    from wycena.readers.tables.reader import read_tables

    if hours := read_hour_grids(grids, options):
        return iter([hours])
    if options.series:
        return read_series_grids(grids, options, path.name)
    if layers := [(grid, row) for grid in grids if (row := layer_header_row(grid)) is not None]:
        others = [grid for grid in grids if layer_header_row(grid) is None]
        return _warned(read_register(path, options, layers), map(_beside_register, others))
    if grids and all(map(is_surely_series, grids)):
        series = [read_series_grid(grid, options) for grid in grids]
        if all(series):
            return filter(None, series)
    return read_tables(path, options, grids)


def _warned(batches: Iterator[Batch], warnings: Iterable[Notice]) -> Iterator[Batch]:
    first = next(batches)
    yield replace(first, warnings=(*first.warnings, *warnings))
    yield from batches


def _beside_register(grid: Grid) -> Notice:
    return notice(
        "unread_sheet",
        "{where} was not read: the file's other sheets are the price register.",
        where=grid.where(),
    )


def _other_reader(path: Path, head: bytes) -> Reader | None:
    from wycena.readers.hours import is_pse_json, read_pse_json
    from wycena.readers.krs import is_filing, read_filing
    from wycena.readers.series import is_series_json, read_series_json

    if is_filing(path, head):
        return read_filing
    if is_register(path, head):
        return read_register
    if is_pse_json(head):
        return read_pse_json
    return read_series_json if is_series_json(head) else None


def _check_plain_text(path: Path, head: bytes, text: str) -> None:
    if not is_text(head):
        cause, remedy = phrase("this is no table, price register, KRS filing or series"), _AS_TABLE
    elif re.match(r"<(!doctype html|html|table)", text, re.I) or "office:spreadsheet" in text:
        cause, remedy = (
            phrase("this is a web page or an XML sheet"),
            phrase("Open it in a spreadsheet.") + " " + _AS_TABLE,
        )
    elif re.match(r"<[?!\w]", text):
        cause, remedy = phrase("this XML is neither the price register nor a KRS filing"), _AS_TABLE
    elif re.match(r'\{\s*["}]|\[\s*[{\[\]]', text):
        cause, remedy = (
            phrase("this JSON is not an answer of the NBP API, nor of PSE's with prices"),
            _AS_TABLE,
        )
    elif len(set(_ENGAGEMENT_KEY.findall(text))) > 2:
        cause, remedy = (
            phrase("this is an engagement, not data"),
            phrase("Give it to `wycena value` or `wycena appraise`."),
        )
    else:
        return
    raise InputError(path.name, cause, remedy)
