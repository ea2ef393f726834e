"""Tables of hours: PSE's portal, ENTSO-E, PVGIS, and any other with times and units."""

import re
from collections.abc import Iterator
from itertools import islice

import pandas as pd

from schemas.base import Notice
from schemas.batch import Batch, Rejection
from schemas.cell_text import Cell, cell_text, fold
from schemas.ingestion import ColumnReading
from wycena.errors import InputError
from wycena.language import composed, notice, phrase
from wycena.readers.cells import (
    AmbiguousCell,
    CellError,
    Mark,
    Numeral,
    numeral_value,
    only_mark,
    proven_marks,
    read_numerals,
)
from wycena.readers.grid import Grid
from wycena.readers.hours.clock import SKIPPED
from wycena.readers.hours.columns import ValueColumn, is_blank, is_pvgis, value_columns
from wycena.readers.hours.layout import Clock, Layout, find_layout
from wycena.readers.hours.times import Times, read_times
from wycena.readers.hours.values import Value, blank_notice, series_rows
from wycena.readers.options import ReadOptions
from wycena.readers.series.points import Table, check_widths

_Numerals = dict[Cell, Numeral | CellError | None]

_SUMMARY = re.compile(r"razem|suma|og..?em|.?rednia|total|sum$|average|mean|maks|max|min")


def read_hour_grids(grids: list[Grid], options: ReadOptions) -> Batch | None:
    """None if no sheet is a table of hours."""
    layouts = [(grid, find_layout(grid)) for grid in grids]
    batches = [_read(grid, layout, options) for grid, layout in layouts if layout]
    if not batches:
        return None
    unread = (
        notice("unread_sheet", "{where} was not read: it holds no series.", where=grid.where())
        for grid, layout in layouts
        if not layout
    )
    rows = pd.concat([batch.rows for batch in batches], ignore_index=True)
    return Batch(
        "hours",
        _joined_sheets(grids[0].file_name, rows) if len(batches) > 1 else rows,
        tuple(each for batch in batches for each in batch.rejections),
        (*(each for batch in batches for each in batch.warnings), *unread),
        tuple(each for batch in batches for each in batch.columns),
    )


