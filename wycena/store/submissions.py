"""The queue of submitted files."""

from datetime import UTC
from typing import Any

from schemas.submissions import Submission
from wycena.store.database import Connection, reading, records, scalar
from wycena.store.receipts import note_stored
from wycena.workspace import Workspace

_LATER_ONE_DONE = """EXISTS (
    FROM submissions AS later
    WHERE later.submission_id > submissions.submission_id AND later.status = 'done'
        AND (later.engagement = submissions.engagement
            OR (later.path = submissions.path AND submissions.status = 'failed'))
)"""


def waiting_submissions(workspace: Workspace) -> list[Submission]:
    """The oldest first. One marked as running may have lost its process."""
    with reading(workspace) as connection:
        return _select(connection, "status IN ('waiting', 'running')")


def unfinished_submissions(workspace: Workspace, engagement: str | None = None) -> list[Submission]:
    """Those still to be run, and the failures that no later submission has mended."""
    with reading(workspace) as connection:
        return _select(
            connection,
            "status IN ('waiting', 'running', 'failed') AND ($1 IS NULL OR engagement = $1)"
            f" AND NOT {_LATER_ONE_DONE}",
            engagement,
        )


def submissions_of(connection: Connection, engagement: str) -> list[Submission]:
    return _select(connection, "engagement = ?", engagement)


def find_submission(connection: Connection, submission_id: int) -> Submission | None:
    return next(iter(_select(connection, "submission_id = ?", submission_id)), None)


def is_overtaken(connection: Connection, submission: Submission) -> bool:
    condition = f"submission_id = ? AND {_LATER_ONE_DONE}"
    return bool(_select(connection, condition, submission.submission_id))


def insert_submission(connection: Connection, **fields: Any) -> Submission:
    number = scalar(connection, "SELECT coalesce(max(submission_id), 0) + 1 FROM submissions")
    submission = Submission(submission_id=number, **fields)
    row = submission.model_dump() | {
        "path": str(submission.path),
        "submitted_at": submission.submitted_at.replace(tzinfo=None),
    }
    marks = ", ".join("?" * len(row))
    connection.execute(
        f"INSERT INTO submissions ({', '.join(row)}) VALUES ({marks})", list(row.values())
    )
    note_stored(f"submission {number}")
    return submission


def update_submission(connection: Connection, submission: Submission, **changes: Any) -> Submission:
    settings = ", ".join(f"{name} = ?" for name in changes)
    connection.execute(
        f"UPDATE submissions SET {settings} WHERE submission_id = ?",
        [*changes.values(), submission.submission_id],
    )
    return submission.model_copy(update=changes)


def _select(connection: Connection, condition: str, *parameters: Any) -> list[Submission]:
    query = f"FROM submissions WHERE {condition} ORDER BY submission_id"
    return [
        Submission(**row | {"submitted_at": row["submitted_at"].replace(tzinfo=UTC)})
        for row in records(connection, query, list(parameters))
    ]
