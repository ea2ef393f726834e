"""Synthetic markets, in which it is known which prices are wild."""

import numpy as np
import pytest

from schemas.evidence import Evidence
from tests.land_markets import ON, codes, sale, spec, synthetic, value
from wycena.methods.land.side_by_side import METHODS
from wycena.valuation.sale_screening import left_out_counts
from wycena.valuation.selection import select_sales

SHARE = {"flags": ("fractional_share",)}


def plots(name, count, unit_price, area_m2=1000, **fields):
    random = np.random.default_rng([count, len(name)])
    noise = random.lognormal(0, 0.15, (count, 2))
    return [
        sale(f"{name}{n}", unit_price * price, n % 12, area_m2 * area, **fields)
        for n, (price, area) in enumerate(noise)
    ]


def left_out(sales, **fields):
    selection = select_sales(spec(**fields), Evidence(sales=tuple(sales)), ON)
    return {sale_id for group in selection.left_out for sale_id in group.sale_ids}


@pytest.mark.parametrize("method", [*METHODS, "best", None])
@pytest.mark.parametrize(("unit_price", "area_m2"), [(60_000, 1), (3_000, 1000), (20, 90_000)])
def test_one_wild_sale_moves_no_method(method, unit_price, area_m2):
    sound = tuple(plots("s", 14, 300))
    market = Evidence(sales=(*sound, sale("wild", unit_price, 5, area_m2)))
    # The fingerprint is of the sales before they are screened.
    with_wild, without = (
        value(spec(method=method), each).model_dump(exclude={"market_model": {"fingerprint"}})
        for each in (market, Evidence(sales=sound))
    )
    assert with_wild == without


def test_an_outlier_has_its_reason_and_can_be_restored():
    sales = (*(sale(n, 300, n) for n in range(9)), sale("high", 9000), sale("low", 2))
    selection = select_sales(spec(), Evidence(sales=sales), ON)
    assert selection.left_out[1].reason.message.replace("\u00a0", " ") == (
        "a gross outlier: 9,000.00 zł/m², where like land sold for about 300.00 zł/m²"
    )
    assert [count for _, count in left_out_counts(selection)] == [2]
    assert codes(selection) == ["outliers_left_out"]
    restore = [{"sale_id": "high", "reason": "A corner plot"}]
    selection = select_sales(spec(restore=restore), Evidence(sales=sales), ON)
    assert [group.sale_ids for group in selection.left_out] == [("low",)]
    assert "9,000.00" in selection.restored[0].reason.message
    assert len(selection.sales) == 10


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ({"zoning": "MN"}, {"zoning": "R"}),
        ({}, {"area_m2": 80_000}),
        ({"teryt": "020101_1.0001"}, {"teryt": "020101_1.0002"}),
        ({"precinct": "Centrum"}, {"precinct": "Pola"}),
        ({"easting_m": 5e5, "northing_m": 5e5}, {"easting_m": 5.3e5, "northing_m": 5e5}),
        ({"features": {"infrastructure": 5}}, {"features": {"infrastructure": 1}}),
    ],
)
def test_three_cheap_sales_of_another_kind_stay(usual, other):
    sales = [*plots("s", 40, 300, **usual), sale("wild", 30_000, **usual)]
    assert left_out([*sales, *plots("cheap", 3, 6, **other)]) == {"wild"}
    assert len(left_out([*sales, *plots("cheap", 3, 6, **usual)])) == 4


def test_a_price_that_is_usual_in_the_market_is_wild_for_its_zoning():
    sales = [*plots("s", 40, 300, zoning="MN"), *plots("field", 8, 6, zoning="R")]
    assert left_out([*sales, sale("wild", 300, zoning="R")]) == {"wild"}


@pytest.mark.parametrize(("count", "stays"), [(0, False), (4, True)])
def test_a_precincts_only_sale_has_more_room_where_precincts_differ_that_much(count, stays):
    sales = [*plots("s", 40, 300, precinct="A"), *plots("far", count, 30, precinct="B")]
    lone = [sale("lone", 35, precinct="C"), sale("wild", 1, precinct="D")]
    assert left_out([*sales, *lone]) == {"wild"} | (set() if stays else {"lone"})


@pytest.mark.parametrize("seed", range(20))
def test_token_prices_go_and_no_sound_price_does(seed):
    market = synthetic(seed, count=60, noise=0.2, token_share=0.08)
    selection = select_sales(spec(), market, ON)
    gone = {sale_id for group in selection.left_out for sale_id in group.sale_ids}
    assert gone == {each.sale_id for each in market.sales if "T" in each.sale_id}


def test_many_outliers_are_warned_of_as_another_market():
    market = Evidence(sales=(*plots("s", 20, 300), *plots("cheap", 4, 6)))
    assert "mixed_markets" in codes(select_sales(spec(), market, ON))


def test_shares_go_unless_graded_restored_or_needed():
    shares = plots("road", 20, 35, area_m2=9, **SHARE)
    whole = plots("s", 8, 300)
    assert len(left_out([*whole, *shares])) == 20
    restore = [{"sale_id": "road0", "reason": "Checked"}]
    assert len(left_out([*whole, *shares], restore=restore)) == 19
    assert left_out(shares) == set()
    graded = {"features": {"access": 2}}
    assert left_out([*plots("s", 8, 300, **graded), sale("half", 280, **graded, **SHARE)]) == set()
