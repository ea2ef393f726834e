"""A full disk, a damaged store, Ctrl-C, odd environments and limits, as the user meets them."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
import yaml

from wycena.store import database, inputs
from wycena.store.database import column, reading

resource = pytest.importorskip("resource")

ROOT = Path(__file__).parents[2]
DEEDS = ROOT / "data/deeds/gryfice.csv"
ENGAGEMENT = ROOT / "data/engagements/cieszanow-pv.yaml"


def stored(workspace):
    with reading(workspace) as connection:
        return column(connection, "SELECT file_name FROM files UNION ALL SELECT run_id FROM runs")


def claimed(line):
    if line.endswith("Nothing was stored."):
        return []
    return line.split("Stored before that: ")[1].removesuffix(". Nothing else was.").split(", ")


@contextmanager
def files_limited_to(size_bytes):
    """The system refuses to write past this offset, as it does on a full disk."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size_bytes, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("room_bytes", [1_000, 13_000, 60_000, 300_000])
def test_a_full_disk_ends_in_one_true_line(workspace, wycena, room_bytes):
    wycena("ingest", DEEDS, "--direct")
    with files_limited_to(room_bytes):
        outcome = wycena("value", ENGAGEMENT, "--direct", "--json")
    added = set(stored(workspace)) - {DEEDS.name}
    if room_bytes > 100_000:
        # The log had room, though the file itself could not be written.
        assert outcome.json["run_id"] in added
    else:
        [line] = outcome.err.splitlines()
        assert outcome.status == 2
        assert "cannot be written (File too large)" in line
        assert set(claimed(line)) == added
    assert wycena("value", ENGAGEMENT, "--direct", "--json").status == 0


def test_a_disk_with_no_room_for_a_new_store(workspace, wycena):
    with files_limited_to(1_000):
        outcome = wycena("ingest", DEEDS, "--direct")
    assert (outcome.status, claimed(outcome.err.strip())) == (2, [])
    assert wycena("ingest", DEEDS, "--direct").status == 0


@pytest.mark.parametrize("harm", ["cut", "overwritten"])
@pytest.mark.parametrize("share", [0.3, 0.6])
def test_a_damaged_store_ends_in_one_line(workspace, wycena, harm, share):
    wycena("value", ENGAGEMENT, "--direct", "--json")
    whole = workspace.database.read_bytes()
    kept = int(len(whole) * share)
    workspace.database.write_bytes(whole[:kept] + b"x" * (len(whole) - kept) * (harm != "cut"))
    outcome = wycena("value", ENGAGEMENT, "--direct", "--json")
    [line] = outcome.err.splitlines()
    assert (outcome.status, claimed(line)) == (2, [])
    assert "damaged" in line
    assert "restore a backup" in line


def test_ctrl_c_within_a_query_stores_nothing(workspace, wycena, monkeypatch):
    store = inputs.store_inputs

    def interrupted(connection, *arguments, **named):
        store(connection, *arguments, **named)
        signal.signal(signal.SIGVTALRM, lambda *_: signal.raise_signal(signal.SIGINT))
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
        connection.execute("SELECT sum(range) FROM range(20_000_000_000)").fetchall()

    monkeypatch.setattr(inputs, "store_inputs", interrupted)
    outcome = wycena("ingest", DEEDS, "--direct")
    assert (outcome.status, outcome.err) == (130, "Stopped by Ctrl-C. Nothing was stored.\n")
    assert stored(workspace) == []


def test_ctrl_c_within_a_commit_names_what_it_stored(workspace, wycena, monkeypatch):
    commit = database._commit

    def interrupted(connection):
        commit(connection)
        if column(connection, "SELECT run_id FROM runs"):
            signal.raise_signal(signal.SIGINT)

    with monkeypatch.context() as patch:
        patch.setattr(database, "_commit", interrupted)
        outcome = wycena("value", ENGAGEMENT, "--direct")
    assert outcome.status == 130
    assert "cieszanow-pv-v1" in stored(workspace)
    assert sorted(claimed(outcome.err.strip())) == sorted(stored(workspace))


_VALIDATES = """
import pandas as pd
from schemas.batch import Batch
from wycena.intake.validation import validate

sale = {"line": 1, "market": "m", "sale_date": pd.Timestamp("2020-01-15"), "area_m2": 1000}
rows = pd.DataFrame([sale | {"price_pln": 90_000.0}, sale | {"line": 2, "price_pln": -5.0}])
print([row.line for row in validate(Batch("deeds", rows)).rejections])
"""


@pytest.mark.slow
@pytest.mark.parametrize("enabled", ["False", "TRUE"])
def test_no_variable_turns_validation_off_or_breaks_it(enabled):
    variables = {
        "PANDERA_VALIDATION_ENABLED": enabled,
        "PANDERA_VALIDATION_DEPTH": "none",
        "PANDERA_USE_NARWHALS_BACKEND": "True",
    }
    command = [sys.executable, "-c", _VALIDATES]
    done = subprocess.run(command, env=os.environ | variables, cwd=ROOT, capture_output=True)
    assert done.stdout.strip() == b"[2]", done.stderr


@pytest.mark.parametrize("words", [["history"], ["show", "deeds"], ["overview"]])
def test_direct_is_accepted_by_commands_that_run_no_flow(wycena, words):
    wycena("ingest", DEEDS, "--direct")
    assert wycena(*words, "--direct").status == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {
                "scenarios": [{"name": f"s{number}"} for number in range(21)],
                "uncertainty": {"draws": 1_000_000},
            },
            "21 × 1,000,000, and the limit is 20,000,000",
        ),
        (
            {
                "uncertainty": {
                    "grid": {
                        "rows": {"input": "forecast.inflation_rate", "values": [0.02] * 26},
                        "columns": {"input": "income.energy_mwh", "values": [1]},
                    }
                }
            },
            "at most 25 items",
        ),
    ],
)
def test_too_much_to_compute_names_its_limit(wycena, tmp_path, changes, message):
    project = ENGAGEMENT.with_name("borki-wyrki-pv-project.yaml")
    given = yaml.safe_load(project.read_text(encoding="utf-8")) | changes
    given["files"] = [str(project.parent / path) for path in given["files"]]
    (tmp_path / "large.yaml").write_text(yaml.safe_dump(given))
    outcome = wycena("value", tmp_path / "large.yaml", "--direct")
    assert outcome.status == 2
    assert message in outcome.err


def test_too_many_title_rows_name_their_limit(wycena, tmp_path):
    table = "Data;Powierzchnia [m2];Cena\n2020-01-15;1000;90000\n"
    (tmp_path / "a.csv").write_text("Uwaga\n" * 100 + table)
    outcome = wycena("ingest", tmp_path / "a.csv", "--direct")
    assert "in the first 100 rows" in outcome.out + outcome.err


def test_zeros_after_a_table_count_towards_the_size_limit(wycena, tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.write(DEEDS.read_bytes())
        file.truncate(10**9 + 10**6)
    outcome = wycena("ingest", tmp_path / "a.csv", "--direct")
    assert "the limit for a table is 1 GB" in outcome.out + outcome.err
