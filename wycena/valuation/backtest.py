"""Value a market's later sales from earlier ones only, month by month."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from schemas.backtest import Backtest, BacktestScore
from schemas.base import Notice
from schemas.evidence import Evidence
from schemas.land import SaleChoice
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.arrays import Array
from wycena.methods.land.outliers import Kinds, gross_outliers
from wycena.methods.land.ratios import ratio_statistics
from wycena.methods.land.sample import MOST_HELD_OUT, Indices, Sample, evenly_spread
from wycena.methods.land.side_by_side import ENOUGH_SALES, METHODS, compare_methods
from wycena.methods.revisions import CURRENT
from wycena.valuation.sale_arrays import to_sample
from wycena.valuation.sale_places import kinds_of
from wycena.valuation.selection import select_sales

_FEWEST_TELLING_TESTS = 30


class _Month(NamedTuple):
    earlier: Indices
    tested: Indices


class _Values(NamedTuple):
    """Unit values of some sales, and whether each sale's price fell within its interval."""

    rows: Indices
    unit_values: Array
    covered: Array | None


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
    is tested. `window_months` limits how far back the earlier sales go.
    """
    last_day = max((sale.sale_date for sale in evidence.sales), default=date.max)
    selection = select_sales(
        choice, evidence, last_day, replace(CURRENT, leaves_out_outliers=False)
    )
    sales = selection.sales
    stored = {sale.sale_id: sale for sale in evidence.sales}
    kinds = kinds_of([stored[sale.sale_id] for sale in sales])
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
    values: defaultdict[str, list[_Values]] = defaultdict(list)
    best_methods: Counter[str] = Counter()
    for index in progress(range(len(months))):
        month = _screened(months[index], sample, kinds, is_restored)
        _value_month(sample, month, confidence, values, best_methods)

    tested = np.concatenate([month.tested for month in months])
    scores = tuple(
        _score(name, values[name], sample)
        for name in ("plain_median", *METHODS, "best")
        if values[name]
    )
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
        best_methods=dict(best_methods.most_common()),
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
    sample: Sample,
    month: _Month,
    confidence: float,
    values: defaultdict[str, list[_Values]],
    best_methods: Counter[str],
) -> None:
    rows, prices = month.tested, sample.prices_pln_m2[month.tested]
    plots = sample.plots._replace(months=sample.plots.months - sample.plots.months[rows[0]])
    earlier = replace(sample, plots=plots).take(month.earlier)
    compared = compare_methods(earlier, plots.take(rows), confidence)
    values["plain_median"].append(_Values(rows, np.full(len(rows), compared.plain_median), None))
    estimates = [compared.estimates[method] for method in compared.best_first]
    # As in an engagement, a method whose interval is too wide for a plot goes last for that plot.
    fitness = np.array([each.usable * (2 - each.too_wide) for each in estimates])
    for rank, (method, estimate) in enumerate(zip(compared.best_first, estimates, strict=True)):
        covered = ((estimate.low <= prices) & (prices <= estimate.high)).astype(float)
        chosen = estimate.usable & (fitness.argmax(0) == rank)
        best_methods += Counter({method: int(chosen.sum())})
        for name, taken in ((method, estimate.usable), ("best", chosen)):
            if taken.any():
                values[name].append(
                    _Values(rows[taken], estimate.unit_values[taken], covered[taken])
                )


def _score(method: str, parts: list[_Values], sample: Sample) -> BacktestScore:
    rows = np.concatenate([part.rows for part in parts])
    unit_values = np.concatenate([part.unit_values for part in parts])
    covered = [part.covered for part in parts if part.covered is not None]
    areas_m2 = sample.plots.areas_m2[rows]
    statistics = ratio_statistics(unit_values * areas_m2, sample.prices_pln_m2[rows] * areas_m2)
    return BacktestScore(
        method=method,
        sales=len(rows),
        coverage=np.concatenate(covered).mean() if covered else None,
        **statistics._asdict(),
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
            names=", ".join(partial),
        )
