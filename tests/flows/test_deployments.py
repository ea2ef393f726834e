"""prefect.yaml, held to the flows."""

import inspect

import pytest

from flows.deployments import declared, flow_of, served
from tasks import NO_TELEMETRY

each_deployment = pytest.mark.parametrize("entry", declared(), ids=lambda entry: entry["name"])


def test_every_flow_is_deployed_under_its_own_name():
    names = ["ingest", "monitoring", "valuation", "appraisal", "revaluation"]
    assert [entry["name"] for entry in declared()] == names
    assert [flow_of(entry).name for entry in declared()] == names


@each_deployment
def test_schedules_and_triggers_fit_the_flow(entry):
    signature = inspect.signature(flow_of(entry).fn)
    assert "home" in signature.parameters
    for start in (*entry.get("schedules", ()), *entry.get("triggers", ())):
        signature.bind(**start.get("parameters", {}))


@each_deployment
def test_serve_leaves_out_nothing_that_is_declared(entry, tmp_path):
    known = {"name", "entrypoint", "work_pool", "schedules", "triggers", "concurrency_limit"}
    assert entry.keys() <= known
    deployment = served(entry, tmp_path)
    assert deployment.entrypoint == entry["entrypoint"]
    assert deployment.concurrency_limit == entry.get("concurrency_limit", {}).get("limit")
    assert entry.get("schedules", []) == [
        {"cron": each.schedule.cron, "timezone": each.schedule.timezone, "slug": each.slug}
        for each in deployment.schedules or ()
    ]
    assert [(set(t["expect"]), t["parameters"]) for t in entry.get("triggers", ())] == [
        (trigger.expect, trigger.parameters) for trigger in deployment.triggers
    ]


@each_deployment
def test_a_worker_runs_it_without_telemetry(entry):
    assert entry["work_pool"]["job_variables"]["env"] == NO_TELEMETRY
