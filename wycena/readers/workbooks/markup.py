"""What a sheet shows beside its values. Rows and columns are the sheet's own, from 0."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.grid import Merge, NumberFormat

MOST_CELLS = 50_000_000
# Calamine fills the whole rectangle up to the farthest cell. Above this size gaps are closed first.
_MOST_CELLS_WITH_GAPS = 200_000
_COLUMNS_KEPT_IN_PLACE = 256

# Calamine gives an error as an empty cell, and a formula that was never calculated as empty or 0.
ERROR = "#ERROR"
UNCALCULATED = "=formula"

# The built-in formats that say something (ECMA-376, part 1, 18.8.30).
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}
_FORMAT_PART = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]'
    r"|\[[^\]]*\]|[_*].|general|standard|e[-+]|(?P<sign>.)",
    re.I | re.S,
)


class Style(NamedTuple):
    number_format: NumberFormat | None = None
    is_struck: bool = False


PLAIN = Style()


@dataclass
class Markup:
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    styles: dict[tuple[int, int], Style] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    # Where gaps were closed, the sheet's row for each row that calamine sees; and so for columns.
    rows: Sequence[int] | None = None
    columns: Sequence[int] | None = None


@dataclass
class Book:
    # The file as calamine is to read it.
    data: bytes
    sheets: dict[str, Markup]
    counts_from_1904: bool = False


def number_format(code: str) -> NumberFormat | None:
    """What a format code such as `#,##0.00 [$€-1]` says of a positive number."""
    text = digits = ""
    for part in _FORMAT_PART.finditer(code):
        sign = part["sign"] or ""
        if sign == ";":
            break
        if sign and sign in "0#?.,":
            digits += sign
        else:
            text += part["quoted"] or part["escaped"] or part["currency"] or sign
            digits += sign if sign == "%" else ""
    if re.search(r"[ymdhs@]", re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", code), re.I) and not (
        "#" in digits or digits.startswith("0")
    ):
        return None
    thousands = re.search(r"[0#?](,+)(?![,0#?])", digits)
    return shown_as(text, 3 * len(thousands[1] if thousands else "") - 2 * digits.count("%"))


def shown_as(text: str, power: int) -> NumberFormat | None:
    unit = " ".join(text.split()).strip(" ()+-–,/")
    unit = unit if re.search(r"[^\W\d]|[%€$£¥₴]", unit) else ""
    return NumberFormat(unit, power) if unit or power else None


def close_gaps(markup: Markup, rows: list[int], columns: list[int], file_name: str) -> bool:
    """Given the sorted ones that hold anything, whether far cells are to be moved up."""
    if not rows:
        return False
    near = max((column for column in columns if column < _COLUMNS_KEPT_IN_PLACE), default=-1)
    kept = [*range(near + 1), *(column for column in columns if column > near)]
    check_extent(len(rows), len(kept), file_name)
    spanned = (rows[-1] + 1) * (columns[-1] + 1)
    if spanned > max(_MOST_CELLS_WITH_GAPS, 2 * len(rows) * len(kept)):
        markup.rows, markup.columns = rows, kept
    return markup.rows is not None


def check_extent(rows: int, columns: int, file_name: str) -> None:
    if rows * columns > MOST_CELLS:
        raise InputError(
            file_name,
            phrase(
                "a sheet spans {rows:num} rows by {columns:num} columns, and the limit is "
                "{limit:num} cells",
                rows=rows,
                columns=columns,
                limit=MOST_CELLS,
            ),
            phrase("Delete stray cells far from the table, or save it as CSV."),
        )
