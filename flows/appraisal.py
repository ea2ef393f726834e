"""From an appraisal file to a stored, published appraisal."""

from pathlib import Path

from flows.pipeline import named_after, pipeline
from tasks.appraisal import appraise, gather_evidence, read_appraisal
from tasks.inputs import ingest_listed
from tasks.runs import present, store_run
from wycena.runs.direct import Outcome
from wycena.runs.submissions import claim
from wycena.workspace import Workspace


@pipeline("appraisal", named_after("appraisal_file"))
def appraisal_flow(
    appraisal_file: str,
    home: str | None = None,
    reports: bool = True,
    submission_id: int | None = None,
) -> Outcome:
    """Appraise an investment, and store the result as its next version."""
    workspace = Workspace.at(home)
    with claim(workspace, submission_id) as submission:
        files = read_appraisal(Path(appraisal_file), submission)
        ingested = ingest_listed(workspace, files.project) if files.project else []
        ingested += ingest_listed(workspace, files.file)
        evidence = gather_evidence(workspace, files, ingested=ingested)
        draft = appraise(files, evidence)
        run = store_run(workspace, draft, submission)
    return present(workspace, run, reports)
