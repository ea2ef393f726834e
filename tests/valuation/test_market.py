from datetime import date

import pytest

from schemas.evidence import Evidence
from tests.land_markets import ON, changed, paper_case, sale, synthetic
from wycena.valuation.market import summarise_market


def test_the_trend_is_the_time_corrections():
    _, evidence, on = paper_case("cieszanow-pv")
    found = summarise_market(evidence, on)
    # From tests/cases/expected.json.
    assert (found.sales, found.monthly_trend) == (16, pytest.approx(0.9886855))
    assert found.trend_significant
    assert found.low_monthly_trend < found.monthly_trend < found.high_monthly_trend < 1
    assert sum(point.sales for point in found.index) == 16


def test_the_index_has_every_month_and_the_planted_trend():
    index = summarise_market(synthetic(count=100, trend=1.01, noise=0), ON).index
    assert [point.value for point in index] == pytest.approx([100 * 1.01**n for n in range(35)])
    assert (index[0].month, index[-1].month) == (date(2022, 2, 1), date(2024, 12, 1))
    assert index[20].sales == 0


def test_ungraded_sales_count():
    market = changed(synthetic(count=300), lambda s: {"features": {}} if "7" in s.sale_id else {})
    found = summarise_market(market, ON)
    assert found.sales == 300
    assert found.index[-1].value == pytest.approx(100 * 1.01**34, rel=0.06)


def test_later_and_flagged_sales_do_not_count():
    sales = (
        sale("a", 10, months_ago=3),
        sale("b", 20, months_ago=2),
        sale("token", 0.01, months_ago=1, flags=("token_price",)),
        sale("later", 90, months_ago=-1),
    )
    found = summarise_market(Evidence(sales=sales), ON)
    assert (found.sales, found.median_price_pln_m2) == (2, 15)
    assert found.last_sale_date == date(2024, 10, 1)
    assert (found.monthly_trend, found.index) == (None, ())
    assert summarise_market(Evidence(sales=sales), date(2020, 1, 1)).sales == 0
