"""From a file dropped in the inbox to its stored run, against a `value` on the same service."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import httpx

from benchmarks.measure import Measurement, Row, measure
from data import EXAMPLES
from wycena.store.runs import list_runs, load_run
from wycena.workspace import Workspace

_REPEATS = 5
# The server records task runs some time after they end, and that must not slow the next try.
_REST_S = 3


def value(workspace: Workspace, file: Path, *flags: str) -> None:
    command = [Path(sys.executable).with_name("wycena"), "value", file, "--home", workspace.home]
    subprocess.run([*command, *flags], check=True, capture_output=True)


def drop(workspace: Workspace, file: Path) -> None:
    shutil.copy(file, workspace.inbox)
    while not list_runs(workspace, file.stem):
        time.sleep(0.25)


def _engagement(folder: Path, name: str) -> Path:
    text = (EXAMPLES / "engagements" / "cieszanow-pv.yaml").read_text(encoding="utf-8")
    text = text.replace("id: cieszanow-pv", f"id: {name}").replace("../", f"{EXAMPLES}/")
    (file := folder / f"{name}.yaml").write_text(text, encoding="utf-8")
    return file


def _wait_until_idle(api_url: str) -> None:
    busy = {"flow_runs": {"state": {"type": {"any_": ["PENDING", "RUNNING"]}}}}
    time.sleep(_REST_S)
    while httpx.post(f"{api_url}/flow_runs/count", json=busy, trust_env=False).json() != 0:
        time.sleep(1)
    time.sleep(_REST_S)


def run(scratch: Path) -> list[Row]:
    workspace = Workspace(scratch / "home")
    line = [Path(sys.executable).with_name("wycena"), "serve", "--port", "0"]
    env = os.environ | {
        "PREFECT_HOME": str(scratch / "prefect"),
        "WYCENA_HOME": str(workspace.home),
    }
    with subprocess.Popen(line, env=env, stdout=subprocess.PIPE, text=True) as service:
        try:
            ui_url = next(each for each in service.stdout if "Prefect UI" in each).split()[-1]
            api_url = str(httpx.URL(ui_url).join("/api"))

            def once(function: object, name: str, *flags: str) -> Measurement:
                _wait_until_idle(api_url)
                return measure(function, workspace, _engagement(scratch, name), *flags, repeats=1)

            once(value, "first", "--direct", "--no-report")
            ways = {"dropped": (drop,), "valued": (value,), "bare": (value, "--no-report")}
            rounds = [
                [once(function, f"{name}-{n}", *flags) for name, (function, *flags) in ways.items()]
                for n in range(_REPEATS)
            ]
        finally:
            service.terminate()
    dropped, valued, bare = (
        min(each, key=lambda one: one.seconds) for each in zip(*rounds, strict=True)
    )
    results = [load_run(workspace, name).result for name in ("first", "dropped-0", "valued-0")]
    assert len({result.scenarios[0].market_value_pln for result in results}) == 1
    work = "From a file dropped in the inbox to its stored run"
    note = "Our memory is that of the process that drops the file, not of the service."
    return [
        Row(work, "one wycena value on the same server", dropped, valued, 3, note=note),
        Row(work, "the same with --no-report", dropped, bare),
    ]
