"""What every task has in common."""

import logging
from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import Any
from uuid import UUID

from prefect import State, Task
from prefect.cache_policies import NO_CACHE
from prefect.context import TaskRunContext
from prefect.logging import get_run_logger
from prefect.utilities.annotations import opaque

from wycena.errors import InputError, StoreError
from wycena.valuation.stage import Lines, P, R

# Whoever must wait for the server to record task runs puts a list here.
begun_task_runs: ContextVar[list[UUID] | None] = ContextVar("begun_task_runs", default=None)

_RETRY_DELAYS_S = [1.0, 5.0]


class _Step(Task[P, R]):
    def __call__(self, *arguments: Any, **named: Any) -> Any:
        # Prefect would search every sale for futures. `opaque` stops that and keeps the edge.
        return super().__call__(*map(opaque, arguments), **named)


def step(
    name: str, run_name: str = "", retry: bool = False
) -> Callable[[Callable[P, R]], Task[P, R]]:
    """A task that is never cached. Pass large arguments by position.

    `run_name` may name parameters, as in "read {path.name}". With `retry` it is tried again
    after a fault of the disk or the network, and never after bad input.
    """

    def decorate(function: Callable[P, R]) -> Task[P, R]:
        @wraps(function)
        def noted(*arguments: P.args, **named: P.kwargs) -> R:
            context, begun = TaskRunContext.get(), begun_task_runs.get()
            if context and begun is not None:
                begun.append(context.task_run.id)
            return function(*arguments, **named)

        return _Step(
            noted,
            name=name,
            task_run_name=run_name or name,
            cache_policy=NO_CACHE,
            persist_result=False,
            retries=len(_RETRY_DELAYS_S) if retry else 0,
            retry_delay_seconds=_RETRY_DELAYS_S if retry else None,
            retry_condition_fn=_may_pass if retry else None,
        )

    return decorate


def as_task(name: str, function: Callable[P, R], lines: Lines[R] | None = None, /) -> Task[P, R]:
    """A stage of a chain. Its edges come from the earlier stages' results that it is given."""

    @wraps(function, updated=())
    def logged(*arguments: P.args, **named: P.kwargs) -> R:
        result = function(*arguments, **named)
        for line in lines(result) if lines else ():
            log(line)
        return result

    return step(name)(logged)


def log(text: str) -> None:
    get_run_logger().info("%s", text)


def warn(text: str) -> None:
    get_run_logger().warning("%s", text)


def _may_pass(task: Any, task_run: Any, state: State[Any]) -> bool:
    return isinstance(state.data, OSError | StoreError)


def _keep_helpful(record: logging.LogRecord) -> bool:
    """Bad input is logged as its message alone, and the graph already shows what completed."""
    if record.exc_info and isinstance(error := record.exc_info[1], InputError):
        record.msg, record.args, record.exc_info = "%s", (error,), None
    return record.getMessage() != "Finished in state Completed()"


logging.getLogger("prefect.task_runs").addFilter(_keep_helpful)
