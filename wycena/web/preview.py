"""What a draft would give if it were saved. Nothing is stored."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from schemas.appraisal import AppraisalSpec
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.run import AppraisalRun, EvidenceQuery, Run, RunDraft, ValuationRun
from wycena.errors import InputError
from wycena.intake.ingestion import check_file
from wycena.language import phrase
from wycena.readers.enclosures import named_files
from wycena.readers.options import ReadOptions
from wycena.readers.rent_roll import rent_roll_paths
from wycena.readers.yaml_files import SpecFile
from wycena.runs.appraisals import draft_appraisal, gather_evidence, with_project
from wycena.runs.direct import drafted, listed_file
from wycena.store.database import reading, scalar
from wycena.store.evidence import load_evidence
from wycena.valuation.completeness import blockers
from wycena.valuation.evidence import evidence_query
from wycena.web import problems
from wycena.web.draft import Draft
from wycena.web.folder import inside
from wycena.web.problems import Problem
from wycena.workspace import Workspace

# The slow stages, which most edits leave as they were.
_REMEMBERED = ("select sales", "time correction", "land")


@dataclass
class Preview:
    """Each part is there as far as the work got."""

    text: str
    spec: Engagement | AppraisalSpec | None = None
    evidence: Evidence | None = None
    # By their names in `valuation/chain.py`.
    stages: dict[str, Any] = field(default_factory=dict)
    run: RunDraft | None = None
    problems: list[Problem] = field(default_factory=list)
    # Listed files that the store lacks. There is no result until they are ingested.
    unread: list[tuple[Path, ReadOptions]] = field(default_factory=list)

    @property
    def errors(self) -> list[Problem]:
        """An error in the report's texts leaves the result, but it cannot be saved."""
        return [each for each in self.problems if each.is_error]

    def numbered(self) -> Run:
        """The result as a run, which is what reports are written from."""
        assert self.run
        model = ValuationRun if self.run.kind == "valuation" else AppraisalRun
        name = self.run.spec.id
        return model.model_construct(
            **dict(self.run),
            run_id=name,
            engagement=name,
            version=0,
            created_at=datetime.now(UTC),
            product_version=version("wycena"),
        )


def _validated(draft: Draft, found: list[Problem]) -> Engagement | AppraisalSpec | None:
    try:
        return draft.model.model_validate(draft.data)
    except ValidationError as error:
        found += problems.of_validation(error, draft.model, draft.data)
    if not all(each.keys[:1] == ("report",) and each.keys[1:] for each in found):
        return None
    faulty = {each.keys[1] for each in found}
    texts = {key: each for key, each in draft.data["report"].items() if key not in faulty}
    try:
        return draft.model.model_validate(draft.data | {"report": texts})
    except ValidationError as error:
        found += problems.of_validation(error, draft.model, draft.data)
        return None


class Previewer:
    """Keeps the evidence and the slow stages from one edit to the next. Call it in a thread."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._last_calls: dict[str, tuple[Any, Any]] = {}
        self._evidence = lru_cache(4)(lambda query, _: load_evidence(workspace, query))
        self._is_stored: dict[str, bool] = {}

    def evidence(self, query: EvidenceQuery) -> Evidence:
        """The same object, until the store's inputs change."""
        return self._evidence(query, self._edition())

    def stage_result(
        self, name: str, function: Callable[..., Any], /, *arguments: Any, **named: Any
    ) -> Any:
        given, result = self._last_calls.get(name, (None, None))
        if given != (arguments, named):
            result = function(*arguments, **named)
            if name in _REMEMBERED:
                self._last_calls[name] = (arguments, named), result
        return result

    def preview(self, draft: Draft) -> Preview:
        """The draft must not change meanwhile, so pass a copy of one that may."""
        preview = Preview(draft.text)
        preview.spec = spec = _validated(draft, preview.problems)
        if spec is None:
            return preview
        try:
            if isinstance(spec, Engagement):
                self._value(SpecFile(draft.path, draft.text, spec), preview)
            else:
                self._appraise(SpecFile(draft.path, draft.text, spec), preview)
        except InputError as error:
            preview.problems.append(problems.of_error(error))
        if preview.run:
            preview.problems += map(problems.of_warning, preview.run.result.warnings)
        return preview

    def _value(self, file: SpecFile[Engagement], preview: Preview) -> None:
        def stage(name: str, function: Callable[..., Any], _: Any = None, /) -> Callable[..., Any]:
            def call(*arguments: Any, **named: Any) -> Any:
                preview.stages[name] = self.stage_result(name, function, *arguments, **named)
                return preview.stages[name]

            return call

        for path in rent_roll_paths(file.path.parent, file.spec):
            inside(self.workspace, path)
        preview.unread = self._unread(file)
        if not preview.unread:
            preview.evidence = self.evidence(evidence_query(file.spec))
            # An unfinished final report has a value all the same.
            unsigned = file.spec.report.model_copy(update={"final": False})
            spec = file.spec.model_copy(update={"report": unsigned})
            preview.run = drafted(SpecFile(file.path, file.text, spec), preview.evidence, stage)
            preview.problems += self._enclosure_problems(file)
            if file.spec.report.final:
                preview.problems += map(problems.of_blocker, blockers(spec, preview.run.result))

    def _enclosure_problems(self, file: SpecFile[Engagement]) -> Iterator[Problem]:
        for kind, path, _ in named_files(file.path.parent, file.spec.report):
            keys = ("report", kind if kind == "template" else f"{kind}s")
            try:
                if not inside(self.workspace, path).is_file():
                    yield Problem(keys, phrase("There is no file {name}.", name=path.name))
            except InputError as error:
                yield Problem(keys, error.text)

    def _appraise(self, file: SpecFile[AppraisalSpec], preview: Preview) -> None:
        if file.spec.engagement:
            inside(self.workspace, file.path.parent / file.spec.engagement.replace("\\", "/"))
        files = with_project(file)
        preview.unread = (self._unread(files.project) if files.project else []) + self._unread(file)
        if not preview.unread:
            preview.evidence = gather_evidence(self.workspace, files)
            preview.run = draft_appraisal(files, preview.evidence)

    def _unread(self, file: SpecFile[Any]) -> list[tuple[Path, ReadOptions]]:
        unread, edition = [], self._edition() if file.spec.files else None
        for path, options in (listed_file(file.path.parent, entry) for entry in file.spec.files):
            paths = [inside(self.workspace, each) for each in (path, options.mapping) if each]
            changed = [each.exists() and each.stat().st_mtime_ns for each in paths]
            state = repr((path, options, edition, changed))
            if state not in self._is_stored:
                self._is_stored[state] = bool(check_file(self.workspace, path, options).known)
            if not self._is_stored[state]:
                unread.append((path, options))
        return unread

    def _edition(self) -> str:
        """Every change of the inputs, a withdrawal too, adds a row to `files`."""
        with reading(self.workspace) as connection:
            return str(scalar(connection, "SELECT [count(*), bit_xor(hash(files))] FROM files"))
