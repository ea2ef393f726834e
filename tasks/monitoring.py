"""The steps of a monitoring run. An `after` argument only draws the graph's edges."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from math import ceil

from prefect.runtime import flow_run

from schemas.ingestion import IngestResult
from schemas.monitoring import (
    CaptureSnapshot,
    MarketSnapshot,
    MonitoringOutcome,
    MonitoringSettings,
    NbpSettings,
    RateSnapshot,
    Revaluation,
    Thresholds,
)
from tasks import artifacts
from tasks.ingest import ingest_file
from tasks.step import log, step, warn
from wycena.language import money, percent
from wycena.monitoring import captures, checks, inbox, markets, nbp, rates, watched
from wycena.monitoring.inbox import Inbox
from wycena.monitoring.markets import ChangedMarket
from wycena.reports.capture import capture_table
from wycena.reports.day_chart import day_chart
from wycena.reports.markets import index_chart
from wycena.reports.terminal.monitoring import market_table, monitoring_summary, monitoring_warnings
from wycena.reports.wording import Wording
from wycena.workspace import Workspace

_MOST_MARKET_TASKS = 12


@step("scan inbox")
def scan_inbox(workspace: Workspace, settings: MonitoringSettings) -> Inbox:
    found = inbox.scan_inbox(workspace, settings)
    log(f"{workspace.inbox}: {len(found.data)} new data files, {len(found.specs)} YAML files.")
    for name in found.waiting:
        log(f"{name} waits for a copy to finish.")
    return found


def ingest_new(workspace: Workspace, found: Inbox, on: date) -> list[IngestResult]:
    """The tasks of each new file."""
    return inbox.ingest_new(workspace, found, on, partial(ingest_file, listed_in=found))


@step("fetch NBP rates")
def fetch_rates(workspace: Workspace, settings: NbpSettings, on: date) -> list[IngestResult]:
    results = nbp.fetch_rates(workspace, settings, on)
    log(f"Fetched: {', '.join(result.file_name for result in results) or 'nothing new'}.")
    return results


@step("record submissions")
def submit_new(workspace: Workspace, found: Inbox, on: date) -> None:
    inbox.submit_new(workspace, found, on)


@step("find changed markets")
def changed_markets(
    workspace: Workspace, on: date, found: Inbox, *, after: list[IngestResult]
) -> list[ChangedMarket]:
    changed = markets.changed_markets(workspace, on)
    log(f"Markets with new or changed sales: {len(changed):,}.")
    return changed


def snapshot_markets(
    workspace: Workspace, changed: list[ChangedMarket], on: date, thresholds: Thresholds
) -> list[MarketSnapshot]:
    """A task for each market, or for each group if there are many."""
    size, snapshots = max(ceil(len(changed) / _MOST_MARKET_TASKS), 1), []
    for start in range(0, len(changed), size):
        group = changed[start : start + size]
        name = " to ".join(dict.fromkeys((group[0].name, group[-1].name)))
        snapshots += _snapshot_group(workspace, name, group, on, thresholds, changed)
    return snapshots


@step("snapshot markets", "snapshot {name}")
def _snapshot_group(
    workspace: Workspace,
    name: str,
    group: Sequence[ChangedMarket],
    on: date,
    thresholds: Thresholds,
    after: object,
) -> list[MarketSnapshot]:
    snapshots = markets.snapshot_markets(workspace, group, on, thresholds)
    for each in snapshots:
        trend = "none" if each.monthly_trend is None else percent(each.monthly_trend - 1, "en")
        log(f"{each.market}: {each.sales:,} sales; monthly trend: {trend}.")
    return snapshots


@step("comparables' rates")
def snapshot_rates(
    workspace: Workspace, on: date, settings: MonitoringSettings, *, after: list[IngestResult]
) -> list[RateSnapshot]:
    snapshots = rates.snapshot_rates(workspace, on, settings)
    for each in snapshots:
        rate = "too few comparables" if each.rate is None else percent(each.rate, "en")
        log(f"{each.technology}: {rate}.")
    return snapshots


@step("capture rates")
def snapshot_captures(
    workspace: Workspace, on: date, settings: MonitoringSettings, *, after: list[IngestResult]
) -> list[CaptureSnapshot]:
    snapshots = captures.snapshot_captures(workspace, on, settings)
    for each in snapshots:
        rate = (
            "under twelve months" if each.capture_rate is None else percent(each.capture_rate, "en")
        )
        log(f"{each.pair}: {rate}.")
    return snapshots


@step("revalue watched")
def revalue_watched(
    workspace: Workspace, on: date, thresholds: Thresholds, *, after: object
) -> list[Revaluation]:
    revalued = watched.revalue_watched(workspace, on, thresholds, flow_run.id)
    for each in revalued:
        log(f"Stored as {each.run_id}: {money(each.market_value_pln, 'en')}.")
    return revalued


@step("check data")
def check_data(workspace: Workspace, on: date, thresholds: Thresholds, *, after: object) -> None:
    checks.check_data(workspace, on, thresholds)


@step("publish monitoring")
def publish_outcome(outcome: MonitoringOutcome, *, after: object) -> None:
    """A run with nothing new leaves no artifact."""
    for alert in outcome.alerts:
        warn(alert.message)
    if outcome.is_quiet:
        log("Nothing is new.")
        return
    blocks = [artifacts.table(table) for table in monitoring_summary(outcome)]
    warnings = artifacts.bullets(monitoring_warnings(outcome), "Warnings")
    artifacts.publish("monitoring", "Findings", [f"## At {outcome.on}", *blocks, warnings])
    for each in outcome.markets:
        chart = (
            artifacts.picture(index_chart(Wording("en"), each.market, each)) if each.index else ""
        )
        artifacts.publish(each.market, "Market", [artifacts.table(market_table([each])), chart])
    for pair in outcome.captures:
        chart = artifacts.picture(day_chart(Wording("en"), pair.years))
        artifacts.publish(pair.pair, "Hours", [artifacts.table(capture_table(pair.years)), chart])
