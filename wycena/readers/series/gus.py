"""Statistics Poland's (GUS) consumer price indices."""

import re

from schemas.batch import Batch
from schemas.cell_text import Cell, fold
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.cells import CellError
from wycena.readers.grid import Grid
from wycena.readers.options import ReadOptions
from wycena.readers.series.points import (
    FRACTION,
    Frequency,
    Point,
    Points,
    Row,
    after_month,
    check_widths,
    find_table,
    match_columns,
    parse_year,
    published_number,
    scaled,
)

YEAR_ON_YEAR = "gus:cpi"
ANNUAL_AVERAGE = "gus:cpi-annual-average"

# Folded labels. Re-saved copies lose their Polish letters, so none is relied on.
_COLUMNS = {
    "variable": "nazwazmiennej",
    "territory": "jednostkaterytorialna",
    "presentation": r"spos.{0,3}bprezentacji",
    "year": "rok",
    "month": r"miesi.{0,3}c",
    "quarter": r"kwarta.{0,3}",
    "value": r"warto.{0,6}",
}
_CONSUMER_PRICES = re.compile(r"wska.{0,3}nikcentowar.{0,3}wius.{0,3}ugkonsumpcyjnych(og.{0,6}em)?")
_SAME_MONTH = re.compile(r"analogicznymiesi.{0,3}cpoprzedniegoroku100")
_YEAR_TO_DATE = re.compile(r"analogicznyokresnarastaj.{0,3}cypoprzedniegoroku100")
_PREVIOUS_YEAR = "rokpoprzedni100"
_DECEMBER = 12
_FREQUENCIES: dict[str, Frequency] = {YEAR_ON_YEAR: "monthly", ANNUAL_AVERAGE: "yearly"}


def read_gus(grid: Grid, options: ReadOptions) -> Batch | None:
    needed = _COLUMNS.keys() - {"month", "quarter"}
    table = find_table(grid, lambda labels: needed <= match_columns(labels, _COLUMNS).keys())
    if not table:
        return None
    columns = match_columns(table.labels, _COLUMNS)
    rows = [(row, series) for row in table.rows if (series := _series(row, columns))]
    if not rows or "quarter" in columns:
        raise InputError(
            grid.where(),
            phrase(
                "this GUS table has no monthly or yearly consumer price index for Poland "
                "against the previous year"
            ),
            phrase("Download 'Miesięczne wskaźniki cen towarów i usług konsumpcyjnych'."),
        )
    check_widths(grid, table, table.rows, needed=columns["year"] + 1)
    points = Points(grid.where(), grid.sheet)
    for row, series in rows:
        with points.reading(table, row, columns["year"], series) as year_cell:
            year, month = parse_year(year_cell), None
            if "month" in columns:
                with points.reading(table, row, columns["month"], series) as month_cell:
                    month = _parse_month(month_cell)
            else:
                month = _DECEMBER
            if month and (series == YEAR_ON_YEAR or month == _DECEMBER):
                with points.reading(table, row, columns["value"], series) as cell:
                    if (rate := _parse_rate(cell)) is not None:
                        day, frequency = after_month(year, month), _FREQUENCIES[series]
                        points.add(Point(row[0], series, day, rate, FRACTION, frequency))
    return points.batch(options.series)


def _series(row: Row, columns: dict[str, int]) -> str | None:
    variable, territory, presentation = (
        fold(row[1][columns[role]]) for role in ("variable", "territory", "presentation")
    )
    if territory != "polska" or not _CONSUMER_PRICES.fullmatch(variable):
        return None
    # In a monthly table, "previous year = 100" sets one month against a whole year.
    if "month" not in columns:
        return ANNUAL_AVERAGE if presentation == _PREVIOUS_YEAR else None
    if _SAME_MONTH.fullmatch(presentation):
        return YEAR_ON_YEAR
    return ANNUAL_AVERAGE if _YEAR_TO_DATE.fullmatch(presentation) else None


def _parse_month(cell: Cell) -> int:
    month = published_number(cell)
    if month is None or month not in range(1, 13):
        raise CellError(phrase("is not a month from 1 to 12"))
    return int(month)


def _parse_rate(cell: Cell) -> float | None:
    index = published_number(cell)
    # A rate typed among the indices, such as 3,6, would otherwise mean -96.4%.
    if index is not None and index < 50:
        raise CellError(phrase("is not an index on which 100 means no change"))
    return None if index is None else scaled(index, 100, less=100)
