"""The one way to open XML. A DOCTYPE is refused, so no entity is expanded or fetched."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from lxml import etree

from wycena.errors import InputError, at_line
from wycena.language import phrase
from wycena.readers.limits import MOST_FEATURE_BYTES, MOST_XML_DEPTH

Element = etree._Element

_PROLOG_BYTES = 2**16
_MOST_NAMES_KEPT = 10_000
_PROLOG = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->)*+<(!DOCTYPE|[^\s<>/!?]+)", re.DOTALL)
_TOO_DEEP = etree.XPath("boolean(" + "/*" * (MOST_XML_DEPTH + 1) + ")")
_GRANDCHILDREN: Any = etree.XPath("*/*")
# Illegal in XML, yet offices' free text has them.
_CONTROLS = bytes(b if b >= 32 or b in b"\t\n\r" else ord("?") for b in range(256))
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_SAFE: dict[str, Any] = {
    "resolve_entities": False,
    "load_dtd": False,
    "no_network": True,
    "remove_comments": True,
    "remove_pis": True,
    "collect_ids": False,
}


class _LocalNames(dict[str, str]):
    """Tags without their namespaces. A look-up is quicker than a call, millions of times over."""

    def __missing__(self, tag: str) -> str:
        name = tag.rpartition("}")[2]
        if len(self) < _MOST_NAMES_KEPT:
            self[tag] = name
        return name


LOCAL_NAMES = _LocalNames()


def head_text(head: bytes) -> str:
    """The start of a file as text, good enough to look for names and namespaces in."""
    if head.startswith(_UTF16_MARKS):
        return head.decode("utf-16", "replace")
    return head.decode("utf-8-sig", "replace")


def root_name(head: bytes) -> str | None:
    """The root element's name without its prefix, `!DOCTYPE`, or None if this is not XML."""
    match = _PROLOG.match(head_text(head[:_PROLOG_BYTES]))
    return match[1].rpartition(":")[2] if match else None


def local_name(element: Element) -> str:
    return LOCAL_NAMES[element.tag]


def parse_xml(data: bytes, where: str, *, quotes_parser: bool = True) -> Element:
    """The root of a whole document, without comments. A text may be long, as attachments are."""
    data = _checked_start(data, where)
    try:
        root = etree.fromstring(data, etree.XMLParser(huge_tree=True, **_SAFE))
    except etree.XMLSyntaxError as error:
        raise _malformed(error, where, quotes_parser) from None
    if _TOO_DEEP(root):
        raise _too_deep(where)
    return root


def stream_features(blocks: Iterable[bytes], where: str) -> Iterator[list[Element]]:
    """The root's grandchildren as each block ends them. They are freed when more are asked for."""
    blocks = iter(blocks)
    first = _checked_start(next(blocks, b""), where)
    controls = None if first.startswith(_UTF16_MARKS) else _CONTROLS
    parser = etree.XMLPullParser(
        ("start",), tag=f"{{*}}{root_name(first)}", remove_blank_text=True, **_SAFE
    )
    root: Any = None
    held_bytes = 0
    try:
        for block in chain([first], blocks):
            parser.feed(block.translate(controls))
            for _, element in parser.read_events():
                root = element if root is None else root
            held_bytes += len(block)
            if root is not None and (finished := _GRANDCHILDREN(root)[:-1]):
                held_bytes = 0
                yield finished
                _free(finished, root)
            elif held_bytes > MOST_FEATURE_BYTES:
                cause = phrase(
                    "one object is over the limit of {limit} MB", limit=MOST_FEATURE_BYTES // 10**6
                )
                raise InputError(where, cause, phrase("Download the file again."))
        yield _GRANDCHILDREN(parser.close())
    except etree.XMLSyntaxError as error:
        raise _malformed(error, where) from None


def _free(finished: list[Element], root: Element) -> None:
    # lxml frees a subtree quickly only if Python holds no part of it.
    finished.clear()
    open_member = _GRANDCHILDREN(root)[-1].getparent()
    del open_member[:-1]
    del root[: root.index(open_member)]


def _checked_start(data: bytes, where: str) -> bytes:
    name = root_name(data)
    if name is None:
        raise InputError(
            where, phrase("this is not XML"), phrase("Give the file as it was downloaded.")
        )
    if name == "!DOCTYPE":
        raise InputError(
            where,
            phrase("the XML has a DOCTYPE, whose entities are never expanded or fetched"),
            phrase("Official files have none: download the file again."),
        )
    return data.lstrip()


def _too_deep(where: str) -> InputError:
    return InputError(
        where,
        phrase(
            "the XML is nested deeper than the limit of {limit} levels",
            limit=MOST_XML_DEPTH,
        ),
        phrase("Official files are far shallower: download the file again."),
    )


def _malformed(error: etree.XMLSyntaxError, where: str, quotes_parser: bool = True) -> InputError:
    if "Excessive depth" in error.msg:
        return _too_deep(where)
    cause = phrase("the XML is damaged or cut short")
    if quotes_parser:
        cause += f" ({error.msg.splitlines()[0].partition(', line')[0]})"
    return InputError(at_line(where, error.lineno), cause, phrase("Download the file again."))
