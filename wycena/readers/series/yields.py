"""Government bond yields, as the OECD and Stooq give them: in per cent a year."""

import re

from schemas.batch import Batch
from schemas.cell_text import fold
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.grid import Grid
from wycena.readers.options import ReadOptions
from wycena.readers.series.periods import read_periods
from wycena.readers.series.points import (
    FRACTION,
    UNSTATED,
    Point,
    Points,
    after_month,
    check_widths,
    date_order,
    find_table,
    match_columns,
    published_number,
    required_date,
    scaled,
)

TEN_YEARS = "bond:10y"

# Poland, monthly, long-term interest rates, per cent a year.
_OECD_CODES = {"refarea": "pol", "freq": "m", "measure": "irlt", "unitmeasure": "pa"}
_STOOQ_COLUMNS = {"date": "dat[ae]", "open": "otwarcie|open", "close": "zamkni.{0,3}cie|close"}
# 10yply.b today, 10ply.b in older downloads.
_STOOQ_SYMBOL = re.compile(r"(?<![0-9])([0-9]{1,2})([ym]?)ply[._]b", re.IGNORECASE)


def read_oecd(grid: Grid, options: ReadOptions) -> Batch | None:
    table = find_table(grid, lambda labels: {*_OECD_CODES, "timeperiod", "obsvalue"} <= {*labels})
    if not table:
        return None
    period_column, value_column = (
        table.header.index(name) if name in table.header else table.labels.index(fold(name))
        for name in ("TIME_PERIOD", "OBS_VALUE")
    )
    check_widths(grid, table, table.rows, needed=value_column + 1)
    # MEASURE holds the code and Measure its label, so both columns are looked in.
    wanted = set(_OECD_CODES.items())
    rows = [
        row
        for row in table.rows
        if wanted <= set(zip(table.labels, map(fold, row[1]), strict=True))
    ]
    if not rows:
        raise InputError(
            grid.where(),
            phrase("this OECD table has no monthly long-term interest rate for Poland"),
            phrase("Download it with REF_AREA=POL, FREQ=M and MEASURE=IRLT."),
        )
    points = Points(grid.where(), grid.sheet)
    order = date_order(points, rows, period_column)
    for row in rows:
        with points.reading(table, row, period_column, TEN_YEARS) as period:
            month = required_date(period, order)
            day = after_month(month.year, month.month)
            with points.reading(table, row, value_column, TEN_YEARS) as cell:
                if (percent := published_number(cell)) is not None:
                    rate = scaled(percent, 100)
                    points.add(Point(row[0], TEN_YEARS, day, rate, FRACTION, "monthly"))
    return points.batch(options.series)


def read_stooq(grid: Grid, options: ReadOptions) -> Batch | None:
    """Closing quotes. Every instrument has the same header, so only a name says it is a yield."""
    table = find_table(grid, lambda labels: len(match_columns(labels, _STOOQ_COLUMNS)) == 3)
    if not table:
        return None
    symbol = _STOOQ_SYMBOL.search(grid.file_name)
    series = options.series or (symbol and f"bond:{int(symbol[1])}{symbol[2].lower() or 'y'}")
    if not series:
        raise InputError(
            grid.where(),
            phrase("these are Stooq quotes, and neither the file nor its name says of what"),
            phrase("Name them with --series. A name such as bond:10y means a yield in per cent."),
        )
    divisor, unit = (100, FRACTION) if symbol or series.startswith("bond:") else (1, UNSTATED)
    columns = match_columns(table.labels, _STOOQ_COLUMNS)
    check_widths(grid, table, table.rows, needed=max(columns.values()) + 1)
    points = Points(grid.where(), grid.sheet)
    periods = read_periods(points, table, {"day": columns["date"]}, series)
    for row, day in periods.rows:
        with points.reading(table, row, columns["close"], series) as cell:
            if (close := published_number(cell)) is not None:
                value = scaled(close, divisor)
                points.add(Point(row[0], series, day, value, unit, periods.frequency))
    return points.batch()
