"""Two worked cases of the comparative approach. Each engagement's file credits its source.

The values come from a separate calculation, made without this code.
"""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from schemas.engagement import Engagement
from tests.examples import PV, changed, override, run_of
from tests.practice import CASES
from wycena.readers.yaml_files import parse_yaml
from wycena.runs.direct import ingest_listed
from wycena.store.evidence import load_evidence
from wycena.valuation.chain import value
from wycena.valuation.evidence import evidence_query
from wycena.workspace import Workspace

AVERAGE, PAIRED = "average-price", "paired-land"
EXPECTED_PLN = {AVERAGE: 1_043_921.58, PAIRED: 1_172_583.75}
K = {"land.factor_k": {"value": 0.95, "reason": "A power line crosses it"}}
FREEHOLD = {"land.right": "freehold", "land.usufruct_ratio": override(0.8)}


def engagement(name, changes=None):
    text = (CASES / name / "engagement.yaml").read_text(encoding="utf-8")
    return Engagement.model_validate(changed(parse_yaml(text, name)[1], changes))


@cache
def evidence(name):
    spec = engagement(name)
    with TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder))
        ingest_listed(workspace, CASES / name, spec.files)
        return load_evidence(workspace, evidence_query(spec))


def valued(name, changes=None):
    return value(engagement(name, changes), evidence(name))


def book_run(name, changes=None, version=1):
    own = {"spec": engagement(name, changes), "evidence": evidence(name)}
    return run_of(PV, version=version).model_copy(update=own | {"result": valued(name, changes)})
