"""The child of `wycena serve` that runs the deployments and watches the inbox."""

import asyncio
import os
import sys
from contextlib import suppress
from pathlib import Path
from uuid import UUID

import httpx
from prefect import get_client
from prefect.runner import Runner

from flows.deployments import declared, served
from flows.processes import when_dismissed
from wycena.workspace import Workspace

_POLL_S = 2
# If the server has gone first, a runner that is stopping would call it for minutes.
_PATIENCE_S = 15


async def _serve(workspace: Workspace, ready_file: Path) -> None:
    dismissed, loop = asyncio.Event(), asyncio.get_running_loop()
    when_dismissed(lambda: loop.call_soon_threadsafe(dismissed.set), _PATIENCE_S)
    # Two at least, so that a long revaluation does not hold up every submission.
    runner = Runner("wycena", query_seconds=_POLL_S, limit=max(os.cpu_count() or 0, 2))
    deployments = {
        entry["name"]: await runner.aadd_deployment(served(entry, workspace.home))
        for entry in declared()
    }
    async with asyncio.TaskGroup() as group:
        running = group.create_task(runner.start())
        running.add_done_callback(lambda _: dismissed.set())
        while not (runner.started or running.done()):
            await asyncio.sleep(0.1)
        ready_file.touch()
        watching = group.create_task(_watch(workspace.inbox, deployments["monitoring"]))
        await dismissed.wait()
        watching.cancel()
        if runner.started:
            await runner.astop()


async def _watch(inbox: Path, monitoring: UUID) -> None:
    """Start a monitoring run now, and whenever the inbox has changed and come to rest."""
    monitored, previous = None, await asyncio.to_thread(_listing, inbox)
    async with get_client() as client:
        while True:
            current = await asyncio.to_thread(_listing, inbox)
            if current == previous != monitored:
                with suppress(httpx.HTTPError):
                    await client.create_flow_run_from_deployment(monitoring)
                    monitored = current
            previous = current
            await asyncio.sleep(_POLL_S)


def _listing(inbox: Path) -> set[tuple[Path, int, int]]:
    listing = set()
    for path in (Path(folder, name) for folder, _, names in os.walk(inbox) for name in names):
        with suppress(OSError):
            status = path.stat()
            listing.add((path, status.st_size, status.st_mtime_ns))
    return listing


if __name__ == "__main__":
    asyncio.run(_serve(Workspace.at(sys.argv[1]), Path(sys.argv[2])))
