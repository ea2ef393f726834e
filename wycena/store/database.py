"""The one way to the database: a file lock, a short connection, one transaction."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import duckdb
from filelock import FileLock, Timeout

from wycena.errors import InputError
from wycena.workspace import Workspace

Connection = duckdb.DuckDBPyConnection

MIGRATIONS = sorted((Path(__file__).parent / "migrations").glob("*.sql"))

# The lock is not fair, so under load one process can wait many turns.
_LOCK_TIMEOUT_S = 600
_CONFIG: dict[str, Any] = {"autoinstall_known_extensions": False}


@contextmanager
def transaction(workspace: Workspace) -> Iterator[Connection]:
    """All of the block's writes are stored, or none. Do no computing inside it."""
    with _locked(workspace):
        if not workspace.database.exists():
            _create(workspace.database)
        with _connect(workspace.database) as connection:
            connection.begin()
            _migrate(connection, workspace.database)
            yield connection
            connection.commit()


@cache
def sql(name: str) -> str:
    """The text of `sql/<name>.sql`."""
    return (Path(__file__).parent / "sql" / f"{name}.sql").read_text(encoding="utf-8")


def records(connection: Connection, query: str, parameters: Any = None) -> list[dict[str, Any]]:
    """A query's rows as dictionaries."""
    cursor = connection.execute(query, parameters)
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


@contextmanager
def _locked(workspace: Workspace) -> Iterator[None]:
    lock = FileLock(f"{workspace.database}.lock", timeout=_LOCK_TIMEOUT_S)
    try:
        workspace.home.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(
            str(workspace.database),
            f"another wycena process has held it for over {_LOCK_TIMEOUT_S} seconds",
            "Let that process finish, or stop it, and try again.",
        ) from None
    except OSError as error:
        raise InputError(
            str(workspace.home),
            f"cannot be used as a workspace ({error.strerror})",
            "Give --home a folder that you can write to.",
        ) from None
    try:
        yield
    finally:
        lock.release()


def _create(path: Path) -> None:
    # A process killed while DuckDB writes a new file's header leaves a file that never opens.
    draft = path.with_suffix(".new")
    draft.unlink(missing_ok=True)
    # The older storage format also opens in the DuckDB 1.x that analysts' tools carry.
    duckdb.connect(draft, config=_CONFIG | {"storage_compatibility_version": "v1.2.0"}).close()
    draft.replace(path)


def _connect(path: Path) -> Connection:
    try:
        return duckdb.connect(path, config=_CONFIG)
    except duckdb.IOException as error:
        raise InputError(
            str(path),
            f"cannot be opened ({str(error).splitlines()[0]})",
            "Close any other program that has it open, or restore a backup if it is damaged.",
        ) from None


def _migrate(connection: Connection, path: Path) -> None:
    connection.execute("CREATE TABLE IF NOT EXISTS schema_versions (version INTEGER PRIMARY KEY)")
    [(version,)] = connection.execute(
        "SELECT coalesce(max(version), 0) FROM schema_versions"
    ).fetchall()
    if version > len(MIGRATIONS):
        raise InputError(
            str(path),
            f"has schema version {version}, and this wycena knows up to {len(MIGRATIONS)}",
            "Upgrade wycena. The file was not changed.",
        )
    for number, migration in enumerate(MIGRATIONS[version:], start=version + 1):
        connection.execute(migration.read_text(encoding="utf-8"))
        connection.execute(f"INSERT INTO schema_versions VALUES ({number})")
