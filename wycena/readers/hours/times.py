"""Settles what a table's times mean: which number is the day, whose clock, start or end."""

import re
from datetime import time, timedelta
from typing import NamedTuple

from schemas.base import Notice
from schemas.cell_text import cell_text
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.readers.cells import CellError, DateOrder, parse_date
from wycena.readers.grid import Grid
from wycena.readers.hours.clock import (
    HOUR,
    SKIPPED,
    Edge,
    Placed,
    Stamps,
    changes_clock,
    on_the_minute,
    place,
)
from wycena.readers.hours.columns import RCE, ValueColumn, is_blank, is_pvgis
from wycena.readers.hours.layout import Clock, step_of
from wycena.readers.hours.stamps import day_part, offset_of
from wycena.readers.series.points import Table
from wycena.readers.tables.date_order import settle_order

_UTC = re.compile(r"(?<![a-z])(UTC|GMT)( ?[-+] ?\d\d?(:\d\d)?)?(?![a-z])", re.I)
_WARSAW = re.compile(r"cest|cet$|local|lokaln|warsaw|warszaw|polsk|urzedow|oreb")
_OTHER_ZONE = re.compile(r"\b([EW]ES?T|BST|[ECMP][SD]T)\b")
# `Czas do` is an end, and `Czas dostawy do sieci` is not.
_LAST_WORD = r"(?= ?([\[(]|godz|utc|lokal|local|$))"
_START = re.compile(rf"\b((od|from){_LAST_WORD}|start|begin|pocz)", re.I)
_END = re.compile(rf"\b((do|to){_LAST_WORD}|(until|end(ing)?|koniec|ko.ca|dtime)\b)", re.I)
_SAY_EDGE = phrase(
    "Head the times `Od` (`From`) if they are starts, or `Do` (`To`) if they are ends."
)


class Times(NamedTuple):
    placed: Placed
    edge: Edge
    zone: str
    warnings: list[Notice]


def read_times(grid: Grid, table: Table, clock: Clock, columns: list[ValueColumn]) -> Times:
    header = cell_text(table.header[clock.times])
    where = phrase("{where}, column '{header}'", where=grid.where(), header=header)
    order, warnings = _date_order(grid, table, clock)
    stamps, faults = clock.read(table.rows, order)
    words = _words(header)
    zone = _stated_zone(where, f"{words} {_words(cell_text(table.header[clock.dates]))}")
    if is_pvgis(table):
        # Its satellite looks once an hour, some minutes past.
        zone = "UTC"
        stamps = {at: s._replace(wall=s.wall.replace(minute=0)) for at, s in stamps.items()}
    if zone:
        offset = offset_of(zone)
        stamps = {
            at: s._replace(offset=offset) if s.offset is None or clock.is_numbered else s
            for at, s in stamps.items()
        }
    stamps, are_last_moments = on_the_minute(stamps)
    step = step_of(stamps)
    if not step:
        raise InputError(
            where,
            phrase("the times keep no step"),
            phrase("Keep the rows of hours, or their parts."),
        )
    edge = "end" if are_last_moments else _stated_edge(where, words, clock, stamps)
    if not edge:
        edge = _evident_edge(where, stamps, step)
        warnings += [_taken_as_ends(where)] if edge == "end" else []
    placed = place(stamps, edge, step)
    _check_skipped_hour(grid, table, placed, columns)
    is_local = [stamp.offset is None for stamp in stamps.values()]
    if not (zone or clock.is_numbered) and any(is_local) and not all(is_local):
        raise InputError(
            where,
            phrase("only some times have an offset from UTC"),
            phrase("Write them all alike."),
        )
    is_known = _WARSAW.search(table.labels[clock.times]) or columns[0].series == RCE
    is_proven = changes_clock(stamps) and not set(placed.faults.values()) - {SKIPPED}
    if any(is_local) and not (is_known or is_proven):
        warnings.append(_taken_as_local(where))
    zone = zone or ("Warsaw time" if any(is_local) else "with its offset")
    return Times(Placed(placed.intervals, faults | placed.faults), edge, zone, warnings)


