"""Dated series: exchange rates, inflation, bond yields and prices."""

from wycena.readers.batch import Batch, ReadOptions
from wycena.readers.grid import Grid
from wycena.readers.series.gus import read_gus
from wycena.readers.series.nbp import is_series_json, parse_nbp_json, read_archive, read_series_json
from wycena.readers.series.plain import read_plain
from wycena.readers.series.yields import read_oecd, read_stooq

__all__ = ["is_series_json", "parse_nbp_json", "read_series_grid", "read_series_json"]


def read_series_grid(grid: Grid, options: ReadOptions) -> Batch | None:
    """The grid's series, or None if it has no layout known here."""
    for read in (read_archive, read_gus, read_oecd, read_stooq, read_plain):
        if batch := read(grid, options):
            return batch
    return None
