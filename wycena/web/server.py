"""Serves the workbench on 127.0.0.1, behind its guard. A process can do so once."""

import gc
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from secrets import token_urlsafe

import uvicorn
from fastapi import FastAPI
from nicegui import ui

from wycena.errors import InputError
from wycena.language import phrase
from wycena.web.bench import Bench
from wycena.web.frame import add_screens
from wycena.web.guard import Guard

USUAL_PORT = 8420
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">'
    '<rect width="32" height="32" rx="6" fill="#17375e"/>'
    '<path d="M6 10l5 13 5-11 5 11 5-13" fill="none" stroke="#fff" stroke-width="3"/></svg>'
)


@dataclass(frozen=True)
class Serving:
    # With the key.
    address: str
    thread: threading.Thread


@contextmanager
def serving(bench: Bench, port: int | None = None) -> Iterator[Serving]:
    """Without a port: the usual one, or any if that is taken."""
    with _listening(port) as listener:
        port, key = listener.getsockname()[1], token_urlsafe(24)
        app = FastAPI(openapi_url=None)
        add_screens(bench)
        # By default the collector walks a county's sales on every other edit.
        gc.set_threshold(20_000)
        ui.run_with(
            app,
            title="wycena",
            favicon=_ICON,
            tailwind=False,
            reconnect_timeout=30,
            gzip_middleware_factory=None,
            show_welcome_message=False,
        )
        config = uvicorn.Config(
            Guard(app, port, key), log_level="warning", timeout_graceful_shutdown=2
        )
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            while thread.is_alive() and not server.started:
                thread.join(0.02)
            yield Serving(f"http://127.0.0.1:{port}/?key={key}", thread)
        finally:
            server.should_exit = True
            thread.join(10)


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", USUAL_PORT if port is None else port))
    except OSError:
        if port is None:
            return _listening(0)
        raise InputError(
            phrase("port {port}", port=port),
            phrase("is in use or not allowed"),
            phrase("Give another with --port."),
        ) from None
