"""Between what a user types in a field and what the file holds."""

import re
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Any

from wycena.language import Language, day
from wycena.web.forms.shapes import ScalarKind

_PLAIN = re.compile(r"-?\d{1,18}(\.\d{1,18})?")
_GROUPED = re.compile(r"-?\d{1,3}([ \u00a0\u202f\u2009]\d{3})+(?!\d)")
_POLISH_MARKS = str.maketrans({",": " ", ".": ","})


def shown(value: Any, kind: ScalarKind, language: Language) -> str:
    """A value that is not of its kind is shown as it stands."""
    text = "" if value is None else str(value)
    if kind == "day":
        return day(found, language) if (found := _day(text)) else text
    if kind not in ("number", "percent") or not (number := _written_number(text)):
        return text
    figure = f"{(Decimal(number) * (100 if kind == 'percent' else 1)).normalize():,f}"
    return figure.translate(_POLISH_MARKS) if language == "pl" else figure


def stored(typed: str, kind: ScalarKind, language: Language) -> Any:
    """What cannot be read is kept as typed, for the model to refuse. Nothing typed is None."""
    if not (text := typed.strip()):
        return None
    if kind == "day":
        return _day(text) or text
    if kind == "text":
        return text
    number = typed_number(text.removesuffix("%") if kind == "percent" else text, language)
    if number is None:
        # The model would read 1.250 or 1e3 in its own way.
        return f"{text}?" if re.fullmatch(r"[-+\d._eE]+", text) else text
    return number / 100 if kind == "percent" else number


def typed_number(text: str, language: Language) -> Decimal | None:
    """None also where a mark could be decimal or could part thousands, as 1.250 in Polish."""
    digits = text.strip().replace("−", "-")
    # Any other gap may part two figures, as when two cells are pasted into one field.
    if grouped := _GROUPED.match(digits):
        digits = "".join(grouped[0].split()) + digits[grouped.end() :]
    if language == "en" and re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", digits):
        digits = digits.replace(",", "")
    elif language == "pl" and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", digits):
        return None
    digits = digits.replace(",", ".").removesuffix(".")
    return Decimal(digits) if _PLAIN.fullmatch(digits) else None


def _written_number(text: str) -> str | None:
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return text if number.is_finite() and abs(number.adjusted()) < 18 else None


def _day(text: str) -> date | None:
    year_first = re.fullmatch(r"([1-9]\d{3})[-.](\d\d?)[-.](\d\d?)", text)
    day_first = re.fullmatch(r"(\d\d?)[-.](\d\d?)[-.]([1-9]\d{3})", text)
    parts = year_first.groups() if year_first else day_first.groups()[::-1] if day_first else ()
    try:
        return date(*map(int, parts)) if parts else None
    except ValueError:
        return None
