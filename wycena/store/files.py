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
    candidates = records(
        connection, sql("same_content"), [file.sha256, file.read_options, str(file.path)]
    )
    earlier = next((row for row in candidates if _gives_same_rows(row, file)), None)
    if earlier is None or earlier["edit_undone"] or earlier["features_changed"]:
        return None
    warnings = [Notice(**item) for item in json.loads(earlier["warnings"])]
    if earlier["has_successors"]:
        later = column(connection, sql("superseding_files"), [earlier["file_id"]])
        warnings += [notices.not_in_force(file.path.name, later)] if later else []
    return IngestResult(
        file_name=file.path.name, sha256=file.sha256, status="unchanged", warnings=tuple(warnings)
    )


def record_file(connection: Connection, file: Fingerprint, warnings: Sequence[Notice]) -> int:
    file_id: int = scalar(connection, "SELECT coalesce(max(file_id), 0) + 1 FROM files")
    connection.execute(
        "INSERT INTO files VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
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
        ],
    )
    return file_id


def _gives_same_rows(earlier: dict[str, Any], file: Fingerprint) -> bool:
    """A file's name matters only where it named a market, a plant or a series."""
    name = earlier["file_name"]
    named = any(name.casefold().startswith(f"{s.casefold()}.") for s in earlier["subjects"])
    renamed = named and Path(name).stem != file.path.stem
    if not earlier["has_markets"]:
        return not renamed
    if earlier["market_option"] is None and file.market_option is None:
        return not renamed
    market = earlier["market_option"] or (Path(name).stem if named else None)
    return market == (file.market_option or file.path.stem)
