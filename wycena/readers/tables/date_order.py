"""Day comes first, unless a column's own dates show that it does not."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from schemas.cell_text import Cell, cell_text
from wycena.readers.cells import CellError, DateOrder, date_parts, parse_date

_MONTHS = 12


class Verdict(NamedTuple):
    # None: the dates conflict, and the user must say.
    order: DateOrder | None
    # The position of a cell that shows why, if the user should hear of it.
    example: int | None = None


def settle_order(cells: Sequence[Cell]) -> Verdict:
    """Judges the distinct cells of a column."""
    parts = {position: date_parts(cell) for position, cell in enumerate(cells)}
    numbers = {
        position: [int(part) for part in found]
        for position, found in parts.items()
        if len(found) == 3
        and len(found[0]) <= 2
        and all(part.isdecimal() and len(part) <= 4 for part in found)
    }
    if not numbers:
        return Verdict("day_first")
    example = next(iter(numbers))
    short = [cells[position] for position in numbers if len(parts[position][2]) == 2]
    if len(short) == len(numbers) and "-" in cell_text(short[0]):
        # Polish Windows used to write 31 January 2019 as 19-01-31.
        fits_day, fits_year = _all_past(short, "day_first"), _all_past(short, "year_first")
        if fits_year:
            return Verdict(None if fits_day else "year_first", example)
    day_first = [p for p, (first, second, _) in numbers.items() if second <= _MONTHS < first]
    month_first = [
        p for p, (first, second, _) in numbers.items() if first <= _MONTHS < second <= 31
    ]
    # A spreadsheet set to the other order turns 03/04 into a wrong date, and leaves 25/04 as text.
    real = {p: cell for p, cell in enumerate(cells) if isinstance(cell, date)}
    swappable = [p for p, day in real.items() if day.day not in (1, day.month)]
    is_sifted = len(day_first + month_first) == len(numbers) > 1 and len(swappable) > 1
    if is_sifted and all(day.day <= _MONTHS for day in real.values()):
        return Verdict(None, swappable[0])
    is_dotted = "." in cell_text(cells[example])
    if month_first and day_first:
        # Nobody writes the month first with points, so those few are slips and get rejected.
        return Verdict("day_first") if is_dotted else Verdict(None, month_first[0])
    if month_first:
        return Verdict(None if is_dotted or len(month_first) < 2 else "month_first", month_first[0])
    if day_first or is_dotted:
        return Verdict("day_first")
    # An American spreadsheet saves months as 1/1/2019, 3/1/2019: read day first, all are January.
    if {second for _, second, _ in numbers.values()} == {1}:
        return Verdict(None if any(n[0] != 1 for n in numbers.values()) else "day_first", example)
    return Verdict("day_first", example)


def _all_past(cells: Sequence[Cell], order: DateOrder) -> bool:
    try:
        return all((parse_date(cell, order) or date.min) <= date.today() for cell in cells)
    except CellError:
        return False
