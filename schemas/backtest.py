"""How well the land methods would have valued a market's later sales."""

from datetime import date

from schemas.base import Notice, Result


class BacktestScore(Result):
    """Ratios are value over price. Errors and coverage are fractions; COD is in per cent.

    `method` is a land method, `best`, or the baseline `plain_median`, which has no interval.
    `coverage` is at the backtest's `confidence`. A width is the median factor by which an
    interval reaches each way: at 1.5 it runs from value / 1.5 to value × 1.5.
    """

    method: str
    sales: int
    median_error: float
    median_ratio: float
    cod: float
    prd: float
    prb: float | None
    coverage: float | None
    coverage_80: float | None = None
    coverage_95: float | None = None
    width_80: float | None = None
    width_95: float | None = None


class ZoningScore(BacktestScore):
    """`best` on the tested sales of one zoning, or of none stated."""

    zoning: str | None


class ValuedSale(Result):
    """A tested sale as `best` valued it, with the interval at the backtest's `confidence`."""

    sale_id: str
    sale_date: date
    area_m2: float
    zoning: str | None
    teryt: str | None
    easting_m: float | None
    northing_m: float | None
    method: str
    price_pln_m2: float
    value_pln_m2: float
    low_pln_m2: float
    high_pln_m2: float


class Backtest(Result):
    """`best_methods` counts the sales that `best` valued by each method.

    `by_zoning` has the commonest first, and is empty if no tested sale states a zoning.
    `valued_sales` has the oldest first.
    """

    market: str
    sales: int
    tested_sales: int
    tested_from: date
    tested_to: date
    confidence: float
    scores: tuple[BacktestScore, ...]
    best_methods: dict[str, int]
    by_zoning: tuple[ZoningScore, ...] = ()
    valued_sales: tuple[ValuedSale, ...] = ()
    warnings: tuple[Notice, ...] = ()
