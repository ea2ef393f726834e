"""What is kept of old and abandoned flow runs, on a real server."""

from datetime import UTC, datetime, timedelta

import pytest

from flows.history import end_abandoned_runs, forget_old_runs

pytestmark = pytest.mark.slow


def recorded(api, flow, days_ago, **more):
    began = (datetime.now(UTC) - timedelta(days=days_ago)).isoformat()
    state = {"type": "SCHEDULED", "state_details": {"scheduled_time": began}}
    flow_id = api.call("/flows/", {"name": flow})["id"]
    run = api.call("/flow_runs/", {"flow_id": flow_id, "state": state, **more})
    api.call("/artifacts/", {"flow_run_id": run["id"], "type": "markdown", "data": "a chart"})
    return run


def test_our_old_runs_go_with_their_artifacts_and_no_others_do(connected):
    old, recent = (recorded(connected, "monitoring", days) for days in (91, 89))
    foreign = recorded(connected, "the user's own flow", 400)
    forget_old_runs()
    assert not connected.runs(id=old["id"])
    artifacts = connected.call("/artifacts/filter", {"sort": "CREATED_DESC"})
    assert old["id"] not in {artifact["flow_run_id"] for artifact in artifacts}
    for kept in (recent, foreign):
        assert connected.runs(id=kept["id"]) and connected.artifacts(kept)


def test_a_run_that_lost_power_is_ended(connected):
    flow_id = connected.call("/flows/", {"name": "abandoned"})["id"]
    deployment = connected.call("/deployments/", {"name": "abandoned", "flow_id": flow_id})["id"]
    lost, waiting = (recorded(connected, "abandoned", 0, deployment_id=deployment) for _ in "12")
    connected.call(f"/flow_runs/{lost['id']}/set_state", {"state": {"type": "RUNNING"}})
    end_abandoned_runs([deployment])
    assert connected.runs(id=lost["id"], state_name="Crashed")
    assert connected.runs(id=waiting["id"], state_name="Scheduled")
