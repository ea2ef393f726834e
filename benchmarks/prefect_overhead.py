"""One `wycena value` through a running Prefect server, against an empty flow with as many tasks.

Both are whole processes, and both leave their task runs on the same server.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import httpx

from benchmarks.measure import Measurement, Row, measure
from data import PAPER_CASES

_REPEATS = 5
# The server records task runs some time after they end, and that must not slow the next process.
_REST_S = 3
_EMPTY_FLOW = """
import sys
from prefect import flow, task

@task
def nothing():
    pass

@flow
def empty(tasks: int):
    for _ in range(tasks):
        nothing()

empty(int(sys.argv[1]))
"""


def value(env: dict[str, str], *flags: str) -> float:
    command = [Path(sys.executable).with_name("wycena"), "value", PAPER_CASES[0], "--json", *flags]
    printed = subprocess.run(command, env=env, check=True, capture_output=True).stdout
    return json.loads(printed)["scenarios"][0]["market_value_pln"]


def empty_flow(env: dict[str, str], script: Path, tasks: int) -> None:
    subprocess.run([sys.executable, script, str(tasks)], env=env, check=True)


def _task_runs(api_url: str) -> int:
    time.sleep(_REST_S)
    return httpx.post(f"{api_url}/task_runs/count", json={}, trust_env=False).json()


def run(scratch: Path) -> list[Row]:
    os.environ["PREFECT_HOME"] = str(scratch / "prefect")
    from flows.server import local_server

    script = scratch / "empty.py"
    script.write_text(_EMPTY_FLOW)
    with local_server(temporary=False) as server:
        env = os.environ | {"PREFECT_API_URL": server.api_url, "WYCENA_HOME": str(scratch / "home")}
        direct_pln = value(env, "--direct")
        value(env, "--no-report")
        tasks = _task_runs(server.api_url)

        def once(*call: object) -> Measurement:
            time.sleep(_REST_S)
            return measure(*call, repeats=1)

        calls = (value, env, "--no-report"), (value, env), (empty_flow, env, script, tasks)
        rounds = [[once(*call) for call in calls] for _ in range(_REPEATS)]
    plain, reported, baseline = (
        min(each, key=lambda one: one.seconds) for each in zip(*rounds, strict=True)
    )
    assert plain.answer == reported.answer == direct_pln
    work, name = "One wycena value --json through Prefect", f"an empty flow of {tasks} tasks"
    return [
        Row(f"{work}, with --no-report", name, plain, baseline, 1.5),
        Row(f"{work}, with HTML, PDF and workbook reports and charts", name, reported, baseline),
    ]
