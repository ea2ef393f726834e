"""What the hours of each named pair are worth, and whether its capture rate has moved."""

import hashlib
from collections.abc import Iterator
from datetime import UTC, date, datetime

from pydantic_core import to_json

from schemas.hours import HourPair
from schemas.monitoring import CaptureSnapshot, Finding, MonitoringSettings
from wycena.errors import cause_of
from wycena.language import phrase
from wycena.monitoring.findings import failure, finding
from wycena.store.captures import load_pair
from wycena.store.database import reading, transaction
from wycena.store.monitoring import insert_alerts, insert_rows, list_capture_snapshots
from wycena.workspace import Workspace


def snapshot_captures(
    workspace: Workspace, on: date, settings: MonitoringSettings
) -> list[CaptureSnapshot]:
    """Stores the snapshots that differ from their pair's last."""
    snapshots, findings = [], []
    for name, pair in settings.captures.items():
        earlier = [each for each in list_capture_snapshots(workspace, name) if each.taken_on <= on]
        try:
            now = _snapshot(workspace, name, pair, on)
        except Exception as error:
            findings.append(failure("capture_failed", name, len(earlier), cause_of(error)))
            continue
        if not now or (earlier and earlier[-1].fingerprint == now.fingerprint):
            continue
        baseline = next((each for each in reversed(earlier) if each.baseline), None)
        moves = list(_moves(baseline, now, settings.alerts.capture_change)) if baseline else []
        findings += moves
        is_baseline = now.capture_rate is not None and bool(moves or not baseline)
        snapshots.append(now.model_copy(update={"baseline": is_baseline}))
    if snapshots or findings:
        with transaction(workspace) as connection:
            insert_rows(connection, "capture_snapshots", snapshots)
            insert_alerts(connection, findings, on)
    return snapshots


def _snapshot(workspace: Workspace, name: str, pair: HourPair, on: date) -> CaptureSnapshot | None:
    """None on a day before the pair's hours begin."""
    with reading(workspace) as connection:
        loaded = load_pair(connection, pair)
    if not (years := loaded.years(until=on)):
        if loaded.years():
            return None
        raise loaded.nothing_shared()
    latest = loaded.last_twelve_months(until=on)
    figures = [each and each.model_dump(exclude={"files", "warnings"}) for each in (*years, latest)]
    return CaptureSnapshot(
        pair=name,
        years=tuple(years),
        last_twelve_months=latest,
        taken_on=on,
        created_at=datetime.now(UTC),
        fingerprint=hashlib.sha256(to_json(figures)).hexdigest(),
        baseline=False,
    )


def _moves(then: CaptureSnapshot, now: CaptureSnapshot, threshold: float) -> Iterator[Finding]:
    before, after = then.last_twelve_months, now.last_twelve_months
    if not (before and after) or before.capture_rate is None or after.capture_rate is None:
        return
    if abs(after.capture_rate - before.capture_rate) > threshold:
        yield finding(
            "capture_moved",
            ("pair", now.pair),
            now.created_at,
            phrase(
                "The capture rate of {name} is {now:pct.1} for the twelve months to {day}. "
                "For those to {day_then} it was {then:pct.1}."
            ),
            now=after.capture_rate,
            day=after.last_day,
            then=before.capture_rate,
            day_then=before.last_day,
        )
