"""Cells that stand for the one above them: ditto marks, and the lower part of merged cells."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from schemas.cell_text import cell_text
from wycena.readers.columns import Distinct, Positions
from wycena.readers.grid import Grid

# A longer table was not typed, and a look at each of its cells would slow it.
_MOST_TYPED_ROWS = 50_000
_DITTO = re.compile(
    r"j[./]? ?w\.?|jak wy[zż]ej|ditto|dtto\.?|idem|(same )?as above|te[nż] sam\w*|ta sama|to samo"
    r"|[-–—_ ]*(//|\|\||\\\\|,,|''|ll|[\"„”“″〃]{1,2})[-–—_ ]*|[-–—] ?(ii|11) ?[-–—]",
    re.I,
)


class Repeats(NamedTuple):
    is_ditto: NDArray[np.bool_]
    is_merged: NDArray[np.bool_]


def fill_repeats(grid: Grid, position: int, rows: Positions) -> tuple[Distinct, Repeats]:
    """The column with each such cell replaced by the one that it stands for."""
    codes, cells = column = grid.columns[position].distinct(rows)
    is_ditto, is_merged = np.zeros((2, len(rows)), bool)
    for merge in grid.merges:
        if merge.left == position and merge.bottom > merge.top:
            first, end = np.searchsorted(rows, [merge.top, merge.bottom + 1])
            if first < len(rows) and rows[first] == merge.top:
                is_merged[first + 1 : end] = True
    if len(rows) <= _MOST_TYPED_ROWS:
        marks = [isinstance(c, str) and _DITTO.fullmatch(cell_text(c)) is not None for c in cells]
        is_ditto = np.array(marks, bool)[codes]
    if is_ditto.any() or is_merged.any():
        is_filled = np.array([cell != "" for cell in cells], bool)[codes]
        source = last_where(is_filled & ~is_ditto)
        is_ditto &= source >= 0
        codes = np.where(is_ditto, codes[source], codes)[last_where(~is_merged)]
        codes, used = pd.factorize(codes)
        column = Distinct(codes, [cells[code] for code in used])
    return column, Repeats(is_ditto, is_merged)


def last_where(mask: NDArray[np.bool_]) -> Positions:
    """For each row, the nearest one at or above it that is in the mask; else -1."""
    return np.maximum.accumulate(np.where(mask, np.arange(len(mask)), -1))
