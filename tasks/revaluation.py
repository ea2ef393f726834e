"""Revaluing a portfolio: a task to value each batch, and one to store it."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from prefect import Task
from prefect.cache_policies import NO_CACHE
from prefect.task_runners import TaskRunner, ThreadPoolTaskRunner

from schemas.monitoring import PortfolioOutcome, Revaluation
from tasks import artifacts
from tasks.step import log, step, warn
from wycena.reports.terminal.monitoring import portfolio_headline, revaluation_table
from wycena.runs import portfolio
from wycena.runs.portfolio import Batch, Pending, ValuedBatch
from wycena.runs.workers import DEFAULT_THREADS, dask_client
from wycena.store import portfolio as stored
from wycena.store.portfolio import Record
from wycena.workspace import Workspace

_MOST_FAILURES_SHOWN = 100

# Not a `step`, whose wrapper cannot be sent to another process.
value_batch = Task(
    portfolio.value_batch,
    name="value batch",
    task_run_name="value {batch.name}",
    cache_policy=NO_CACHE,
    persist_result=False,
)


@step("list portfolio")
def list_records(workspace: Workspace, engagements: list[str]) -> list[Record]:
    records = stored.list_records(workspace, engagements)
    markets = {each.market for each in records if each.market}
    log(f"Engagements: {len(records):,}; markets: {len(markets):,}.")
    return records


@contextmanager
def batch_runner(
    dask: bool, scheduler: str | None, workers: int | None
) -> Iterator[tuple[Callable[[Batch], Pending], int]]:
    """How to start a batch's task, and how many run at once."""
    runner: TaskRunner[Any]
    with ExitStack() as stack:
        if dask or scheduler:
            client, slots = stack.enter_context(dask_client(scheduler, workers))
            from prefect_dask.task_runners import DaskTaskRunner

            runner = DaskTaskRunner(address=client.scheduler.address)
            log(f"Dask at {client.scheduler.address}, {slots} batches at once.")
        else:
            slots = workers or DEFAULT_THREADS
            runner = ThreadPoolTaskRunner(max_workers=slots)
        stack.enter_context(runner)

        def submit(batch: Batch) -> Pending:
            future: Pending = runner.submit(value_batch, {"batch": batch})
            return future

        yield submit, slots


@step("store batch", "store {valued.name}", retry=True)
def store_batch(workspace: Workspace, valued: ValuedBatch) -> list[Revaluation]:
    revalued = portfolio.store_batch(workspace, valued)
    for each in valued.failed:
        warn(f"{each.record_run_id}: {each.error}")
    log(f"Stored {len(revalued):,} versions.")
    return revalued


@step("publish portfolio")
def publish_portfolio(outcome: PortfolioOutcome) -> None:
    log(headline := portfolio_headline(outcome))
    table = revaluation_table(outcome.revalued)
    failures = (f"{f.record_run_id}: {f.error}" for f in outcome.failed[:_MOST_FAILURES_SHOWN])
    artifacts.publish(
        "portfolio",
        "Revaluation",
        [
            headline,
            artifacts.table(table) if table.rows else "",
            artifacts.bullets(failures, "Failed"),
        ],
    )
