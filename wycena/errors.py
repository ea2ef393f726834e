"""The one error that means bad input, as opposed to a fault of ours."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from schemas.phrases import Phrase, composed, joined, phrase

_MOST_NAMES_LISTED = 12


class InputError(Exception):
    """Input that cannot be used: where it is, what is wrong and what to do."""

    def __init__(self, where: str, cause: str, remedy: str = "") -> None:
        super().__init__(where, cause, remedy)
        self.where = where
        self.cause = cause
        self.remedy = remedy

    @property
    def text(self) -> Phrase:
        """The whole message, which `translated` can put in Polish."""
        said = composed("{where}: {cause:clause}.", where=self.where, cause=self.cause)
        return said + " " + self.remedy if self.remedy else said

    def __str__(self) -> str:
        return str(self.text)

    def within(self, file_name: str) -> "InputError":
        """The same error, placed in the file that its key belongs to."""
        if self.where.startswith(file_name):
            return self
        return InputError(joined(", ", [file_name, self.where]), self.cause, self.remedy)


def cause_of(error: Exception) -> str:
    """For a failure that is recorded while the rest of the work goes on."""
    return error.text if isinstance(error, InputError) else repr(error)


def reason_of(details: Mapping[str, Any]) -> str:
    """One of pydantic's errors, as its validator worded it."""
    error = details.get("ctx", {}).get("error")
    if isinstance(error, ValueError) and error.args and isinstance(error.args[0], Phrase):
        return error.args[0]
    return str(details["msg"]).removeprefix("Value error, ")


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known one, else a list of them."""
    names = sorted(set(known))
    if nearest := get_close_matches(name, names, n=1):
        return phrase("Did you mean '{name}'?", name=nearest[0])
    if not names:
        return phrase("None is known yet.")
    more = ", ..." if len(names) > _MOST_NAMES_LISTED else ""
    return phrase("Known: {names}.", names=", ".join(names[:_MOST_NAMES_LISTED]) + more)
