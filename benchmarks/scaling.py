"""Ten times the work, against the usual size: sales in a valuation, and draws in a simulation."""

from datetime import date, timedelta
from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.measure import Row, measure
from data import PAPER_CASES
from schemas.run import ValuationRun
from schemas.uncertainty import Distribution, UncertaintySpec
from wycena import api
from wycena.valuation.chain import value

SALES, DRAWS = 2_500, 100_000
# Sorting grows a little faster than its input.
_MOST_RATIO = 12


@cache
def stored_run(home: Path) -> ValuationRun:
    return api.value(PAPER_CASES[0], home=home)


@cache
def many_sales(home: Path, count: int):
    """Seeded synthetic sales: the example's, with scattered dates and prices."""
    rows, random = stored_run(home).evidence, np.random.default_rng(1)
    sales = []
    for number in range(count):
        sale = rows.sales[number % len(rows.sales)]
        changes = {
            "sale_id": f"S{number}",
            "sale_date": date(2019, 1, 1) + timedelta(days=int(random.integers(850))),
            "price_pln": sale.price_pln * random.lognormal(0, 0.1),
        }
        sales.append(sale.model_copy(update=changes))
    return rows.model_copy(update={"sales": tuple(sales)})


def with_sales(home: Path, count: int) -> float:
    return value(stored_run(home).spec, many_sales(home, count)).land.value_pln


def with_draws(home: Path, draws: int) -> float:
    price = {"income.energy_pln_per_mwh": Distribution(distribution="normal", spread=0.1)}
    stored = stored_run(home)
    spec = stored.spec.model_copy(
        update={"uncertainty": UncertaintySpec(draws=draws, inputs=price)}
    )
    return value(spec, stored.evidence).scenarios[0].uncertainty.simulation.std_dev_pln


def run(scratch: Path) -> list[Row]:
    rows = []
    for function, usual, what in ((with_sales, SALES, "sales"), (with_draws, DRAWS, "draws")):
        small, large = (measure(function, scratch, size) for size in (usual, 10 * usual))
        np.testing.assert_allclose(large.answer, small.answer, rtol=0.03)
        work = f"A valuation with {10 * usual:,} {what}"
        rows.append(Row(work, f"the same with {usual:,}", large, small, _MOST_RATIO))
    return rows
