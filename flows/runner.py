"""The child of `wycena serve` that runs the deployments and watches the inbox."""

import asyncio
import os
import sys
import time
from contextlib import suppress
from pathlib import Path
from uuid import UUID

import httpx
from prefect import get_client
from prefect.client.orchestration import PrefectClient
from prefect.exceptions import ObjectNotFound
from prefect.runner import Runner

from flows.deployments import declared, served
from flows.history import end_abandoned_runs, forget_old_runs, under_way
from flows.processes import when_dismissed
from wycena.workspace import Workspace

_RUNNER_POLL_S = 0.5
_INBOX_POLL_S = 0.25
# A large inbox, or one on a network drive, is listed for at most this share of the time.
_LISTING_SHARE = 0.1
_TIDYING_S = 3600
# If the server has gone first, a runner that is stopping would call it for minutes.
_PATIENCE_S = 15


async def _serve(workspace: Workspace, ready_file: Path) -> None:
    dismissed, loop = asyncio.Event(), asyncio.get_running_loop()
    when_dismissed(lambda: loop.call_soon_threadsafe(dismissed.set), _PATIENCE_S)
    # Two at least, so that a long revaluation does not hold up every submission.
    runner = Runner("wycena", query_seconds=_RUNNER_POLL_S, limit=max(os.cpu_count() or 0, 2))
    deployments = {
        entry["name"]: await runner.aadd_deployment(served(entry, workspace.home))
        for entry in declared()
    }
    await asyncio.to_thread(end_abandoned_runs, deployments.values())
    async with asyncio.TaskGroup() as group:
        running = group.create_task(runner.start())
        running.add_done_callback(lambda _: dismissed.set())
        while not (runner.started or running.done()):
            await asyncio.sleep(0.1)
        ready_file.touch()
        watching = group.create_task(_watch(workspace.inbox, deployments["monitoring"]))
        tidying = group.create_task(_tidy())
        await dismissed.wait()
        watching.cancel()
        tidying.cancel()
        if runner.started:
            await runner.astop()


async def _watch(inbox: Path, monitoring: UUID) -> None:
    """Start a monitoring run now, and whenever the inbox has changed and come to rest.

    The run itself waits for files to settle, so that wait passes while its process starts.
    """
    monitored, previous = None, None
    async with get_client() as client:
        while True:
            began = time.monotonic()
            current = await asyncio.to_thread(_listing, inbox)
            listing_s = time.monotonic() - began
            if current == previous != monitored:
                with suppress(httpx.HTTPError, ObjectNotFound):
                    if await _start_alone(client, monitoring):
                        monitored = current
            previous = current
            await asyncio.sleep(max(_INBOX_POLL_S, listing_s / _LISTING_SHARE))


async def _start_alone(client: PrefectClient, deployment: UUID) -> bool:
    """Whether a new run began. One that is under way may have looked at the inbox already."""
    if await client.read_flow_runs(flow_run_filter=under_way([deployment]), limit=1):
        await asyncio.sleep(_RUNNER_POLL_S)
        return False
    run = await client.create_flow_run_from_deployment(deployment)
    while run.state and run.state.is_scheduled():
        await asyncio.sleep(_RUNNER_POLL_S)
        run = await client.read_flow_run(run.id)
    # A scheduled run may have taken the one place first.
    return not (run.state and run.state.is_cancelled())


async def _tidy() -> None:
    while True:
        await asyncio.to_thread(forget_old_runs)
        await asyncio.sleep(_TIDYING_S)


def _listing(inbox: Path) -> set[tuple[Path, int, int]]:
    listing = set()
    for path in (Path(folder, name) for folder, _, names in os.walk(inbox) for name in names):
        with suppress(OSError):
            status = path.stat()
            listing.add((path, status.st_size, status.st_mtime_ns))
    return listing


if __name__ == "__main__":
    asyncio.run(_serve(Workspace.at(sys.argv[1]), Path(sys.argv[2])))
