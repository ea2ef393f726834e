"""Finds a table in a grid: its header, and its rows without titles, totals and repeated headers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from schemas.cell_text import Cell, cell_text, fold
from schemas.mapping import TableMapping
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.cells import CellError, is_nothing, parse_date
from wycena.readers.grid import Grid
from wycena.readers.limits import MOST_TITLE_ROWS
from wycena.readers.tables import units
from wycena.readers.tables.headers import Heading, Layout, known_unit
from wycena.readers.tables.stacked_headers import HINT, Stack, is_caption, read_stack

_ANY_UNIT = {**units.ANY_MONEY, **units.AREA, **units.PRICE_PER_AREA, **units.POWER, "%": 0}
_TOTAL = re.compile(
    r"(razem|suma|og[oó][lł]em|[lł][aą]cznie|(grand |sub)?totals?|sum|[sś]redni[aoe]|average|mean"
    r"|mediana?|min(imum)?|max(imum)?|maks(imum)?|do przeniesienia|z przeniesienia)(?![\w-])",
    re.I,
)
_NOT_DATA = re.compile(r"|lp|nr|no|id|unnamed0|index|(informacyjnie|forinformation).*")


@dataclass
class Section:
    """The rows under one header."""

    grid: Grid
    layout: Layout
    header: list[Cell]
    line: int
    headings: dict[str, Heading]
    # Positions in the grid.
    rows: NDArray[np.intp]
    # Titles, footnotes and page numbers, by line.
    notes: dict[int, str] = field(default_factory=dict)
    # Every header that fits a field, rivals included.
    candidates: list[Heading] = field(default_factory=list)
    # All that may say what this section's figures are, by line. Line 0 is the sheet's name.
    statements: dict[int, str] = field(default_factory=dict)

    @property
    def unused_headers(self) -> list[str]:
        used = {heading.position for heading in self.headings.values()}
        others = (cell for position, cell in enumerate(self.header) if position not in used)
        return [cell_text(cell) for cell in others if not _NOT_DATA.fullmatch(fold(cell))]

    def noted_scale(self, must_be_zloty: bool) -> int | None:
        """The power of ten in a note such as `Dane w tys. zł`."""
        scales: dict[int, int] = {}
        for line, note in self.statements.items():
            scales = dict.fromkeys(units.stated_scales(note), line) | scales
            if must_be_zloty and (currency := units.stated_currency(note)):
                cause = phrase("the amounts are in {currency}", currency=currency)
                raise InputError(
                    self.grid.where(line or None), cause, phrase("Convert them to złoty.")
                )
        lines = self.grid.lines[self.rows[[0, -1]]] if len(self.rows) else [0, 0]
        # Between two sales, a note speaks only of those under it.
        is_midway = any(power and lines[0] < line < lines[1] for power, line in scales.items())
        if len(scales) > 1 or (is_midway and self.layout.guess):
            raise InputError(
                self.grid.where(max(scales.values())),
                phrase("the titles and notes give the amounts more than one unit"),
                phrase("Put each column's unit in its header, as in [tys. zł]."),
            )
        return next(iter(scales), None)


def find_sections(grid: Grid, layout: Layout, mapping: TableMapping) -> list[Section]:
    """Empty if the grid has no header of this layout. A header that differs starts a section."""
    starts = range(min(len(grid.lines), MOST_TITLE_ROWS))
    first = next((row for row in starts if _header_at(grid, row, layout, mapping)), None)
    if first is None:
        return []
    is_data = np.arange(len(grid.lines)) >= first
    notes = {int(grid.lines[row]): _joined(grid.row(row)) for row in range(first)}
    titles = set(notes.values())
    headers: dict[int, tuple[Stack, list[Heading]]] = {}
    current: list[Cell] = []
    lone: list[int] = []
    for row in _doubtful_rows(grid, first, layout, mapping):
        if not is_data[row]:
            continue
        cells = grid.row(row)
        if all(map(_is_blank, cells)) or _numbers_columns(cells):
            is_data[row] = False
        elif found := _header_at(grid, row, layout, mapping):
            stack, headings = found
            is_data[row : row + stack.height] = False
            if list(map(fold, stack.header)) != list(map(fold, current)):
                headers[row], current = found, stack.header
            lone = [h.position for h in headings if h.field == layout.lone_field]
        elif (
            (_is_note(cells) and not any(cells[at] for at in lone))
            or (layout.guess and is_caption(cells))
            or _joined(cells) in titles
        ):
            is_data[row] = False
            notes[int(grid.lines[row])] = _joined(cells)
    sections = []
    for (row, (stack, headings)), end in zip(
        headers.items(), [*list(headers)[1:], None], strict=True
    ):
        line, rows = int(grid.lines[row]), row + np.flatnonzero(is_data[row:end])
        section = Section(grid, layout, stack.header, line, {}, rows, notes, headings, notes)
        if layout.guess:
            section.headings = {h.field: h for h in sorted(headings, key=lambda h: -h.rank)}
            last_line = np.inf if end is None else grid.lines[rows.max(initial=row)]
            own = {at: note for at, note in notes.items() if at < last_line or note[0] == "*"}
            section.statements = {0: grid.sheet or "", **own, line: " ".join(stack.left_over)}
        else:
            section.headings = choose_headings(headings, grid.where(line))
        sections.append(section)
    return sections


def starts_with_total(cell: Cell) -> bool:
    return _TOTAL.match(cell_text(cell)) is not None


def is_total(cell: Cell) -> bool:
    return _TOTAL.fullmatch(cell_text(cell).rstrip(":")) is not None


def _header_at(
    grid: Grid, row: int, layout: Layout, mapping: TableMapping
) -> tuple[Stack, list[Heading]] | None:
    """The header that starts in this row, and its headings."""
    stack = (read_stack if layout.guess else _one_or_two_rows)(grid, row, layout, mapping)
    if stack is None:
        return None
    headings = layout.headings(stack.header, mapping)
    if layout.missing(headings) or (layout.accepts and not layout.accepts(stack.header, headings)):
        return None
    return stack, headings


def _one_or_two_rows(grid: Grid, row: int, layout: Layout, mapping: TableMapping) -> Stack | None:
    """Outside deed tables a header may hold years, and a row of data nothing but words."""
    top = grid.row(row)
    if not layout.headings(top, mapping):
        return None
    below = grid.row(row + 1) if row + 1 < len(grid.lines) else []
    merged = _with_second_row(top, below, layout, mapping)
    return Stack(merged, 2, []) if merged else Stack(top, 1, [])


def _with_second_row(
    top: list[Cell], below: list[Cell], layout: Layout, mapping: TableMapping
) -> list[Cell] | None:
    """Headers joined with the units or the finer headers under them."""
    # Under a title there is a whole header; under merged cells, gaps.
    gaps = [h for h in layout.headings(top, mapping) if below and below[h.position] == ""]
    if len(gaps) < 2 and not layout.missing(layout.headings(below, mapping)):
        return None
    merged, fits, group = list(top), [], ""
    for position, cell in enumerate(below):
        group, text = cell_text(top[position]) or group, cell_text(cell)
        if is_nothing(cell):
            continue
        if HINT.fullmatch(text) or known_unit(fold(text), _ANY_UNIT):
            merged[position] = f"{group} [{text.strip('[]()')}]"
        elif (both := layout.heading(f"{group} {text}", mapping)) and not both.is_foreign:
            merged[position] = both.text
        elif layout.heading(cell, mapping) and not layout.heading(top[position], mapping):
            merged[position] = cell
        elif re.match(r"\W*\d", text):
            return None
        else:
            merged[position] = top[position] or cell
            fits.append(False)
            continue
        fits.append(True)
    return merged if sum(fits) > len(fits) / 2 else None


def _doubtful_rows(grid: Grid, first: int, layout: Layout, mapping: TableMapping) -> Iterator[int]:
    """A row with a date under the header for dates is data; this keeps a long table quick."""
    _, headings = _header_at(grid, first, layout, mapping) or (None, [])
    rows = np.arange(first, len(grid.lines))
    for heading in sorted(headings, key=lambda heading: heading.rank):
        if heading.field == "sale_date":
            column = grid.columns[heading.position]
            in_titles = set(map(column.cell, range(first)))
            codes, cells = column.distinct(rows)
            is_dated = [cell not in in_titles and _is_date(cell) for cell in cells]
            rows = rows[~np.array(is_dated, bool)[codes]]
    yield from rows.tolist()


def _is_blank(cell: Cell) -> bool:
    """Also a rule drawn with signs."""
    return is_nothing(cell) or not cell_text(cell).strip("`=_*+|:- ")


def _is_date(cell: Cell) -> bool:
    try:
        return parse_date(cell) is not None
    except CellError:
        return False


def _numbers_columns(cells: list[Cell]) -> bool:
    """Official tables number their columns under the header."""
    texts = [cell_text(cell).strip(".()") for cell in cells if cell != ""]
    return len(texts) > 2 and texts == [str(number + 1) for number in range(len(texts))]


def _is_note(cells: list[Cell]) -> bool:
    filled = [cell for cell in cells if cell != ""]
    if len(filled) != 1 or not isinstance(text := filled[0], str):
        return False
    # A row in another separator is one cell too, and must be rejected in sight.
    is_unsplit = len(re.findall(r"[;,|]\S", text)) > 2
    is_page = re.fullmatch(r"- ?\d+ ?-", text) is not None
    return is_page or (not is_unsplit and re.match(r"(\d\) )?\W*[^\W\d]", text) is not None)


def _joined(cells: list[Cell]) -> str:
    return " ".join(text for text, _ in groupby(cell_text(cell) for cell in cells if cell != ""))


def choose_headings(headings: list[Heading], where: str) -> dict[str, Heading]:
    """The best one for each field, from left to right."""
    chosen: dict[str, Heading] = {}
    for heading in sorted(headings, key=lambda heading: (heading.rank, not heading.unit)):
        best = chosen.setdefault(heading.field, heading)
        if best is not heading and (best.rank, best.unit) == (heading.rank, heading.unit):
            raise InputError(
                where,
                phrase(
                    "two columns, '{first}' and '{second}', mean the same",
                    first=best.text,
                    second=heading.text,
                ),
                phrase("Rename or remove one of them."),
            )
    return dict(sorted(chosen.items(), key=lambda item: item[1].position))
