"""Rows that a sheet's author hid or struck through. Neither may pass unnoticed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from schemas.base import Notice
from wycena.language import notice
from wycena.readers.columns import SheetColumn
from wycena.readers.grid import Grid

_MOST_RUNS_NAMED = 20


def without_struck_rows(grid: Grid) -> tuple[Grid, list[Notice]]:
    """The grid with those rows emptied, and what the user is to be told.

    A hidden row is still read: a filter hides rows that its author merely is not looking at.
    """
    marked = {row for row, _ in grid.struck_cells}
    struck = {row for row in marked if _is_struck(grid, row)}
    # A row cannot go alone if it shares a cell with one that stays.
    for merge in grid.merges if struck else ():
        if not (rows := set(range(merge.top, merge.bottom + 1))) <= struck:
            struck -= rows
    warnings = list(_notices(grid, struck, marked - struck, grid.hidden_rows - struck))
    if not struck:
        return grid, warnings
    cells = np.array([list(column) for column in grid.columns], object)
    cells[:, sorted(struck)] = ""
    merges = tuple(merge for merge in grid.merges if merge.top not in struck)
    return replace(grid, columns=list(map(SheetColumn, cells)), merges=merges), warnings


def _is_struck(grid: Grid, row: int) -> bool:
    """Most of its cells are: a row's number or a remark is often left as it was."""
    filled = [at for at, cell in enumerate(grid.row(row)) if cell != ""]
    return 2 * sum((row, at) in grid.struck_cells for at in filled) > len(filled)


def _notices(
    grid: Grid, struck: set[int], partly: set[int], hidden: frozenset[int]
) -> Iterator[Notice]:
    if struck:
        yield notice(
            "struck_rows",
            "{where}: these rows are struck through, and were left out: {lines}.",
            where=grid.where(),
            lines=_lines(grid, struck),
        )
    if partly:
        yield notice(
            "struck_cells",
            "{where}: these rows have struck-through cells, which were read as they are: {lines}.",
            where=grid.where(),
            lines=_lines(grid, partly),
        )
    if hidden:
        yield notice(
            "hidden_rows",
            "{where}: these rows are hidden or filtered out, and were read with the others: "
            "{lines}. If they are not meant, delete them and ingest the file again.",
            where=grid.where(),
            lines=_lines(grid, hidden),
        )


def _lines(grid: Grid, rows: Iterable[int]) -> str:
    """Such as `3, 7-12`."""
    numbered = enumerate(grid.lines[sorted(rows)].tolist())
    runs = [[line for _, line in run] for _, run in groupby(numbered, lambda at: at[1] - at[0])]
    texts = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return ", ".join(texts[:_MOST_RUNS_NAMED]) + ", ..." * (len(texts) > _MOST_RUNS_NAMED)
