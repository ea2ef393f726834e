"""Which stored rows a valuation needs."""

from schemas.engagement import Engagement
from schemas.run import EvidenceQuery
from wycena.valuation.series import named_series


def evidence_query(engagement: Engagement) -> EvidenceQuery:
    catalogue = engagement.construction.catalogue if engagement.construction else None
    return EvidenceQuery(
        on=engagement.valuation_date,
        market=engagement.land.market,
        catalogues=(catalogue,) if catalogue else (),
        plants=engagement.discount_rate.comparables if engagement.discount_rate else (),
        series=tuple(sorted({name for _, _, name in named_series(engagement)})),
    )
