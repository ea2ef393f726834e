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
_LOGGING = {"PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING", "PYTHONIOENCODING": "utf-8"}
# Windows has no sessions. There it is a new process group that Ctrl-C does not reach.
_OWN_GROUP = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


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
            env={**os.environ, **_LOGGING, **settings},
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=output,
            # Ctrl-C reaches the parent alone, which then stops its children in order.
            start_new_session=True,
            creationflags=_OWN_GROUP,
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
    _take_descendants_along()
    # On Windows a pending read of standard input blocks whatever else touches it: a library that
    # loads, as NumPy's do, or a process that inherits it. So the pipe moves out of their way.
    from_parent = os.dup(sys.stdin.fileno())
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())

    def watch() -> None:
        os.read(from_parent, 1)
        stop()
        time.sleep(patience_s)
        _kill_group(os.getpid())

    threading.Thread(target=watch, daemon=True).start()


def _take_descendants_along() -> None:
    """Windows cannot kill a group, but it ends a job's processes with the job's last handle."""
    if sys.platform == "win32":
        import win32api
        import win32job

        job, kind = win32job.CreateJobObject(None, ""), win32job.JobObjectExtendedLimitInformation
        limits = win32job.QueryInformationJobObject(job, kind)
        limits["BasicLimitInformation"]["LimitFlags"] = win32job.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
        win32job.SetInformationJobObject(job, kind, limits)
        win32job.AssignProcessToJobObject(job, win32api.GetCurrentProcess())
        # The handle then stays open for as long as this process lives.
        job.Detach()


def _kill_group(leader: int) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(leader, signal.SIGTERM)
        else:
            os.killpg(leader, signal.SIGKILL)
