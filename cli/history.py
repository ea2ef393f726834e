"""wycena history"""

from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter, validators

from cli.options import AsJson, Home
from cli.output import print_json, print_table, say
from wycena.workspace import Workspace

if TYPE_CHECKING:
    from schemas.history import RunSummary
    from schemas.submissions import Submission

_RUNS_SHOWN = 100


def history(
    engagement: str | None = None,
    /,
    *,
    limit: Annotated[int | None, Parameter(validator=validators.Number(gte=1))] = None,
    as_json: AsJson = False,
    home: Home = None,
) -> None:
    """List the stored runs, the oldest first, and the submissions that wait or have failed.

    Parameters
    ----------
    engagement
        The id of an engagement or an appraisal. Default: all of them.
    limit
        How many of the latest runs to list. Default: 100 in a table, and all in JSON.
    """
    from wycena.store.history import list_runs, unknown_engagement
    from wycena.store.submissions import unfinished_submissions

    workspace = Workspace.at(home)
    runs = list_runs(workspace, engagement)
    unfinished = unfinished_submissions(workspace, engagement)
    is_empty = not workspace.database.exists()
    if engagement and not (runs or unfinished or is_empty):
        raise unknown_engagement(workspace, engagement)
    if as_json:
        done = [dict(run) | {"status": "done"} for run in (runs[-limit:] if limit else runs)]
        print_json([*done, *map(_submission_json, unfinished)])
    if is_empty:
        say(f"The workspace {workspace.home} is empty. Start with `wycena value`.", stderr=as_json)
    elif not as_json:
        _print_runs(runs[-(limit or _RUNS_SHOWN) :], len(runs))
        _print_submissions(unfinished)


def _submission_json(submission: "Submission") -> dict[str, object]:
    shown = submission.model_dump(include={"engagement", "kind", "path", "status", "error"})
    return {"run_id": None, "version": None, "created_at": submission.submitted_at} | shown


def _print_submissions(submissions: list["Submission"]) -> None:
    rows = [
        (each.engagement, f"{each.submitted_at:%Y-%m-%d %H:%M}", each.status, each.error)
        for each in submissions
    ]
    if rows:
        print_table(["Engagement", "Submitted (UTC)", "Status", "Cause"], rows, "Not yet valued")


def _print_runs(runs: list["RunSummary"], total: int) -> None:
    if not runs:
        say("No run is stored.")
        return
    print_table(
        ["Run", "Stored (UTC)", "Origin", "Valued on", "Result", "Of", "Warnings"],
        [
            (
                run.run_id,
                f"{run.created_at:%Y-%m-%d %H:%M}",
                run.origin,
                run.valuation_date,
                _figure(run),
                run.headline or "Value",
                run.warnings,
            )
            for run in runs
        ],
    )
    if total > len(runs):
        say(f"The latest {len(runs):,} of {total:,}. For others give an id, --limit or --json.")


def _figure(run: "RunSummary") -> str:
    from wycena.language import money, number

    if run.headline_value is None:
        return "" if run.market_value_pln is None else money(run.market_value_pln, "en")
    decimals = 0 if run.headline_unit == "zł" else 2
    return f"{number(run.headline_value, 'en', decimals)} {run.headline_unit}"
