"""A land market on one date."""

from datetime import date

from schemas.base import Result


class IndexPoint(Result):
    """The price of land of constant quality in one month. The first month is 100."""

    month: date
    sales: int
    value: float


class MarketSummary(Result):
    """A figure is None, and the index empty, where the sales are too few for it.

    The trend is the weighted one of the time correction, with its 95% interval.
    """

    sales: int
    last_sale_date: date | None = None
    median_price_pln_m2: float | None = None
    monthly_trend: float | None = None
    low_monthly_trend: float | None = None
    high_monthly_trend: float | None = None
    trend_significant: bool = False
    index: tuple[IndexPoint, ...] = ()
