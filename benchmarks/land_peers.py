"""Later sales valued month by month: by `best`, by LightGBM and by scikit-learn's Gaussian process.

    python -m benchmarks.land_peers HOME MARKET FIRST_DAY

That takes a stored market, and `make bench` a synthetic county. The peers get the sales
that a backtest selects, and what kriging knows of them.
"""

import sys
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from benchmarks.county import county
from benchmarks.measure import Row, measure
from schemas.evidence import Evidence
from schemas.land import SaleChoice
from wycena.methods.arrays import Array
from wycena.methods.land.kriging.sites import Sites
from wycena.methods.revisions import CURRENT
from wycena.store.evidence import load_market
from wycena.valuation.backtest import run_backtest
from wycena.valuation.land.kriging import selected
from wycena.valuation.sale_arrays import to_sample
from wycena.valuation.sale_sites import sale_sites
from wycena.valuation.selection import select_sales
from wycena.workspace import Workspace

_MOST_FITTED, _MOST_CONDITIONED = 800, 3_000
# From the sites, their log prices and each tested month's first and last row: its log values.
Peer = Callable[[Sites, Array, list[tuple[int, int]]], Iterator[Array]]


def _columns(sites: Sites) -> tuple[Array, Array]:
    """Numbers and numbered labels, without those that never vary."""
    numbers = np.column_stack(
        [sites.months, np.log(sites.areas_m2), sites.grades, sites.positions_m]
    )
    codes = (sites.zonings, sites.communes, sites.precincts)
    labels = np.column_stack([np.unique(each, return_inverse=True)[1] for each in codes])
    return numbers[:, np.ptp(np.nan_to_num(numbers), axis=0) > 0], labels[:, labels.any(0)]


def lightgbm(sites: Sites, logs: Array, months: list[tuple[int, int]]) -> Iterator[Array]:
    """Absolute error, so that wild prices do not rule it. Trained anew each month."""
    from lightgbm import Dataset, train

    numbers, labels = _columns(sites)
    terms, kinds = np.hstack([labels, numbers]), list(range(labels.shape[1]))
    settings = {"objective": "l1", "learning_rate": 0.05, "min_data_in_leaf": 10}
    settings |= {"min_data_per_group": 10, "num_threads": 1, "verbose": -1}
    for start, end in months:
        known = Dataset(terms[:start], logs[:start], categorical_feature=kinds)
        yield train(settings, known, 500).predict(terms[start:end])


def scikit_learn(sites: Sites, logs: Array, months: list[tuple[int, int]]) -> Iterator[Array]:
    """A line, and a Matérn kernel with a scale for each number and each kind of label."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.gaussian_process import GaussianProcessRegressor as Regressor
    from sklearn.gaussian_process.kernels import DotProduct, Matern, WhiteKernel

    warnings.simplefilter("ignore", ConvergenceWarning)
    numbers, labels = _columns(sites)
    numbers = np.nan_to_num((numbers - np.nanmean(numbers, 0)) / np.nanstd(numbers, 0))
    # A label stands as its earlier sales' mean price: a column for each would be hundreds.
    first = months[0][0]
    sums, counts = (
        [np.bincount(each[:first], weights, each.max() + 1) for each in labels.T]
        for weights in (logs[:first] - logs[:first].mean(), None)
    )
    means = [(s / (n + 1))[each] for s, n, each in zip(sums, counts, labels.T, strict=True)]
    terms = np.column_stack([numbers, *means])
    kernel = 0.1 * DotProduct() + 0.3 * Matern(np.ones(terms.shape[1]), nu=0.5) + WhiteKernel(0.1)
    rows = np.unique(np.linspace(0, first - 1, _MOST_FITTED).astype(int))
    kernel = Regressor(kernel, normalize_y=True).fit(terms[rows], logs[rows]).kernel_
    for start, end in months:
        known = slice(max(start - _MOST_CONDITIONED, 0), start)
        fitted = Regressor(kernel, optimizer=None, normalize_y=True).fit(terms[known], logs[known])
        yield fitted.predict(terms[start:end])


def by_peer(peer: Peer, evidence: Evidence, first_day: date) -> float:
    choice, last_day = SaleChoice(market=evidence.sales[0].market), evidence.sales[-1].sale_date
    selection = select_sales(
        choice, evidence, last_day, replace(CURRENT, leaves_out_outliers=False)
    )
    sample = to_sample(selection.sales, selection.features, last_day)
    sites = sale_sites(sample.plots, selection.features, selected(selection, evidence))
    first = sum(sale.sale_date < first_day for sale in selection.sales)
    starts = (first + np.unique(sites.months[first:], return_index=True)[1]).tolist()
    months = list(zip(starts, [*starts[1:], sites.size], strict=True))
    logs = np.log(sample.prices_pln_m2)
    values = np.concatenate(list(peer(sites, logs, months)))
    return float(np.median(np.abs(np.expm1(values - logs[first:]))))


def by_best(evidence: Evidence, first_day: date) -> float:
    choice = SaleChoice(market=evidence.sales[0].market)
    return run_backtest(evidence, choice, first_day).scores[-1].median_error


def compared(evidence: Evidence, first_day: date) -> list[Row]:
    ours = measure(by_best, evidence, first_day, repeats=1)
    work = f"A backtest of {len(evidence.sales):,} sales from {first_day}, by all seven methods"
    rows = []
    for name, peer in (("LightGBM", lightgbm), ("scikit-learn's Gaussian process", scikit_learn)):
        theirs = measure(by_peer, peer, evidence, first_day, repeats=1)
        note = f"Median error: ours {ours.answer:.1%}, the baseline's {theirs.answer:.1%}."
        rows.append(Row(work, name, ours, theirs, note=note))
    return rows


def run(scratch: Path) -> list[Row]:
    return compared(county(3_000), date(2025, 7, 1))


if __name__ == "__main__":
    from benchmarks.__main__ import describe

    if len(sys.argv) != 4:
        sys.exit(__doc__)
    home, market, day = sys.argv[1:]
    stored = load_market(Workspace.at(Path(home)), market)
    for row in compared(stored, date.fromisoformat(day).replace(day=1)):
        print(describe(row))
