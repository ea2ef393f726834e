"""`wycena show alerts` and `wycena show snapshots`."""

from collections.abc import Sequence
from typing import TypeVar

from cli.output import print_json, print_table, say
from wycena.reports.terminal.monitoring import alert_table, market_table, rate_table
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
    markets.sort(key=lambda each: each.taken_on)
    rates.sort(key=lambda each: each.taken_on)
    if as_json:
        print_json([*latest(alerts), *latest(markets), *latest(rates)])
        return
    tables = alert_table(latest(alerts)), market_table(latest(markets)), rate_table(latest(rates))
    for table, stored in zip(tables, (len(alerts), len(markets), len(rates)), strict=True):
        if stored:
            print_table(table.headers, table.rows, table.title)
        if stored > len(table.rows):
            say(f"The last {limit:,} of {stored:,}. For others use --name, --limit or --json.")
    if not (alerts or markets or rates):
        say(f"None is stored. `wycena monitor` makes {what}.")
