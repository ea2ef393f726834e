"""A market's state on a date, for monitoring."""

import math
from collections.abc import Sequence
from datetime import date

import numpy as np

from schemas.evidence import Evidence, Feature, Sale
from schemas.market import IndexPoint, MarketSummary
from wycena.methods.arrays import Array
from wycena.methods.land.features import follows_area, size_grade
from wycena.methods.price_index import price_index
from wycena.methods.trend import (
    first_day,
    fit_trend,
    month_number,
    trend_interval,
    typicality_weights,
)
from wycena.valuation.sale_features import market_features
from wycena.valuation.selection import leaving_flag

_FEWEST_SALES_FOR_POSITION = 50


def summarise_market(evidence: Evidence, on: date) -> MarketSummary:
    """From every sale up to `on` that no flag leaves out, graded or not.

    The trend's weights use the grades that all these sales have. The index allows for whatever
    grades and measurements each sale has, for log area and, with 50 sales, for position.
    """
    sales = [sale for sale in evidence.sales if sale.sale_date <= on and not leaving_flag(sale)]
    if not sales:
        return MarketSummary(sales=0)
    scheme = market_features(evidence)
    values = np.array([_values(feature, sales) for feature in scheme], float).T
    months = np.array([month_number(sale.sale_date) for sale in sales], float)
    prices = np.array([sale.unit_price_pln_m2 for sale in sales])

    complete = np.array([each.low is not None for each in scheme]) & ~np.isnan(values).any(0)
    weights = typicality_weights(values[:, complete], np.ones(len(sales)))
    trend = fit_trend(months - month_number(on), np.log(prices), weights)
    low, high = trend_interval(trend, len(sales))
    return MarketSummary(
        sales=len(sales),
        last_sale_date=max(sale.sale_date for sale in sales),
        median_price_pln_m2=np.median(prices),
        monthly_trend=None if low is None else math.exp(trend.slope),
        low_monthly_trend=low,
        high_monthly_trend=high,
        trend_significant=bool(trend.holds()),
        index=_index(months, np.log(prices), _qualities(scheme, values, sales)),
    )


def _values(feature: Feature, sales: Sequence[Sale]) -> list[float | None]:
    if follows_area(feature):
        return [sale.features.get(feature.name, size_grade(sale.area_m2)) for sale in sales]
    return [sale.features.get(feature.name) for sale in sales]


def _qualities(scheme: Sequence[Feature], values: Array, sales: Sequence[Sale]) -> Array:
    columns = [
        values[:, [not follows_area(feature) for feature in scheme]],
        np.log([sale.area_m2 for sale in sales]),
    ]
    if len(sales) >= _FEWEST_SALES_FOR_POSITION:
        columns.append(np.array([(sale.easting_m, sale.northing_m) for sale in sales], float))
    return np.column_stack(columns)


def _index(months: Array, log_prices: Array, qualities: Array) -> tuple[IndexPoint, ...]:
    levels = price_index(months, log_prices, qualities)
    if levels is None:
        return ()
    first = int(months.min())
    counts = np.bincount(months.astype(int) - first).tolist()
    return tuple(
        IndexPoint(month=first_day(first + offset), sales=count, value=level)
        for offset, (count, level) in enumerate(zip(counts, levels.tolist(), strict=True))
    )
