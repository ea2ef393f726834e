"""For each delay on standard input, starts a busy worker and kills it after that many seconds.

Workers are forked, so the delay is spent on the store and not on imports. Each notes in a log
what the store told it was committed.
"""

import os
import signal
import sys
import time
from itertools import count
from pathlib import Path

import pandas as pd

import wycena.readers.tables.reader
import wycena.store.inputs  # noqa: F401
from schemas.batch import Batch
from wycena.intake.ingestion import ingest_file
from wycena.intake.validation import validate
from wycena.runs.direct import value_file
from wycena.workspace import Workspace

SALES = 300


def work(folder, engagement, first_edition):
    workspace = Workspace.at()
    with (folder / "log").open("a", buffering=1) as log:
        for edition in count(first_edition):
            rows = (f"2020-01-15;{plot};1000;{100_000 + edition}" for plot in range(1, SALES + 1))
            extract = folder / "busy.csv"
            extract.write_text("\n".join(["sale_date;parcels;area_m2;price_pln", *rows]))
            steps = ["ingest", "value"] if first_edition % 300 else ["value", "ingest"]
            for step in steps:
                if step == "ingest":
                    ingest_file(workspace, extract)
                    log.write(f"edition {edition}\n")
                else:
                    log.write(f"run {value_file(workspace, engagement).run_id}\n")


def wait_for_a_commit(seconds_into_it):
    """A commit takes milliseconds, so a kill at a purely random moment seldom meets one."""
    log, deadline = Path(f"{Workspace.at().database}.wal"), time.monotonic() + 10
    while not log.exists() and time.monotonic() < deadline:
        time.sleep(0.0005)
    time.sleep(seconds_into_it)


if __name__ == "__main__":
    row = {"line": 1, "market": "m", "name": "n", "label": "l"}
    validate(Batch("features", pd.DataFrame([row])))
    for turn, delay in enumerate(sys.stdin):
        if (worker := os.fork()) == 0:
            work(Path(sys.argv[1]), Path(sys.argv[2]), 100 * turn)
        time.sleep(float(delay))
        if turn % 2:
            wait_for_a_commit(seconds_into_it=float(delay) % 0.01)
        os.kill(worker, signal.SIGKILL)
        print(os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1]), flush=True)
