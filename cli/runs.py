"""What `value`, `appraise` and `demo` share: printing a stored run."""

from typing import TYPE_CHECKING, Any

from cli.output import print_json, print_table, print_warnings, say

if TYPE_CHECKING:
    from schemas.run import Run
    from wycena.runs.direct import Outcome
    from wycena.workspace import Workspace


def wants_reports(report: bool | None, direct: bool, as_json: bool) -> bool:
    return not (direct and as_json) if report is None else report


def outcome_of(workspace: "Workspace", run: "Run", reports: bool) -> "Outcome":
    from wycena.runs.direct import Outcome

    if not reports:
        return Outcome(run)
    from wycena.reports.files import with_reports

    return with_reports(workspace, run)


def outcome_json(outcome: "Outcome") -> dict[str, Any]:
    run = outcome.run
    numbered = {"run_id", "engagement", "version", "created_at"}
    return (
        run.model_dump(mode="json", include=numbered)
        | run.result.model_dump(mode="json")
        | {"warnings": [*run.result.warnings, *outcome.warnings], "reports": outcome.reports}
    )


def print_outcome(outcome: "Outcome", as_json: bool) -> None:
    """The summary, the warnings, the run's id and its reports."""
    if as_json:
        print_json(outcome_json(outcome))
        return
    run = outcome.run
    if run.kind == "valuation":
        from wycena.reports.terminal.valuation import valuation_summary

        title = f"{run.result.title}, at {run.result.valuation_date}"
        tables = valuation_summary(run.result)
    else:
        from wycena.reports.terminal.appraisal import appraisal_summary

        title, tables = run.result.title, appraisal_summary(run.result)
    say(f"{title}\n", "bold")
    for table in tables:
        print_table(table.headers, table.rows, table.title)
    print_warnings(each.message for each in (*run.result.warnings, *outcome.warnings))
    say(f"Stored as {run.run_id}", "bold")
    for path in outcome.reports:
        say(f"Report: {path}")
