"""A CSV file or a sheet as a grid of cells, each row with the line that the user sees."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from wycena.readers import limits
from wycena.readers.batch import ReadOptions
from wycena.readers.cells import Cell, cell_text
from wycena.readers.delimited import split_text

OLE_MAGIC = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@dataclass(frozen=True)
class Grid:
    file_name: str
    # None for a text file.
    sheet: str | None
    columns: Sequence[NDArray[np.object_]]
    lines: NDArray[np.int64]
    # A text file that stops in the middle of its last row.
    is_cut_short: bool = False

    def row(self, index: int) -> list[Cell]:
        cells = (column[index] for column in self.columns)
        return [cell_text(cell) if isinstance(cell, str) else cell for cell in cells]

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        """The line and the trimmed cells of each row that holds anything."""
        for index, line in enumerate(self.lines):
            cells = self.row(index)
            if any(cell != "" for cell in cells):
                yield int(line), cells

    def where(self, line: int | None = None) -> str:
        sheet = "" if self.sheet is None else f", sheet '{self.sheet}'"
        return f"{self.file_name}{sheet}" + ("" if line is None else f", line {line}")


def read_grids(path: Path, options: ReadOptions) -> Iterator[Grid]:
    """One grid for a text file, and one for each visible sheet of a workbook."""
    limits.check_size(path, limits.TABLE)
    with path.open("rb") as file:
        is_workbook = file.read(len(OLE_MAGIC)).startswith((limits.ZIP_MAGIC, OLE_MAGIC))
    if not is_workbook:
        yield Grid(path.name, None, *split_text(path, options.encoding))
        return
    from wycena.readers.workbooks import read_sheets

    for name, cells in read_sheets(path):
        yield Grid(path.name, name, list(cells.T), np.arange(1, len(cells) + 1))
