"""The one way to the database: a file lock, a short connection, one transaction."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from pathlib import Path
from tempfile import gettempdir
from typing import Any
from uuid import uuid4

import duckdb
from filelock import FileLock, Timeout

from wycena.errors import InputError, StoreError
from wycena.language import phrase
from wycena.store.faults import explained_faults, first_line
from wycena.store.receipts import committing, pending_notes
from wycena.workspace import Workspace, move

Connection = duckdb.DuckDBPyConnection

MIGRATIONS = sorted((Path(__file__).parent / "migrations").glob("*.sql"))

# The lock is not fair, so under load one process can wait many turns.
_LOCK_TIMEOUT_S = 600
_MEMORY_LIMIT = "1GB"
_CONFIG: dict[str, Any] = {"autoinstall_known_extensions": False}


@contextmanager
def transaction(
    workspace: Workspace, through: Connection | None = None, *, keep: bool = True
) -> Iterator[Connection]:
    """All of the block's writes are stored, or none. Do no computing inside it.

    `through` is a `scratch()` connection whose temporary tables the block needs. Without `keep`,
    the writes are undone.
    """
    with (
        _locked(workspace),
        nullcontext(through) if through else scratch() as connection,
        pending_notes() as notes,
    ):
        if not workspace.database.exists():
            _create(connection, workspace.database)
        with _attached(connection, workspace.database):
            connection.begin()
            try:
                _migrate(connection, workspace.database)
                yield connection
            except BaseException:
                with suppress(duckdb.Error):
                    connection.rollback()
                raise
            if keep:
                with committing(notes):
                    _commit(connection)
            else:
                connection.rollback()


@contextmanager
def reading(workspace: Workspace) -> Iterator[Connection]:
    """A transaction that creates nothing: a workspace with no database reads as empty."""
    if workspace.database.exists():
        with transaction(workspace) as connection:
            yield connection
    else:
        with scratch() as connection, _attached(connection, ":memory:"):
            _migrate(connection, workspace.database)
            yield connection


def copy_database(workspace: Workspace, target: Path) -> None:
    """Copy the file as it is between two transactions, whatever its schema version."""
    with _locked(workspace), scratch() as connection:
        # Opening it folds in the log that a killed process may have left.
        with _attached(connection, workspace.database):
            connection.execute("CHECKPOINT")
        shutil.copyfile(workspace.database, target)
    with target.open("rb+") as copy:
        os.fsync(copy.fileno())


def scratch() -> Connection:
    """A connection to memory, for work outside the lock. Its temporary tables are its own."""
    connection = _engine(os.getpid()).cursor()
    # DuckDB draws its bar on standard output, which may be holding JSON.
    connection.execute("SET enable_progress_bar = false")
    return connection


def quoted(text: object) -> str:
    """A string literal, for the few statements that take no parameters."""
    return "'" + str(text).replace("'", "''") + "'"


@cache
def sql(name: str) -> str:
    """The text of `sql/<name>.sql`."""
    return (Path(__file__).parent / "sql" / f"{name}.sql").read_text(encoding="utf-8")


def records(connection: Connection, query: str, parameters: Any = None) -> list[dict[str, Any]]:
    """A query's rows as dictionaries."""
    cursor = connection.execute(query, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def column(connection: Connection, query: str, parameters: Any = None) -> list[Any]:
    """A query's first column."""
    return [row[0] for row in connection.execute(query, parameters).fetchall()]


def scalar(connection: Connection, query: str, parameters: Any = None) -> Any:
    """The one value that a query gives."""
    [value] = column(connection, query, parameters)
    return value


@contextmanager
def _locked(workspace: Workspace) -> Iterator[None]:
    lock = FileLock(f"{workspace.database}.lock", timeout=_LOCK_TIMEOUT_S)
    try:
        workspace.home.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise StoreError(
            str(workspace.database),
            phrase(
                "another wycena process has held it for over {seconds} seconds",
                seconds=_LOCK_TIMEOUT_S,
            ),
            phrase("Let that process finish, or stop it, and try again."),
        ) from None
    except OSError as error:
        raise InputError(
            str(workspace.home),
            phrase("cannot be used as a workspace ({cause})", cause=error.strerror),
            phrase("Give --home a folder that you can write to."),
        ) from None
    try:
        with explained_faults(workspace.database):
            yield
    finally:
        lock.release()


def _commit(connection: Connection) -> None:
    try:
        connection.commit()
    except duckdb.Error as error:
        # The rows are in the log. The next opening folds that into the file.
        if "COMMIT succeeded" not in str(error):
            raise


def _create(connection: Connection, path: Path) -> None:
    # A process killed while DuckDB writes a new file's header leaves a file that never opens.
    draft = path.with_suffix(".new")
    draft.unlink(missing_ok=True)
    name = f"new_{uuid4().hex}"
    # The older storage format also opens in the DuckDB 1.x that analysts' tools carry.
    connection.execute(
        f"ATTACH {quoted(draft)} AS {name} (STORAGE_VERSION 'v1.2.0'); DETACH {name}"
    )
    move(draft, path)


@cache
def _engine(_process_id: int) -> Connection:
    """Starting DuckDB takes longer than most transactions, so each process does it once."""
    spill = Path(gettempdir()) / f"wycena-{uuid4().hex}"
    return duckdb.connect(
        config=_CONFIG | {"memory_limit": _MEMORY_LIMIT, "temp_directory": str(spill)}
    )


@contextmanager
def _attached(connection: Connection, path: Path | str) -> Iterator[None]:
    # All of a process's threads see what is attached, and they may be in different workspaces.
    name = f"store_{uuid4().hex}"
    try:
        connection.execute(f"ATTACH {quoted(path)} AS {name} (TYPE duckdb); USE {name}")
    except duckdb.Error as error:
        raise StoreError(
            str(path),
            phrase("cannot be opened ({cause})", cause=first_line(error)),
            phrase(
                "Close any other program that has it open, or restore a backup if it is damaged."
            ),
        ) from None
    try:
        yield
    finally:
        # Likewise if there is no room to fold the log in now: the file is let go all the same.
        with suppress(duckdb.IOException, duckdb.FatalException):
            connection.execute("USE memory")
            connection.execute(f"DETACH {name}")


def _migrate(connection: Connection, path: Path) -> None:
    connection.execute("CREATE TABLE IF NOT EXISTS schema_versions (version INTEGER PRIMARY KEY)")
    [(version,)] = connection.execute(
        "SELECT coalesce(max(version), 0) FROM schema_versions"
    ).fetchall()
    if version > len(MIGRATIONS):
        raise InputError(
            str(path),
            phrase(
                "has schema version {version}, and this wycena knows up to {latest}",
                version=version,
                latest=len(MIGRATIONS),
            ),
            phrase("Upgrade wycena. The file was not changed."),
        )
    for number, migration in enumerate(MIGRATIONS[version:], start=version + 1):
        connection.execute(migration.read_text(encoding="utf-8"))
        connection.execute(f"INSERT INTO schema_versions VALUES ({number})")
