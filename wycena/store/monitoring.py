"""Snapshots and alerts."""

import json
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from pydantic_core import to_json

from schemas.monitoring import Alert, CaptureSnapshot, Finding, MarketSnapshot, RateSnapshot
from wycena.errors import InputError, suggest
from wycena.language import phrase
from wycena.store.database import Connection, column, reading, records, scalar, transaction
from wycena.store.receipts import note_stored
from wycena.workspace import Workspace

_SNAPSHOTS = {
    "market": "market_snapshots",
    "technology": "rate_snapshots",
    "pair": "capture_snapshots",
}


def today() -> date:
    """In Poland, wherever the machine stands."""
    return datetime.now(ZoneInfo("Europe/Warsaw")).date()


def list_market_snapshots(
    workspace: Workspace, market: str | None = None, *, latest: bool = False
) -> list[MarketSnapshot]:
    """By market, the oldest first. With `latest`, only each market's last."""
    with reading(workspace) as connection:
        rows = _snapshots(connection, "market", "$1 IS NULL OR market = $1", market, latest)
    return [MarketSnapshot(**row) for row in rows]


def list_rate_snapshots(
    workspace: Workspace, technology: str | None = None, *, latest: bool = False
) -> list[RateSnapshot]:
    """By technology, the oldest first. With `latest`, only each technology's last."""
    with reading(workspace) as connection:
        condition = "$1 IS NULL OR technology = $1"
        rows = _snapshots(connection, "technology", condition, technology, latest)
    return [
        RateSnapshot(**row | {name: json.loads(row[name]) for name in ("plants", "warnings")})
        for row in rows
    ]


def list_capture_snapshots(workspace: Workspace, pair: str | None = None) -> list[CaptureSnapshot]:
    """By pair, the oldest first."""
    with reading(workspace) as connection:
        rows = _snapshots(connection, "pair", "$1 IS NULL OR pair = $1", pair, latest=False)
    figures = ("years", "last_twelve_months")
    return [
        CaptureSnapshot(**row | {name: json.loads(row[name] or "null") for name in figures})
        for row in rows
    ]


def market_baselines(connection: Connection, on: date) -> dict[str, MarketSnapshot]:
    """A snapshot of sales that have since been withdrawn is nothing to compare with."""
    condition = """baseline AND taken_on <= $1 AND NOT EXISTS (
        FROM file_subjects AS s JOIN files AS file USING (file_id)
        JOIN files AS act ON act.file_id = s.withdrawn_by
        WHERE s.kind = 'deeds' AND s.subject = market
            AND created_at BETWEEN file.ingested_at AND act.ingested_at
    )"""
    rows = _snapshots(connection, "market", condition, on, latest=True)
    return {row["market"]: MarketSnapshot(**row) for row in rows}


def list_alerts(
    workspace: Workspace, subject: str | None = None, *, after_id: int = 0, unsent: bool = False
) -> list[Alert]:
    """The oldest first."""
    with reading(workspace) as connection:
        rows = records(
            connection,
            "FROM alerts WHERE ($1 IS NULL OR subject = $1) AND alert_id > $2"
            " AND (NOT $3 OR sent_at IS NULL) ORDER BY alert_id",
            [subject, after_id, unsent],
        )
    return [Alert(**_in_utc(row)) for row in rows]


def require_subject(workspace: Workspace, name: str) -> None:
    """A mistyped name must not look like a subject with no alerts."""
    with reading(workspace) as connection:
        known = column(
            connection,
            "SELECT subject FROM alerts UNION SELECT subject FROM file_subjects"
            " UNION SELECT technology FROM comparables UNION SELECT engagement FROM runs"
            " UNION SELECT file_name FROM files UNION SELECT pair FROM capture_snapshots",
        )
    if name not in known:
        raise InputError(f"'{name}'", phrase("is not in the store"), suggest(name, known))


def last_alert_id(connection: Connection) -> int:
    return int(scalar(connection, "SELECT coalesce(max(alert_id), 0) FROM alerts"))


def raise_alerts(workspace: Workspace, findings: Sequence[Finding], on: date) -> None:
    if findings:
        with transaction(workspace) as connection:
            insert_alerts(connection, findings, on)


def insert_alerts(connection: Connection, findings: Sequence[Finding], on: date) -> None:
    """Store those not raised before. A trial run at a future date silences no real one."""
    if not findings:
        return
    raised = connection.execute(
        "SELECT code, subject, occasion FROM alerts"
        " WHERE raised_on <= ? AND code IN (SELECT unnest(?))",
        [max(on, today()), sorted({each.code for each in findings})],
    ).fetchall()
    fresh = {(each.code, each.subject, each.occasion): each for each in findings}
    for key in raised:
        fresh.pop(key, None)
    stamp = {"raised_on": on, "created_at": datetime.now(UTC)}
    numbered = enumerate(fresh.values(), start=last_alert_id(connection) + 1)
    insert_rows(connection, "alerts", (dict(f) | stamp | {"alert_id": n} for n, f in numbered))


def mark_sent(workspace: Workspace, alerts: Sequence[Alert]) -> None:
    with transaction(workspace) as connection:
        connection.execute(
            "UPDATE alerts SET sent_at = ? WHERE alert_id IN (SELECT unnest(?))",
            [datetime.now(UTC).replace(tzinfo=None), [alert.alert_id for alert in alerts]],
        )


def insert_rows(connection: Connection, table: str, rows: Iterable[Any]) -> None:
    """Models or dictionaries, by their fields' names."""
    if listed := list(rows):
        described = connection.execute(f"SELECT column_name, column_type FROM (DESCRIBE {table})")
        types = json.dumps([dict(described.fetchall())])
        connection.execute(
            f"INSERT INTO {table} BY NAME SELECT unnest(from_json(?, ?), max_depth := 2)",
            [to_json(listed).decode(), types],
        )
        note_stored(table.replace("_", " "))


def _snapshots(
    connection: Connection, subject: str, condition: str, parameter: object, latest: bool
) -> list[dict[str, Any]]:
    table = _SNAPSHOTS[subject]
    newest = f"row_number() OVER (PARTITION BY {subject} ORDER BY taken_on DESC, created_at DESC)"
    rows = records(
        connection,
        f"FROM {table} WHERE {condition} {f'QUALIFY {newest} = 1' if latest else ''}"
        f" ORDER BY {subject}, taken_on, created_at",
        [parameter],
    )
    return [_in_utc(row) for row in rows]


def _in_utc(row: dict[str, Any]) -> dict[str, Any]:
    moments = (name for name, value in row.items() if isinstance(value, datetime))
    return row | {name: row[name].replace(tzinfo=UTC) for name in moments}
