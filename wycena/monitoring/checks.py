"""Alerts on what the store holds, however it got there."""

from collections.abc import Iterator
from datetime import date

from schemas.monitoring import Finding, Thresholds
from wycena.language import notice, phrase
from wycena.monitoring.findings import failure, finding, stale
from wycena.store.database import Connection, reading, records, sql
from wycena.store.monitoring import raise_alerts
from wycena.store.submissions import unfinished_submissions
from wycena.workspace import Workspace


def check_data(workspace: Workspace, on: date, thresholds: Thresholds) -> None:
    """Many rejected rows, markets with no recent sale, and failed submissions."""
    with reading(workspace) as connection:
        findings = [*_rejections(connection, thresholds), *_stale(connection, on, thresholds)]
    findings += [
        failure(
            "submission_failed",
            each.engagement,
            each.submission_id,
            each.error or "",
            each.error_pl,
        )
        for each in unfinished_submissions(workspace)
        if each.status == "failed"
    ]
    raise_alerts(workspace, findings, on)


def _rejections(connection: Connection, thresholds: Thresholds) -> Iterator[Finding]:
    for file in records(connection, sql("rejected_shares")):
        if (share := file["rejected"] / file["total"]) > thresholds.rejected_share:
            yield finding(
                "rows_rejected",
                ("file", file["file_name"]),
                file["sha256"],
                phrase(
                    "{name}: {rejected:num} of {total:num} rows ({share:pct.0}) were rejected. "
                    "`wycena show rejected` says why."
                ),
                rejected=file["rejected"],
                total=file["total"],
                share=share,
            )


def _stale(connection: Connection, on: date, thresholds: Thresholds) -> Iterator[Finding]:
    last_sales = connection.execute(
        "SELECT market, max(sale_date) FROM sales WHERE superseded_by IS NULL AND sale_date <= ?"
        " GROUP BY market ORDER BY market",
        [on],
    ).fetchall()
    for market, last in last_sales:
        if (age_days := (on - last).days) > thresholds.stale_market_days:
            warning = notice(
                "stale_market",
                "The last sale in {market} is from {last}, {count:num} day ago.",
                plural="The last sale in {market} is from {last}, {count:num} days ago.",
                market=market,
                last=last,
                count=age_days,
            )
            yield stale(("market", market), last, warning)
