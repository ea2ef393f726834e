"""One `wycena value --direct --json`, whole process, against importing what it stands on."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from benchmarks.measure import Measurement, Row, measure
from data import PAPER_CASES

_REPEATS = 5
# The first paper case, from tests/cases/expected.json.
_VALUE_PLN = 12_567_784.33


def value(home: Path, is_new: bool) -> float:
    if is_new:
        shutil.rmtree(home, ignore_errors=True)
    wycena = Path(sys.executable).with_name("wycena")
    command = [wycena, "value", PAPER_CASES[0], "--direct", "--json", "--home", home]
    printed = subprocess.run(command, check=True, capture_output=True).stdout
    return json.loads(printed)["scenarios"][0]["market_value_pln"]


def imports() -> None:
    subprocess.run([sys.executable, "-c", "import pandas, pandera.pandas, duckdb"], check=True)


def run(scratch: Path) -> list[Row]:
    def ours(is_new: bool) -> Measurement:
        measured = measure(value, scratch / "home", is_new, repeats=_REPEATS)
        np.testing.assert_allclose(measured.answer, _VALUE_PLN, rtol=1e-9)
        return measured

    first, later, baseline = ours(True), ours(False), measure(imports, repeats=_REPEATS)
    work, name = "One wycena value --direct --json", "importing pandas, pandera and DuckDB"
    return [
        Row(f"{work}, its files already stored", name, later, baseline, 1.6),
        Row(f"{work}, making a workspace and ingesting four files", name, first, baseline, 2.5),
    ]
