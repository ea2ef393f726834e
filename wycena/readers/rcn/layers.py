"""Rows of the flat layers from a saved WFS answer, a GeoPackage or a GeoParquet file."""

import glob
import json
import re
import shutil
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import duckdb

from wycena.errors import InputError
from wycena.language import Phrase, phrase
from wycena.readers.rcn.flat import COLUMNS, ID_COLUMN, Row
from wycena.readers.rcn.outlines import gml_shape
from wycena.readers.rcn.records import Shape
from wycena.readers.xml import Element

# Rows, and the share of the file read so far.
Chunks = Iterator[tuple[list[Row], float]]

LOG_ENDING = "-wal"

_CHUNK_ROWS = 5000
_ENVELOPE_BYTES = {0: 0, 1: 32, 2: 48, 3: 48, 4: 64}
_WANTED = frozenset(COLUMNS)


def wfs_rows(features: Iterable[Element], member: str | None, where: str) -> Iterator[Row]:
    for feature in features:
        if _name(feature.tag) == "exceptionreport":
            cause = phrase("the service broke off this answer with an error")
            raise InputError(where, cause, phrase("Ask the service again and save its answer."))
        fields = {_name(child.tag): child for child in feature}
        if not any(name.startswith("tran_") for name in fields):
            continue
        texts = {name: _text(field) for name, field in fields.items() if name in _WANTED}
        gml_id = next((str(v) for k, v in feature.items() if _name(k) in ("id", "fid")), "")
        texts.setdefault("gid", gml_id)
        holder = next((field for name, field in fields.items() if "geom" in name), None)
        yield Row(
            feature.sourceline or 0,  # type: ignore[arg-type]
            member,
            is_parcel_layer(fields),
            [texts.get(name, "") for name in COLUMNS],
            None if holder is None else gml_shape(holder),
        )


@lru_cache(maxsize=1024)
def _name(tag: str) -> str:
    return tag.rpartition("}")[2].lower()


def _text(field: Element) -> str:
    return ("".join(map(str, field.itertext())) if len(field) else field.text or "").strip()


def is_parcel_layer(columns: Iterable[str]) -> bool:
    return not any(name.startswith(("bud_", "lok_")) for name in columns)


def geopackage_rows(path: Path, member: str | None, where: str) -> Chunks:
    try:
        with _opened(path) as database:
            database.execute("PRAGMA trusted_schema = OFF")
            # SQLite would read the lost end of a last page as zeros.
            if path.stat().st_size % database.execute("PRAGMA page_size").fetchone()[0]:
                raise _damaged(where, phrase("GeoPackage", context="kind of file"))
            yield from _geopackage_rows(database, member, where)
    except (sqlite3.DatabaseError, UnicodeDecodeError):
        raise _damaged(where, phrase("GeoPackage", context="kind of file")) from None


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection]:
    """Nothing is written beside the user's file.

    While QGIS has it open, saved edits wait in a log, and SQLite must write to read that.
    """
    path = path.resolve()
    log = path.with_name(path.name + LOG_ENDING)
    with ExitStack() as stack:
        # SQLite takes a network path only as file:////server/share.
        address = re.sub("^file://(?!/)", "file:////", path.as_uri()) + "?mode=ro&immutable=1"
        if log.is_file() and log.stat().st_size:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="wycena-")))
            shutil.copyfile(log, folder / f"copy{LOG_ENDING}")
            address = Path(shutil.copyfile(path, folder / "copy")).as_uri()
        yield stack.enter_context(closing(sqlite3.connect(address, uri=True)))


def _geopackage_rows(database: sqlite3.Connection, member: str | None, where: str) -> Chunks:
    tables = database.execute(
        "SELECT name FROM sqlite_master WHERE type = 'table' AND sql NOT LIKE 'CREATE VIRTUAL%'"
    ).fetchall()
    layers = {}
    for (table,) in tables:
        described = database.execute("SELECT name FROM pragma_table_info(?)", (table,))
        if ID_COLUMN in (columns := {name.lower(): name for (name,) in described}):
            layers[str(table)] = columns
    if not layers:
        raise _not_the_register(where, phrase("GeoPackage or SQLite file"))
    counts = [database.execute(f"SELECT count(*) FROM {_quoted(t)}").fetchone()[0] for t in layers]
    done = 0
    for table in sorted(layers, key=lambda table: not is_parcel_layer(layers[table])):
        is_parcel = is_parcel_layer(layers[table])
        geometry, code = _geopackage_geometry(database, table) if is_parcel else ("NULL", 0)
        place = table if member is None else f"{member}/{table}"
        cursor = database.execute(
            f"SELECT rowid, {geometry}, {_selection(layers[table])} FROM {_quoted(table)}"
        )
        while records := cursor.fetchmany(_CHUNK_ROWS):
            done += len(records)
            rows = [
                Row(abs(line), place, is_parcel, _texts(values), _geopackage_shape(blob, code))
                for line, blob, *values in records
            ]
            yield rows, done / max(done, sum(counts))


