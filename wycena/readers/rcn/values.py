"""The register's amounts, shares and dates, which are mostly in one machine form."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache

from wycena.language import Phrase, phrase
from wycena.readers.cells import CellError, parse_date, parse_number, parse_share
from wycena.readers.rcn.records import DATE, SHARE, Unusable

# Private sales of land came back, and prices began to be recorded, after 1989.
_FIRST_YEAR = 1990
_MACHINE_NUMBER = re.compile(r"[0-9]{1,15}(?:\.[0-9]{1,20})?")
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
# Midnight in Poland, once a converter has turned it into UTC.
_EVE_IN_UTC = re.compile(r"[T ]2[23]:00:00(?:\.0+)?(?:Z|\+00(?::?00)?)")


def amount(text: str, column: Phrase) -> float | None:
    """Above zero, or None: offices write 0 for a price or an area that they do not have."""
    if not text:
        return None
    if _MACHINE_NUMBER.fullmatch(text):
        return float(text) or None
    try:
        value = parse_number(text, units={"": 0, "zl": 0, "pln": 0})
    except CellError as error:
        raise Unusable(
            phrase("the {column} {error}", column=column, error=error.args[0]), column, text
        ) from None
    if value is not None and not 0 <= value < 1e15:
        raise Unusable(
            phrase("the {column} is negative or impossibly large", column=column), column, text
        )
    return value or None


@lru_cache(maxsize=4096)
def share(text: str) -> float | None:
    try:
        return parse_share(text)
    except CellError as error:
        raise Unusable(phrase("the share {error}", error=error.args[0]), SHARE, text) from None


def deed_date(text: str, today: date) -> date:
    try:
        day = _iso_day(text) if _ISO_DATE.match(text) else parse_date(text)
    except (ValueError, OverflowError):
        raise Unusable(phrase("the deed's date is mistyped"), DATE, text[:10]) from None
    if day is None:
        raise Unusable(phrase("the deed has no date"), DATE)
    if day.year < _FIRST_YEAR or day > today:
        reason = phrase(
            "the deed's date is before {year} or in the future, so it is mistyped", year=_FIRST_YEAR
        )
        raise Unusable(reason, DATE, text[:10])
    return day


def _iso_day(text: str) -> date:
    day = date.fromisoformat(text[:10])
    return day + timedelta(1) if _EVE_IN_UTC.fullmatch(text, 10) else day


def version(text: str) -> str:
    """An edit time as ISO text that sorts, or empty if it is not a time."""
    try:
        return datetime.fromisoformat(text).isoformat(timespec="seconds")[:19]
    except ValueError:
        return ""
