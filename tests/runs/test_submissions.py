"""Each submission ends as exactly one run, or as a failure with its cause."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.submitted import copy_examples, edit
from wycena.errors import InputError
from wycena.runs import submissions
from wycena.runs.direct import value_file
from wycena.runs.submissions import NotWaiting, claim, submit, submit_from_inbox
from wycena.store.runs import list_runs, load_run
from wycena.store.submissions import unfinished_submissions, waiting_submissions


@pytest.fixture
def examples(tmp_path):
    return copy_examples(tmp_path / "examples")


@pytest.fixture
def file(examples):
    return examples / "engagements" / "cieszanow-pv.yaml"


def run(workspace, submission):
    return submissions.run_directly(workspace, submission)


def run_waiting(workspace):
    return [(each.status, each.run_id) for each in submissions.run_waiting(workspace, run)]


def test_what_is_valued_is_the_text_as_submitted(workspace, file):
    expected = value_file(workspace, file)
    submit(workspace, file)
    file.unlink()
    assert run_waiting(workspace) == [("done", "cieszanow-pv-v2")]
    assert load_run(workspace, "cieszanow-pv-v2").result == expected.result


def test_submitted_twice_it_is_valued_once(workspace, file):
    first, is_new = submit(workspace, file)
    assert is_new
    assert submit(workspace, file) == submit(workspace, file, again=True) == (first, False)
    assert run_waiting(workspace) == [("done", "cieszanow-pv-v1")]
    done, is_new = submit(workspace, file)
    assert (done.run_id, is_new) == ("cieszanow-pv-v1", False)
    with pytest.raises(NotWaiting, match="is done: cieszanow-pv-v1"):
        run(workspace, first)
    assert run_waiting(workspace) == []
    assert submit(workspace, file, again=True)[1]


def test_a_change_to_the_text_or_to_a_listed_file_is_new(workspace, examples, file):
    submit(workspace, file)
    assert submit(workspace, edit(file, "energy_mwh: 1910", "energy_mwh: 1900"))[1]
    assert submit(workspace, edit(file, "energy_mwh: 1900", "energy_mwh: 1910"))[1]
    with (examples / "comparables.csv").open("a") as table:
        table.write("\n")
    assert submit(workspace, file)[1]


def test_racing_runs_store_one_version(workspace, file):
    submission, _ = submit(workspace, file)
    with ThreadPoolExecutor(4) as pool:
        attempts = [pool.submit(run, workspace, submission) for _ in range(4)]
    assert sum(isinstance(each.exception(), NotWaiting) for each in attempts) == 3
    assert len(list_runs(workspace)) == 1


def test_the_store_refuses_a_second_run_even_without_the_lock(workspace, file):
    submission, _ = submit(workspace, file)
    with pytest.raises(NotWaiting):
        submissions.save_submitted(workspace, run(workspace, submission), submission)
    assert len(list_runs(workspace)) == 1


def test_no_run_is_stored_unless_the_submission_is_marked_done(workspace, file, monkeypatch):
    update = submissions.update_submission

    def fail_when_done(connection, submission, **changes):
        if changes["status"] == "done":
            raise OSError("disk full")
        return update(connection, submission, **changes)

    monkeypatch.setattr(submissions, "update_submission", fail_when_done)
    submit(workspace, file)
    assert run_waiting(workspace) == [("failed", None)]
    assert list_runs(workspace) == []


def test_an_older_text_never_follows_a_newer_one(workspace, file):
    older, _ = submit(workspace, file)
    newer, _ = submit(workspace, edit(file, "energy_mwh: 1910", "energy_mwh: 1900"))
    run(workspace, newer)
    with pytest.raises(NotWaiting, match="replaced"):
        run(workspace, older)
    assert load_run(workspace, "cieszanow-pv").spec.income.energy_mwh == 1900
    assert waiting_submissions(workspace) == []


@pytest.mark.slow
def test_a_killed_process_does_not_strand_its_submission(workspace, file):
    submission, _ = submit(workspace, file)
    script = (
        "from wycena.runs.submissions import claim, Workspace\n"
        f"with claim(Workspace.at(), {submission.submission_id}):\n"
        "    input('claimed\\n')"
    )
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", script], stdin=pipe, stdout=pipe) as process:
        assert process.stdout.readline().strip() == b"claimed"
        assert run_waiting(workspace) == []
        process.kill()
    assert run_waiting(workspace) == [("done", "cieszanow-pv-v1")]


def test_a_file_that_keeps_stopping_its_process_is_given_up(workspace, file):
    submission, _ = submit(workspace, file)
    for _ in range(3):
        with pytest.raises(KeyboardInterrupt), claim(workspace, submission.submission_id):
            raise KeyboardInterrupt
    assert run_waiting(workspace) == [("failed", None)]
    assert "stopped 3 times" in unfinished_submissions(workspace)[0].error


def test_a_failure_is_in_the_history_until_it_is_mended(workspace, examples, file, wycena):
    comparables = examples / "comparables.csv"
    away = comparables.rename(examples / "away.csv")
    submit(workspace, file)
    submit(workspace, examples / "appraisals" / "heating.yaml")
    assert run_waiting(workspace) == [("failed", None), ("done", "heating-v1")]
    [failed] = wycena("history", "cieszanow-pv", "--json").json
    assert failed["status"] == "failed"
    assert "comparables.csv: there is no such file" in failed["error"]

    away.rename(comparables)
    submit(workspace, file)
    assert run_waiting(workspace) == [("done", "cieszanow-pv-v1")]
    assert unfinished_submissions(workspace) == []


def test_an_invalid_file_is_refused_at_once(workspace, file):
    with pytest.raises(InputError, match="Did you mean 'forecast'"):
        submit(workspace, edit(file, "forecast:", "forcast:"))
    assert waiting_submissions(workspace) == []


def test_an_inbox_text_is_taken_once_however_often_it_is_seen(workspace, file):
    other = edit(file, "energy_mwh: 1910", "energy_mwh: 1900", to="other.yaml")
    assert submit_from_inbox(workspace, file) and submit_from_inbox(workspace, other)
    assert len(run_waiting(workspace)) == 2
    assert submit_from_inbox(workspace, file) is submit_from_inbox(workspace, other) is None


def test_an_invalid_inbox_file_fails_once_and_again_when_saved_anew(workspace, tmp_path):
    path = tmp_path / "broken.yaml"
    path.write_text("id: [")
    assert submit_from_inbox(workspace, path).engagement == "broken"
    assert run_waiting(workspace) == [("failed", None)]
    assert "is not valid YAML" in unfinished_submissions(workspace)[0].error
    assert submit_from_inbox(workspace, path) is None
    os.utime(path, (time.time() + 3600,) * 2)
    assert submit_from_inbox(workspace, path) is None
    os.utime(path, (time.time(),) * 2)
    assert submit_from_inbox(workspace, path)


def test_a_mapping_file_is_no_submission(workspace, tmp_path):
    path = tmp_path / "mapping.yaml"
    path.write_text("date_order: day_first")
    assert submit_from_inbox(workspace, path) is None
