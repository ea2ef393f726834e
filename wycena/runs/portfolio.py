"""Revalues many engagements in batches. Workers only compute; the caller alone reads and writes."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, partial
from typing import Any, Protocol

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.monitoring import FailedRevaluation, PortfolioOutcome, Revaluation
from schemas.run import Origin, ValuationDraft
from schemas.uncertainty import UncertaintySpec
from schemas.valuation import AppliedOverride
from wycena.errors import InputError, cause_of
from wycena.language import notice, translated
from wycena.runs.roll_forward import roll_forward
from wycena.store.database import Connection, transaction
from wycena.store.evidence import load_evidence, load_market
from wycena.store.monitoring import insert_rows
from wycena.store.portfolio import Record, load_files
from wycena.store.runs import insert_packed, pack_runs
from wycena.valuation.chain import value
from wycena.valuation.evidence import evidence_query, with_own_model
from wycena.workspace import Workspace

BATCH_SIZE = 100
# A result grows with its market, so batches of large markets hold fewer engagements.
_MOST_SALES = 100_000
_FILES_AT_ONCE = 500


@dataclass(frozen=True)
class Job:
    """One engagement to revalue. Its `evidence` lacks the market, which its batch holds."""

    record: Record
    text: str
    spec_json: str
    evidence: Evidence
    fingerprint: str | None = None


class Batch:
    """Not a dataclass, which Prefect would search for futures, sale by sale."""

    def __init__(self, on: date, origin: Origin, flow_run_id: str | None) -> None:
        self.on, self.origin, self.flow_run_id = on, origin, flow_run_id
        self.jobs: list[Job] = []
        self.markets: dict[str | None, Evidence] = {}
        self.failed: list[FailedRevaluation] = []

    @property
    def name(self) -> str:
        """Its first and last engagement."""
        names = [job.record.engagement for job in self.jobs] or [self.failed[0].engagement]
        return " to ".join(dict.fromkeys((names[0], names[-1])))


@dataclass(frozen=True)
class Valued:
    record: Record
    fingerprint: str | None
    overrides: tuple[AppliedOverride, ...]


@dataclass(frozen=True)
class ValuedBatch:
    """Runs as the store holds them. `valued` is in the order of `rows`."""

    name: str
    rows: list[dict[str, Any]]
    bodies: list[str]
    valued: list[Valued]
    failed: list[FailedRevaluation]


class Pending(Protocol):
    def result(self) -> ValuedBatch: ...


def jobs_for(
    workspace: Workspace, records: Sequence[Record], on: date
) -> Iterator[Job | FailedRevaluation]:
    """Engagements that name the same comparables, catalogues and series share one reading."""
    load = lru_cache(maxsize=_FILES_AT_ONCE)(partial(load_evidence, workspace))
    for start in range(0, len(records), _FILES_AT_ONCE):
        some = records[start : start + _FILES_AT_ONCE]
        for record, (text, spec_json) in zip(some, load_files(workspace, some), strict=True):
            try:
                query = evidence_query(Engagement.model_validate_json(spec_json))
                evidence = load(query.model_copy(update={"on": on, "market": None}))
            except Exception as error:
                yield _failure(record, error)
            else:
                yield Job(record, text, spec_json, evidence)


def batches(
    workspace: Workspace,
    jobs: Iterable[Job | FailedRevaluation],
    on: date,
    origin: Origin,
    flow_run_id: str | None = None,
) -> Iterator[Batch]:
    """Each market is read once, if its jobs come together."""
    market = lru_cache(maxsize=1)(partial(load_market, workspace))
    batch, sales = Batch(on, origin, flow_run_id), 0
    for job in jobs:
        if isinstance(job, FailedRevaluation):
            batch.failed.append(job)
            continue
        try:
            batch.markets[job.record.market] = market(job.record.market)
        except Exception as error:
            batch.failed.append(_failure(job.record, error))
            continue
        batch.jobs.append(job)
        sales += len(batch.markets[job.record.market].sales)
        if len(batch.jobs) >= BATCH_SIZE or sales >= _MOST_SALES:
            yield batch
            batch, sales = Batch(on, origin, flow_run_id), 0
    if batch.jobs or batch.failed:
        yield batch


def value_batch(batch: Batch) -> ValuedBatch:
    """Touches no file, so it can run on another machine."""
    drafts, done, failed = [], [], list(batch.failed)
    for job in batch.jobs:
        try:
            drafts.append(_draft(batch, job))
            done.append(Valued(job.record, job.fingerprint, drafts[-1].result.overrides))
        except Exception as error:
            failed.append(_failure(job.record, error))
    packed = pack_runs(drafts)
    return ValuedBatch(batch.name, packed.rows, packed.bodies, done, failed)


def store_batch(workspace: Workspace, valued: ValuedBatch) -> list[Revaluation]:
    with transaction(workspace) as connection:
        return insert_batch(connection, valued)


def insert_batch(connection: Connection, batch: ValuedBatch) -> list[Revaluation]:
    rows = insert_packed(connection, batch.rows, batch.bodies)
    stored = [
        Revaluation(
            **row,
            record_run_id=each.record.run_id,
            record_value_pln=each.record.market_value_pln,
            record_low_pln=each.record.low_pln,
            record_high_pln=each.record.high_pln,
        )
        for row, each in zip(rows, batch.valued, strict=True)
    ]
    links = (
        dict(new) | {"fingerprint": each.fingerprint}
        for new, each in zip(stored, batch.valued, strict=True)
    )
    insert_rows(connection, "revaluations", links)
    return stored


def revalue(
    workspace: Workspace,
    records: Sequence[Record],
    on: date,
    submit: Callable[[Batch], Pending],
    workers: int,
    store: Callable[[Workspace, ValuedBatch], list[Revaluation]] = store_batch,
    flow_run_id: str | None = None,
) -> PortfolioOutcome:
    """`submit` starts `value_batch` somewhere. Each batch is stored whole as soon as it is back."""
    pending: deque[Pending] = deque()
    revalued: list[Revaluation] = []
    failed: list[FailedRevaluation] = []

    def store_oldest() -> None:
        valued = pending.popleft().result()
        revalued.extend(store(workspace, valued))
        failed.extend(valued.failed)

    jobs = jobs_for(workspace, records, on)
    for batch in batches(workspace, jobs, on, "revaluation", flow_run_id):
        pending.append(submit(batch))
        # One more than the workers keeps them busy while a batch is stored, and memory flat.
        if len(pending) > workers:
            store_oldest()
    while pending:
        store_oldest()
    return PortfolioOutcome(on=on, revalued=tuple(revalued), failed=tuple(failed))


def _draft(batch: Batch, job: Job) -> ValuationDraft:
    market = batch.markets[job.record.market]
    rolled = roll_forward(Engagement.model_validate_json(job.spec_json), market, batch.on)
    # The evidence carries the warnings, so that a replay gives them too.
    warnings = (*rolled.warnings, *market.warnings, *job.evidence.warnings)
    of_market = {key: getattr(market, key) for key in ("features", "sales", "market_models")}
    evidence = job.evidence.model_copy(update=of_market | {"warnings": warnings})
    spec = rolled.spec
    try:
        result = value(spec, evidence)
    except InputError as error:
        # A range that was set round the old figures may not hold the new ones.
        if not error.where.startswith("uncertainty"):
            raise
        dropped = notice(
            "what_if_dropped",
            "The engagement's `uncertainty` no longer fits its figures, and is left out: {cause}",
            cause=error.cause,
        )
        spec = spec.model_copy(update={"uncertainty": UncertaintySpec(draws=0)})
        evidence = evidence.model_copy(update={"warnings": (*warnings, dropped)})
        result = value(spec, evidence)
    return ValuationDraft(
        origin=batch.origin,
        flow_run_id=batch.flow_run_id,
        file_name=job.record.file_name,
        text=job.text,
        spec=spec,
        evidence=with_own_model(evidence, result),
        result=result,
    )


def _failure(record: Record, error: Exception) -> FailedRevaluation:
    cause = cause_of(error)
    return FailedRevaluation(
        engagement=record.engagement,
        record_run_id=record.run_id,
        error=str(cause),
        error_pl=translated(cause, "pl"),
        bad_input=isinstance(error, InputError),
    )
