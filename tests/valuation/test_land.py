import json
import math
from pathlib import Path
from statistics import median

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemas.evidence import Evidence
from schemas.land import LandValue
from tests.land_markets import (
    ACCESS,
    CASES,
    QUALITY,
    ROAD,
    UNSCREENED,
    by_method,
    changed,
    codes,
    paper_case,
    sale,
    spec,
    synthetic,
    true_unit_value,
    value,
)
from wycena.errors import InputError
from wycena.methods.land.side_by_side import METHODS
from wycena.methods.trend import month_number

EXPECTED = json.loads((Path(__file__).parents[1] / "cases" / "expected.json").read_text("utf-8"))
GRADES = {"quality": 4, "access": 2}


def figures(land):
    return [x for m in land.methods for x in (m.value_pln, m.low_pln, m.high_pln, m.mean_error)]


@pytest.mark.parametrize("name", CASES)
def test_the_papers_cases_match_a_separate_calculation(name):
    land, expected = value(*paper_case(name)), EXPECTED[name]
    computed = expected["computed"]["land"]
    assert land.model_dump(include=set(computed)) == pytest.approx(computed, rel=1e-6)
    assert by_method(land)["regression"].value_pln == pytest.approx(
        expected["land_value_pln_by_regression"], rel=1e-6
    )
    assert LandValue.model_validate_json(land.model_dump_json()) == land


@pytest.mark.parametrize(
    ("name", "errors"),
    list(zip(CASES, [(2.07, 0.51), (4.45, 1.25), (5.46, 1.72), (5.97, 4.12)], strict=True)),
)
def test_leave_one_out_errors_match_a_separate_calculation(name, errors):
    methods = by_method(value(*paper_case(name)))
    found = [100 * methods[method].mean_error for method in ("mean_price", "regression")]
    assert found == pytest.approx(errors, abs=0.005)


@pytest.mark.parametrize("method", METHODS)
def test_a_left_out_prediction_is_a_valuation_without_that_sale(method):
    market = synthetic(count=14)
    newest = max(market.sales, key=lambda each: each.sale_date)
    tested = value(spec(GRADES, method=method), market).validation
    without = spec(
        newest.features,
        newest.area_m2,
        method=method,
        exclude=[{"sale_id": newest.sale_id, "reason": "test"}],
    )
    assert tested.predicted_pln_m2[tested.sale_ids.index(newest.sale_id)] == pytest.approx(
        value(without, market, newest.sale_date).value_pln / newest.area_m2,
        # Kriging's variances are not learned again for each sale.
        rel=0.02 if method == "kriging" else None,
    )


def test_the_baseline_is_the_median_of_the_other_prices():
    # 100 and 110 are valued at 140, and 140 and 200 at 110.
    market = Evidence(sales=tuple(sale(c, c) for c in (100, 110, 140, 200)))
    errors = [140 / 100 - 1, 140 / 110 - 1, 1 - 110 / 140, 1 - 110 / 200]
    found = value(spec(), market).validation
    assert found.baseline_mean_error == pytest.approx(sum(errors) / 4)
    assert found.baseline_median_error == pytest.approx((errors[0] + errors[1]) / 2)


def test_the_stored_steps_rebuild_every_value():
    land_spec, evidence, on = paper_case("trzebiatow-wind-project")
    land = value(land_spec, evidence, on)
    corrected = [
        each.unit_price_pln_m2
        * land.monthly_trend
        ** (land.trend_applied * (month_number(on) - month_number(each.sale_date)))
        for each in evidence.sales
    ]
    means = {row.feature: row.mean for row in land.features}
    for method in land.methods:
        for parcel in method.parcels:
            if method.regression:
                terms = zip(method.regression.coefficients, parcel.regressors, strict=True)
                rebuilt = math.exp(sum(term.value * regressor for term, regressor in terms))
            elif method.method == "median":
                rebuilt = median(corrected)
            elif parcel.pairs:
                rebuilt = sum(pair.adjusted_price_pln_m2 for pair in parcel.pairs) / 5
            elif parcel.range_coefficients:
                rebuilt = land.prices.mean_pln_m2 * sum(parcel.range_coefficients.values())
            else:
                steps = method.steps_pln_m2.items()
                gains = (step * (parcel.grades[name] - means[name]) for name, step in steps)
                rebuilt = land.prices.mean_pln_m2 + sum(gains)
            assert parcel.value_pln == pytest.approx(rebuilt * parcel.area_m2)
        assert method.value_pln == pytest.approx(sum(each.value_pln for each in method.parcels))


