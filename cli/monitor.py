"""`wycena monitor`."""

from datetime import date

from cli.options import AsJson, Direct, Home
from cli.output import print_json, print_table, print_warnings, say
from wycena.workspace import Workspace


def monitor(
    *, on: date | None = None, home: Home = None, as_json: AsJson = False, direct: Direct = False
) -> None:
    """Read the inbox, take snapshots of the markets, revalue what is watched, and raise alerts.

    Parameters
    ----------
    on
        The monitoring date, such as 2026-11-30. Default: today.
    """
    from wycena.monitoring import run
    from wycena.monitoring.settings import read_settings, run_date
    from wycena.reports.terminal.monitoring import monitoring_summary, monitoring_warnings

    workspace, on = Workspace.at(home), run_date(on)
    if direct:
        from wycena.reports.files import with_reports

        outcome = run.monitor(workspace, on, with_reports)
    else:
        # A typing error should not wait for a server to start.
        read_settings(workspace)
        from flows.monitoring import monitoring_flow
        from flows.runtime import run_flow

        outcome = run_flow(workspace, monitoring_flow, on=on)

    if as_json:
        print_json(outcome)
        return
    for table in monitoring_summary(outcome):
        print_table(table.headers, table.rows, table.title)
    print_warnings(monitoring_warnings(outcome))
    if outcome.is_quiet:
        say(f"Nothing is new at {on}. The inbox is {workspace.inbox}")
