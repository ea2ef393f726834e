"""The one error that means bad input, as opposed to a fault of ours."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

_MOST_NAMES_LISTED = 12


class InputError(Exception):
    """Input that cannot be used: where it is, what is wrong and what to do."""

    def __init__(self, where: str, cause: str, remedy: str = "") -> None:
        super().__init__(where, cause, remedy)
        self.where = where
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.where}: {self.cause.rstrip('.')}. {self.remedy}".rstrip()

    def within(self, file_name: str) -> "InputError":
        """The same error, placed in the file that its key belongs to."""
        if self.where.startswith(file_name):
            return self
        return InputError(f"{file_name}, {self.where}", self.cause, self.remedy)


def cause_of(error: Exception) -> str:
    """For a failure that is recorded while the rest of the work goes on."""
    return str(error) if isinstance(error, InputError) else repr(error)


def reason_of(details: Mapping[str, Any]) -> str:
    """One of pydantic's errors, as its validator worded it."""
    return str(details["msg"]).removeprefix("Value error, ")


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known one, else a list of them."""
    names = sorted(set(known))
    if nearest := get_close_matches(name, names, n=1):
        return f"Did you mean '{nearest[0]}'?"
    if not names:
        return "None is known yet."
    more = ", ..." if len(names) > _MOST_NAMES_LISTED else ""
    return f"Known: {', '.join(names[:_MOST_NAMES_LISTED])}{more}."
