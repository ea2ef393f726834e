"""A workspace's life as a user sees it: first the temporary server, then `wycena serve`."""

import json
import shutil
import signal
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from filelock import FileLock
from playwright.sync_api import expect, sync_playwright

from tests.servers import PATIENCE_S, SCRIPTS, Api, command, environment, eventually
from tests.submitted import copy_examples, edit
from wycena.store.runs import list_runs
from wycena.store.submissions import unfinished_submissions
from wycena.workspace import Workspace

pytestmark = pytest.mark.slow

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
TITLE = "<b>Farma</b> *2* MW"


@contextmanager
def serving(env):
    line = [SCRIPTS / "wycena", "serve", "--port", "0"]
    pipe = subprocess.PIPE
    with subprocess.Popen(line, env=env, stdout=pipe, stderr=pipe, text=True) as process:
        try:
            first_line = process.stdout.readline()
            assert first_line.startswith("Prefect UI: http://127.0.0.1:"), process.stderr.read()
            assert first_line.endswith("/v2/\n")
            workbench = process.stdout.readline().split()[-1]
            yield process, first_line.split()[-1].removesuffix("/v2/"), workbench
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def firm(tmp_path_factory):
    """One valuation and one submission are made before the service starts."""
    folder = tmp_path_factory.mktemp("firm")
    env = environment(WYCENA_HOME=folder / "home", PREFECT_HOME=folder / "prefect")
    examples = copy_examples(folder / "examples")
    solar = examples / "engagements" / "cieszanow-pv.yaml"
    edit(solar, "Farma fotowoltaiczna 2 MW, Cieszanów", TITLE)
    early = edit(solar, "id: cieszanow-pv", "id: early", to="early.yaml")
    valued = command(env, "wycena", "value", solar, "--json")
    submitted = command(env, "wycena", "submit", early, "--json")
    with serving(env) as (process, address, workbench):
        api = Api(f"{address}/api")
        api.reschedule_monitoring(active=False)
        yield SimpleNamespace(
            env=env,
            workspace=Workspace(folder / "home"),
            examples=examples,
            solar=solar,
            valued=valued,
            submitted=submitted,
            process=process,
            address=address,
            workbench=workbench,
            api=api,
        )


def test_the_temporary_server_is_quiet(firm):
    assert (firm.valued.returncode, firm.valued.stderr) == (0, "")
    printed = json.loads(firm.valued.stdout)
    assert (printed["run_id"], len(printed["reports"])) == ("cieszanow-pv-v1", 3)


def test_all_that_ran_on_the_temporary_server_is_there_later(firm):
    [run] = firm.api.runs(name="cieszanow-pv-v1", state_name="Completed")
    tasks = firm.api.tasks(run)
    # Three tasks for each of four files, thirteen up to the stored run, and three after it.
    assert [task["state_name"] for task in tasks.values()] == ["Completed"] * (3 * 4 + 15 + 3)
    assert "Stored as cieszanow-pv-v1." in firm.api.logs(run)
    assert {"cieszanow-pv-summary", "cieszanow-pv-charts"} <= firm.api.artifacts(run).keys()


def test_a_submission_made_while_it_was_down_is_picked_up(firm):
    assert json.loads(firm.submitted.stdout)["announced"] is False
    assert "The next monitoring run will pick it up" in firm.submitted.stderr
    run = firm.api.ended(name="early-v1")
    assert run["state_name"] == "Completed"
    assert run["parent_task_run_id"]
    firm.api.ended(deployment_id=firm.api.deployment("monitoring")["id"], state_name="Completed")


def test_a_submitted_engagement_ends_as_one_stored_run(firm):
    file = edit(firm.solar, "id: cieszanow-pv", "id: '007'", to="twice.yaml")
    answers = [command(firm.env, "wycena", "submit", file, "--json") for _ in range(2)]
    assert [json.loads(answer.stdout)["new"] for answer in answers] == [True, False]
    run = firm.api.ended(name="007-v1")
    [stored] = list_runs(firm.workspace, "007")
    assert (run["state_name"], stored.flow_run_id) == ("Completed", run["id"])
    assert run["created_by"]["type"] == "AUTOMATION"


def test_a_failure_in_the_inbox_shows_its_cause(firm):
    (firm.workspace.inbox / "typo.yaml").write_text("id: typo\nlnd: {}")
    run = firm.api.ended(name="typo")
    [failed] = unfinished_submissions(firm.workspace, "typo")
    assert run["state_name"] == "Failed"
    assert "Did you mean 'land'?" in failed.error
    assert run["state"]["message"] == failed.error


