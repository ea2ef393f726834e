"""The yearly income."""

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.income import Income
from schemas.land import LandValue
from tasks.step import log, step
from wycena.language import money
from wycena.valuation import income


@step("income")
def work_out_income(engagement: Engagement, evidence: Evidence, land: LandValue) -> Income | None:
    yearly = income.work_out_income(engagement, evidence, land)
    if yearly:
        log(f"Net operating income: {money(yearly.net_operating_income_pln, 'en')} a year.")
    else:
        log("Bare land has no income.")
    return yearly
