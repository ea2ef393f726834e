"""Bring the sales' prices to the valuation date."""

import math
from datetime import date

import numpy as np

from schemas.base import Notice
from schemas.land import SaleSelection, TimeCorrection, TrendPoint
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.revisions import CURRENT, Rules
from wycena.methods.trend import (
    FURTHEST_LOG,
    TREND_CONFIDENCE,
    Trend,
    bounded_exp,
    first_day,
    fit_trend,
    month_number,
    t_quantile,
    trend_interval,
    typicality_weights,
)
from wycena.valuation.sale_arrays import to_sample

_GIVEN_TREND_LIMITS = (0.8, 1.25)
_MOST_BAND_POINTS = 13


def correct_for_time(
    selection: SaleSelection,
    valuation_date: date,
    override: float | None = None,
    rules: Rules = CURRENT,
) -> TimeCorrection:
    """Apply the weighted trend if it holds. An override is always applied."""
    if override is not None and not _GIVEN_TREND_LIMITS[0] <= override <= _GIVEN_TREND_LIMITS[1]:
        raise InputError(
            "overrides.monthly_trend",
            phrase("{override:g} is not a plausible monthly price factor", override=override),
            phrase(
                "Write 1.005 for a rise of 0.5% a month, 0.995 for such a fall, or 1 for no trend."
            ),
        )
    sample = to_sample(selection.sales, selection.features, valuation_date)
    months = sample.plots.months
    weights = typicality_weights(sample.plots.grades[:, sample.graded], np.ones(sample.count))
    trend = fit_trend(months, np.log(sample.prices_pln_m2), weights)
    slope, std_error = float(trend.slope), float(trend.slope_std_error)
    defined = not math.isnan(std_error)
    low, high = trend_interval(trend, sample.count)
    applied = override is not None or bool(trend.holds(doubting=rules.doubts_steep_trends))
    factor = math.exp(slope) if override is None else override
    log_corrections = -months * math.log(factor) * applied
    if np.abs(log_corrections).max() > FURTHEST_LOG:
        raise InputError(
            "valuation_date",
            phrase(
                "a trend of {factor:+.1%} a month cannot be carried {value:.0f} months",
                factor=factor - 1,
                value=-months[0],
            ),
            phrase("Check the date and the sales' dates, or set overrides.monthly_trend."),
        )
    explanation = _explain(trend, override, applied=applied)
    return TimeCorrection(
        monthly_trend=factor,
        computed_monthly_trend=math.exp(slope),
        applied=applied,
        overridden=override is not None,
        explanation=explanation,
        intercept=float(trend.intercept),
        slope=slope,
        slope_std_error=std_error if defined else None,
        low_monthly_trend=low,
        high_monthly_trend=high,
        band=_band(trend, int(months[0]), valuation_date, sample.count) if defined else (),
        months=(-months).astype(int).tolist(),
        weights=weights.tolist(),
        corrected_prices_pln_m2=(sample.prices_pln_m2 * np.exp(log_corrections)).tolist(),
        warnings=(explanation,) if explanation.code == "trend_spurious" else (),
    )


def _band(trend: Trend, first: int, on: date, sales: int) -> tuple[TrendPoint, ...]:
    months = np.linspace(first, 0, min(1 - first, _MOST_BAND_POINTS)).round()
    fitted = trend.intercept + trend.slope * months
    reach = t_quantile(TREND_CONFIDENCE, sales - 2) * np.hypot(
        trend.level_std_error, trend.slope_std_error * (months - trend.mean_month)
    )
    prices = bounded_exp([fitted, fitted - reach, fitted + reach])
    return tuple(
        TrendPoint(
            month=first_day(month_number(on) + int(month)),
            unit_price_pln_m2=price,
            low_pln_m2=low,
            high_pln_m2=high,
        )
        for month, price, low, high in zip(months, *prices.tolist(), strict=True)
    )


def _explain(trend: Trend, override: float | None, *, applied: bool) -> Notice:
    if override is not None:
        return notice(
            "trend_overridden",
            "Prices are corrected by the appraiser's trend of {change:pct} a month.",
            change=override - 1,
        )
    if np.isnan(trend.slope_std_error):
        return notice(
            "trend_unknown", "Prices are not corrected for time: all the sales fall in one month."
        )
    figures = {
        "change": math.expm1(trend.slope),
        "slope": abs(float(trend.slope)),
        "limit": 2 * float(trend.slope_std_error),
    }
    if trend.significant and not applied:
        return notice(
            "trend_spurious",
            "Prices are not corrected for time: a trend of {change:pct} a month, so loosely "
            "measured, shows a change in what was sold rather than in prices.",
            **figures,
        )
    if applied:
        return notice(
            "trend_applied",
            "Prices are corrected by the trend of {change:pct} a month: its slope of "
            "{slope:num.5} is over two standard errors ({limit:num.5}).",
            **figures,
        )
    return notice(
        "trend_not_significant",
        "Prices are not corrected for time: the trend is {change:pct} a month, and its slope of "
        "{slope:num.5} is within two standard errors ({limit:num.5}).",
        **figures,
    )
