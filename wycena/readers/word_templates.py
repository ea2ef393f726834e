"""A firm's Word file, emptied for a report to be written into.

Its styles, and the first section's page, headers and footers, are kept. Its text
is not, so an earlier report can serve as the template.
"""

from io import BytesIO
from typing import Any
from zipfile import BadZipFile, ZipFile
from zlib import error as DeflateError

import docx
from docx.document import Document as WordFile
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.exceptions import OpcError
from docx.oxml.parser import OxmlElement
from docx.shared import Mm
from lxml.etree import XMLSyntaxError

from wycena.errors import InputError
from wycena.language import phrase

MOST_BYTES = 50_000_000
NARROWEST_TEXT_MM = 120

_TYPES = "[Content_Types].xml"
_TEMPLATE_TYPE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = phrase("Open it in Word and save it as .docx or .dotx, without a password or macros.")
# Every other part belongs to the text that is dropped: its pictures, comments and footnotes.
_KEPT_PARTS = ("styles", "numbering", "settings", "fontTable", "theme", "officeDocument")
_DROPPED_SETTINGS = (
    "writeProtection",
    "attachedTemplate",
    "mailMerge",
    "trackRevisions",
    "documentProtection",
    "footnotePr",
    "endnotePr",
    "docVars",
)


def from_template(content: bytes, name: str) -> WordFile:
    if content.startswith(_OLD_OR_ENCRYPTED):
        raise InputError(
            name, phrase("it is an old .doc or .dot file, or has a password"), _SAVE_AGAIN
        )
    try:
        word = docx.Document(_as_document(content, name))
        empty(word)
        width_mm = text_size_pt(word)[0] / Mm(1).pt
    except (
        BadZipFile,
        DeflateError,
        OpcError,
        XMLSyntaxError,
        LookupError,
        ValueError,
        # What python-docx raises where a part is not what its name says.
        AttributeError,
    ):
        raise InputError(
            name, phrase("it is damaged, or is not a Word file"), _SAVE_AGAIN
        ) from None
    if width_mm < NARROWEST_TEXT_MM or word.element.xpath(".//w:cols[@w:num > 1]"):
        raise InputError(
            name,
            phrase(
                "its page leaves less than {least} mm for a line of text",
                least=NARROWEST_TEXT_MM,
            ),
            phrase("Use an A4 page with one column and narrower margins."),
        )
    return word


def _as_document(content: bytes, name: str) -> BytesIO:
    """python-docx refuses a .dotx, which differs from a .docx only in its declared type."""
    too_large = InputError(
        name,
        phrase("it holds more than {most} MB", most=MOST_BYTES // 10**6),
        phrase("Use smaller pictures in it."),
    )
    if len(content) > MOST_BYTES:
        raise too_large
    copy = BytesIO()
    with ZipFile(BytesIO(content)) as source, ZipFile(copy, "w") as target:
        if sum(entry.file_size for entry in source.infolist()) > MOST_BYTES:
            raise too_large
        if any(entry.flag_bits & 1 for entry in source.infolist()):
            raise InputError(name, phrase("it has a password"), _SAVE_AGAIN)
        for entry in source.namelist():
            part = source.read(entry)
            if entry == _TYPES:
                if b"macroEnabled" in part:
                    raise InputError(name, phrase("it can hold macros"), _SAVE_AGAIN)
                part = part.replace(_TEMPLATE_TYPE, CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
            target.writestr(entry, part)
    return copy


def empty(word: WordFile) -> None:
    body: Any = word.element.body
    body[:] = body.xpath(".//w:sectPr")[:1] or [OxmlElement("w:sectPr")]
    page = word.sections[0]
    page.page_width, page.page_height = page.page_width or Mm(210), page.page_height or Mm(297)
    for side in ("left", "right", "top", "bottom"):
        if getattr(page, f"{side}_margin") is None:
            setattr(page, f"{side}_margin", Mm(20))
    used = set(word.element.xpath("//@r:id"))
    settings: Any = word.settings.element
    for setting in settings.xpath(" | ".join(f"w:{tag}" for tag in _DROPPED_SETTINGS)):
        settings.remove(setting)
    settings_part = word.part.part_related_by(RELATIONSHIP_TYPE.SETTINGS)
    for owner, kept in ((word.part, used), (word.part.package, set()), (settings_part, set())):
        for key, link in list(owner.rels.items()):
            if key not in kept and link.reltype.rpartition("/")[2] not in _KEPT_PARTS:
                del owner.rels[key]


def text_size_pt(word: WordFile) -> tuple[float, float]:
    """The width and height between the margins."""
    page: Any = word.sections[0]
    gutter = page.gutter.pt if page.gutter else 0
    return (
        page.page_width.pt - page.left_margin.pt - page.right_margin.pt - gutter,
        page.page_height.pt - abs(page.top_margin.pt) - abs(page.bottom_margin.pt),
    )
