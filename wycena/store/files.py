"""The record of ingested files, and whether a file is one of them."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from schemas.base import Notice
from schemas.ingestion import IngestResult
from wycena.store import notices
from wycena.store.database import Connection, column, records, scalar, sql

# Raise it when a release reads some file differently: files are then read again as they come.
READER_VERSION = 2

_PACKING = (".zip", ".xades", ".xml", ".gml", ".gpkg")


@dataclass(frozen=True)
class Fingerprint:
    """All that decides which rows a file gives."""

    path: Path
    sha256: str
    size_bytes: int
    market_option: str | None
    read_options: str

    @property
    def stem(self) -> str:
        name = Path(self.path.stem.casefold())
        return name.stem if name.suffix in _PACKING else name.name


@dataclass(frozen=True)
class StoredFile:
    file_id: int
    name: str
    stem: str
    # With its closing separator.
    folder: str
    # None in the inbox, where one path is no sign of one file.
    edited_path: str | None
    replace: bool
    # The files that are this one, as older readers read it.
    rereads: tuple[int, ...] = ()


def known_result(connection: Connection, file: Fingerprint) -> IngestResult | None:
    """The answer for a file that need not be read again, else None."""
    earlier = _earlier_copy(connection, file)
    if earlier is None or earlier["reader_version"] < READER_VERSION:
        return None
    since = connection.execute(sql("later_files"), [earlier["file_id"], str(file.path)]).fetchall()
    hashes_here = {sha256 for path, sha256, *_ in since if path == str(file.path)}
    if hashes_here - {file.sha256}:
        # The user has undone an edit.
        return None
    later = {(kind, subject) for *_, kind, subject in since}
    touched = later & earlier["subjects"]
    markets = {subject for kind, subject in earlier["subjects"] if kind == "deeds"}
    # Features decide which columns of an extract are read, but reading it again must not undo
    # a later file.
    if not touched and any(("features", market) in later for market in markets):
        return None
    warnings = [Notice(**item) for item in json.loads(earlier["warnings"])]
    # A later file withdraws rows of subjects that it lacks only if it has this one's name.
    if touched or earlier["resent"]:
        names = column(connection, sql("superseding_files"), [earlier["file_id"]])
        if names and hashes_here:
            # The user has gone back to the options that this file was first read with.
            return None
        warnings += [notices.not_in_force(file.path.name, names)] if names else []
    return IngestResult(
        file_name=file.path.name, sha256=file.sha256, status="unchanged", warnings=tuple(warnings)
    )


def older_readings(
    connection: Connection, file: Fingerprint, *, same_options: bool = False
) -> tuple[int, ...]:
    """The ids under which older readers stored this file, and which have not been read again."""
    return tuple(
        earlier["file_id"]
        for earlier in _copies(connection, file)
        if earlier["reader_version"] < READER_VERSION
        and not earlier["reread"]
        # Other options give other series, but another reading of the same sales.
        and (
            earlier["read_options"] == file.read_options
            or (not same_options and any(kind == "deeds" for kind, _ in earlier["subjects"]))
        )
    )


def was_edited(connection: Connection, file: Fingerprint, since_file_id: int) -> bool:
    since = connection.execute(sql("later_files"), [since_file_id, str(file.path)]).fetchall()
    return any(path == str(file.path) and sha256 != file.sha256 for path, sha256, *_ in since)


def record_act(connection: Connection, name: str) -> int:
    """An id for something that ends rows as a file does, such as a withdrawal."""
    file_id = record_file(connection, Fingerprint(Path(), "", 0, None, "{}"), ())
    connection.execute(
        "UPDATE files SET file_name = ?, path = '', reader_version = NULL WHERE file_id = ?",
        [name, file_id],
    )
    return file_id


def record_file(connection: Connection, file: Fingerprint, warnings: Sequence[Notice]) -> int:
    file_id: int = scalar(connection, "SELECT coalesce(max(file_id), 0) + 1 FROM files")
    connection.execute(
        "INSERT INTO files VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)",
        [
            file_id,
            file.path.name,
            file.stem,
            str(file.path),
            file.sha256,
            file.size_bytes,
            file.market_option,
            file.read_options,
            json.dumps([item.model_dump() for item in warnings]),
            version("wycena"),
            datetime.now(UTC).replace(tzinfo=None),
            READER_VERSION,
        ],
    )
    return file_id


def _earlier_copy(connection: Connection, file: Fingerprint) -> dict[str, Any] | None:
    copies = _copies(connection, file)
    earlier = next((each for each in copies if each["read_options"] == file.read_options), None)
    return None if earlier is None or earlier["lost_a_market"] else earlier


def _copies(connection: Connection, file: Fingerprint) -> Iterator[dict[str, Any]]:
    """The files of this content and market that have not been withdrawn, the newest first."""
    query = "FROM files WHERE sha256 = ? AND withdrawn_by IS NULL ORDER BY file_id DESC"
    for earlier in records(connection, query, [file.sha256]):
        subjects = records(connection, "FROM file_subjects WHERE file_id = ?", [earlier["file_id"]])
        earlier["subjects"] = {(row["kind"], row["subject"]) for row in subjects}
        earlier["resent"] = any(row["resent_as"] for row in subjects)
        earlier["reread"] = any(row["reread_as"] for row in subjects)
        withdrawn = [row["withdrawn_by"] for row in subjects]
        earlier["lost_a_market"] = any(withdrawn)
        if not (withdrawn and all(withdrawn)) and _gives_same_rows(earlier, file):
            yield earlier


def _gives_same_rows(earlier: dict[str, Any], file: Fingerprint) -> bool:
    """A file's name matters only where it named a market, a plant or a series."""
    name, subjects = earlier["file_name"], earlier["subjects"]
    named = any(name.casefold().startswith(f"{subject.casefold()}.") for _, subject in subjects)
    renamed = named and Path(name).stem != file.path.stem
    if not any(kind in ("deeds", "features") for kind, _ in subjects):
        return not renamed
    if earlier["market_option"] is None and file.market_option is None:
        return not renamed
    market = earlier["market_option"] or (Path(name).stem if named else None)
    return market == (file.market_option or file.path.stem)
