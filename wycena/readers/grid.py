"""A CSV file or a sheet as a grid of cells, each row with the line that the user sees."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from wycena.readers import limits
from wycena.readers.batch import ReadOptions
from wycena.readers.cells import Cell, cell_text
from wycena.readers.columns import Column, Positions, SheetColumn, TextColumn
from wycena.readers.delimited import split_text

OLE_MAGIC = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@dataclass(frozen=True)
class Grid:
    file_name: str
    # None for a text file.
    sheet: str | None
    columns: Sequence[Column]
    lines: Positions
    # How many cells each row of a text file has.
    widths: Positions | None = None

    def row(self, index: int) -> list[Cell]:
        cells = (column.cell(index) for column in self.columns)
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
        text, lines = split_text(path, options.encoding)
        columns = [TextColumn(text, position) for position in range(text.widths.max())]
        yield Grid(path.name, None, columns, lines, text.widths)
        return
    from wycena.readers.workbooks import read_sheets

    for name, cells, lines in read_sheets(path):
        yield Grid(path.name, name, list(map(SheetColumn, cells.T)), lines)
