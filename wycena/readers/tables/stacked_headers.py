"""A deed table's header over one to four rows, as one text for each column."""

import re
from collections import Counter
from typing import NamedTuple

from schemas.cell_text import Cell, cell_text, fold
from schemas.mapping import TableMapping
from wycena.readers.cells import is_nothing
from wycena.readers.grid import Grid
from wycena.readers.tables.header_words import read_words
from wycena.readers.tables.headers import Layout

HINT = re.compile(r"\[.*\]|\(\D*\)|\(?[01] ?[-–÷] ?\d\d?\)?")

_MOST_ROWS = 4
_LABEL = re.compile(r"[IVX]+[.)]?|[A-Za-z\d][.)]|\D+:|\*+")
_FIGURE = re.compile(r"\W*\d(?! ?(m|ha|ar))(?![\d.]* ?[^\W\d]{4})|\W*[02-9]")


class Stack(NamedTuple):
    header: list[Cell]
    height: int
    # Cells of the upper rows that belong to no column, and may be titles.
    left_over: list[str]


def read_stack(grid: Grid, row: int, layout: Layout, mapping: TableMapping) -> Stack | None:
    """None for a title or a row of figures."""
    top = grid.row(row)
    if sum(map(_is_figure, top)) * 2 >= len(_filled(top)):
        return None
    rows = [[cell_text(cell) for cell in top]]
    for below in map(grid.row, range(row + 1, min(row + _MOST_ROWS, len(grid.lines)))):
        if not _goes_on(rows, below, layout, mapping):
            break
        rows.append(["" if is_nothing(cell) else cell_text(cell) for cell in below])
    if len(rows) == 1:
        return Stack(top, 1, [])
    lower = _joined(grid, row + 1, rows[1:], layout, mapping).header
    if _is_title(rows[0], lower, layout, mapping):
        return None
    return _joined(grid, row, rows, layout, mapping)


def is_caption(cells: list[Cell]) -> bool:
    """A note in two cells, such as `II.` and `Grunty rolne`, or one text copied along its row."""
    texts = [cell_text(cell) for cell in cells if cell != ""]
    if len(texts) < 2 or not re.match(r"[^\W\d]{4}", texts[-1]):
        return False
    return len(set(texts)) == 1 or (len(texts) == 2 and _LABEL.fullmatch(texts[0]) is not None)


def _filled(cells: list[Cell] | list[str]) -> list[int]:
    return [position for position, cell in enumerate(cells) if not is_nothing(cell)]


def _is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_FIGURE.match(cell) and not HINT.fullmatch(cell))


def _is_sure(text: str, layout: Layout, mapping: TableMapping) -> bool:
    heading = layout.heading(text, mapping)
    return heading is not None and not heading.is_doubtful


def _goes_on(
    rows: list[list[str]], below: list[Cell], layout: Layout, mapping: TableMapping
) -> bool:
    """Whether this row holds units or finer headers, and is no sale or section heading."""
    filled = _filled(below)
    if not filled or any(map(_is_figure, below)) or is_caption(below):
        return False
    texts = {position: cell_text(below[position]) for position in filled}
    if len(filled) == 1:
        [(position, text)] = texts.items()
        words = read_words(text)
        is_qualifier = words.only("net", "gross", "whole", "unit", "deal", "with", "without")
        is_qualifier |= words.only("land") and read_words(rows[-1][position]).head == "area"
        return bool(HINT.fullmatch(text)) or (is_qualifier and words.head in ("", "vat"))
    fits = [
        bool(HINT.fullmatch(text))
        or read_words(text).is_understood
        or layout.heading(text, mapping) is not None
        or _is_sure(f"{rows[-1][position]} {text}", layout, mapping)
        for position, text in texts.items()
    ]
    fills_a_gap = any(not any(upper[position] for upper in rows) for position in filled)
    return fills_a_gap or sum(fits) * 2 > len(fits)


def _is_title(top: list[str], lower: list[Cell], layout: Layout, mapping: TableMapping) -> bool:
    filled = _filled(top)
    if len({top[position] for position in filled}) == 1 and filled[0] <= _filled(lower)[0]:
        return True
    if layout.missing(layout.headings(lower, mapping)):
        return False
    return not any(
        layout.heading(top[at], mapping) if lower[at] == "" else _is_group(top[at]) for at in filled
    )


def _is_group(text: str) -> bool:
    """`Budynek` or `Cena [zł]` over other headers changes what they mean."""
    words = read_words(text)
    is_figure = words.is_understood and words.head in ("area", "price", "value")
    return is_figure or words.only("land", "building", "net", "gross", "aside")


def _joined(
    grid: Grid, row: int, rows: list[list[str]], layout: Layout, mapping: TableMapping
) -> Stack:
    spread = [_spread(grid, row + level, rows, level) for level in range(len(rows))]
    paths = [list(dict.fromkeys(filter(None, parts))) for parts in zip(*spread, strict=True)]
    kept = [_telling_parts(path, layout, mapping) for path in paths]
    counts = Counter(fold(" ".join(parts)) for parts in kept)
    kept = [
        path if counts[fold(" ".join(parts))] > 1 else parts
        for parts, path in zip(kept, paths, strict=True)
    ]
    used = {part for parts in kept for part in parts}
    left_over = [text for cells in rows for text in cells if text and text not in used]
    return Stack([" ".join(parts) for parts in kept], len(rows), left_over)


def _spread(grid: Grid, row: int, rows: list[list[str]], level: int) -> list[str]:
    """A group's name over each of its columns: as merged, else up to the next name."""
    cells = list(rows[level])
    merges = [merge for merge in grid.merges if merge.top == row and merge.right > merge.left]
    for merge in merges:
        for position in range(merge.left, min(merge.right + 1, len(cells))):
            cells[position] = cells[merge.left]
    has_lower = [any(lower[at] for lower in rows[level + 1 :]) for at in range(len(cells))]
    for at in range(1, 0 if merges else len(cells)):
        is_new_group = any(upper[at] for upper in rows[: level + 1])
        if not is_new_group and has_lower[at] and has_lower[at - 1]:
            cells[at] = cells[at - 1]
    return cells


def _telling_parts(path: list[str], layout: Layout, mapping: TableMapping) -> list[str]:
    """All the parts, unless only the lower ones make sense, as under `Cechy rynkowe`."""
    endings = [path[start:] for start in range(len(path))]
    for parts in [*endings, path[:1]]:
        heading = layout.heading(" ".join(parts), mapping)
        if heading and heading.rank < 0:
            return parts
    is_aside = read_words(" ".join(path)).has("aside", "part", "building")
    for parts in endings:
        heading = layout.heading(" ".join(parts), mapping)
        if not heading or heading.is_doubtful:
            continue
        # `Cena` under `Oferta` is not the price.
        if parts == path or not (is_aside and layout.fields[heading.field].units):
            return parts
        if heading.field.startswith("feature:"):
            return parts
    return path
