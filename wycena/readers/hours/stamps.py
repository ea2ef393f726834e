"""Times as they are written: a moment, a span, or an hour's number beside a date."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from schemas.cell_text import Cell, cell_text
from wycena.language import phrase
from wycena.readers.cells import CellError, DateOrder, Moment, parse_date, unreadable

DAY = timedelta(days=1)

_CLOCK = re.compile(
    r"(?:(?P<day>.*?\d)(?: ?r\.?)?(?:T|,? (?:godz\. ?)?|(?<=^\d{8}):))?"
    r"(?P<hour>\d\d?)(?P<again>a)?(?::|(?<=^\d{8}:\d\d))(?P<minute>[0-5]\d)"
    r"(?::(?P<second>[0-5]\d(?:[.,]\d+)?))? ?(?P<half>[AP]M)?"
    r" ?\(?(?P<zone>Z|UTC|GMT|CES?T|CET/CEST|(?:UTC|GMT)?[-+]\d\d?(?::?\d\d)?)?\)?",
    re.I,
)
_SPAN = re.compile(r"(.*:\d\d\b[^-–]*?) [-–] (.+)|(\d\d?a?:\d\d) ?[-–] ?(\d\d?a?:\d\d)", re.I)
_OFFSET = re.compile(r"(?:UTC|GMT|Z)? ?(?:([-+]) ?(\d\d?)(?::?(\d\d))?)?", re.I)
_HOUR_NUMBER = re.compile(r"(?:h|(\d\d?)a? ?[-–] ?)?(\d\d?)(a)?", re.I)
_SERIAL = re.compile(r"\d{5}(?:[.,](\d+))?")
_A_TIME = phrase("a time such as 2024-01-31 13:00")


class Stamp(NamedTuple):
    # What the clock showed. 24:00 is the next day's 00:00.
    wall: datetime
    # From UTC. None is Warsaw's clock.
    offset: timedelta | None = None
    # Which of the two passes through the hour that autumn repeats, where the cell says.
    is_second_pass: bool | None = None
    # A span's end, by the same clock.
    until: datetime | None = None
    is_day_end: bool = False


def offset_of(zone: str) -> timedelta | None:
    """Of `Z`, `UTC`, `+02:00` or `GMT+1`."""
    if not zone or not (found := _OFFSET.fullmatch(zone)):
        return None
    offset = timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
    return -offset if found[1] == "-" else offset


def day_part(cell: Cell) -> Cell:
    """The first date in a cell, without its time."""
    if not isinstance(cell, str):
        return cell
    clock = _CLOCK.fullmatch(_ends(cell)[0])
    return (clock["day"] or "") if clock else cell


def read_stamp(cell: Cell, order: DateOrder, day_cell: Cell | None = None) -> Stamp:
    """A date and a time in one cell, or a time whose date is `day_cell`."""
    day = None if day_cell is None else _midnight(day_cell, order)
    if isinstance(cell, Moment) and not day:
        return Stamp(datetime.combine(cell, cell.time))
    if not day and (serial := _SERIAL.fullmatch(cell_text(cell))):
        return Stamp(_midnight(cell, order) + DAY * float(f"0.{serial[1] or 0}"))
    first, last = _ends(cell_text(cell))
    start = _moment(first, order, day)
    if not last:
        return start
    end = _moment(last, order, datetime.combine(start.wall, time())).wall
    is_next_midnight = end < start.wall and end.time() == time()
    return start._replace(until=end + DAY * is_next_midnight)


def read_hour_number(cell: Cell, order: DateOrder, day_cell: Cell) -> tuple[datetime, int, bool]:
    """The day, the number, and whether it is marked as repeated, as `2A` is. `0-1` is 1."""
    found = _HOUR_NUMBER.fullmatch(cell_text(cell))
    if not found or int(found[2]) > 25 or (found[1] and (int(found[2]) - int(found[1])) % 24 > 2):
        raise unreadable(cell_text(cell), phrase("an hour's number"))
    number = int(found[2]) or (24 if found[1] else 0)
    return _midnight(day_cell, order), number, bool(found[3])


def _ends(text: str) -> tuple[str, str]:
    span = _SPAN.fullmatch(text)
    return (span[1] or span[3], span[2] or span[4]) if span else (text, "")


def _moment(text: str, order: DateOrder, day: datetime | None) -> Stamp:
    # A spreadsheet keeps 24:00 as a length of time.
    clock = _CLOCK.fullmatch("24:00" if text == "1 day, 0:00:00" else text)
    if not clock and not day and ":" not in text:
        return Stamp(_midnight(text, order))
    if not clock or not (day := _midnight(clock["day"], order) if clock["day"] else day):
        raise unreadable(text, _A_TIME)
    hour, zone = int(clock["hour"]), (clock["zone"] or "").upper()
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"].upper() == "PM")
    seconds = float((clock["second"] or "0").replace(",", "."))
    since_midnight = timedelta(hours=hour, minutes=int(clock["minute"]), seconds=seconds)
    if since_midnight > DAY:
        raise unreadable(text, _A_TIME)
    # Some files say CET all year, so only CEST tells the passes apart.
    is_second_pass = True if clock["again"] else False if zone == "CEST" else None
    return Stamp(day + since_midnight, offset_of(zone), is_second_pass, None, hour == 24)


def _midnight(cell: Cell, order: DateOrder) -> datetime:
    day = cell if isinstance(cell, date) else _parsed(cell, order)
    if day is None:
        raise CellError(phrase("has no date"))
    return datetime.combine(day, time())


_parsed = lru_cache(maxsize=2**12, typed=True)(parse_date)
