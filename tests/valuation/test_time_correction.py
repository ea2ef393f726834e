import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.regression.linear_model import WLS

from schemas.evidence import Evidence
from tests.land_markets import CASES, ON, paper_case, sale, spec
from wycena.errors import InputError
from wycena.valuation.selection import select_sales
from wycena.valuation.time_correction import correct_for_time


def corrected(sales, override=None):
    return correct_for_time(select_sales(spec(), Evidence(sales=tuple(sales)), ON), ON, override)


@pytest.mark.parametrize("name", CASES)
def test_the_trend_its_error_and_its_band_agree_with_statsmodels(name):
    land_spec, evidence, on = paper_case(name)
    grades = np.array([list(each.features.values()) for each in evidence.sales])
    days = [each.sale_date for each in evidence.sales]
    peer = WLS(
        np.log([each.unit_price_pln_m2 for each in evidence.sales]),
        [(1, 12 * (day.year - on.year) + day.month - on.month) for day in days],
        7 / (1 + ((grades - grades.mean(0)) ** 2).sum(1)),
    ).fit()
    found = correct_for_time(select_sales(land_spec, evidence, on), on)
    assert [found.intercept, found.slope] == pytest.approx(peer.params)
    assert found.slope_std_error == pytest.approx(peer.bse[1])
    assert [found.low_monthly_trend, found.high_monthly_trend] == pytest.approx(
        np.exp(peer.conf_int()[1])
    )
    last = found.band[-1]
    assert last.month == on.replace(day=1)
    assert [last.low_pln_m2, last.high_pln_m2] == pytest.approx(np.exp(peer.conf_int()[0]))
    assert found.explanation.code == ("trend_applied" if found.applied else "trend_not_significant")


@given(
    st.floats(0.95, 1.05).filter(lambda trend: abs(trend - 1) > 1e-6),
    st.sets(st.integers(0, 60), min_size=3, max_size=15),
)
def test_a_planted_trend_is_found_and_taken_out(trend, ages):
    found = corrected(sale(age, 70 / trend**age, age, 900 * (1 + age)) for age in ages)
    assert found.applied
    assert found.monthly_trend == pytest.approx(trend)
    assert found.corrected_prices_pln_m2 == pytest.approx([70] * len(ages))


def test_sales_of_one_month_are_not_corrected():
    found = corrected(sale(price, price, months_ago=5) for price in (10, 20, 40))
    assert (found.applied, found.monthly_trend, found.slope_std_error) == (False, 1, None)
    assert found.explanation.code == "trend_unknown"
    assert found.corrected_prices_pln_m2 == (10, 20, 40)


def test_an_override_is_applied_though_prices_are_flat():
    found = corrected((sale(age, 100, age) for age in (0, 1, 2)), override=1.02)
    assert found.corrected_prices_pln_m2 == pytest.approx([104.04, 102, 100])
    assert (found.monthly_trend, found.computed_monthly_trend) == (1.02, pytest.approx(1))


@pytest.mark.parametrize("override", [0.005, 0, -1, 5])
def test_an_override_that_is_no_factor_is_refused(override):
    with pytest.raises(InputError, match=r"overrides.monthly_trend.*1\.005"):
        corrected((sale(age, 100, age) for age in (0, 1, 2)), override)
