"""Rows that could not be used. One is outstanding until a later file answers for it."""

from collections.abc import Mapping, Sequence

from schemas.base import Notice
from schemas.batch import Kind
from schemas.ingestion import RejectedRow
from wycena.store import notices
from wycena.store.database import Connection, records, scalar, sql
from wycena.store.files import StoredFile

_MOST_RETURNED = 100
COLUMNS = 'file_name, kind, sheet, line, column_name AS "column", cell, reason, subject, row_text'


def store_rejections(
    connection: Connection, file: StoredFile, kind: Kind, subjects: Sequence[str]
) -> int:
    """Stores the staged rejections of one kind, and records what the file is about."""
    values = {"file_id": file.file_id, "kind": kind}
    connection.execute(
        "INSERT INTO file_subjects (file_id, kind, subject) SELECT $file_id, $kind, subject FROM ("
        " SELECT unnest($subjects::VARCHAR[]) AS subject UNION"
        " SELECT subject FROM staged_rejections WHERE kind = $kind AND subject IS NOT NULL)",
        values | {"subjects": list(subjects)},
    )
    if scalar(connection, "SELECT count(*) FROM rejections WHERE settled_by IS NULL"):
        connection.execute(
            sql("settle_rejections"), values | {"stem": file.stem, "replace": file.replace}
        )
    count: int = scalar(
        connection,
        "INSERT INTO rejections BY NAME"
        " SELECT $file_id AS file_id, * EXCLUDE (source_key, version)"
        " FROM staged_rejections WHERE kind = $kind",
        values,
    )
    return count


def count_passed_over(connection: Connection) -> dict[str, int]:
    """A register's flats, houses and older versions, by reason: they belong to no market."""
    counts = connection.execute(
        "SELECT reason, count(*) AS sales FROM staged_rejections"
        " WHERE kind = 'deeds' AND subject IS NULL GROUP BY reason ORDER BY sales DESC, reason"
    )
    return dict(counts.fetchall())


def rejections_of(connection: Connection, file_id: int) -> tuple[RejectedRow, ...]:
    rows = records(
        connection,
        f"SELECT {COLUMNS} FROM rejections JOIN files USING (file_id) WHERE file_id = ?"
        f" ORDER BY kind = 'deeds' AND subject IS NULL, sheet, line LIMIT {_MOST_RETURNED}",
        [file_id],
    )
    return tuple(RejectedRow(**row) for row in rows)


def rejection_warnings(connection: Connection, used: Mapping[Kind, Sequence[str]]) -> list[Notice]:
    """A warning for each file with outstanding rejections about these subjects."""
    if not scalar(connection, "SELECT count(*) FROM rejections WHERE settled_by IS NULL"):
        return []
    pairs = sorted({(kind, subject) for kind, subjects in used.items() for subject in subjects})
    rows = records(
        connection,
        sql("outstanding_rejections"),
        [[kind for kind, _ in pairs], [subject for _, subject in pairs]],
    )
    return [
        notices.rejected_rows(row["subject"], RejectedRow(**row), row["reason_pl"], row["rejected"])
        for row in rows
    ]
