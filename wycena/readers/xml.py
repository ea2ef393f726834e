"""The one way to open XML. A DOCTYPE is refused, so no entity is expanded and nothing is fetched."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from lxml import etree

from wycena.errors import InputError
from wycena.readers.limits import MOST_XML_DEPTH

Element = etree._Element

_PROLOG_BYTES = 2**16
_PROLOG = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->)*+<(!DOCTYPE|[^\s<>/!?]+)", re.DOTALL)
_TOO_DEEP = etree.XPath("boolean(" + "/*" * (MOST_XML_DEPTH + 1) + ")")
# Illegal in XML, yet offices' free text has them.
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\r"))


def head_text(head: bytes) -> str:
    """The start of a file as text, good enough to look for names and namespaces in."""
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return head.decode("utf-16", "replace")
    return head.decode("utf-8-sig", "replace")


def root_name(head: bytes) -> str | None:
    """The root element's name without its prefix, `!DOCTYPE`, or None if this is not XML."""
    match = _PROLOG.match(head_text(head[:_PROLOG_BYTES]))
    return match[1].rpartition(":")[2] if match else None


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def parse_xml(data: bytes, where: str) -> Element:
    """The root of a whole document, without comments. A text may be long, as attachments are."""
    data = _checked_start(data, where)
    try:
        root = etree.fromstring(data, etree.XMLParser(huge_tree=True, **_SAFE))
    except etree.XMLSyntaxError as error:
        raise _malformed(error, where) from None
    if _TOO_DEEP(root):
        raise _too_deep(where)
    return root


def stream_children(blocks: Iterable[bytes], where: str) -> Iterator[list[Element]]:
    """The root's finished children after each block. They are freed when the next are asked for."""
    blocks = iter(blocks)
    first = _checked_start(next(blocks, b""), where)
    is_wide = first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    parser = etree.XMLPullParser(
        ("start",), tag=f"{{*}}{root_name(first)}", remove_blank_text=True, **_SAFE
    )
    root = None
    try:
        for block in chain([first], blocks):
            parser.feed(block if is_wide else block.translate(None, _CONTROLS))
            for _, element in parser.read_events():
                root = element if root is None else root
            if root is not None and len(root) > 1:
                finished = root[:-1]
                yield finished
                # lxml frees a subtree quickly only if Python holds no part of it.
                finished.clear()
                del root[:-1]
        yield list(parser.close())
    except etree.XMLSyntaxError as error:
        raise _malformed(error, where) from None


_SAFE = {
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
    "collect_ids": False,
}


def _checked_start(data: bytes, where: str) -> bytes:
    name = root_name(data)
    if name is None:
        raise InputError(where, "this is not XML", "Give the file as it was downloaded.")
    if name == "!DOCTYPE":
        raise InputError(
            where,
            "the XML has a DOCTYPE, whose entities are never expanded or fetched",
            "Official files have none: download the file again.",
        )
    return data.lstrip()


def _too_deep(where: str) -> InputError:
    return InputError(
        where,
        f"the XML is nested deeper than the limit of {MOST_XML_DEPTH} levels",
        "Official files are far shallower: download the file again.",
    )


def _malformed(error: etree.XMLSyntaxError, where: str) -> InputError:
    if "Excessive depth" in error.msg:
        return _too_deep(where)
    return InputError(
        f"{where}, line {error.lineno}",
        f"the XML is damaged or cut short ({error.msg.splitlines()[0].partition(', line')[0]})",
        "Download the file again.",
    )
