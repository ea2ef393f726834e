"""A table of dates and values, such as energy or certificate prices."""

import re
from dataclasses import replace
from pathlib import PurePath

from schemas.batch import Batch
from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError
from wycena.language import composed, notice, phrase
from wycena.readers.cells import (
    AmbiguousCell,
    CellError,
    Numeral,
    numeral_value,
    only_mark,
    parse_date,
    proven_marks,
    read_numeral,
    read_numerals,
)
from wycena.readers.grid import Grid
from wycena.readers.options import ReadOptions
from wycena.readers.series.labels import with_shown_units, without_words, word_columns
from wycena.readers.series.periods import Periods, Role, read_periods
from wycena.readers.series.points import (
    FRACTION,
    UNSTATED,
    Point,
    Points,
    Table,
    check_widths,
    find_table,
    match_columns,
)
from wycena.readers.series.units import PER_CENT, UNITS, Unit, split_header

_ROLES: dict[Role, str] = {
    "day": r"dat[ae](notowa.*|sesji|dostawy|publikacji|kursu)?|dzie.?|day|doba|okres|period"
    r"|datetime(utc|local)?|(observation|trade|delivery)date",
    "since": r"(data|obowi.?zuje|wa.?n[ay])?od(dnia)?|(valid|date)?from|since|observedon",
    "month": r"miesi.?c(dostawy)?|month|mc",
    "year": r"rok|year",
}
_IGNORED = re.compile(
    r"|lp|nr|no|uwagi|komentarz|.?r.?d.?o|notes?|comments?|source"
    r"|timeperiod|lastupdate|obs(flag|status)"
)
# What an exchange lists beside the price that counts.
_BESIDE_QUOTE = re.compile(
    r"open|high|low|vol(ume)?|change%?|otwarcie|(kurs)?(max|maks|min)|wol(umen)?|zmiana%?"
)
_GENERIC_NAME = re.compile(r"|warto.{0,2}|cena|kurs|stawka|(obs)?value|price|rate")
_RATE_NAME = re.compile(r"bond|gus:|cpi|wibor|stopa|rentowno|inflac|inflat|yield|interest|oprocent")
_UNKNOWN_UNIT = re.compile(r"= ?100|\b(mln|mld|tys|thousands?|millions?)\b|/ ?[kmg]wh?\b", re.I)
_DEED_UNITS = ("PLN", "EUR", "USD", "PLN/m2")
_ROWS_SAMPLED = 60
_STATE_UNIT = phrase("End its header with the unit: [zł/MWh], [%] or [fraction], for example.")


def _date_columns(labels: list[str]) -> dict[Role, int]:
    return match_columns(labels, _ROLES) or match_columns(labels, {"day": "timeperiod"})


def _value_columns(labels: list[str]) -> list[int]:
    dates = _date_columns(labels).values()
    return [
        column
        for column, label in enumerate(labels)
        if column not in dates and not _IGNORED.fullmatch(label)
    ]


def read_plain(grid: Grid, options: ReadOptions) -> Batch | None:
    table = find_table(grid, lambda labels: bool(_date_columns(labels) and _value_columns(labels)))
    table = table or _headless_table(grid)
    if not table:
        return None
    values, row_count = _value_columns(table.labels), len(table.rows)
    words = word_columns(table, values)
    values = [column for column in values if column not in words]
    if words and values and (options.series or _has_series_units(table, words, values)):
        check_widths(grid, table, table.rows, needed=1)
        table = without_words(grid, table, words, values)
    columns, unread = _series_columns(table, options.series)
    with_shown_units(grid, table, columns)
    cells = (row[1][column] for row in table.rows for column in columns)
    if not any(isinstance(numeral, Numeral) for numeral in read_numerals(cells)):
        return None
    check_widths(grid, table, table.rows, needed=1)
    names = {column: _name(grid, table.header[column], len(columns)) for column in columns}
    if options.series and len(columns) == 1:
        names = dict.fromkeys(columns, options.series)
    points = Points(grid.where(), grid.sheet)
    if len(table.rows) < row_count:
        points.warnings.append(
            notice(
                "other_countries",
                "{where}: only Poland's rows were read, {read} of {count}.",
                where=grid.where(),
                read=len(table.rows),
                count=row_count,
            )
        )
    if unread:
        points.warnings.append(
            notice(
                "unused_columns",
                "{where}: these columns have no unit of a series, and were not read: {names}.",
                where=grid.where(),
                names=", ".join(cell_text(table.header[column]) for column in unread),
            )
        )
    subject = names[columns[0]] if len(columns) == 1 else None
    periods = read_periods(points, table, _date_columns(table.labels), subject)
    numerals = read_numerals(row[1][column] for row, _ in periods.rows for column in columns)
    decimal = options.decimal or only_mark(proven_marks(numerals))
    for column, name in names.items():
        default_unit = _column_unit(grid, table, periods, column, name)
        for row, day in periods.rows:
            with points.reading(table, row, column, name) as cell:
                if not (numeral := read_numeral(cell)):
                    continue
                unit = _cell_unit(numeral, default_unit)
                try:
                    value = numeral_value(numeral, decimal, unit.power)
                except AmbiguousCell as error:
                    raise InputError(
                        grid.where(row[0]),
                        composed("'{text}' {error}", text=cell_text(cell), error=error.args[0]),
                        phrase("Give --decimal comma or --decimal point."),
                    ) from None
                points.add(Point(row[0], name, day, value, unit.stored, periods.frequency))
    return points.batch(options.series)


