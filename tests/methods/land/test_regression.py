import numpy as np
import pytest
from statsmodels.regression.linear_model import OLS
from statsmodels.robust.norms import TukeyBiweight
from statsmodels.robust.robust_linear_model import RLM

from tests.land_markets import (
    ON,
    UNSCREENED,
    by_method,
    changed,
    codes,
    spec,
    synthetic,
    true_unit_value,
    value,
)
from wycena.methods.trend import month_number

GRADES = {"quality": 4, "access": 2}


def columns(evidence):
    rows = [
        (1, month_number(s.sale_date) - month_number(ON), *s.features.values(), np.log(s.area_m2))
        for s in evidence.sales
    ]
    return np.log([s.unit_price_pln_m2 for s in evidence.sales]), np.array(rows)


def test_least_squares_and_its_interval_agree_with_statsmodels():
    market = synthetic()
    response, design = columns(market)
    peer = OLS(response, design[:, :4]).fit()
    found = value(spec(GRADES, method="regression"), market, confidence=0.9).chosen
    assert [term.value for term in found.regression.coefficients] == pytest.approx(peer.params)
    assert [term.std_error for term in found.regression.coefficients] == pytest.approx(peer.bse)
    assert found.regression.r_squared == pytest.approx(peer.rsquared)
    bounds = peer.get_prediction([1, 0, 4, 2]).conf_int(obs=True, alpha=0.1)[0]
    assert [found.low_pln, found.high_pln] == pytest.approx(1000 * np.exp(bounds))


def test_the_robust_fit_is_close_to_statsmodels_bisquare():
    market = synthetic(count=55, token_share=0.1)
    peer = RLM(*columns(market), TukeyBiweight()).fit()
    found = value(
        spec(GRADES, method="robust_regression"), market, rules=UNSCREENED
    ).chosen.regression
    # The two estimate the scale differently.
    assert np.all(np.abs([term.value for term in found.coefficients] - peer.params) < peer.bse / 4)
    assert set(found.outlier_sale_ids) == {s.sale_id for s in market.sales if "T" in s.sale_id}


def test_with_token_prices_and_empty_months_the_robust_intervals_cover_as_they_claim():
    trends, trend_covered, prices_covered = [], [], []
    for seed in range(200):
        market = synthetic(seed, count=80, trend=1.01, noise=0.2, token_share=0.05)
        found = value(spec(GRADES, method="robust_regression"), market).chosen
        fit = found.regression
        trends.append(fit.monthly_trend)
        trend_covered.append(fit.low_monthly_trend <= 1.01 <= fit.high_monthly_trend)
        prices = (
            1000 * true_unit_value(4, 2) * np.random.default_rng([seed, 1]).lognormal(0, 0.2, 200)
        )
        prices_covered.append(np.mean((found.low_pln <= prices) & (prices <= found.high_pln)))
    assert np.mean(trends) == pytest.approx(1.01, abs=0.0005)
    assert np.std(trends) < 0.003
    assert 0.91 <= np.mean(trend_covered) <= 0.985
    assert 0.935 <= np.mean(prices_covered) <= 0.965


def test_token_prices_make_best_take_a_robust_method_and_the_others_warn():
    market = synthetic(count=300, token_share=0.05)
    land = value(spec(GRADES, method="best"), market, rules=UNSCREENED)
    assert (land.method, land.validation.folds) == ("kriging", 10)
    assert land.value_pln == pytest.approx(1000 * true_unit_value(4, 2), rel=0.04)
    assert "gross_outliers" in codes(
        value(spec(GRADES, method="regression"), market, rules=UNSCREENED)
    )


def test_position_is_used_if_the_parcel_has_one():
    def placed(sale):
        number = int(sale.sale_id[1:])
        east_km, north_km = number % 20, number * 7 % 13
        place = {"easting_m": 500_000 + 1000.0 * east_km, "northing_m": 400_000 + 1000.0 * north_km}
        return {"price_pln": sale.price_pln * 1.05**east_km} | (place if number % 31 else {})

    market = changed(synthetic(count=200, noise=0.02), placed)

    def at(easting_m):
        location = {"easting_m": easting_m, "northing_m": 405_000}
        parcels = [{"name": "A", "area_m2": 1000, "grades": GRADES, "location": location}]
        return value(spec(method="robust_regression", parcels=parcels), market)

    assert at(517_000).value_pln == pytest.approx(1000 * true_unit_value(4, 2) * 1.05**17, rel=0.02)
    assert "location_outside_sample" in codes(at(530_000))
    unplaced = by_method(value(spec(GRADES), market))["robust_regression"]
    assert "easting_km" not in [term.term for term in unplaced.regression.coefficients]
    assert unplaced.log_std_error > 2 * at(517_000).log_std_error


@pytest.mark.parametrize("seed", range(5))
def test_the_robust_value_stands_with_three_prices_in_ten_token(seed):
    market = synthetic(seed, count=90, token_share=0.3)
    found = value(spec(GRADES, method="robust_regression"), market)
    assert found.value_pln == pytest.approx(1000 * true_unit_value(4, 2), rel=0.1)


def test_a_few_far_dearer_sales_are_no_outliers_if_a_feature_explains_them():
    def serviced(sale):
        dear = sale.sale_id in ("S1", "S2", "S3", "S4")
        features = sale.features | {"serviced": float(dear)}
        return {"features": features, "price_pln": sale.price_pln * (30 if dear else 1)}

    market = changed(synthetic(noise=0.05), serviced)
    found = value(spec(GRADES | {"serviced": 1}, method="robust_regression"), market)
    assert found.value_pln == pytest.approx(30_000 * true_unit_value(4, 2), rel=0.1)
