"""The Polish catalogue, `pl.po`. `python -m wycena.locale` brings it up to date with the source."""

import zlib
from contextlib import suppress
from functools import cache
from gettext import GNUTranslations
from io import BytesIO
from os import getpid
from pathlib import Path

from schemas.phrases import Entry

CATALOGUE = Path(__file__).with_name("pl.po")


def polish_template(entry: Entry, count: float) -> str:
    catalogue, (english, context, plural) = _catalogue(), entry
    if plural is None:
        return catalogue.pgettext(context, english) if context else catalogue.gettext(english)
    if context:
        return catalogue.npgettext(context, english, plural, abs(int(count)))
    return catalogue.ngettext(english, plural, abs(int(count)))


@cache
def _catalogue() -> GNUTranslations:
    """Compiled on first use and kept, as Python keeps its bytecode, so installing needs no step."""
    source = CATALOGUE.read_bytes()
    kept = CATALOGUE.parent / "__pycache__" / f"pl.{zlib.crc32(source):08x}.mo"
    with suppress(OSError):
        return GNUTranslations(BytesIO(kept.read_bytes()))
    compiled = _compiled(source)
    with suppress(OSError):
        kept.parent.mkdir(exist_ok=True)
        unfinished = kept.with_suffix(f".{getpid()}")
        unfinished.write_bytes(compiled)
        unfinished.replace(kept)
    return GNUTranslations(BytesIO(compiled))


def _compiled(source: bytes) -> bytes:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = BytesIO()
    write_mo(compiled, read_po(BytesIO(source)))
    return compiled.getvalue()
