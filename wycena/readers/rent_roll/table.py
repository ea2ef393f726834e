"""Finds the table of leases in a file: its sheet, its header and its rows."""

import re
from collections.abc import Iterator
from pathlib import Path

from schemas.cell_text import Cell, cell_text, fold
from schemas.leases import Lease, RentRollFile
from wycena.errors import InputError, suggest
from wycena.language import phrase
from wycena.readers import cells as parser
from wycena.readers.grid import Grid, read_grids
from wycena.readers.limits import MOST_TITLE_ROWS
from wycena.readers.options import ReadOptions
from wycena.readers.rent_roll.headers import Heading, read_heading, split_units
from wycena.readers.rent_roll.rows import NAMING, RENTS, Row, Table
from wycena.readers.tables.date_order import settle_order
from wycena.readers.tables.units import stated_currency, stated_scales

_MOST_LEASES = 1000
_TOTAL = r"(razem|suma|og[oó][lł]em|[lł][aą]cznie|podsumowanie|(grand |sub)?total)"
_ONCE = phrase("Keep one, or list the other under ignore.")


def read_leases(path: Path, entry: RentRollFile) -> list[Lease]:
    grid, start, headings = _find(path, entry)
    _check_headings(grid, start - 1, headings)
    body, notes = _body(grid, start, headings)
    if not 0 < len(body) <= _MOST_LEASES:
        raise InputError(
            grid.where(),
            phrase("has {count} leases; 1 to {most} are read", count=len(body), most=_MOST_LEASES),
            phrase("Give one row for each lease, under the header."),
        )
    table = Table(
        grid,
        headings,
        entry,
        _noted_currency(grid, notes),
        entry.decimal or _decimal_mark(grid, body, headings),
        _date_order(grid, body, headings),
    )
    leases: dict[str, Lease] = {}
    for index in body:
        lease = Row(table, index).lease()
        if leases.setdefault(lease.name, lease) is not lease:
            raise InputError(
                grid.where(int(grid.lines[index])),
                phrase("'{name}' stands twice", name=lease.name),
                phrase("Remove one, or tell them apart in a column 'Lokal'."),
            )
    then = entry.then
    has_rent = then and (then.rent_per_m2_month, then.rent_per_year) != (None, None)
    if then and has_rent and not then.currency and len({x.currency for x in leases.values()}) > 1:
        raise InputError(
            "income.rent_roll_file.then",
            phrase("the leases are in several currencies, and its rent names none"),
            phrase("Add currency."),
        )
    return list(leases.values())


def _find(path: Path, entry: RentRollFile) -> tuple[Grid, int, list[Heading]]:
    """The grid, its first row under the header, and the headings."""
    grids = list(read_grids(path, ReadOptions(encoding=entry.encoding)))
    sheets = [grid.sheet for grid in grids if grid.sheet]
    if entry.sheet and entry.sheet not in sheets:
        cause = phrase("has no sheet '{sheet}'", sheet=entry.sheet)
        raise InputError(path.name, cause, suggest(entry.sheet, sheets))
    chosen = [grid for grid in grids if entry.sheet in (None, grid.sheet)]
    found = [(grid, *header) for grid in chosen if (header := _header(grid, entry))]
    if not found:
        raise InputError(
            path.name,
            phrase("has no header of a rent roll"),
            phrase(
                "Head the columns like: Najemca; Powierzchnia [m2]; Czynsz netto [zł/m2/mies.]; "
                "Koniec umowy."
            ),
        )
    if len(found) > 1:
        names = ", ".join(str(grid.sheet) for grid, _, _ in found)
        cause = phrase("has a rent roll on several sheets: {names}", names=names)
        raise InputError(path.name, cause, phrase("Name one: {path: ..., sheet: ...}."))
    return found[0]


def _header(grid: Grid, entry: RentRollFile) -> tuple[int, list[Heading]] | None:
    ignored = set(map(fold, entry.ignore))
    for index in range(min(len(grid.lines), MOST_TITLE_ROWS)):
        texts = list(map(cell_text, grid.row(index)))
        names = [at for at, text in enumerate(texts) if read_heading(text).meaning in NAMING]
        if not names or sum(map(bool, texts)) < 2:
            continue
        below = grid.row(index + 1) if index + 1 < len(grid.lines) else []
        if is_stacked := any(below) and not any(below[at] for at in names) and _is_words(below):
            lefts = (grid.merge_at(index, at) for at in range(len(texts)))
            above = [texts[merge.left if merge else at] for at, merge in enumerate(lefts)]
            texts = [f"{x} {cell_text(y)}".strip() for x, y in zip(above, below, strict=True)]
        headings = [
            each._replace(meaning="ignored") if fold(each.text) in ignored else each
            for each in map(read_heading, texts)
        ]
        if sum(each.meaning not in (None, "ignored", *NAMING) for each in headings):
            return index + 1 + is_stacked, headings
    return None


def _is_words(cells: list[Cell]) -> bool:
    return all(isinstance(x, str) and not re.search(r"\d", split_units(x)[0]) for x in cells)


