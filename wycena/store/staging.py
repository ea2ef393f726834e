"""A file's validated rows, gathered outside the lock. Sales spill to disk as they grow."""

import json
from collections import defaultdict
from dataclasses import fields
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd

from schemas.base import Notice
from wycena.readers.batch import Batch, Kind, Rejection
from wycena.store.database import scratch
from wycena.store.kinds import GRADE_COLUMNS
from wycena.store.sale_columns import STAGED_TYPES, staged_expressions

_FEATURE = "feature:"


class Staging:
    """Fills the temporary tables `staged_sales` and `staged_rejections`; small kinds are lists."""

    def __init__(self) -> None:
        self.connection = scratch()
        self.connection.execute(
            "CREATE TEMP TABLE staged_sales (n BIGINT);"
            "CREATE TEMP TABLE staged_rejections (kind VARCHAR, line INTEGER, reason VARCHAR,"
            " sheet VARCHAR, column_name VARCHAR, cell VARCHAR, subject VARCHAR, row_text VARCHAR)"
        )
        self.kinds: set[Kind] = set()
        self.sales = 0
        self.sale_columns: set[str] = set()
        self.rows: dict[Kind, list[dict[str, Any]]] = defaultdict(list)
        self.warnings: list[Notice] = []

    def add(self, batch: Batch) -> None:
        self.kinds.add(batch.kind)
        self.warnings += [item for item in batch.warnings if item not in self.warnings]
        if batch.rejections:
            self._add_rejections(batch.kind, batch.rejections)
        if batch.rows.empty:
            return
        if batch.kind == "deeds":
            self._add_sales(batch.rows)
        else:
            self.rows[batch.kind] += _plain_records(batch.rows)

    def _add_rejections(self, kind: Kind, rejections: tuple[Rejection, ...]) -> None:
        names = [field.name for field in fields(Rejection)]
        frame = pd.DataFrame(map(attrgetter(*names), rejections), columns=names, dtype=object)
        self._insert(
            "staged_rejections",
            frame.rename(columns={"column": "column_name"}).assign(kind=kind),
            "*",
        )

    def _add_sales(self, rows: pd.DataFrame) -> None:
        frame = _with_feature_columns(rows).assign(n=np.arange(len(rows)) + self.sales)
        expressions = staged_expressions(set(frame.columns))
        # A million rows of a column that the file lacks would cost time and memory for nothing.
        for name in expressions.keys() - self.sale_columns:
            self.connection.execute(f"ALTER TABLE staged_sales ADD {name} {STAGED_TYPES[name]}")
        self.sale_columns |= expressions.keys()
        selection = ", ".join(f"{expression} AS {name}" for name, expression in expressions.items())
        self._insert("staged_sales", frame, f"n, {selection}")
        self.sales += len(rows)

    def _insert(self, table: str, frame: pd.DataFrame, selection: str) -> None:
        self.connection.register("batch", frame)
        self.connection.execute(f"INSERT INTO {table} BY NAME SELECT {selection} FROM batch")
        self.connection.unregister("batch")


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