def _words(header: str) -> str:
    """`EndTimeUTC` and `end_time_utc` with spaces."""
    return re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", header)


def _date_order(grid: Grid, table: Table, clock: Clock) -> tuple[DateOrder, list[Notice]]:
    days = list(dict.fromkeys(day_part(cells[clock.dates]) for _, cells in table.rows))
    order, example = settle_order(days)
    is_assumed = order == "day_first" and example is not None

    def span(order: DateOrder) -> timedelta:
        try:
            found = [day for cell in days if (day := parse_date(cell, order))]
        except CellError:
            return timedelta.max
        return max(found) - min(found)

    if order is None or (is_assumed and span("month_first") < span("day_first")):
        raise InputError(
            grid.where(),
            phrase(
                "dates such as '{example}' do not show which number is the day",
                example=cell_text(days[example or 0]),
            ),
            phrase("Write dates as 31.01.2024 or 2024-01-31."),
        )
    assumed = notice(
        "day_first_assumed",
        "{where}: dates such as {example} were read with the day first.",
        where=grid.where(),
        example=cell_text(days[example or 0]),
    )
    return order, [assumed] if is_assumed and span("month_first") == span("day_first") else []


def _stated_zone(where: str, header: str) -> str | None:
    if other := _OTHER_ZONE.search(header):
        raise InputError(
            where,
            phrase("the times are in {zone}", zone=other[1]),
            phrase("Give them in UTC or Warsaw time."),
        )
    found = _UTC.search(header)
    return found[0].upper() if found else None


def _stated_edge(where: str, header: str, clock: Clock, stamps: Stamps) -> Edge | None:
    if any(stamp.until for stamp in stamps.values()):
        return "start"
    has_day_end = any(stamp.is_day_end for stamp in stamps.values())
    if clock.is_numbered:
        has_zero = any(s.wall.time() == time() and not s.is_day_end for s in stamps.values())
        if has_zero != has_day_end:
            return "end" if has_day_end else "start"
    is_start = bool(_START.search(header) or re.search(r"\bod\W+do\b", header, re.I))
    is_end = bool(_END.search(header))
    if is_start != is_end:
        return "end" if is_end else "start"
    if clock.is_numbered:
        raise InputError(
            where,
            phrase("nothing shows whether the hours run from 0 to 23 or from 1 to 24"),
            phrase("Head them `Godzina od` for the first, or `Godzina do` for the second."),
        )
    return "end" if has_day_end else None


def _evident_edge(where: str, stamps: Stamps, step: timedelta) -> Edge:
    """Times that run from just after one midnight to another are ends."""
    walls = [stamp.wall for stamp in stamps.values()]
    if (min(walls) - step).time() != time() or max(walls).time() != time():
        return "start"
    if step == HOUR:
        raise InputError(
            where,
            phrase(
                "the times run from 01:00 to midnight, so they may be the hours' ends, or their "
                "starts in days cut by another clock"
            ),
            _SAY_EDGE,
        )
    return "end"


def _check_skipped_hour(
    grid: Grid, table: Table, placed: Placed, columns: list[ValueColumn]
) -> None:
    for at in (at for at, fault in placed.faults.items() if fault == SKIPPED):
        line, cells = table.rows[at]
        if not all(is_blank(cells[column.at]) for column in columns):
            raise InputError(
                grid.where(line),
                phrase("the time {skipped}, so the table keeps some other clock", skipped=SKIPPED),
                phrase(
                    "End the times' header with [UTC], or with [UTC+1] for winter time all year. "
                    "If the row only pads the day, remove it."
                ),
            )


def _taken_as_ends(where: str) -> Notice:
    return notice(
        "times_are_ends",
        "{where}: the times run from just after midnight to midnight, and were read as the "
        "intervals' ends. If they are starts, head them `Od` or `From`.",
        where=where,
    )


def _taken_as_local(where: str) -> Notice:
    return notice(
        "times_are_local",
        "{where}: the times name no zone, and were read as Warsaw's. End the header with [UTC] "
        "if they are not, or with [local] if they are.",
        where=where,
    )
