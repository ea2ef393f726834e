"""A section's columns as typed arrays. Each distinct cell is parsed once; bad rows are kept."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from schemas.base import Notice
from schemas.mapping import TableMapping
from wycena.errors import InputError
from wycena.language import notice
from wycena.readers.batch import Batch, Kind, ReadOptions, Rejection
from wycena.readers.cells import (
    AmbiguousCell,
    Cell,
    CellError,
    Mark,
    Numeral,
    cell_text,
    fold,
    is_nothing,
    numeral_value,
    only_mark,
    proven_marks,
    read_numerals,
)
from wycena.readers.tables import units
from wycena.readers.tables.sections import Section, is_total

Floats = NDArray[np.float64]
Objects = NDArray[np.object_]
Mask = NDArray[np.bool_]

_MOST_TEXT_SHOWN = 300


class Column(NamedTuple):
    codes: NDArray[np.intp]
    distinct: list[Cell]


class Table:
    """Reading a field that the file lacks gives an empty column."""

    def __init__(self, section: Section, options: ReadOptions, mapping: TableMapping) -> None:
        self.section = section
        self.options = options
        self.mapping = mapping
        self.headings = section.headings
        self.lines = section.grid.lines[section.rows]
        self.warnings: list[Notice] = []
        # The first fault of each bad row: its field and the reason.
        self.faults: dict[int, tuple[str | None, str]] = {}
        # Neither data nor faults.
        self.is_total = np.zeros(len(self), bool)
        self._columns: dict[str, Column] = {}
        self._numerals: dict[str, list[Numeral | CellError | None]] = {}
        self._reject_misshapen_rows()

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, field: str) -> bool:
        return field in self.headings

    def cell(self, row: int, field: str) -> Cell:
        codes, distinct = self.column(field)
        return distinct[codes[row]]

    def column(self, field: str) -> Column:
        if field not in self:
            return Column(np.zeros(len(self), np.intp), [""])
        if field not in self._columns:
            cells = self.section.grid.columns[self.headings[field].position]
            codes, distinct = pd.factorize(cells[self.section.rows])
            self._columns[field] = Column(codes, distinct.tolist())
        return self._columns[field]

    def parse(
        self,
        field: str,
        parser: Callable[[Cell], Any],
        dtype: Any = object,
        skip: Mask | None = None,
    ) -> NDArray[Any]:
        """`parser` on each cell. A CellError leaves no value, and rejects a row not in `skip`."""
        values: list[Any] = []
        for cell in self.column(field).distinct:
            try:
                values.append(parser(cell))
            except CellError as error:
                values.append(error.with_traceback(None))
        return self._spread(field, values, dtype, skip)

    def texts(self, field: str) -> Objects:
        return self.parse(field, text_or_none)

    def filled_down(self, field: str) -> Objects:
        """A merged cell holds its text in its first row only."""
        texts = self.texts(field)
        for row in range(1, len(texts)):
            texts[row] = texts[row] or texts[row - 1]
        return texts

    def numbers(self, field: str, bare_power: int = 0, skip: Mask | None = None) -> Floats:
        """In our unit, NaN for nothing. `bare_power` is for cells whose unit is stated nowhere."""
        numerals = self.numerals(field)
        known = self._units(field)
        power = self.stated_power(field)
        powers = {**known, "": bare_power if power is None else power}
        decimal = self._decimal(field)
        values: list[float | CellError | None] = []
        for numeral in numerals:
            if not isinstance(numeral, Numeral):
                values.append(numeral)
            elif numeral.unit not in powers:
                values.append(CellError("has a unit that does not fit this column"))
            else:
                try:
                    values.append(numeral_value(numeral, decimal, powers[numeral.unit]))
                except CellError as error:
                    values.append(error.with_traceback(None))
        return self._spread(field, values, float, skip)

    def positive_numbers(self, field: str, bare_power: int = 0) -> Floats:
        values = self.numbers(field, bare_power)
        self.reject(values <= 0, field, "is not above zero")
        return values

    def numerals(self, field: str) -> list[Numeral | CellError | None]:
        """One for each distinct cell."""
        if field not in self._numerals:
            self._numerals[field] = read_numerals(self.column(field).distinct)
        return self._numerals[field]

    def is_bare(self, field: str) -> Mask:
        """The rows whose number has no unit in its cell."""
        bare = [isinstance(n, Numeral) and not n.unit for n in self.numerals(field)]
        return np.array(bare, bool)[self.column(field).codes]

    def stated_power(self, field: str) -> int | None:
        """The unit that the header, the mapping file or a title gives the column."""
        if field not in self:
            return None
        heading, known = self.headings[field], self._units(field)
        if heading.unit:
            return known[heading.unit]
        if given := self.mapping.units.get(field):
            return known[fold(given)]
        if heading.is_foreign:
            raise InputError(
                self.section.grid.where(self.section.line),
                f"the header '{heading.text}' has a unit that is not known for this column",
                "Convert the column to zł, m², ha or MW, or give its unit under `units` "
                "in a --mapping file.",
            )
        return self._noted_scale(known is units.MONEY) if "tyszl" in known else None

    def require(self, field: str, is_empty: Mask) -> None:
        self.reject(is_empty, field, "is empty")

    def reject(self, mask: Mask, field: str | None, reason: str) -> None:
        for row in np.flatnonzero(mask).tolist():
            self.faults.setdefault(row, (field, reason))

    def reject_repeats(self, field: str, *keys: Objects) -> None:
        """Nothing says which of two rows with one key is right."""
        frame = pd.DataFrame(dict(enumerate(keys)), dtype=object)
        is_repeated = frame.duplicated(keep=False) & frame[0].notna()
        self.reject(is_repeated.to_numpy(), field, "stands in more than one row: keep one")

    def stop(self, row: int, field: str, cause: str, remedy: str) -> InputError:
        return InputError(
            self.section.grid.where(self.lines[row]), self.describe(row, field, cause), remedy
        )

    def describe(self, row: int, field: str | None, reason: str) -> str:
        if field not in self.headings:
            return reason
        text = cell_text(self.cell(row, field))[:_MOST_TEXT_SHOWN]
        shown = "" if reason == "is empty" else f"'{text}' in "
        return f"{shown}the column '{self.headings[field].text}' {reason}"

    def rejection(self, row: int, field: str | None, reason: str, subject: str | None) -> Rejection:
        # Columns that are not read may hold people's names, so they are not kept.
        texts = (cell_text(self.cell(row, name)) for name in self.headings if name != "deed")
        return Rejection(
            line=int(self.lines[row]),
            reason=self.describe(row, field, reason),
            sheet=self.section.grid.sheet,
            column=self.headings[field].text if field in self.headings else None,
            cell=cell_text(self.cell(row, field)) if field in self.headings else None,
            subject=subject,
            row_text="; ".join(texts)[:_MOST_TEXT_SHOWN],
        )

    def mark_totals(self, is_suspect: Mask) -> None:
        """Of the suspect rows, those with a word such as `Razem`."""
        for row in np.flatnonzero(is_suspect):
            self.is_total[row] = any(map(is_total, self.section.grid.row(self.section.rows[row])))

    def batch(self, kind: Kind, columns: Mapping[str, NDArray[Any]], subjects: Objects) -> Batch:
        faults = sorted(item for item in self.faults.items() if not self.is_total[item[0]])
        is_good = ~self.is_total
        is_good[list(self.faults)] = False
        kept = slice(None) if is_good.all() else is_good
        rows = self.frame({"line": self.lines[kept]} | {n: v[kept] for n, v in columns.items()})
        rejections = tuple(self.rejection(row, *fault, subjects[row]) for row, fault in faults)
        return Batch(kind, rows, rejections, self.notices())

    def frame(self, columns: Mapping[str, NDArray[Any]]) -> pd.DataFrame:
        if self.section.grid.sheet is not None:
            sheets = np.full(len(columns["line"]), self.section.grid.sheet, object)
            columns = {**columns, "sheet": sheets}
        series = {name: pd.Series(v, dtype=v.dtype, copy=False) for name, v in columns.items()}
        return pd.DataFrame(series, copy=False)

    def notices(self) -> tuple[Notice, ...]:
        unused = self.section.unused_headers
        if not unused:
            return tuple(self.warnings)
        return *self.warnings, notice(
            "unused_columns",
            "{where}: these columns were not read: {names}.",
            "{where}: pominięto kolumny: {names}.",
            where=self.section.grid.where(),
            names=", ".join(f"'{name}'" for name in unused),
        )

    def _units(self, field: str) -> units.Units:
        known = self.section.layout.fields.get(field)
        # The only fields that no layout lists are the years of a statement.
        return units.MONEY if known is None else known.units or units.NO_UNIT

    def _decimal(self, field: str) -> Mark | None:
        """The column's own evidence comes first: one file can mix both marks."""
        numerals = self.numerals(field)
        if self.options.decimal or not any(isinstance(n, Numeral) and n.doubts for n in numerals):
            return self.options.decimal
        marks = proven_marks(numerals)
        if not marks:
            for other in filter(self._units, self.headings):
                marks |= proven_marks(self.numerals(other))
        return only_mark(marks)

    def _noted_scale(self, must_be_zloty: bool) -> int | None:
        scales: dict[int, int] = {}
        for line, note in self.section.notes.items():
            scales |= dict.fromkeys(units.stated_scales(note), line)
            if must_be_zloty and (currency := units.stated_currency(note)):
                where = self.section.grid.where(line)
                raise InputError(where, f"the amounts are in {currency}", "Convert them to złoty.")
        if len(scales) > 1:
            raise InputError(
                self.section.grid.where(max(scales.values())),
                "the notes speak of both thousands and millions",
                "Put each column's unit in its header, as in [tys. zł].",
            )
        return next(iter(scales), None)

    def _spread(self, field: str, values: list[Any], dtype: Any, skip: Mask | None) -> Any:
        """From a value for each distinct cell to one for each row."""
        codes = self.column(field).codes
        errors = {code: value for code, value in enumerate(values) if isinstance(value, CellError)}
        if errors:
            is_bad = np.isin(codes, list(errors)) & ~self.is_total
            for row in np.flatnonzero(is_bad if skip is None else is_bad & ~skip).tolist():
                error = errors[codes[row]]
                if isinstance(error, AmbiguousCell):
                    remedy = "Give --decimal comma or --decimal point."
                    raise self.stop(row, field, str(error), remedy)
                self.faults.setdefault(row, (field, str(error)))
            values = [None if code in errors else value for code, value in enumerate(values)]
        return np.array(values, dtype)[codes]

    def _reject_misshapen_rows(self) -> None:
        grid, header = self.section.grid, self.section.header
        if grid.sheet is not None:
            return
        width = max(position for position, cell in enumerate(header) if cell != "") + 1
        for cells in grid.columns[width:]:
            self.reject(
                cells[self.section.rows] != "",
                None,
                "the row has more cells than the header, so they may have shifted: "
                "put quotes around a cell that holds the separator",
            )
        if grid.is_cut_short:
            is_last = self.section.rows == len(grid.lines) - 1
            self.reject(is_last, None, "the file ends in the middle of this row")


def text_or_none(cell: Cell) -> str | None:
    text = cell_text(cell)
    return None if len(text) < 5 and is_nothing(text) else text
