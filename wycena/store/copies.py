"""Copies of a live workspace: a backup to restore, and Parquet files to analyse."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import duckdb

from wycena.errors import InputError
from wycena.language import phrase
from wycena.store.database import Connection, column, copy_database, quoted, scalar, transaction
from wycena.workspace import Workspace

# Whole runs as JSON, and their pictures, are no table, and a backup has them.
_NOT_EXPORTED = {"enclosed_files", "run_documents", "run_parts", "run_pieces"}
_UNPACKED_VIEWS = ("run_cash_flows", "run_inputs", "run_scenarios", "run_warnings")
_PIECES_AT_ONCE = 20_000


def back_up(workspace: Workspace, folder: Path) -> Workspace:
    """Copy the store, settings, inbox and reports to a new folder, which is then a workspace."""
    _require_store(workspace)
    folder = folder.expanduser().resolve()
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            str(folder),
            phrase("is already there"),
            phrase("Name a new folder: a backup overwrites nothing."),
        )
    fetched = workspace.home / "fetched"
    if any(map(folder.is_relative_to, (workspace.inbox, workspace.reports, fetched))):
        raise InputError(
            str(folder),
            phrase("is inside what would be copied"),
            phrase("Name a folder outside it."),
        )
    with _draft_in(folder.parent) as draft:
        copy = Workspace(draft)
        # The inbox goes first: a file that is ingested meanwhile is then in one or in both.
        _copy_folder(workspace.inbox, copy.inbox)
        copy_database(workspace, copy.database)
        _copy_folder(workspace.reports, copy.reports)
        _copy_folder(fetched, draft / fetched.name)
        for settings in workspace.home.glob("*.yaml"):
            shutil.copy2(settings, draft)
        if folder.exists():
            folder.rmdir()
        draft.rename(folder)
    return Workspace(folder)


def export_parquet(workspace: Workspace, folder: Path) -> dict[Path, int]:
    """Write each table and view as of one moment. Gives each file's number of rows."""
    _require_store(workspace)
    folder = folder.expanduser().resolve()
    rows = {}
    with _draft_in(folder) as draft:
        # Copying the file is far quicker than exporting it, so the store is held only for that.
        snapshot = Workspace(draft)
        copy_database(workspace, snapshot.database)
        with transaction(snapshot) as connection:
            names = sorted(set(column(connection, "SHOW TABLES")) - _NOT_EXPORTED)
            _unpack_runs(connection)
            for name in names:
                table = f"unpacked_{name}" if name in _UNPACKED_VIEWS else name
                path = draft / f"{name}.parquet"
                rows[folder / path.name] = scalar(
                    connection, f'COPY "{table}" TO {quoted(path)} (COMPRESSION zstd)'
                )
        for path in rows:
            (draft / path.name).replace(path)
    return rows


def _unpack_runs(snapshot: Connection) -> None:
    """Fills a table for each view of runs, a few runs at a time so that memory stays bounded."""
    ranges = snapshot.execute(f"""
        SELECT min(part_id), max(part_id) FROM (
            SELECT part_id, sum(count(*)) OVER (ORDER BY part_id) // {_PIECES_AT_ONCE} AS load
            FROM run_pieces GROUP BY part_id
        ) GROUP BY load ORDER BY load
    """).fetchall()
    for view in _UNPACKED_VIEWS:
        snapshot.execute(f"CREATE TEMP TABLE unpacked_{view} AS FROM {view} LIMIT 0")
    snapshot.execute("ALTER VIEW run_parts RENAME TO all_parts")
    for first, last in ranges:
        snapshot.execute(
            "CREATE OR REPLACE TABLE run_parts AS"
            f" FROM all_parts WHERE part_id BETWEEN {first} AND {last}"
        )
        for view in _UNPACKED_VIEWS:
            snapshot.execute(f"INSERT INTO unpacked_{view} FROM {view}")


def _require_store(workspace: Workspace) -> None:
    if not workspace.database.exists():
        raise InputError(
            str(workspace.home),
            phrase("the workspace is empty"),
            phrase("Check --home or WYCENA_HOME."),
        )


@contextmanager
def _draft_in(parent: Path) -> Iterator[Path]:
    """A hidden folder to work in, so that an unfinished copy never looks like a whole one."""
    draft = parent / f".wycena-unfinished-{uuid4().hex[:8]}"
    try:
        draft.mkdir(parents=True)
        yield draft
    except (OSError, duckdb.IOException) as error:
        raise InputError(
            str(parent),
            phrase(
                "cannot be written to ({cause})",
                cause=getattr(error, "strerror", None) or error,
            ),
            phrase("Name a folder that you can write to, on a disk with room."),
        ) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _copy_folder(source: Path, target: Path) -> None:
    for root, _, names in os.walk(source):
        copied = target / Path(root).relative_to(source)
        copied.mkdir(parents=True, exist_ok=True)
        for name in names:
            # The service moves files while it runs.
            with suppress(FileNotFoundError):
                shutil.copy2(Path(root, name), copied)
