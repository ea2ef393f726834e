"""The National Bank of Poland's monthly exchange rates: a row a currency, a column a month."""

import re
from itertools import takewhile

from schemas.batch import Batch
from schemas.cell_text import cell_text, fold
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.cells import CellError
from wycena.readers.grid import Grid
from wycena.readers.options import ReadOptions
from wycena.readers.series.points import (
    Point,
    Points,
    Row,
    Table,
    after_month,
    check_widths,
    find_table,
    published_number,
    scaled,
)

_CURRENCY_LABEL = re.compile("walut|currency|kodiso")
_UNITS_LABEL = re.compile("jednost|units?$|przelicznik")
_CODE = re.compile(r"(10{0,4})? ?([A-Z]{3})")
# A date of export, or a note on the source, does not give the rates' year.
_TITLE = re.compile(r"kurs|rate|\brok|year|^\W*\d{4}\W*r?\W*$", re.I)
_DAY = re.compile(r"\d{4}[-./]\d\d[-./]\d\d|\d\d?[-./]\d\d?[-./]\d{4}")
_YEAR = re.compile(r"(?<!\d)(?:199|20\d)\d(?!\d)")
# Folded, with or without the Polish letters, which re-saved copies lose.
_MONTHS = (
    "i|0?1|sty[a-z]*|jan[a-z]*",
    "ii|0?2|lut[a-z]*|feb[a-z]*",
    "iii|0?3|mar[a-z]*",
    "iv|0?4|kwi[a-z]*|apr[a-z]*",
    "v|0?5|ma[jy][a-z]*",
    "vi|0?6|cze[a-z]*|june?",
    "vii|0?7|lip[a-z]*|july?",
    "viii|0?8|sie[a-z]*|aug[a-z]*",
    "ix|0?9|wrz[a-z]*|sep[a-z]*",
    "x|10|paz|pa[a-z]{0,2}dziernik[a-z]*|oct[a-z]*",
    "xi|11|lis[a-z]*|nov[a-z]*",
    "xii|12|gru[a-z]*|dec[a-z]*",
)
# The bank's other tables have the same shape.
_KINDS = {"month-end": "koniec|ostatni|endof", "year-to-date": "narastaj|cumulat"}


def _month_columns(labels: list[str]) -> dict[int, int]:
    return {
        column: month
        for column, label in enumerate(labels)
        for month, names in enumerate(_MONTHS, 1)
        if re.fullmatch(names, label)
    }


def is_months_header(labels: list[str]) -> bool:
    return any(map(_CURRENCY_LABEL.search, labels)) and len(_month_columns(labels)) > 2


def read_months(grid: Grid, options: ReadOptions) -> Batch | None:
    table = find_table(grid, is_months_header)
    if not table:
        return None
    coded = [(row, code) for row in table.rows if (code := _code(row))]
    if not coded or len({code[2] for _, code in coded} - {"PLN"}) < len(coded):
        return None
    months = _month_columns(table.labels)
    check_widths(grid, table, [row for row, _ in coded], needed=min(months) + 1)
    above = takewhile(lambda row: row[1] != table.header, grid.rows())
    lines = (" ".join(map(cell_text, cells)) for _, cells in above)
    title = " ".join(filter(_TITLE.search, lines))
    names = title, grid.sheet or "", grid.file_name
    year = _year(grid, names)
    kinds = (
        kind for name in names for kind, words in _KINDS.items() if re.search(words, fold(name))
    )
    kind = next(kinds, "monthly-average")
    points = Points(grid.where(), grid.sheet)
    # A name with no currency in it is put before each one's code.
    named = set(re.findall("[A-Z]+", (options.series or "").upper())) & {c[2] for _, c in coded}
    prefix = None if named or len(coded) == 1 else options.series
    for row, code in coded:
        series = f"{prefix}:{code[2]}" if prefix else f"nbp:{code[2]}-{kind}"
        units = _units(grid, table, row, code[1])
        for column, month in months.items():
            with points.reading(table, row, column, series) as cell:
                if (price_pln := published_number(cell)) is None:
                    continue
                if price_pln <= 0:
                    raise CellError(phrase("is not an exchange rate above zero"))
                day, rate_pln = after_month(year, month), scaled(price_pln, units)
                points.add(Point(row[0], series, day, rate_pln, f"PLN/{code[2]}", "monthly"))
    return points.batch(None if prefix else options.series)


def _code(row: Row) -> re.Match[str] | None:
    """The last one: a currency's name may be `SDR`."""
    return next(filter(None, (_CODE.fullmatch(cell_text(cell)) for cell in row[1][::-1])), None)


def _year(grid: Grid, names: tuple[str, ...]) -> int:
    years = next(filter(None, (set(_YEAR.findall(_DAY.sub(" ", name))) for name in names)), set())
    if len(years) != 1:
        raise InputError(
            grid.where(),
            phrase("these are monthly exchange rates, and no title or name gives their one year"),
            phrase("Put the year in the file's name, as in kursy-2024.csv."),
        )
    return int(years.pop())


def _units(grid: Grid, table: Table, row: Row, beside_code: str | None) -> int:
    stated = (row[1][at] for at, label in enumerate(table.labels) if _UNITS_LABEL.search(label))
    text = beside_code or cell_text(next(stated, ""))
    if not re.fullmatch(r"10{0,4}([.,]0)?", text := text.replace(" ", "")):
        raise InputError(
            grid.where(row[0]),
            phrase("nothing says for how many units of the currency the rates are"),
            phrase("Give 1, 100 or 10000 in a column 'liczba jednostek'."),
        )
    return int(re.split("[.,]", text)[0])
