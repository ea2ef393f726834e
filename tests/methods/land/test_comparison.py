"""Worked by hand on five sales of one month, so that no trend applies."""

import pytest

from schemas.evidence import Evidence
from tests.land_markets import ACCESS, QUALITY, ROAD, by_method, codes, sale, spec, value

ROWS = [("a", 80, 1, 1), ("b", 90, 2, 2), ("c", 100, 2, 1), ("d", 100, 5, 2), ("e", 130, 5, 3)]
MARKET = Evidence(
    features=(QUALITY, ACCESS),
    sales=tuple(sale(name, c, features={"quality": q, "access": a}) for name, c, q, a in ROWS),
)
WEIGHTS = {"quality": 0.6, "access": 0.4}


def parcel(method, grades, **fields):
    return value(spec(grades, method=method, **fields), MARKET).chosen.parcels[0]


def test_mean_price():
    # Sums of squares: price 1400, quality 14, access 2.8. Of products with price: 110 and 50.
    quality, access = 110**2 / 14, 50**2 / 2.8
    three_sigma = 3 * (1400 / 4) ** 0.5
    steps = (
        three_sigma * quality / (quality + access) / 4,
        three_sigma * access / (quality + access) / 2,
    )
    found = parcel("mean_price", {"quality": 4, "access": 1})
    assert found.unit_value_pln_m2 == pytest.approx(100 + steps[0] * (4 - 3) + steps[1] * (1 - 1.8))


@pytest.mark.parametrize(
    ("quality", "access", "expected"),
    [(1, 1, 80), (5, 3, 130), (4, 1, 100 * (0.6 * 1.15 + 0.4 * 0.8)), (3, 2, 60 + 40 * 1.05)],
)
def test_price_range_runs_from_the_least_price_through_the_mean_to_the_most(
    quality, access, expected
):
    found = parcel("price_range", {"quality": quality, "access": access}, weights=WEIGHTS)
    assert found.unit_value_pln_m2 == pytest.approx(expected)
    assert 100 * sum(found.range_coefficients.values()) == pytest.approx(expected)


def test_paired_comparison():
    # A grade of quality is worth 0.6 × 50 / 4 = 7.5, and one of access 0.4 × 50 / 2 = 10.
    grades = {"quality": 4, "access": 2}
    found = parcel("paired_comparison", grades, weights=WEIGHTS, paired_sales=3)
    assert [pair.sale_id for pair in found.pairs] == ["d", "b", "e"]
    assert [pair.adjusted_price_pln_m2 for pair in found.pairs] == pytest.approx([92.5, 105, 112.5])
    assert found.unit_value_pln_m2 == pytest.approx(310 / 3)


def test_of_equally_similar_sales_the_newest_are_paired():
    sales = tuple(sale(age, 100 + age % 2, months_ago=age) for age in range(9))
    land = value(spec(method="paired_comparison", paired_sales=3), Evidence(sales=sales))
    assert [pair.sale_id for pair in land.chosen.parcels[0].pairs] == ["0", "1", "2"]


def test_a_measurement_that_lowers_prices_lowers_every_value():
    sales = tuple(sale(km, 200 - 10 * km + km % 2, features={"road_km": km}) for km in range(1, 13))
    market = Evidence(features=(ROAD,), sales=sales)
    near, far = (value(spec({"road_km": km}), market) for km in (2.5, 10.5))
    assert len(near.methods) == 7
    for method in by_method(near).keys() - {"median"}:
        assert by_method(near)[method].value_pln > 1.3 * by_method(far)[method].value_pln
    assert "negative_correlation" not in codes(near)
