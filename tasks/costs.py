"""The cost of construction."""

from schemas.costs import Construction
from schemas.engagement import Engagement
from schemas.evidence import Evidence
from tasks.step import log, step
from wycena.language import money
from wycena.valuation import costs


@step("construction costs")
def cost_construction(engagement: Engagement, evidence: Evidence) -> Construction | None:
    construction = costs.cost_construction(engagement, evidence)
    if construction:
        log(f"Construction: {money(construction.total_pln, 'en')}.")
    else:
        log("Bare land has no construction.")
    return construction
