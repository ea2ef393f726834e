"""`wycena show alerts` and `wycena show snapshots`."""

from collections.abc import Sequence
from typing import TypeVar

from cli.output import print_json, print_table, say
from wycena.reports.terminal.monitoring import alert_table, market_table, pair_table, rate_table
from wycena.store import monitoring
from wycena.workspace import Workspace

_Row = TypeVar("_Row")


def show_monitoring(
    workspace: Workspace, what: str, subject: str | None, limit: int | None, as_json: bool
) -> None:
    """Each table holds its latest rows, the oldest first."""

    def latest(rows: Sequence[_Row]) -> Sequence[_Row]:
        return rows[-limit:] if limit else rows

    if subject is not None:
        monitoring.require_subject(workspace, subject)
    alerts = monitoring.list_alerts(workspace, subject) if what == "alerts" else []
    markets = monitoring.list_market_snapshots(workspace, subject) if what != "alerts" else []
    rates = monitoring.list_rate_snapshots(workspace, subject) if what != "alerts" else []
    pairs = monitoring.list_capture_snapshots(workspace, subject) if what != "alerts" else []
    pairs.sort(key=lambda each: each.taken_on)
    markets.sort(key=lambda each: each.taken_on)
    rates.sort(key=lambda each: each.taken_on)
    if as_json:
        print_json([*latest(alerts), *latest(markets), *latest(rates), *latest(pairs)])
        return
    for table, stored in (
        (alert_table(latest(alerts)), len(alerts)),
        (market_table(latest(markets)), len(markets)),
        (rate_table(latest(rates)), len(rates)),
        (pair_table(latest(pairs)), len(pairs)),
    ):
        if stored:
            print_table(table.headers, table.rows, table.title)
        if stored > len(table.rows):
            say(f"The last {limit:,} of {stored:,}. For others use --name, --limit or --json.")
    if not (alerts or markets or rates or pairs):
        say(f"None is stored. `wycena monitor` makes {what}.")
