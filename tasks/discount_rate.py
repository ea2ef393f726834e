"""The discount rate."""

from schemas.discount_rate import DiscountRate
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from tasks.step import log, step
from wycena.language import percent
from wycena.valuation import discount_rate


@step("discount rate")
def derive_discount_rate(engagement: Engagement, evidence: Evidence) -> DiscountRate | None:
    derived = discount_rate.derive_discount_rate(engagement, evidence)
    if derived:
        log(f"Discount rate: {percent(derived.rate, 'en')}.")
    else:
        log("Bare land needs no discount rate.")
    return derived
