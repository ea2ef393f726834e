"""Ingests several files so that a bad one does not stop the rest, and says what each did."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import replace as amended
from functools import partial
from pathlib import Path
from typing import Literal

from schemas.base import Result
from schemas.flags import FLAGS
from schemas.ingestion import ColumnReading, IngestResult, RejectedRow, TableChange
from wycena.errors import InputError, StoreError
from wycena.language import number
from wycena.readers.options import ReadOptions

# A flow's parameters are plain data, so a progress bar cannot be one of them.
progress_listener: ContextVar[Callable[[Path, float], None] | None] = ContextVar(
    "progress_listener", default=None
)

REJECTION_HEADERS = ("Line", "Column", "Cell", "Reason")

_MOST_SUBJECTS = 5
_MOST_LAYOUTS = 5
_MOST_UNREAD = 8

Table = tuple[str, tuple[str, ...], list[tuple[str, ...]]]


class RefusedFile(Result):
    """A file of which nothing was stored."""

    file_name: str
    status: Literal["refused"] = "refused"
    error: str


FileResult = IngestResult | RefusedFile


def ingest_each(
    paths: list[Path], options: ReadOptions, ingest: Callable[[Path, ReadOptions], IngestResult]
) -> list[FileResult]:
    listener = progress_listener.get()
    results: list[FileResult] = []
    for path in paths:
        try:
            results.append(
                ingest(path, amended(options, on_progress=listener and partial(listener, path)))
            )
        except StoreError:
            raise
        except InputError as error:
            results.append(RefusedFile(file_name=path.name, error=str(error)))
    return results


def summary_lines(result: IngestResult) -> Iterator[str]:
    """A line for each kind of row, then for each of its flags and reasons to pass over."""
    if result.status == "unchanged":
        yield "Ingested before; nothing changed."
    for table in result.tables:
        yield f"{table.kind.capitalize()}{_listed(table.subjects)}: {_counts(table)}."
        for code, count in table.flags.items():
            left_out = " (left out of valuations)" if FLAGS[code].leaves_out else ""
            yield f"{count:,} flagged: {FLAGS[code].text}{left_out}."
        for reason, count in table.passed_over.items():
            yield f"{count:,} rejected as {reason}."


def reading_tables(result: IngestResult) -> Iterator[Table]:
    """Title, headers and rows: which column became which field, and the figures that came of it."""
    sheets: dict[str | None, list[ColumnReading]] = defaultdict(list)
    for each in result.columns:
        sheets[each.sheet].append(each)
    layouts: dict[tuple[tuple[str, ...], ...], list[str]] = defaultdict(list)
    for sheet, columns in sheets.items():
        layouts[tuple(_column_cells(columns))] += [sheet] if sheet else []
    for cells, names in list(layouts.items())[:_MOST_LAYOUTS]:
        yield f"Columns{_listed(names)}", ("Column", "Read as", "Unit"), list(cells)
    if others := [name for names in list(layouts.values())[_MOST_LAYOUTS:] for name in names]:
        yield "Other layouts, which --json gives", ("Sheet",), [(name,) for name in others]
    if figures := result.figures:
        ranges = (("Area m²", figures.area_m2, 0), ("zł/m²", figures.unit_price_pln_m2, 2))
        rows = [("Date", *(str(day) for _, day in figures.sale_date))]
        rows += [
            (name, *(number(value, "en", 2 if value < 10 else decimals) for _, value in points))
            for name, points, decimals in ranges
        ]
        yield f"Sales read: {figures.sales:,}", ("Figure", "Lowest", "Median", "Highest"), rows


def _column_cells(columns: list[ColumnReading]) -> Iterator[tuple[str, ...]]:
    unread = sum(each.field is None for each in columns)
    for each in columns:
        if each.field or unread <= _MOST_UNREAD:
            unit = (
                (each.unit or "").replace("zlm2", "zl/m2").replace("zl", "zł").replace("m2", "m²")
            )
            yield " ".join(each.header.split()), each.field or "not read", unit
    if unread > _MOST_UNREAD:
        yield f"{unread} others, which --json lists", "not read", ""


def rejection_cells(row: RejectedRow) -> tuple[str, ...]:
    place = f"{row.sheet}, {row.line}" if row.sheet else str(row.line)
    return place, row.column or "", row.cell or "", row.reason


def _listed(subjects: Sequence[str]) -> str:
    more = len(subjects) - _MOST_SUBJECTS
    names = ", ".join(subjects[:_MOST_SUBJECTS]) + (f" and {more:,} more" if more > 0 else "")
    return f" ({names})" if names else ""


def _counts(table: TableChange) -> str:
    counts = {
        "corrected": table.corrected,
        "already stored": table.unchanged,
        "older than those stored": table.outdated,
        "withdrawn": table.withdrawn,
        "rejected": table.rejected,
    }
    others = (f"{count:,} {label}" for label, count in counts.items() if count)
    return ", ".join([f"{table.added:,} added", *others])
