"""How well the land methods would have valued a market's later sales."""

from datetime import date

from schemas.base import Notice, Result


class BacktestScore(Result):
    """Ratios are value over price. Errors and coverage are fractions; COD is in per cent.

    `method` is a land method, `best`, or the baseline `plain_median`, which has no interval.
    """

    method: str
    sales: int
    median_error: float
    median_ratio: float
    cod: float
    prd: float
    prb: float | None
    coverage: float | None


class Backtest(Result):
    """`best_methods` counts the sales that `best` valued by each method."""

    market: str
    sales: int
    tested_sales: int
    tested_from: date
    tested_to: date
    confidence: float
    scores: tuple[BacktestScore, ...]
    best_methods: dict[str, int]
    warnings: tuple[Notice, ...] = ()
