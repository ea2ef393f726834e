"""The shipped engagements, with changes, valued on their own evidence."""

import atexit
import copy
import tempfile
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from data import EXAMPLES, PRACTICE_CASES
from schemas.engagement import Engagement
from schemas.run import ValuationRun
from wycena.readers.yaml_files import parse_yaml
from wycena.runs.direct import ingest_listed
from wycena.store.evidence import load_evidence
from wycena.valuation.chain import value
from wycena.valuation.evidence import evidence_query
from wycena.workspace import Workspace

ENGAGEMENTS = EXAMPLES / "engagements"
PRACTICE_NAMES = [path.stem for path in PRACTICE_CASES]
# Those of the thesis's conventions, which all have land, construction and an interval.
NAMES = sorted({path.stem for path in ENGAGEMENTS.glob("*.yaml")} - set(PRACTICE_NAMES))
LEASED_SOLAR, PLOT, LET, PERMITTED, BARE_PLOT, HOURLY = PRACTICE_NAMES
PV, PV_PROJECT = "cieszanow-pv", "borki-wyrki-pv-project"
WIND, WIND_PROJECT = "przemysl-wind", "trzebiatow-wind-project"
WAREHOUSE, SOLAR = "synthetic-warehouse", "synthetic-solar-2026"


@cache
def _given(name):
    return parse_yaml((ENGAGEMENTS / f"{name}.yaml").read_text(encoding="utf-8"), name)[1]


def given(name, changes=None):
    return changed(_given(name), changes)


def changed(values, changes):
    """A file's values. A change is keyed by a dotted path, and None removes the key."""
    values = copy.deepcopy(values)
    for path, new in (changes or {}).items():
        *parents, last = [int(key) if key.isdigit() else key for key in path.split(".")]
        node = values
        for key in parents:
            node = node[key] if isinstance(node, list) else node.setdefault(key, {})
        if new is None:
            node.pop(last, None)
        else:
            node[last] = copy.deepcopy(new)
    return values


def engagement(name, changes=None):
    return Engagement.model_validate(given(name, changes))


@cache
def _workspace():
    folder = tempfile.TemporaryDirectory()
    atexit.register(folder.cleanup)
    return Workspace(Path(folder.name))


@cache
def evidence(name):
    spec = engagement(name)
    ingest_listed(_workspace(), ENGAGEMENTS, spec.files)
    return load_evidence(_workspace(), evidence_query(spec))


def valued(name, changes=None):
    return value(engagement(name, changes), evidence(name))


def run_of(name, changes=None, version=1, rows=None):
    return run_with(engagement(name, changes), rows or evidence(name), version)


def run_with(spec, rows, version=1):
    """A run as the store would give it."""
    name = spec.id
    return ValuationRun(
        run_id=f"{name}-v{version}",
        engagement=name,
        version=version,
        created_at=datetime(2026, 12, 1, tzinfo=UTC),
        product_version="0.1.0",
        file_name=f"{name}.yaml",
        text="",
        spec=spec,
        evidence=rows,
        result=value(spec, rows),
    )


def override(value):
    return {"value": value, "reason": "a test"}


BARE_LAND = dict.fromkeys(("construction", "income", "forecast", "discount_rate")) | {
    "stage": "land"
}
CAPITALISED = {"technique": "capitalisation", "forecast": None, "uncertainty": None}
