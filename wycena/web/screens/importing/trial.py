"""What storing an upload would do. It is read once, and what was shown is what is stored."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, get_args

from schemas.batch import Kind
from schemas.ingestion import IngestResult
from schemas.mapping import same_header
from wycena.errors import InputError
from wycena.intake.ingestion import StagedFile, check_file, stage_file, store_file
from wycena.methods.land.features import DEFAULT_FEATURES
from wycena.readers.grid import Grid
from wycena.readers.tables.features import Scheme, mapped_features
from wycena.readers.tables.outline import Label, Outline, TableKind, outline
from wycena.store.listings import stored_names
from wycena.web.screens.importing.uploads import Upload
from wycena.workspace import Workspace

FIRST_ROWS = 8
MOST_REJECTIONS = 200


@dataclass
class Trial:
    """Either `error`, or `staged` and `result`. A table has an `outline` in both cases."""

    error: InputError | None = None
    staged: StagedFile | None = None
    result: IngestResult | None = None
    first_rows: dict[Kind, list[dict[str, Any]]] = field(default_factory=dict)
    rejections: list[dict[str, Any]] = field(default_factory=list)
    outline: Outline | None = None
    scheme: Scheme = DEFAULT_FEATURES
    # Those that are stored.
    markets: list[str] = field(default_factory=list)

    @property
    def kinds(self) -> set[Kind]:
        return self.staged.staging.kinds if self.staged else set()

    @property
    def can_be_stored(self) -> bool:
        changes = self.result.tables if self.result else ()
        return any(each.subjects or each.withdrawn for each in changes)


def try_upload(
    workspace: Workspace,
    upload: Upload,
    grids: Sequence[Grid],
    on_progress: Callable[[float], None] | None = None,
) -> Trial:
    trial, answers = Trial(), upload.answers
    try:
        options = replace(upload.options(), on_progress=on_progress)
        arrival = check_file(
            workspace, upload.path, options, again=answers.again, replace=answers.replace
        )
        market = answers.market or upload.path.stem
        trial.scheme = arrival.options.market_features.get(market, DEFAULT_FEATURES)
        trial.markets = stored_names(workspace)["markets"]
        staged = stage_file(workspace, arrival)
        trial.result, trial.staged = store_file(workspace, staged, keep=False), staged
        trial.first_rows = {k: staged.staging.first_rows(k, FIRST_ROWS) for k in trial.kinds}
        trial.rejections = staged.staging.first_rejections(MOST_REJECTIONS)
    except InputError as error:
        trial.error = error
    if answers.mapping.features is not None:
        trial.scheme = mapped_features(answers.mapping.features)
    read = [kind for kind in get_args(TableKind) if kind in trial.kinds]
    if grids and trial.staged and trial.staged.staging.columns and read:
        found = outline(grids, answers.mapping, trial.scheme, read[0])
        trial.outline = found if read[0] == "statements" else _as_read(found, trial.staged)
    elif grids and (trial.error or "statements" in read):
        kind = "statements" if read else answers.kind
        trial.outline = outline(grids, answers.mapping, trial.scheme, kind)
    return trial


def _as_read(found: Outline, staged: StagedFile) -> Outline:
    """The figures in a column may have made it something else than its header did."""
    labels: list[Label] = []
    for column in staged.staging.columns:
        if not any(same_header(column.header, each.text) for each in labels):
            own = (each.cells for each in found.labels if same_header(column.header, each.text))
            labels.append(Label(column.header, next(own, ()), column.field, column.unit))
    return Outline(found.kind, tuple(labels))
