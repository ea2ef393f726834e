"""`wycena revalue`."""

from datetime import date
from typing import Annotated, Any

from cyclopts import Parameter, validators

from cli.options import AsJson, Direct, Home
from cli.output import print_json, print_table, say
from wycena.workspace import Workspace


def revalue(
    *engagements: str,
    on: date | None = None,
    dask: Annotated[bool, Parameter(negative=())] = False,
    scheduler: str | None = None,
    workers: Annotated[int | None, Parameter(validator=validators.Number(gte=1, lte=256))] = None,
    home: Home = None,
    as_json: AsJson = False,
    direct: Direct = False,
) -> int:
    """Revalue stored engagements on today's data. The versions of record stay as they are.

    Parameters
    ----------
    engagements
        Their ids. Default: every valuation.
    on
        The new valuation date, such as 2026-11-30. Default: today.
    dask
        Use a Dask cluster of local processes in place of threads.
    scheduler
        Use the Dask cluster at this address, such as tcp://127.0.0.1:8786.
    workers
        How many threads or local processes. Default: one thread, or a process for each core.
    """
    from wycena.monitoring.settings import run_date
    from wycena.reports.terminal.monitoring import portfolio_headline, revaluation_table
    from wycena.runs.workers import require_dask, revalue_directly
    from wycena.store.portfolio import list_records

    workspace, on = Workspace.at(home), run_date(on)
    if dask or scheduler:
        require_dask()
    records = list_records(workspace, engagements)
    where: dict[str, Any] = {"dask": dask, "scheduler": scheduler, "workers": workers}
    if not records:
        say(f"{workspace.home} holds no valuation. Start with `wycena value`.", stderr=True)
        outcome = revalue_directly(workspace, records, on)
    elif direct:
        outcome = revalue_directly(workspace, records, on, **where)
    else:
        from flows.revaluation import revaluation_flow
        from flows.runtime import run_flow

        outcome = run_flow(
            workspace, revaluation_flow, engagements=list(engagements), on=on, **where
        )

    if as_json:
        print_json(outcome)
    elif records:
        if (table := revaluation_table(outcome.revalued)).rows:
            print_table(table.headers, table.rows, table.title)
        say(portfolio_headline(outcome), "bold")
    for each in outcome.failed:
        say(f"Error: {each.record_run_id}: {each.error}", "red", stderr=True)
    return min((2 if each.bad_input else 1 for each in outcome.failed), default=0)
