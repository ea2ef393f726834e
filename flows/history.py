"""Keeps the records of our own Prefect servers true and bounded."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from uuid import UUID

import httpx
from prefect import get_client
from prefect.client.schemas.filters import ArtifactFilter, FlowFilter, FlowRunFilter
from prefect.exceptions import ObjectNotFound
from prefect.settings import get_current_settings
from prefect.states import Crashed

from flows.deployments import declared

# Few enough not to hold up a command, and far more than are made between two calls.
_FORGOTTEN_AT_ONCE = 50


def under_way(deployments: Iterable[UUID]) -> FlowRunFilter:
    states = {"type": {"any_": ["PENDING", "RUNNING", "CANCELLING"]}}
    return FlowRunFilter.model_validate(
        {"deployment_id": {"any_": list(deployments)}, "state": states}
    )


def end_abandoned_runs(deployments: Iterable[UUID]) -> None:
    """Call it before a runner starts. A run that lost power would hold its place for ever."""
    crashed = "The service stopped while it ran."
    with get_client(sync_client=True) as client:
        for run in client.read_flow_runs(flow_run_filter=under_way(deployments)):
            client.set_flow_run_state(run.id, Crashed(message=crashed), force=True)


def forget_old_runs() -> None:
    """Delete some runs of our flows, with their tasks, logs and artifacts, once past retention.

    Prefect's own vacuum would also delete the runs of whatever else shares its folder.
    """
    retention = get_current_settings().server.services.db_vacuum.retention_period
    ours = FlowFilter.model_validate({"name": {"any_": [entry["name"] for entry in declared()]}})
    old = FlowRunFilter.model_validate(
        {"expected_start_time": {"before_": datetime.now(UTC) - retention}}
    )
    # What is missed now goes the next time.
    with suppress(httpx.HTTPError, ObjectNotFound), get_client(sync_client=True) as client:
        runs = client.read_flow_runs(
            flow_filter=ours, flow_run_filter=old, limit=_FORGOTTEN_AT_ONCE
        )
        for run in runs:
            its = ArtifactFilter.model_validate({"flow_run_id": {"any_": [run.id]}})
            while artifacts := client.read_artifacts(artifact_filter=its):
                for artifact in artifacts:
                    client.delete_artifact(artifact.id)
            client.delete_flow_run(run.id)
