"""Writes reports to files, whole or not at all."""

import os
import re
from contextlib import suppress
from functools import partial
from pathlib import Path
from uuid import uuid4
from zlib import crc32

from schemas.base import Notice
from schemas.report import ReportFormat
from schemas.run import Run
from wycena.errors import InputError
from wycena.language import Language, notice, phrase
from wycena.reports.appraisal.report import appraisal_report
from wycena.reports.comparison import with_comparison
from wycena.reports.document import Document
from wycena.reports.valuation.report import valuation_report
from wycena.runs.direct import Outcome
from wycena.runs.versions import compare
from wycena.workspace import Workspace, move

_ENDINGS: dict[str, ReportFormat] = {
    ".html": "html",
    ".htm": "html",
    ".pdf": "pdf",
    ".xlsx": "xlsx",
    ".docx": "docx",
}
_PDF_SIGNATURE = re.compile(rb"/ByteRange\s*\[")


def describe(run: Run, language: Language, against: Run | None = None) -> Document:
    """The content of a run's report, from the stored run alone."""
    if run.kind == "valuation":
        document = valuation_report(run, language)
    else:
        document = appraisal_report(run, language)
    return document if against is None else with_comparison(document, compare(against, run))


def render(
    document: Document,
    file_format: ReportFormat,
    run: Run | None = None,
    template: bytes | None = None,
) -> bytes:
    """Given its run, a workbook gets the sheets of live formulas, and a Word file its template."""
    if file_format == "html":
        from wycena.reports.render import html

        return html.render(document)
    if file_format == "pdf":
        from wycena.reports.render import pdf

        return pdf.render(document)
    if file_format == "docx":
        from wycena.reports.render import docx

        return docx.render(document, template or _template_of(run))
    from wycena.reports.render import xlsx

    if run is None or run.kind != "valuation":
        return xlsx.render(document)
    from wycena.reports.live import add_live_sheets

    return xlsx.render(document, partial(add_live_sheets, run=run, language=document.language))


def _template_of(run: Run | None) -> bytes | None:
    if run is None or run.kind != "valuation":
        return None
    kept = (each.pieces[0] for each in run.enclosures if each.kind == "template")
    return next((run.pieces[piece.sha256] for piece in kept), None)


def write_report(
    run: Run,
    file_format: ReportFormat,
    language: Language,
    path: Path,
    against: Run | None = None,
    template: bytes | None = None,
) -> Path:
    """With `against`, an earlier run, the report also has the bridge from that one."""
    return write_file(path, render(describe(run, language, against), file_format, run, template))


def chosen_format(asked: ReportFormat | None, path: Path | None) -> ReportFormat:
    """The format asked for, else that of the path's ending, else HTML.

    An existing file with another ending is never replaced: it could be an input, or the store.
    """
    if path is None:
        return asked or "html"
    ending = path.suffix.lower()
    named = _ENDINGS.get(ending)
    if named and asked in (None, named):
        return named
    if asked and not named and not path.exists():
        return asked
    if asked:
        cause = phrase("a report in {kind} would not suit this name", kind=asked.upper())
        raise InputError(str(path), cause, phrase("End it in .{ending}.", ending=asked))
    cause = phrase("no format goes with this name")
    raise InputError(str(path), cause, phrase("End it in .html, .pdf, .docx or .xlsx."))


def write_default_reports(workspace: Workspace, run: Run) -> tuple[list[Path], list[Notice]]:
    """Write the reports that the run's `report` block asks for; a failure is only a warning."""
    wanted = run.spec.report
    paths, warnings, document = [], [], None
    for file_format in dict.fromkeys(wanted.formats):
        try:
            document = document or describe(run, wanted.language)
            path = report_path(workspace, run.run_id, wanted.language, file_format)
            paths.append(write_file(path, render(document, file_format, run)))
        except Exception as error:
            warnings.append(_failure(run, file_format, error))
    return paths, warnings


def _failure(run: Run, file_format: ReportFormat, error: Exception) -> Notice:
    cause = error.text if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return notice(
        "report_failed",
        "The {kind} report was not written ({cause:clause}). The run is stored; to try again: "
        "{command}",
        kind=file_format.upper(),
        cause=cause,
        command=f"wycena report {run.run_id} --format {file_format}",
    )


def report_path(workspace: Workspace, name: str, language: Language, file_format: str) -> Path:
    """A file directly in the reports folder, whatever the name holds.

    Windows and macOS ignore case, so a name that is taken in another case gains a mark.
    """
    stem = re.sub(r"[^\w.-]", "_", name).lstrip(".")
    plain = f"{stem}-{language}.{file_format}"
    marked = f"{stem}~{crc32(stem.encode()):08x}-{language}.{file_format}"
    alike = []
    with suppress(OSError):
        names = os.listdir(workspace.reports)  # noqa: PTH208
        alike = [each for each in names if each == marked or each.lower() == plain.lower()]
    return workspace.reports / (marked if alike and plain not in alike else plain)


def write_file(path: Path, content: bytes) -> Path:
    """A reader sees the old file or the new one, never a part."""
    unfinished = path.parent / f".{uuid4().hex}.part"
    try:
        _keep_a_persons_work(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with unfinished.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            move(unfinished, path)
        finally:
            unfinished.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            str(path),
            phrase("it cannot be written: {cause}", cause=error.strerror or error),
            phrase("Close the file if it is open, or choose another place."),
        ) from None
    return path


def _keep_a_persons_work(path: Path) -> None:
    """A report is finished and signed in the very file that was written."""
    ending = path.suffix.lower()
    if ending not in (".docx", ".pdf") or not path.is_file():
        return
    remedy = phrase("Rename that file, or write to another with --out.")
    if ending == ".docx":
        from wycena.reports.render.docx import is_as_written

        if not is_as_written(path.read_bytes()):
            cause = phrase("it has been edited, or is not a report, so it is not replaced")
            raise InputError(str(path), cause, remedy)
    elif _PDF_SIGNATURE.search(path.read_bytes()):
        raise InputError(str(path), phrase("it is signed, so it is not replaced"), remedy)


def with_reports(workspace: Workspace, run: Run) -> Outcome:
    paths, warnings = write_default_reports(workspace, run)
    return Outcome(run, tuple(paths), tuple(warnings))