def _check_headings(grid: Grid, index: int, headings: list[Heading]) -> None:
    where = grid.where(int(grid.lines[index]))
    if unknown := [each.text for each in headings if each.text and each.meaning is None]:
        raise InputError(
            where,
            phrase("these columns are not understood: {names}", names="; ".join(unknown)),
            phrase(
                "Rename them as in docs/reference/engagement.md. If they do not bear on the rent, "
                "write rent_roll_file: {{path: ..., ignore: [{names}]}}.",
                names=", ".join(f'"{name}"' for name in unknown),
            ),
        )
    seen: dict[str | None, Heading] = {}
    for each in (x for x in headings if x.meaning not in (None, "ignored", *RENTS, "market_rent")):
        if (first := seen.setdefault(each.meaning, each)) is not each:
            cause = phrase("'{x}' and '{y}' mean the same", x=first.text, y=each.text)
            raise InputError(where, cause, _ONCE)
    if not any(each.meaning in RENTS for each in headings):
        raise InputError(
            where,
            phrase("no column holds the rent net of VAT"),
            phrase("Add one, such as 'Czynsz netto [zł/m2/mies.]' or 'Czynsz roczny [EUR]'."),
        )


def _body(grid: Grid, start: int, headings: list[Heading]) -> tuple[list[int], list[str]]:
    """The rows of leases, and the texts above and below them."""
    header = grid.row(start - 1)
    top = next(
        i for i in range(start) if any(read_heading(x).meaning in NAMING for x in grid.row(i))
    )
    notes = [cell_text(cell) for index in range(top) for cell in grid.row(index)]
    body: list[int] = []
    has_ended = False
    for index in range(start, len(grid.lines)):
        cells = grid.row(index)
        filled = [cell for cell in cells if cell != ""]
        is_apart = index and grid.lines[index] > grid.lines[index - 1] + 1
        has_ended |= bool(body) and (not filled or bool(is_apart))
        if not filled or cells == header:
            continue
        is_dated = any(
            not parser.is_nothing(cell)
            for cell, heading in zip(cells, headings, strict=True)
            if heading.meaning in ("starts", "ends")
        )
        if not is_dated and _is_total(grid, index, filled):
            has_ended = True
        elif has_ended and len(filled) == 1 and isinstance(filled[0], str):
            notes.append(filled[0])
        else:
            _check_row(grid, index, cells, headings)
            body.append(index)
            has_ended = False
    return body, notes


def _is_total(grid: Grid, index: int, filled: list[Cell]) -> bool:
    texts = [cell_text(cell).lower() for cell in filled[:2]]
    if any(re.fullmatch(_TOTAL + ":?", text) for text in texts):
        return True
    for text in (text for text in texts if re.search(rf"\b{_TOTAL}\b", text)):
        raise InputError(
            grid.where(int(grid.lines[index])),
            phrase("'{text}' may be a tenant or a sum", text=text),
            phrase("Remove the row if it is a sum, or else give its lease's end."),
        )
    return False


def _check_row(grid: Grid, index: int, cells: list[Cell], headings: list[Heading]) -> None:
    where = grid.where(int(grid.lines[index]))
    if index in grid.hidden_rows or any(row == index for row, _ in grid.struck_cells):
        raise InputError(
            where,
            phrase("this row is hidden or struck through, so it is unclear whether it counts"),
            phrase("Delete it, or show it plainly."),
        )
    for at, (cell, heading) in enumerate(zip(cells, headings, strict=True)):
        # A first column with no header numbers the rows.
        if cell != "" and not heading.text and any(each.text for each in headings[:at]):
            raise InputError(
                where,
                phrase("'{text}' stands in a column with no header", text=cell_text(cell)),
                phrase("Head the column, or check the row's separators."),
            )


def _noted_currency(grid: Grid, notes: list[str]) -> str | None:
    for note in notes:
        if any(stated_scales(note)) or "brutto" in note.lower():
            raise InputError(
                grid.where(),
                phrase("'{text}' may change what the amounts mean", text=note),
                phrase("Give whole amounts net of VAT, and remove that text."),
            )
    return next(filter(None, map(stated_currency, notes)), None)


def _cells(grid: Grid, body: list[int], headings: list[Heading], *meanings: str) -> Iterator[Cell]:
    for column, heading in zip(grid.columns, headings, strict=True):
        if heading.meaning in meanings:
            yield from map(column.cell, body)


def _decimal_mark(grid: Grid, body: list[int], headings: list[Heading]) -> parser.Mark | None:
    figures = _cells(grid, body, headings, *RENTS, "market_rent", "area_m2")
    return parser.only_mark(parser.proven_marks(parser.read_numerals(figures)))


def _date_order(grid: Grid, body: list[int], headings: list[Heading]) -> parser.DateOrder:
    cells = list(dict.fromkeys(_cells(grid, body, headings, "starts", "ends")))
    order, example = settle_order(cells)
    # A lease's end is not in the past, so nothing tells 29-06-30 from 30-06-29.
    short = [at for at, x in enumerate(cells) if re.fullmatch(r"(\d\d-){2}\d\d", cell_text(x))]
    if short or order is None or (order == "day_first" and example is not None):
        raise InputError(
            grid.where(),
            phrase(
                "dates such as '{text}' can be read in two ways",
                text=cell_text(cells[short[0] if short else example or 0]),
            ),
            phrase("Write them as 30.06.2029 or 2029-06-30."),
        )
    return order