def has_only_energy_prices(grid: Grid) -> bool:
    """Dates, prices per MWh, and no other numbers: no other kind of table looks so."""
    start = replace(grid, lines=grid.lines[:_ROWS_SAMPLED])
    table = find_table(start, lambda labels: bool(_date_columns(labels) and _value_columns(labels)))
    if not table or not table.rows:
        return False
    columns = _value_columns(table.labels)
    units = [
        split_header(table.header[at])[1] for at in set(columns) - set(word_columns(table, columns))
    ]
    return bool(units) and all(unit and unit.stored.endswith("/MWh") for unit in units)


def _has_series_units(table: Table, words: list[int], values: list[int]) -> bool:
    """A deed extract also has a date, words and a price."""
    beside = [UNITS.get(fold(table.rows[0][1][column])) for column in words]
    default = next(filter(None, beside), None)
    units = (split_header(table.header[column])[1] or default for column in values)
    return all(unit and unit.stored not in _DEED_UNITS for unit in units)


def _headless_table(grid: Grid) -> Table | None:
    """Two bare columns, the first of which starts with a date and the second with a number."""
    first = next(grid.rows(), None)
    if not first or any(cell != "" for _, cells in grid.rows() for cell in cells[2:]):
        return None
    try:
        is_point = len(first[1]) > 1 and parse_date(first[1][0]) and read_numeral(first[1][1])
    except CellError:
        return None
    return Table(["date", "value"], ["date", "value"], list(grid.rows())) if is_point else None


def _series_columns(table: Table, wanted: str | None) -> tuple[list[int], list[int]]:
    """Those to read and those to leave. A deed extract also has a date and several numbers."""
    columns = _value_columns(table.labels)
    if wanted and (
        named := [at for at in columns if fold(split_header(table.header[at])[0]) == fold(wanted)]
    ):
        return named, []
    quoted = [at for at in columns if not _BESIDE_QUOTE.fullmatch(table.labels[at])]
    if wanted and len(quoted) == 1:
        return quoted, [at for at in columns if at not in quoted]
    units = {
        column: unit.stored
        for column in columns
        if (unit := split_header(table.header[column])[1]) and unit.stored not in _DEED_UNITS
    }
    if len(columns) in (1, len(units)):
        return columns, []
    is_energy = any(unit.endswith("/MWh") for unit in units.values())
    return list(units) if is_energy else [], [column for column in columns if column not in units]


def _name(grid: Grid, header: Cell, column_count: int) -> str:
    name = split_header(header)[0]
    if not _GENERIC_NAME.fullmatch(fold(name)):
        return name
    return PurePath(grid.file_name).stem if column_count == 1 else cell_text(header)


def _cell_unit(numeral: Numeral, column_unit: Unit) -> Unit:
    unit = UNITS.get(numeral.unit) if numeral.unit else column_unit
    # A currency format writes "450 zł" under a header in zł/MWh.
    if unit and column_unit.stored.startswith(f"{unit.stored}/") and not unit.power:
        return column_unit
    if not unit or unit.stored != column_unit.stored:
        raise CellError(phrase("has a unit that is not the column's"))
    return unit


def _column_unit(grid: Grid, table: Table, periods: Periods, column: int, name: str) -> Unit:
    """The header's unit, else the one that every cell has. Per cent is never guessed."""
    header = cell_text(table.header[column])
    where = phrase("{where}, column '{header}'", where=grid.where(), header=header)
    cells = [row[1][column] for row, _ in periods.rows]
    rest, unit = split_header(header)
    if _UNKNOWN_UNIT.search(rest) or (not unit and "[" in rest):
        raise InputError(where, phrase("the unit in this header is not known"), _STATE_UNIT)
    # A spreadsheet keeps 5.2% as 0.052, and a pasted cell may have lost its format.
    bare = [cell for cell in cells if isinstance(cell, float) and cell]
    if unit == PER_CENT and bare and max(map(abs, bare)) < 1:
        raise InputError(
            where,
            phrase(
                "{value:g} may mean {value:g}%, or {percent:g}% in a per cent format",
                value=bare[0],
                percent=bare[0] * 100,
            ),
            phrase(
                "If they are fractions, head the column [fraction]; else save the sheet as CSV."
            ),
        )
    if unit:
        return unit
    spellings = {n.unit for n in read_numerals(cells) if isinstance(n, Numeral)}
    units = {UNITS.get(spelling) for spelling in spellings if spelling in UNITS or not spelling}
    if len(units) > 1:
        raise InputError(where, phrase("the cells do not all have the same unit"), _STATE_UNIT)
    if unit := next(iter(units), None):
        return unit
    if _RATE_NAME.search(f"{name.lower()} {fold(header)}"):
        raise InputError(
            where,
            phrase("nothing says whether these rates are in per cent or are fractions"),
            phrase("End the header with [%] or [{fraction}].", fraction=FRACTION),
        )
    return Unit(UNSTATED)
