"""A stored run's headline, which can be listed without loading the run."""

from datetime import date, datetime

from schemas.base import Result


class RunSummary(Result):
    """The value and its interval are the first scenario's. `warnings` is a count."""

    run_id: str
    engagement: str
    version: int
    created_at: datetime
    product_version: str
    kind: str
    origin: str
    flow_run_id: str | None = None
    file_name: str
    title: str | None = None
    valuation_date: date | None = None
    market: str | None = None
    watched: bool | None = None
    market_value_pln: float | None = None
    low_pln: float | None = None
    high_pln: float | None = None
    land_value_pln: float | None = None
    construction_pln: float | None = None
    total_cost_pln: float | None = None
    net_operating_income_pln: float | None = None
    discount_rate: float | None = None
    monthly_trend: float | None = None
    headline: str | None = None
    headline_value: float | None = None
    headline_unit: str | None = None
    warnings: int
