"""From written times to intervals in UTC, through both of the year's clock changes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from wycena.language import phrase
from wycena.readers.hours.stamps import DAY, Stamp

STEPS = tuple(timedelta(minutes=minutes) for minutes in (5, 10, 15, 30, 60))
HOUR, MINUTE = timedelta(hours=1), timedelta(minutes=1)
SKIPPED = phrase("is in the hour that Warsaw's clocks skip in spring")

Edge = Literal["start", "end"]
# By row, in the file's order.
Stamps = Mapping[int, Stamp]

_WARSAW = ZoneInfo("Europe/Warsaw")
_ORDERLY_SHARE = 0.9
_FEWEST_FOR_A_STEP = 8


class Placed(NamedTuple):
    """Each row's start in UTC and its length, or else what is wrong with its time."""

    intervals: dict[int, tuple[datetime, timedelta]]
    faults: dict[int, str]


def usual_step(walls: Iterable[datetime]) -> timedelta | None:
    """The commonest distance between the times, if they are hours or parts of one."""
    steps = Counter(b - a for a, b in pairwise(sorted({_to_minute(wall) for wall in walls})))
    step = min(steps, key=lambda each: (-steps[each], each), default=None)
    return step if step in STEPS else None


def on_the_minute(stamps: Stamps) -> tuple[Stamps, bool]:
    """Rounded, and whether they were intervals' last moments, such as 00:59."""
    are_last = all(stamp.wall.minute % 5 == 4 for stamp in stamps.values())

    def rounded(stamp: Stamp) -> Stamp:
        last = stamp.wall.replace(second=0, microsecond=0) + MINUTE
        return stamp._replace(wall=last if are_last else _to_minute(stamp.wall))

    return {row: rounded(stamp) for row, stamp in stamps.items()}, are_last


def place(stamps: Stamps, edge: Edge, step: timedelta) -> Placed:
    lengths = _lengths(stamps, edge, step)
    if edge == "start":
        starts = {row: _span_start(stamp) for row, stamp in stamps.items()}
        return _checked(*_in_utc(starts), lengths)
    # The hour that ends as the clocks change is written by the new clock, or by the old one.
    ends, faults = _in_utc(stamps)
    by_new = _checked({row: end - lengths[row] for row, end in ends.items()}, faults, lengths)
    if not faults:
        return by_new
    starts = {row: stamp._replace(wall=stamp.wall - lengths[row]) for row, stamp in stamps.items()}
    return min(by_new, _checked(*_in_utc(starts), lengths), key=lambda each: len(each.faults))


def numbered(hours: Mapping[int, tuple[datetime, int, bool]]) -> Stamps:
    """Hours 0 to 23 as their starts, and 1 to 24 as their ends."""
    numbers = defaultdict(set)
    for day, number, _ in hours.values():
        numbers[day].add(number)
    stamps = {}
    for row, (day, number, again) in hours.items():
        midnight = _utc(day)
        count = (_utc(day + DAY) - midnight) // HOUR
        if count != 24 and max(numbers[day]) == count and 0 not in numbers[day]:
            # The day's hours are counted, 1 to 23 or 1 to 25, whatever the clock shows.
            offset = day - midnight
            stamps[row] = Stamp(day + number * HOUR, offset, is_day_end=number >= min(count, 24))
        elif number <= 24:
            stamps[row] = Stamp(day + number * HOUR, None, again or None, None, number == 24)
    return stamps


def changes_clock(stamps: Stamps) -> bool:
    """Summer time begins or ends among them, which tests whether they are Warsaw's."""
    days = {stamp.wall.replace(hour=12, minute=0) for stamp in stamps.values()}
    return any(day - DAY in days and _utc(day) - _utc(day - DAY) != DAY for day in days)


def _to_minute(wall: datetime) -> datetime:
    return (wall + MINUTE / 2).replace(second=0, microsecond=0)


def _utc(wall: datetime, is_second_pass: bool = False) -> datetime:
    local = wall.replace(tzinfo=_WARSAW, fold=int(is_second_pass))
    return local.astimezone(UTC).replace(tzinfo=None)


