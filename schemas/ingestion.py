"""What ingesting one file did to the store."""

from datetime import date
from typing import Literal

from schemas.base import Notice, Result


class RejectedRow(Result):
    """A row that could not be used. `subject` is the market, plant, catalogue or series."""

    file_name: str
    kind: str
    sheet: str | None = None
    line: int
    column: str | None = None
    cell: str | None = None
    reason: str
    subject: str | None = None
    row_text: str | None = None


class ColumnReading(Result):
    """Which column of a table became which field. `field` is None for one that was not read."""

    sheet: str | None = None
    header: str
    field: str | None = None
    unit: str | None = None


class DateRange(Result):
    low: date
    median: date
    high: date


class FigureRange(Result):
    low: float
    median: float
    high: float


class SaleFigures(Result):
    """Of all the sales that were read from a file, flagged ones too."""

    sales: int
    sale_date: DateRange
    area_m2: FigureRange
    unit_price_pln_m2: FigureRange


class TableChange(Result):
    """Counts of one kind of row. `withdrawn` counts stored rows; the rest, the file's."""

    kind: str
    subjects: tuple[str, ...] = ()
    added: int = 0
    corrected: int = 0
    unchanged: int = 0
    # Older versions of rows that the store holds.
    outdated: int = 0
    withdrawn: int = 0
    rejected: int = 0
    # Of the rejected: a register's flats, houses and older versions, by reason.
    passed_over: dict[str, int] = {}
    flags: dict[str, int] = {}


class IngestResult(Result):
    """An `unchanged` file was ingested before, and has no `tables` or `rejections`.

    A `dry_run` gives what storing the file would do.
    """

    file_name: str
    sha256: str
    status: Literal["stored", "unchanged", "dry_run"]
    tables: tuple[TableChange, ...] = ()
    # The first hundred; `wycena show rejected` has them all.
    rejections: tuple[RejectedRow, ...] = ()
    warnings: tuple[Notice, ...] = ()
    columns: tuple[ColumnReading, ...] = ()
    figures: SaleFigures | None = None

    @property
    def rejected(self) -> int:
        return sum(table.rejected for table in self.tables)


class WithdrawnRows(Result):
    """`restored` rows are back as they were before; `kept` ones are given by another file too."""

    kind: str
    subjects: tuple[str, ...] = ()
    withdrawn: int = 0
    restored: int = 0
    kept: int = 0


class Withdrawal(Result):
    """What taking back a market or a file did to the rows in force."""

    files: tuple[str, ...]
    tables: tuple[WithdrawnRows, ...]
