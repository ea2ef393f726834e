"""Child processes that never outlive their parent, however it ends."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

Child = subprocess.Popen[bytes]

_PATIENCE_S = 45
_LONGEST_LOG_BYTES = 5_000_000


@contextmanager
def child(
    module: str, *arguments: str, log: Path, settings: Mapping[str, str], folder: Path | None = None
) -> Iterator[Child]:
    """Run a module until the block ends. The module must call `when_dismissed`."""
    if log.exists() and log.stat().st_size > _LONGEST_LOG_BYTES:
        with suppress(OSError):
            log.replace(log.with_suffix(".old.log"))
    with log.open("ab") as output:
        process = subprocess.Popen(
            # -P: a script of the user's that is called `tasks.py` must not be imported.
            [sys.executable, "-P", "-m", module, *arguments],
            cwd=folder,
            env={**os.environ, "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING", **settings},
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            # Ctrl-C reaches the parent alone, which then stops its children in order.
            start_new_session=True,
        )
    try:
        yield process
    finally:
        try:
            # This closes its standard input, as the system does if the parent is killed.
            with suppress(subprocess.TimeoutExpired):
                process.communicate(timeout=_PATIENCE_S)
        finally:
            _kill_group(process.pid)
            process.wait()


def when_dismissed(stop: Callable[[], object], patience_s: float = _PATIENCE_S) -> None:
    """In a child: call `stop`, from another thread, once the parent has left `child` or died."""

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        stop()
        time.sleep(patience_s)
        _kill_group(os.getpid())

    threading.Thread(target=watch, daemon=True).start()


def _kill_group(leader: int) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(leader, signal.SIGTERM)
        else:
            os.killpg(leader, signal.SIGKILL)
