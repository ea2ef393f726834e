"""The property price register (Rejestr Cen Nieruchomości, RCN)."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from schemas.batch import Batch
from schemas.cell_text import fold
from wycena.readers.grid import Grid
from wycena.readers.limits import MOST_TITLE_ROWS
from wycena.readers.options import ReadOptions

# The imports below wait: lxml, duckdb, shapely and pyproj are slow to load.


def is_register(path: Path, head: bytes) -> bool:
    """Also true of the register's old formats, which `read_register` refuses by name."""
    from wycena.readers.rcn.formats import holds_register

    return holds_register(path, head)


def layer_header_row(grid: Grid) -> int | None:
    """Where the header is, if the grid is one of the register's flat layers."""
    rows = range(min(len(grid.lines), MOST_TITLE_ROWS))
    return next((row for row in rows if "tranlokalnyidiip" in map(fold, grid.row(row))), None)


def read_register(
    path: Path, options: ReadOptions, tables: Sequence[tuple[Grid, int]] = ()
) -> Iterator[Batch]:
    """A sale for each transaction of undeveloped land, and a rejection for every other one.

    `tables` are the file's layers, each with its header's row, if it is a CSV file or a workbook.
    """
    from wycena.readers.rcn.reading import read_batches

    return read_batches(path, options, tables)
