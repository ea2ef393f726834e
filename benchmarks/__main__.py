"""`python -m benchmarks [NAME ...]`: every benchmark, or those named."""

import math
import os
import platform
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks.measure import Row

NAMES = (
    "ingest_table",
    "ingest_register",
    "trends",
    "land_peers",
    "land_scale",
    "appraisals",
    "irr",
    "start_up",
    "prefect_overhead",
    "inbox",
    "revaluation",
    "store_growth",
    "scaling",
    "large_report",
    "workbench",
)


def describe(row: Row) -> str:
    ours, baseline = row.ours, row.baseline
    ratio = ours.seconds / baseline.seconds
    verdicts = []
    if row.most_ratio:
        verdicts.append(f"{_times(row.most_ratio)}: {_verdict(ratio <= row.most_ratio)}")
    if most := row.most_seconds:
        verdicts.append(f"within {most:g} s: {_verdict(ours.seconds <= most)}")
    if row.most_mb:
        verdicts.append(f"under {row.most_mb:,.0f} MB: {_verdict(ours.peak_mb < row.most_mb)}")
    lines = [
        row.work,
        f"  ours      {ours.seconds:9.3f} s {_memory(ours.peak_mb)}",
        f"  baseline  {baseline.seconds:9.3f} s {_memory(baseline.peak_mb)}  {row.baseline_name}",
        f"  ratio     {_times(ratio)}",
        *(f"  target    {verdict}" for verdict in verdicts),
        *([f"  note      {row.note}"] if row.note else []),
    ]
    return "\n".join(lines) + "\n"


def _memory(peak_mb: float) -> str:
    return " " * 10 if math.isnan(peak_mb) else f"{peak_mb:7,.0f} MB"


def _times(ratio: float) -> str:
    return f"{ratio:.2f} times its time" if ratio > 0.5 else f"{1 / ratio:,.1f} times faster"


def _verdict(holds: bool) -> str:
    return "met" if holds else "MISSED"


def main(names: list[str]) -> None:
    if unknown := set(names) - set(NAMES):
        sys.exit(f"No benchmark is called {', '.join(unknown)}. There are: {', '.join(NAMES)}.")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    for name in names or NAMES:
        with tempfile.TemporaryDirectory() as scratch:
            for row in import_module(f"benchmarks.{name}").run(Path(scratch)):
                print(describe(row), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
