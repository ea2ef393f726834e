"""A section's columns as typed arrays. Each distinct cell is parsed once; bad rows are kept."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from schemas.base import Notice
from schemas.batch import Rejection
from schemas.cell_text import Cell, cell_text, fold
from schemas.mapping import TableMapping
from wycena.errors import InputError
from wycena.language import Phrase, phrase
from wycena.readers.cells import (
    AmbiguousCell,
    CellError,
    Mark,
    NumberColumn,
    Numeral,
    is_nothing,
    numeral_value,
    only_mark,
)
from wycena.readers.columns import Distinct
from wycena.readers.options import ReadOptions
from wycena.readers.tables import units
from wycena.readers.tables.repeats import Repeats, fill_repeats
from wycena.readers.tables.sections import Section, starts_with_total

Floats = NDArray[np.float64]
Objects = NDArray[np.object_]
Mask = NDArray[np.bool_]
Values = NDArray[Any] | pd.Categorical
# A bad row's field and the reason.
Fault = tuple[str | None, Phrase]

_MOST_TEXT_SHOWN = 300
_ROWS_SAMPLED = 500
_THREADS = 2
# These cells may hold people's names or lead to them, so their text is never kept.
_FREE_TEXT = (
    "deed",
    "remarks",
    "land_right",
    "sale_kind",
    "property_kind",
    "built",
    "building_detail",
)


class Table:
    """Reading a field that the file lacks gives an empty column."""

    def __init__(self, section: Section, options: ReadOptions, mapping: TableMapping) -> None:
        self.section = section
        self.options = options
        self.mapping = mapping
        self.headings = section.headings
        self.lines = section.grid.lines[section.rows]
        self.warnings: list[Notice] = []
        # The first fault of each bad row.
        self.faults: dict[int, Fault] = {}
        # The same, less the empty cells, which another row of the sale may fill.
        self.defects: dict[int, Fault] = {}
        # In these fields, a cell that cannot be read is a doubt, and its row is kept.
        self.optional: set[str] = set()
        self.doubts: dict[str, dict[int, Phrase]] = {}
        self._repeats: dict[int, Repeats] = {}
        # Neither data nor faults.
        self.is_total = np.zeros(len(self), bool)
        # NumPy lets other threads run, so the columns of a long table are sorted out side by side.
        positions = [at.position for field, at in self.headings.items() if field != "ordinal"]
        with ThreadPoolExecutor(_THREADS) as pool:
            self._columns = dict(zip(positions, pool.map(self._distinct, positions), strict=True))
        self._numerals: dict[int, NumberColumn] = {}
        self._reject_misshapen_rows()

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, field: str) -> bool:
        return field in self.headings

    def cell(self, row: int, field: str) -> Cell:
        if field not in self:
            return ""
        return self.section.grid.columns[self.headings[field].position].cell(self.section.rows[row])

    def column(self, field: str) -> Distinct:
        if field not in self:
            return Distinct(np.zeros(len(self), np.intp), [""])
        position = self.headings[field].position
        if position not in self._columns:
            self._columns[position] = self._distinct(position)
        return self._columns[position]

    def rewrite(self, field: str, cells: Mapping[int, Cell]) -> None:
        """Gives these rows other cells to be parsed. Messages still quote the file's."""
        if not cells:
            return
        codes, old = self.column(field)
        codes = codes.copy()
        codes[list(cells)] = len(old) + np.arange(len(cells))
        codes, kept = pd.factorize(codes)
        every = [*old, *cells.values()]
        position = self.headings[field].position
        self._columns[position] = Distinct(codes, [every[code] for code in kept.tolist()])
        self._numerals.pop(position, None)

    def fields(self, *names: str) -> list[str]:
        """Those present, with any further columns of the same meaning, such as `remarks:2`."""
        return [field for field in self.headings if field.partition(":")[0] in names]

    def unread_columns(self) -> list[tuple[int, str, list[Cell]]]:
        """The position, the header and the first distinct cells of each."""
        used = {heading.position for heading in self.headings.values()}
        columns, rows = self.section.grid.columns, self.section.rows[:_ROWS_SAMPLED]
        return [
            (
                at,
                cell_text(header),
                [c for c in columns[at].distinct(rows).cells if not is_nothing(c)],
            )
            for at, header in enumerate(self.section.header)
            if at not in used and not self.mapping.skips(header)
        ]

    def repeats(self, field: str) -> Repeats:
        """The rows of a deed table that took this field from the row above."""
        if field not in self:
            none = np.broadcast_to(False, len(self))
            return Repeats(none, none)
        self.column(field)
        return self._repeats[self.headings[field].position]

    def parse(
        self,
        field: str,
        parser: Callable[[Cell], Any],
        dtype: Any = object,
        skip: Mask | None = None,
    ) -> NDArray[Any]:
        """`parser` on each cell. A CellError leaves no value, and rejects a row not in `skip`."""
        return np.array(self._parse_distinct(field, parser, skip), dtype)[self.column(field).codes]

    def categories(self, field: str, parser: Callable[[Cell], str | None]) -> pd.Categorical:
        """As `parse`, for text that repeats."""
        codes, names = pd.factorize(np.array(self._parse_distinct(field, parser, None), object))
        categories: pd.Index[Any] = pd.Index(names, dtype=object)
        return pd.Categorical.from_codes(codes[self.column(field).codes], categories)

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
        column, power = self.numerals(field), self.stated_power(field)
        powers = {**self._units(field), "": bare_power if power is None else power}
        decimal, is_sure = self._decimal(field), self.options.decimal or column.marks
        values, errors = np.full(len(column.is_usual), np.nan), {}
        values[column.is_usual] = column.usual_values(powers[""])
        for code, numeral in column.others.items():
            if isinstance(numeral, CellError):
                errors[code] = numeral
            elif numeral and numeral.unit not in powers:
                errors[code] = CellError(phrase("has a unit that does not fit this column"))
            elif numeral:
                try:
                    mark = decimal if is_sure else self._if_credible(decimal, field, numeral)
                    values[code] = numeral_value(numeral, mark, powers[numeral.unit])
                except CellError as error:
                    errors[code] = error
        self._reject_cells(field, errors, skip)
        return values[self.column(field).codes]

    def positive_numbers(self, field: str, bare_power: int = 0) -> Floats:
        values = self.numbers(field, bare_power)
        self.reject(values <= 0, field, phrase("is not above zero"))
        return values

    def numerals(self, field: str) -> NumberColumn:
        """Of the distinct cells."""
        position = self.headings[field].position if field in self else -1
        if position not in self._numerals:
            self._numerals[position] = NumberColumn(self.column(field).cells)
        return self._numerals[position]

    def is_bare(self, field: str) -> Mask:
        """The rows whose number has no unit in its cell."""
        column = self.numerals(field)
        bare = np.array(column.is_usual, bool)
        for code, numeral in column.others.items():
            bare[code] = isinstance(numeral, Numeral) and not numeral.unit
        return bare[self.column(field).codes]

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
                phrase(
                    "the header '{header}' has a unit that is not known for this column",
                    header=heading.text,
                ),
                phrase(
                    "Convert the column to zł, zł/m², m², ha or MW, or give its unit under "
                    "`units` in a --mapping file."
                ),
            )
        return self.section.noted_scale(known is units.MONEY) if "tyszl" in known else None

    def require(self, field: str, is_empty: Mask) -> None:
        self.reject(is_empty, field, phrase("is empty"))

    def reject(self, mask: Mask, field: str | None, reason: Phrase) -> None:
        for row in np.flatnonzero(mask).tolist():
            self._fault(row, field, reason)

    def doubt(self, mask: Mask, field: str, reason: Phrase) -> None:
        for row in np.flatnonzero(mask).tolist():
            self.doubts.setdefault(field, {}).setdefault(row, reason)

    def reject_repeats(self, field: str, *keys: Values) -> None:
        """Nothing says which of two rows with one key is right."""
        frame = pd.DataFrame(dict(enumerate(keys)), dtype=object)
        is_repeated = frame.duplicated(keep=False) & frame[0].notna()
        self.reject(is_repeated.to_numpy(), field, phrase("stands in more than one row: keep one"))

    def stop(self, row: int, field: str, cause: Phrase, remedy: Phrase) -> InputError:
        return InputError(
            self.section.grid.where(self.lines[row]), self.describe(row, field, cause), remedy
        )

    def describe(self, row: int, field: str | None, reason: Phrase) -> Phrase:
        if field not in self.headings:
            return reason
        header = self.headings[field].text
        if field in self.fields(*_FREE_TEXT):
            return phrase("a cell in the column '{header}' {reason}", header=header, reason=reason)
        if reason == "is empty":
            return phrase("the column '{header}' {reason}", header=header, reason=reason)
        return phrase(
            "'{cell}' in the column '{header}' {reason}",
            cell=cell_text(self.cell(row, field))[:_MOST_TEXT_SHOWN],
            header=header,
            reason=reason,
        )

    def rejection(
        self, row: int, field: str | None, reason: Phrase, subject: str | None
    ) -> Rejection:
        # Columns that are not read may hold people's names, so they are not kept.
        private = self.fields(*_FREE_TEXT)
        texts = (cell_text(self.cell(row, name)) for name in self.headings if name not in private)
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
        """Of the suspect rows, those whose first word is one such as `Razem`."""
        for row in np.flatnonzero(is_suspect):
            cells = self.section.grid.row(self.section.rows[row])
            words = (cell for cell in cells if isinstance(cell, str) and cell[:1].isalpha())
            self.is_total[row] = starts_with_total(next(words, ""))

    def _distinct(self, position: int) -> Distinct:
        grid, rows = self.section.grid, self.section.rows
        if "sale_date" not in self:
            return grid.columns[position].distinct(rows)
        column, self._repeats[position] = fill_repeats(grid, position, rows)
        return column

    def _fault(self, row: int, field: str | None, reason: Phrase) -> None:
        self.faults.setdefault(row, (field, reason))
        if not reason.startswith("is empty"):
            self.defects.setdefault(row, (field, reason))

    def _parse_distinct(
        self, field: str, parser: Callable[[Cell], Any], skip: Mask | None
    ) -> list[Any]:
        values, errors = [], {}
        for code, cell in enumerate(self.column(field).cells):
            try:
                values.append(parser(cell))
            except CellError as error:
                values.append(None)
                errors[code] = error
        self._reject_cells(field, errors, skip)
        return values

    def _units(self, field: str) -> units.Units:
        known = self.section.layout.fields.get(field)
        # The only fields that no layout lists are the years of a statement.
        return units.MONEY if known is None else known.units or units.NO_UNIT

    def _decimal(self, field: str) -> Mark | None:
        """The column's own evidence comes first: one file can mix both marks."""
        column = self.numerals(field)
        has_doubts = any(isinstance(n, Numeral) and n.doubts for n in column.others.values())
        if self.options.decimal or not has_doubts:
            return self.options.decimal
        others = (self.numerals(other).marks for other in filter(self._units, self.headings))
        return only_mark(column.marks or set().union(*others))

    def _if_credible(self, decimal: Mark | None, field: str, numeral: Numeral) -> Mark | None:
        """Other columns are too weak a witness to make 750.000 zł 750 zł, or 1.250 ha 1250 ha."""
        known = self._units(field)
        power = known[numeral.unit] if numeral.unit else self.stated_power(field)
        is_small = not power if known is units.MONEY else known is units.AREA and power == 0
        is_large = (power or 0) >= units.AREA["ha"]
        return None if (is_small if numeral.doubts == decimal else is_large) else decimal

    def _reject_cells(self, field: str, errors: dict[int, CellError], skip: Mask | None) -> None:
        """Rejects each row that holds one of these distinct cells."""
        if not errors:
            return
        codes = self.column(field).codes
        is_bad = np.isin(codes, list(errors)) & ~self.is_total
        for row in np.flatnonzero(is_bad if skip is None else is_bad & ~skip).tolist():
            error = errors[codes[row]]
            if isinstance(error, AmbiguousCell):
                raise self.stop(
                    row, field, error.args[0], phrase("Give --decimal comma or --decimal point.")
                )
            if field in self.optional:
                self.doubts.setdefault(field, {}).setdefault(row, error.args[0])
            else:
                self._fault(row, field, error.args[0])

    def _reject_misshapen_rows(self) -> None:
        """In a text file, one separator too many or too few shifts the cells after it."""
        grid, header, rows = self.section.grid, self.section.header, self.section.rows
        if grid.widths is None:
            return
        widths = grid.widths[rows]
        width = max(position for position, cell in enumerate(header) if cell != "") + 1
        for row in np.flatnonzero(widths > width).tolist():
            if any(str(column.cell(rows[row])).strip() for column in grid.columns[width:]):
                reason = phrase(
                    "the row has more cells than the header: put quotes round one that holds "
                    "the separator"
                )
                self._fault(row, None, reason)
        is_short = widths <= max(heading.position for heading in self.headings.values())
        # Some programs leave out the empty cells at the end of every row.
        if is_short.sum() <= max(len(self) / 4, 1):
            reason = phrase(
                "the row has fewer cells than the others: add the missing one, or its separator"
            )
            self.reject(is_short, None, reason)


def text_or_none(cell: Cell) -> str | None:
    text = cell_text(cell)
    return None if not text[:1].isdigit() and is_nothing(text) else text
