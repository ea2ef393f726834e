"""Revalues the watched engagements whose evidence has changed, and says which have moved."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.monitoring import FailedRevaluation, Finding, Revaluation, Subject, Thresholds
from schemas.valuation import AppliedOverride
from wycena.errors import InputError
from wycena.language import phrase
from wycena.monitoring.findings import failure, finding, stale
from wycena.monitoring.markets import market_fingerprints
from wycena.runs.portfolio import Job, ValuedBatch, batches, insert_batch, jobs_for, value_batch
from wycena.runs.roll_forward import years_later
from wycena.store.database import reading, records, sql, transaction
from wycena.store.monitoring import insert_alerts, raise_alerts
from wycena.store.portfolio import Record, list_records
from wycena.store.runs import load_run
from wycena.valuation.series import look_up_series
from wycena.workspace import Workspace

# Overrides of amounts and rates, for which a relative change means something.
_PINNED = ("land_value_pln", "construction_pln", "discount_rate")


@dataclass(frozen=True)
class _Version:
    run_id: str
    market_value_pln: float
    low_pln: float | None
    high_pln: float | None
    fingerprint: str | None = None


def revalue_watched(
    workspace: Workspace, on: date, thresholds: Thresholds, flow_run_id: str | None = None
) -> list[Revaluation]:
    watched = [r for r in list_records(workspace) if r.watched and r.valuation_date <= on]
    if not watched:
        return []
    last, alerted = _versions(workspace, watched, on)
    markets = market_fingerprints(workspace, on)
    dated = [found for record in watched for found in _ageing(record, on, thresholds)]

    def due() -> Iterator[Job | FailedRevaluation]:
        for job in jobs_for(workspace, watched, on):
            if isinstance(job, Job):
                dated.extend(_stale_series(job, on))
                fingerprint = _fingerprint(markets.get(job.record.market or ""), job.evidence)
                if fingerprint == last[job.record.run_id].fingerprint:
                    continue
                job = replace(job, fingerprint=fingerprint)
            yield job

    revalued = []
    for batch in batches(workspace, due(), on, "monitoring", flow_run_id):
        valued = value_batch(batch)
        findings = list(_outdated_overrides(workspace, valued, thresholds))
        findings += [
            failure(
                "revaluation_failed",
                f.engagement,
                last[f.record_run_id].run_id,
                f.error,
                f.error_pl,
            )
            for f in valued.failed
        ]
        with transaction(workspace) as connection:
            stored = insert_batch(connection, valued)
            for new in stored:
                earlier = alerted[new.record_run_id], last[new.record_run_id]
                findings += islice(_departures(new, earlier, thresholds), 1)
            insert_alerts(connection, findings, on)
        revalued += stored
    raise_alerts(workspace, dated, on)
    return revalued


def _versions(
    workspace: Workspace, watched: list[Record], on: date
) -> tuple[dict[str, _Version], dict[str, _Version]]:
    """By record: the last version, and the last that raised an alert. At first both are itself."""
    last = {
        each.run_id: _Version(each.run_id, each.market_value_pln, each.low_pln, each.high_pln)
        for each in watched
    }
    alerted = dict(last)
    with reading(workspace) as connection:
        for row in records(connection, sql("monitored_versions"), [on]):
            record, raised_alert = row.pop("record_run_id"), row.pop("alerted")
            last[record] = _Version(**row)
            if raised_alert:
                alerted[record] = last[record]
    return last, alerted


def _fingerprint(market: str | None, evidence: Evidence) -> str:
    lines = [line for plant in evidence.comparables for line in plant.statement]
    tables = (evidence.comparables, lines, evidence.catalogue_items, evidence.series)
    row_ids = [[row.row_id for row in table] for table in tables]
    hours = [*(used.capture for used in evidence.hours), *evidence.mean_prices]
    figures = [each.model_dump(exclude={"files", "warnings"}) for each in hours]
    return hashlib.sha256(repr((market, row_ids, *figures)).encode()).hexdigest()


def _departures(
    new: Revaluation, earlier: Iterable[_Version], thresholds: Thresholds
) -> Iterator[Finding]:
    about: tuple[Subject, str] = ("engagement", new.engagement)
    now_pln = new.market_value_pln
    for old in earlier:
        told = {"value": now_pln, "old": old.run_id, "new": new.run_id}
        if old.low_pln is None or old.high_pln is None:
            then_pln = old.market_value_pln
            if abs(now_pln - then_pln) > thresholds.value_change * abs(then_pln):
                text = phrase(
                    "{name} is now worth {value:pln}, against {then:pln} in {old}. "
                    "`wycena diff {old} {new}` shows why."
                )
                yield finding(
                    "value_moved", about, new.run_id, text, new.run_id, then=then_pln, **told
                )
        elif not old.low_pln <= now_pln <= old.high_pln:
            text = phrase(
                "{name} is now worth {value:pln}, outside the interval of {old} ({low:num} to "
                "{high:pln}). `wycena diff {old} {new}` shows why."
            )
            told |= {"low": old.low_pln, "high": old.high_pln}
            yield finding("value_left_interval", about, new.run_id, text, new.run_id, **told)


def _outdated_overrides(
    workspace: Workspace, batch: ValuedBatch, thresholds: Thresholds
) -> Iterator[Finding]:
    """An override hides the market's move from the value, so the move is looked for behind it."""
    for each in batch.valued:
        if not (now := _computed(each.overrides)):
            continue
        record = each.record
        run = load_run(workspace, record.run_id)
        assert run.kind == "valuation"
        for name, then in _computed(run.result.overrides).items():
            if abs(change := now.get(name, then) / then - 1) > thresholds.overridden_change:
                yield finding(
                    "override_outdated",
                    ("engagement", record.engagement),
                    f"{record.run_id} {name}",
                    phrase(
                        "{name} overrides {key}, whose computed figure has changed by "
                        "{change:pct.1} since {run}. The value does not show this."
                    ),
                    record.run_id,
                    key=name,
                    change=change,
                    run=record.run_id,
                )


def _computed(overrides: tuple[AppliedOverride, ...]) -> dict[str, float]:
    return {o.name: o.computed for o in overrides if o.name in _PINNED and o.computed}


def _ageing(record: Record, on: date, thresholds: Thresholds) -> Iterator[Finding]:
    ends = years_later(record.valuation_date, 1)
    if (ends - on).days <= thresholds.ageing_notice_days:
        yield finding(
            "valuation_ageing",
            ("engagement", record.engagement),
            record.valuation_date,
            phrase("The valuation of record, {run}, is dated {day}. Its 12 months end on {ends}.")
            if on <= ends
            else phrase(
                "The valuation of record, {run}, is dated {day}. Its 12 months ended on {ends}."
            ),
            record.run_id,
            run=record.run_id,
            day=record.valuation_date,
            ends=ends,
        )


def _stale_series(job: Job, on: date) -> Iterator[Finding]:
    if not (job.evidence.series or job.evidence.hours or job.evidence.mean_prices):
        return
    try:
        looked_up = look_up_series(Engagement.model_validate_json(job.spec_json), job.evidence, on)
    except InputError:
        # Its revaluation fails for the same cause, and says so.
        return
    for point in (used.point for used in looked_up.series):
        for warning in looked_up.warnings:
            if warning.code == "stale_series" and f" {point.series} " in warning.message:
                yield stale(("series", point.series), point.observed_on, warning)
