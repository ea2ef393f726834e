"""Engagements in today's practice that need no stored evidence, with changes.

Their values come from a separate calculation of docs/method.md, made without this code.
"""

from pathlib import Path

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from tests.examples import changed
from wycena.readers.yaml_files import parse_yaml
from wycena.valuation.chain import value

CASES = Path(__file__).parent / "cases" / "practice"
SOLAR, MID_YEAR, WAREHOUSE = "leased-solar", "leased-solar-mid-year", "let-warehouse"
PLOT, EXAM, WIND = "landlords-plot", "exam-leases", "permitted-wind"
EXPECTED_PLN = {
    SOLAR: 12313688.41,
    MID_YEAR: 19631338.92,
    WAREHOUSE: 30875589.83,
    PLOT: 4095319.86,
    EXAM: 4583970.74,
}


def given(name, changes=None):
    text = (CASES / f"{name}.yaml").read_text(encoding="utf-8")
    return changed(parse_yaml(text, name)[1], changes)


def engagement(name, changes=None):
    return Engagement.model_validate(given(name, changes))


def valued(name, changes=None):
    return value(engagement(name, changes), Evidence())


def first(name, changes=None):
    return valued(name, changes).scenarios[0]


def worth(name, changes=None):
    return first(name, changes).market_value_pln


def warned(valuation):
    return {warning.code: warning.message for warning in valuation.warnings}
