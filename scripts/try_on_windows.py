"""Use the installed `wycena` as a person on Windows would, and check what it does.

    python scripts/try_on_windows.py [CHECK ...]

It works in a temporary folder. `under_wine.py` runs it from Linux. To try a network drive too, set
`WYCENA_SHARE` to a folder on one. Start no other Python meanwhile: it would be taken for an orphan.
"""

import json
import locale
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import time
import traceback
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import win32api
import win32con
import win32event
import win32file
import win32process

from data import EXAMPLES

WYCENA = Path(sysconfig.get_path("scripts"), "wycena.exe")
PATIENCE_S = 900
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
# Ctrl-C goes to a whole console, so another process must join that of the command to press it.
CTRL_C = """
import ctypes, sys
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AttachConsole(int(sys.argv[1]))
kernel.SetConsoleCtrlHandler(None, True)
assert kernel.GenerateConsoleCtrlEvent(0, 0)
"""


def wycena(*words, status=0):
    """What it printed, on standard output and then on standard error."""
    line = [WYCENA, *map(str, words)]
    ended = subprocess.run(line, input=b"", capture_output=True, timeout=PATIENCE_S)
    out, err = ended.stdout.decode("utf-8"), ended.stderr.decode("utf-8")
    assert ended.returncode == status and "Traceback" not in err, (ended.returncode, out, err)
    return out, err


def answer(*words):
    return json.loads(wycena(*words, "--json")[0])


def eventually(condition, patience_s=PATIENCE_S):
    deadline = time.monotonic() + patience_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(1)
    return value


@contextmanager
def held(path, access=win32con.GENERIC_READ, shared=0):
    """Open, as another program would have it."""
    handle = win32file.CreateFile(str(path), access, shared, None, win32con.OPEN_EXISTING, 0, None)
    try:
        yield
    finally:
        handle.Close()


@contextmanager
def started(*words):
    """A lasting command in a console of its own, and the addresses that it prints, by name."""
    line = [WYCENA, *words, "--port", "0"]
    with subprocess.Popen(line, creationflags=subprocess.CREATE_NEW_CONSOLE, **PIPES) as process:
        try:
            addresses = {}
            while "Ctrl-C" not in (printed := process.stdout.readline().decode("utf-8")):
                assert printed, process.stderr.read().decode("utf-8")
                addresses |= re.findall(r"(.+): (http\S+)", printed)
            yield process, addresses
        finally:
            process.kill()


def press_ctrl_c(process):
    subprocess.run([sys.executable, "-c", CTRL_C, str(process.pid)], check=True, **PIPES)
    out, err = process.communicate(timeout=PATIENCE_S)
    assert (process.returncode, out.strip()) == (0, b"Stopped."), (process.returncode, out, err)


def pythons():
    """The ids of the live processes of this Python, without the launchers of its environment."""
    ours = sys._base_executable.lower()
    rights = win32con.PROCESS_QUERY_INFORMATION | win32con.PROCESS_VM_READ | win32con.SYNCHRONIZE
    found = set()
    for process_id in win32process.EnumProcesses():
        try:
            handle = win32api.OpenProcess(rights, False, process_id)
            alive = win32event.WaitForSingleObject(handle, 0) == win32event.WAIT_TIMEOUT
            if alive and win32process.GetModuleFileNameEx(handle, 0).lower() == ours:
                found.add(process_id)
        except win32api.error:
            continue
    return found


def engagement(folder, name):
    """The solar farm under another id."""
    examples = shutil.copytree(EXAMPLES, folder / "przykłady", dirs_exist_ok=True)
    file = examples / "engagements" / "cieszanow-pv.yaml"
    text = file.read_text(encoding="utf-8").replace("id: cieszanow-pv", f"id: {name}")
    file.write_text(text.replace("../", f"{examples.as_posix()}/"), encoding="utf-8")
    return file


def open_workbench(address):
    with httpx.Client(trust_env=False, follow_redirects=True, timeout=PATIENCE_S) as browser:
        page = browser.get(address).raise_for_status()
        for screen in ("", "subject", "sales", "features", "calculation", "report"):
            draft = {"file": "engagements/cieszanow-pv.yaml"}
            shown = browser.get(page.url.join(f"/{screen}"), params=draft).raise_for_status()
            assert "Farma fotowoltaiczna" in shown.text, screen
        # Windows' registry can give scripts a type that browsers refuse to run.
        script = re.search(r'"(/_nicegui/[^"]+\.js)"', page.text)[1]
        assert "javascript" in browser.get(page.url.join(script)).headers["content-type"]


