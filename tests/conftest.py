import json
import os
import tempfile
from dataclasses import dataclass

import pytest
from hypothesis import settings

from cli.main import main
from wycena.workspace import Workspace

# Prefect reads these as it is imported. No test may touch the developer's own server or records.
_PREFECT_HOME = tempfile.TemporaryDirectory()
os.environ["PREFECT_HOME"] = _PREFECT_HOME.name
os.environ.pop("PREFECT_API_URL", None)

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    monkeypatch.setenv("WYCENA_HOME", str(tmp_path / "home"))
    return Workspace.at()


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def wycena(workspace, capsys):
    """Runs a command in this process, in an empty workspace."""

    def run(*words):
        capsys.readouterr()
        status = main([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return run
