"""Getting submissions run: by an event now, or by the next monitoring run."""

from prefect import get_client
from prefect.events import Event, Resource

from schemas.submissions import Submission
from wycena.runs import submissions
from wycena.workspace import Workspace


def announce(workspace: Workspace, submission: Submission) -> None:
    """Send the event that triggers a submission's run. Unlike `emit_event`, a loss raises."""
    event = Event(
        event=f"wycena.{submission.kind}.submitted",
        resource=Resource(
            {
                "prefect.resource.id": f"wycena.engagement.{submission.engagement}",
                "prefect.resource.name": submission.engagement,
            }
        ),
        payload={
            "file": str(submission.path),
            "home": str(workspace.home),
            "submission_id": submission.submission_id,
        },
    )
    with get_client(sync_client=True) as client:
        client.request("POST", "/events", json=[event.model_dump(mode="json")])


def run_waiting(workspace: Workspace) -> list[Submission]:
    """Run each waiting submission as a flow of its own, and give those that have now ended."""
    return submissions.run_waiting(workspace, _run_as_flow)


def _run_as_flow(workspace: Workspace, submission: Submission) -> None:
    from flows.appraisal import appraisal_flow
    from flows.valuation import valuation_flow

    flow = appraisal_flow if submission.kind == "appraisal" else valuation_flow
    flow(str(submission.path), str(workspace.home), submission_id=submission.submission_id)