@settings(max_examples=20)
@given(st.integers(0, 1000), st.floats(1e-3, 1e3))
def test_values_scale_with_prices(seed, factor):
    market = synthetic(seed, count=20)
    scaled = changed(market, lambda each: {"price_pln": each.price_pln * factor})
    expected = [
        x * (1 if i % 4 == 3 else factor)
        for i, x in enumerate(figures(value(spec(GRADES), market)))
    ]
    assert figures(value(spec(GRADES), scaled)) == pytest.approx(expected)


@settings(max_examples=10)
@given(st.sampled_from([20, 230]), st.randoms(use_true_random=True))
def test_the_order_of_rows_changes_nothing(count, random):
    market = synthetic(count=count)
    shuffled = market.model_copy(update={"sales": tuple(random.sample(market.sales, count))})
    assert value(spec(GRADES), shuffled) == value(spec(GRADES), market)


@settings(max_examples=20)
@given(st.integers(0, 1000), st.floats(0.97, 1.03))
def test_regressions_recover_a_planted_trend_and_value(seed, trend):
    methods = by_method(value(spec(GRADES), synthetic(seed, 20, trend, noise=0, same_area=True)))
    for name in ("regression", "robust_regression"):
        assert methods[name].regression.monthly_trend == pytest.approx(trend)
        assert methods[name].value_pln == pytest.approx(1000 * true_unit_value(4, 2))


def test_a_trend_override_acts_on_every_method():
    market = synthetic(trend=1)
    rising = synthetic(trend=1.03)
    flat_values = [each.value_pln for each in value(spec(GRADES), market, trend=1).methods]
    assert [m.value_pln for m in value(spec(GRADES), rising, trend=1.03).methods] == pytest.approx(
        flat_values
    )
    for method, flat in zip(
        value(spec(GRADES), market, trend=1.03).methods, flat_values, strict=True
    ):
        assert method.value_pln > 1.2 * flat


def test_a_value_override_keeps_the_computed_figure():
    land = value(*paper_case("cieszanow-pv"), override_pln=4_850_000)
    assert (land.value_pln, round(land.computed_value_pln)) == (4_850_000, 3_481_877)


def test_dividing_land_makes_it_no_surer():
    market = synthetic(same_area=True)
    tenths = [{"name": n, "area_m2": 100, "grades": GRADES} for n in range(10)]
    whole, divided = value(spec(GRADES), market), value(spec(parcels=tenths), market)
    assert figures(divided) == pytest.approx(figures(whole))
    assert divided.log_std_error == pytest.approx(whole.log_std_error)


@pytest.mark.parametrize("name", CASES)
def test_best_takes_kriging_or_else_the_lowest_error(name):
    land_spec, evidence, on = paper_case(name)
    land = value(land_spec.model_copy(update={"method": "best"}), evidence, on)
    lowest = min(land.methods, key=lambda each: each.mean_error)
    assert land.method in ("kriging", lowest.method)
    assert land.value_pln == pytest.approx(lowest.value_pln, rel=0.05)


def test_with_no_features_every_method_works_and_unused_grades_are_warned_of():
    market = Evidence(sales=tuple(sale(n, 80, months_ago=n) for n in range(12)))
    land = value(spec({"access": 3}), market)
    assert [each.value_pln for each in land.methods] == pytest.approx([80_000] * 7)
    assert codes(land) == ["grades_unused"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"grades": GRADES | {"access": 4}}, r"land.parcels\[0\].grades.access: 4 is off.*1 to 3"),
        ({"grades": GRADES | {"access": 1.5}}, "1.5 is off the scale"),
        ({"grades": {"quality": 1}}, r"land.parcels\[0\].grades.access: .*no value"),
        ({"grades": GRADES | {"acess": 1}}, "grades.acess: .*Did you mean 'access'"),
        ({"grades": GRADES, "weights": {"quality": 0.9}}, "land.weights: .*sum to 0.9"),
        ({"grades": GRADES, "weights": {"qualty": 1}}, "land.weights.qualty: "),
    ],
)
def test_bad_parcels_and_weights_are_refused(fields, message):
    with pytest.raises(InputError, match=message):
        value(spec(**fields), synthetic())


def twins(each):
    return {"features": dict.fromkeys(GRADES, each.features["access"])}


STEEP = Evidence(
    features=(QUALITY, ACCESS),
    sales=tuple(
        sale(n, 10 * 2 ** (n % 2) + n / 10, features={"quality": 4 + n % 2, "access": 2})
        for n in range(12)
    ),
)


