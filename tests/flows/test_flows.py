"""The flows on a real server, in this process and under a worker."""

import json
import os
import signal
import socket
import subprocess
from datetime import UTC, datetime, timedelta

import duckdb
import pytest
from prefect.settings import PREFECT_API_URL, temporary_settings

from data import EXAMPLES
from flows.deployments import PREFECT_YAML
from flows.runtime import address_file, run_flow, running_server, service_lock
from flows.server import local_server
from flows.submissions import announce
from flows.valuation import valuation_flow
from tasks import artifacts
from tests.servers import SCRIPTS, command, environment, eventually
from tests.submitted import copy_examples, edit
from wycena.errors import InputError
from wycena.intake import ingestion
from wycena.runs.appraisals import appraise_file
from wycena.runs.direct import value_file
from wycena.runs.submissions import submit
from wycena.store import database
from wycena.store.runs import list_runs, load_run
from wycena.workspace import Workspace

pytestmark = pytest.mark.slow

SOLAR = EXAMPLES / "engagements" / "cieszanow-pv.yaml"
EXAMPLE_FILES = [*EXAMPLES.glob("engagements/*.yaml"), *EXAMPLES.glob("appraisals/*.yaml")]


def value(workspace, path=SOLAR, **parameters):
    parameters = {"reports": False} | parameters
    return run_flow(workspace, valuation_flow, engagement_file=str(path), **parameters)


@pytest.mark.parametrize("path", sorted(EXAMPLE_FILES), ids=lambda path: path.stem)
def test_the_flow_and_direct_store_the_same_run(connected, workspace, wycena, tmp_path, path):
    is_appraisal = path.parent.name == "appraisals"
    printed = wycena("appraise" if is_appraisal else "value", path, "--json", "--no-report").json
    direct = (appraise_file if is_appraisal else value_file)(Workspace(tmp_path / "direct"), path)
    stored = load_run(workspace, printed["run_id"])
    differing = {"created_at", "flow_run_id"}
    assert stored.model_dump(exclude=differing) == direct.model_dump(exclude=differing)
    [run] = connected.runs(id=stored.flow_run_id, name=stored.run_id, state_name="Completed")
    assert stored.run_id in connected.artifacts(run)[f"{stored.engagement}-summary"]


def test_the_graph_follows_the_method(connected, workspace):
    [run] = connected.runs(id=value(workspace).run.flow_run_id)
    eventually(lambda: "publish summary" in connected.tasks(run))
    names = {task["id"]: name for name, task in connected.tasks(run).items()}
    before = {
        name: {names[each["id"]] for inputs in task["task_inputs"].values() for each in inputs}
        for name, task in connected.tasks(run).items()
    }
    assert [name for name in before if not before[name]] == ["read engagement"]
    assert before["store pv.csv"] == {"read pv.csv"}
    assert "store pv.csv" in before["load evidence"]
    assert {"select sales", "time correction"} <= before["land"]
    assert before["findings"] >= {"land", "construction costs", "income", "discount rate"}
    assert before["value"] == {"findings"}
    assert "assemble" in before["draft run"]
    assert before["store run"] == {"draft run"}


def test_a_run_stands_without_its_reports_and_artifacts(connected, workspace, monkeypatch):
    value_file(workspace, SOLAR)
    workspace.reports.write_text("a file where the folder should be")
    monkeypatch.setattr(artifacts, "create_markdown_artifact", None)
    outcome = value(workspace, reports=True)
    assert {warning.code for warning in outcome.warnings} == {"report_failed", "not_published"}
    assert connected.runs(id=outcome.run.flow_run_id, state_name="Completed")


def test_ingest_stores_the_good_files_and_fails_for_the_bad(connected, wycena, tmp_path):
    deeds = tmp_path / "deeds.csv"
    deeds.write_text("Data;Pow. [m2];Cena [zł]\n2021-03-01;50;900\n2021-03-02;60;<b>\n", "utf-8")
    result = wycena("ingest", tmp_path / "missing.csv", deeds, "--market", "Łódź", "--json")
    assert result.status == 2
    assert [each["status"] for each in json.loads(result.out)] == ["refused", "stored"]
    [run] = connected.runs(name="Łódź", state_name="Failed")
    assert "missing.csv: there is no such file" in run["state"]["message"]
    [rows] = connected.artifacts(run).values()
    assert "Rejected rows (1 of 1)" in rows and r"\<b\>" in rows


def test_a_fault_of_the_disk_is_retried(connected, workspace, monkeypatch):
    faults, stage_file = [OSError("stale file handle")], ingestion.stage_file

    def flaky(workspace, arrival):
        if faults:
            raise faults.pop()
        return stage_file(workspace, arrival)

    monkeypatch.setattr(ingestion, "stage_file", flaky)
    assert value(workspace).run.run_id == "cieszanow-pv-v1"
    assert not faults


