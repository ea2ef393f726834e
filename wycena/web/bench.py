"""What all tabs share: the workspace, its previews, and the way that a file is run."""

import asyncio
from collections import defaultdict, deque
from collections.abc import Callable
from pathlib import Path

from schemas.run import Run
from wycena.reports.files import write_file
from wycena.runs.appraisals import appraise_file
from wycena.runs.direct import value_file
from wycena.web.draft import Draft, Kind
from wycena.web.preview import Previewer
from wycena.workspace import Workspace

_EDITS_REMEMBERED = 100


class Bench:
    """`run_flow` and `prefect_address` come from `wycena serve`. Without them, runs are direct."""

    def __init__(
        self,
        workspace: Workspace,
        run_flow: Callable[[Kind, Path], Run] | None = None,
        prefect_address: str | None = None,
    ) -> None:
        self.workspace, self.previewer = workspace, Previewer(workspace)
        self._run_flow, self._prefect_address = run_flow, prefect_address
        self.saving = asyncio.Lock()
        # Each file's texts before and after its last edits.
        self._edits: dict[Path, deque[tuple[str, str]]] = defaultdict(
            lambda: deque(maxlen=_EDITS_REMEMBERED)
        )

    def remember(self, draft: Draft, before: str) -> None:
        if before != draft.text:
            self._edits[draft.path].append((before, draft.text))

    def can_undo(self, draft: Draft) -> bool:
        edits = self._edits[draft.path]
        return bool(edits) and edits[-1][1] == draft.text

    def undo(self, draft: Draft) -> None:
        """Does nothing once the file has been changed elsewhere."""
        if self.can_undo(draft) and not draft.is_stale():
            write_file(draft.path, self._edits[draft.path][-1][0].encode())
            self._edits[draft.path].pop()

    def save(self, kind: Kind, path: Path) -> Run:
        """Store the file's result as its next version."""
        if self._run_flow:
            return self._run_flow(kind, path)
        return (value_file if kind == "valuation" else appraise_file)(self.workspace, path)

    def flow_run_address(self, flow_run_id: str | None) -> str | None:
        if self._prefect_address and flow_run_id:
            return f"{self._prefect_address}/runs/flow-run/{flow_run_id}"
        return None
