from datetime import date
from statistics import median

import pytest

from schemas.land import SaleChoice
from tests.land_markets import changed, codes, sale, spec, synthetic, value
from wycena.errors import InputError
from wycena.methods.land.side_by_side import METHODS
from wycena.valuation.backtest import run_backtest

CHOICE = SaleChoice(market="m")
LAST_MONTH = date(2024, 12, 1)


def scores(result):
    return {score.method: score for score in result.scores}


@pytest.mark.parametrize("method", [*METHODS, "best"])
def test_a_tested_sale_is_valued_as_an_engagement_on_the_earlier_sales_would_be(method):
    market = synthetic(count=80)
    tested = [each for each in market.sales if each.sale_date == LAST_MONTH]
    known = market.model_copy(update={"sales": [s for s in market.sales if s not in tested]})
    window = {"method": method, "sold_from": "2022-12-01"}
    lands = [value(spec(each.features, each.area_m2, **window), known) for each in tested]
    pairs = list(zip(lands, tested, strict=True))
    score = scores(run_backtest(market, CHOICE, LAST_MONTH, window_months=24))[method]
    assert score.sales == len(tested) > 2
    assert score.median_ratio == pytest.approx(median(a.value_pln / b.price_pln for a, b in pairs))
    assert score.coverage == sum(a.low_pln <= b.price_pln <= a.high_pln for a, b in pairs) / len(
        pairs
    )


def test_tested_prices_do_not_reach_the_values():
    market = synthetic(count=80)
    doubled = changed(
        market, lambda s: {"price_pln": s.price_pln * (1 + (s.sale_date == LAST_MONTH))}
    )
    before, after = (run_backtest(each, CHOICE, LAST_MONTH) for each in (market, doubled))
    assert after.best_methods == before.best_methods
    assert [2 * score.median_ratio for score in after.scores] == pytest.approx(
        [score.median_ratio for score in before.scores]
    )


def test_an_outlier_is_tested_but_values_no_later_sale():
    market = synthetic(count=80)
    sound = run_backtest(market, CHOICE, LAST_MONTH)
    graded = {"features": {"quality": 3, "access": 2}}
    earlier, tested = (
        market.model_copy(update={"sales": (*market.sales, sale("wild", 9000, age, **graded))})
        for age in (3, 0)
    )
    assert run_backtest(earlier, CHOICE, LAST_MONTH).scores == sound.scores
    assert run_backtest(tested, CHOICE, LAST_MONTH).tested_sales == sound.tested_sales + 1


def test_on_a_rising_market_best_beats_the_median_and_covers():
    result = run_backtest(synthetic(count=400), CHOICE)
    found = scores(result)
    assert 200 <= result.tested_sales < 230
    # Noise of 0.1 alone gives a median error of 0.067.
    assert found["best"].median_error < 0.08 < 0.15 < found["plain_median"].median_error
    assert 0.9 < found["best"].coverage < 0.99
    assert codes(result) == []


def test_sales_with_too_few_before_them_are_counted():
    result = run_backtest(synthetic(count=30), CHOICE, date(2020, 1, 1))
    assert result.tested_sales <= 19
    assert {"sales_untested", "few_tests"} <= set(codes(result))


def test_a_market_with_nothing_to_test_is_refused():
    with pytest.raises(InputError, match="has 11 sales of earlier months"):
        run_backtest(synthetic(count=11), CHOICE)
