"""What all tabs share: the workspace, its previews, and the way that a file is run."""

from collections.abc import Callable
from pathlib import Path

from schemas.run import Run
from wycena.runs.appraisals import appraise_file
from wycena.runs.direct import value_file
from wycena.web.draft import Kind
from wycena.web.preview import Previewer
from wycena.workspace import Workspace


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

    def save(self, kind: Kind, path: Path) -> Run:
        """Store the file's result as its next version."""
        if self._run_flow:
            return self._run_flow(kind, path)
        return (value_file if kind == "valuation" else appraise_file)(self.workspace, path)

    def flow_run_address(self, flow_run_id: str | None) -> str | None:
        if self._prefect_address and flow_run_id:
            return f"{self._prefect_address}/runs/flow-run/{flow_run_id}"
        return None
