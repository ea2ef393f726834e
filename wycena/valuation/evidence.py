"""Which stored rows a valuation needs."""

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from schemas.run import EvidenceQuery
from schemas.valuation import Valuation
from wycena.valuation.series import series_query


def evidence_query(engagement: Engagement) -> EvidenceQuery:
    catalogue = engagement.construction.catalogue if engagement.construction else None
    return EvidenceQuery(
        **series_query(engagement, engagement.valuation_date).model_dump(exclude_unset=True),
        market=engagement.compared_land.market if engagement.compared_land else None,
        catalogues=(catalogue,) if catalogue else (),
        plants=engagement.discount_rate.comparables if engagement.discount_rate else (),
    )


def with_own_model(evidence: Evidence, result: Valuation) -> Evidence:
    """What a run keeps: of the market's fits, only the one that it used."""
    model = result.land and result.land.market_model
    return evidence.model_copy(update={"market_models": (model,) if model else ()})
