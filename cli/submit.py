"""`wycena submit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from cli.options import AsJson, Home
from cli.output import print_json, say
from wycena.workspace import Workspace

if TYPE_CHECKING:
    from schemas.submissions import Submission


def submit(
    file: Path,
    /,
    *,
    again: Annotated[bool, Parameter(negative=())] = False,
    home: Home = None,
    as_json: AsJson = False,
) -> None:
    """Hand an engagement or an appraisal to the service, and return without waiting for it.

    Parameters
    ----------
    file
        The engagement's or the appraisal's YAML file.
    again
        Run it even if it has been run, and neither it nor its files have changed since.
    """
    from wycena.runs import submissions

    workspace = Workspace.at(home)
    submission, is_new = submissions.submit(workspace, file, again=again)
    # One that waits or runs may have lost its event or its process, and a second event is safe.
    obstacle = None if submission.status == "done" else _trigger(workspace, submission)
    if as_json:
        shown = {"submission_id", "engagement", "kind", "status", "run_id"}
        announced = submission.status != "done" and not obstacle
        print_json(submission.model_dump(include=shown) | {"new": is_new, "announced": announced})
    elif submission.status == "done":
        say(f"Nothing has changed since {submission.run_id}. For a new version give --again.")
    else:
        said = "Submitted" if is_new else "Already submitted:"
        say(f"{said} {submission.engagement}. `wycena history` will show the result.")
    if obstacle:
        say(f"Warning: {obstacle} The next monitoring run will pick it up.", "yellow", stderr=True)


def _trigger(workspace: Workspace, submission: "Submission") -> str | None:
    """Why the event was not sent, if it was not."""
    import httpx

    from flows.runtime import connected_to, running_server
    from flows.submissions import announce
    from wycena.errors import InputError

    api_url = running_server(workspace)
    if api_url is None:
        return "`wycena serve` is not running."
    try:
        with connected_to(api_url):
            announce(workspace, submission)
    except (InputError, httpx.HTTPError):
        return f"the Prefect server at {api_url} did not take the event."
    return None
