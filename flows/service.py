"""The Prefect server, its UI and the deployments of one workspace."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from filelock import FileLock, Timeout

from flows.processes import Child, child
from flows.runtime import address_file, service_lock
from flows.server import Server, bypass_proxy, local_server, log_path, prefect_home
from wycena.errors import InputError
from wycena.store.database import transaction
from wycena.workspace import Workspace

# Other commands take the workspace's lock for an instant, to see whether it is held.
_LOCK_TIMEOUT_S = 2


class ServiceStopped(Exception):
    """A part of the service ended by itself."""


@dataclass(frozen=True)
class Service:
    server: Server
    runner: Child

    def watch(self, seconds: float) -> None:
        time.sleep(seconds)
        for name, process in (("server", self.server.process), ("runner", self.runner)):
            if process.poll() is not None:
                raise ServiceStopped(f"Prefect's {name} has stopped. See {log_path()}.")


@contextmanager
def service(workspace: Workspace, port: int) -> Iterator[Service]:
    """Ready when the block begins. The runner stops first, so that the server records it."""
    with transaction(workspace):
        workspace.inbox.mkdir(exist_ok=True)
    bypass_proxy()
    with ExitStack() as stack:
        _hold(stack, service_lock(workspace), workspace.home, "Use the one that is running.")
        # Two services would overwrite each other's deployments.
        shared = FileLock(prefect_home() / "wycena-serve.lock")
        _hold(stack, shared, prefect_home(), "Give each workspace its own PREFECT_HOME.")
        address_file(workspace).unlink(missing_ok=True)
        server = stack.enter_context(local_server(port, temporary=False))
        ready_file = Path(stack.enter_context(TemporaryDirectory())) / "ready"
        settings = {
            "PREFECT_API_URL": server.api_url,
            "PREFECT_HOME": str(prefect_home()),
            "WYCENA_HOME": str(workspace.home),
        }
        arguments = (str(workspace.home), str(ready_file))
        runner = child(
            "flows.runner", *arguments, log=log_path(), settings=settings, folder=workspace.home
        )
        running = Service(server, stack.enter_context(runner))
        while not ready_file.exists():
            running.watch(0.1)
        address_file(workspace).write_text(server.api_url, encoding="utf-8")
        stack.callback(address_file(workspace).unlink, missing_ok=True)
        yield running


def _hold(stack: ExitStack, lock: FileLock, folder: Path, remedy: str) -> None:
    try:
        stack.enter_context(lock.acquire(timeout=_LOCK_TIMEOUT_S, blocking=True))
    except Timeout:
        raise InputError(str(folder), "another `wycena serve` is using it", remedy) from None
