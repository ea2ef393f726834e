"""A report's sentences, each written in both languages side by side."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from schemas.base import Notice
from wycena.language import Language, fill, message
from wycena.reports.document import Cell, as_given, printed

# Each code's English and Polish label.
Labels = Mapping[str, tuple[str, str]]

_SUPERSCRIPTS = str.maketrans("0123456789+bemnty", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺ᵇᵉᵐⁿᵗʸ")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text without the control characters that XML and PDF cannot hold."""
    return _UNPRINTABLE.sub(" ", text)


def raised(exponent: object) -> str:
    """An exponent in superscript where there are letters for it, else after a caret."""
    text = str(exponent)
    lifted = text.replace(" ", "").translate(_SUPERSCRIPTS)
    return lifted if not any(letter.isascii() for letter in lifted) else f"^({text})"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


@dataclass(frozen=True)
class Wording:
    language: Language

    def __call__(self, english: str, polish: str, /, **values: Any) -> str:
        """The template of this language, filled. Users' text goes in `values`."""
        return self.fill(polish if self.language == "pl" else english, **values)

    def fill(self, template: str, /, **values: Any) -> str:
        """A template that reads the same in both languages, such as a formula."""
        return fill(template, self.language, **values)

    def pick(self, english: str, polish: str) -> str:
        """One of two finished texts, which may be users' own."""
        return polish if self.language == "pl" else english

    def label(self, labels: Labels, code: str) -> str:
        """A known code's label. Any other name is the user's own, and stays as typed."""
        return self.pick(*labels[code]) if code in labels else code

    def notice(self, item: Notice) -> str:
        return message(item, self.language)

    def notices(self, items: Iterable[Notice]) -> list[str]:
        return list(dict.fromkeys(self.notice(item) for item in items))

    def yes_or_no(self, answer: bool) -> str:
        return self("yes", "tak") if answer else self("no", "nie")

    def headers(self, *pairs: tuple[str, str]) -> list[str]:
        return [self.pick(*pair) for pair in pairs]

    def span(self, low: Cell, high: Cell) -> str:
        """From one figure or date to another. Either end may be open."""
        ends = ((self("from", "od"), low), (self("up to" if low is None else "to", "do"), high))
        return " ".join(
            f"{word} {printed(end, self.language)}" for word, end in ends if end is not None
        )

    def exact(self, value: float, most_decimals: int = 6) -> str:
        """An input as it was given: with the decimals that it has, and no more."""
        return printed(as_given(value, most_decimals=most_decimals), self.language)

    def exact_percent(self, fraction: float) -> str:
        return printed(as_given(fraction, "%"), self.language)

    def years(self, count: float) -> str:
        """1 rok, 2 lata, 5 lat, 2,5 roku."""
        if self.language == "en":
            word = "year" if count == 1 else "years"
        else:
            from babel import Locale

            form = Locale("pl").plural_form(round(count, 1))
            word = {"one": "rok", "few": "lata", "many": "lat", "other": "roku"}[form]
        return f"{self.exact(count, 1)}\u00a0{word}"
