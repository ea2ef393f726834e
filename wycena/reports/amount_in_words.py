"""An amount of złoty in words, as it stands under the figure in a report."""

from babel import Locale
from num2words import num2words

from wycena.language import Language, number

# Grammar and not wording, so it is chosen by the number's plural form.
_ZLOTY = {
    "pl": {"one": "złoty", "few": "złote", "many": "złotych"},
    "en": {"one": "zloty", "other": "zlotys"},
}


def amount_in_words(amount_pln: float, language: Language) -> str:
    """In whole złoty, rounded exactly as the printed figure is."""
    rounded = int(number(amount_pln, "en").replace(",", ""))
    whole = abs(rounded)
    words = _polish(whole) if language == "pl" else num2words(whole, lang="en").replace(",", "")
    unit = _ZLOTY[language][Locale(language).plural_form(whole)]
    return f"{'minus ' if rounded < 0 else ''}{words} {unit}"


def _polish(whole: int) -> str:
    """Documents write "jeden milion", where speech and num2words leave the "jeden" out."""
    words: list[str] = []
    for power, group in enumerate(map(int, reversed(f"{whole:,}".split(",")))):
        if group or not whole:
            one = "jeden " if group == 1 and power else ""
            words.insert(0, one + num2words(group * 1000**power, lang="pl"))
    return " ".join(words)
