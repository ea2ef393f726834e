"""What every reader gives, and the store takes."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from schemas.base import Notice
from schemas.ingestion import ColumnReading

if TYPE_CHECKING:
    import pandas as pd

Kind = Literal["deeds", "statements", "comparables", "catalogues", "series", "hours", "features"]


@dataclass(frozen=True)
class Rejection:
    """A row that could not be used, and why."""

    line: int
    reason: str
    sheet: str | None = None
    column: str | None = None
    cell: str | None = None
    # The market, plant, catalogue or series that lacks this row, where that is known.
    subject: str | None = None
    row_text: str | None = None
    # A register transaction's key and edit time, which may outdate a stored sale.
    source_key: str | None = None
    version: str | None = None


@dataclass(frozen=True)
class Batch:
    """Parsed rows of one kind, in the columns of `schemas.tables`. Empty columns may be absent."""

    kind: Kind
    rows: "pd.DataFrame"
    rejections: tuple[Rejection, ...] = ()
    warnings: tuple[Notice, ...] = ()
    columns: tuple[ColumnReading, ...] = ()