def test_monitoring_runs_one_at_a_time(firm):
    monitoring = firm.api.deployment("monitoring")["id"]
    start = f"/deployments/{monitoring}/create_flow_run"
    eventually(lambda: all(run["end_time"] for run in firm.api.runs(deployment_id=monitoring)))
    # Whichever run comes first cannot end while this lock is held.
    with FileLock(firm.workspace.home / ".locks" / "monitoring.lock"):
        for name in ("one", "other"):
            firm.api.call(start, {"name": name, "state": {"type": "SCHEDULED"}})
        [refused] = eventually(lambda: firm.api.runs(state_name="Cancelled"))
    [taken] = {"one", "other"} - {refused["name"]}
    assert "concurrency limit" in refused["state"]["message"]
    eventually(lambda: not firm.api.runs(name=taken))


def test_bad_input_is_one_line_in_the_terminal_and_has_no_traceback_in_the_ui(firm):
    file = edit(firm.solar, "market: podkarpackie", "market: podkarpacki", to="market.yaml")
    result = command(firm.env, "wycena", "value", file)
    [line] = result.stderr.splitlines()
    assert (result.returncode, result.stdout) == (2, "")
    assert line.startswith("Error: market.yaml") and "Did you mean 'podkarpackie'?" in line
    [run] = firm.api.runs(name="market", state_name="Failed")
    assert not any("Traceback" in message for message in firm.api.logs(run))


def test_a_second_service_is_refused(firm):
    result = command(firm.env, "wycena", "serve", "--port", "0")
    assert result.returncode == 2
    assert "another `wycena serve` is using it" in result.stderr


def test_other_web_pages_may_not_call_the_api(firm):
    headers = {"Origin": "http://localhost:1"}
    answer = httpx.get(f"{firm.api.url}/health", headers=headers, trust_env=False)
    assert "access-control-allow-origin" not in answer.headers


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_the_ui_shows_the_graph_and_the_artifacts(firm):
    [run] = firm.api.runs(name="cieszanow-pv-v1")
    [summary] = firm.api.call(
        "/artifacts/filter", {"artifacts": {"key": {"any_": ["cieszanow-pv-summary"]}}}
    )
    expect.set_options(timeout=PATIENCE_S * 1000)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.goto(f"{firm.address}/v2/runs/flow-run/{run['id']}")
        expect(page.locator("canvas")).to_be_visible()
        page.goto(f"{firm.address}/v2/artifacts/artifact/{summary['id']}")
        expect(page.get_by_role("heading", name=TITLE)).to_be_visible()
        expect(page.get_by_role("cell", name="Market value")).to_be_visible()


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_the_workbench_saves_through_the_flow_and_links_to_its_run(firm):
    shutil.copy(firm.examples / "engagements" / "let-warehouse.yaml", firm.workspace.home)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.set_default_timeout(PATIENCE_S * 1000)
        page.goto(firm.workbench.replace("/?", "/report?file=let-warehouse.yaml&"))
        page.wait_for_function("window.did_handshake")
        page.get_by_role("button", name="Zapisz wersję").click()
        link = page.get_by_role("link", name="Przebieg w Prefect").get_attribute("href")
    run = firm.api.ended(name="let-warehouse-v1", state_name="Completed")
    assert link == f"{firm.address}/v2/runs/flow-run/{run['id']}"


def descendants(process_id):
    lists = Path(f"/proc/{process_id}/task").glob("*/children")
    children = [int(word) for listed in lists for word in listed.read_text().split()]
    return [each for child in children for each in (child, *descendants(child))]


def is_server_or_runner(process_id):
    try:
        words = Path(f"/proc/{process_id}/cmdline").read_text().split("\0")
    except OSError:
        return False
    return "flows.server" in words or "flows.runner" in words


def is_gone(process_id):
    try:
        return Path(f"/proc/{process_id}/stat").read_text().rpartition(") ")[2].startswith("Z")
    except OSError:
        return True


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="needs Linux's /proc")
@pytest.mark.parametrize("sent", ["SIGINT", "SIGKILL"])
def test_it_leaves_no_child_behind(firm, sent):
    firm.process.terminate()
    assert firm.process.wait(PATIENCE_S) == 0
    with serving(firm.env) as (process, address, _):
        # The server, the runner, and the monitoring run that it starts with.
        eventually(lambda: len(descendants(process.pid)) >= 3)
        children = descendants(process.pid)
        parts = list(filter(is_server_or_runner, children))
        assert len(parts) >= 2
        process.send_signal(getattr(signal, sent))
        _, err = process.communicate(timeout=PATIENCE_S)
    if sent == "SIGINT":
        assert (process.returncode, err) == (0, "Starting Prefect ...\n")
        assert all(map(is_gone, parts))
    # Python's resource tracker ends only after its parent, and a killed grandchild takes a moment.
    eventually(lambda: all(map(is_gone, children)))
    # The port is free again.
    socket.create_server(("127.0.0.1", httpx.URL(address).port)).close()
