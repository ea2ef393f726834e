"""One row of a rent roll as a lease. A cell that may mean two things is refused."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from pydantic import ValidationError

from schemas.cell_text import Cell, cell_text, fold
from schemas.leases import Lease, RentRollFile
from wycena.errors import InputError, reason_of
from wycena.language import composed, phrase
from wycena.readers import cells as parser
from wycena.readers.cells import CellError
from wycena.readers.grid import Grid
from wycena.readers.rent_roll.headers import Heading, Units, split_units

NAMING = ("tenant", "unit", "use")
RENTS = ("rent", "rate")

_OPEN_ENDED = re.compile(r"(na)?(czas)?nieo(kreslon|znaczon)[ya]|bezterminow[oa]|indefinite")
_INFLATION = re.compile(r"(wskaznik)?(cpi|h?icp|gus|cpigus|inflacja|inflation)|tak|yes")
_UNINDEXED = {"brak", "nie", "no", "none"}
_VACANT = re.compile(r"\b(pustostan|woln[aey]|niewynaj|do wynaj|vacan)", re.I)
# A rate is printed to the grosz, and a month's rent perhaps to the złoty.
_ROUNDED_RATE, _ROUNDED_MONTH = 0.005, 0.5


@dataclass(frozen=True)
class Table:
    grid: Grid
    headings: list[Heading]
    entry: RentRollFile
    # That which a title or a note gives.
    currency: str | None
    decimal: parser.Mark | None
    date_order: parser.DateOrder


class _Rent(NamedTuple):
    key: str
    amount: float
    currency: str


class Row:
    def __init__(self, table: Table, index: int) -> None:
        self._table, self._index, self._cells = table, index, table.grid.row(index)
        self._where = table.grid.where(int(table.grid.lines[index]))

    def lease(self) -> Lease:
        name = ", ".join(cell_text(x) for x in map(self._cell, self._filled(*NAMING)))
        if not name:
            cause = phrase("it names no tenant")
            raise InputError(self._where, cause, phrase("Name one, or remove the row."))
        area_m2 = self._figure("area_m2")
        rent = self._rent(self._filled(*RENTS), area_m2, None)
        starts, ends = self._day("starts"), self._day("ends")
        if rent is None or (_VACANT.search(name) and not starts):
            raise InputError(
                self._where,
                phrase("'{name}' has no rent, or is vacant and has no first day", name=name),
                phrase("For vacant space give the rent expected, and the day that it will be let."),
            )
        given: dict[str, Any] = {"name": name, "area_m2": area_m2, "starts": starts, "ends": ends}
        given |= {rent.key: rent.amount, "currency": rent.currency}
        given |= {
            "rent_free_months": self._figure("rent_free_months") or None,
            "indexation_rate": self._indexation(),
            "vacancy_rate": next(map(self._rate, self._filled("vacancy_rate")), None),
            "then": self._then(name, area_m2, rent.currency) if ends else None,
        }
        try:
            return Lease.model_validate({key: x for key, x in given.items() if x is not None})
        except ValidationError as error:
            details = error.errors()[0]
            key = ".".join(str(part) for part in details["loc"] if str(part)[0] != "<")
            cause = composed("{key}: {cause}", key=key or name, cause=reason_of(details))
            raise InputError(self._where, cause, phrase("Correct the row.")) from None

    def _then(self, name: str, area_m2: float | None, currency: str) -> dict[str, Any] | None:
        usual = self._table.entry.then
        terms = usual.model_dump(exclude_unset=True, exclude_none=True) if usual else {}
        if (void_months := self._figure("void_months")) is not None:
            terms["void_months"] = void_months
        if market := self._rent(self._filled("market_rent"), area_m2, currency):
            terms = {key: x for key, x in terms.items() if not key.startswith("rent_per")}
            terms |= {market.key: market.amount, "currency": market.currency}
        has_column = any(each.meaning == "market_rent" for each in self._table.headings)
        if (terms or has_column) and not any(key.startswith("rent_per") for key in terms):
            raise InputError(
                self._where,
                phrase("'{name}' ends, and has no market rent to follow", name=name),
                phrase("Give it in a column 'Czynsz rynkowy', as 0 if nothing follows."),
            )
        return terms or None

    def _rent(self, columns: list[int], area_m2: float | None, usual: str | None) -> _Rent | None:
        """A rate and a whole rent may stand side by side, if they agree."""
        rents = [self._one_rent(at, usual) for at in columns]
        if len(rents) < 2:
            return next(iter(rents), None)
        area = area_m2 or 0
        yearly = {x: x.amount * (1 if x.key == "rent_per_year" else 12 * area) for x in rents}
        gap = max(yearly.values()) - min(yearly.values())
        if (
            gap > 12 * (_ROUNDED_RATE * area + _ROUNDED_MONTH)
            or len({x.currency for x in rents}) > 1
        ):
            names = "; ".join(self._table.headings[at].text for at in columns)
            raise InputError(
                self._where,
                phrase("these columns give different rents: {names}", names=names),
                phrase("Correct the row, or list all but one under ignore."),
            )
        # The rate is the lease's own term, unless it was rounded from the whole rent.
        exact = "rent_per_m2_month" if gap <= 12 * _ROUNDED_MONTH else "rent_per_year"
        return next((each for each in rents if each.key == exact), rents[0])

    def _one_rent(self, at: int, usual: str | None) -> _Rent:
        table = self._table
        with self._reading(at):
            amount, own = self._number(at)
            units = own.joined(table.headings[at].units)
            if units.percent or len(units.periods) != 1:
                raise CellError(phrase("does not say whether it is for a month or for a year"))
            if table.headings[at].meaning == "rate" and not units.per_m2:
                raise CellError(phrase("does not say whether it is for a square metre"))
            stated = set(units.currencies)
            if usual is None:
                stated |= {self._currency(column) for column in self._filled("currency")}
            stated = stated or set(filter(None, [usual] if usual else self._stated_elsewhere()))
            if len(stated) != 1:
                raise CellError(phrase("needs one currency, and has {count}", count=len(stated)))
        months = 1 if "month" in units.periods else 12
        if units.per_m2:
            return _Rent("rent_per_m2_month", amount / months, stated.pop())
        return _Rent("rent_per_year", round(amount * 12 / months, 8), stated.pop())

    def _stated_elsewhere(self) -> list[str | None]:
        return [self._table.currency, self._table.entry.currency]

    def _currency(self, at: int) -> str:
        words, units = split_units(self._cell(at))
        if len(units.currencies) == 1 and not words:
            return min(units.currencies)
        if not re.fullmatch("[A-Z]{3}", code := cell_text(self._cell(at)).upper()):
            raise CellError(phrase("is in '{x}', which is no currency such as PLN or EUR", x=code))
        return code

    def _figure(self, meaning: str) -> float | None:
        for at in self._filled(meaning):
            with self._reading(at):
                figure, own = self._number(at)
                if own.joined(self._table.headings[at].units) not in _FITTING[meaning]:
                    raise CellError(phrase("has a unit that does not fit here"))
                return figure
        return None

    def _indexation(self) -> float | str | None:
        for at in self._columns("indexation_rate"):
            word = fold(self._cell(at))
            if _INFLATION.fullmatch(word):
                return "inflation"
            if word in _UNINDEXED:
                return 0.0
            with self._reading(at):
                if parser.is_nothing(self._cell(at)):
                    raise CellError(phrase("must be a percentage, 'inflacja' or 'brak'"))
            return self._rate(at)
        return None

    def _rate(self, at: int) -> float:
        with self._reading(at):
            figure, own = self._number(at)
            if own.percent and not isinstance(self._cell(at), str):
                return figure
            # Under a header with %, 0.02 may still be a fraction that has lost its format.
            if (
                own.percent
                or not figure
                or (self._table.headings[at].units.percent and figure >= 1)
            ):
                return round(figure / 100, 12)
            raise CellError(phrase("may be a fraction or a percentage: write it with %"))

    def _day(self, meaning: str) -> date | None:
        for at in self._columns(meaning):
            cell = self._cell(at)
            if meaning == "ends" and _OPEN_ENDED.fullmatch(fold(cell)):
                return None
            with self._reading(at):
                day = parser.parse_date(cell, self._table.date_order)
                if day is None and meaning == "ends":
                    raise CellError(
                        phrase("must be a date, or 'nieokreślony' if the lease has no end")
                    )
                is_serial = re.fullmatch(r"\d{5}([.,]0+)?", cell_text(cell))
                if day and len(parser.date_parts(cell)) == 2 and not is_serial:
                    raise CellError(phrase("is a month, and a day is needed"))
                return day
        return None

    def _number(self, at: int) -> tuple[float, Units]:
        """With the units that its own text or its format gives."""
        cell, shown = self._cell(at), self._table.grid.format_at(self._index, at)
        numeral = parser.read_numeral(cell)
        assert numeral
        unit = shown.unit if shown else ""
        if isinstance(cell, str):
            unit = re.sub(r"[-+−(]?[.,]?\d([\d.,'’ ]*\d)?([eE][-+]?\d+)?", " ", cell, count=1)
        words, units = split_units(unit)
        if words:
            raise CellError(phrase("has a unit that does not fit here"))
        return parser.numeral_value(numeral, self._table.decimal), units

    def _cell(self, at: int) -> Cell:
        """A merged name stands in each of its rows."""
        merge = self._table.grid.merge_at(self._index, at)
        if merge and merge.left == at and self._table.headings[at].meaning in NAMING:
            return self._table.grid.row(merge.top)[at]
        return self._cells[at]

    def _columns(self, *meanings: str) -> list[int]:
        headings = list(enumerate(self._table.headings))
        return [at for meaning in meanings for at, each in headings if each.meaning == meaning]

    def _filled(self, *meanings: str) -> list[int]:
        return [at for at in self._columns(*meanings) if not parser.is_nothing(self._cell(at))]

    @contextmanager
    def _reading(self, at: int) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            cause = composed(
                "{header}: '{text}' {error}",
                header=self._table.headings[at].text,
                text=cell_text(self._cell(at)),
                error=error.args[0],
            )
            remedy = phrase("Correct the cell or its header, as in docs/reference/engagement.md.")
            if isinstance(error, parser.AmbiguousCell):
                remedy = phrase("Write rent_roll_file: {path: ..., decimal: comma}, or point.")
            raise InputError(self._where, cause, remedy) from None


_IN_MONTHS = (Units(periods=frozenset({"month"})),)
_FITTING = {
    "area_m2": (Units(), Units(per_m2=True)),
    "rent_free_months": _IN_MONTHS,
    "void_months": _IN_MONTHS,
}
