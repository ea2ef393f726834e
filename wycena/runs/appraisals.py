"""From an appraisal file to a stored run. A flow calls the same steps as tasks."""

from dataclasses import dataclass
from pathlib import Path

from schemas.appraisal import AppraisalSpec
from schemas.base import Notice
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.files import InputFile
from schemas.run import AppraisalDraft, AppraisalRun
from wycena.appraisal import appraise
from wycena.appraisal.engagement import chosen_scenario
from wycena.readers.rent_roll import with_rent_roll
from wycena.readers.yaml_files import SpecFile, read_spec
from wycena.runs.direct import evidence_with, ingest_listed, keys_of, listed_file
from wycena.store.runs import save_run
from wycena.valuation.evidence import evidence_query
from wycena.valuation.series import named_series, series_query
from wycena.workspace import Workspace


@dataclass(frozen=True)
class AppraisalFiles:
    """An appraisal file, and the project engagement that it names."""

    file: SpecFile[AppraisalSpec]
    project: SpecFile[Engagement] | None = None


def read_appraisal(path: Path) -> AppraisalFiles:
    return with_project(read_spec(path, AppraisalSpec))


def with_project(file: SpecFile[AppraisalSpec]) -> AppraisalFiles:
    if file.spec.engagement is None:
        return AppraisalFiles(file)
    project_path, _ = listed_file(file.path.parent, InputFile(path=file.spec.engagement))
    project = with_rent_roll(read_spec(project_path, Engagement))
    with keys_of(file.path.name):
        chosen_scenario(file.spec, project.spec)
    return AppraisalFiles(file, project)


def ingest_inputs(workspace: Workspace, files: AppraisalFiles) -> tuple[Notice, ...]:
    """The `files` of both, each relative to the file that lists it."""
    return tuple(
        warning
        for each in (files.project, files.file)
        if each
        for warning in ingest_listed(workspace, each.path.parent, each.spec.files)
    )


def gather_evidence(
    workspace: Workspace, files: AppraisalFiles, ingest_warnings: tuple[Notice, ...] = ()
) -> Evidence:
    spec = files.file.spec
    if files.project:
        query = evidence_query(files.project.spec)
    elif named_series(spec) and spec.appraisal_date:
        query = series_query(spec, spec.appraisal_date)
    else:
        return Evidence(warnings=ingest_warnings)
    with keys_of((files.project or files.file).path.name):
        return evidence_with(workspace, query, ingest_warnings)


def draft_appraisal(
    files: AppraisalFiles, evidence: Evidence, flow_run_id: str | None = None
) -> AppraisalDraft:
    file, project = files.file, files.project.spec if files.project else None
    with keys_of(file.path.name):
        result = appraise(file.spec, evidence, project)
    return AppraisalDraft(
        flow_run_id=flow_run_id,
        file_name=file.path.name,
        text=file.text,
        spec=file.spec,
        project=project,
        project_text=files.project.text if files.project else None,
        evidence=evidence.model_copy(update={"market_models": ()}),
        result=result,
    )


def draft_from_file(workspace: Workspace, path: Path) -> AppraisalDraft:
    files = read_appraisal(path)
    evidence = gather_evidence(workspace, files, ingest_inputs(workspace, files))
    return draft_appraisal(files, evidence)


def appraise_file(workspace: Workspace, path: Path) -> AppraisalRun:
    run = save_run(workspace, draft_from_file(workspace, path))
    assert run.kind == "appraisal"
    return run
