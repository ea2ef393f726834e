"""Reading an engagement, and gathering its evidence from the store."""

from pathlib import Path
from typing import Any

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.ingestion import IngestResult
from schemas.submissions import Submission
from tasks.ingest import ingest_file
from tasks.step import log, step
from wycena.readers.yaml_files import SpecFile
from wycena.runs.direct import evidence_with, listed_file
from wycena.runs.submissions import read_submitted
from wycena.valuation.evidence import evidence_query
from wycena.workspace import Workspace


@step("read engagement")
def read_engagement(path: Path, submission: Submission | None) -> SpecFile[Engagement]:
    file = read_submitted(path, Engagement, submission)
    log(f"{file.spec.id}: {file.spec.title}, at {file.spec.valuation_date}.")
    return file


def ingest_listed(workspace: Workspace, file: SpecFile[Any]) -> list[IngestResult]:
    """The tasks of each entry in `files`."""
    return [
        ingest_file(workspace, *listed_file(file.path.parent, entry), listed_in=file)
        for entry in file.spec.files
    ]


@step("load evidence", retry=True)
def load_evidence(
    workspace: Workspace, file: SpecFile[Engagement], *, ingested: list[IngestResult]
) -> Evidence:
    warnings = tuple(warning for result in ingested for warning in result.warnings)
    evidence = evidence_with(workspace, evidence_query(file.spec), warnings)
    log_evidence(evidence)
    return evidence


def log_evidence(evidence: Evidence) -> None:
    log(
        f"Sales: {len(evidence.sales):,}; comparables: {len(evidence.comparables)}; "
        f"cost items: {len(evidence.catalogue_items)}; series: {len(evidence.series)}."
    )
