"""From a file to a stored run without Prefect. The flows run the same steps as tasks."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from schemas.base import Notice
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.files import InputFile
from schemas.run import EvidenceQuery, Run, ValuationDraft
from schemas.valuation import Valuation
from wycena.errors import InputError
from wycena.intake.ingestion import ingest_file
from wycena.readers.enclosures import Enclosed, read_enclosures
from wycena.readers.options import ReadOptions
from wycena.readers.rent_roll import with_rent_roll
from wycena.readers.yaml_files import SpecFile, read_spec
from wycena.store.evidence import load_evidence
from wycena.store.runs import save_run
from wycena.valuation.chain import value
from wycena.valuation.completeness import refuse_incomplete_final
from wycena.valuation.evidence import evidence_query, with_own_model
from wycena.valuation.stage import Stage, plain_call
from wycena.workspace import Workspace


@dataclass(frozen=True)
class Outcome:
    """A stored run, the reports written for it, and why any was not."""

    run: Run
    reports: tuple[Path, ...] = ()
    warnings: tuple[Notice, ...] = ()


@contextmanager
def keys_of(file_name: str) -> Iterator[None]:
    """Errors that name only a key are placed in this file."""
    try:
        yield
    except InputError as error:
        raise error.within(file_name) from None


def listed_file(folder: Path, entry: InputFile) -> tuple[Path, ReadOptions]:
    """Where an entry of `files` is, and how to read it."""

    def located(written: str) -> Path:
        # An engagement written on Windows must work on a server too.
        return folder / Path(written.replace("\\", "/")).expanduser()

    options = entry.model_dump(exclude={"path", "mapping"})
    mapping = located(entry.mapping) if entry.mapping else None
    return located(entry.path), ReadOptions(mapping=mapping, **options)


def ingest_listed(
    workspace: Workspace, folder: Path, files: Iterable[InputFile]
) -> tuple[Notice, ...]:
    results = [ingest_file(workspace, *listed_file(folder, entry)) for entry in files]
    return tuple(warning for result in results for warning in result.warnings)


def evidence_with(
    workspace: Workspace, query: EvidenceQuery, ingest_warnings: tuple[Notice, ...]
) -> Evidence:
    """The run keeps what ingesting its files had to say."""
    evidence = load_evidence(workspace, query)
    return evidence.model_copy(update={"warnings": (*ingest_warnings, *evidence.warnings)})


def prepare_report(file: SpecFile[Engagement]) -> Enclosed:
    """Goes before ingesting, so that a report that cannot be made leaves the store as it was."""
    with keys_of(file.path.name):
        refuse_incomplete_final(file.spec)
        return read_enclosures(file.path.parent, file.spec.report)


def draft_valuation(workspace: Workspace, file: SpecFile[Engagement]) -> ValuationDraft:
    enclosed = prepare_report(file)
    ingest_warnings = ingest_listed(workspace, file.path.parent, file.spec.files)
    with keys_of(file.path.name):
        evidence = evidence_with(workspace, evidence_query(file.spec), ingest_warnings)
        return drafted(file, evidence, enclosed=enclosed)


def drafted(
    file: SpecFile[Engagement],
    evidence: Evidence,
    stage: Stage = plain_call,
    enclosed: Enclosed | None = None,
) -> ValuationDraft:
    with keys_of(file.path.name):
        file = with_rent_roll(file)
    draft = stage("draft run", _draft)(file, evidence, value(file.spec, evidence, stage=stage))
    if enclosed and enclosed.enclosures:
        kept = {"enclosures": tuple(enclosed.enclosures), "pieces": enclosed.pieces}
        return draft.model_copy(update=kept)
    return draft


def _draft(file: SpecFile[Engagement], evidence: Evidence, result: Valuation) -> ValuationDraft:
    refuse_incomplete_final(file.spec, result)
    kept = with_own_model(evidence, result)
    return ValuationDraft(
        file_name=file.path.name, text=file.text, spec=file.spec, evidence=kept, result=result
    )


def value_file(workspace: Workspace, path: Path) -> Run:
    return save_run(workspace, draft_valuation(workspace, read_spec(path, Engagement)))
