"""Texts, numbers and dates in Polish and English. The Polish is in `locale/pl.po`."""

from typing import Any

from schemas.base import Notice
from schemas.phrases import (
    ENGLISH,
    Filler,
    Language,
    Phrase,
    composed,
    day,
    joined,
    money,
    number,
    percent,
    phrase,
)
from wycena.locale import polish_template

__all__ = [
    "Language",
    "Phrase",
    "as_phrase",
    "composed",
    "day",
    "fill",
    "in_both",
    "joined",
    "message",
    "money",
    "notice",
    "number",
    "percent",
    "phrase",
    "translated",
]


class _PolishFiller(Filler):
    language: Language = "pl"

    def worded(self, value: Any) -> Any:
        if not isinstance(value, Phrase):
            return getattr(value, "message_pl", value)
        template = value.template
        if not isinstance(template, str):
            template = polish_template(template, value.values.get("count", 0))
        return self.vformat(template, (), value.values) if value.values else template


_FILLERS = {"en": ENGLISH, "pl": _PolishFiller()}


def translated(text: str, language: Language) -> str:
    """A phrase in that language. Any other text is a user's own, and stays as typed."""
    return str(_FILLERS[language].worded(text))


def fill(template: str, language: Language, /, **values: Any) -> str:
    """A template that has no words of its own, such as a formula."""
    return _FILLERS[language].vformat(template, (), values)


def as_phrase(english: str, /, **values: Any) -> Phrase:
    """For the functions that mark a literal, and also take a phrase marked elsewhere."""
    return english.filled(**values) if isinstance(english, Phrase) else phrase(english, **values)


def notice(code: str, english: str, /, **values: Any) -> Notice:
    """A warning to store, from a literal or a phrase. The other arguments are as for `phrase`."""
    text = as_phrase(english, **values)
    return Notice(code=code, message=str(text), message_pl=translated(text, "pl"))


def in_both(english: str, polish: str) -> Notice:
    """Two finished texts, such as a feature's key and its stored Polish label, as one value."""
    return Notice(code="", message=english, message_pl=polish)


def message(item: Notice, language: Language) -> str:
    return item.message_pl if language == "pl" else item.message
