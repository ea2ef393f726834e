"""The public Python interface. None of it uses Prefect, and importing it loads nothing heavy."""

from pathlib import Path
from typing import TYPE_CHECKING, Literal

from wycena.errors import InputError
from wycena.language import phrase
from wycena.workspace import Workspace

if TYPE_CHECKING:
    from schemas.ingestion import IngestResult
    from schemas.run import AppraisalRun, Run, ValuationRun

Location = str | Path


def ingest(
    file: Location, *, market: str | None = None, home: Location | None = None
) -> "IngestResult":
    """Recognise a file by its content, validate it and store it."""
    from wycena.intake.ingestion import ingest_file
    from wycena.readers.options import ReadOptions

    return ingest_file(Workspace.at(home), Path(file), ReadOptions(market=market))


def value(engagement: Location, *, home: Location | None = None) -> "ValuationRun":
    """Ingest an engagement's files, value it, and store the result as its next version."""
    from wycena.runs.direct import value_file

    run = value_file(Workspace.at(home), Path(engagement))
    assert run.kind == "valuation"
    return run


def appraise(file: Location, *, home: Location | None = None) -> "AppraisalRun":
    """Appraise an investment, and store the result as its next version."""
    from wycena.runs.appraisals import appraise_file

    return appraise_file(Workspace.at(home), Path(file))


def load(run: str, *, home: Location | None = None) -> "Run":
    """A stored run by its id, or an engagement's latest version of record."""
    from wycena.store.runs import load_run

    return load_run(Workspace.at(home), run)


def report(run: "Run", out: Location, *, language: Literal["pl", "en"] | None = None) -> Path:
    """Write a run's report. The file's ending picks the format: .html, .pdf, .docx or .xlsx."""
    from wycena.reports import write_report

    for file_format in ("html", "pdf", "docx", "xlsx"):
        if Path(out).suffix.lower() == f".{file_format}":
            return write_report(run, file_format, language or run.spec.report.language, Path(out))
    raise InputError(
        str(out),
        phrase("its ending names no format"),
        phrase("End it in .html, .pdf, .docx or .xlsx."),
    )
