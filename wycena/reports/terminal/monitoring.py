"""Monitoring and revaluation as tables of text, for the terminal and the Prefect UI."""

from collections.abc import Sequence

from schemas.monitoring import (
    Alert,
    CaptureSnapshot,
    MarketSnapshot,
    MonitoringOutcome,
    PortfolioOutcome,
    RateSnapshot,
    Revaluation,
)
from wycena.intake.ingest_files import summary_lines
from wycena.language import number, percent
from wycena.monitoring.markets import direction
from wycena.reports.terminal.valuation import SummaryTable

_Rows = list[tuple[str, ...]]

_MOST_REVALUATIONS = 30


def monitoring_summary(outcome: MonitoringOutcome) -> list[SummaryTable]:
    files: _Rows = [(file.file_name, " ".join(summary_lines(file))) for file in outcome.files]
    files += [(name, "Still being copied; a later run will read it.") for name in outcome.waiting]
    submissions: _Rows = [
        (each.engagement, each.run_id or "failed") for each in outcome.submissions
    ]
    tables = (
        alert_table(outcome.alerts),
        SummaryTable("Files", ("File", "Result"), files),
        SummaryTable("Submissions", ("Engagement", "Run"), submissions),
        market_table(outcome.markets),
        rate_table(outcome.rates),
        pair_table(outcome.captures),
        revaluation_table(outcome.revalued),
    )
    return [table for table in tables if table.rows]


def monitoring_warnings(outcome: MonitoringOutcome) -> list[str]:
    """Those of the files and the hours, and the comparables that a rate had to do without."""
    left_out = (w for rate in outcome.rates for w in rate.warnings if w.code != "old_statements")
    hours = [each.last_twelve_months or each.years[-1] for each in outcome.captures]
    told = (*(w for f in outcome.files for w in f.warnings), *left_out)
    return [w.message for w in (*told, *(w for each in hours for w in each.warnings))]


def portfolio_headline(outcome: PortfolioOutcome) -> str:
    outside = sum(bool(each.outside_interval) for each in outcome.revalued)
    return (
        f"Revalued at {outcome.on}: {len(outcome.revalued):,}. "
        f"Outside the interval of record: {outside:,}. Failed: {len(outcome.failed):,}."
    )


def alert_table(alerts: Sequence[Alert]) -> SummaryTable:
    rows: _Rows = [(str(alert.raised_on), alert.code, alert.message) for alert in alerts]
    return SummaryTable("Alerts", ("Date", "Alert", "Message"), rows)


def market_table(snapshots: Sequence[MarketSnapshot]) -> SummaryTable:
    headers = ("Market", "Date", "Sales", "Last sale", "Median zł/m²", "Trend a month")
    rows: _Rows = [
        (
            *(each.market, str(each.taken_on), f"{each.sales:,}", str(each.last_sale_date or "")),
            "" if each.median_price_pln_m2 is None else number(each.median_price_pln_m2, "en", 2),
            *(_rate(each.monthly_trend, 1), _rate(each.low_monthly_trend, 1)),
            _rate(each.high_monthly_trend, 1),
            way.message if (way := direction(each)) else "too few sales",
            number(each.index[-1].value, "en", 1) if each.index else "",
        )
        for each in snapshots
    ]
    return SummaryTable("Markets", (*headers, "Low", "High", "Direction", "Index"), rows)


def rate_table(snapshots: Sequence[RateSnapshot]) -> SummaryTable:
    rows: _Rows = [
        (
            *(each.technology, str(each.taken_on), _rate(each.rate), _rate(each.mean_rate)),
            str(len(each.plants) or "under 3"),
        )
        for each in snapshots
    ]
    headers = ("Technology", "Date", "Discount rate", "Mean rate", "Comparables")
    return SummaryTable("Rates", headers, rows)


def pair_table(snapshots: Sequence[CaptureSnapshot]) -> SummaryTable:
    """The last twelve months, or what there is of the last year."""
    rows: _Rows = []
    for each in snapshots:
        hours = each.last_twelve_months or each.years[-1]
        rows.append(
            (
                *(each.pair, str(each.taken_on), str(hours.first_day), str(hours.last_day)),
                f"{number(hours.base_price, 'en', 2)} {hours.price_unit}",
                *(_rate(hours.capture_rate), f"{hours.negative_hours:,}"),
                *(_rate(hours.unsupported_share), _rate(hours.index_ratio)),
            )
        )
    headers = ("Pair", "Date", "From", "To", "Base price", "Capture rate", "Negative hours")
    return SummaryTable("Capture rates", (*headers, "Unsupported", "Index ratio"), rows)


def revaluation_table(revalued: Sequence[Revaluation]) -> SummaryTable:
    """Those that moved most, if there are many."""
    shown = sorted(revalued, key=lambda each: (not each.outside_interval, -abs(_change(each) or 0)))
    rows: _Rows = [
        (
            *(each.run_id, number(each.market_value_pln, "en")),
            *(number(each.record_value_pln, "en"), _rate(_change(each))),
            {True: "outside", False: "within", None: "none"}[each.outside_interval],
        )
        for each in shown[:_MOST_REVALUATIONS]
    ]
    title = "Revalued"
    if len(rows) < len(revalued):
        title = f"The {len(rows)} of {len(revalued):,} revalued that moved most"
    headers = ("Run", "Value zł", "Of record zł", "Change", "Interval of record")
    return SummaryTable(title, headers, rows)


def _change(each: Revaluation) -> float | None:
    before_pln = each.record_value_pln
    return (each.market_value_pln - before_pln) / abs(before_pln) if before_pln else None


def _rate(figure: float | None, less: float = 0) -> str:
    return "" if figure is None else percent(figure - less, "en")
