"""From the versions of record to a new version of each, on today's data."""

from datetime import date

from prefect.runtime import flow_run

from flows.pipeline import Incomplete, pipeline
from schemas.monitoring import PortfolioOutcome

# Dask is sent the flow with every name that it uses, and a module travels as its name alone.
from tasks import revaluation as steps
from wycena.monitoring.settings import run_date
from wycena.reports.terminal.monitoring import portfolio_headline
from wycena.runs.portfolio import revalue
from wycena.store.monitoring import today
from wycena.workspace import Workspace


@pipeline("revaluation", lambda: f"portfolio at {flow_run.parameters.get('on') or today()}")
def revaluation_flow(
    home: str | None = None,
    engagements: list[str] | None = None,
    on: date | None = None,
    dask: bool = False,
    scheduler: str | None = None,
    workers: int | None = None,
) -> PortfolioOutcome:
    """Revalue the named engagements, or every valuation, in batches."""
    workspace, on = Workspace.at(home), run_date(on)
    records = steps.list_records(workspace, engagements or [])
    with steps.batch_runner(dask, scheduler, workers) as (submit, slots):
        outcome = revalue(workspace, records, on, submit, slots, steps.store_batch, flow_run.id)
        steps.publish_portfolio(outcome)
    if outcome.failed:
        raise Incomplete(portfolio_headline(outcome), outcome)
    return outcome
