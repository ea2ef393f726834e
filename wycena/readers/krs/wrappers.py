"""Finds the statements in a file: bare, inside a signature or an envelope, or in a ZIP."""

import base64
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.limits import DOCUMENT, REGISTER, ZIP_MAGIC, check_size, open_archive
from wycena.readers.xml import Element, head_text, parse_xml, root_name

_HEAD_BYTES = 2**16
_STATEMENT_ROOT = re.compile(r"Jednostka(Inna|Mala|Mikro|Op)|Skonsolidowan")
_WRAPPER_ROOTS = {"Signature", "Signatures", "PodpisanyPlik", "Dokument"}
# Where XAdES and ePUAP keep the signed file.
_CARRIERS = ("{*}Object", "{*}Zalacznik", "{*}DaneZalacznika")
# Each signer may wrap what the last one signed.
_MOST_WRAPPERS = 12
_WORKBOOK_PARTS = {"[Content_Types].xml", "content.xml"}


class Document(NamedTuple):
    statement: Element
    member: str | None
    where: str


def is_filing(path: Path, head: bytes) -> bool:
    """An e-statement, a signature that may hold one, or a ZIP of them."""
    if not head.startswith(ZIP_MAGIC):
        return _is_statement(head) or _is_wrapper(head)
    heads = _member_heads(path)
    # The price register also comes zipped with a signature beside it.
    return any(map(_is_statement, heads)) or (
        any(map(_is_wrapper, heads))
        and all(_is_wrapper(start) or root_name(start) is None for start in heads)
    )


def find_documents(path: Path) -> Iterator[Document]:
    """Every statement in the file. Signatures are only searched, never read."""
    found = False
    for member, content in _contents(path):
        where = f"{path.name}, {member}" if member else path.name
        for statement in _statements(_parse(content, where), where, _MOST_WRAPPERS):
            found = True
            yield Document(statement, member, where)
    if not found:
        raise InputError(
            path.name,
            phrase(
                "no XML financial statement is inside: this is a detached signature, "
                "another document or a signed PDF"
            ),
            phrase(
                "Give the statement's own XML file, or type a PDF's figures into a statement table."
            ),
        )


def _is_statement(head: bytes) -> bool:
    root = root_name(head)
    return root is not None and bool(
        _STATEMENT_ROOT.match(root) or "KodSprawozdania" in head_text(head)
    )


def _is_wrapper(head: bytes) -> bool:
    return root_name(head) in _WRAPPER_ROOTS


def _member_heads(path: Path) -> list[bytes]:
    heads = []
    try:
        with open_archive(path, REGISTER) as archive:
            if _WORKBOOK_PARTS.isdisjoint(archive.namelist()):
                for member in archive.infolist():
                    with archive.open(member) as stream:
                        heads.append(stream.read(_HEAD_BYTES))
    except InputError:
        return []
    return heads


def _contents(path: Path) -> Iterator[tuple[str | None, bytes]]:
    check_size(path, DOCUMENT)
    with path.open("rb") as stream:
        is_archive = stream.read(len(ZIP_MAGIC)) == ZIP_MAGIC
    if not is_archive:
        yield None, path.read_bytes()
        return
    with open_archive(path, DOCUMENT) as archive:
        for member in archive.infolist():
            content = archive.read(member)
            head = content[:_HEAD_BYTES]
            if _is_statement(head) or _is_wrapper(head):
                yield member.filename, content


def _parse(content: bytes, where: str) -> Element:
    # The parser's own words may quote a signature.
    return parse_xml(content, where, quotes_parser=False)


def _statements(root: Element, where: str, wrappers_left: int) -> Iterator[Element]:
    statements = [
        statement
        for code in root.iter("{*}KodSprawozdania")
        if (header := code.getparent()) is not None
        and (statement := header.getparent()) is not None
    ]
    if statements:
        yield from statements
        return
    for carrier in root.iter(*_CARRIERS):
        content = _carried(carrier.text or "")
        if root_name(content) is None:
            continue
        if not wrappers_left:
            raise InputError(
                where,
                phrase(
                    "signatures are nested deeper than the limit of {limit}",
                    limit=_MOST_WRAPPERS,
                ),
                phrase("Give the statement's own XML file."),
            )
        yield from _statements(_parse(content, where), where, wrappers_left - 1)


def _carried(text: str) -> bytes:
    try:
        return base64.b64decode(text)
    except ValueError:
        return b""
