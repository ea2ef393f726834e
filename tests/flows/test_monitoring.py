"""The monitoring and revaluation flows on a real server."""

import shutil

import httpx
import pytest

from benchmarks import revaluation
from flows.monitoring import monitoring_flow
from flows.revaluation import revaluation_flow
from flows.runtime import run_flow
from tasks import alerts
from tests.monitored import ON, Office, bare_land, deeds, steady
from tests.servers import eventually
from wycena.runs.workers import revalue_directly
from wycena.store.monitoring import list_alerts
from wycena.store.portfolio import list_records
from wycena.store.runs import load_run
from wycena.workspace import Workspace

pytestmark = pytest.mark.slow


def events(api, workspace):
    found = api.call("/events/filter", {"filter": {"event": {"prefix": ["wycena.alert."]}}})
    return [each for each in found["events"] if each["payload"]["home"] == str(workspace.home)]


def test_the_flow_does_what_direct_does_and_shows_it(connected, workspace, tmp_path):
    offices = Office(workspace), Office(Workspace(tmp_path / "direct"))
    for office in offices:
        office.drop("a.csv", deeds("north", steady(100)))
        office.drop("bad.csv", "no table")
        office.drop("plot.yaml", bare_land(report={"formats": []}))
    outcome, direct = run_flow(workspace, monitoring_flow, on=ON), offices[1].run()
    stamped = {"__all__": {"created_at", "occasion"}}
    differing = {"markets": stamped, "alerts": stamped}
    assert outcome.model_dump(exclude=differing) == direct.model_dump(exclude=differing)

    flow_run_id = load_run(workspace, "plot-v2").flow_run_id
    [run] = connected.runs(id=flow_run_id, name=f"markets at {ON}", state_name="Completed")
    shown = connected.artifacts(run)
    assert "plot-v2" in shown["monitoring-findings"] and "image/png" in shown["north-market"]
    task = eventually(lambda: connected.tasks(run).get("snapshot north"))
    assert task["task_inputs"]["after"]
    [event] = events(connected, workspace)
    assert event["event"] == "wycena.alert.file_refused"
    assert event["resource"]["prefect.resource.id"] == "wycena.file.bad.csv"
    assert event["payload"]["message"] == outcome.alerts[0].message


def test_an_alert_that_could_not_be_sent_is_sent_once_by_a_later_run(
    connected, workspace, monkeypatch
):
    def down(_):
        raise httpx.ConnectError("refused")

    office = Office(workspace)
    office.drop("bad.csv", "no table")
    office.run()
    with monkeypatch.context() as outage:
        outage.setattr(alerts, "_post", down)
        assert run_flow(workspace, monitoring_flow, on=ON).is_quiet
    assert len(list_alerts(workspace, unsent=True)) == 1 and not events(connected, workspace)
    for _ in range(2):
        run_flow(workspace, monitoring_flow, on=ON)
        assert not list_alerts(workspace, unsent=True)
        assert len(events(connected, workspace)) == 1


@pytest.mark.parametrize("dask", [False, True])
def test_a_portfolio_is_one_task_a_batch(connected, workspace, tmp_path, dask):
    revaluation.fill_portfolio(workspace, 12)
    twin = Workspace(shutil.copytree(workspace.home, tmp_path / "direct"))
    # The two examples of 2026 cannot go back to this date, so four copies fail.
    on = ON.replace(year=2025)
    outcome = run_flow(workspace, revaluation_flow, on=on, dask=dask, workers=2)
    assert outcome == revalue_directly(twin, list_records(twin), on)
    assert (len(outcome.revalued), len(outcome.failed)) == (8, 4)

    flow_run_id = load_run(workspace, outcome.revalued[0].run_id).flow_run_id
    [run] = connected.runs(id=flow_run_id, state_name="Failed")
    assert "cannot go back" in connected.artifacts(run)["portfolio-revaluation"]

    def ended():
        tasks = connected.tasks(run)
        return sorted(name.split()[0] for name in tasks if tasks[name]["state_name"] == "Completed")

    eventually(lambda: ended() == ["list", "publish", "store", "value"])
