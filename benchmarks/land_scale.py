"""`wycena value --direct --json` of one plot by kriging, as its synthetic county grows."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.county import MARKET, write_engagement
from benchmarks.measure import Row, measure

USUAL = 2_000
# With the most that each may take, in times the usual size's.
LARGER = {20_000: 2.0, 50_000: None}


def _wycena(*words: object) -> bytes:
    command = [Path(sys.executable).with_name("wycena"), *words, "--direct", "--json"]
    return subprocess.run(list(map(str, command)), check=True, capture_output=True).stdout


def value(folder: Path, is_first: bool) -> None:
    if is_first:
        shutil.copytree(folder / "ingested", folder / "home", dirs_exist_ok=True)
    result = json.loads(_wycena("value", folder / "plot.yaml", "--home", folder / "home"))
    assert result["land"]["method"] == "kriging"


def run(scratch: Path) -> list[Row]:
    folders = {count: scratch / str(count) for count in (USUAL, *LARGER)}
    for count, folder in folders.items():
        write_engagement(folder, count)
        _wycena("ingest", folder / f"{MARKET}.csv", "--home", folder / "ingested")
    rows = []
    for is_first, work in ((True, "A first valuation"), (False, "One that finds the fit stored")):
        took = {n: measure(value, folder, is_first, repeats=2) for n, folder in folders.items()}
        rows += [
            Row(f"{work}, on {count:,} sales", f"on {USUAL:,}", took[count], took[USUAL], most)
            for count, most in LARGER.items()
        ]
    return rows
