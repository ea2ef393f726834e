"""Text files in any usual encoding, as UTF-8. The bytes decide, or the user does."""

import codecs
import re
from collections import Counter

from wycena.errors import InputError, at_line
from wycena.language import phrase

_MARKED = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_BLOCK_BYTES = 2**18
_CODE_PAGES = ("cp1250", "iso-8859-2")
# ˛ is how these code pages show a Western ².
_USUAL_CHARACTERS = set("ąćęłńóśźżĄĆĘŁŃÓŚŹŻäöüßéÄÖÜ\u00a0\u00ad–—„”“‘’…•€§°×˛")
_ASCII = bytes(range(128))
_POLISH_IN_UTF8 = re.compile("|".join("ąćęłńóśźż²").encode())
_REMEDY = phrase("Give --encoding (such as cp1250 or iso-8859-2), or save the file as UTF-8.")


def to_utf8(data: bytes, file_name: str, encoding: str | None = None) -> bytes:
    """Without a byte-order mark. A mark in the file comes before `encoding`."""
    if chosen := _marked(data) or encoding or _unmarked_utf16(data[:1024]):
        return _decode(data, file_name, chosen).encode(errors="replace")
    position = _first_fault_as_utf8(data)
    if position is None:
        return data
    if _POLISH_IN_UTF8.search(data):
        where = _where(file_name, data, position)
        raise InputError(
            where, phrase("the file is UTF-8, but this line is not"), phrase("Type the line again.")
        )
    return _decode(data, file_name, _code_page(data, file_name)).encode()


def is_text(head: bytes) -> bool:
    if _marked(head) or _unmarked_utf16(head[:1024]):
        return True
    head = head.rstrip(b"\0")
    return len(re.findall(rb"[\x00-\x08\x0e-\x19]", head)) < len(head) / 100


def head_as_text(head: bytes) -> str:
    """Good enough to tell what kind of file this is."""
    return head.decode(_marked(head) or _unmarked_utf16(head[:1024]) or "utf-8", "replace")


def _first_fault_as_utf8(data: bytes) -> int | None:
    """In blocks: the whole text at once would take twice the file's size."""
    done = 0
    while done < len(data):
        end = done + _BLOCK_BYTES
        try:
            done += codecs.utf_8_decode(data[done:end], "strict", end >= len(data))[1]
        except UnicodeDecodeError as error:
            return done + error.start
    return None


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKED.items() if data.startswith(mark)), None)


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) < max(len(head) / 5, 1) or min(even, odd) > len(head) / 50:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode(data: bytes, file_name: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(
            file_name, phrase("'{encoding}' is no known encoding", encoding=encoding), _REMEDY
        ) from None
    except UnicodeError as error:
        where = _where(file_name, data, getattr(error, "start", 0))
        raise InputError(
            where, phrase("the text is not valid {encoding}", encoding=encoding), _REMEDY
        ) from None


def _code_page(data: bytes, file_name: str) -> str:
    """The two differ in ą, ś and ź, each of which is a rare sign in the other."""
    counts = Counter(data.translate(None, _ASCII))
    high = bytes(counts)
    windows, iso = readings = [high.decode(page, "replace") for page in _CODE_PAGES]
    telling = {byte for byte, one, other in zip(high, windows, iso, strict=True) if one != other}
    odd = [
        {byte for byte, sign in zip(high, text, strict=True) if sign not in _USUAL_CHARACTERS}
        for text in readings
    ]
    # A few foreign letters are fine; many mean some third code page.
    fitting = [
        page
        for page, own in zip(_CODE_PAGES, odd, strict=True)
        if not own & telling and sum(counts[byte] for byte in own) <= counts.total() / 10
    ]
    if len(fitting) == 1 or (fitting and not telling):
        return fitting[0]
    position = min(data.index(byte) for byte in min(odd, key=len) or telling or high)
    sample = re.split(rb"[\r\n]", data[position : position + 12])[0]
    sample = re.split(rb"[\r\n]", data[max(position - 12, 0) : position])[-1] + sample
    first, second = (repr(sample.decode(page, "replace")) for page in _CODE_PAGES)
    raise InputError(
        _where(file_name, data, position),
        phrase(
            "the encoding is unclear: this reads {first} in cp1250 and {second} in iso-8859-2",
            first=first,
            second=second,
        ),
        _REMEDY,
    )


def _where(file_name: str, data: bytes, position: int) -> str:
    line = max(data.count(b"\n", 0, position), data.count(b"\r", 0, position)) + 1
    return at_line(file_name, line)
