"""A synthetic portfolio revalued on one thread, on two Dask workers, and by the release."""

import json
import os
import random
import shutil
import subprocess
import sys
from collections.abc import Iterator
from datetime import date
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import numpy as np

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

# Each costs the same, so 10,000 take five times as long.
ENGAGEMENTS = 2_000
RELEASE = "62434ac"
_ROOT = Path(__file__).parents[1]
ON = date(2026, 12, 31)
_SAVED_AT_ONCE = 500
_MODELS = (
    *("borki-wyrki-pv-project", "cieszanow-pv", "przemysl-wind"),
    *("synthetic-solar-2026", "synthetic-warehouse", "trzebiatow-wind-project"),
)


def fill_portfolio(
    workspace: Workspace, count: int, what_if: UncertaintySpec | None = None
) -> None:
    """The release's examples in turn, each copy with its own area of land and indexation.

    A revaluation reads only a record's spec, so the copies keep their model's result.
    """
    files = [EXAMPLES / "engagements" / f"{name}.yaml" for name in _MODELS]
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


def _in_tree(tree: Path, call: str) -> object:
    """Calls this module as that tree has it, in a process of its own."""
    program = f"import json; from benchmarks.revaluation import *; print(json.dumps({call}))"
    environment = os.environ | {"PYTHONPATH": str(tree)}
    command = [sys.executable, "-c", program]
    return json.loads(subprocess.check_output(command, cwd=tree, env=environment))


def run(scratch: Path, engagements: int = ENGAGEMENTS) -> list[Row]:
    release = scratch / "release"
    archive = subprocess.check_output(["git", "archive", "--format=zip", RELEASE], cwd=_ROOT)
    ZipFile(BytesIO(archive)).extractall(release)
    filled = str(scratch / "filled")
    _in_tree(release, f"fill_portfolio(Workspace.at(Path({filled!r})), {engagements})")

    def timed(name: str, tree: Path, dask: bool) -> Measurement:
        home = shutil.copytree(filled, scratch / f"{name}-home")
        return measure(_in_tree, tree, f"revalued(Path({str(home)!r}), {dask})", repeats=1)

    released = timed("released", release, False)
    thread, dask = timed("thread", _ROOT, False), timed("dask", _ROOT, True)
    assert len(thread.answer) == engagements
    assert dask.answer == thread.answer, "Dask gave other values"
    np.testing.assert_allclose(
        [thread.answer[name][0] for name in released.answer],
        [figures[0] for figures in released.answer.values()],
        rtol=0.01,
    )
    work = f"Revalue {engagements:,} engagements"
    return [
        Row(f"{work} on one thread", f"release {RELEASE}", thread, released, 1 / 3),
        Row(f"{work} on two Dask workers", "one thread", dask, thread),
    ]
