"""Finds a table of hours by its cells: where it starts, and which columns tell the time."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from itertools import islice, pairwise
from typing import NamedTuple

from schemas.cell_text import Cell, cell_text, fold
from wycena.language import phrase
from wycena.readers.cells import CellError, DateOrder, parse_date
from wycena.readers.grid import Grid
from wycena.readers.hours.clock import STEPS, Stamps, numbered, usual_step
from wycena.readers.hours.stamps import day_part, read_hour_number, read_stamp
from wycena.readers.limits import MOST_TITLE_ROWS
from wycena.readers.series.points import Row

_ROWS_SAMPLED = 60
_NOT_THE_TIME = re.compile("publi|updat|aktualiz|creat|utworz|intraday")
_HOUR_LABEL = re.compile(r"(nr)?godz.*|h|hr|hour.*|czas|time")
_UNIT_CELL = re.compile(r"[\[(].*[\])]|(\S+/)?[kMG]?Wh?", re.I)


class Clock(NamedTuple):
    """The column of times, and that of their dates if it is another."""

    times: int
    days: int | None = None
    is_numbered: bool = False

    @property
    def dates(self) -> int:
        return self.times if self.days is None else self.days

    def read(self, rows: Sequence[Row], order: DateOrder) -> tuple[Stamps, dict[int, str]]:
        """By position: the times, and the faults of those that cannot be read."""
        stamps, hours, faults = {}, {}, {}
        for at, (_, cells) in enumerate(rows):
            day = None if self.days is None else cells[self.days]
            try:
                if self.is_numbered:
                    hours[at] = read_hour_number(cells[self.times], order, day or "")
                else:
                    stamps[at] = read_stamp(cells[self.times], order, day)
            except CellError as error:
                faults[at] = error.args[0]
        if not self.is_numbered:
            return stamps, faults
        counted = numbered(hours)
        fault: str = phrase("is not an hour of its day")
        return counted, dict.fromkeys(hours.keys() - counted, fault) | faults


class Layout(NamedTuple):
    header: list[Cell]
    # How many of the grid's filled rows stand above the values.
    rows_above: int
    clock: Clock


def find_layout(grid: Grid) -> Layout | None:
    """None unless the first rows follow each other by an hour or a part of it."""
    rows = list(islice(grid.rows(), MOST_TITLE_ROWS + _ROWS_SAMPLED))
    dated = [[at for at, cell in enumerate(cells) if _is_dated(cell)] for _, cells in rows[:1]]
    for first in range(1, min(len(rows), MOST_TITLE_ROWS + 1)):
        dated.append([at for at, cell in enumerate(rows[first][1]) if _is_dated(cell)])
        if not dated[first] or dated[first - 1]:
            continue
        header, sample = _header(rows[:first]), rows[first : first + _ROWS_SAMPLED]
        for clock in _clocks([fold(cell) for cell in header], dated[first], sample[0][1]):
            if _ticks(clock, sample):
                return Layout(header, first, clock)
    return None


def step_of(stamps: Stamps) -> timedelta | None:
    spans = Counter(stamp.until - stamp.wall for stamp in stamps.values() if stamp.until)
    if spans:
        [(length, _)] = spans.most_common(1)
        return length if length in STEPS else None
    return usual_step(stamp.wall for stamp in stamps.values())


def _header(above: list[Row]) -> list[Cell]:
    """The last row, with the one before it if the last holds only units."""
    last = above[-1][1]
    filled = [cell_text(cell) for cell in last if cell != ""]
    if len(above) > 1 and (last[0] == "" or all(map(_UNIT_CELL.fullmatch, filled))):
        names = above[-2][1]
        if sum(cell != "" for cell in names) > 1:
            return [
                name
                if re.search(rf"[\[(]{re.escape(fold(unit))}\b", f"{name}".lower())
                else f"{name} {unit}".strip()
                for name, unit in zip(names, last, strict=True)
            ]
    return last


def _is_dated(cell: Cell) -> bool:
    day = day_part(cell)
    # A price such as 5.2021 is no month, and a year is no day.
    if not re.search(r"\d{5}|\w+\W+\w+\W+\d", cell_text(day)) or len(cell_text(day)) > 24:
        return False
    for order in ("day_first", "month_first"):
        with suppress(CellError):
            return parse_date(day, order) is not None
    return False


def _clocks(labels: list[str], dated: list[int], cells: list[Cell]) -> Iterator[Clock]:
    """The likeliest first: UTC leaves no doubt at a clock change."""
    dated = [at for at in dated if not _NOT_THE_TIME.search(labels[at])]
    yield from map(Clock, sorted(dated, key=lambda at: "utc" not in labels[at]))
    for days in dated[:1]:
        for at, cell in enumerate(cells):
            if at not in dated and not _NOT_THE_TIME.search(labels[at]):
                if ":" in cell_text(cell):
                    yield Clock(at, days)
                elif _HOUR_LABEL.fullmatch(labels[at]):
                    yield Clock(at, days, is_numbered=True)


def _ticks(clock: Clock, rows: Sequence[Row]) -> bool:
    sample = [row for row in rows if _is_dated(row[1][clock.dates])]
    for order in ("day_first", "month_first"):
        stamps, _ = clock.read(sample, order)
        if 2 * len(stamps) >= len(sample) and (step := step_of(stamps)):
            walls = sorted({stamp.wall for stamp in stamps.values()})
            near = sum(b - a < 1.5 * step for a, b in pairwise(walls))
            # Sales that were entered an hour apart are no series.
            return 2 * near >= len(walls) - 1 or any(each.until for each in stamps.values())
    return False
