"""Submitted engagements and appraisals: recorded first, then run exactly once.

A process holds a file lock on the submission that it runs, and the system frees the lock if that
process dies. The submission is marked done in the transaction that stores its run.
"""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from schemas.appraisal import AppraisalSpec
from schemas.base import AnySpec
from schemas.engagement import Engagement
from schemas.files import InputFile
from schemas.mapping import TableMapping
from schemas.run import Run, RunDraft
from schemas.submissions import Submission
from wycena.errors import InputError, cause_of
from wycena.language import phrase, translated
from wycena.readers.enclosures import named_files
from wycena.readers.rent_roll import rent_roll_paths
from wycena.readers.yaml_files import SpecFile, parse_spec, parse_yaml, read_spec, read_text
from wycena.runs import appraisals
from wycena.runs.direct import draft_valuation, listed_file
from wycena.store.database import Connection, reading, transaction
from wycena.store.runs import insert_runs, pack_runs, save_run
from wycena.store.submissions import (
    find_submission,
    insert_submission,
    is_overtaken,
    submissions_of,
    update_submission,
    waiting_submissions,
)
from wycena.workspace import Workspace

# A file that kills its process, as by exhausting memory, must not stop every monitoring run.
_MOST_ATTEMPTS = 3


class NotWaiting(Exception):
    """The submission is finished, or another process is running it."""


def submit(workspace: Workspace, path: Path, *, again: bool = False) -> tuple[Submission, bool]:
    """Record a valid file, and say whether it is new.

    It is not if the engagement's last submission has the same text and input files, unless that
    one failed, or is done and `again` is set.
    """
    path = path.resolve()
    text = read_text(path)
    given = _describe(path, text)
    stands = ("waiting", "running") if again else ("waiting", "running", "done")
    with transaction(workspace) as connection:
        for last in submissions_of(connection, given["engagement"])[-1:]:
            if last.status in stands and _has(last, given, "text", "files_sha256"):
                return last, False
        return insert_submission(connection, **given), True


def submit_from_inbox(workspace: Workspace, path: Path) -> Submission | None:
    """Record a YAML file of the inbox. None for a mapping file, or for a text seen before.

    An invalid file is recorded too, so that its run fails where the cause can be seen. After a
    failure it is taken again once it is saved anew or its input files change.
    """
    text = read_text(path)
    keys = _top_level(text, path.name)
    if keys and keys.keys() <= TableMapping.model_fields.keys():
        return None
    engagement = str(keys.get("id") or path.stem)
    with reading(workspace) as connection:
        # Hashing the input files is the slow part, and most files have been run already.
        if any(each.status != "failed" for each in _repeats(connection, engagement, path, text)):
            return None
    try:
        given = _describe(path, text)
    except InputError:
        given = _fields(path, text, engagement, "method" in keys, [])
    saved_at = datetime.fromtimestamp(path.stat().st_mtime, UTC)
    with transaction(workspace) as connection:
        for each in _repeats(connection, given["engagement"], path, text):
            # A time in the future, from a file server's clock, would call for a retry every time.
            touched = each.submitted_at < saved_at <= given["submitted_at"]
            mended = touched or not _has(each, given, "files_sha256")
            if not (each.status == "failed" and mended):
                return None
        return insert_submission(connection, **given)


def run_directly(workspace: Workspace, submission: Submission) -> Run:
    """What the valuation and appraisal flows do with a submission, without Prefect."""
    with claim(workspace, submission.submission_id) as claimed:
        draft: RunDraft
        if submission.kind == "appraisal":
            files = appraisals.with_project(read_submitted(submission.path, AppraisalSpec, claimed))
            evidence = appraisals.gather_evidence(
                workspace, files, appraisals.ingest_inputs(workspace, files)
            )
            draft = appraisals.draft_appraisal(files, evidence)
        else:
            draft = draft_valuation(workspace, read_submitted(submission.path, Engagement, claimed))
        return save_submitted(workspace, draft, claimed)


def run_waiting(
    workspace: Workspace, run: Callable[[Workspace, Submission], object]
) -> list[Submission]:
    """Run each waiting submission, and give those that have now ended, well or not."""
    ended = []
    for waiting in waiting_submissions(workspace):
        fault = None
        try:
            run(workspace, waiting)
        except NotWaiting:
            pass
        except Exception as error:
            fault = error
        with reading(workspace) as connection:
            now = _stored(connection, waiting.submission_id)
        if now.status in ("done", "failed"):
            ended.append(now)
        elif fault:
            raise fault
    return ended


@contextmanager
def claim(workspace: Workspace, submission_id: int | None) -> Iterator[Submission | None]:
    """Hold a submission while the block runs it, and record why if the block fails.

    Raises `NotWaiting` if it is not to be run. Without an id it does nothing.
    """
    if submission_id is None:
        yield None
        return
    lock_path = workspace.home / ".locks" / f"submission-{submission_id}.lock"
    try:
        lock = FileLock(lock_path).acquire(blocking=False)
    except Timeout:
        raise NotWaiting(f"Another process is running submission {submission_id}.") from None
    with lock:
        submission = _begin(workspace, submission_id)
        try:
            yield submission
        except NotWaiting:
            raise
        except Exception as error:
            with transaction(workspace) as connection:
                if _stored(connection, submission_id).status == "running":
                    _fail(connection, submission, cause_of(error))
            raise
    with suppress(OSError):
        lock_path.unlink()


