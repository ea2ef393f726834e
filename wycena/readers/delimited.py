"""CSV and TSV: finds the separator and splits the text into columns."""

import csv
import io
import re
from collections import Counter
from itertools import chain, islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from wycena.errors import InputError, at_line
from wycena.language import phrase
from wycena.readers.columns import Positions, SplitText
from wycena.readers.encoding import to_utf8

MOST_COLUMNS = 1_000

_SEPARATORS = "\t;|,"
_SAMPLE_BYTES = 2**16
_BLOCK_BYTES = 2**18
# Some programs end a text with a zero.
_MOST_CLOSING_ZEROS = 3
_NEW_LINE = ord("\n")
_DECLARED = re.compile(rb'"?sep=([\t;|,:~^])"?[\t;,]*\n', re.I)
_WORD = re.compile(r"\s*[^\W\d]")


def split_text(path: Path, encoding: str | None) -> tuple[SplitText, Positions]:
    """The cells, and the line that each row starts in."""
    data = _plain_lines(path, encoding)
    if declared := _DECLARED.match(data):
        data, separator = data[declared.end() - 1 :], declared[1].decode()
    else:
        separator = _separator(data[:_SAMPLE_BYTES].decode(errors="ignore"))
    ends, is_line_end = _borders(data, separator)
    line_ends = ends[is_line_end]
    quoted = _quoted_cells(data, separator)
    if len(quoted):
        is_outside = np.searchsorted(quoted, ends, "right") % 2 == 0
        ends, is_line_end = ends[is_outside], is_line_end[is_outside]
    text = SplitText(data, ends, is_line_end)
    if text.widths.max() > MOST_COLUMNS:
        cause = phrase(
            "a row has {count:num} cell, and the limit is {limit:num}",
            plural="a row has {count:num} cells, and the limit is {limit:num}",
            count=int(text.widths.max()),
            limit=MOST_COLUMNS,
        )
        raise InputError(path.name, cause, phrase("Check that this is a table."))
    if len(line_ends) == len(text.widths):
        return text, np.arange(1, len(line_ends) + 1)
    _check_quotes(text, quoted, line_ends, separator, path.name)
    return text, np.searchsorted(line_ends, text.borders[text.first_cells], "right") + 1


def _plain_lines(path: Path, encoding: str | None) -> bytes:
    """UTF-8 in which every line ends with one line feed."""
    whole = to_utf8(path.read_bytes(), path.name, encoding)
    data = whole.rstrip(b"\0\x1a")
    if data and (zeros := whole.count(b"\0", len(data))) > _MOST_CLOSING_ZEROS:
        raise InputError(
            at_line(path.name, len(data.splitlines())),
            phrase(
                "the text is followed by {count:num} zero byte, as when saving or copying "
                "breaks off, so rows may be lost",
                plural="the text is followed by {count:num} zero bytes, as when saving or copying "
                "breaks off, so rows may be lost",
                count=zeros,
            ),
            phrase(
                "Save or download it again. If it is whole, open it in a spreadsheet "
                "and save it anew."
            ),
        )
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        where = at_line(path.name, line)
        raise InputError(
            where, phrase("the text is damaged: it holds a zero byte"), phrase("Save it again.")
        )
    if not data or data.isspace():
        raise InputError(
            path.name, phrase("the file is empty"), phrase("Save or download it again.")
        )
    return data if data.endswith(b"\n") else data + b"\n"


def _separator(sample: str) -> str:
    """The one that splits a row of words, the header, into as many cells as most rows have.

    Decimal commas split the rows of a Polish file evenly too, but not its header.
    """

    def score(separator: str) -> tuple[int, int]:
        reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
        rows = [row for row in islice(reader, 200) if len(row) > 1]
        widths = Counter(len(row) for row in rows)
        words = [(sum(bool(_WORD.match(cell)) for cell in row), len(row)) for row in rows]
        best = max((count * widths[width] for count, width in words), default=0)
        return best, max(widths.values(), default=0)

    scores = {separator: score(separator) for separator in _SEPARATORS}
    # Commas also stand in text and in numbers, so the others win wherever they split as evenly.
    other = max(_SEPARATORS[:-1], key=scores.__getitem__)
    return other if scores[other][1] >= scores[","][1] else max(other, ",", key=scores.__getitem__)


def _borders(data: bytes, separator: str) -> tuple[Positions, NDArray[np.bool_]]:
    """Where each separator or line end is, and which are line ends. Blocks stay in the cache."""
    characters = np.frombuffer(data, np.uint8)
    ends, is_line_end = [], []
    for start in range(0, len(data), _BLOCK_BYTES):
        block = characters[start : start + _BLOCK_BYTES]
        found = np.flatnonzero((block == ord(separator)) | (block == _NEW_LINE))
        ends.append((found + start).astype(np.int32 if len(data) < 2**30 else np.int64))
        is_line_end.append(block[found] == _NEW_LINE)
    return np.concatenate(ends), np.concatenate(is_line_end)


def _quoted_cells(data: bytes, separator: str) -> Positions:
    """Where each starts and ends, in turn. A quotation mark anywhere else is only text."""
    if b'"' not in data:
        return np.empty(0, np.intp)
    border = re.escape(separator) + r"\n"
    pattern = rf'(?<![^{border}]) *+"(?:[^"]++|"")*+" *(?=[{border}])'
    spans = (found.span() for found in re.finditer(pattern.encode(), data))
    return np.fromiter(chain.from_iterable(spans), np.intp)


def _check_quotes(
    text: SplitText, quoted: Positions, line_ends: Positions, separator: str, file_name: str
) -> None:
    """Two stray quotation marks make one cell of all the rows between them."""
    spans = quoted.reshape(-1, 2)
    lines = np.searchsorted(line_ends, spans) + 1
    is_tall = lines[:, 0] < lines[:, 1]
    most_separators = max(np.median(text.widths) - 2, 2)
    for (start, end), line in zip(spans[is_tall], lines[is_tall, 0], strict=True):
        if text.data.count(separator.encode(), start, end) > most_separators:
            raise InputError(
                at_line(file_name, line),
                phrase("a quotation mark opens a cell that runs on through the next rows"),
                phrase("Close it or remove it."),
            )
