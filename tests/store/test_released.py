"""Stores as releases wrote them. A file in `released/` is never made again: add the next beside it.

Each has every example valued or appraised, a corrected and a rejected sale, a monitoring run and
a waiting submission.
"""

import json
import lzma
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from tests.reports.cases import words_of
from wycena.reports.files import describe
from wycena.store.database import MIGRATIONS
from wycena.store.runs import load_run

RELEASED = sorted((Path(__file__).parent / "released").glob("*.duckdb.xz"))


@pytest.fixture(params=RELEASED, ids=lambda path: path.name)
def documents(request, workspace):
    """What the release stored for each run, read before any migration."""
    workspace.home.mkdir()
    workspace.database.write_bytes(lzma.decompress(request.param.read_bytes()))
    with duckdb.connect(workspace.database, read_only=True) as connection:
        return connection.execute("SELECT run_id, text, result FROM run_documents").fetchall()


def holds(loaded, stored):
    """A later release may add keys."""
    if isinstance(stored, dict):
        return all(key in loaded and holds(loaded[key], inner) for key, inner in stored.items())
    if isinstance(stored, list):
        return len(loaded) == len(stored) and all(map(holds, loaded, stored))
    return loaded == stored


def test_every_run_loads_whole_and_replays(workspace, wycena, documents):
    assert len(documents) == 12
    for run_id, text, result in documents:
        run = load_run(workspace, run_id)
        assert run.text == text
        assert holds(run.result.model_dump(mode="json"), json.loads(result)), run_id
        assert wycena("replay", run_id, "--json").json["differences"] == []
        assert run.result.title in words_of(describe(run, "pl"))


def test_its_rows_are_listed_and_it_takes_new_runs(wycena, documents, tmp_path):
    counts = {"deeds": 133, "statements": 41, "rejected": 1, "snapshots": 9, "alerts": 6}
    assert {what: len(wycena("show", what, "--json").json) for what in counts} == counts
    assert wycena("history", "--json").json[-1]["status"] == "waiting"
    assert wycena("report", "cieszanow-pv", "--out", tmp_path / "old.docx").status == 0
    assert wycena("revalue", "cieszanow-pv", "--direct").status == 0
    assert wycena("diff", "cieszanow-pv-v1", "cieszanow-pv-v2", "--json").json["bridges"]


_KILLED_WHILE_MIGRATING = """
import os, signal, sys, threading
from wycena.store import database
from wycena.workspace import Workspace

def kill():
    os.kill(os.getpid(), signal.SIGKILL)

class Fatal:
    def read_text(self, encoding):
        kill()

def commit_and_be_killed(connection, commit=database._commit):
    threading.Timer(float(sys.argv[1]), kill).start()
    commit(connection)

if sys.argv[1] == "between":
    database.MIGRATIONS.insert(-1, Fatal())
else:
    database._commit = commit_and_be_killed
with database.transaction(Workspace.at()):
    pass
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="has no SIGKILL")
@pytest.mark.parametrize("moment", ["between", "0", "0.005", "0.04"])
def test_a_kill_during_its_migration_loses_nothing(workspace, wycena, documents, moment):
    """Between two migrations, or so many seconds into the commit and the checkpoint."""
    command = [sys.executable, "-c", _KILLED_WHILE_MIGRATING, moment]
    assert subprocess.run(command, cwd=Path(__file__).parents[2]).returncode == -9
    with duckdb.connect(workspace.database, read_only=True) as connection:
        [(version,)] = connection.execute("SELECT max(version) FROM schema_versions").fetchall()
    assert version in ({4} if moment == "between" else {4, len(MIGRATIONS)})
    assert len(wycena("show", "deeds", "--json").json) == 133
    assert all(load_run(workspace, run_id).text == text for run_id, text, _ in documents)
