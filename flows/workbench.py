"""The workbench of `wycena serve`, where saving a version runs its flow."""

from pathlib import Path

from flows.appraisal import appraisal_flow
from flows.runtime import connected_to
from flows.server import Server
from flows.valuation import valuation_flow
from schemas.run import Run
from wycena.web.bench import Bench
from wycena.web.draft import Kind
from wycena.workspace import Workspace


def bench_on(server: Server, workspace: Workspace) -> Bench:
    def run(kind: Kind, path: Path) -> Run:
        flow = valuation_flow if kind == "valuation" else appraisal_flow
        with connected_to(server.api_url):
            return flow(str(path), str(workspace.home), reports=False).run

    return Bench(workspace, run, server.ui_url.rstrip("/"))
