"""A Prefect server on loopback, in a child process.

Prefect's own launcher imports the whole server into the parent too, which takes seconds, and its
child outlives a parent that is killed.
"""

import os
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
from filelock import FileLock
from prefect.settings import get_current_settings

from flows.processes import Child, child, when_dismissed
from wycena.errors import InputError

HOST = "127.0.0.1"

# A first start builds Prefect's database, which takes 15 s on an idle machine.
_START_TIMEOUT_S = 300


@dataclass(frozen=True)
class Server:
    address: str
    process: Child

    @property
    def api_url(self) -> str:
        return f"{self.address}/api"

    @property
    def ui_url(self) -> str:
        """The bare address may lead to the older UI, which Prefect is retiring."""
        return f"{self.address}/v2/"


def prefect_home() -> Path:
    home = get_current_settings().home.absolute()
    try:
        home.mkdir(parents=True, exist_ok=True)
        (home / "wycena.log").touch()
    except OSError as error:
        raise InputError(
            str(home),
            f"cannot hold Prefect's records ({error.strerror})",
            "Set PREFECT_HOME to a folder that you can write to, or use --direct.",
        ) from None
    return home


def log_path() -> Path:
    return prefect_home() / "wycena.log"


@contextmanager
def local_server(port: int = 0, *, temporary: bool) -> Iterator[Server]:
    """Port 0 is any free one. A temporary server has no UI and no scheduler."""
    home = prefect_home()
    with ExitStack() as running:
        # Two servers must not build one database at once.
        with FileLock(home / "wycena-start.lock"):
            port = _free_port(port)
            address = f"http://{HOST}:{port}"
            settings = {
                "PREFECT_API_URL": f"{address}/api",
                "PREFECT_SERVER_UI_API_URL": "/api",
                "PREFECT_SERVER_UI_ENABLED": str(not temporary),
                "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
                "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(home / "wycena-ui"),
                # By default any web page that the user opens could call the API.
                "PREFECT_SERVER_CORS_ALLOWED_ORIGINS": address,
            }
            arguments = (str(port), "temporary" if temporary else "lasting")
            process = child(__name__, *arguments, log=log_path(), settings=settings)
            server = Server(address, running.enter_context(process))
            _wait_until_healthy(server)
        yield server


def bypass_proxy() -> None:
    """An office's proxy cannot reach this machine's loopback."""
    listed = os.environ.get("no_proxy") or os.environ.get("NO_PROXY") or ""
    if listed != "*" and HOST not in listed.split(","):
        os.environ.update(dict.fromkeys(("no_proxy", "NO_PROXY"), f"{listed},{HOST}".lstrip(",")))


def _free_port(port: int) -> int:
    try:
        with socket.create_server((HOST, port)) as probe:
            return int(probe.getsockname()[1])
    except OSError as error:
        cause = str(error.strerror).partition(" (while attempting")[0]
        raise InputError(
            f"port {port}", f"cannot be used ({cause})", "Give --port another, or 0 for any."
        ) from None


def _wait_until_healthy(server: Server) -> None:
    deadline = time.monotonic() + _START_TIMEOUT_S
    with httpx.Client(trust_env=False) as client:
        while server.process.poll() is None and time.monotonic() < deadline:
            try:
                client.get(f"{server.api_url}/health").raise_for_status()
                return
            except httpx.HTTPError:
                time.sleep(0.1)
    raise InputError(
        "Prefect's server",
        "did not start",
        f"The cause is at the end of {log_path()}. --direct works without Prefect.",
    )


def _main(port: str, kind: str) -> None:
    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=kind == "temporary", final=True)
    server = uvicorn.Server(
        uvicorn.Config(app, HOST, int(port), log_level="warning", timeout_graceful_shutdown=3)
    )
    when_dismissed(lambda: setattr(server, "should_exit", True))
    server.run()


if __name__ == "__main__":
    _main(*sys.argv[1:])
