"""The record of ingested files, and whether a file is one of them."""

import json
from collections.abc import Sequence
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


def known_result(connection: Connection, file: Fingerprint) -> IngestResult | None:
    """The answer for a file that need not be read again, else None."""
    earlier = _earlier_copy(connection, file)
    if earlier is None:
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


def record_file(connection: Connection, file: Fingerprint, warnings: Sequence[Notice]) -> int:
    file_id: int = scalar(connection, "SELECT coalesce(max(file_id), 0) + 1 FROM files")
    connection.execute(
        "INSERT INTO files VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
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
    for earlier in records(
        connection,
        "FROM files WHERE sha256 = ? AND read_options::VARCHAR = ? ORDER BY file_id DESC",
        [file.sha256, file.read_options],
    ):
        subjects = records(connection, "FROM file_subjects WHERE file_id = ?", [earlier["file_id"]])
        earlier["subjects"] = {(row["kind"], row["subject"]) for row in subjects}
        earlier["resent"] = any(row["resent_as"] for row in subjects)
        if _gives_same_rows(earlier, file):
            return earlier
    return None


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
