"""The deployments of prefect.yaml, in the form that a runner serves."""

from importlib import import_module
from pathlib import Path
from typing import Any

import yaml
from prefect import Flow
from prefect.client.schemas.objects import ConcurrencyLimitConfig
from prefect.deployments.runner import RunnerDeployment
from prefect.events import DeploymentEventTrigger
from prefect.schedules import Cron
from prefect.types.entrypoint import EntrypointType

# A wheel holds the file within this package, and a checkout beside it.
_PACKAGED = Path(__file__).parent / "prefect.yaml"
PREFECT_YAML = _PACKAGED if _PACKAGED.exists() else Path(__file__).parents[1] / "prefect.yaml"


def declared() -> list[dict[str, Any]]:
    return list(yaml.safe_load(PREFECT_YAML.read_text(encoding="utf-8"))["deployments"])


def flow_of(entry: dict[str, Any]) -> Flow[..., Any]:
    module, _, name = entry["entrypoint"].rpartition(".")
    flow: Flow[..., Any] = getattr(import_module(module), name)
    return flow


def served(entry: dict[str, Any], home: Path) -> RunnerDeployment:
    limit = entry.get("concurrency_limit")
    return RunnerDeployment.from_flow(
        flow_of(entry),
        name=entry["name"],
        schedules=[
            Cron(each["cron"], timezone=each["timezone"], slug=each["slug"])
            for each in entry.get("schedules", ())
        ],
        triggers=[DeploymentEventTrigger(**each) for each in entry.get("triggers", ())],
        concurrency_limit=limit and ConcurrencyLimitConfig(**limit),
        parameters={"home": str(home)},
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
