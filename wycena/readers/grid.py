"""A CSV file or a sheet as a grid of cells, each row with the line that the user sees."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from schemas.cell_text import Cell, cell_text
from wycena.language import Phrase, joined, phrase
from wycena.readers import limits
from wycena.readers.columns import Column, Positions, TextColumn
from wycena.readers.delimited import split_text
from wycena.readers.options import ReadOptions

OLE_MAGIC = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


class Merge(NamedTuple):
    """Merged cells, both ends included. The value is in the top left one."""

    top: int
    bottom: int
    left: int
    right: int


class NumberFormat(NamedTuple):
    """A sheet shows the number divided by 10^shown_power, with the unit beside it."""

    unit: str
    shown_power: int = 0


@dataclass(frozen=True)
class Grid:
    file_name: str
    # None for a text file.
    sheet: str | None
    columns: Sequence[Column]
    lines: Positions
    # How many cells each row of a text file has.
    widths: Positions | None = None
    # What only a workbook has. Rows and columns are positions in this grid.
    merges: tuple[Merge, ...] = ()
    # By column, then row; only numbers whose format gives a unit or a scale.
    formats: Mapping[int, Mapping[int, NumberFormat]] = field(default_factory=dict)
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    struck_cells: frozenset[tuple[int, int]] = frozenset()

    def merge_at(self, row: int, column: int) -> Merge | None:
        merges = self._merges_by_row.get(row, ())
        return next((merge for merge in merges if merge.left <= column <= merge.right), None)

    @cached_property
    def _merges_by_row(self) -> dict[int, list[Merge]]:
        by_row: dict[int, list[Merge]] = {}
        for merge in self.merges:
            for row in range(merge.top, merge.bottom + 1):
                by_row.setdefault(row, []).append(merge)
        return by_row

    def format_at(self, row: int, column: int) -> NumberFormat | None:
        return self.formats.get(column, {}).get(row)

    def row(self, index: int) -> list[Cell]:
        cells = (column.cell(index) for column in self.columns)
        return [cell_text(cell) if isinstance(cell, str) else cell for cell in cells]

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        """The line and the trimmed cells of each row that holds anything."""
        for index, line in enumerate(self.lines):
            cells = self.row(index)
            if any(cell != "" for cell in cells):
                yield int(line), cells

    def where(self, line: int | None = None) -> Phrase:
        parts = [self.file_name]
        if self.sheet is not None:
            parts.append(phrase("sheet '{sheet}'", sheet=self.sheet))
        if line is not None:
            parts.append(phrase("line {line}", line=line))
        return joined(", ", parts)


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
    from wycena.readers.workbooks.sheets import read_sheets

    yield from read_sheets(path)
