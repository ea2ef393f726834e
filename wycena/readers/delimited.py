"""CSV and TSV: finds the separator and splits the text into columns."""

import csv
import io
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wycena.errors import InputError
from wycena.readers.encoding import to_utf8

MOST_COLUMNS = 1_000

_SEPARATORS = "\t;|,"
_SAMPLE_BYTES = 2**16
_DECLARED = re.compile(rb'"?sep=([\t -~])"?[\t;,]*\n', re.I)
_TOO_WIDE = re.compile(r"Expected \d+ fields in line (\d+), saw (\d+)")
_OPEN_QUOTE = re.compile(r"EOF inside string starting at row (\d+)")
_WORD = re.compile(r"\s*[^\W\d]")

Columns = list[NDArray[np.object_]]


def split_text(path: Path, encoding: str | None) -> tuple[Columns, NDArray[np.int64], bool]:
    """The columns, each row's first line, and whether the last row is cut short."""
    data = to_utf8(path.read_bytes(), path.name, encoding).rstrip(b"\0\x1a")
    if b"\0" in data:
        raise InputError(path.name, "the text is damaged: it holds zero bytes", "Save it again.")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.strip():
        raise InputError(path.name, "the file is empty", "Save or download it again.")
    declared = _DECLARED.match(data)
    if declared:
        data = data[declared.end() - 1 :]
    sample = data[:_SAMPLE_BYTES].decode(errors="ignore")
    separator = declared[1].decode() if declared else _separator(sample)
    widths = [len(row) for row in _split(sample, separator)]
    columns = _columns(data, separator, max([1, *widths]), path.name)
    lines = _lines(data, columns)
    _check_quotes(columns, lines, separator, path.name)
    last_line = data[data.rfind(b"\n") + 1 :][:_SAMPLE_BYTES].decode(errors="ignore")
    last_widths = [len(row) for row in _split(last_line, separator)]
    is_cut_short = any(width < min(widths[-4:-1], default=0) for width in last_widths)
    return columns, lines, is_cut_short


def _split(text: str, separator: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True))


def _separator(sample: str) -> str:
    """The one that splits a row of words, the header, into as many cells as most rows have.

    Decimal commas split the rows of a Polish file evenly too, but not its header.
    """

    def score(separator: str) -> tuple[int, int]:
        rows = [row for row in _split(sample, separator)[:200] if len(row) > 1]
        widths = Counter(len(row) for row in rows)
        words = [(sum(bool(_WORD.match(cell)) for cell in row), len(row)) for row in rows]
        best = max((count * widths[width] for count, width in words), default=0)
        return best, max(widths.values(), default=0)

    scores = {separator: score(separator) for separator in _SEPARATORS}
    # Commas also stand in text and in numbers, so the others win wherever they split as evenly.
    other = max(_SEPARATORS[:-1], key=scores.__getitem__)
    return other if scores[other][1] >= scores[","][1] else max(other, ",", key=scores.__getitem__)


def _columns(data: bytes, separator: str, width: int, file_name: str) -> Columns:
    while width <= MOST_COLUMNS:
        try:
            # A first row of full width: pandas pads shorter rows, and refuses longer ones.
            frame = pd.read_csv(
                io.BytesIO((separator * (width - 1) + "-\n").encode() + data),
                sep=separator,
                header=None,
                names=range(width),
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            )
        except pd.errors.ParserError as error:
            if wide := _TOO_WIDE.search(str(error)):
                width = int(wide[2])
                continue
            quote = _OPEN_QUOTE.search(str(error))
            if not quote:
                raise InputError(file_name, f"cannot be split into cells ({error})") from None
            raise _open_quote(f"{file_name}, line {quote[1]}") from None
        return [frame[index].to_numpy()[1:] for index in range(width)]
    raise InputError(
        file_name,
        f"a row has {width:,} cells, and the limit is {MOST_COLUMNS:,}",
        "Check the file.",
    )


def _lines(data: bytes, columns: Columns) -> NDArray[np.int64]:
    lines = np.arange(1, len(columns[0]) + 1)
    missing = data.count(b"\n") + (not data.endswith(b"\n")) - len(lines)
    for column in columns:
        if missing > 0 and "\n" in "".join(column):
            breaks = np.array([cell.count("\n") for cell in column])
            lines[1:] += np.cumsum(breaks)[:-1]
            missing -= breaks.sum()
    return lines


def _check_quotes(columns: Columns, lines: NDArray[np.int64], separator: str, name: str) -> None:
    """Two stray quotes make one cell of all the rows between them."""
    for row in np.flatnonzero(np.diff(lines, append=lines[-1] + 2) > 1):
        for cell in (column[row] for column in columns):
            if "\n" in cell and cell.count(separator) >= max(len(columns) - 1, 3):
                raise _open_quote(f"{name}, line {lines[row]}")


def _open_quote(where: str) -> InputError:
    return InputError(
        where, "a quotation mark opens a cell and does not close it", "Close it or remove it."
    )
