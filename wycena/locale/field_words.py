"""Polish messages speak of a file's key, "klucz". On a screen it is a field, "pole"."""

import re

# By the ending of "klucz".
_FIELD = {"": "pole", "a": "pola", "e": "pola", "y": "pól", "u": "polu", "em": "polem"}
_KEY_BEFORE_LABEL = re.compile(r"\bklucz(|a|e|y|u|em)(?= „[A-ZĄĆĘŁŃÓŚŹŻ])")
# "Pole" is neuter.
_AGREEING = {
    "nieznany pole": "nieznane pole",
    "jeden z kluczy": "jedno z pól",
    "” nie miałby ": "” nie miałoby ",
    "; usuń go": "; wyczyść je",
}


def keys_as_fields(text: str) -> str:
    words, fields = _KEY_BEFORE_LABEL.subn(lambda found: _FIELD[found[1]], text)
    for masculine, neuter in _AGREEING.items():
        words = words.replace(masculine, neuter) if fields or "klucz" in masculine else words
    return words
