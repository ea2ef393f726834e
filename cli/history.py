"""wycena history"""

from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter, validators

from cli.options import AsJson, Home
from cli.output import print_json, print_table, say
from wycena.workspace import Workspace

if TYPE_CHECKING:
    from schemas.history import RunSummary

_RUNS_SHOWN = 100


def history(
    engagement: str | None = None,
    /,
    *,
    limit: Annotated[int | None, Parameter(validator=validators.Number(gte=1))] = None,
    as_json: AsJson = False,
    home: Home = None,
) -> None:
    """List the stored runs, the oldest first.

    Parameters
    ----------
    engagement
        The id of an engagement or an appraisal. Default: all of them.
    limit
        How many of the latest runs to list. Default: 100 in a table, and all in JSON.
    """
    from wycena.store.database import reading
    from wycena.store.history import run_summaries, unknown_engagement

    workspace = Workspace.at(home)
    with reading(workspace) as connection:
        runs = run_summaries(connection, engagement)
        if engagement and not runs and workspace.database.exists():
            raise unknown_engagement(connection, engagement)
    if as_json:
        print_json(runs[-limit:] if limit else runs)
    if not workspace.database.exists():
        say(f"The workspace {workspace.home} is empty. Start with `wycena value`.", stderr=as_json)
    elif not as_json:
        _print_runs(runs[-(limit or _RUNS_SHOWN) :], len(runs))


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
                run.headline or "Market value",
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
