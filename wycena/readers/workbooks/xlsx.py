"""An XLSX sheet's markup. Sheets are searched as bytes: a tree of a long one costs gigabytes."""

import posixpath
import re
from zipfile import ZipFile

from wycena.language import phrase
from wycena.readers.grid import Merge
from wycena.readers.workbooks import markup as m
from wycena.readers.xml import Element, parse_xml

_YES = ("1", "true")
_SUSPECT = re.compile(rb"""t=["']e["']|<(?:\w+:)?f[ >/]""")
_FILLED = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Z]{1,3})(\d{1,7})[^>]*(?<!/)>""")
_CELL = re.compile(rb"<((?:\w+:)?c)( [^>]*?)(?:/>|>(.*?)</\1>)", re.S)
_WITH_VALUE = re.compile(rb"<(?:\w+:)?c( [^>]*)(?<!/)>")
_STYLE = re.compile(rb""" s=["'](\d+)""")
_PLACE = re.compile(rb"""\br=["']([A-Z]{1,3})(\d{1,7})["']""")
_ROW_NUMBER = re.compile(rb"""(<(?:\w+:)?row\b[^>]*?) r=["']\d+["']""")
_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)""")
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col)( [^>]*?\b(?:hidden=["'][1t]|ht=["']0["'])[^>]*)>""")
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*)?>([^<]*)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def read_markup(archive: ZipFile, file_name: str) -> tuple[m.Book, dict[str, bytes]]:
    """Also the members that calamine is to see changed."""
    book = parse_xml(archive.read("xl/workbook.xml"), file_name)
    links = parse_xml(archive.read("xl/_rels/workbook.xml.rels"), file_name)
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    # Programs that write formulas and cannot calculate them save 0 and ask for a recalculation.
    zero_is_stale = any(c.get("fullCalcOnLoad") in _YES for c in book.iter("{*}calcPr"))
    has_styles = "xl/styles.xml" in archive.namelist()
    styles = _styles(parse_xml(archive.read("xl/styles.xml"), file_name)) if has_styles else {}
    sheets, changed = {}, {}
    for sheet in book.iter("{*}sheet"):
        link = next(value for key, value in sheet.items() if str(key).endswith("}id"))
        member = posixpath.join("/xl", targets[str(link)]).lstrip("/")
        xml = archive.read(member)
        sheets[sheet.get("name", "")] = markup = _markup(xml, styles, zero_is_stale)
        if closed := _without_gaps(xml, markup, file_name):
            changed[member] = closed
    is_1904 = any(p.get("date1904") in _YES for p in book.iter("{*}workbookPr"))
    return m.Book(b"", sheets, is_1904), changed


def _styles(root: Element) -> dict[bytes, m.Style]:
    """Those that say something, by their number."""
    codes = m.BUILT_IN_FORMATS | {
        int(code.get("numFmtId", "")): code.get("formatCode", "")
        for code in root.iterfind("{*}numFmts/{*}numFmt")
    }
    struck = {
        number
        for number, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val", "1") in _YES for strike in font.iter("{*}strike"))
    }
    styles = (
        m.Style(
            m.number_format(codes.get(int(style.get("numFmtId", 0)), "")),
            int(style.get("fontId", 0)) in struck,
        )
        for style in root.iterfind("{*}cellXfs/{*}xf")
    )
    return {b"%d" % number: style for number, style in enumerate(styles) if style != m.PLAIN}


def _markup(xml: bytes, styles: dict[bytes, m.Style], zero_is_stale: bool) -> m.Markup:
    markup = m.Markup()
    for left, top, right, bottom in _MERGE.findall(xml):
        markup.merges.append(Merge(int(top) - 1, int(bottom) - 1, _column(left), _column(right)))
    for kind, text in _HIDDEN.findall(xml) if b"hidden=" in xml or b'ht="0"' in xml else ():
        own = dict(_ATTRIBUTE.findall(text))
        if kind == b"col":
            markup.hidden_columns.append(range(int(own[b"min"]) - 1, int(own[b"max"])))
        elif b"r" in own:
            markup.hidden_rows.append(range(int(own[b"r"]) - 1, int(own[b"r"])))
    for text in _WITH_VALUE.findall(xml) if styles else ():
        number = _STYLE.search(text)
        if (style := styles.get(number[1] if number else b"0")) and (at := _place(text)):
            markup.styles[at] = style
    for cell in _CELL.finditer(xml) if _SUSPECT.search(xml) else ():
        if cell[3] and _SUSPECT.search(cell[0]):
            fault = _fault(dict(_ATTRIBUTE.findall(cell[2])), cell[3], zero_is_stale)
            if fault and (at := _place(cell[2])):
                markup.faults[at] = fault
            elif fault:
                raise ValueError(phrase("a cell with an error and no address"))
    return markup


def _place(attributes: bytes) -> tuple[int, int] | None:
    found = _PLACE.search(attributes)
    return (int(found[2]) - 1, _column(found[1])) if found else None


def _fault(attributes: dict[bytes, bytes], content: bytes, zero_is_stale: bool) -> str | None:
    kind = attributes.get(b"t")
    if kind != b"e" and not _FORMULA.search(content):
        return None
    saved = value[1].decode() if (value := _VALUE.search(content)) else ""
    if kind == b"e":
        return saved or m.ERROR
    is_stale = (not saved and kind != b"str") or (saved == "0" and zero_is_stale)
    return m.UNCALCULATED if is_stale else None


def _without_gaps(xml: bytes, markup: m.Markup, file_name: str) -> bytes | None:
    """The sheet with its far cells moved up to the table, or None if it has none."""
    digits, letters = set(), set()
    for cell in _FILLED.finditer(xml):
        letters.add(cell[1])
        digits.add(cell[2])
    rows = sorted(int(row) - 1 for row in digits)
    if not m.close_gaps(markup, rows, sorted(map(_column, letters)), file_name):
        return None
    new_rows = {row + 1: number for number, row in enumerate(rows, 1)}
    new_letters = {column: _letters(number) for number, column in enumerate(markup.columns or ())}

    def moved(cell: re.Match[bytes]) -> bytes:
        if cell[3] is None or not (place := _PLACE.search(cell[2])):
            return b""
        address = b'r="%s%d"' % (new_letters[_column(place[1])], new_rows[int(place[2])])
        return cell[0].replace(place[0], address, 1)

    return _CELL.sub(moved, _ROW_NUMBER.sub(rb"\1", xml))


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - 64
    return number - 1


def _letters(column: int) -> bytes:
    return (_letters(column // 26 - 1) if column >= 26 else b"") + bytes([65 + column % 26])
