import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.regression.linear_model import WLS

from wycena.methods.trend import fit_trend, trend_interval, typicality_weights


def test_weights_by_hand():
    # The mean grades are 2 and 2, so the squared distances are 2, 1 and 5.
    grades = np.array([[1.0, 1], [2, 1], [3, 4]])
    assert typicality_weights(grades, np.ones(3)) == pytest.approx([2 / 3, 2 / 2, 2 / 6])


def test_sales_without_grades_weigh_the_same():
    assert typicality_weights(np.empty((3, 0)), np.ones(3)).tolist() == [1, 1, 1]


@given(st.integers(0, 10_000))
def test_each_market_of_a_batch_agrees_with_statsmodels(seed):
    random = np.random.default_rng(seed)
    months = random.integers(-30, 1, (3, 15)).astype(float)
    log_prices = 4 + 0.01 * months + random.normal(0, 0.2, months.shape)
    grades = random.integers(1, 6, (3, 15, 4)).astype(float)
    counts = (15, 12, 8)
    present = (np.arange(15) < np.array(counts)[:, None]).astype(float)
    trend = fit_trend(months, log_prices, typicality_weights(grades, present))
    for market, count in enumerate(counts):
        own = grades[market, :count]
        weights = 4 / (1 + ((own - own.mean(0)) ** 2).sum(1))
        design = np.column_stack([np.ones(count), months[market, :count]])
        peer = WLS(log_prices[market, :count], design, weights).fit()
        assert [trend.intercept[market], trend.slope[market]] == pytest.approx(peer.params)
        assert trend.slope_std_error[market] == pytest.approx(peer.bse[1])


def test_one_month_has_no_trend():
    trend = fit_trend(np.full(4, -7.0), np.log([1.0, 2, 3, 4]), np.array([0.1, 0.7, 0.3, 0.9]))
    assert (trend.slope, trend.significant, trend_interval(trend, 4)) == (0, False, (None, None))


def test_rounding_noise_in_flat_prices_is_no_trend():
    assert not fit_trend(np.arange(5.0), 4.6 + np.arange(5) * 1e-15, np.ones(5)).significant
