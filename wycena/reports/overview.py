"""The workspace on one page: its alerts, its markets, and each engagement with its history."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from schemas.history import RunSummary
from schemas.monitoring import Alert
from schemas.submissions import Submission
from wycena.language import Language, phrase
from wycena.reports.document import (
    Block,
    Cell,
    Document,
    Figure,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Row,
    Section,
    Table,
    figure,
)
from wycena.reports.files import render, write_file
from wycena.reports.labels import ORIGINS
from wycena.reports.markets import current_markets, market_blocks, rate_blocks
from wycena.reports.wording import Labels, Wording
from wycena.store.monitoring import list_alerts, list_rate_snapshots
from wycena.store.runs import list_runs
from wycena.store.submissions import unfinished_submissions
from wycena.workspace import Workspace

_KINDS: Labels = {
    "valuation": phrase("valuation"),
    "appraisal": phrase("appraisal"),
}
_STATUSES: Labels = {
    "waiting": phrase("waiting"),
    "running": phrase("running"),
    "failed": phrase("failed"),
}


def write_overview(workspace: Workspace, language: Language, on: date, path: Path) -> Path:
    return write_file(path, render(overview(workspace, language, on), "html"))


def overview(workspace: Workspace, language: Language, on: date) -> Document:
    say = Wording(language)
    runs, alerts = list_runs(workspace), list_alerts(workspace)
    markets = current_markets(workspace, on)
    versions = by_engagement(runs)
    counts = {
        say("Engagements"): len(versions),
        say("Stored runs"): len(runs),
        say("Markets"): len(markets),
        say("Alerts"): len(alerts),
    }
    sections = {
        say("Alerts"): alert_blocks(say, alerts),
        say("Engagements"): [
            *_engagements(say, list(versions.values())),
            *submission_blocks(say, unfinished_submissions(workspace)),
        ],
        say("Markets"): [
            *market_blocks(say, markets, {run.market for run in runs if run.market}),
            *rate_blocks(say, list_rate_snapshots(workspace, latest=True)),
        ],
        say("History"): history_blocks(say, list(versions.values())),
    }
    nothing = Paragraph(say("None."))
    return Document(
        language=language,
        kind=say("Workspace overview"),
        title=say("Markets and engagements"),
        subtitle=say("As at {day}", day=on),
        reference=f"wycena · {workspace.home.name}",
        opening=[KeyFigures([KeyFigure(label, Figure(n)) for label, n in counts.items()])],
        sections=[Section(title, blocks or [nothing]) for title, blocks in sections.items()],
    )


def by_engagement(runs: Sequence[RunSummary]) -> dict[str, list[RunSummary]]:
    """The engagement worked on last comes first, and so does its latest version."""
    versions: dict[str, list[RunSummary]] = {}
    for run in reversed(runs):
        versions.setdefault(run.engagement, []).append(run)
    return versions


def of_record(versions: Sequence[RunSummary]) -> RunSummary:
    return next((run for run in versions if run.origin == "appraiser"), versions[0])


def alert_blocks(say: Wording, alerts: Sequence[Alert]) -> list[Block]:
    rows: list[Row] = [(each.raised_on, each.subject, say.notice(each)) for each in alerts[::-1]]
    headers = say.headers(phrase("Date"), phrase("Concerns"), phrase("Alert"))
    return [Table("", headers, rows)] if rows else []


def result_cell(run: RunSummary) -> Cell:
    if run.headline_value is None:
        return figure(run.market_value_pln, 0, "zł")
    unit = run.headline_unit or ""
    return Figure(run.headline_value, 0 if unit == "zł" else 2, unit)


def _engagements(say: Wording, histories: Sequence[Sequence[RunSummary]]) -> list[Block]:
    rows: list[Row] = []
    for versions in histories:
        latest = versions[0]
        record = of_record(versions)
        revalued, then_pln = latest is not record, record.market_value_pln
        change = None
        if revalued and then_pln and latest.market_value_pln is not None:
            change = (latest.market_value_pln - then_pln) / abs(then_pln)
        kind = say.label(_KINDS, record.kind)
        rows.append(
            (
                record.title or record.engagement,
                record.run_id,
                kind + say(", watched") * bool(record.watched),
                record.valuation_date,
                result_cell(record),
                result_cell(latest) if revalued else None,
                figure(change, 1, "%"),
            )
        )
    headers = say.headers(
        phrase("Engagement"),
        phrase("Version of record"),
        phrase("Kind"),
        phrase("Valued on"),
        phrase("Result"),
        phrase("Revalued to"),
        phrase("Change"),
    )
    note = say(
        "A valuation's result is its first scenario's value. An appraisal's is the owner's "
        "NPV, the allowable unit cost or the lowest cumulative cost, according to its method."
    )
    return [Table("", headers, rows, note=note).without_empty_columns()] if rows else []


def submission_blocks(say: Wording, submissions: Sequence[Submission]) -> list[Block]:
    rows: list[Row] = [
        (
            each.engagement,
            each.submitted_at.date(),
            say.label(_STATUSES, each.status),
            each.error and say.pick(each.error, each.error_pl or each.error),
        )
        for each in submissions
    ]
    headers = say.headers(
        phrase("Engagement"),
        phrase("Submitted"),
        phrase("Status"),
        phrase("Cause"),
    )
    title = say("Submitted and not yet valued")
    return [Table(title, headers, rows).without_empty_columns()] if rows else []


def history_blocks(say: Wording, histories: Sequence[Sequence[RunSummary]]) -> list[Block]:
    rows: list[Row] = [
        (
            run.run_id,
            run.created_at.date(),
            say.label(ORIGINS, run.origin),
            run.valuation_date,
            result_cell(run),
            figure(run.low_pln),
            figure(run.high_pln),
            Figure(run.warnings),
        )
        for versions in histories
        for run in versions
    ]
    headers = say.headers(
        phrase("Run"),
        phrase("Stored"),
        phrase("Origin"),
        phrase("Valued on"),
        phrase("Result"),
        phrase("Interval from [zł]"),
        phrase("Interval to [zł]"),
        phrase("Warnings"),
    )
    return [Table("", headers, rows).without_empty_columns()] if rows else []
