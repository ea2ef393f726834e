"""A report's sentences in its language."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from schemas.base import Notice
from wycena.language import Language, Phrase, as_phrase, fill, phrase, translated
from wycena.methods.land.features import in_usual_words
from wycena.reports.document import Cell, as_given, printed

Labels = Mapping[str, Phrase]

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

    def __call__(self, english: str, /, **values: Any) -> str:
        """A literal or a phrase, filled. The other arguments are as for `phrase`."""
        return translated(as_phrase(english, **values), self.language)

    def fill(self, template: str, /, **values: Any) -> str:
        """A template that reads the same in both languages, such as a formula."""
        return fill(template, self.language, **values)

    def pick(self, english: str, polish: str) -> str:
        """One of two stored texts, which may be users' own."""
        return in_usual_words(english, polish) if self.language == "pl" else english

    def label(self, labels: Labels, code: str) -> str:
        """A known code's label. Any other name is the user's own, and stays as typed."""
        return self(labels[code]) if code in labels else code

    def notice(self, item: Notice) -> str:
        return self.pick(item.message, item.message_pl)

    def notices(self, items: Iterable[Notice]) -> list[str]:
        return list(dict.fromkeys(self.notice(item) for item in items))

    def yes_or_no(self, answer: bool) -> str:
        return self(phrase("yes") if answer else phrase("no"))

    def headers(self, *texts: Phrase) -> list[str]:
        return [self(text) for text in texts]

    def span(self, low: Cell, high: Cell) -> str:
        """From one figure or date to another. Either end may be open."""
        closes = phrase("up to") if low is None else phrase("to", context="span")
        ends = ((self(phrase("from")), low), (self(closes), high))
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
        figure = self.exact(count, 1)
        if round(count, 1) % 1:
            return self(phrase("{figure}\u00a0years", context="a fraction", figure=figure))
        whole = phrase("{figure}\u00a0year", plural="{figure}\u00a0years")
        return self(whole, figure=figure, count=round(count))
