"""A synthetic portfolio revalued on one thread, and on a Dask cluster of two workers."""

import random
import shutil
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from benchmarks.measure import Measurement, Row, measure
from data import EXAMPLES
from schemas.engagement import Engagement
from schemas.run import ValuationDraft
from schemas.uncertainty import UncertaintySpec
from wycena.readers.yaml_files import read_spec
from wycena.runs.direct import draft_valuation
from wycena.runs.workers import revalue_directly
from wycena.store.portfolio import list_records
from wycena.store.runs import save_runs
from wycena.what_if.inputs import replaced
from wycena.workspace import Workspace

ENGAGEMENTS = 10_000
ON = date(2026, 12, 31)
_SAVED_AT_ONCE = 500


def fill_portfolio(
    workspace: Workspace, count: int, what_if: UncertaintySpec | None = None
) -> None:
    """The shipped engagements in turn, each copy with its own area of land and indexation.

    A revaluation reads only a record's spec, so the copies keep their model's result.
    """
    files = sorted((EXAMPLES / "engagements").glob("*.yaml"))
    models = [draft_valuation(workspace, read_spec(path, Engagement)) for path in files]
    seeded = random.Random(6)

    def copies(numbers: range) -> Iterator[ValuationDraft]:
        for number in numbers:
            model = models[number % len(models)]
            area_m2 = model.spec.land.parcels[0].area_m2 * seeded.uniform(0.8, 1.2)
            changes = {
                ("uncertainty",): what_if or model.spec.uncertainty,
                ("id",): f"synthetic-{number:05d}",
                ("land", "parcels", 0, "area_m2"): area_m2,
                ("forecast", "indexation_rate"): seeded.uniform(0.01, 0.03),
            }
            yield model.model_copy(update={"spec": replaced(model.spec, changes)})

    for start in range(0, count, _SAVED_AT_ONCE):
        save_runs(workspace, list(copies(range(start, min(start + _SAVED_AT_ONCE, count)))))


def revalued(home: Path, dask: bool) -> dict[str, tuple[float, float, float]]:
    """Read, value and store, the cluster's start and stop included."""
    workspace = Workspace.at(home)
    outcome = revalue_directly(
        workspace, list_records(workspace), ON, dask=dask, workers=2 if dask else 1
    )
    assert not outcome.failed, outcome.failed[0]
    return {r.engagement: (r.market_value_pln, r.low_pln, r.high_pln) for r in outcome.revalued}


def _both(folder: Path, count: int) -> tuple[Measurement, Measurement]:
    measure(fill_portfolio, Workspace.at(folder / "thread"), count, repeats=1)
    shutil.copytree(folder / "thread", folder / "dask")
    thread = measure(revalued, folder / "thread", False, repeats=1)
    dask = measure(revalued, folder / "dask", True, repeats=1)
    assert len(thread.answer) == count
    assert dask.answer == thread.answer, "Dask gave other values"
    return thread, dask


def run(scratch: Path, engagements: int = ENGAGEMENTS) -> list[Row]:
    few = engagements // 20
    thread_few, dask_few = _both(scratch / "few", few)
    thread, dask = _both(scratch / "all", engagements)
    # Each time is a start plus so much an engagement. Dask pays where the two lines cross.
    saved_few_s, saved_s = thread_few.seconds - dask_few.seconds, thread.seconds - dask.seconds
    saved_each_s = (saved_s - saved_few_s) / (engagements - few)
    pays = "Dask does not pay on this machine."
    if saved_each_s > 0:
        size = max(round(few - saved_few_s / saved_each_s, -2), 100)
        pays = f"Dask pays from about {size:,.0f} engagements."
    return [
        Row(f"Revalue {count:,} engagements on two Dask workers", "one thread", *pair, note=note)
        for count, pair, note in (
            (few, (dask_few, thread_few), ""),
            (engagements, (dask, thread), f"{pays} Memory is that of the largest process."),
        )
    ]
