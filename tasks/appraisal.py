"""Reading an appraisal file, gathering its evidence and appraising it."""

from pathlib import Path

from schemas.appraisal import AppraisalSpec
from schemas.evidence import Evidence
from schemas.ingestion import IngestResult
from schemas.run import AppraisalDraft
from schemas.submissions import Submission
from tasks.inputs import log_evidence
from tasks.step import log, step
from wycena.language import number
from wycena.runs import appraisals as steps
from wycena.runs.appraisals import AppraisalFiles
from wycena.runs.submissions import read_submitted
from wycena.workspace import Workspace


@step("read appraisal")
def read_appraisal(path: Path, submission: Submission | None) -> AppraisalFiles:
    file = read_submitted(path, AppraisalSpec, submission)
    log(f"{file.spec.id}: {file.spec.title}.")
    return steps.with_project(file)


@step("gather evidence", retry=True)
def gather_evidence(
    workspace: Workspace, files: AppraisalFiles, *, ingested: list[IngestResult]
) -> Evidence:
    warnings = tuple(warning for result in ingested for warning in result.warnings)
    evidence = steps.gather_evidence(workspace, files, warnings)
    log_evidence(evidence)
    return evidence


@step("appraise")
def appraise(files: AppraisalFiles, evidence: Evidence) -> AppraisalDraft:
    draft = steps.draft_appraisal(files, evidence)
    headline = draft.result.headline
    log(f"{headline.label}: {number(headline.value, 'en', 2)} {headline.unit}.")
    return draft
