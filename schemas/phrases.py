"""English text that remembers its template, so that it can be said in Polish later.

It lies here because validators word their errors too. `wycena.language` does the translating.
"""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from string import Formatter
from typing import Any, Literal, NamedTuple

Language = Literal["pl", "en"]

_NO_BREAK_SPACE = "\u00a0"
_POLISH_MARKS = str.maketrans({",": _NO_BREAK_SPACE, ".": ","})
_HALF_UP = Context(prec=400, rounding=ROUND_HALF_UP)


def number(value: float, language: Language, decimals: int = 0) -> str:
    """12 657 000,50 or 12,657,000.50. Halves round away from zero, as in a spreadsheet."""
    rounded = _HALF_UP.quantize(Decimal(f"{value:.15g}"), Decimal(1).scaleb(-decimals))
    text = f"{rounded or abs(rounded):,f}"
    return text.translate(_POLISH_MARKS) if language == "pl" else text


def money(value_pln: float, language: Language, decimals: int = 0) -> str:
    return f"{number(value_pln, language, decimals)}{_NO_BREAK_SPACE}zł"


def percent(fraction: float, language: Language, decimals: int = 2) -> str:
    return f"{number(fraction * 100, language, decimals)}%"


def day(value: date, language: Language) -> str:
    return f"{value:%d.%m.%Y}" if language == "pl" else f"{value:%Y-%m-%d}"


class Filler(Formatter):
    """Fills `{x:pln}`, `{x:pct}` and `{x:num}`, each with optional decimals as in `{x:num.2}`.

    `{x:clause}` is a text less its closing full stop. A date with no format is the language's.
    """

    language: Language = "en"

    def worded(self, value: Any) -> Any:
        """A stored notice stands for its text."""
        return value.message if hasattr(value, "message_pl") else value

    def format_field(self, value: Any, format_spec: str) -> str:
        value = self.worded(value)
        if isinstance(value, date) and not format_spec:
            return day(value, self.language)
        kind, _, decimals = format_spec.partition(".")
        if kind == "pln":
            return money(value, self.language, int(decimals or 0))
        if kind == "pct":
            return percent(value, self.language, int(decimals or 2))
        if kind == "num":
            return number(value, self.language, int(decimals or 0))
        if kind == "clause":
            return str(value).rstrip(".")
        return format(value, format_spec)


ENGLISH = Filler()


class Entry(NamedTuple):
    """What names a text in the catalogue."""

    english: str
    context: str | None = None
    plural: str | None = None


class Phrase(str):
    """The English text itself. Adding keeps it translatable; an f-string or `str.join` does not."""

    # A plain string is a template that reads the same in both languages.
    template: Entry | str
    values: Mapping[str, Any]

    def __add__(self, other: str) -> "Phrase":
        return composed("{first}{second}", first=self, second=other)

    def __radd__(self, other: str) -> "Phrase":
        return composed("{first}{second}", first=other, second=self)

    def filled(self, **values: Any) -> "Phrase":
        """For a phrase that was written before its values were known."""
        return _made(self.template, {**self.values, **values})


def _made(template: Entry | str, values: Mapping[str, Any]) -> Phrase:
    if isinstance(template, str):
        text = template
    else:
        text = template.plural if template.plural and values.get("count") != 1 else template.english
    made = Phrase(ENGLISH.vformat(text, (), values) if values else text)
    made.template, made.values = template, values
    return made


def phrase(
    english: str, /, *, context: str | None = None, plural: str | None = None, **values: Any
) -> Phrase:
    """Mark a literal for the catalogue, and fill it. Users' text goes in `values`.

    `context` tells apart two uses of one English text. `plural` is chosen by the value `count`.
    """
    return _made(Entry(english, context, plural), values)


def composed(template: str, /, **values: Any) -> Phrase:
    """Phrases and figures in a template that has no words of its own."""
    return _made(template, values)


def joined(separator: str, parts: Iterable[Any]) -> Phrase:
    values = {f"part{position}": part for position, part in enumerate(parts)}
    template = "{separator}".join(f"{{{name}}}" for name in values)
    return _made(template, {**values, "separator": separator})
