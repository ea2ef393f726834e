"""From the inbox to snapshots, revaluations and alerts."""

from datetime import date

from prefect.runtime import flow_run

from flows.pipeline import pipeline
from flows.submissions import run_waiting
from schemas.monitoring import MonitoringOutcome
from tasks import monitoring as steps
from tasks.alerts import send_alerts
from wycena.monitoring.run import only_run, outcome_of
from wycena.monitoring.settings import read_settings, run_date
from wycena.store.monitoring import today
from wycena.workspace import Workspace


@pipeline("monitoring", lambda: f"markets at {flow_run.parameters.get('on') or today()}")
def monitoring_flow(home: str | None = None, on: date | None = None) -> MonitoringOutcome:
    """Read the inbox, take snapshots of the markets, revalue what is watched, and raise alerts."""
    workspace, on = Workspace.at(home), run_date(on)
    settings = read_settings(workspace)
    with only_run(workspace) as last_alert:
        inbox = steps.scan_inbox(workspace, settings)
        files = steps.ingest_new(workspace, inbox, on)
        if settings.nbp.currencies:
            files += steps.fetch_rates(workspace, settings.nbp, on)
        steps.submit_new(workspace, inbox, on)
        submissions = run_waiting(workspace)
        changed = steps.changed_markets(workspace, on, inbox, after=files)
        markets = steps.snapshot_markets(workspace, changed, on, settings.alerts)
        rates = steps.snapshot_rates(workspace, on, settings, after=files)
        captures = []
        if settings.captures:
            captures = steps.snapshot_captures(workspace, on, settings, after=files)
        revalued = steps.revalue_watched(workspace, on, settings.alerts, after=files)
        steps.check_data(workspace, on, settings.alerts, after=files)
        outcome = outcome_of(
            workspace, on, last_alert, inbox, files, submissions, markets, rates, captures, revalued
        )
        send_alerts(workspace, rates, revalued)
    steps.publish_outcome(outcome, after=[markets, rates, captures, revalued])
    return outcome
