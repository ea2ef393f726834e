"""Appraisal inputs for tests."""

from pathlib import Path

import data
from schemas.appraisal import AppraisalSpec
from wycena.appraisal import appraise
from wycena.readers.yaml_files import read_spec

EXAMPLES = Path(data.__file__).parent / "appraisals"
CASES = Path(__file__).parent / "cases"

# 1,000 zł in year 0, then 600 zł of revenue and 100 zł of costs in each of four years.
SMALL = {
    "id": "small",
    "title": "Small",
    "method": "financial_model",
    "first_year": 2026,
    "operating_years": 4,
    "indexation_rate": 0,
    "outlays": [{"name": "plant", "amount_pln": 1000}],
    "revenue": [{"name": "sales", "amount_pln": 600}],
    "costs": [{"name": "upkeep", "amount_pln": 100}],
    "depreciation": {"rate": 0.25},
    "income_tax": {"kind": "corporate", "rate": 0.2},
    "capital": {"cost_of_equity": 0.1},
}


def example(name, **changes):
    spec = read_spec(EXAMPLES / f"{name}.yaml", AppraisalSpec).spec
    return AppraisalSpec.model_validate(spec.model_dump() | changes)


def small_spec(**changes):
    return AppraisalSpec.model_validate(SMALL | changes)


def small(**changes):
    return appraise(small_spec(**changes)).financial_model


def column(model, key):
    return [getattr(year, key) for year in model.years]


def codes(result):
    return [warning.code for warning in result.warnings]