@pytest.mark.parametrize(
    ("market", "method", "code", "message", "other"),
    [
        (synthetic(count=5), "regression", "too_few_sales", "at least 6 sales", "best"),
        (changed(synthetic(), twins), "regression", "singular_design", "quality, access", "best"),
        (STEEP, "mean_price", "implausible_value", "parcel A a unit value of -", "regression"),
    ],
)
def test_a_method_that_fails_is_refused_if_chosen_and_listed_if_not(
    market, method, code, message, other
):
    grades = {"quality": 2, "access": 2}
    with pytest.raises(InputError, match=f"land.method: {method} cannot be used: .*{message}"):
        value(spec(grades, method=method), market)
    land = value(spec(grades, method=other), market)
    assert {each.method: each.reason.code for each in land.inapplicable}[method] == code
    assert method not in by_method(land)


def reversed_access(each):
    return {"price_pln": each.price_pln * 0.6 ** each.features["access"]}


def better_lately(each):
    quality = 1 + (each.sale_date.year - 2022) + int(each.sale_id[1:]) % 2
    return {"features": {"quality": quality, "access": 2}, "price_pln": each.area_m2 * 1.3**quality}


@pytest.mark.parametrize(
    ("code", "market", "fields"),
    [
        ("few_sales", synthetic(count=10), {}),
        ("negative_correlation", changed(synthetic(), reversed_access), {}),
        ("no_better_than_median", changed(synthetic(), reversed_access), {}),
        ("negative_coefficient", changed(synthetic(), reversed_access), {"method": "regression"}),
        ("grade_outside_sample", STEEP, {"grades": {"quality": 4, "access": 3}}),
        ("area_outside_sample", synthetic(), {"area_m2": 90_000, "method": "robust_regression"}),
        ("trends_disagree", changed(synthetic(), better_lately), {}),
        (
            "methods_disagree",
            changed(synthetic(), better_lately),
            {"grades": GRADES | {"quality": 1}},
        ),
        ("trend_carried_far", synthetic(trend=1.03), {"sold_to": "2024-05-31"}),
        ("no_recent_sales", synthetic(trend=1), {"sold_to": "2024-05-31"}),
        ("weights_unused", synthetic(), {"method": "regression", "weights": {"quality": 1}}),
    ],
)
def test_warnings(code, market, fields):
    assert code in codes(value(spec(**{"grades": GRADES} | fields), market))


def test_many_wild_prices_that_stay_in_are_warned_of():
    market = synthetic(count=90, token_share=0.3)
    land = value(spec(GRADES, method="robust_regression"), market, rules=UNSCREENED)
    assert "mixed_markets" in codes(land)


def test_a_sound_market_raises_no_warning():
    assert codes(value(spec(GRADES, method="regression"), synthetic(count=150))) == []


def test_a_size_grade_that_disagrees_is_used_and_warned_of():
    land_spec, evidence, on = paper_case("cieszanow-pv")
    parcel = land_spec.parcels[0]
    parcel = parcel.model_copy(update={"grades": parcel.grades | {"size": 3}})
    land = value(land_spec.model_copy(update={"parcels": (parcel,)}), evidence, on)
    assert land.chosen.parcels[0].grades["size"] == 3
    assert "parcel_size_disagrees" in codes(land)


ROWS = st.tuples(
    st.sampled_from([1e-4, 1, 100, 100, 101, 5000]),
    st.sampled_from([0, 1, 100, 101, 300]),
    st.sampled_from([1, 1000, 1e7]),
    st.integers(1, 5),
    st.sampled_from([0, 0.1, 1e6]),
)


@pytest.mark.filterwarnings("error")
@settings(max_examples=150)
@given(st.lists(ROWS, min_size=3, max_size=12), st.sampled_from([*METHODS, "best"]))
def test_any_market_gives_a_positive_value_or_a_refusal(rows, method):
    sales = tuple(
        sale(number, price, age, area_m2, features={"quality": quality, "road_km": km})
        for number, (price, age, area_m2, quality, km) in enumerate(rows)
    )
    market = Evidence(features=(QUALITY, ROAD), sales=sales)
    try:
        land = value(spec({"quality": 3, "road_km": 2}, method=method), market)
    except InputError as error:
        assert error.where in ("land", "land.method", "valuation_date")
    else:
        assert 0 < land.low_pln <= land.value_pln * (1 + 1e-9) <= land.high_pln * (1 + 2e-9)
        assert land.high_pln <= 100.001 * land.low_pln
