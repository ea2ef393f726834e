"""Records kept on disk by key, so that a join takes the same memory for a file of any size."""

import marshal
import sqlite3
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Any


class Spill:
    """Add every record first, then look up. A record is made of tuples, lists and scalars."""

    def __init__(self) -> None:
        # SQLite keeps a nameless database in a temporary file that not even a crash leaves behind.
        self._database = sqlite3.connect("")
        self._database.execute("PRAGMA journal_mode = OFF")
        self._database.execute("CREATE TABLE records (key TEXT, record BLOB)")
        self._is_indexed = False
        self.count = 0

    def close(self) -> None:
        self._database.close()

    def add(self, records: Iterable[tuple[str, Any]]) -> None:
        rows = [(key, marshal.dumps(record)) for key, record in records]
        self._database.executemany("INSERT INTO records VALUES (?, ?)", rows)
        self.count += len(rows)

    def get(self, key: str) -> list[Any]:
        self._index()
        rows = self._database.execute("SELECT record FROM records WHERE key = ?", (key,))
        return [marshal.loads(record) for (record,) in rows]

    def groups(self) -> Iterator[list[Any]]:
        """Each key's records, in the order in which the keys first came."""
        self._index()
        rows = self._database.execute(
            "SELECT first, record"
            " FROM (SELECT key, min(rowid) AS first FROM records GROUP BY key) JOIN records"
            " USING (key) ORDER BY first, records.rowid"
        )
        for _, group in groupby(rows, itemgetter(0)):
            yield [marshal.loads(record) for _, record in group]

    def _index(self) -> None:
        if not self._is_indexed:
            self._database.execute("CREATE INDEX by_key ON records (key)")
            self._is_indexed = True
