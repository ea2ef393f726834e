"""`wycena report`."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from cli.options import AsJson, Home
from cli.output import print_json, say
from wycena.workspace import Workspace


def report(
    run: str,
    /,
    *,
    file_format: Annotated[
        Literal["html", "pdf", "xlsx", "docx"] | None, Parameter("--format")
    ] = None,
    lang: Literal["pl", "en"] | None = None,
    out: Path | None = None,
    against: str | None = None,
    template: Path | None = None,
    home: Home = None,
    as_json: AsJson = False,
) -> None:
    """Write the report of a stored valuation or appraisal.

    Parameters
    ----------
    run
        A run's id, or an engagement's id for its latest version of record.
    file_format
        Default: the ending of --out, else html.
    lang
        Default: the run's own report.language, which is pl unless set.
    out
        The file to write. Default: one named for the run, in the workspace's reports folder.
    against
        An earlier run. The report gains the bridge from it, and what changed.
    template
        The firm's .docx or .dotx, for a Word report. Default: the run's own report.template.
    """
    from wycena.errors import InputError
    from wycena.language import phrase
    from wycena.readers.enclosures import read_template
    from wycena.reports import report_path, write_report
    from wycena.reports.files import chosen_format
    from wycena.store.runs import load_runs

    workspace = Workspace.at(home)
    file_format = chosen_format(file_format, out)
    if template and file_format != "docx":
        cause = phrase("only a Word report has a template")
        raise InputError("--template", cause, phrase("Add --format docx."))
    letterhead = read_template(template) if template else None
    stored, *earlier = load_runs(workspace, [run] if against is None else [run, against])
    language = lang or stored.spec.report.language
    name = "-against-".join(each.run_id for each in (stored, *earlier))
    path = out or report_path(workspace, name, language, file_format)
    write_report(stored, file_format, language, path, next(iter(earlier), None), letterhead)
    if as_json:
        print_json({"run_id": stored.run_id, "report": path.resolve()})
    else:
        say(f"Report: {path}")
