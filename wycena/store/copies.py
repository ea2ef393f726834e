"""Copies of a live workspace: a backup to restore, and Parquet files to analyse."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

import duckdb

from wycena.errors import InputError, system_reason
from wycena.language import phrase
from wycena.store.database import Connection, column, copy_database, quoted, scalar, transaction
from wycena.store.faults import explained_faults
from wycena.workspace import Workspace, move

# Whole runs as JSON, and their pictures, are no table, and a backup has them.
_NOT_EXPORTED = {"enclosed_files", "run_documents", "run_parts", "run_pieces"}
_UNPACKED_VIEWS = ("run_cash_flows", "run_inputs", "run_scenarios", "run_warnings")
_PIECES_AT_ONCE = 20_000


def back_up(
    workspace: Workspace, folder: Path, left_out: dict[Path, str] | None = None
) -> Workspace:
    """Copy the store and the workspace's own files to a new folder, which is then a workspace.

    `left_out` gains each file that cannot be read, and why: it must not cost the store its copy.
    """
    left_out = {} if left_out is None else left_out
    _require_store(workspace)
    folder = folder.expanduser().resolve()
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            str(folder),
            phrase("is already there"),
            phrase("Name a new folder: a backup overwrites nothing."),
        )
    workbench = (workspace.engagements, workspace.examples, workspace.imports)
    folders = (workspace.reports, workspace.home / "fetched", *workbench)
    if any(map(folder.is_relative_to, (workspace.inbox, *folders))):
        raise InputError(
            str(folder),
            phrase("is inside what would be copied"),
            phrase("Name a folder outside it."),
        )
    with _draft_in(folder.parent) as draft:
        copy = Workspace(draft)
        # The inbox goes first: a file that is ingested meanwhile is then in one or in both.
        _copy_folder(workspace.inbox, copy.inbox, left_out)
        _copy_store(workspace, copy.database)
        for each in folders:
            _copy_folder(each, draft / each.name, left_out)
        for settings in workspace.home.glob("*.yaml"):
            _copy_file(settings, draft, left_out)
        if folder.exists():
            folder.rmdir()
        move(draft, folder)
    return Workspace(folder)


def export_parquet(workspace: Workspace, folder: Path) -> dict[Path, int]:
    """Write each table and view as of one moment. Gives each file's number of rows."""
    _require_store(workspace)
    folder = folder.expanduser().resolve()
    rows = {}
    with _draft_in(folder) as draft:
        # Copying the file is far quicker than exporting it, so the store is held only for that.
        snapshot = Workspace(draft)
        _copy_store(workspace, snapshot.database)
        with transaction(snapshot) as connection:
            names = sorted(set(column(connection, "SHOW TABLES")) - _NOT_EXPORTED)
            _unpack_runs(connection)
            for name in names:
                table = f"unpacked_{name}" if name in _UNPACKED_VIEWS else name
                path = draft / f"{name}.parquet"
                rows[folder / path.name] = scalar(
                    connection, f'COPY "{table}" TO {quoted(path)} (COMPRESSION zstd)'
                )
        _replace_all(list(rows), draft)
    return rows


def _copy_store(workspace: Workspace, target: Path) -> None:
    """Reads all of the copy back, as DuckDB finds a lost or changed block only when it reads it."""
    copy_database(workspace, target)
    with (
        explained_faults(workspace.database),
        # An engine of its own, since damage can leave one unusable.
        duckdb.connect(target, read_only=True, config={"memory_limit": "1GB"}) as copy,
    ):
        copy.execute("SET enable_progress_bar = false")
        for table in column(copy, "SELECT table_name FROM duckdb_tables()"):
            copy.execute(f'SELECT bit_xor(hash(COLUMNS(*))) FROM "{table}"').fetchall()


def _replace_all(targets: list[Path], draft: Path) -> None:
    """The old files all leave before a new one comes, so the folder never holds some of each."""
    earlier = draft.with_name(draft.name.replace("unfinished", "earlier"))
    earlier.mkdir()
    moves = [(path, path, earlier / path.name) for path in targets if path.is_file()]
    moves += [(path, draft / path.name, path) for path in targets]
    try:
        for target, source, destination in moves:
            try:
                move(source, destination)
            except OSError as error:
                raise InputError(
                    str(target),
                    phrase("cannot be replaced ({cause})", cause=system_reason(error)),
                    phrase("Close the program that has it open. The earlier export is unchanged."),
                ) from None
    except BaseException:
        for _, source, destination in reversed(moves):
            if destination.is_file() and not source.exists():
                move(destination, source)
        earlier.rmdir()
        raise
    shutil.rmtree(earlier, ignore_errors=True)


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


def _copy_folder(source: Path, target: Path, left_out: dict[Path, str]) -> None:
    for root, _, names in os.walk(source):
        copied = target / Path(root).relative_to(source)
        copied.mkdir(parents=True, exist_ok=True)
        for name in names:
            _copy_file(Path(root, name), copied, left_out)


def _copy_file(path: Path, folder: Path, left_out: dict[Path, str]) -> None:
    # The service moves files while it runs, and Office's lock files are no one's work.
    if not path.is_file() or path.name.startswith("~$"):
        return
    try:
        shutil.copy2(path, folder)
    except OSError:
        cause = _why_unreadable(path)
        if cause is None:
            raise
        (folder / path.name).unlink(missing_ok=True)
        if path.exists():
            left_out[path] = cause


def _why_unreadable(path: Path) -> str | None:
    """A failed copy does not say which of its ends was at fault."""
    try:
        with path.open("rb") as stream:
            while stream.read(2**20):
                pass
    except OSError as error:
        return system_reason(error)
    return None