def read_submitted(
    path: Path, model: type[AnySpec], submission: Submission | None
) -> SpecFile[AnySpec]:
    """The file as it was submitted, or without a submission as it is now."""
    if submission is None:
        return read_spec(path, model)
    name = submission.path.name
    return SpecFile(submission.path, submission.text, parse_spec(submission.text, name, model))


def save_submitted(workspace: Workspace, draft: RunDraft, submission: Submission | None) -> Run:
    """Store the run, and in the same transaction mark its submission, if any, as done."""
    if submission is None:
        return save_run(workspace, draft)
    packed = pack_runs([draft])
    with transaction(workspace) as connection:
        now = _standing(connection, submission.submission_id)
        if now.status == "running":
            [run] = insert_runs(connection, packed)
            update_submission(connection, now, status="done", run_id=run.run_id)
            return run
    raise _finished(now)


def _begin(workspace: Workspace, submission_id: int) -> Submission:
    with transaction(workspace) as connection:
        now = _standing(connection, submission_id)
        if now.status == "running" and now.attempts >= _MOST_ATTEMPTS:
            cause = phrase(
                "Its process was stopped {times} times, perhaps for want of memory.",
                times=now.attempts,
            )
            now = _fail(connection, now, cause)
        elif now.status in ("waiting", "running"):
            return update_submission(connection, now, status="running", attempts=now.attempts + 1)
    raise _finished(now)


def _fail(connection: Connection, submission: Submission, cause: str) -> Submission:
    return update_submission(
        connection, submission, status="failed", error=str(cause), error_pl=translated(cause, "pl")
    )


def _standing(connection: Connection, submission_id: int) -> Submission:
    """An older text must never become the version of record after a newer one."""
    now = _stored(connection, submission_id)
    if now.status in ("waiting", "running") and is_overtaken(connection, now):
        return update_submission(connection, now, status="replaced")
    return now


def _stored(connection: Connection, submission_id: int) -> Submission:
    if submission := find_submission(connection, submission_id):
        return submission
    raise InputError(
        phrase("submission {number}", number=submission_id),
        phrase("is not in this workspace"),
        phrase("Check the `home` parameter."),
    )


def _finished(submission: Submission) -> NotWaiting:
    detail = submission.run_id or submission.error or "a later one has been run"
    return NotWaiting(f"Submission {submission.submission_id} is {submission.status}: {detail}")


def _repeats(connection: Connection, engagement: str, path: Path, text: str) -> list[Submission]:
    """The submissions of this text since the file last held another: an undone edit is new."""
    repeats: list[Submission] = []
    for each in submissions_of(connection, engagement):
        if each.text == text:
            repeats.append(each)
        elif each.path == path:
            repeats.clear()
    return repeats


def _has(submission: Submission, given: dict[str, Any], *names: str) -> bool:
    return all(getattr(submission, name) == given[name] for name in names)


def _top_level(text: str, file_name: str) -> dict[str, Any]:
    try:
        return parse_yaml(text, file_name)[1]
    except InputError:
        return {}


def _describe(path: Path, text: str) -> dict[str, Any]:
    if "method" not in _top_level(text, path.name):
        engagement = parse_spec(text, path.name, Engagement)
        enclosed = [each for _, each, _ in named_files(path.parent, engagement.report)]
        enclosed += rent_roll_paths(path.parent, engagement)
        return _fields(path, text, engagement.id, False, _listed(path, engagement.files) + enclosed)
    spec = parse_spec(text, path.name, AppraisalSpec)
    inputs = _listed(path, spec.files)
    if project := appraisals.with_project(SpecFile(path, text, spec)).project:
        inputs += [project.path, *_listed(project.path, project.spec.files)]
        inputs += rent_roll_paths(project.path.parent, project.spec)
    return _fields(path, text, spec.id, True, inputs)


def _listed(path: Path, files: tuple[InputFile, ...]) -> list[Path]:
    located = (listed_file(path.parent, entry) for entry in files)
    return [each for file, options in located for each in (file, options.mapping) if each]


def _fields(
    path: Path, text: str, engagement: str, is_appraisal: bool, inputs: list[Path]
) -> dict[str, Any]:
    digest = hashlib.sha256()
    for each in inputs:
        # The run will say what is wrong with a file that cannot be read.
        with suppress(OSError), each.open("rb") as stream:
            digest.update(hashlib.file_digest(stream, "sha256").digest())
    return {
        "engagement": engagement,
        "kind": "appraisal" if is_appraisal else "valuation",
        "path": path,
        "text": text,
        "files_sha256": digest.hexdigest(),
        "submitted_at": datetime.now(UTC),
    }
