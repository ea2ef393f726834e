"""A file's validated rows, gathered outside the lock."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from schemas.base import Notice
from schemas.batch import Batch, Kind, Rejection
from schemas.ingestion import ColumnReading, SaleFigures
from wycena.language import translated
from wycena.store.database import Connection, quoted, records, scalar, scratch, sql
from wycena.store.kinds import GRADE_COLUMNS
from wycena.store.sale_columns import STAGED_TYPES, staged_expressions

_FEATURE = "feature:"
_ROWS_IN_MEMORY = 10_000
_REJECTION_COLUMNS = (
    "kind VARCHAR, line INTEGER, reason VARCHAR, reason_pl VARCHAR, sheet VARCHAR,"
    " column_name VARCHAR, cell VARCHAR, subject VARCHAR, row_text VARCHAR, source_key VARCHAR,"
    " version VARCHAR"
)


class _Pile:
    """A temporary table that moves its rows to Parquet files as more come, to keep memory flat."""

    def __init__(self, connection: Connection, name: str, columns: str) -> None:
        self.connection, self.name, self.table = connection, name, f"{name}_in_memory"
        self.rows_in_memory = 0
        self.folder: TemporaryDirectory[str] | None = None
        self.files: list[str] = []
        connection.execute(f"CREATE TEMP TABLE {self.table} ({columns})")

    def add(self, frame: pd.DataFrame, selection: str) -> None:
        if self.rows_in_memory >= _ROWS_IN_MEMORY:
            self._spill()
        self.connection.register("batch", frame)
        self.rows_in_memory += scalar(
            self.connection, f"INSERT INTO {self.table} BY NAME SELECT {selection} FROM batch"
        )
        self.connection.unregister("batch")

    def publish(self) -> None:
        rows = f"FROM {self.table}"
        if self.files:
            files = ", ".join(map(quoted, self.files))
            rows = f"FROM read_parquet([{files}], union_by_name = true) UNION ALL BY NAME {rows}"
        self.connection.execute(f"CREATE TEMP VIEW {self.name} AS {rows}")

    def _spill(self) -> None:
        self.folder = self.folder or TemporaryDirectory(prefix="wycena-")
        self.files.append(str(Path(self.folder.name, f"{len(self.files)}.parquet")))
        self.connection.execute(
            f"COPY {self.table} TO {quoted(self.files[-1])};"
            f"CREATE OR REPLACE TEMP TABLE {self.table} AS FROM {self.table} LIMIT 0"
        )
        self.rows_in_memory = 0


class Staging:
    """SQL sees `staged_sales`, `staged_hours` and `staged_rejections`; small kinds are lists."""

    def __init__(self, batches: Iterable[Batch]) -> None:
        self.connection = scratch()
        self.kinds: set[Kind] = set()
        self.sales = self.hours = 0
        self.sale_columns: set[str] = set()
        self.rows: dict[Kind, list[dict[str, Any]]] = defaultdict(list)
        self.warnings: list[Notice] = []
        # In the order met, each once.
        self.columns: dict[ColumnReading, None] = {}
        self._sales = _Pile(self.connection, "staged_sales", "n BIGINT")
        self._rejections = _Pile(self.connection, "staged_rejections", _REJECTION_COLUMNS)
        for batch in batches:
            self._add(batch)
        self._sales.publish()
        self._rejections.publish()
        self.figures = self._figures() if self.sales else None

    def close(self) -> None:
        self.connection.close()
        for pile in (self._sales, self._rejections):
            if pile.folder:
                pile.folder.cleanup()

    def first_rows(self, kind: Kind, count: int) -> list[dict[str, Any]]:
        if kind == "deeds" and self.sales:
            return records(self.connection, f"FROM staged_sales ORDER BY n LIMIT {count:d}")
        if kind == "hours" and self.hours:
            return records(self.connection, f"FROM staged_hours LIMIT {count:d}")
        return self.rows.get(kind, [])[:count]

    def first_rejections(self, count: int) -> list[dict[str, Any]]:
        """Faults come before a register's flats and houses."""
        order = "kind = 'deeds' AND subject IS NULL, sheet, line"
        return records(self.connection, f"FROM staged_rejections ORDER BY {order} LIMIT {count:d}")

    def _figures(self) -> SaleFigures:
        [found] = records(self.connection, sql("staged_figures"))
        sales = found.pop("sales")
        points = ("low", "median", "high")
        ranges = {name: dict(zip(points, three, strict=True)) for name, three in found.items()}
        return SaleFigures.model_validate({"sales": sales, **ranges})

    def _add(self, batch: Batch) -> None:
        self.columns |= dict.fromkeys(batch.columns)
        self.kinds.add(batch.kind)
        self.warnings += [item for item in batch.warnings if item not in self.warnings]
        if batch.rejections:
            self._add_rejections(batch.kind, batch.rejections)
        if batch.rows.empty:
            return
        if batch.kind == "deeds":
            self._add_sales(batch.rows)
        elif batch.kind == "hours":
            self._add_hours(batch.rows)
        else:
            self.rows[batch.kind] += _plain_records(batch.rows)

    def _add_rejections(self, kind: Kind, rejections: tuple[Rejection, ...]) -> None:
        names = [field.name for field in fields(Rejection)]
        frame = pd.DataFrame(map(attrgetter(*names), rejections), columns=names, dtype=object)
        reasons = [each.reason for each in rejections]
        # A register repeats a few reasons many thousands of times.
        polish = {reason: translated(reason, "pl") for reason in set(reasons)}
        frame["reason"] = pd.Series(map(str, reasons), dtype=object)
        frame["reason_pl"] = pd.Series(map(polish.get, reasons), dtype=object)
        self._rejections.add(frame.rename(columns={"column": "column_name"}).assign(kind=kind), "*")

    def _add_hours(self, rows: pd.DataFrame) -> None:
        """A file's hours come as one batch, since its reader compares them with each other."""
        self.connection.register("batch", rows)
        self.connection.execute("CREATE TEMP TABLE staged_hours AS FROM batch")
        self.connection.unregister("batch")
        self.hours = len(rows)

    def _add_sales(self, rows: pd.DataFrame) -> None:
        frame = _with_feature_columns(rows).assign(n=np.arange(len(rows)) + self.sales)
        expressions = staged_expressions(set(frame.columns))
        # A million rows of a column that the file lacks would cost time and memory for nothing.
        for name in expressions.keys() - self.sale_columns:
            self.connection.execute(
                f"ALTER TABLE {self._sales.table} ADD {name} {STAGED_TYPES[name]}"
            )
        self.sale_columns |= expressions.keys()
        selection = ", ".join(f"{expression} AS {name}" for name, expression in expressions.items())
        self._sales.add(frame, f"n, {selection}")
        self.sales += len(rows)


def _with_feature_columns(rows: pd.DataFrame) -> pd.DataFrame:
    graded = rows.rename(
        columns={_FEATURE + name: column for name, column in GRADE_COLUMNS.items()}
    )
    own = [column for column in graded.columns if column.startswith(_FEATURE)]
    if not own:
        return graded
    names = [column.removeprefix(_FEATURE) for column in own]
    texts = [
        json.dumps({name: value for name, value in zip(names, row, strict=True) if value == value})
        for row in graded[own].to_numpy(float).tolist()
    ]
    return graded.drop(columns=own).assign(other_features=texts)


def _plain_records(rows: pd.DataFrame) -> list[dict[str, Any]]:
    plain = rows.rename(columns={"flags": "reader_flags"})
    if "observed_on" in plain:
        plain["observed_on"] = plain["observed_on"].dt.date
    cells = plain.astype(object).where(plain.notna(), None).to_numpy().tolist()
    return [dict(zip(plain.columns, row, strict=True)) for row in cells]
