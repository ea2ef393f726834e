"""Reads a register file, or an archive of them, onto disk; then joins and prices it in chunks."""

import errno
import shutil
import sqlite3
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import IO

from schemas.base import Notice
from schemas.batch import Batch
from schemas.cell_text import cell_text
from wycena.errors import InputError, StoreError
from wycena.language import notice, phrase
from wycena.readers.grid import Grid
from wycena.readers.limits import REGISTER, ZIP_MAGIC, check_size, open_archive
from wycena.readers.options import ReadOptions
from wycena.readers.rcn.areas import BY_PRICE
from wycena.readers.rcn.batches import Pricing
from wycena.readers.rcn.flat import FlatRows
from wycena.readers.rcn.formats import (
    HEAD_BYTES,
    READABLE,
    Format,
    member_formats,
    refusal,
    register_format,
)
from wycena.readers.rcn.gml import LinkedObjects
from wycena.readers.rcn.layers import (
    LOG_ENDING,
    geopackage_rows,
    parquet_rows,
    wfs_rows,
)
from wycena.readers.rcn.records import Transaction
from wycena.readers.rcn.spill import Spill
from wycena.readers.rcn.table_layers import table_rows
from wycena.readers.xml import stream_features

# Small enough for a block's elements to stay in the processor's cache.
_BLOCK_BYTES = 2**16
# Of the time; joining and pricing take the rest.
_READING_SHARE = 0.6
_PROGRESS_STEP = 0.002
_MOST_NAMES_LISTED = 5
_DATABASES = {"geopackage": geopackage_rows, "parquet": parquet_rows}

_PARTIAL_ANSWER = notice(
    "wfs_may_be_partial",
    "A saved WFS answer holds only the parcels that its query and page reached, so a transaction "
    "at its edge may lack some. The county's GML and GUGiK's GeoPackage hold whole transactions.",
)


def read_batches(
    path: Path, options: ReadOptions, tables: Sequence[tuple[Grid, int]]
) -> Iterator[Batch]:
    check_size(path, REGISTER)
    try:
        with ExitStack() as stack:
            spills = [stack.enter_context(closing(Spill())) for _ in range(4)]
            yield from _Reading(path, options, tables, *spills).batches()
    except (sqlite3.OperationalError, OSError) as error:
        if isinstance(error, OSError) and error.errno != errno.ENOSPC:
            raise
        raise StoreError(
            path.name,
            phrase(
                "its working copy could not be written to the temporary folder ({error})",
                error=error,
            ),
            phrase(
                "Free as much disk space as the unzipped file takes, "
                "or set TMPDIR to another folder."
            ),
        ) from None


