"""A monitoring run without Prefect. The flow runs the same steps as tasks."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date

from filelock import FileLock, Timeout

from schemas.ingestion import IngestResult
from schemas.monitoring import (
    CaptureSnapshot,
    MarketSnapshot,
    MonitoringOutcome,
    RateSnapshot,
    Revaluation,
    SubmissionOutcome,
)
from schemas.run import Run
from schemas.submissions import Submission
from wycena.errors import InputError
from wycena.language import phrase
from wycena.monitoring.captures import snapshot_captures
from wycena.monitoring.checks import check_data
from wycena.monitoring.inbox import Inbox, ingest_new, scan_inbox, submit_new
from wycena.monitoring.markets import changed_markets, snapshot_markets
from wycena.monitoring.nbp import fetch_rates
from wycena.monitoring.rates import snapshot_rates
from wycena.monitoring.settings import offer_settings, read_settings, run_date
from wycena.monitoring.watched import revalue_watched
from wycena.runs.submissions import run_directly, run_waiting
from wycena.store.database import transaction
from wycena.store.monitoring import last_alert_id, list_alerts
from wycena.workspace import Workspace

_PATIENCE_S = 600


def monitor(
    workspace: Workspace,
    on: date | None = None,
    present: Callable[[Workspace, Run], object] = lambda workspace, run: None,
) -> MonitoringOutcome:
    """`present` is given each run that a submission stores, to write its reports."""
    on, settings = run_date(on), read_settings(workspace)
    with only_run(workspace) as last_alert:
        inbox = scan_inbox(workspace, settings)
        files = ingest_new(workspace, inbox, on) + fetch_rates(workspace, settings.nbp, on)
        submit_new(workspace, inbox, on)
        submissions = run_waiting(
            workspace, lambda home, each: present(home, run_directly(home, each))
        )
        markets = snapshot_markets(workspace, changed_markets(workspace, on), on, settings.alerts)
        rates = snapshot_rates(workspace, on, settings)
        captures = snapshot_captures(workspace, on, settings)
        revalued = revalue_watched(workspace, on, settings.alerts)
        check_data(workspace, on, settings.alerts)
        return outcome_of(
            workspace, on, last_alert, inbox, files, submissions, markets, rates, captures, revalued
        )


@contextmanager
def only_run(workspace: Workspace) -> Iterator[int]:
    """Waits for any other monitoring run to end. Gives the id of the last alert before this one."""
    # The store says what is wrong with a folder that cannot be a workspace.
    with transaction(workspace):
        pass
    try:
        workspace.inbox.mkdir(exist_ok=True)
        lock = FileLock(workspace.home / ".locks" / "monitoring.lock").acquire(_PATIENCE_S)
    except Timeout:
        raise InputError(
            str(workspace.home),
            phrase(
                "another monitoring run has been going for over {seconds} seconds",
                seconds=_PATIENCE_S,
            ),
            phrase("Let it finish: it does the same work."),
        ) from None
    except FileExistsError:
        raise InputError(
            str(workspace.inbox), phrase("is not a folder"), phrase("Rename that file.")
        ) from None
    with lock:
        offer_settings(workspace)
        with transaction(workspace) as connection:
            last_alert = last_alert_id(connection)
        yield last_alert


def outcome_of(
    workspace: Workspace,
    on: date,
    last_alert: int,
    inbox: Inbox,
    files: Iterable[IngestResult],
    submissions: Iterable[Submission],
    markets: Iterable[MarketSnapshot],
    rates: Iterable[RateSnapshot],
    captures: Iterable[CaptureSnapshot],
    revalued: Iterable[Revaluation],
) -> MonitoringOutcome:
    """What the steps gave, and the alerts raised since `last_alert`."""
    return MonitoringOutcome(
        on=on,
        files=tuple(files),
        waiting=tuple(inbox.waiting),
        submissions=tuple(SubmissionOutcome(**dict(each)) for each in submissions),
        markets=tuple(markets),
        rates=tuple(rates),
        captures=tuple(captures),
        revalued=tuple(revalued),
        alerts=tuple(list_alerts(workspace, after_id=last_alert)),
    )
