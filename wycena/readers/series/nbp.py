"""The National Bank of Poland's average exchange rates: yearly archives and API answers."""

import json
import math
import re
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

from schemas.batch import Batch
from schemas.cell_text import fold
from wycena.errors import InputError, at_line
from wycena.language import phrase
from wycena.readers.cells import CellError
from wycena.readers.grid import Grid
from wycena.readers.limits import DOCUMENT, check_size
from wycena.readers.options import ReadOptions
from wycena.readers.series.points import (
    Point,
    Points,
    check_widths,
    date_order,
    find_table,
    published_number,
    required_date,
    scaled,
)
from wycena.readers.xml import head_text

# `100HUF` heads the price of a hundred forints.
_CURRENCY_COLUMN = re.compile(r"(10{0,4})([a-z]{3})")
# The only row with digits among those that describe the currencies.
_UNITS_FOOTER = "liczbajednostek"
_USE_TABLE_A = phrase("Download table A or B, which has the average rates.")
AS_GIVEN = phrase("Save the API's answer again, unchanged.")


def _rate(line: int, currency: str, day: date, rate_pln: float) -> Point:
    return Point(line, f"nbp:{currency}", day, rate_pln, f"PLN/{currency}", "daily")


def _is_archive_header(labels: list[str]) -> bool:
    return "data" in labels and any(map(_CURRENCY_COLUMN.fullmatch, labels))


def read_archive(grid: Grid, options: ReadOptions) -> Batch | None:
    table = find_table(grid, _is_archive_header)
    if not table:
        return None
    columns = {
        column: (match[2].upper(), int(match[1]))
        for column, label in enumerate(table.labels)
        if (match := _CURRENCY_COLUMN.fullmatch(label))
    }
    if len({currency for currency, _ in columns.values()}) < len(columns):
        raise InputError(
            grid.where(), phrase("a currency has two columns, as in table C"), _USE_TABLE_A
        )
    points = Points(grid.where(), grid.sheet)
    date_column = table.labels.index("data")
    rows = [
        (line, cells)
        for line, cells in table.rows
        if re.search(r"\d", "".join(map(str, cells))) and fold(cells[date_column]) != _UNITS_FOOTER
    ]
    check_widths(grid, table, rows, needed=sum(map(bool, table.labels)))
    order = date_order(points, rows, date_column)
    for row in rows:
        with points.reading(table, row, date_column, None) as date_cell:
            day = required_date(date_cell, order)
            for column, (currency, units) in columns.items():
                with points.reading(table, row, column, f"nbp:{currency}") as cell:
                    if (price_pln := published_number(cell)) is None:
                        continue
                    if price_pln <= 0:
                        raise CellError(phrase("is not an exchange rate above zero"))
                    points.add(_rate(row[0], currency, day, scaled(price_pln, units)))
    return points.batch(options.series)


def is_series_json(head: bytes) -> bool:
    text = head_text(head).lstrip()
    return text.startswith(("{", "[")) and ('"effectiveDate"' in text or '"rates"' in text)


def read_series_json(path: Path, options: ReadOptions) -> Iterator[Batch]:
    check_size(path, DOCUMENT)
    yield _json_points(path.read_bytes(), path.name).batch(options.series)


def parse_nbp_json(content: bytes, name: str) -> Batch:
    """An answer of the API's `rates` or `tables` path. A rate's line is its place in the answer."""
    return _json_points(content, name).batch()


def parse_json(content: bytes, name: str) -> object:
    """An API's answer, with every number as a float."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) < len(pairs):
            raise InputError(name, phrase("a key is given twice in one JSON object"), AS_GIVEN)
        return members

    try:
        # Only currencies' names, which are not read, have letters that depend on the encoding.
        return json.loads(head_text(content), object_pairs_hook=without_repeats, parse_int=float)
    except json.JSONDecodeError as error:
        cause = phrase("the JSON is damaged or cut short ({detail})", detail=error.msg)
        raise InputError(at_line(name, error.lineno), cause, AS_GIVEN) from None
    except RecursionError:
        raise InputError(name, phrase("the JSON is nested too deeply"), AS_GIVEN) from None


def _json_points(content: bytes, name: str) -> Points:
    points = Points(name)
    for place, entry in enumerate(_entries(parse_json(content, name), name), start=1):
        try:
            point = _json_rate(place, entry, name)
        except InputError as error:
            where = phrase("{name}, rate {place}", name=name, place=place)
            raise InputError(where, error.cause, error.remedy) from None
        points.add(point)
    return points


def _entries(answer: object, name: str) -> Iterator[dict[str, object]]:
    """Each rate with its table's keys: one shape has the code there, the other the date."""
    for table in answer if isinstance(answer, list) else [answer]:
        rates = table.get("rates") if isinstance(table, dict) else None
        if not isinstance(rates, list) or not all(isinstance(rate, dict) for rate in rates):
            raise InputError(
                name, phrase("this is not an NBP answer with a list of 'rates'"), AS_GIVEN
            )
        yield from (table | rate for rate in rates)


def _json_rate(place: int, entry: dict[str, object], where: str) -> Point:
    code, day, rate_pln = (entry.get(key) for key in ("code", "effectiveDate", "mid"))
    if rate_pln is None and "bid" in entry:
        raise InputError(where, phrase("table C has only buying and selling rates"), _USE_TABLE_A)
    if not isinstance(code, str) or not re.fullmatch("[A-Za-z]{3}", code):
        raise InputError(where, phrase("'code' is missing or is not a currency's code"), AS_GIVEN)
    if not isinstance(rate_pln, float) or not 0 < rate_pln < math.inf:
        raise InputError(where, phrase("'mid' is missing or is not a number above zero"), AS_GIVEN)
    try:
        if not isinstance(day, str) or not re.match(r"\d{4}-\d\d-\d\d", day):
            raise CellError(phrase("is missing or is not a date such as 2024-01-31"))
        return _rate(place, code.upper(), required_date(day), rate_pln)
    except CellError as error:
        raise InputError(
            where, phrase("'effectiveDate' {error}", error=error.args[0]), AS_GIVEN
        ) from None
