from datetime import date
from functools import cache

import pytest

from benchmarks.county import MARKET, county
from schemas.land import SaleChoice
from wycena.reports.backtest import backtest_report
from wycena.reports.charts.kinds import Chart
from wycena.reports.document import Table
from wycena.reports.files import render
from wycena.valuation.backtest import run_backtest


@cache
def result():
    return run_backtest(county(120), SaleChoice(market=MARKET), date(2025, 8, 1))


def with_ratios(ratios, **fields):
    """Sales at 100 zł/m² in one month, each with an interval of ×/÷ 1.3."""
    first = result().valued_sales[0]
    values = (
        {"value_pln_m2": 100 * r, "low_pln_m2": 100 * r / 1.3, "high_pln_m2": 130 * r}
        for r in ratios
    )
    sales = (first.model_copy(update=v | {"price_pln_m2": 100.0} | fields) for v in values)
    return result().model_copy(update={"valued_sales": tuple(sales)})


def charts(backtest):
    blocks = backtest_report(backtest, "en").blocks()
    return {block.name: block.content for block in blocks if isinstance(block, Chart)}


def test_each_chart_puts_a_sale_on_its_own_side():
    drawn = charts(with_ratios([0.5, 0.9, 1.1, 1.25, 2]))
    inside, outside, _ = drawn["backtest_values"].layers
    assert (inside.y, outside.y) == (pytest.approx([90, 110, 125]), [50, 200])
    band, medians = drawn["backtest_months"].layers
    assert [*band.low, *medians.y, *band.high] == pytest.approx([-0.1, 0.1, 0.25])
    places = drawn["backtest_map"]
    assert (len(places.below), len(places.sales), len(places.above)) == (1, 2, 2)


def test_communes_and_zonings_each_account_for_every_sale():
    sections = {each.title: each.blocks for each in backtest_report(result(), "en").sections}
    for title in ("Errors by zoning", "Errors by place"):
        [table] = (block for block in sections[title] if isinstance(block, Table))
        assert sum(row[1].value for row in table.rows) == result().tested_sales


@pytest.mark.parametrize(("ratios", "drawn"), [([], 0), ([1], 2)])
def test_a_page_is_drawn_with_no_sale_and_with_one_that_has_no_place(ratios, drawn):
    backtest = with_ratios(ratios, easting_m=None, teryt=None)
    page = render(backtest_report(backtest.model_copy(update={"market": "<b>"}), "pl"), "html")
    assert page.count(b"<svg") == drawn and b"Rynek: &lt;b&gt;" in page
