"""Value a market's later sales from earlier ones only, month by month."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from schemas.backtest import Backtest, BacktestScore, ValuedSale, ZoningScore
from schemas.base import Notice
from schemas.evidence import Evidence, Sale
from schemas.land import SaleChoice
from wycena.errors import InputError
from wycena.language import joined, notice, phrase
from wycena.methods.arrays import Array
from wycena.methods.land.kriging.fitting import needs_refit
from wycena.methods.land.kriging.model import Model
from wycena.methods.land.kriging.prediction import Kriged
from wycena.methods.land.kriging.sites import Sales, Sites
from wycena.methods.land.outliers import Kinds, gross_outliers
from wycena.methods.land.ratios import ratio_statistics
from wycena.methods.land.sample import MOST_HELD_OUT, Indices, Sample, evenly_spread
from wycena.methods.land.side_by_side import ENOUGH_SALES, METHODS, compare_methods
from wycena.methods.revisions import CURRENT
from wycena.methods.trend import bounded_exp, month_number
from wycena.valuation.land.choice import method_named
from wycena.valuation.land.kriging import selected
from wycena.valuation.market_model import learn, whole_market
from wycena.valuation.sale_arrays import to_sample
from wycena.valuation.sale_places import kinds_of
from wycena.valuation.sale_sites import sale_sites, zoning_class
from wycena.valuation.selection import select_sales

_FEWEST_TELLING_TESTS = 30


class _Month(NamedTuple):
    earlier: Indices
    tested: Indices


class _Values(NamedTuple):
    """Unit values of some sales, and for each the place in METHODS of what valued it."""

    rows: Indices
    unit_values: Array
    # A row a sale: the factor by which its interval reaches at the confidence, 80% and 95%.
    widths: Array
    methods: Indices

    def take(self, rows: Indices | NDArray[np.bool_]) -> "_Values":
        return _Values._make(column[rows] for column in self)


def run_backtest(
    evidence: Evidence,
    choice: SaleChoice,
    tested_from: date | None = None,
    window_months: int | None = None,
    confidence: float = 0.95,
    progress: Callable[[range], Iterable[int]] = iter,
) -> Backtest:
    """Each month's sales are valued from those of earlier months, as an engagement would be.

    Outliers are left out and `best` is chosen anew each month, on the earlier sales alone, so a
    tested sale is never spared for its price. Without `tested_from`, the later half of the sales
    is tested. `window_months` limits how far back the earlier sales go. Kriging's variances are
    learned again only once the market has grown.
    """
    last_day = max((sale.sale_date for sale in evidence.sales), default=date.max)
    selection = select_sales(
        choice, evidence, last_day, replace(CURRENT, leaves_out_outliers=False)
    )
    sales = selection.sales
    stored = selected(selection, evidence)
    kinds = kinds_of(stored)
    restored = {decision.sale_id for decision in choice.restore}
    is_restored = np.array([sale.sale_id in restored for sale in sales])
    sample = to_sample(sales, selection.features, last_day)
    start = tested_from or sales[len(sales) // 2].sale_date
    due = np.flatnonzero([sale.sale_date >= start for sale in sales])
    months = list(_months(sample.plots.months, due, window_months))
    if not months:
        raise InputError(
            phrase("market '{market}'", market=choice.market),
            phrase(
                "none of the {count} sales from {start} on has {enough_sales} sales of earlier "
                "months to be valued from ({count2} sales in all, the last on {sale_date})",
                count=len(due),
                start=start,
                enough_sales=ENOUGH_SALES,
                count2=len(sales),
                sale_date=sales[-1].sale_date,
            ),
            phrase("Test from another date, widen the window or the filter, or ingest more deeds."),
        )
    sites = sale_sites(sample.plots, selection.features, stored)
    market = whole_market(choice, selection, evidence, last_day)
    parts: defaultdict[str, list[_Values]] = defaultdict(list)
    model, fitted_on = None, 0
    for index in progress(range(len(months))):
        month = _screened(months[index], sample, kinds, is_restored)
        so_far = market.before(month_number(sales[month.tested[0]].sale_date))
        if model is None or needs_refit(fitted_on, so_far.sales.size - fitted_on):
            pool = Sales(sites, sample.prices_pln_m2).take(month.earlier)
            model, fitted_on = learn(so_far, pool, CURRENT).model, so_far.sales.size
        for name, part in _value_month(sample, sites, month, model, confidence):
            parts[name].append(part)

    tested = np.concatenate([month.tested for month in months])
    values = {name: _joined(found) for name, found in parts.items()}
    scores = tuple(
        _score(name, values[name], sample)
        for name in ("plain_median", *METHODS, "best")
        if name in values and len(values[name].rows)
    )
    valued_sales = tuple(_valued_sales(values["best"], sample, stored))
    # A backtest is about old sales, so their age is no news.
    doubts = (warning for warning in selection.warnings if warning.code != "old_sales")
    return Backtest(
        market=choice.market,
        sales=len(sales),
        tested_sales=len(tested),
        tested_from=sales[tested[0]].sale_date,
        tested_to=sales[tested[-1]].sale_date,
        confidence=confidence,
        scores=scores,
        best_methods=dict(Counter(sale.method for sale in valued_sales).most_common()),
        by_zoning=tuple(_by_zoning(values["best"], sample, stored)),
        valued_sales=valued_sales,
        warnings=(*doubts, *_limits(len(due), len(tested), scores)),
    )


def _months(months: Array, due: Indices, window: int | None) -> Iterator[_Month]:
    for month in np.unique(months[due]):
        first = 0 if window is None else int(np.searchsorted(months, month - window))
        end = int(np.searchsorted(months, month))
        if end - first >= ENOUGH_SALES:
            rows = due[months[due] == month]
            yield _Month(np.arange(first, end), rows[evenly_spread(len(rows), MOST_HELD_OUT)])


def _screened(month: _Month, sample: Sample, kinds: Kinds, restored: NDArray[np.bool_]) -> _Month:
    outliers = gross_outliers(sample.take(month.earlier), kinds.take(month.earlier)).rows
    return month._replace(
        earlier=np.delete(month.earlier, outliers[~restored[month.earlier[outliers]]])
    )


def _value_month(
    sample: Sample, sites: Sites, month: _Month, model: Model, confidence: float
) -> Iterator[tuple[str, _Values]]:
    """Each method's values under its name, and again under `best` where that takes them."""
    rows = month.tested
    months = sample.plots.months - sample.plots.months[rows[0]]
    plots, sites = sample.plots._replace(months=months), sites._replace(months=months)
    earlier = replace(sample, plots=plots).take(month.earlier)
    pool = Sales(sites.take(month.earlier), earlier.prices_pln_m2)
    kriged = Kriged(model, pool, sites.take(rows))
    compared = compare_methods(earlier, plots.take(rows), confidence, kriged=kriged)
    medians = np.full(len(rows), compared.plain_median)
    yield "plain_median", _Values(rows, medians, np.full((len(rows), 3), np.nan), rows * 0)
    estimates = [compared.estimates[method] for method in compared.best_first]
    # As in an engagement, a method whose interval is too wide for a plot goes last for that plot.
    fitness = np.array([each.usable * (2 - each.too_wide) for each in estimates])
    if (own := compared.estimates["kriging"]).too_wide.any():
        outclassed = np.array([each in compared.outclassed for each in compared.best_first])
        fitness[np.ix_(outclassed, own.too_wide & own.usable)] = 0
    for rank, (method, estimate) in enumerate(zip(compared.best_first, estimates, strict=True)):
        reaches = np.column_stack([estimate.reach(level) for level in (confidence, 0.8, 0.95)])
        found = _Values(
            rows, estimate.unit_values, bounded_exp(reaches), rows * 0 + METHODS.index(method)
        )
        yield method, found.take(estimate.usable)
        yield "best", found.take(estimate.usable & (fitness.argmax(0) == rank))


