"""The discount rate that each technology's comparables give, and whether it has moved."""

import hashlib
from collections.abc import Iterator
from datetime import UTC, date, datetime

from pydantic_core import to_json

from schemas.discount_rate import FEWEST_COMPARABLES
from schemas.evidence import Evidence
from schemas.monitoring import Finding, MonitoringSettings, RateSnapshot
from schemas.revenue import SeriesName
from schemas.run import EvidenceQuery
from wycena.errors import InputError, cause_of
from wycena.language import notice, phrase
from wycena.monitoring.findings import failure, finding, stale
from wycena.store.database import reading, transaction
from wycena.store.evidence import load_evidence
from wycena.store.monitoring import insert_alerts, insert_rows, list_rate_snapshots
from wycena.valuation.comparables import rate_from_comparables, rate_of
from wycena.valuation.series import look_up_series
from wycena.workspace import Workspace

_SET_RATE = " " + phrase("Ingest NBP's rates, or set exchange_rates in monitoring.yaml.")


def snapshot_rates(
    workspace: Workspace, on: date, settings: MonitoringSettings
) -> list[RateSnapshot]:
    """Stores the snapshots that differ from their technology's last."""
    with reading(workspace) as connection:
        technologies = connection.execute(
            "SELECT technology, list(plant ORDER BY plant) FROM comparables"
            " WHERE superseded_by IS NULL GROUP BY technology ORDER BY technology"
        ).fetchall()
    snapshots, findings = [], []
    for technology, plants in technologies:
        earlier = [s for s in list_rate_snapshots(workspace, technology) if s.taken_on <= on]
        try:
            evidence = load_evidence(workspace, EvidenceQuery(on=on, plants=tuple(plants)))
            now = _snapshot(technology, evidence, _exchange(workspace, evidence, on, settings), on)
        except Exception as error:
            findings.append(failure("rate_failed", technology, len(earlier), cause_of(error)))
            continue
        findings += _stale_statements(now)
        if earlier and earlier[-1].fingerprint == now.fingerprint:
            continue
        baseline = next((each for each in reversed(earlier) if each.baseline), None)
        move = baseline and _move(baseline, now, settings.alerts.rate_change)
        findings += [move] if move else []
        is_baseline = now.rate is not None and bool(move or not baseline)
        snapshots.append(now.model_copy(update={"baseline": is_baseline}))
    if snapshots or findings:
        with transaction(workspace) as connection:
            insert_rows(connection, "rate_snapshots", snapshots)
            insert_alerts(connection, findings, on)
    return snapshots


def _exchange(
    workspace: Workspace, evidence: Evidence, on: date, settings: MonitoringSettings
) -> dict[str, float]:
    """A currency with no rate is absent, which leaves out the plants that need it."""
    rates = {}
    for currency in {item.currency for item in evidence.catalogue_items} - {"PLN"}:
        stated = settings.exchange_rates.get(currency)
        if isinstance(stated, float):
            rates[currency] = stated
            continue
        named = stated or SeriesName(series=f"nbp:{currency}")
        try:
            series = load_evidence(workspace, EvidenceQuery(on=on, series=(named.series,)))
            spec = MonitoringSettings(exchange_rates={currency: named})
            rates[currency] = look_up_series(spec, series, on).series[0].point.value
        except InputError:
            if stated:
                raise
    return rates


def _snapshot(
    technology: str, evidence: Evidence, exchange_rates: dict[str, float], on: date
) -> RateSnapshot:
    items, usable, warnings = evidence.catalogue_items, [], list(evidence.warnings)
    for plant in evidence.comparables:
        try:
            rate_of(plant, items, exchange_rates, on)
            usable.append(plant)
        except InputError as error:
            warnings.append(
                notice(
                    "comparable_left_out",
                    "{plant} is left out of the rate: {cause}.{hint}",
                    plant=plant.plant,
                    cause=error.cause,
                    hint=_SET_RATE if error.where == "exchange_rates" else "",
                )
            )
    figures = {}
    if len(usable) >= FEWEST_COMPARABLES:
        rate, doubts = rate_from_comparables(usable, items, exchange_rates, on)
        figures, warnings = dict(rate), [*warnings, *doubts]
    inputs = to_json([figures.get("plants"), [plant.plant for plant in evidence.comparables]])
    return RateSnapshot(
        **figures,
        technology=technology,
        taken_on=on,
        created_at=datetime.now(UTC),
        warnings=tuple(warnings),
        fingerprint=hashlib.sha256(inputs).hexdigest(),
        baseline=False,
    )


def _move(then: RateSnapshot, now: RateSnapshot, threshold: float) -> Finding | None:
    if then.rate is None or now.rate is None or abs(now.rate - then.rate) <= threshold:
        return None
    return finding(
        "rate_moved",
        ("technology", now.technology),
        now.created_at,
        phrase(
            "The comparables' discount rate for {name} is now {now:pct}, from {count} plants. On "
            "{day} it was {then:pct}, from {count_then}."
        ),
        now=now.rate,
        count=len(now.plants),
        day=then.taken_on,
        then=then.rate,
        count_then=len(then.plants),
    )


def _stale_statements(snapshot: RateSnapshot) -> Iterator[Finding]:
    if old := sum(warning.code == "old_statements" for warning in snapshot.warnings):
        year = min(max(plant.income_by_year_pln) for plant in snapshot.plants)
        warning = notice(
            "old_statements",
            "{old} of the {count} comparables for {technology} lack recent statements; the "
            "oldest end with {year}.",
            old=old,
            count=len(snapshot.plants),
            technology=snapshot.technology,
            year=year,
        )
        yield stale(("technology", snapshot.technology), year, warning)
