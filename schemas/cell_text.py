"""A cell as text, and the form in which two labels or names are compared."""

import re
import unicodedata
from datetime import date
from functools import lru_cache

# "" is an empty cell.
Cell = str | float | date
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u202a-\u202e\u200b-\u200f\u2060\ufeff\u00ad]"
)
_KEPT_AS_TEXT = re.compile(r"=\"(.*)\"|'([^']*)")
_FOLDED = str.maketrans({"ł": "l", "€": "eur", "$": "usd", "£": "gbp"})
# cp1250 and ISO-8859-2 have no ², so saving in them leaves one of these.
_LOST_SQUARE = re.compile(r"(?<![a-z])(k?m) ?[?˛\ufffd]")


def cell_text(cell: Cell) -> str:
    """A cell as one trimmed line of text. A whole number has no decimals."""
    if isinstance(cell, str):
        if not (cell.isascii() and cell.isprintable()):
            cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
        text = " ".join(cell.split())
        if text.startswith(("=", "'")) and (kept := _KEPT_AS_TEXT.fullmatch(text)):
            return (kept[1] or kept[2] or "").strip()
        return text
    return cell.isoformat() if isinstance(cell, date) else f"{cell:.15g}"


@lru_cache(maxsize=2**14)
def fold(cell: Cell) -> str:
    """A label without case, spacing, punctuation or diacritics: `Pow. [m²]` is `powm2`."""
    text = _LOST_SQUARE.sub(r"\g<1>2", cell_text(cell).lower()).translate(_FOLDED)
    return re.sub(r"[^a-z0-9%]", "", unicodedata.normalize("NFKD", text).lower())
