"""DuckDB's errors that are no fault of ours: a full disk, a damaged file, Ctrl-C."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from wycena.errors import StoreError, unwritable
from wycena.language import phrase

# The reason that follows is the system's, and on Windows it is in the user's language.
_NOT_WRITTEN = re.compile(
    r'(?:Could not|Failed to) (?:write|truncate|fsync|create)[^"]*"([^"]+)": (.+)'
)
_DAMAGED = re.compile(r"(IO|Serialization|Data Corruption) Error|[Cc]orrupt|Could not read")


@contextmanager
def explained_faults(path: Path | str) -> Iterator[None]:
    try:
        yield
    except (duckdb.Error, RuntimeError) as error:
        if isinstance(error, duckdb.InterruptException) or str(error) == "Query interrupted":
            raise KeyboardInterrupt from None
        if found := _NOT_WRITTEN.search(str(error)):
            raise unwritable(*found.groups()) from None
        if isinstance(error, duckdb.Error) and _DAMAGED.search(str(error)):
            raise StoreError(
                str(path),
                phrase("is damaged, or its disk failed ({cause})", cause=first_line(error)),
                phrase("If it happens again, restore a backup."),
            ) from None
        raise


def first_line(error: Exception) -> str:
    return str(error).partition("\n")[0]
