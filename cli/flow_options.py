"""Options that `indicators` and `rank` share."""

from typing import Annotated, Literal

from cyclopts import Parameter

from wycena.errors import InputError

Columns = Annotated[
    tuple[str, ...],
    Parameter(name="--column", negative=(), help="Use only the column with this header."),
]
Decimal = Annotated[
    Literal["comma", "point"] | None,
    Parameter(name="--decimal", help="The decimal mark, where 1,234 could be read two ways."),
]
Encoding = Annotated[
    str | None, Parameter(name="--encoding", help="The text's encoding, where it is unclear.")
]

# Beyond these, 200 years of compounding overflow.
_LOWEST_RATE, _HIGHEST_RATE = -0.9, 20


def read_rate(flag: str, text: str) -> float:
    """0.08, 0,08 or 8%."""
    from wycena.readers.cells import CellError, parse_number

    try:
        rate = parse_number(text, "comma" if "," in text else "point", {"": 0, "%": -2})
    except CellError:
        rate = None
    if rate is None or not _LOWEST_RATE <= rate <= _HIGHEST_RATE:
        raise InputError(flag, f"'{text}' is not a usable rate", "Write it as 0.08 or 8%.")
    if rate >= 1 and "%" not in text:
        raise InputError(
            flag, f"{text} would mean {rate * 100:g}%", f"Write {rate / 100:g} or {rate:g}%."
        )
    return rate
