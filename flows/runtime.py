"""Runs a flow from the command line, on whichever Prefect server is at hand."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar
from uuid import UUID

import httpx
from filelock import FileLock, Timeout
from prefect import get_client
from prefect.client.schemas.filters import TaskRunFilter, TaskRunFilterId
from prefect.context import SyncClientContext
from prefect.events.worker import EventsWorker
from prefect.logging.handlers import APILogWorker
from prefect.settings import PREFECT_API_URL, get_current_settings, temporary_settings

from flows.history import forget_old_runs
from flows.server import bypass_proxy, local_server
from tasks.step import begun_task_runs
from wycena.errors import InputError
from wycena.workspace import Workspace

R = TypeVar("R")

_RECORDING_TIMEOUT_S = 60
# The most that the API gives in one answer.
_PAGE = 200

_connected: ContextVar[bool] = ContextVar("connected", default=False)


def run_flow(workspace: Workspace, flow: Callable[..., R], **parameters: Any) -> R:
    with prefect_server(workspace):
        return flow(home=str(workspace.home), **parameters)


@contextmanager
def prefect_server(workspace: Workspace) -> Iterator[None]:
    """The block's flows use the running server, else one temporary server for them all."""
    with ExitStack() as stack:
        if not _connected.get():
            if api_url := running_server(workspace):
                stack.enter_context(connected_to(api_url))
            else:
                server = stack.enter_context(local_server(temporary=True))
                stack.enter_context(connected_to(server.api_url))
                forget_old_runs()
                stack.enter_context(_recording_task_runs())
        yield


def configured_server() -> str | None:
    """From PREFECT_API_URL, or from the user's Prefect profile."""
    return get_current_settings().api.url or None


def running_server(workspace: Workspace) -> str | None:
    """The API of the configured server, else of the one that serves this workspace."""
    if configured := configured_server():
        return configured
    try:
        api_url = address_file(workspace).read_text(encoding="utf-8")
        # The file outlives a service that is killed, and the lock does not.
        with service_lock(workspace):
            return None
    except Timeout:
        return api_url
    except OSError:
        return None


def address_file(workspace: Workspace) -> Path:
    return workspace.home / ".locks" / "serve.url"


def service_lock(workspace: Workspace) -> FileLock:
    """Held by `wycena serve` for as long as it runs."""
    return FileLock(workspace.home / ".locks" / "serve.lock", blocking=False)


@contextmanager
def connected_to(api_url: str) -> Iterator[None]:
    bypass_proxy()
    where = f"the Prefect server at {api_url}"
    with ExitStack() as stack:
        stack.enter_context(temporary_settings({PREFECT_API_URL: api_url}))
        try:
            stack.enter_context(SyncClientContext.get_or_create()).client.hello()
        except (RuntimeError, httpx.HTTPError, httpx.InvalidURL) as error:
            cause = str(error.__cause__ or error).partition("\n")[0]
            remedy = "Start it, or unset PREFECT_API_URL, or use --direct."
            raise InputError(where, f"does not answer ({cause})", remedy) from None
        stack.callback(_send_queued)
        stack.callback(_connected.reset, _connected.set(True))
        try:
            yield
        except httpx.TransportError:
            remedy = "`wycena history` shows what was stored before that."
            raise InputError(where, "stopped answering", remedy) from None


def _send_queued() -> None:
    for worker in (EventsWorker, APILogWorker):
        worker.drain_all(timeout=_RECORDING_TIMEOUT_S, at_exit=False)


@contextmanager
def _recording_task_runs() -> Iterator[None]:
    """A server records task runs some time after they end, and loses those it has not reached."""
    begun: list[UUID] = []
    token = begun_task_runs.set(begun)
    try:
        yield
    finally:
        begun_task_runs.reset(token)
        _send_queued()
        client, deadline = get_client(sync_client=True), time.monotonic() + _RECORDING_TIMEOUT_S
        while begun and time.monotonic() < deadline:
            time.sleep(0.1)
            some = TaskRunFilter(id=TaskRunFilterId(any_=begun[:_PAGE]))
            runs = client.read_task_runs(task_run_filter=some)
            ended = {run.id for run in runs if run.state and run.state.is_final()}
            begun = [task_run for task_run in begun if task_run not in ended]