def test_a_run_that_the_disk_refuses_once_is_stored_once(connected, workspace, monkeypatch):
    faults = [duckdb.IOException('Could not write file "a.wal": No space left on device')]
    commit = database._commit

    def flaky(connection):
        if faults and database.column(connection, "SELECT run_id FROM runs"):
            raise faults.pop()
        commit(connection)

    monkeypatch.setattr(database, "_commit", flaky)
    assert value(workspace).run.run_id == "cieszanow-pv-v1"
    assert not faults


def test_a_second_event_is_skipped(connected, workspace, tmp_path):
    file = copy_examples(tmp_path / "examples") / "engagements" / SOLAR.name
    submission, _ = submit(workspace, edit(file, "id: cieszanow-pv", "id: once", to="once.yaml"))
    outcomes = [value(workspace, file, submission_id=submission.submission_id) for _ in range(2)]
    assert (outcomes[0].run.run_id, outcomes[1]) == ("once-v1", None)
    [skipped] = connected.runs(state_name="Skipped", name="cieszanow-pv")
    assert skipped["state"]["message"] == "Submission 1 is done: once-v1"


def test_a_configured_server_that_is_down(workspace, wycena):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with temporary_settings({PREFECT_API_URL: f"http://127.0.0.1:{deaf.getsockname()[1]}/api"}):
            valued, submitted = wycena("value", SOLAR), wycena("submit", SOLAR, "--json")
    assert valued.status == 2
    assert "does not answer" in valued.err and "--direct" in valued.err
    assert submitted.json.items() >= {"status": "waiting", "announced": False}.items()


def test_the_service_is_used_only_while_it_lives(workspace):
    with temporary_settings(restore_defaults={PREFECT_API_URL}):
        with service_lock(workspace):
            address_file(workspace).write_text("its address")
            assert running_server(workspace) == "its address"
        assert running_server(workspace) is None


def test_a_port_in_use_is_refused(api):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        server = local_server(taken.getsockname()[1], temporary=False)
        with pytest.raises(InputError, match="Give --port another"), server:
            pass


@pytest.fixture
def worker(api, workspace, tmp_path):
    """The steps of docs/service.md."""
    env = environment(
        WYCENA_HOME=workspace.home,
        PREFECT_HOME=tmp_path / "prefect",
        PREFECT_API_URL=api.url,
        PREFECT_WORKER_QUERY_SECONDS=1,
        DO_NOT_TRACK=1,
    )
    for words in ("work-pool create wycena --type process", "deploy --all"):
        done = command(env, "prefect", "--no-prompt", *words.split(), cwd=PREFECT_YAML.parent)
        assert done.returncode == 0, done.stdout + done.stderr
    api.reschedule_monitoring(active=False)
    line = [SCRIPTS / "prefect", "worker", "start", "--pool", "wycena", "--limit", "2"]
    with subprocess.Popen(line, env=env, cwd=tmp_path, start_new_session=True) as process:
        yield
        os.killpg(process.pid, signal.SIGKILL)


@pytest.mark.skipif(os.name != "posix", reason="stops the worker's process group")
def test_every_deployment_runs_under_a_worker(connected, worker, workspace):
    api = connected

    def start(name, **parameters):
        path = f"/deployments/{api.deployment(name)['id']}/create_flow_run"
        api.call(path, {"parameters": parameters})

    def ended(name, **wanted):
        return api.ended(deployment_id=api.deployment(name)["id"], **wanted)["state_name"]

    start("ingest", files=[str(EXAMPLES / "deeds" / "siedlce.csv")])
    for path in (SOLAR, EXAMPLES / "appraisals" / "heating.yaml"):
        announce(workspace, submit(workspace, path)[0])
    assert [ended(name) for name in ("ingest", "valuation", "appraisal")] == ["Completed"] * 3
    assert {run.run_id for run in list_runs(workspace)} == {"cieszanow-pv-v1", "heating-v1"}

    [declared] = api.deployment("monitoring")["schedules"]
    assert declared["schedule"]["timezone"] == "Europe/Warsaw"
    # A quarter of an hour is too long to wait.
    soon = {"interval": 120, "anchor_date": str(datetime.now(UTC) + timedelta(seconds=15))}
    api.reschedule_monitoring(schedule=soon, active=True)
    start("revaluation", on="2021-12-31")
    assert ended("monitoring", auto_scheduled=True) == ended("revaluation") == "Completed"
    assert load_run(workspace, "cieszanow-pv-v2").origin == "revaluation"
