"""Which of the register's formats a file is in, by its first bytes."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.limits import REGISTER, ZIP_MAGIC, open_archive
from wycena.readers.xml import head_text, root_name

Format = Literal[
    "gml", "wfs", "geopackage", "parquet", "rciwn", "swde", "service_error", "other_gml"
]

READABLE = ("gml", "wfs", "geopackage", "parquet")
HEAD_BYTES = 2**16

_WORKBOOK_MARKS = frozenset(["[Content_Types].xml", "mimetype"])
_ASK_FOR_GML = phrase("Ask the county for the current RCN GML, or download GUGiK's GeoPackage.")
_REFUSALS = {
    "rciwn": (
        phrase("this is the old RCiWN GML, from before 2021, which is not read"),
        _ASK_FOR_GML,
    ),
    "swde": (
        phrase("this is an SWDE file, the format from before GML, which is not read"),
        _ASK_FOR_GML,
    ),
    "service_error": (
        phrase("this is a WFS service's error report, and holds no transactions"),
        phrase("Ask the service again and save its answer."),
    ),
    "other_gml": (
        phrase("this GML holds no transactions of the price register (RCN)"),
        phrase("Check that it is the right file and that the query found something."),
    ),
}
_OLD_OBJECT = re.compile(r"[<:]rcw_[a-z]|rejestrceniwartoscinieruchomosci")
_FLAT_FIELD = re.compile(r"<(?:\w+:)?tran_")
_NAMESPACE = re.compile(r"rejestrcennieruchomosci|geoportal\.gov\.pl/schemas/rcn/")
_OBJECT = re.compile(r"<(?:\w+:)?rcn_[a-z]")


def holds_register(path: Path, head: bytes) -> bool:
    if not head.startswith(ZIP_MAGIC):
        return register_format(head) is not None
    with open_archive(path, REGISTER) as archive:
        if _WORKBOOK_MARKS.intersection(archive.namelist()):
            return False
        return any(found for _, found in member_formats(archive))


def member_formats(archive: zipfile.ZipFile) -> Iterator[tuple[zipfile.ZipInfo, Format | None]]:
    for member in archive.infolist():
        if not member.filename.endswith("/") and not member.filename.startswith("__MACOSX/"):
            with archive.open(member) as stream:
                yield member, register_format(stream.read(HEAD_BYTES))


def register_format(head: bytes) -> Format | None:
    if head.startswith(b"SQLite format 3\0"):
        return "geopackage"
    if head.startswith(b"PAR1"):
        return "parquet"
    text = head_text(head[:HEAD_BYTES]).lower()
    if text.lstrip().startswith(("swde.w.", "swing.w.")):
        return "swde"
    root = root_name(head)
    if root in ("ExceptionReport", "ServiceExceptionReport"):
        return "service_error"
    if root not in ("FeatureCollection", "!DOCTYPE") or "featurecollection" not in text:
        return None
    if _FLAT_FIELD.search(text):
        return "wfs"
    if _OBJECT.search(text):
        return "gml"
    if _OLD_OBJECT.search(text):
        return "rciwn"
    if _NAMESPACE.search(text):
        return "gml"
    # A first outline can be longer than the head, and so hide the fields after it.
    return "wfs" if ":dzialki" in text else "other_gml"


def refusal(found: Format | None, where: str) -> InputError | None:
    """The error for a format that is recognised but not read."""
    return InputError(where, *_REFUSALS[found]) if found in _REFUSALS else None