def _geopackage_geometry(database: sqlite3.Connection, table: str) -> tuple[str, int]:
    found = database.execute(
        "SELECT column_name, srs_id FROM gpkg_geometry_columns WHERE lower(table_name) = lower(?)",
        (table,),
    ).fetchone()
    return (_quoted(str(found[0])), _epsg_or_unknown(found[1])) if found else ("NULL", 0)


def _epsg_or_unknown(code: Any) -> int:
    return code if isinstance(code, int) and 1024 <= code <= 32767 else 0


def _geopackage_shape(blob: Any, code: int) -> Shape | None:
    """OGC GeoPackage, 2.1.3: `GP`, version, flags, SRS id, envelope, then WKB."""
    if not isinstance(blob, bytes) or len(blob) < 8 or not blob.startswith(b"GP"):
        return None
    envelope_bytes = _ENVELOPE_BYTES.get((blob[3] >> 1) & 7)
    return None if envelope_bytes is None else (code, True, blob[8 + envelope_bytes :])


def parquet_rows(path: Path, member: str | None, where: str) -> Chunks:
    config: dict[str, Any] = {"autoinstall_known_extensions": False, "threads": 1}
    try:
        with duckdb.connect(config=config) as database:
            database.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = false")
            yield from _parquet_rows(database, glob.escape(str(path.resolve())), member, where)
    except (duckdb.Error, UnicodeDecodeError):
        raise _damaged(where, phrase("Parquet file")) from None


def _parquet_rows(
    database: duckdb.DuckDBPyConnection, pattern: str, member: str | None, where: str
) -> Chunks:
    source = "read_parquet(?, hive_partitioning = false)"
    described = database.execute(f"DESCRIBE FROM {source}", [pattern]).fetchall()
    columns = {name.lower(): name for name, *_ in described}
    if ID_COLUMN not in columns:
        raise _not_the_register(where, phrase("Parquet file"))
    is_parcel = is_parcel_layer(columns)
    shapes = [name for name, kind, *_ in described if kind.startswith(("GEOMETRY", "BLOB"))]
    geometry = _quoted(shapes[0]) if shapes and is_parcel else "NULL"
    code = _parquet_epsg(database, pattern)
    [(count,)] = database.execute(f"SELECT count(*) FROM {source}", [pattern]).fetchall()
    cursor = database.execute(f"SELECT {geometry}, {_selection(columns)} FROM {source}", [pattern])
    done = 0
    while records := cursor.fetchmany(_CHUNK_ROWS):
        rows = [
            Row(line, member, is_parcel, _texts(values), (code, True, wkb) if wkb else None)
            for line, (wkb, *values) in enumerate(records, done + 1)
        ]
        done += len(records)
        yield rows, done / max(done, count)


def _parquet_epsg(database: duckdb.DuckDBPyConnection, pattern: str) -> int:
    query = "SELECT value FROM parquet_kv_metadata(?) WHERE key = 'geo'"
    try:
        [(text,)] = database.execute(query, [pattern]).fetchall()
        geo = json.loads(text)
        return _epsg_or_unknown(geo["columns"][geo["primary_column"]]["crs"]["id"]["code"])
    except (ValueError, KeyError, TypeError):
        return 0


def _selection(columns: dict[str, str]) -> str:
    return ", ".join(
        f"CAST({_quoted(columns[name])} AS TEXT)" if name in columns else "NULL" for name in COLUMNS
    )


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _texts(values: Sequence[str | None]) -> list[str]:
    return [value.strip() if value else "" for value in values]


def _damaged(where: str, kind: Phrase) -> InputError:
    # The library's own message can quote the file's content, so it is not given.
    return InputError(
        where,
        phrase("the {kind} is damaged or cut short", kind=kind),
        phrase("Download the file again."),
    )


def _not_the_register(where: str, kind: Phrase) -> InputError:
    return InputError(
        where,
        phrase(
            "this {kind} is not the price register: it has no column {column}",
            kind=kind,
            column=ID_COLUMN,
        ),
        phrase(
            "Give GUGiK's download of transactions, or save a table of your own as CSV or XLSX."
        ),
    )
