"""The land: choosing sales, correcting their prices for time, and valuing it."""

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.land import LandValue, SaleSelection, TimeCorrection
from tasks.step import log, step
from wycena.language import money, percent
from wycena.valuation import land, selection, time_correction


@step("select sales")
def select_sales(engagement: Engagement, evidence: Evidence) -> SaleSelection:
    chosen = selection.select_sales(engagement.land, evidence, engagement.valuation_date)
    log(f"{len(chosen.sales):,} of the {len(evidence.sales):,} sales in {chosen.market} are used.")
    return chosen


@step("time correction")
def correct_for_time(engagement: Engagement, chosen: SaleSelection) -> TimeCorrection:
    override = engagement.overrides.values().get("monthly_trend")
    correction = time_correction.correct_for_time(chosen, engagement.valuation_date, override)
    log(f"Monthly trend: {percent(correction.monthly_trend - 1, 'en')}.")
    log(correction.explanation.message)
    return correction


@step("land")
def value_land(
    engagement: Engagement, chosen: SaleSelection, correction: TimeCorrection
) -> LandValue:
    valued = land.value_land(
        engagement.land,
        chosen,
        correction,
        engagement.valuation_date,
        engagement.overrides.values().get("land_value_pln"),
        engagement.confidence,
    )
    log(f"Land: {money(valued.value_pln, 'en')}.")
    return valued
