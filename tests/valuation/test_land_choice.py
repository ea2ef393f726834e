"""Which method is taken, and which values are refused. The markets are synthetic."""

from datetime import date
from statistics import median

import numpy as np
import pytest
from pydantic import ValidationError

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from tests.land_markets import ON, QUALITY, ROAD, codes, sale, spec, synthetic, value
from wycena.errors import InputError
from wycena.methods.revisions import REVISIONS
from wycena.valuation import chain

INSIST = {"reason": "The bank asks for this method"}


def scattered(noise, seed=0, count=30):
    """Neither date nor area bears on the price."""
    random = np.random.default_rng(seed)
    draws = zip(random.lognormal(5, noise, count), random.lognormal(7.5, 1, count), strict=True)
    return Evidence(sales=tuple(sale(n, p, n % 12, area) for n, (p, area) in enumerate(draws)))


# Like prices, but for one at nearly four times the rest, which stretches `price_range`.
SKEWED = Evidence(
    features=(QUALITY,),
    sales=tuple(
        sale(n, 380 if n == 7 else 100 + n % 5, features={"quality": 1 + n % 3}) for n in range(20)
    ),
)


def test_the_default_is_mean_price_on_graded_sales_and_best_on_others():
    graded = value(spec({"quality": 4, "access": 2}), synthetic())
    assert (graded.method, graded.chosen_as_best) == ("mean_price", False)
    sales = tuple(sale(km, 200 - 10 * km, features={"road_km": km}) for km in range(12))
    measured = value(spec({"road_km": 2}), Evidence(features=(ROAD,), sales=sales))
    assert measured.chosen_as_best and measured.method != "median"


def test_where_nothing_explains_the_prices_best_stays_near_the_median():
    markets = [scattered(0.4, seed) for seed in range(30)]
    lands = [value(spec(), market) for market in markets]
    assert sum(land.method == "kriging" for land in lands) >= 24
    # The median of 30 such prices is itself some 6% off the truth, exp(5).
    assert median(abs(land.value_pln / 1000 / np.exp(5) - 1) for land in lands) < 0.1


def test_a_method_that_errs_several_times_more_than_the_median_is_refused():
    refusal = "price_range errs by .* plain median .*Set land.method to best.*wycena grade"
    with pytest.raises(InputError, match=refusal):
        value(spec({"quality": 2}, method="price_range"), SKEWED)


@pytest.mark.parametrize("confidence", [0.5, 0.95])
@pytest.mark.parametrize("method", ["best", "median", "regression"])
def test_an_interval_over_orders_of_magnitude_is_refused(method, confidence):
    with pytest.raises(InputError, match=r"orders of magnitude.*narrow them.*land\.insist"):
        value(spec(method=method), scattered(1.8), confidence=confidence)


def test_a_value_far_from_those_of_better_methods_is_refused():
    sales = tuple(sale(n, 100 * 1.1**n, features={"road_km": n}) for n in range(12))
    market = Evidence(features=(ROAD,), sales=sales)
    with pytest.raises(InputError, match="where the best method gives"):
        value(spec({"road_km": -4.5}, method="mean_price"), market)


def test_a_steep_trend_is_not_carried_far_unless_it_is_the_appraisers():
    land_spec, market = spec({"quality": 4, "access": 2}), synthetic(trend=1.04)
    # 1.04 to the 6th is 1.27, and to the 14th 1.73.
    assert value(land_spec, market, date(2025, 6, 30)).objections == ()
    with pytest.raises(InputError, match=r"further than the sales.*overrides\.monthly_trend"):
        value(land_spec, market, date(2026, 2, 28))
    assert value(land_spec, market, date(2026, 2, 28), trend=1.04).objections == ()


def dear_in_spring():
    prices = {8: (1200, 350, 720, 730), 7: (310, 930, 1600), 5: (310, 550, 490, 440)}
    prices |= {4: (470, 500, 290, 260, 290, 370, 200), 3: (290, 320, 520, 220), 1: (380,)}
    return tuple(sale(f"{age}-{n}", p, age) for age in prices for n, p in enumerate(prices[age]))


@pytest.mark.parametrize(
    ("method", "said"), [("median", "not corrected for time"), ("kriging", "its own correction")]
)
def test_the_warning_of_a_spurious_trend_says_what_the_method_did(method, said):
    land = spec(method=method, insist=INSIST)
    engagement = Engagement(id="a", title="A", stage="land", valuation_date=ON, land=land)
    warnings = chain.value(engagement, Evidence(sales=dear_in_spring())).warnings
    [warning] = [each for each in warnings if each.code == "trend_spurious"]
    assert said in warning.message


def test_dear_land_sold_in_spring_is_no_fall_in_prices():
    sales = dear_in_spring()
    land = value(spec(method="median"), Evidence(sales=sales))
    assert land.monthly_trend < 0.9 and not land.trend_applied
    assert land.value_pln == pytest.approx(380_000)
    assert value(spec(), Evidence(sales=sales), rules=REVISIONS[0]).trend_applied
    with pytest.raises(InputError, match="further than the sales support"):
        value(spec(method="regression"), Evidence(sales=sales))


def test_the_appraiser_may_insist_or_override():
    land = value(spec({"quality": 2}, method="price_range", insist=INSIST), SKEWED)
    assert [each.code for each in land.objections] == ["far_worse_than_median"]
    assert INSIST["reason"] in land.warnings[0].message_pl
    overridden = value(spec(), scattered(1.8), override_pln=150_000)
    assert "interval_too_wide" in codes(overridden)
    with pytest.raises(ValidationError, match="with its reason"):
        spec(insist=True)


def test_a_trend_too_unsure_to_apply_does_not_blow_up_a_later_interval():
    near, far = (
        value(spec(method="median"), scattered(0.6), date(year, 12, 31)) for year in (2024, 2026)
    )
    assert not far.trend_applied and far.value_pln == near.value_pln
    # 8% a year over the 29.5 months from the sales' mean date is 0.19.
    assert 0 < far.log_std_error**2 - near.log_std_error**2 < 0.19**2
