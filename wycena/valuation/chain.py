"""A valuation's stages, declared once. The flow, `--direct`, replay and batches all run this."""

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.valuation import Valuation
from wycena.methods.revisions import CURRENT, Rules
from wycena.valuation import logs
from wycena.valuation.assembly import assemble
from wycena.valuation.costs import cost_construction
from wycena.valuation.discount_rate import derive_discount_rate
from wycena.valuation.income import work_out_income
from wycena.valuation.land import value_land
from wycena.valuation.selection import select_sales
from wycena.valuation.series import look_up_series
from wycena.valuation.stage import Stage, plain_call
from wycena.valuation.time_correction import correct_for_time
from wycena.valuation.uncertainty import assess_uncertainty
from wycena.valuation.value import Findings, value_scenarios


def value(
    engagement: Engagement, evidence: Evidence, rules: Rules = CURRENT, stage: Stage = plain_call
) -> Valuation:
    """Each line is a stage: its name, its function, what it logs, and then what it needs."""
    on, overrides = engagement.valuation_date, engagement.overrides.values()
    looked_up = stage("look up series", look_up_series, logs.series)(engagement, evidence, on)
    spec = looked_up.spec
    selection = correction = land = None
    if compared := spec.compared_land:
        selection = stage("select sales", select_sales, logs.sales)(compared, evidence, on, rules)
        correction = stage("time correction", correct_for_time, logs.trend)(
            selection, on, overrides.get("monthly_trend"), rules
        )
        land = stage("land", value_land, logs.land)(
            compared,
            selection,
            correction,
            on,
            overrides.get("land_value_pln"),
            spec.confidence,
            rules,
            evidence,
        )
    construction = stage("construction costs", cost_construction, logs.construction)(spec, evidence)
    income = stage("income", work_out_income, logs.income)(spec, evidence, land)
    rate = stage("discount rate", derive_discount_rate, logs.discount_rate)(spec, evidence)
    findings = stage("findings", Findings)(spec, evidence, land, construction, income, rate)
    scenarios = stage("value", value_scenarios, logs.values)(findings)
    scenarios = stage("uncertainty", assess_uncertainty)(findings, scenarios)
    return stage("assemble", assemble)(looked_up, selection, correction, findings, scenarios, rules)
