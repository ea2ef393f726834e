"""A saved answer of PSE's API for the market price of energy, RCE."""

import math
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

from schemas.batch import Batch
from schemas.ingestion import ColumnReading
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.readers.cells import CellError
from wycena.readers.hours.columns import RCE, ValueColumn
from wycena.readers.hours.stamps import read_stamp
from wycena.readers.hours.values import Value, blank_notice, series_rows
from wycena.readers.limits import DOCUMENT, check_size
from wycena.readers.options import ReadOptions
from wycena.readers.series.nbp import AS_GIVEN, parse_json
from wycena.readers.series.points import published_number
from wycena.readers.xml import head_text

_QUARTER = timedelta(minutes=15)


def is_pse_json(head: bytes) -> bool:
    text = head_text(head).lstrip()
    return text.startswith(("{", "[")) and '"rce_pln"' in text


def read_pse_json(path: Path, options: ReadOptions) -> Iterator[Batch]:
    """A price's line is its place in the answer."""
    check_size(path, DOCUMENT)
    answer = parse_json(path.read_bytes(), path.name)
    entries = answer.get("value") if isinstance(answer, dict) else answer
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(
            path.name, phrase("this is not an answer of PSE with a list of prices"), AS_GIVEN
        )
    values = [_value(place, entry, path.name) for place, entry in enumerate(entries, start=1)]
    if not any(values):
        raise InputError(path.name, phrase("the answer holds no price"), AS_GIVEN)
    column = ValueColumn(0, options.series or RCE, "PLN/MWh")
    rows, rejections = series_rows(path.name, None, column, list(filter(None, values)))
    more = notice(
        "more_pages",
        "{file} is one page of PSE's answer. Its nextLink gives the next.",
        file=path.name,
    )
    warnings = [more] if isinstance(answer, dict) and answer.get("nextLink") else []
    if blank := [place for place, value in enumerate(values, start=1) if not value]:
        warnings.append(blank_notice(path.name, column.series, blank))
    yield Batch(
        "hours",
        rows.assign(typical=False),
        tuple(rejections),
        tuple(warnings),
        (
            ColumnReading(header="dtime_utc", field="end", unit="UTC"),
            ColumnReading(header="rce_pln", field=column.series, unit=column.unit),
        ),
    )


def _value(place: int, entry: dict[str, object], file_name: str) -> Value | None:
    where = phrase("{file}, price {place}", file=file_name, place=place)
    price = entry.get("rce_pln", math.nan)
    try:
        end = read_stamp(str(entry.get("dtime_utc", "")), "day_first")
    except CellError as error:
        remedy = phrase("Download it again: answers from before June 2025 have no such field.")
        raise InputError(
            where, phrase("'dtime_utc' {error}", error=error.args[0]), remedy
        ) from None
    if end.offset or end.wall.minute % 15 or end.wall.second:
        raise InputError(where, phrase("'dtime_utc' is not a quarter-hour in UTC"), AS_GIVEN)
    try:
        price = published_number(price) if isinstance(price, str) else price
    except CellError as error:
        raise InputError(
            where, phrase("'rce_pln' {error}", error=error.args[0]), AS_GIVEN
        ) from None
    if price is None:
        return None
    if not isinstance(price, float) or not math.isfinite(price):
        raise InputError(where, phrase("'rce_pln' is missing or is not a number"), AS_GIVEN)
    return Value(place, end.wall - _QUARTER, _QUARTER, price)
