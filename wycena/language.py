"""Numbers, dates and notices in Polish and English."""

from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from string import Formatter
from typing import Any, Literal

from schemas.base import Notice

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


class _Filler(Formatter):
    def __init__(self, language: Language) -> None:
        self.language: Language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Notice):
            return message(value, self.language)
        if isinstance(value, date):
            return day(value, self.language)
        kind, _, decimals = format_spec.partition(".")
        if kind == "pln":
            return money(value, self.language, int(decimals or 0))
        if kind == "pct":
            return percent(value, self.language, int(decimals or 2))
        if kind == "num":
            return number(value, self.language, int(decimals or 0))
        return format(value, format_spec)


def fill(template: str, language: Language, /, **values: Any) -> str:
    """Fill `{x:pln}`, `{x:pct}` and `{x:num}`, each with optional decimals as in `{x:num.2}`."""
    return _Filler(language).format(template, **values)


def notice(code: str, english: str, polish: str, /, **values: Any) -> Notice:
    """A notice from two templates. Users' text goes in `values`, never in a template."""
    return Notice(
        code=code, message=fill(english, "en", **values), message_pl=fill(polish, "pl", **values)
    )


def message(item: Notice, language: Language) -> str:
    return item.message_pl if language == "pl" else item.message
