"""An ODS sheet's markup."""

import math
from collections.abc import Iterator
from itertools import product
from zipfile import ZipFile

from lxml import etree

from wycena.readers.grid import Merge, NumberFormat
from wycena.readers.workbooks import markup as m
from wycena.readers.xml import Element, local_name, parse_xml

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_ROWS, _COLUMNS = f"{_TABLE}number-rows-repeated", f"{_TABLE}number-columns-repeated"
_NUMBER_STYLES = [f"{_NUMBER}{kind}-style" for kind in ("number", "currency", "percentage")]
_MOST_COLUMNS = 2**14
_LONGEST_GAP_ROWS = 100


def read_markup(archive: ZipFile, file_name: str) -> tuple[m.Book, dict[str, bytes]]:
    """Also the members that calamine is to see changed."""
    members = [name for name in ("styles.xml", "content.xml") if name in archive.namelist()]
    roots = [parse_xml(archive.read(name), file_name) for name in members]
    styles, content = _styles(roots), roots[-1]
    sheets = {
        table.get(f"{_TABLE}name", ""): _markup(table, styles, file_name)
        for table in content.iter(f"{_TABLE}table")
    }
    days_0 = (day.get(f"{_TABLE}date-value", "") for day in content.iter(f"{_TABLE}null-date"))
    book = m.Book(b"", sheets, any(day.startswith("1904") for day in days_0))
    has_gaps = any(markup.rows is not None for markup in sheets.values())
    return book, {"content.xml": etree.tostring(content)} if has_gaps else {}


def _styles(roots: list[Element]) -> dict[str | None, m.Style]:
    formats = {
        style.get(f"{_STYLE}name"): _number_format(style)
        for root in roots
        for style in root.iter(*_NUMBER_STYLES)
    }
    styles: dict[str | None, m.Style] = {}
    for style in (style for root in roots for style in root.iter(f"{_STYLE}style")):
        number_format, is_struck = styles.get(style.get(f"{_STYLE}parent-style-name", ""), m.PLAIN)
        if name := style.get(f"{_STYLE}data-style-name"):
            number_format = formats.get(name)
        for text in style.iter(f"{_STYLE}text-properties"):
            if line := text.get(f"{_STYLE}text-line-through-style"):
                is_struck = line != "none"
        styles[style.get(f"{_STYLE}name")] = m.Style(number_format, is_struck)
    return styles


def _number_format(style: Element) -> NumberFormat | None:
    if (positive := style.find(f"{_STYLE}map")) is not None:
        name = positive.get(f"{_STYLE}apply-style-name")
        for other in style.itersiblings(*_NUMBER_STYLES, preceding=True):
            if other.get(f"{_STYLE}name") == name:
                return _number_format(other)
    texts = style.iter(f"{_NUMBER}text", f"{_NUMBER}currency-symbol")
    numbers = style.iter(f"{_NUMBER}number")
    factor = next((float(n.get(f"{_NUMBER}display-factor", 1)) for n in numbers), 1)
    power = -2 if local_name(style) == "percentage-style" else round(math.log10(factor))
    return m.shown_as("".join(text.text or "" for text in texts), power)


def _spans(elements: Iterator[Element], repeats: str) -> Iterator[tuple[Element, range]]:
    start = 0
    for element in elements:
        span = range(start, start + int(element.get(repeats, 1)))
        yield element, span
        start = span.stop


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _markup(table: Element, styles: dict[str | None, m.Style], file_name: str) -> m.Markup:
    """Shortens the table's long runs of empty rows."""
    markup = m.Markup()
    column_styles: dict[int, str | None] = {}
    for column, span in _spans(table.iter(f"{_TABLE}table-column"), _COLUMNS):
        name = column.get(f"{_TABLE}default-cell-style-name")
        column_styles |= dict.fromkeys(span[:_MOST_COLUMNS], name)
        markup.hidden_columns += [span] * _is_hidden(column)
    kept: list[int] = []
    width = last_row = 0
    for row, rows in _spans(table.iter(f"{_TABLE}table-row"), _ROWS):
        markup.hidden_rows += [rows] * _is_hidden(row)
        is_empty = True
        for cell, columns in _spans(iter(row), _COLUMNS):
            height = int(cell.get(f"{_TABLE}number-rows-spanned", 1))
            length = int(cell.get(f"{_TABLE}number-columns-spanned", 1))
            if height * length > 1:
                top, left = rows.start, columns.start
                markup.merges.append(Merge(top, top + height - 1, left, left + length - 1))
            fault = _fault(cell)
            if not (fault or len(cell) or cell.get(f"{_OFFICE}value-type")):
                continue
            is_empty, width, last_row = False, max(width, columns.stop), rows.stop
            m.check_extent(len(kept) + len(rows), width, file_name)
            for at in product(rows, columns):
                name = cell.get(f"{_TABLE}style-name") or column_styles.get(at[1])
                style = styles.get(name, m.PLAIN)
                if (currency := cell.get(f"{_OFFICE}currency")) and not style.number_format:
                    style = style._replace(number_format=NumberFormat(currency))
                markup.styles |= {at: style} if style != m.PLAIN else {}
                markup.faults |= {at: fault} if fault else {}
        if is_empty and len(rows) > _LONGEST_GAP_ROWS:
            row.set(_ROWS, "1")
            rows = rows[:1]
        kept += rows
    if last_row and kept[last_row - 1 : last_row] != [last_row - 1]:
        markup.rows = kept
    return markup


def _fault(cell: Element) -> str | None:
    if cell.get(f"{_CALC}value-type") == "error":
        return m.ERROR
    has_value = len(cell) or cell.get(f"{_OFFICE}value-type")
    return m.UNCALCULATED if cell.get(f"{_TABLE}formula") and not has_value else None
