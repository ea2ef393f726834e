"""The store under several processes, and under ones that die."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pytest

from tests.stored import list_markets
from wycena.store.database import column, reading, scalar
from wycena.store.evidence import load_market
from wycena.store.runs import list_runs, load_runs

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
ENGAGEMENT = ROOT / "data/engagements/przemysl-wind.yaml"
WYCENA = [sys.executable, "-c", "import sys; from cli.main import main; sys.exit(main())"]


def test_eight_valuations_at_once_get_distinct_versions(workspace):
    command = [*WYCENA, "value", ENGAGEMENT, "--direct", "--json"]
    started = [subprocess.Popen(command, stdout=subprocess.PIPE, cwd=ROOT) for _ in range(8)]
    answers = [process.communicate()[0] for process in started]
    assert [process.returncode for process in started] == [0] * 8
    runs = [json.loads(answer) for answer in answers]
    assert sorted(run["version"] for run in runs) == list(range(1, 9))
    assert len({run["scenarios"][0]["market_value_pln"] for run in runs}) == 1
    with reading(workspace) as connection:
        assert scalar(connection, "SELECT count(*) FROM files") == 4
        assert scalar(connection, "SELECT count(*) FROM sales") == 20


@pytest.mark.skipif(sys.platform != "linux", reason="forks a process that has loaded NumPy")
def test_twenty_kills_lose_nothing_committed_and_leave_nothing_half_written(workspace, tmp_path):
    delays = random.Random(20)
    log = tmp_path / "log"
    log.touch()
    command = [sys.executable, Path(__file__).with_name("killed_worker.py"), tmp_path, ENGAGEMENT]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as killer:
        kills, done = 0, []
        # The first kills fall on the making of the store; a slow machine gets longer ones later.
        while kills < 20 or len({step for step, _ in done}) < 2:
            kills += 1
            print(delays.uniform(0, 0.08 * kills), file=killer.stdin, flush=True)
            assert killer.stdout.readline() == "-9\n"
            done = [line.split() for line in log.read_text().splitlines()]
            check_sales(workspace, [int(what) for step, what in done if step == "edition"])
            check_runs(workspace, {what for step, what in done if step == "run"})


def check_sales(workspace, committed_editions):
    if committed_editions or "busy" in list_markets(workspace):
        sales = load_market(workspace, "busy").sales
        [price_pln] = {sale.price_pln for sale in sales}
        assert len(sales) == 300
        assert price_pln - 100_000 >= max(committed_editions, default=0)
    with reading(workspace) as connection:
        tables = ("sales", "statements", "comparables", "catalogues")
        with_rows = " UNION ".join(f"SELECT file_id FROM {table}" for table in tables)
        files = column(connection, "SELECT file_id FROM files")
        assert sorted(column(connection, with_rows)) == sorted(files)


def check_runs(workspace, committed_ids):
    listed = list_runs(workspace)
    assert [run.version for run in listed] == list(range(1, len(listed) + 1))
    runs = load_runs(workspace, [run.run_id for run in listed])
    assert committed_ids <= {run.run_id for run in runs}
    assert all(len(run.evidence.sales) == 20 for run in runs)
