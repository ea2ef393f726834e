"""What `value`, `appraise` and `demo` share: printing a stored run."""

from typing import TYPE_CHECKING, Any

from cli.output import print_warnings, say

if TYPE_CHECKING:
    from wycena.direct import Outcome


def wants_reports(report: bool | None, direct: bool, as_json: bool) -> bool:
    return not (direct and as_json) if report is None else report


def outcome_json(outcome: "Outcome") -> dict[str, Any]:
    run = outcome.run
    numbered = {"run_id", "engagement", "version", "created_at"}
    return (
        run.model_dump(mode="json", include=numbered)
        | run.result.model_dump(mode="json")
        | {"warnings": [*run.result.warnings, *outcome.warnings], "reports": outcome.reports}
    )


def print_ending(outcome: "Outcome") -> None:
    """The warnings, the run's id and its reports."""
    print_warnings(each.message for each in (*outcome.run.result.warnings, *outcome.warnings))
    say(f"Stored as {outcome.run.run_id}", "bold")
    for path in outcome.reports:
        say(f"Report: {path}")
