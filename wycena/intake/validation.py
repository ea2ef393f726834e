"""Holds a reader's rows to the contracts of `schemas.tables`. A row that fails is rejected."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import pandas as pd
from pandas.api import types

from schemas import tables

# isort: split
# Only after `tables`, which loads pandera with no regard to the environment.
import pandera.pandas as pa
from pandera.config import ValidationDepth, config_context
from pandera.errors import SchemaErrors

from schemas.batch import Batch, Kind, Rejection
from wycena.intake.plausibility import check_sales
from wycena.language import Phrase, composed, phrase
from wycena.store.kinds import SUBJECTS

_CONTRACTS: dict[Kind, pa.DataFrameSchema] = {
    "deeds": tables.DEEDS,
    "statements": tables.STATEMENTS,
    "comparables": tables.COMPARABLES,
    "catalogues": tables.CATALOGUES,
    "series": tables.SERIES,
    "hours": tables.HOURS,
    "features": tables.FEATURES,
}
_REQUIREMENTS = {
    "greater_than": phrase("must be above {min_value:g}"),
    "greater_than_or_equal_to": phrase("must be at least {min_value:g}"),
    "less_than": phrase("is too large"),
    "less_than_or_equal_to": phrase("must be at most {max_value:g}"),
}
# Text may come as objects, strings or categories, and dates in any resolution.
_KINDS = {
    "str": ("string",),
    "int": ("integer",),
    "bool": ("boolean",),
    "datetime": ("datetime64",),
}
_NUMBERS = ("integer", "floating", "mixed-integer-float", "integer-na")
_UNNAMED = phrase("the file")
_FORMS = {
    "krs": phrase("must be ten digits"),
    "nip": phrase("must be ten digits"),
    "currency": phrase("must be a code of three capital letters, such as PLN"),
}


def validate(batch: Batch, file_name: str = _UNNAMED) -> Batch:
    """The batch with each failing row moved to its rejections, and implausible sales flagged."""
    batch = _within_contract(batch)
    return check_sales(batch, file_name) if batch.kind == "deeds" and len(batch.rows) else batch


def _within_contract(batch: Batch) -> Batch:
    if batch.rows.empty:
        return batch
    rows = batch.rows.reset_index(drop=True)
    schema = _schema(batch.kind, tuple(rows.columns))
    # Whole numbers are as good as floats, and nothing else is converted.
    floats = [name for name, column in schema.columns.items() if str(column.dtype) == "float64"]
    rows = rows.astype(
        {name: "float64" for name in floats if name in rows and _holds(rows[name], _NUMBERS)}
    )
    try:
        # A program that calls us may have turned pandera off for its own tables.
        with config_context(True, ValidationDepth.SCHEMA_AND_DATA):
            schema.validate(rows, lazy=True, inplace=True)
    except SchemaErrors as errors:
        failures = errors.failure_cases
        if failures["index"].isna().any():
            # No row is to blame: the reader broke the contract.
            raise
        failures = failures.drop_duplicates("index")
        rejections = (*batch.rejections, *_rejections(batch.kind, rows, failures, schema))
        return replace(batch, rows=rows.drop(index=failures["index"]), rejections=rejections)
    return replace(batch, rows=rows)


@cache
def _schema(kind: Kind, present: tuple[str, ...]) -> pa.DataFrameSchema:
    columns = _CONTRACTS[kind].columns
    features = {name: tables.FEATURE for name in present if name.startswith("feature:")}
    return pa.DataFrameSchema(
        {
            name: _column(column)
            for name, column in (columns | features).items()
            if name in present or not column.nullable
        }
    )


def _column(declared: pa.Column) -> pa.Column:
    if str(declared.dtype) == "float64":
        return pa.Column(declared.dtype, declared.checks, nullable=declared.nullable)
    [kinds] = (kinds for start, kinds in _KINDS.items() if str(declared.dtype).startswith(start))
    typed = pa.Check(partial(_holds, kinds=kinds), name=f"is {declared.dtype}", ignore_na=False)
    return pa.Column(None, [*declared.checks, typed], nullable=declared.nullable)


def _holds(cells: "pd.Series[Any]", kinds: tuple[str, ...]) -> bool:
    values = cells.cat.categories if isinstance(cells.dtype, pd.CategoricalDtype) else cells
    return types.infer_dtype(values) in kinds or bool(cells.isna().all())


def _rejections(
    kind: Kind, rows: pd.DataFrame, failures: pd.DataFrame, schema: pa.DataFrameSchema
) -> Iterator[Rejection]:
    failing = rows.loc[failures["index"].to_list()].to_dict("records")
    for row, name, check in zip(failing, failures["column"], failures["check_number"], strict=True):
        cells = {str(key): _text(value) for key, value in row.items() if not pd.isna(value)}
        fault = (
            phrase("is empty", context="field")
            if pd.isna(check)
            else _fault(name, schema.columns[name].checks[int(check)])
        )
        yield Rejection(
            line=int(row["line"]),
            reason=composed("{column} {fault}", column=name, fault=fault),
            sheet=cells.get("sheet"),
            column=name,
            cell=cells.get(name),
            subject=cells.get(SUBJECTS[kind]),
            row_text="; ".join(text for key, text in cells.items() if key not in ("line", "sheet")),
        )


def _fault(column: str, check: pa.Check) -> Phrase:
    limits = check.statistics or {}
    if check.name == "isin":
        return phrase(
            "must be one of: {values}", values=", ".join(map(str, sorted(limits["allowed_values"])))
        )
    return _FORMS.get(column) or _REQUIREMENTS[str(check.name)].filled(**limits)


def _text(value: object) -> str:
    if isinstance(value, pd.Timestamp):
        return value.date().isoformat()
    return f"{value:.15g}" if isinstance(value, float) else str(value)
