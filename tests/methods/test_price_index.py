"""Expected levels are those planted in the synthetic sales."""

import numpy as np
import pytest
from statsmodels.regression.mixed_linear_model import MixedLM, VCSpec

from wycena.methods.price_index import price_index


def sales(levels, months, noise, seed=0):
    """Later sales are of better land, which a plain median would take for a rise."""
    random = np.random.default_rng(seed)
    quality = random.normal(months / 10, 1)
    log_prices = np.log(levels[months]) + 0.3 * quality + random.normal(0, noise, len(months))
    return months.astype(float), log_prices, quality[:, None]


def test_empty_months_lie_on_a_steady_trend():
    levels = 100 * 1.01 ** np.arange(25)
    assert price_index(*sales(levels, np.repeat([0, 1, 9, 10, 24], 3), 0)) == pytest.approx(levels)


def test_follows_a_rise_and_a_fall_across_a_gap_despite_token_prices():
    levels = 100 * np.exp(0.02 * (18 - np.abs(np.arange(37) - 18)))
    months = np.repeat([month for month in range(37) if not 5 <= month <= 11], 60)
    months, log_prices, qualities = sales(levels, months, 0.1)
    log_prices[::20] -= 7
    # A month against the first has a standard error of 1.9%, and smoothing rounds the peak.
    assert price_index(months, log_prices, qualities) == pytest.approx(levels, rel=0.05)


@pytest.mark.filterwarnings("ignore:The MLE may be on the boundary")
def test_agrees_with_a_mixed_model_in_statsmodels():
    levels = 100 * np.exp(0.03 * np.abs(np.arange(13) - 5))
    months, log_prices, quality = sales(levels, np.repeat([0, 1, 3, 5, 6, 10, 12], 6), 0.05)
    fixed = np.column_stack([np.ones(42), months, quality])
    steps = (months[:, None] > np.arange(12)).astype(float)
    variance = VCSpec(["step"], [[list(map(str, range(12)))]], [[steps]])
    peer = MixedLM(log_prices, fixed, np.zeros(42), exog_vc=variance).fit()
    expected = 100 * np.exp(np.cumsum([0, *(peer.fe_params[1] + peer.random_effects[0])]))
    assert price_index(months, log_prices, quality) == pytest.approx(expected, rel=0.002)


def test_a_thin_flat_market_does_not_follow_single_sales():
    months = np.arange(0, 48, 2)
    swings = [
        np.abs(np.diff(np.log(price_index(*sales(np.full(48, 100), months, 0.2, seed))))).mean()
        for seed in range(20)
    ]
    # From sale to sale, prices move by about 0.11 a month.
    assert np.median(swings) < 0.02


def test_missing_repeated_and_constant_qualities_change_nothing():
    months, log_prices, quality = sales(np.full(12, 100), np.repeat(np.arange(12), 4), 0.1)
    padded = np.column_stack([quality, 2 * quality, np.full(48, np.nan), np.ones(48)])
    expected = price_index(months, log_prices, quality)
    assert price_index(months, log_prices, padded) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("months", "quality"),
    [([0, 1, 2], [1, 3, 2]), ([4] * 8, range(8)), (range(8), range(8))],
    ids=["too few", "one month", "quality moves with time"],
)
def test_no_index_where_the_sales_cannot_give_one(months, quality):
    months, quality = np.array(months, float), np.array(quality, float)
    assert price_index(months, np.sin(quality), quality[:, None]) is None