def _joined(parts: list[_Values]) -> _Values:
    whole = _Values(*map(np.concatenate, zip(*parts, strict=True)))
    return whole.take(np.argsort(whole.rows))


def _score(method: str, values: _Values, sample: Sample) -> BacktestScore:
    areas_m2, prices = sample.plots.areas_m2[values.rows], sample.prices_pln_m2[values.rows]
    statistics = ratio_statistics(values.unit_values * areas_m2, prices * areas_m2)
    ratios = (prices / values.unit_values)[:, None]
    coverages = ((ratios <= values.widths) & (ratios * values.widths >= 1)).mean(0)
    figures = [*coverages.tolist(), *np.median(values.widths[:, 1:], axis=0).tolist()]
    names = ("coverage", "coverage_80", "coverage_95", "width_80", "width_95")
    intervals = dict(zip(names, figures, strict=True))
    return BacktestScore(
        method=method,
        sales=len(prices),
        **statistics._asdict(),
        **(dict.fromkeys(names) if method == "plain_median" else intervals),
    )


def _by_zoning(best: _Values, sample: Sample, sales: Sequence[Sale]) -> Iterator[ZoningScore]:
    zonings = [zoning_class(sales[row].zoning) for row in best.rows.tolist()]
    for zoning, _ in Counter(zonings).most_common() if any(zonings) else ():
        own = best.take(np.array([each == zoning for each in zonings]))
        yield ZoningScore(zoning=zoning, **dict(_score("best", own, sample)))


def _valued_sales(best: _Values, sample: Sample, sales: Sequence[Sale]) -> Iterator[ValuedSale]:
    for row, value, (width, *_), method in zip(*(each.tolist() for each in best), strict=True):
        sale = sales[row]
        yield ValuedSale(
            sale_id=sale.sale_id,
            sale_date=sale.sale_date,
            area_m2=sale.area_m2,
            zoning=sale.zoning,
            teryt=sale.teryt,
            easting_m=sale.easting_m,
            northing_m=sale.northing_m,
            method=METHODS[method],
            price_pln_m2=sample.prices_pln_m2[row],
            value_pln_m2=value,
            low_pln_m2=value / width,
            high_pln_m2=value * width,
        )


def _limits(due: int, tested: int, scores: tuple[BacktestScore, ...]) -> Iterator[Notice]:
    if tested < due:
        yield notice(
            "sales_untested",
            "Sales not tested: {count}. A month needs {enough} earlier sales, and at most "
            "{most:num} of its own are tested.",
            count=due - tested,
            enough=ENOUGH_SALES,
            most=MOST_HELD_OUT,
        )
    if tested < _FEWEST_TELLING_TESTS:
        yield notice(
            "few_tests",
            "Sales tested: only {count}. Differences between the methods may be chance.",
            count=tested,
        )
    counts = {score.method: score.sales for score in scores}
    if partial := [method for method in METHODS if counts.get(method, 0) < tested]:
        yield notice(
            "methods_incomplete",
            "Some tested sales could not be valued by {names}, so those scores rest on fewer "
            "sales or are missing.",
            names=joined(", ", map(method_named, partial)),
        )