class _Reading:
    def __init__(
        self, path: Path, options: ReadOptions, tables: Sequence[tuple[Grid, int]], *spills: Spill
    ) -> None:
        self._path, self._tables = path, tables
        self._on_progress = options.on_progress
        self._reported = 0.0
        self._transactions, objects, self._rows, sales = spills
        self._linked = LinkedObjects(self._transactions, objects)
        self._flat = FlatRows(self._rows)
        area_unit = options.area_unit or (BY_PRICE if tables else None)
        self._pricing = Pricing(cell_text(options.market or _market(path)), area_unit, sales)
        self._warnings: list[Notice] = []

    def batches(self) -> Iterator[Batch]:
        for grid, header_row in self._tables:
            self._flat.add(table_rows(grid, header_row))
        for share in () if self._tables else self._load():
            self._report(_READING_SHARE * share)
        if not self._transactions.count and not self._rows.count:
            raise InputError(
                self._path.name,
                phrase("it holds no transactions of the price register (RCN)"),
                phrase("Check that it is the right file and that the query found something."),
            )
        batches = self._pricing.batches(self._versions())
        first = next(batches)
        yield replace(first, warnings=(*dict.fromkeys(self._warnings), *first.warnings))
        yield from batches
        self._report(1.0)

    def _versions(self) -> Iterator[list[Transaction]]:
        done, records = 0, self._transactions.count + self._rows.count
        for count, versions in chain(self._linked.versions(), self._flat.versions()):
            done += count
            self._report(_READING_SHARE + (0.99 - _READING_SHARE) * done / records)
            yield versions

    def _report(self, share: float) -> None:
        if self._on_progress and share >= self._reported + _PROGRESS_STEP:
            self._reported = share
            self._on_progress(share)

    def _load(self) -> Iterator[float]:
        """Gives the share loaded as it goes."""
        with self._path.open("rb") as stream:
            head = stream.read(HEAD_BYTES)
            found = register_format(head)
            if head.startswith(ZIP_MAGIC):
                with open_archive(self._path, REGISTER) as archive:
                    yield from self._load_archive(archive)
            elif error := refusal(found, self._path.name):
                raise error
            elif found in _DATABASES:
                yield from self._load_database(self._path, found, None)
            else:
                stream.seek(0)
                yield from self._load_xml(stream, self._path.stat().st_size, found, None)

    def _load_archive(self, archive: zipfile.ZipFile) -> Iterator[float]:
        members = list(member_formats(archive))
        readable = [(m, found) for m, found in members if found in READABLE]
        if not readable:
            for member, found in members:
                if error := refusal(found, self._where(member.filename)):
                    raise error
        self._warn_of_unread([m.filename for m, found in members if found not in READABLE])
        done, total = 0, sum(member.file_size for member, _ in readable)
        for member, found in readable:
            for share in self._load_member(archive, member, found):
                yield (done + share * member.file_size) / total
            done += member.file_size

    def _load_member(
        self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, found: Format | None
    ) -> Iterator[float]:
        if found not in _DATABASES:
            with archive.open(member) as stream:
                yield from self._load_xml(stream, member.file_size, found, member.filename)
            return
        with tempfile.TemporaryDirectory(prefix="wycena-") as folder:
            unzipped = Path(folder) / "unzipped"
            with archive.open(member) as stream, unzipped.open("wb") as copy:
                shutil.copyfileobj(stream, copy)
            if (log := member.filename + LOG_ENDING) in archive.namelist():
                with (
                    archive.open(log) as stream,
                    Path(f"{unzipped}{LOG_ENDING}").open("wb") as copy,
                ):
                    shutil.copyfileobj(stream, copy)
            yield from self._load_database(unzipped, found, member.filename)

    def _load_database(self, path: Path, found: str, member: str | None) -> Iterator[float]:
        for rows, share in _DATABASES[found](path, member, self._where(member)):
            self._flat.add(rows)
            yield share

    def _load_xml(
        self, stream: IO[bytes], size: int, found: Format | None, member: str | None
    ) -> Iterator[float]:
        where = self._where(member)
        if found == "wfs":
            self._warnings.append(_PARTIAL_ANSWER)
        for features in stream_features(iter(lambda: stream.read(_BLOCK_BYTES), b""), where):
            if found == "wfs":
                self._flat.add(wfs_rows(features, member, where))
            else:
                self._linked.add(features, member)
            yield stream.tell() / size

    def _where(self, member: str | None) -> str:
        return self._path.name if member is None else f"{self._path.name}, {member}"

    def _warn_of_unread(self, names: list[str]) -> None:
        if names := [
            name for name in names if not name.lower().endswith((".xsd", LOG_ENDING, "-shm"))
        ]:
            more = ", ..." if len(names) > _MOST_NAMES_LISTED else ""
            self._warnings.append(
                notice(
                    "archive_members_not_read",
                    "Not read from the archive, as they are not the current register: {names}.",
                    names=", ".join(names[:_MOST_NAMES_LISTED]) + more,
                )
            )


def _market(path: Path) -> str:
    """The file's name less its ending, which in `1201.gpkg.zip` is double."""
    inner = Path(path.stem)
    is_double = inner.suffix.lower() in (".gml", ".xml", ".gpkg", ".parquet")
    return inner.stem if is_double else path.stem
