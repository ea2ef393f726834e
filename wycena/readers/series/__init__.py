"""Dated series: exchange rates, inflation, bond yields and prices."""

from collections.abc import Iterator
from dataclasses import replace

from schemas.batch import Batch
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.readers.grid import Grid
from wycena.readers.options import ReadOptions
from wycena.readers.series.fred import is_fred_header, read_fred
from wycena.readers.series.gus import read_gus
from wycena.readers.series.nbp import is_series_json, parse_nbp_json, read_archive, read_series_json
from wycena.readers.series.nbp_months import is_months_header, read_months
from wycena.readers.series.plain import has_only_energy_prices, read_plain
from wycena.readers.series.points import has_header
from wycena.readers.series.yields import read_oecd, read_stooq

__all__ = [
    "is_series_json",
    "is_surely_series",
    "parse_nbp_json",
    "read_series_grid",
    "read_series_grids",
    "read_series_json",
]

_READERS = (read_archive, read_months, read_gus, read_oecd, read_fred, read_stooq, read_plain)


def read_series_grid(grid: Grid, options: ReadOptions) -> Batch | None:
    """The grid's series, or None if it has no layout known here."""
    return next(filter(None, (read(grid, options) for read in _READERS)), None)


def is_surely_series(grid: Grid) -> bool:
    """Its start has a shape that no other kind of table has."""
    is_published = has_header(grid, lambda row: is_fred_header(row) or is_months_header(row))
    return is_published or has_only_energy_prices(grid)


def read_series_grids(grids: list[Grid], options: ReadOptions, file_name: str) -> Iterator[Batch]:
    """A file that the user has called a series. It is read as nothing else."""
    found = [(grid, read_series_grid(grid, options)) for grid in grids]
    batches = [batch for _, batch in found if batch]
    if not batches:
        raise InputError(
            file_name,
            phrase("--series is given, but no column of dates with one column of values was found"),
            phrase(
                "Head the dates Data, Miesiąc or Rok, and give --series the header of the values. "
                "For sales or statements, leave --series out."
            ),
        )
    if len(batches) > 1:
        _check_one_series(batches, file_name)
    unread = tuple(
        notice("unread_sheet", "{where} was not read: it holds no series.", where=grid.where())
        for grid, batch in found
        if not batch
    )
    yield from batches[:-1]
    yield replace(batches[-1], warnings=batches[-1].warnings + unread)


def _check_one_series(batches: list[Batch], file_name: str) -> None:
    values: dict[object, tuple[object, object]] = {}
    for row in (row for batch in batches for row in batch.rows.itertuples()):
        value, sheet = values.setdefault(row.observed_on, (row.value, row.sheet))
        if value != row.value:
            raise InputError(
                file_name,
                phrase(
                    "--series names one series, and the sheets '{sheet}' and '{other}' give "
                    "different values for one date",
                    sheet=sheet,
                    other=row.sheet,
                ),
                phrase("Leave --series out, or save the sheet that you mean on its own."),
            )
