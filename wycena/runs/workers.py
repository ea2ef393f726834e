"""Where a portfolio's batches are valued: on threads, or on a Dask cluster."""

import logging
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from datetime import date
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from typing import Any

from schemas.monitoring import PortfolioOutcome
from wycena.errors import InputError
from wycena.language import phrase
from wycena.runs.portfolio import revalue, value_batch
from wycena.store.portfolio import Record
from wycena.workspace import Workspace

# Valuing is mostly Python, which runs on one thread at a time.
DEFAULT_THREADS = 1

_MOST_DEFAULT_PROCESSES = 8
_CONNECT_TIMEOUT_S = 10
# By default a worker gives each freed array back to the system, and samples its own stack.
_LOCAL_SETTINGS = {
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None,
    "distributed.worker.profile.enabled": False,
}


def revalue_directly(
    workspace: Workspace,
    records: Sequence[Record],
    on: date,
    *,
    dask: bool = False,
    scheduler: str | None = None,
    workers: int | None = None,
) -> PortfolioOutcome:
    """What the revaluation flow does, without Prefect."""
    if dask or scheduler:
        with dask_client(scheduler, workers) as (client, slots):
            submit = partial(client.submit, value_batch, pure=False)
            return revalue(workspace, records, on, submit, slots)
    threads = workers or DEFAULT_THREADS
    with ThreadPoolExecutor(threads) as pool:
        return revalue(workspace, records, on, lambda b: pool.submit(value_batch, b), threads)


def require_dask() -> None:
    if not find_spec("prefect_dask"):
        raise InputError(
            "Dask",
            phrase("is not installed"),
            phrase("Install 'wycena[dask]', or leave out --dask and --scheduler."),
        )


@contextmanager
def dask_client(scheduler: str | None, workers: int | None) -> Iterator[tuple[Any, int]]:
    """A client of that scheduler or of a new local cluster, and how many batches it can run."""
    require_dask()
    from dask import config
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        if not scheduler:
            stack.enter_context(config.set(_LOCAL_SETTINGS))
            cluster = LocalCluster(  # type: ignore[no-untyped-call]
                n_workers=workers or min(os.cpu_count() or 1, _MOST_DEFAULT_PROCESSES),
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address=None,
                # Without this, even a scheduler with no dashboard takes port 8787.
                scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
                silence_logs=logging.ERROR,
            )
            scheduler = stack.enter_context(cluster).scheduler_address
        where = phrase("the Dask scheduler at {address}", address=scheduler)
        try:
            client = Client(scheduler, timeout=_CONNECT_TIMEOUT_S, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError):
            raise InputError(
                where,
                phrase("does not answer"),
                phrase("Start it, and give its address as tcp://HOST:PORT."),
            ) from None
        slots = sum(stack.enter_context(client).nthreads().values())
        if not slots:
            raise InputError(
                where, phrase("has no workers"), phrase("Start some with `dask worker`.")
            )
        if others := set(_versions_on(client)) - {version("wycena")}:
            # Their figures would be stored as this version's.
            raise InputError(
                where,
                phrase("has workers whose wycena is {others}", others=", ".join(sorted(others))),
                phrase("Install 'wycena[dask]=={version}' on each.", version=version("wycena")),
            )
        yield client, slots


def _versions_on(client: Any) -> Iterator[str]:
    for answer in client.run(version, "wycena", on_error="return").values():
        yield answer if isinstance(answer, str) else "not installed"
