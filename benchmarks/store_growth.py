"""One valuation in a store that has grown, beside the same in a store that has not."""

import shutil
from pathlib import Path

import data
from benchmarks.ingest_table import write_deeds
from benchmarks.measure import Row, measure
from schemas.engagement import Engagement
from wycena.intake.ingestion import ingest_file
from wycena.readers.yaml_files import read_spec
from wycena.runs.direct import draft_valuation, value_file
from wycena.store.runs import load_run, save_runs
from wycena.workspace import Workspace

SALES = 1_000_000
RUNS = 10_000
_BATCH = 500
_ENGAGEMENT = Path(data.__file__).parent / "engagements" / "przemysl-wind.yaml"
# "No longer" allows for the noise of timing a tenth of a second.
_MOST_RATIO = 1.25


def value_and_load(home: Path) -> float:
    """Check the four files, read the evidence, value, save the run and load it again."""
    workspace = Workspace.at(home)
    run = load_run(workspace, value_file(workspace, _ENGAGEMENT).run_id)
    return run.result.scenarios[0].market_value_pln


def add_sales(home: Path, source: Path) -> None:
    ingest_file(Workspace.at(home), source)


def add_runs(home: Path, runs: int) -> None:
    """Each has a text, a spec and a result of its own, so none is stored as another's copy."""
    workspace = Workspace.at(home)
    draft = draft_valuation(workspace, read_spec(_ENGAGEMENT, Engagement))
    for start in range(0, runs, _BATCH):
        names = (f"plant-{number}" for number in range(start, min(start + _BATCH, runs)))
        changes = (
            {
                "text": draft.text.replace(draft.spec.id, name),
                "spec": draft.spec.model_copy(update={"id": name}),
                "result": draft.result.model_copy(update={"engagement": name}),
            }
            for name in names
        )
        save_runs(workspace, [draft.model_copy(update=change) for change in changes])


def run(scratch: Path, sales: int = SALES, runs: int = RUNS) -> list[Row]:
    small, with_sales, with_runs = (scratch / name for name in ("small", "sales", "runs"))
    measure(value_and_load, small, repeats=1)
    shutil.copytree(small, with_sales)
    shutil.copytree(small, with_runs)
    write_deeds(scratch / "others.csv", sales)
    measure(add_sales, with_sales, scratch / "others.csv", repeats=1)
    saving = measure(add_runs, with_runs, runs, repeats=1)
    grown = {
        with_sales: (f"{sales:,} sales of other markets", ""),
        with_runs: (f"{runs:,} earlier runs", f"Saving them took {saving.seconds:.1f} s."),
    }
    baseline = measure(value_and_load, small, repeats=10)
    rows = []
    for home, (holding, note) in grown.items():
        ours = measure(value_and_load, home, repeats=10)
        assert ours.answer == baseline.answer, "a larger store changed the value"
        work = f"A valuation in a store with {holding}"
        rows.append(Row(work, "the same in a new store", ours, baseline, _MOST_RATIO, note=note))
    return rows
