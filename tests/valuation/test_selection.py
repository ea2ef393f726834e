from datetime import date

import pytest
from pydantic import ValidationError

from schemas.evidence import Evidence
from tests.land_markets import ON, changed, codes, sale, spec, synthetic, value
from wycena.errors import InputError
from wycena.methods.land.features import size_grade
from wycena.valuation.selection import select_sales

MARKET = Evidence(
    sales=(
        *(sale(name, months_ago=age) for age, name in enumerate("abcd")),
        sale("future", sale_date=date(2025, 1, 1)),
        sale("small", area_m2=10),
        sale("token", flags=("outlying_price", "token_price")),
        sale("share", flags=("fractional_share",)),
    )
)


def reasons(groups):
    return {sale_id: group.reason.code for group in groups for sale_id in group.sale_ids}


def decision(sale_id):
    return [{"sale_id": sale_id, "reason": "seen on {site}"}]


def test_every_sale_is_used_or_left_out_with_its_reason():
    found = select_sales(spec(min_area_m2=100, exclude=decision("b")), MARKET, ON)
    assert [each.sale_id for each in found.sales] == ["d", "c", "a", "share"]
    assert reasons(found.left_out) == {
        "future": "after_valuation_date",
        "small": "too_small",
        "token": "token_price",
        "b": "excluded",
    }
    assert "excluded by the appraiser: seen on {site}" in [g.reason.message for g in found.left_out]
    assert codes(found) == ["fractional_share"]


@pytest.mark.parametrize(("sale_id", "despite"), [("token", "token price"), ("small", "under 100")])
def test_a_sale_is_restored_past_a_flag_or_the_filter(sale_id, despite):
    found = select_sales(spec(min_area_m2=100, restore=decision(sale_id)), MARKET, ON)
    assert sale_id in [each.sale_id for each in found.sales]
    assert sale_id not in reasons(found.left_out)
    assert despite in found.restored[0].reason.message


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"exclude": decision("tokn")}, r"land.exclude\[0\].sale_id: .*Did you mean 'token'"),
        ({"restore": decision("future")}, r"land.restore\[0\].*later than the valuation date"),
        ({"exclude": decision("a"), "restore": decision("a")}, r"also at land.exclude\[0\]"),
        ({"max_area_m2": 100}, r"too few sales: 1 .*6 \(over 100 m²\)"),
        ({"features": ["acces"]}, "land.features: .*Did you mean 'access'"),
    ],
)
def test_refusals(fields, message):
    with pytest.raises(InputError, match=message):
        select_sales(spec(**fields), MARKET, ON)


def test_an_empty_market_is_refused():
    with pytest.raises(InputError, match=r"land.market: no sales"):
        select_sales(spec(), Evidence(), ON)


@pytest.mark.parametrize("given", [{"sale_id": "a"}, {"sale_id": "a", "reason": " "}])
def test_a_decision_needs_a_reason(given):
    with pytest.raises(ValidationError, match="reason"):
        spec(exclude=[given])


@pytest.mark.parametrize(("day", "old"), [(date(2022, 12, 31), False), (date(2022, 12, 30), True)])
def test_sales_over_two_years_old_are_warned_of(day, old):
    market = Evidence(sales=(*MARKET.sales[:3], sale("old", sale_date=day)))
    assert ("old_sales" in codes(select_sales(spec(), market, ON))) is old


def test_mixed_rights_are_warned_of():
    market = changed(
        MARKET, lambda s: {"land_right": "freehold" if s.sale_id < "c" else "perpetual_usufruct"}
    )
    assert "mixed_rights" in codes(select_sales(spec(), market, ON))


def test_size_follows_from_the_area_unless_given():
    areas_m2 = (2500, 2501, 5000, 10_000, 30_000, 30_001)
    assert [size_grade(area_m2) for area_m2 in areas_m2] == [5, 4, 4, 3, 2, 1]
    market = Evidence(sales=(*MARKET.sales[:2], sale("given", 200, features={"size": 2})))
    assert [s.grades for s in select_sales(spec(), market, ON).sales] == [
        {"size": 5},
        {"size": 5},
        {"size": 2},
    ]


def partly_graded(**graded):
    """Forty sales, of which the first so many have each feature."""

    def kept(each):
        number = int(each.sale_id[1:])
        return {"features": {k: v for k, v in each.features.items() if number < graded[k]}}

    return changed(synthetic(), kept)


@pytest.mark.parametrize(
    ("graded", "fields", "features", "sales", "warning"),
    [
        ({"quality": 15, "access": 14}, {}, ["quality", "access"], 14, "ungraded_sales"),
        ({"quality": 40, "access": 12}, {}, ["quality"], 40, "feature_too_rare"),
        ({"quality": 5, "access": 5}, {}, ["quality", "access"], 5, "ungraded_sales"),
        ({"quality": 5, "access": 5}, {"method": "regression"}, [], 40, "feature_too_rare"),
        ({"quality": 2, "access": 2}, {}, [], 40, "feature_too_rare"),
        ({"quality": 40, "access": 12}, {"features": "access"}, ["access"], 12, "ungraded_sales"),
        ({"quality": 15, "access": 14}, {"features": []}, [], 40, "old_sales"),
    ],
)
def test_partly_graded_markets(graded, fields, features, sales, warning):
    land_spec, market = spec({"quality": 3, "access": 2}, **fields), partly_graded(**graded)
    found = select_sales(land_spec, market, ON)
    assert [feature.name for feature in found.features] == features
    assert list(reasons(found.left_out).values()) == ["not_graded"] * (40 - sales)
    assert warning in codes(found)
    assert value(land_spec, market).sales == sales


@pytest.mark.parametrize("key", ["exclude", "restore"])
def test_a_decision_on_a_sale_that_has_ended_does_no_harm(key):
    market = Evidence(sales=tuple(sale(n) for n in range(4)), former_sale_ids=("flat",))
    selection = select_sales(spec(**{key: [{"sale_id": "flat", "reason": "A flat"}]}), market, ON)
    assert selection == select_sales(spec(), market, ON)
