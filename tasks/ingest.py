"""Ingesting a file: check, read, store."""

from pathlib import Path

from schemas.ingestion import IngestResult
from tasks import artifacts
from tasks.step import log, step, warn
from wycena.intake import ingestion
from wycena.intake.ingest_files import (
    REJECTION_HEADERS,
    reading_tables,
    rejection_cells,
    summary_lines,
)
from wycena.intake.ingestion import Arrival, StagedFile
from wycena.readers.options import ReadOptions
from wycena.reports.terminal.valuation import SummaryTable
from wycena.workspace import Workspace


def ingest_file(
    workspace: Workspace,
    path: Path,
    options: ReadOptions,
    *,
    again: bool = False,
    replace: bool = False,
    listed_in: object = None,
) -> IngestResult:
    """An ingest as three tasks, or as one for a file ingested before."""
    checked = check_file(workspace, path, options, again, replace, listed_in)
    if isinstance(checked, IngestResult):
        return checked
    return store_file(workspace, read_file(workspace, checked))


@step("check file", "check {path.name}", retry=True)
def check_file(
    workspace: Workspace,
    path: Path,
    options: ReadOptions,
    again: bool,
    replace: bool,
    listed_in: object,
) -> Arrival | IngestResult:
    """`listed_in` only draws the graph's edge from the task that named the file."""
    arrival = ingestion.check_file(workspace, path, options, again=again, replace=replace)
    log(f"{path.name}: {arrival.file.size_bytes:,} bytes, SHA-256 {arrival.file.sha256}.")
    if arrival.known:
        _log_result(arrival.known)
    return arrival.known or arrival


@step("read file", "read {arrival.path.name}", retry=True)
def read_file(workspace: Workspace, arrival: Arrival) -> StagedFile:
    return ingestion.stage_file(workspace, arrival)


@step("store file", "store {staged.arrival.path.name}", retry=True)
def store_file(workspace: Workspace, staged: StagedFile) -> IngestResult:
    result = ingestion.store_file(workspace, staged)
    _log_result(result)
    rejected = SummaryTable(
        f"Rejected rows ({len(result.rejections):,} of {result.rejected:,})",
        REJECTION_HEADERS,
        [rejection_cells(row) for row in result.rejections],
    )
    artifacts.publish(
        result.file_name,
        "Rows",
        [
            artifacts.bullets(summary_lines(result), result.file_name),
            *(artifacts.table(SummaryTable(*table)) for table in reading_tables(result)),
            artifacts.table(rejected) if rejected.rows else "",
            artifacts.bullets((each.message for each in result.warnings), "Warnings"),
        ],
    )
    return result


def _log_result(result: IngestResult) -> None:
    for line in summary_lines(result):
        log(line)
    for warning in result.warnings:
        warn(warning.message)
