"""A table's headers with their first cells, also where it is refused: what a mapping is made of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, NamedTuple

from schemas.cell_text import Cell, cell_text, fold
from schemas.mapping import TableMapping
from wycena.readers.cells import is_nothing
from wycena.readers.grid import Grid, read_grids
from wycena.readers.limits import MOST_TITLE_ROWS
from wycena.readers.options import ReadOptions
from wycena.readers.recognise import is_table
from wycena.readers.tables.catalogues import CATALOGUES
from wycena.readers.tables.comparables import COMPARABLES
from wycena.readers.tables.deed_headers import deed_layout
from wycena.readers.tables.features import Scheme
from wycena.readers.tables.headers import Layout
from wycena.readers.tables.sections import find_sections
from wycena.readers.tables.stacked_headers import Stack, read_stack
from wycena.readers.tables.statement_layouts import has_known_lines, statement_layouts
from wycena.readers.tables.statement_lines import known_line

TableKind = Literal["deeds", "comparables", "catalogues", "statements"]

_ROWS_KEPT = 400
_CELLS_SHOWN = 3
_NO_MAPPING = TableMapping()


class Label(NamedTuple):
    """A column's header or a statement's line, and what its words alone make it."""

    text: str
    cells: tuple[Cell, ...]
    meaning: str | None = None
    unit: str | None = None


@dataclass(frozen=True)
class Outline:
    kind: TableKind
    labels: tuple[Label, ...]
    # The needed fields that no header gives.
    missing: tuple[str, ...] = ()


def top_rows(path: Path, options: ReadOptions) -> list[Grid]:
    """Of each sheet. None for a file that is no table."""
    grids = read_grids(path, options) if is_table(path) else ()
    return [replace(grid, lines=grid.lines[:_ROWS_KEPT]) for grid in grids if len(grid.lines)]


def layouts(scheme: Scheme) -> dict[TableKind, Layout]:
    return {"deeds": deed_layout([scheme]), "comparables": COMPARABLES, "catalogues": CATALOGUES}


def outline(
    grids: Sequence[Grid], mapping: TableMapping, scheme: Scheme, kind: TableKind | None = None
) -> Outline:
    """Without a `kind`, as the one that the headers fit best."""
    known = layouts(scheme)
    if kind is None:
        tried = [outline(grids, mapping, scheme, each) for each in known]
        best = max(tried, key=lambda each: (not each.missing, _understood(each)))
        is_statement = any(has_known_lines(grid, mapping) for grid in grids) and any(
            find_sections(grid, layout, mapping)
            for grid in grids
            for layout in statement_layouts(mapping)
        )
        if not (best.missing and is_statement):
            return best
    if kind not in known:
        return Outline("statements", _once(each for g in grids for each in _lines(g, mapping)))
    layout = known[kind]
    labels = _once(each for grid in grids for each in _columns(grid, layout, mapping))
    found = {label.meaning for label in labels}
    missing = tuple(group[-1] for group in layout.required if found.isdisjoint(group))
    return Outline(kind, labels, missing)


def _understood(tried: Outline) -> int:
    return len({label.meaning for label in tried.labels} - {None})


def _once(labels: Iterator[Label]) -> tuple[Label, ...]:
    """A mapping knows a header by its letters, on whichever sheet."""
    first: dict[str, Label] = {}
    for label in labels:
        first.setdefault(fold(label.text) or label.text, label)
    return tuple(first.values())


def _columns(grid: Grid, layout: Layout, mapping: TableMapping) -> Iterator[Label]:
    """The header is the row with the most words, and of those the most that are understood."""

    def fit(found: tuple[int, Stack]) -> int:
        header = found[1].header
        # "K1" or "A2024" heads a column as well as a word does.
        words = sum(isinstance(cell, str) and any(map(str.isalpha, cell)) for cell in header)
        return words + len({each.field for each in layout.headings(header, _NO_MAPPING)})

    tops = range(min(len(grid.lines), MOST_TITLE_ROWS))
    stacks = [(row, stack) for row in tops if (stack := read_stack(grid, row, layout, mapping))]
    if not stacks:
        return
    row, stack = max(stacks, key=fit)
    below = range(row + stack.height, len(grid.lines))
    for cell, column in zip(stack.header, grid.columns, strict=True):
        if text := cell_text(cell):
            cells = _first([column.cell(at) for at in below])
            heading = layout.heading(text, mapping)
            if heading and not heading.is_doubtful:
                yield Label(text, cells, heading.field, heading.unit or None)
            else:
                yield Label(text, cells)


def _lines(grid: Grid, mapping: TableMapping) -> Iterator[Label]:
    """The labels stand in the column or the row that has the most known ones."""
    rows = [cells for _, cells in grid.rows()]
    columns = [list(cells) for cells in zip(*rows, strict=True)]

    def fit(cells: list[Cell]) -> tuple[int, int]:
        words = [cell for cell in cells if _is_words(cell)]
        return sum(bool(known_line(cell, mapping)) for cell in words), len(set(words))

    if not rows:
        return
    is_down = max(map(fit, columns)) >= max(map(fit, rows))
    strips, crossing = (columns, rows) if is_down else (rows, columns)
    at = max(range(len(strips)), key=lambda at: fit(strips[at]))
    frame = statement_layouts(_NO_MAPPING)[0]
    for cells in crossing:
        amounts = _first([cell for cell in cells[at + 1 :] if not _is_words(cell)])
        if amounts and _is_words(cells[at]) and not frame.heading(cells[at], _NO_MAPPING):
            line = known_line(cells[at], mapping)
            yield Label(cell_text(cells[at]), amounts, line.item if line else None)


def _is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and sum(map(str.isalpha, cell)) > sum(map(str.isdigit, cell))


def _first(cells: list[Cell]) -> tuple[Cell, ...]:
    return tuple(dict.fromkeys(cell for cell in cells if not is_nothing(cell)))[:_CELLS_SHOWN]
