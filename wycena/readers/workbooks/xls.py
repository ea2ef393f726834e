"""An XLS sheet's markup, from its BIFF8 records ([MS-XLS]) in a compound file ([MS-CFB])."""

import struct
from collections.abc import Iterator, Sequence

from wycena.readers.grid import Merge
from wycena.readers.workbooks import markup as m

_START, _END, _SHEET, _DATE_1904, _PASSWORD = 0x809, 0x0A, 0x85, 0x22, 0x2F
_FONT, _FORMAT, _STYLE, _ROW, _COLUMNS, _MERGES = 0x31, 0x41E, 0xE0, 0x208, 0x7D, 0xE5
_FORMULA, _BOOL_OR_ERROR, _NUMBERS = 0x06, 0x205, 0xBD
# Also a number in its two forms, and a text in its two.
_CELLS = (_FORMULA, _BOOL_OR_ERROR, 0x203, 0x27E, 0xFD, 0x204)
_BIFF8 = b"\x09\x08\x10\x00\x00\x06"
_SMALLEST_FULL_STREAM = 4096
_SMALL_SECTOR = 64


def read_markup(data: bytes) -> m.Book:
    """Empty for a workbook of Excel 95 or older."""
    stream, book = _workbook_stream(data), m.Book(data, {})
    if not stream.startswith(_BIFF8):
        return book
    codes, starts = dict(m.BUILT_IN_FORMATS), {}
    struck: list[bool] = []
    styles: list[m.Style] = []
    for kind, body in _records(stream, 0):
        if kind == _PASSWORD:
            return book
        if kind == _DATE_1904:
            book.counts_from_1904 = bool(body[0])
        elif kind == _FONT:
            # No font has the number 4.
            struck += [bool(body[2] & 0x08)] * (2 if len(struck) == 3 else 1)
        elif kind == _FORMAT:
            codes[_words(body, 1)[0]] = _text(body[4:])
        elif kind == _STYLE:
            font, code = _words(body, 2)
            styles.append(m.Style(m.number_format(codes.get(code, "")), any(struck[font:][:1])))
        elif kind == _SHEET:
            starts[_text(body[7:])] = int.from_bytes(body[:4], "little")
    telling = {number: style for number, style in enumerate(styles) if style != m.PLAIN}
    book.sheets = {name: _markup(stream, start, telling) for name, start in starts.items()}
    return book


def _markup(stream: bytes, start: int, styles: dict[int, m.Style]) -> m.Markup:
    markup = m.Markup()
    for kind, body in _records(stream, start):
        if kind in _CELLS or kind == _NUMBERS:
            row, column, *rest = _words(body, len(body) // 2 - 1 if kind == _NUMBERS else 3)
            for offset, number in enumerate(rest[::3]):
                if number in styles:
                    markup.styles[row, column + offset] = styles[number]
            if (kind == _BOOL_OR_ERROR and body[7]) or (
                kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff"
            ):
                markup.faults[row, column] = m.ERROR
        elif kind == _ROW and body[12] & 0x20:
            (row,) = _words(body, 1)
            markup.hidden_rows.append(range(row, row + 1))
        elif kind == _COLUMNS and body[8] & 0x01:
            first, last = _words(body, 2)
            markup.hidden_columns.append(range(first, last + 1))
        elif kind == _MERGES:
            markup.merges += map(Merge._make, struct.iter_unpack("<4H", body[2:]))
    return markup


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that starts here, without the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _START) - (kind == _END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _words(body: bytes, count: int) -> tuple[int, ...]:
    return struct.unpack_from(f"<{count}H", body)


def _text(body: bytes) -> str:
    return body[1:].decode("utf-16-le" if body[0] & 1 else "latin-1", "replace")


def _workbook_stream(data: bytes) -> bytes:
    size = 1 << data[30]
    sectors = memoryview(data)[size:]
    directory, _, _, small_table, _, more_tables, more_count = struct.unpack_from("<7I", data, 48)
    tables = list(_numbers(data[76:512]))
    for _ in range(min(more_count, len(data) // size)):
        *listed, more_tables = _numbers(bytes(sectors[more_tables * size :][:size]))
        tables += listed
    table = _numbers(b"".join(sectors[at * size :][:size] for at in tables[: len(data) // size]))
    entries = list(struct.iter_unpack("<64s52xII4x", _chain(sectors, size, table, directory)))
    for name, first, length in entries:
        if name.lower().startswith("workbook\0".encode("utf-16-le")):
            if length >= _SMALLEST_FULL_STREAM:
                return _chain(sectors, size, table, first)[:length]
            small = memoryview(_chain(sectors, size, table, entries[0][1]))
            links = _numbers(_chain(sectors, size, table, small_table))
            return _chain(small, _SMALL_SECTOR, links, first)[:length]
    return b""


def _numbers(data: bytes) -> Sequence[int]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(sectors: memoryview, size: int, links: Sequence[int], at: int) -> bytes:
    parts = {}
    while at < len(links) and at not in parts:
        parts[at], at = sectors[at * size :][:size], links[at]
    return b"".join(parts.values())
