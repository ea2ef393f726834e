"""Puts a row in force again, as a new row that cites the same file and line."""

from wycena.store.database import Connection, scalar
from wycena.store.kinds import ROW_IDS_PER_FILE


def reissue(connection: Connection, table: str, rows: str, by_file_id: int) -> int:
    """Adds the rows of the query `rows` to `table`, under ids of the file or act that does it."""
    # The lower half of a file's ids is for its own rows.
    first = by_file_id * ROW_IDS_PER_FILE + ROW_IDS_PER_FILE // 2
    count: int = scalar(
        connection,
        f"""
        CREATE TEMP TABLE reissued AS
        SELECT *, (SELECT greatest(max(row_id), {first}) FROM {table})
            + row_number() OVER (ORDER BY row_id) AS new_id
        FROM ({rows})
        """,
    )
    connection.execute(f"""
        INSERT INTO {table} BY NAME
        SELECT * EXCLUDE (row_id, new_id, superseded_by), new_id AS row_id FROM reissued;
        INSERT INTO repeats SELECT repeats.file_id, new_id FROM repeats JOIN reissued USING (row_id)
        WHERE repeats.file_id IN (SELECT file_id FROM file_subjects WHERE kind = '{_kind(table)}');
        DROP TABLE reissued
    """)
    return count


def _kind(table: str) -> str:
    return "deeds" if table == "sales" else table
