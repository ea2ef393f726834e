"""Picked pairs, ungraded sales, the factor K, the right valued and a contrary size."""

from statistics import mean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from schemas.evidence import Evidence
from schemas.land import LandValue
from tests.book_cases import AVERAGE, EXPECTED_PLN, FREEHOLD, PAIRED, K, book_run, valued
from tests.examples import override
from tests.land_markets import (
    ACCESS,
    ON,
    QUALITY,
    ROAD,
    UNSCREENED,
    by_method,
    changed,
    codes,
    sale,
    spec,
    synthetic,
    value,
)
from wycena.errors import InputError
from wycena.methods.land.features import SIZE
from wycena.methods.land.side_by_side import METHODS
from wycena.reports import write_report
from wycena.runs.versions import compare, replay
from wycena.valuation.selection import select_sales

quick = settings(max_examples=25, deadline=None, derandomize=True)
seeds = st.integers(0, 10_000)
GRADES, WEIGHTS = {"quality": 4, "access": 2}, {"quality": 0.7, "access": 0.3}
USUFRUCT = "perpetual_usufruct"


def unit_value(land):
    return land.chosen.parcels[0].unit_value_pln_m2


def amounts(land):
    return [x for each in land.methods for x in (each.value_pln, each.low_pln, each.high_pln)]


@pytest.mark.parametrize("name", EXPECTED_PLN)
def test_a_worked_case_gives_its_value_and_replays(name):
    run = book_run(name)
    land = run.result.land
    assert land.value_pln == pytest.approx(EXPECTED_PLN[name], abs=0.005)
    assert LandValue.model_validate_json(land.model_dump_json()) == land
    assert replay(run).confirmed


@pytest.mark.parametrize(("name", "shown"), [(AVERAGE, "1,043,922"), (PAIRED, "1,172,584")])
def test_a_worked_case_is_reported_though_its_sales_lack_grades(name, shown, tmp_path):
    assert shown in write_report(book_run(name), "html", "en", tmp_path / "a.html").read_text(
        "utf-8"
    )


def test_the_exams_steps_are_in_the_result():
    """ΔC = 325 - 160; the ranges are 40%, 30% and 30% of it, over 2, 1 and 2 grades."""
    land = valued(PAIRED).land
    assert land.model_dump()["prices"]["range_pln_m2"] == 165
    assert [each.range_pln_m2 for each in land.features] == pytest.approx([66, 49.5, 49.5])
    assert land.chosen.steps_pln_m2 == pytest.approx({"f1": 33, "f2": 49.5, "f3": 24.75})
    adjusted = {each.sale_id: each.adjusted_price_pln_m2 for each in land.chosen.parcels[0].pairs}
    assert adjusted == pytest.approx({"T1": 287, "T9": 289.75, "T10": 298, "T11": 292})
    assert land.right == USUFRUCT


def test_the_coefficients_of_ungraded_sales_are_in_the_result():
    land = valued(AVERAGE).land
    coefficients = land.chosen.parcels[0].range_coefficients
    assert coefficients == pytest.approx(
        {
            each.feature: each.low_coefficient if each.feature == "f3" else each.high_coefficient
            for each in land.features
        }
    )
    assert unit_value(land) == pytest.approx(land.prices.mean_pln_m2 * sum(coefficients.values()))


def test_flats_value_no_land():
    with pytest.raises(InputError, match=r"too few sales.*those of a flat"):
        valued(AVERAGE, {"land.parcels.0.area_m2": 1000})


@quick
@given(seeds, st.lists(st.integers(0, 14), min_size=3, max_size=15, unique=True))
def test_picked_pairs_use_the_ranges_of_the_whole_selection(seed, rows):
    market = synthetic(seed, 15)
    picked = spec(GRADES, weights=WEIGHTS, paired_with=[f"S{row}" for row in rows])
    prices = [each.unit_price_pln_m2 for each in market.sales]

    def adjusted(one):
        price = one.unit_price_pln_m2
        for name, weight in WEIGHTS.items():
            grades = [each.features[name] for each in market.sales]
            gap = (GRADES[name] - one.features[name]) / (max(grades) - min(grades))
            price += weight * (max(prices) - min(prices)) * gap
        return price

    land = value(picked, market, trend=1.0, rules=UNSCREENED)
    assert unit_value(land) == pytest.approx(mean(adjusted(market.sales[row]) for row in rows))


