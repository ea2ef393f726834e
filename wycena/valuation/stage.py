"""How a stage is run: as a plain call here, and as a Prefect task in `tasks.step`."""

from collections.abc import Callable, Iterable
from typing import ParamSpec, Protocol, TypeVar

P = ParamSpec("P")
R = TypeVar("R")
Lines = Callable[[R], Iterable[str]]


class Stage(Protocol):
    def __call__(
        self, name: str, function: Callable[P, R], lines: Lines[R] | None = None, /
    ) -> Callable[P, R]:
        """`function`, ready to call. `lines` words its result for a log."""


def plain_call(
    name: str, function: Callable[P, R], lines: Lines[R] | None = None, /
) -> Callable[P, R]:
    return function
