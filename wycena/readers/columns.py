"""A grid's columns. Readers take each as its distinct cells, so that none is parsed twice."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from schemas.cell_text import Cell

Positions = NDArray[np.intp]

_WORD_BYTES = 8
_MOST_BYTES_BY_WORDS = 64
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(_WORD_BYTES + 1)], np.uint64)


class Distinct(NamedTuple):
    """Row `i` holds `cells[codes[i]]`."""

    codes: Positions
    cells: list[Cell]


class SheetColumn:
    def __init__(self, cells: NDArray[np.object_]) -> None:
        self._cells = cells

    def __iter__(self) -> Iterator[Cell]:
        return iter(self._cells)

    def cell(self, row: int) -> Cell:
        cell: Cell = self._cells[row]
        return cell

    def distinct(self, rows: Positions) -> Distinct:
        codes, cells = pd.factorize(self._cells[rows])
        return Distinct(codes, cells.tolist())


class SplitText:
    """UTF-8 with no zero byte, and where its cells end.

    A Python string for each of 15 million cells would take longer than all the rest of an ingest,
    so cells stay bytes, are compared eight at a time, and only the distinct ones are decoded.
    """

    def __init__(self, data: bytes, ends: Positions, is_row_end: NDArray[np.bool_]) -> None:
        self.data = data + bytes(_WORD_BYTES)
        # Cell k lies between borders k and k + 1.
        self.borders = np.insert(ends, 0, -1)
        last_cells = np.flatnonzero(is_row_end)
        self.widths = np.diff(last_cells, prepend=-1)
        self.first_cells = last_cells - self.widths + 1

    @cached_property
    def words(self) -> NDArray[np.uint64]:
        """The eight bytes that start at each byte."""
        return np.ndarray(len(self.data) - _WORD_BYTES + 1, "<u8", self.data, strides=(1,))


class TextColumn:
    def __init__(self, text: SplitText, position: int) -> None:
        self._text, self._position = text, position

    def __iter__(self) -> Iterator[Cell]:
        return map(self.cell, range(len(self._text.widths)))

    def cell(self, row: int) -> Cell:
        text = self._text
        if self._position >= text.widths[row]:
            return ""
        index = text.first_cells[row] + self._position
        return _unquoted(text.data[text.borders[index] + 1 : text.borders[index + 1]].decode())

    def distinct(self, rows: Positions) -> Distinct:
        text = self._text
        indexes = text.first_cells[rows] + self._position
        starts = text.borders.take(indexes, mode="clip") + 1
        lengths = text.borders[1:].take(indexes, mode="clip") - starts
        if text.widths.min() <= self._position:
            is_absent = text.widths[rows] <= self._position
            starts[is_absent] = lengths[is_absent] = 0
        codes = self._codes(starts, lengths)
        examples = np.empty(codes.max(initial=-1) + 1, np.intp)
        examples[codes] = np.arange(len(codes))
        spans = zip(starts[examples].tolist(), (starts + lengths)[examples].tolist(), strict=True)
        joined = b"\0".join([text.data[start:end] for start, end in spans]).decode()
        cells = joined.split("\0") if len(codes) else []
        return Distinct(codes, list(map(_unquoted, cells) if '"' in joined else cells))

    def _codes(self, starts: Positions, lengths: Positions, done: int = 0) -> Positions:
        """Equal for equal bytes, and counted from 0."""
        if done >= _MOST_BYTES_BY_WORDS:
            spans = zip(starts.tolist(), (starts + lengths).tolist(), strict=True)
            return pd.factorize(np.array([self._text.data[a:b] for a, b in spans], object))[0]
        words = self._text.words[starts] & _FIRST_BYTES[np.minimum(lengths, _WORD_BYTES)]
        codes = pd.factorize(words, size_hint=2**10)[0]
        longer = np.flatnonzero(lengths > _WORD_BYTES)
        if not len(longer):
            return codes
        rest = np.zeros(len(codes), np.intp)
        rest[longer] = 1 + self._codes(
            starts[longer] + _WORD_BYTES, lengths[longer] - _WORD_BYTES, done + _WORD_BYTES
        )
        pairs: Positions = codes * (rest.max() + 1) + rest
        return pd.factorize(pairs, size_hint=2**10)[0]


Column = SheetColumn | TextColumn


def _unquoted(cell: str) -> str:
    text = cell.strip(" ")
    if len(text) > 1 and text[0] == text[-1] == '"':
        return text[1:-1].replace('""', '"')
    return cell