@quick
@given(seeds, st.integers(1, 5), st.integers(1, 3))
def test_a_coefficient_lies_on_two_lines_through_the_scales_middle(seed, quality, access):
    market = changed(synthetic(seed, 12), lambda _: {"features": {}})
    prices = [each.unit_price_pln_m2 for each in market.sales]
    low, middle, high = min(prices), mean(prices), max(prices)
    on_five = [low, (low + middle) / 2, middle, (middle + high) / 2, high]
    asked = spec({"quality": quality, "access": access}, method="price_range", weights=WEIGHTS)
    assert unit_value(value(asked, market, trend=1.0, rules=UNSCREENED)) == pytest.approx(
        0.7 * on_five[quality - 1] + 0.3 * [low, middle, high][access - 1]
    )


@pytest.mark.parametrize(("graded", "on_scales"), [(3, True), (4, False)])
def test_four_graded_sales_are_used_as_before(graded, on_scales):
    kept = {f"S{row}" for row in range(graded)}
    market = changed(synthetic(), lambda each: {} if each.sale_id in kept else {"features": {}})
    selection = select_sales(spec(GRADES, method="price_range", weights=WEIGHTS), market, ON)
    assert bool(selection.parcel_features) == on_scales
    assert ("sales_grades_unused" if on_scales else "ungraded_sales") in codes(selection)


def test_a_measurement_has_no_scale_to_grade_on():
    market = Evidence(features=(ACCESS, ROAD), sales=tuple(map(sale, range(12))))
    with pytest.raises(InputError, match="road_km has no scale"):
        value(spec({"road_km": 2}, method="price_range", weights={"road_km": 1}), market)


@settings(quick, max_examples=8)
@given(st.floats(0.9, 1.1))
def test_k_scales_every_method_and_no_error(k):
    market = synthetic()
    plain = value(spec(GRADES, method="best"), market)
    land = value(spec(GRADES, method="best", factor_k=override(k)), market)
    assert set(by_method(land)) == set(METHODS)
    assert amounts(land) == pytest.approx([k * each for each in amounts(plain)])
    assert land.chosen.mean_error == plain.chosen.mean_error
    assert land.chosen.parcels[0].method_value_pln_m2 == unit_value(plain)


@settings(quick, max_examples=6)
@given(st.floats(0.3, 1), st.sampled_from([0, 2, 5]), st.sampled_from(["freehold", USUFRUCT]))
def test_every_method_undoes_a_planted_discount_for_usufruct(ratio, tenths, right):
    def sold(each):
        if int(each.sale_id[1:]) % 10 >= tenths:
            return {"land_right": "freehold"}
        return {"land_right": USUFRUCT, "price_pln": each.price_pln * ratio}

    plain = value(spec(GRADES, method="best"), synthetic())
    asked = spec(GRADES, method="best", right=right, usufruct_ratio=override(ratio))
    land = value(asked, changed(synthetic(), sold))
    scale = ratio if right == USUFRUCT else 1
    assert set(by_method(land)) == set(METHODS)
    assert amounts(land) == pytest.approx([scale * each for each in amounts(plain)], rel=1e-4)


@pytest.mark.parametrize(
    ("sold", "keys", "warned"),
    [
        ("freehold", {}, []),
        (USUFRUCT, {}, ["right_not_named"]),
        (USUFRUCT, {"right": "użytkowanie wieczyste"}, []),
        (USUFRUCT, {"right": "freehold"}, ["other_right"]),
        ("freehold", {"right": USUFRUCT}, ["other_right"]),
        ("freehold", {"right": USUFRUCT, "usufruct_ratio": override(0.8)}, []),
        ("freehold", {"right": "freehold", "usufruct_ratio": override(0.8)}, ["ratio_unused"]),
        (None, {"right": USUFRUCT}, ["right_unknown"]),
        (None, {"right": USUFRUCT, "unstated_right": "freehold"}, ["other_right"]),
    ],
)
def test_sales_of_another_right_are_warned_of(sold, keys, warned):
    market = Evidence(sales=tuple(sale(row, land_right=sold) for row in range(5)))
    assert codes(select_sales(spec(**keys), market, ON)) == warned


