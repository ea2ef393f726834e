"""What every flow has in common."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from prefect import Flow, get_run_logger
from prefect.runtime import flow_run
from prefect.states import Completed, Failed

from wycena.errors import InputError
from wycena.runs.submissions import NotWaiting

P = ParamSpec("P")
R = TypeVar("R")


class Incomplete(Exception):
    """Fails a flow run for this cause, yet gives the caller what it did achieve."""

    def __init__(self, cause: str, result: object) -> None:
        super().__init__(cause)
        self.result = result


class _Sealed:
    """Prefect searches a flow's result for futures, sale by sale, unless it cannot see inside."""

    def __init__(self, result: object) -> None:
        self.result = result


class _Pipeline(Flow[P, R]):
    def __call__(self, *arguments: Any, **named: Any) -> Any:
        try:
            returned = super().__call__(*arguments, **named)
        except Incomplete as incomplete:
            return incomplete.result
        return returned.result if isinstance(returned, _Sealed) else returned


def pipeline(
    name: str, run_name: str | Callable[[], str]
) -> Callable[[Callable[P, R]], Flow[P, R]]:
    """A flow whose result goes to its caller and is stored nowhere else.

    If its submission has been taken by another run, it ends as Skipped and gives None.
    """

    def decorate(function: Callable[P, R]) -> Flow[P, R]:
        @wraps(function)
        def sealed(*arguments: P.args, **named: P.kwargs) -> Any:
            try:
                return _Sealed(function(*arguments, **named))
            except NotWaiting as reason:
                return Completed(name="Skipped", message=str(reason), data=_Sealed(None))
            except (InputError, Incomplete) as error:
                # Raised, it would reach the UI within a traceback.
                get_run_logger().error("%s", error)
                return Failed(message=str(error), data=error)

        flow = _Pipeline(sealed, name=name, flow_run_name=run_name, persist_result=False)
        return cast(Flow[P, R], flow)

    return decorate


def named_after(parameter: str) -> Callable[[], str]:
    """A run's name: that of the file in this parameter, less its ending."""
    return lambda: Path(flow_run.parameters[parameter]).stem
