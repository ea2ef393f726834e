"""From an engagement file to a stored, published valuation."""

from pathlib import Path

from flows.pipeline import named_after, pipeline
from tasks.inputs import ingest_listed, load_evidence, read_engagement
from tasks.runs import present, store_run
from tasks.step import as_task
from wycena.runs.direct import Outcome, drafted, keys_of, prepare_report
from wycena.runs.submissions import claim
from wycena.workspace import Workspace


@pipeline("valuation", named_after("engagement_file"))
def valuation_flow(
    engagement_file: str,
    home: str | None = None,
    reports: bool = True,
    submission_id: int | None = None,
) -> Outcome:
    """Ingest an engagement's files, value it, and store the result as its next version."""
    workspace = Workspace.at(home)
    with claim(workspace, submission_id) as submission:
        file = read_engagement(Path(engagement_file), submission)
        enclosed = prepare_report(file)
        ingested = ingest_listed(workspace, file)
        with keys_of(file.path.name):
            evidence = load_evidence(workspace, file, ingested=ingested)
            draft = drafted(file, evidence, as_task, enclosed)
        run = store_run(workspace, draft, submission)
    return present(workspace, run, reports)
