"""How large an input may be. Each limit is well above real use and is checked before reading."""

import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from wycena.errors import InputError
from wycena.language import Phrase, phrase

_MB = 10**6
_GB = 10**9


class Limit(NamedTuple):
    subject: Phrase
    most_bytes: int
    most_unzipped_bytes: int


# Tables and documents are read whole; the register is streamed. A city's GML is 3 GB.
TABLE = Limit(phrase("a table", context="limit for"), 1 * _GB, 2 * _GB)
DOCUMENT = Limit(phrase("a filing or a series", context="limit for"), 200 * _MB, 500 * _MB)
REGISTER = Limit(phrase("a price register file", context="limit for"), 20 * _GB, 50 * _GB)

MOST_ARCHIVE_MEMBERS = 10_000
# The register's XML shrinks about 20 times and an empty sheet some hundreds; deflate ends at 1,032.
MOST_UNZIP_RATIO = 500
_RATIO_APPLIES_FROM_BYTES = 100 * _MB
# Also libxml2's own limit, which is what stops a streamed file.
MOST_XML_DEPTH = 256
# One object of a streamed file is held whole. A parcel's takes a few kB.
MOST_FEATURE_BYTES = 20 * _MB

# A header is looked for in this many rows.
MOST_TITLE_ROWS = 100

ZIP_MAGIC = b"PK\x03\x04"
_ENCRYPTED = 0x1
_SPLIT = phrase("Split it into smaller files.")


def check_size(path: Path, limit: Limit) -> None:
    size = path.stat().st_size
    if size > limit.most_bytes:
        raise InputError(
            path.name,
            phrase(
                "the file has {size}, and the limit for {subject} is {limit}",
                size=_size(size),
                subject=limit.subject,
                limit=_size(limit.most_bytes),
            ),
            _SPLIT,
        )


@contextmanager
def open_archive(path: Path, limit: Limit) -> Iterator[zipfile.ZipFile]:
    """A ZIP (or XLSX, ODS) within the limits. Damage met inside the block is an InputError too.

    The declared sizes can be trusted: `zipfile` never gives more of a member than it declares.
    """
    check_size(path, limit)
    damage = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError)
    try:
        archive = zipfile.ZipFile(path)
    except (*damage, ValueError) as error:
        raise _damaged(path, error) from None
    with archive:
        _check_members(path, archive.infolist(), limit)
        try:
            yield archive
        except (*damage, UnicodeDecodeError) as error:
            raise _damaged(path, error) from None
        except OSError as error:
            # bz2 reports bad data as an OSError without a number.
            if error.errno:
                raise
            raise _damaged(path, error) from None


def _damaged(path: Path, error: Exception | Phrase) -> InputError:
    return InputError(
        path.name,
        phrase(
            "the archive is damaged, cut short or packed in an unknown way ({error})", error=error
        ),
        phrase("Download it again, or unpack it and give the files inside."),
    )


def _check_members(path: Path, members: list[zipfile.ZipInfo], limit: Limit) -> None:
    size = path.stat().st_size
    unzipped = sum(member.file_size for member in members)
    if len(members) > MOST_ARCHIVE_MEMBERS:
        cause = phrase(
            "it holds {count:num} file, and the limit is {limit:num}",
            plural="it holds {count:num} files, and the limit is {limit:num}",
            count=len(members),
            limit=MOST_ARCHIVE_MEMBERS,
        )
        raise InputError(path.name, cause, _SPLIT)
    if unzipped > limit.most_unzipped_bytes:
        cause = phrase(
            "it unzips to {size}, and the limit for {subject} is {limit}",
            size=_size(unzipped),
            subject=limit.subject,
            limit=_size(limit.most_unzipped_bytes),
        )
        raise InputError(path.name, cause, _SPLIT)
    # Also file by file, since padding makes the archive as a whole look less tightly packed.
    sizes = [(unzipped, size), *((each.file_size, each.compress_size) for each in members)]
    swollen_bytes = sum(whole for whole, packed in sizes if whole > MOST_UNZIP_RATIO * packed)
    if min(unzipped, swollen_bytes) > _RATIO_APPLIES_FROM_BYTES:
        cause = phrase(
            "it unzips to {size}, over the limit of {ratio} times its size",
            size=_size(unzipped),
            ratio=MOST_UNZIP_RATIO,
        )
        raise InputError(path.name, cause, phrase("Check where the file came from."))
    if any(member.flag_bits & _ENCRYPTED for member in members):
        raise InputError(
            path.name,
            phrase("the archive has a password"),
            phrase("Unpack it and give the files inside."),
        )
    if any(not 0 <= member.header_offset < size for member in members):
        raise _damaged(path, phrase("a file starts outside the archive"))


def _size(size: int) -> str:
    return f"{size / _GB:.4g} GB" if size >= _GB else f"{size / _MB:.4g} MB"