def test_a_sale_of_no_stated_right_is_not_converted_by_a_guess():
    with pytest.raises(InputError, match=r"cannot be converted: 12.*unstated_right"):
        valued(AVERAGE, FREEHOLD)
    land = valued(AVERAGE, FREEHOLD | {"land.unstated_right": USUFRUCT}).land
    assert land.value_pln == pytest.approx(EXPECTED_PLN[AVERAGE] / 0.8)


@pytest.mark.parametrize(("power", "is_contrary"), [(0.2, True), (-0.2, False)])
def test_size_has_no_weight_where_the_sales_contradict_it(power, is_contrary):
    areas_m2 = [1000, 4000, 8000, 20_000] * 3
    sales = tuple(
        sale(row, (9 + row % 5) * area**power, area_m2=area, features={"quality": 1 + row % 5})
        for row, area in enumerate(areas_m2)
    )
    market = Evidence(features=(QUALITY, SIZE), sales=sales)

    def land(**keys):
        return value(spec({"quality": 3}, **keys), market)

    practice = land(weighs_contrary_size=False)
    assert [each.contradicted for each in practice.features] == [False, is_contrary]
    same = land(features=["quality"]) if is_contrary else land()
    assert practice.value_pln == pytest.approx(same.value_pln)
    assert "negative_correlation" not in codes(practice)
    assert ("negative_correlation" in codes(land())) == is_contrary
    own = land(weighs_contrary_size=False, weights={"quality": 0.5, "size": 0.5})
    assert own.features[1].weight == 0.5


@pytest.mark.parametrize("method", ["mean_price", "price_range"])
def test_a_contrary_size_alone_leaves_the_mean_price(method):
    sales = tuple(sale(row, 100 + row, area_m2=1000 * row) for row in range(1, 13))
    land = value(spec(method=method, weighs_contrary_size=False), Evidence(sales=sales))
    assert unit_value(land) == pytest.approx(106.5)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"land.paired_with": ["T1", "T9"]}, "three sales or more"),
        ({"land.paired_with": ["T1", "T9", "T1"]}, "'T1' twice"),
        ({"land.paired_with": ["T1", "T9", "T99"]}, "no sale 'T99'"),
        ({"land.sold_from": "2026-01-12"}, "'T1' is left out: sold before"),
        ({"land.factor_k": 1.05}, "with its reason"),
        ({"land.factor_k": {"value": 1.05}}, "reason"),
        ({"land.factor_k": override(1.11)}, "from 0.90 to 1.10"),
        ({"land.factor_k": override(0.89)}, "from 0.90 to 1.10"),
        ({"land.right": "lease"}, "freehold"),
        ({"land.usufruct_ratio": override(0.8)}, "needs the right valued"),
        (FREEHOLD | {"land.usufruct_ratio": override(1.25)}, "such as 0.8"),
    ],
)
def test_bad_keys_are_refused(changes, message):
    with pytest.raises((InputError, ValidationError), match=message):
        valued(PAIRED, changes)


def test_picked_pairs_name_the_method_and_say_when_another_is_used():
    assert valued(PAIRED, {"land.method": None}).land.method == "paired_comparison"
    assert "pairs_unused" in codes(valued(PAIRED, {"land.method": "median"}))


def test_the_bridge_gives_the_right_and_k_their_own_steps():
    [bridge] = compare(book_run(PAIRED), book_run(PAIRED, FREEHOLD | K, 2)).bridges
    start = EXPECTED_PLN[PAIRED]
    assert {s.causes: s.change_pln for s in bridge.steps if s.change_pln} == pytest.approx(
        {("right",): start * 0.25, ("factor_k",): start * 1.25 * -0.05}
    )