def check_demo(folder):
    out, _ = wycena("demo")
    assert re.search(r"cieszanow-pv-v1 .* 12,567,784\szł", out), out
    endings = [path.suffix for path in (folder / "dom" / "reports").iterdir()]
    assert endings.count(".pdf") == endings.count(".xlsx") == endings.count(".html") == 5
    wycena("replay", "cieszanow-pv-v1")
    wycena("report", "cieszanow-pv-v1", "--format", "docx")


def check_pipes_and_wildcards(folder):
    assert len(answer("ingest", EXAMPLES / "deeds" / "*.csv", "--direct")) == 4
    assert "m²" in wycena("show", "deeds")[0]
    with subprocess.Popen([WYCENA, "show", "deeds"], **PIPES) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def check_ids_in_two_cases(folder):
    for name in ("farma", "Farma"):
        wycena("value", engagement(folder, name), "--direct")
    assert len(list((folder / "dom" / "reports").glob("*.pdf"))) == 2


def check_open_files(folder):
    export, inbox = folder / "eksport", folder / "dom" / "inbox"
    wycena("ingest", EXAMPLES / "deeds" / "gryfice.csv", "--direct")
    wycena("export", export)
    before = {path: path.read_bytes() for path in export.iterdir()}
    inbox.mkdir()
    dropped = shutil.copy(EXAMPLES / "deeds" / "siedlce.csv", inbox)
    with held(dropped, win32con.GENERIC_WRITE, win32con.FILE_SHARE_READ):
        assert answer("monitor", "--direct")["waiting"] == ["siedlce.csv"]
    assert len(answer("monitor", "--direct")["files"]) == 1
    with held(export / "sales.parquet", shared=win32con.FILE_SHARE_READ):
        assert "sales.parquet: cannot be replaced" in wycena("export", export, status=2)[1]
    assert {path: path.read_bytes() for path in export.iterdir()} == before
    with held(dropped):
        assert "siedlce.csv is not in the backup" in wycena("backup", folder / "kopia")[1]
    assert answer("show", "deeds", "--home", folder / "kopia") == answer("show", "deeds")


def check_network_drive(folder):
    sys.path.append(str(Path(__file__).parents[1]))
    from benchmarks.register_files import Deal, write_geopackage

    with TemporaryDirectory(dir=os.environ["WYCENA_SHARE"]) as share:
        file = shutil.copy(write_geopackage(folder / "rejestr.gpkg", [Deal(price=123_000)]), share)
        wycena("ingest", file, "--direct")
    assert [sale["price_pln"] for sale in answer("show", "deeds")] == [123_000]


def check_workbench(folder):
    wycena("init", folder / "dom")
    with started("web", "--no-browser") as (process, addresses):
        open_workbench(addresses["Workbench"])
        press_ctrl_c(process)


def check_serve(folder):
    wycena("init", folder / "dom")
    others = pythons()
    with started("serve") as (process, addresses):
        httpx.get(addresses["Prefect UI"], trust_env=False, timeout=PATIENCE_S).raise_for_status()
        open_workbench(addresses["Workbench"])
        shutil.copy(engagement(folder, "wrzucona"), folder / "dom" / "inbox")
        eventually(lambda: list((folder / "dom" / "reports").glob("wrzucona-v1*.xlsx")))
        press_ctrl_c(process)
    eventually(lambda: pythons() <= others, 120)
    assert [run["run_id"] for run in answer("history")] == ["wrzucona-v1"]


def check_killed_service(folder):
    others = pythons()
    with started("serve"):
        # The command, the server, the runner, and the monitoring run that it starts with.
        eventually(lambda: len(pythons() - others) >= 4)
    eventually(lambda: pythons() <= others, 120)


def passes(check):
    with TemporaryDirectory(prefix="Biuro Żółć ", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        os.environ.update(WYCENA_HOME=str(folder / "dom"), PREFECT_HOME=str(folder / "prefect"))
        try:
            check(folder)
        except Exception:
            traceback.print_exc()
            for log in folder.glob("prefect/wycena.log"):
                print(log.read_text(encoding="utf-8")[-4000:])
            return False
    return True


def main(names):
    sys.stdout.reconfigure(encoding="utf-8")
    sys.stderr.reconfigure(encoding="utf-8")
    os.environ.pop("PREFECT_API_URL", None)
    checks = {name[6:]: check for name, check in globals().items() if name.startswith("check_")}
    if "WYCENA_SHARE" not in os.environ:
        del checks["network_drive"]
    if unknown := set(names) - set(checks):
        sys.exit(f"No check is called {', '.join(unknown)}. There are: {', '.join(checks)}.")
    print(f"Python {sys.version.split()[0]}, {locale.getencoding()}")
    failed = 0
    for name in names or checks:
        began = time.monotonic()
        failed += not (passed := passes(checks[name]))
        print(f"{'passed' if passed else 'FAILED'}  {name} ({time.monotonic() - began:.0f} s)")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
