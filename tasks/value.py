"""The value under each scenario, its uncertainty, and the finished valuation."""

from schemas.engagement import Engagement
from schemas.land import SaleSelection, TimeCorrection
from schemas.run import ValuationDraft
from schemas.valuation import ScenarioValue
from tasks.step import log, step
from wycena.language import money, number
from wycena.readers.yaml_files import SpecFile
from wycena.valuation import chain as valuation
from wycena.valuation import uncertainty, value
from wycena.valuation.series import LookedUp
from wycena.valuation.value import Findings


@step("value")
def value_scenarios(findings: Findings, *stages: object) -> tuple[ScenarioValue, ...]:
    """`stages` are the parts of `findings`, given again to draw the graph's edges."""
    scenarios = value.value_scenarios(findings)
    for each in scenarios:
        interval = f"{number(each.low_pln, 'en')} to {money(each.high_pln, 'en')}"
        log(f"Value, {each.name}: {money(each.market_value_pln, 'en')} ({interval}).")
    return scenarios


@step("uncertainty")
def assess_uncertainty(
    findings: Findings, scenarios: tuple[ScenarioValue, ...]
) -> tuple[ScenarioValue, ...]:
    return uncertainty.assess_uncertainty(findings, scenarios)


@step("assemble")
def assemble(
    file: SpecFile[Engagement],
    looked_up: LookedUp[Engagement],
    selection: SaleSelection,
    correction: TimeCorrection,
    findings: Findings,
    scenarios: tuple[ScenarioValue, ...],
) -> ValuationDraft:
    return ValuationDraft(
        file_name=file.path.name,
        text=file.text,
        spec=file.spec,
        evidence=findings.evidence,
        result=valuation.assemble(looked_up, selection, correction, findings, scenarios),
    )