def _repeat(wall: datetime) -> timedelta:
    """An hour in the one that autumn repeats, minus one in that which spring skips, else none."""
    may_change = wall.hour in (1, 2) and wall.weekday() == 6
    return _utc(wall, True) - _utc(wall) if may_change else timedelta()


def _lengths(stamps: Stamps, edge: Edge, step: timedelta) -> dict[int, timedelta]:
    """Each of Warsaw's days has its own step, since a market may go from hours to quarters."""
    days = defaultdict(list)
    for row, stamp in stamps.items():
        wall = stamp.wall - MINUTE * (edge == "end")
        if stamp.offset is not None:
            wall = (wall - stamp.offset).replace(tzinfo=UTC).astimezone(_WARSAW)
        days[wall.date()].append(row)
    lengths: dict[int, timedelta] = {}
    for rows in days.values():
        own = len(rows) >= _FEWEST_FOR_A_STEP and usual_step(stamps[row].wall for row in rows)
        lengths |= dict.fromkeys(rows, own or step)
    return lengths | {row: _span_length(s.wall, s.until) for row, s in stamps.items() if s.until}


def _span_length(start: datetime, end: datetime) -> timedelta:
    length = _to_minute(end) - start
    at_change = any(_repeat(wall - back) for wall in (start, end) for back in (timedelta(), HOUR))
    return (length % HOUR or HOUR) if at_change and -HOUR < length <= 2 * HOUR else length


def _span_start(stamp: Stamp) -> Stamp:
    """PSE starts the span that follows a change by the old clock: `03:00 - 02a:15`."""
    if not stamp.until or stamp.offset is not None:
        return stamp
    wall, length = stamp.wall, stamp.until - stamp.wall
    if length > HOUR and _repeat(wall) == -HOUR:
        return stamp._replace(wall=wall + HOUR)
    if length <= timedelta() and _repeat(wall - HOUR) == HOUR:
        return stamp._replace(wall=wall - HOUR, is_second_pass=True)
    return stamp


def _in_utc(stamps: Stamps) -> tuple[dict[int, datetime], dict[int, str]]:
    faults: dict[int, str] = {}
    moments, repeated = {}, defaultdict(list)
    for row, stamp in stamps.items():
        if stamp.offset is not None:
            moments[row] = stamp.wall - stamp.offset
        elif not (repeat := _repeat(stamp.wall)):
            moments[row] = _utc(stamp.wall)
        elif repeat == HOUR:
            repeated[stamp.wall].append(row)
        else:
            faults[row] = SKIPPED
    rises = [a < b for a, b in pairwise(moments.values()) if a != b]
    rising = sum(rises) / len(rises) if rises else 1
    for wall, rows in repeated.items():
        passes = [stamps[row].is_second_pass for row in rows]
        if len(rows) == 2 and passes.count(None) == 1:
            passes = [not any(passes) if each is None else each for each in passes]
        elif passes == [None, None] and max(rising, 1 - rising) >= _ORDERLY_SHARE:
            passes = [rising < 0.5, rising > 0.5]
        for row, is_second in zip(rows, passes, strict=True):
            if is_second is None:
                faults[row] = phrase(
                    "is in the hour that autumn repeats, and does not say in which pass"
                )
            else:
                moments[row] = _utc(wall, is_second)
    return moments, faults


def _checked(
    starts: Mapping[int, datetime], faults: Mapping[int, str], lengths: Mapping[int, timedelta]
) -> Placed:
    placed = Placed({}, dict(faults))
    for row, start in starts.items():
        if lengths[row] not in STEPS:
            placed.faults[row] = phrase("is not a span of 5, 10, 15, 30 or 60 minutes")
        elif (start.minute * MINUTE) % lengths[row]:
            placed.faults[row] = phrase(
                "is off the table's steps of {minutes} minutes", minutes=lengths[row] // MINUTE
            )
        else:
            placed.intervals[row] = start, lengths[row]
    return placed