def _joined_sheets(file_name: str, rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows.drop_duplicates(["series", "starts_at", "minutes", "value", "unit"])
    rows = rows.sort_values(["series", "starts_at"], ignore_index=True)
    before = rows.shift(1)
    overlaps = rows["starts_at"] < before["starts_at"] + pd.to_timedelta(before["minutes"], "min")
    clashes = (rows["series"] == before["series"]) & (overlaps | (rows["unit"] != before["unit"]))
    if clashes.any():
        at = int(clashes.argmax())
        raise InputError(
            file_name,
            phrase(
                "the sheets '{first}' and '{second}' give '{series}' different values for one "
                "time, or different units",
                first=before["sheet"][at],
                second=rows["sheet"][at],
                series=rows["series"][at],
            ),
            phrase("Give each sheet's column its own header."),
        )
    return rows


def _read(grid: Grid, layout: Layout, options: ReadOptions) -> Batch:
    table, clock = _table(grid, layout), layout.clock
    columns = value_columns(grid, table, {clock.times, clock.days}, options.series)
    check_widths(grid, table, table.rows, needed=1)
    times = read_times(grid, table, clock, columns)
    cells = list({cells[column.at] for _, cells in table.rows for column in columns})
    numerals: _Numerals = dict(zip(cells, read_numerals(cells), strict=True))
    decimal = options.decimal or only_mark(proven_marks(numerals.values()))
    frames, warnings = [], [*times.warnings, *_unread_columns(grid, table, clock, columns, options)]
    rejections = [
        _rejection(grid, table, at, clock.times, fault, None)
        for at, fault in sorted(times.placed.faults.items())
        if fault != SKIPPED and not all(is_blank(table.rows[at][1][each.at]) for each in columns)
    ]
    for column in columns:
        values, blank_lines = [], []
        for at, (starts_at, length) in times.placed.intervals.items():
            line, row = table.rows[at]
            if is_blank(cell := row[column.at]):
                blank_lines.append(line)
                continue
            try:
                value = _number(numerals[cell], decimal, column, table.labels[column.at])
                values.append(Value(line, starts_at, length, value))
            except AmbiguousCell as error:
                remedy = phrase("Give --decimal comma or --decimal point.")
                raise InputError(
                    grid.where(line),
                    composed("'{cell}' {error}", cell=cell, error=error.args[0]),
                    remedy,
                ) from None
            except CellError as error:
                rejections.append(
                    _rejection(grid, table, at, column.at, error.args[0], column.series)
                )
        if values:
            rows, wild = series_rows(grid.where(), grid.sheet, column, values)
            frames.append(rows.assign(typical=is_pvgis(table)))
            rejections += wild
        warnings += [blank_notice(grid.where(), column.series, blank_lines)] if blank_lines else []
    if not frames:
        raise _nothing_read(grid, rejections)
    readings = tuple(_readings(grid, table, clock, times, columns))
    return Batch("hours", pd.concat(frames), tuple(rejections), tuple(warnings), readings)


def _table(grid: Grid, layout: Layout) -> Table:
    """Without repeated headers, totals, and notes such as PVGIS's legend."""
    clock, rows = layout.clock, []
    for line, cells in islice(grid.rows(), layout.rows_above, None):
        first, *others = (cell_text(cell) for cell in cells if cell != "")
        is_worded = not first[0].isdigit() and not cell_text(cells[clock.dates])[:1].isdigit()
        has_figures = any(re.fullmatch(r"[-−]?[\d ,.]+", text) for text in others)
        is_note = is_worded and (not has_figures or _SUMMARY.match(fold(first)))
        if not is_note and not _SUMMARY.match(fold(cells[clock.times]) if others else ""):
            rows.append((line, cells))
    return Table(layout.header, [fold(cell) for cell in layout.header], rows)


def _number(
    numeral: Numeral | CellError | None, decimal: Mark | None, column: ValueColumn, label: str
) -> float:
    if not isinstance(numeral, Numeral):
        raise CellError(*numeral.args if numeral else ())
    # A cell may repeat its header's unit, or the currency alone.
    if numeral.unit and not re.search(f"(?<![kmg]){numeral.unit}([km]wh)?$", label):
        raise CellError(phrase("has a unit that is not the column's"))
    return numeral_value(numeral, decimal, column.power)


def _rejection(
    grid: Grid, table: Table, at: int, column: int, fault: str, series: str | None
) -> Rejection:
    line, cells = table.rows[at]
    header, cell = cell_text(table.header[column]), cell_text(cells[column])
    return Rejection(
        line, phrase("the cell {error}", error=fault), grid.sheet, header, cell, series
    )


def _nothing_read(grid: Grid, rejections: list[Rejection]) -> InputError:
    if not rejections:
        return InputError(
            grid.where(), phrase("the series has no values"), phrase("Check the file.")
        )
    first = rejections[0]
    return InputError(
        grid.where(first.line),
        phrase(
            "no value can be read; under '{column}', {reason} ('{cell}')",
            column=first.column,
            reason=first.reason,
            cell=first.cell,
        ),
        phrase("Correct the cells."),
    )


def _unread_columns(
    grid: Grid, table: Table, clock: Clock, columns: list[ValueColumn], options: ReadOptions
) -> Iterator[Notice]:
    read = {clock.times, clock.days, *(column.at for column in columns)}
    names = [
        cell_text(table.header[at])
        for at, numeral in enumerate(read_numerals(table.rows[0][1]))
        if at not in read and isinstance(numeral, Numeral) and table.labels[at] not in ("", "lp")
    ]
    if names and not (is_pvgis(table) or options.series):
        yield notice(
            "unused_columns",
            "{where}: these columns have no unit of a series, and were not read: {names}.",
            where=grid.where(),
            names=", ".join(names),
        )


def _readings(
    grid: Grid, table: Table, clock: Clock, times: Times, columns: list[ValueColumn]
) -> Iterator[ColumnReading]:
    fields: dict[int | None, tuple[str, str | None]] = {
        clock.days: ("day", None),
        clock.times: (times.edge, times.zone),
        **{column.at: (column.series, column.unit) for column in columns},
    }
    for at, header in enumerate(map(cell_text, table.header)):
        if header or at in fields:
            field, unit = fields.get(at, (None, None))
            yield ColumnReading(sheet=grid.sheet, header=header, field=field, unit=unit)
