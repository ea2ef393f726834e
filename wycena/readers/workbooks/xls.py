"""An XLS sheet's markup, from its BIFF8 records ([MS-XLS]) in a compound file ([MS-CFB])."""

import struct
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wycena.readers.grid import Merge
from wycena.readers.workbooks import markup as m

_START, _END, _SHEET, _DATE_1904, _PASSWORD = 0x809, 0x0A, 0x85, 0x22, 0x2F
_FONT, _FORMAT, _STYLE, _ROW, _COLUMNS, _MERGES = 0x31, 0x41E, 0xE0, 0x208, 0x7D, 0xE5
_FORMULA, _BOOL_OR_ERROR, _NUMBERS = 0x06, 0x205, 0xBD
# Also a number in its two forms, and a text in its three.
_CELLS = (_FORMULA, _BOOL_OR_ERROR, 0x203, 0x27E, 0xFD, 0x204, 0xD6)
_BIFF8 = b"\x09\x08\x10\x00\x00\x06"
_SMALLEST_FULL_STREAM = 4096
_SMALL_SECTOR = 64

# The row and the last column of each record of values, by where it stands in the stream.
_Cells = dict[int, tuple[int, int]]


class _Stream(NamedTuple):
    """Bytes that lie scattered over a file, in sectors of one size."""

    file: bytes
    starts: Sequence[int]
    size: int

    def place(self, at: int) -> int:
        return self.starts[at // self.size] + at % self.size

    def part(self, sectors: list[int], size: int) -> "_Stream":
        return _Stream(self.file, [self.place(sector * size) for sector in sectors], size)

    def read(self) -> bytes:
        return b"".join(self.file[start : start + self.size] for start in self.starts)


def read_markup(data: bytes, file_name: str) -> m.Book:
    """Empty for a workbook of Excel 95 or older."""
    scattered = _workbook_stream(data)
    stream, book = scattered.read(), m.Book(data, {})
    if not stream.startswith(_BIFF8):
        return book
    codes, starts = dict(m.BUILT_IN_FORMATS), {}
    struck: list[bool] = []
    styles: list[m.Style] = []
    for _, kind, body in _records(stream, 0):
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
    changed = bytearray(data)
    for name, start in starts.items():
        book.sheets[name], cells = _markup(stream, start, telling)
        rows, columns = (
            sorted({row for row, _ in cells.values()}),
            sorted({c for _, c in cells.values()}),
        )
        if m.close_gaps(book.sheets[name], rows, columns, file_name):
            for at, (row, _) in cells.items():
                new_row = bisect_left(rows, row).to_bytes(2, "little")
                changed[scattered.place(at)], changed[scattered.place(at + 1)] = new_row
    book.data = bytes(changed)
    return book


def _markup(stream: bytes, start: int, styles: dict[int, m.Style]) -> tuple[m.Markup, _Cells]:
    markup, cells = m.Markup(), {}
    for at, kind, body in _records(stream, start):
        if kind in _CELLS or kind == _NUMBERS:
            row, column, *rest = _words(body, len(body) // 2 - 1 if kind == _NUMBERS else 3)
            cells[at] = row, column + len(rest[::3]) - 1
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
    return markup, cells


def _records(stream: bytes, at: int) -> Iterator[tuple[int, int, bytes]]:
    """Where each body is, its kind and the body, in the part that starts here less its charts."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        depth += (kind == _START) - (kind == _END)
        if depth < 1:
            return
        if depth == 1:
            yield at + 4, kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _words(body: bytes, count: int) -> tuple[int, ...]:
    return struct.unpack_from(f"<{count}H", body)


def _text(body: bytes) -> str:
    return body[1:].decode("utf-16-le" if body[0] & 1 else "latin-1", "replace")


def _workbook_stream(data: bytes) -> _Stream:
    size = 1 << data[30]
    file = _Stream(data, range(size, len(data), size), size)
    directory, _, _, small_table, _, more_tables, more_count = struct.unpack_from("<7I", data, 48)
    tables = list(_numbers(data[76:512]))
    for _ in range(min(more_count, len(file.starts))):
        *listed, more_tables = _numbers(file.part([more_tables], size).read())
        tables += listed
    used = [at for at in tables[: len(file.starts)] if at < len(file.starts)]
    table = _numbers(file.part(used, size).read())

    def chain(first: int) -> _Stream:
        return file.part(_linked(table, first), size)

    entries = list(struct.iter_unpack("<64s52xII4x", chain(directory).read()))
    for name, first, length in entries:
        if name.lower().startswith("workbook\0".encode("utf-16-le")):
            if length >= _SMALLEST_FULL_STREAM:
                return chain(first)
            links = _numbers(chain(small_table).read())
            return chain(entries[0][1]).part(_linked(links, first), _SMALL_SECTOR)
    return file.part([], size)


def _numbers(data: bytes) -> Sequence[int]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _linked(links: Sequence[int], at: int) -> list[int]:
    sectors: dict[int, None] = {}
    while at < len(links) and at not in sectors:
        sectors[at], at = None, links[at]
    return list(sectors)
