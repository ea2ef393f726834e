import numpy as np
import pytest
from scipy.stats import linregress

from wycena.methods.land.ratios import ratio_statistics


def test_by_hand_and_against_scipy():
    # The ratios are 1.2, 1.1 and 0.8.
    values, prices = np.array([120.0, 220, 320]), np.array([100.0, 200, 400])
    found = ratio_statistics(values, prices)
    assert found.median_error == pytest.approx(0.2)
    assert found.median_ratio == pytest.approx(1.1)
    assert found.cod == pytest.approx(100 * (0.1 + 0 + 0.3) / 3 / 1.1)
    assert found.prd == pytest.approx((3.1 / 3) / (660 / 700))
    peer = linregress(np.log2(values / 2.2 + prices / 2), (values / prices - 1.1) / 1.1)
    assert found.prb == pytest.approx(peer.slope)


def test_one_sale_has_no_bias():
    assert ratio_statistics(np.array([1.0]), np.array([2.0])).prb is None
