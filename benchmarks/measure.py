"""Timing and peak memory. Each benchmark module has `run(scratch: Path) -> list[Row]`."""

import multiprocessing
import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Measurement:
    seconds: float
    peak_mb: float
    answer: Any = None


@dataclass(frozen=True)
class Row:
    """Ours beside its baseline. The target holds if ours / baseline is at most `most_ratio`."""

    work: str
    baseline_name: str
    ours: Measurement
    baseline: Measurement
    most_ratio: float | None = None
    most_mb: float | None = None
    note: str = ""
    # For what a person waits for, which no ratio tells.
    most_seconds: float | None = None


def measure(function: Callable[..., Any], *arguments: Any, repeats: int = 3) -> Measurement:
    """The best of `repeats` calls of a module-level function, in a fresh process."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_best_of, function, arguments, repeats).result()


def _best_of(function: Callable[..., Any], arguments: tuple[Any, ...], repeats: int) -> Measurement:
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = function(*arguments)
        seconds.append(time.perf_counter() - start)
    return Measurement(min(seconds), _peak_mb(), answer)


def _peak_mb() -> float:
    # On Linux ru_maxrss starts from the parent's size; VmHWM is this process's own.
    status = Path("/proc/self/status")
    if not status.exists():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    own_kb = int(status.read_text().split("VmHWM:")[1].split()[0])
    return max(own_kb, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss) / 2**10
