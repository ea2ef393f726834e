"""What has been committed, so that work which is cut short can say so truly."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_committed: ContextVar[dict[str, None] | None] = ContextVar("committed", default=None)
_pending: ContextVar[list[str] | None] = ContextVar("pending", default=None)


@contextmanager
def receipts() -> Iterator[dict[str, None]]:
    """Its keys become the names of what the block stores. An outer block does not see them."""
    names: dict[str, None] = {}
    token = _committed.set(names)
    try:
        yield names
    finally:
        _committed.reset(token)


def note_stored(*names: str) -> None:
    """Within a transaction: these count as stored once it commits."""
    if (pending := _pending.get()) is not None:
        pending.extend(names)


@contextmanager
def pending_notes() -> Iterator[list[str]]:
    names: list[str] = []
    token = _pending.set(names)
    try:
        yield names
    finally:
        _pending.reset(token)


@contextmanager
def committing(names: list[str]) -> Iterator[None]:
    """Ctrl-C waits for the block, so that it cannot fall between a commit and its receipt."""
    presses: list[int] = []
    is_main = threading.current_thread() is threading.main_thread()
    handler = signal.getsignal(signal.SIGINT) if is_main else None
    if callable(handler):
        signal.signal(signal.SIGINT, lambda number, _frame: presses.append(number))
    try:
        yield
        if (committed := _committed.get()) is not None:
            committed |= dict.fromkeys(names)
    finally:
        if callable(handler):
            signal.signal(signal.SIGINT, handler)
            if presses:
                handler(signal.SIGINT, None)
