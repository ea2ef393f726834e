"""What every reader takes and gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from schemas.base import Notice
from schemas.evidence import Feature
from schemas.ingestion import ColumnReading

if TYPE_CHECKING:
    import pandas as pd

Kind = Literal["deeds", "statements", "comparables", "catalogues", "series", "features"]


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file does not say about itself."""

    market: str | None = None
    mapping: Path | None = None
    encoding: str | None = None
    decimal: Literal["comma", "point"] | None = None
    area_unit: Literal["m2", "ha"] | None = None
    series: str | None = None
    # Markets that have their own features; any other has the seven default grades.
    market_features: Mapping[str, tuple[Feature, ...]] = field(default_factory=dict)
    # Called with the share of the file read so far.
    on_progress: Callable[[float], None] | None = None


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
