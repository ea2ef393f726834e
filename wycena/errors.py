"""The one error that means bad input, as opposed to a fault of ours."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from schemas.phrases import Phrase, composed, joined, phrase

_MOST_NAMES_LISTED = 12

# Pydantic's messages by their type, word for word, less the "Input" that most start with.
_EXPECTATIONS = {
    "greater_than": phrase("should be greater than {bound}"),
    "greater_than_equal": phrase("should be greater than or equal to {bound}"),
    "less_than": phrase("should be less than {bound}"),
    "less_than_equal": phrase("should be less than or equal to {bound}"),
    "finite_number": phrase("should be a finite number"),
    "float_type": phrase("should be a valid number"),
    "float_parsing": phrase("should be a valid number, unable to parse string as a number"),
    "int_type": phrase("should be a valid integer"),
    "int_parsing": phrase("should be a valid integer, unable to parse string as an integer"),
    "int_from_float": phrase("should be a valid integer, got a number with a fractional part"),
    "int_parsing_size": phrase("Unable to parse input string as an integer, exceeded maximum size"),
    "bool_type": phrase("should be a valid boolean"),
    "bool_parsing": phrase("should be a valid boolean, unable to interpret input"),
    "string_type": phrase("should be a valid string"),
    "string_pattern_mismatch": phrase("String should match pattern '{pattern}'"),
    "string_too_short": phrase(
        "String should have at least {count} character",
        plural="String should have at least {count} characters",
    ),
    "string_too_long": phrase(
        "String should have at most {count} character",
        plural="String should have at most {count} characters",
    ),
    "too_short": phrase(
        "{field_type} should have at least {count} item after validation, not {actual_length}",
        plural="{field_type} should have at least {count} items after validation, "
        "not {actual_length}",
    ),
    "too_long": phrase(
        "{field_type} should have at most {count} item after validation, not {actual_length}",
        plural="{field_type} should have at most {count} items after validation, "
        "not {actual_length}",
    ),
    "date_type": phrase("should be a valid date"),
    "date_from_datetime_parsing": phrase("should be a valid date or datetime, {error}"),
    "date_from_datetime_inexact": phrase(
        "Datetimes provided to dates should have zero time - e.g. be exact dates"
    ),
    "literal_error": phrase("should be {expected}"),
    "list_type": phrase("should be a valid list"),
    "tuple_type": phrase("should be a valid tuple"),
    "dict_type": phrase("should be a valid dictionary"),
    "model_type": phrase("should be a valid dictionary or instance of {class_name}"),
    "invalid_key": phrase("Keys should be strings"),
    "missing": phrase("Field required"),
    "extra_forbidden": phrase("Extra inputs are not permitted"),
    "unknown_key": phrase("unknown key {key}"),
}
# Words that pydantic and the operating system put into their messages.
_BORROWED_WORDS: dict[str, Phrase] = {
    words: words
    for words in (
        phrase("Tuple", context="pydantic"),
        phrase("List", context="pydantic"),
        phrase("Dictionary", context="pydantic"),
        phrase("input is too short"),
        phrase("invalid character in year"),
        phrase("invalid character in month"),
        phrase("invalid character in day"),
        phrase("invalid date separator, expected `-`"),
        phrase("month value is outside expected range of 1-12"),
        phrase("day value is outside expected range"),
        phrase("No such file or directory"),
        phrase("Permission denied"),
        phrase("Is a directory"),
        phrase("No space left on device"),
    )
}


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
        return type(self)(joined(", ", [file_name, self.where]), self.cause, self.remedy)


class StoreError(InputError):
    """The store or its disk failed. The input is not to blame, and may be tried again as it is."""


def unwritable(where: object, reason: str) -> StoreError:
    return StoreError(
        str(where),
        phrase("cannot be written ({reason})", reason=_borrowed(reason)),
        phrase("If its disk is full, free some space and try again."),
    )


def at_line(where: str, line: object) -> Phrase:
    return phrase("{where}, line {line}", where=where, line=line)


def system_reason(error: OSError) -> str:
    return _borrowed(str(error.strerror))


def cause_of(error: Exception) -> str:
    """For a failure that is recorded while the rest of the work goes on."""
    return error.text if isinstance(error, InputError) else repr(error)


def reason_of(details: Mapping[str, Any]) -> str:
    """One of pydantic's errors, as its validator worded it."""
    reason = expectation_of(details)
    if details["msg"] == f"Input {reason}":
        return phrase("Input {expectation}", expectation=reason)
    return reason


def expectation_of(details: Mapping[str, Any]) -> str:
    """As `reason_of`, less the opening "Input". A message that is not known here is quoted."""
    context = details.get("ctx", {})
    error = context.get("error")
    if isinstance(error, ValueError) and error.args and isinstance(error.args[0], Phrase):
        return error.args[0]
    message = str(details["msg"]).removeprefix("Input ").removeprefix("Value error, ")
    if details["type"] not in _EXPECTATIONS:
        return message
    values = {name: _borrowed(str(value)) for name, value in context.items()}
    others, _, last = values.get("expected", "").rpartition(" or ")
    if others:
        values["expected"] = phrase("{others} or {last}", others=others, last=last)
    known = _EXPECTATIONS[details["type"]].filled(
        **values,
        count=context.get("min_length", context.get("max_length")),
        bound=message.rpartition(" ")[2],
    )
    return known if known == message else message


def _borrowed(words: str) -> str:
    return _BORROWED_WORDS.get(words, words)


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known one, else a list of them."""
    names = sorted(set(known))
    if nearest := get_close_matches(name, names, n=1):
        return phrase("Did you mean '{name}'?", name=nearest[0])
    if not names:
        return phrase("None is known yet.")
    more = ", ..." if len(names) > _MOST_NAMES_LISTED else ""
    return phrase("Known: {names}.", names=", ".join(names[:_MOST_NAMES_LISTED]) + more)
