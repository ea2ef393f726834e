"""An engagement's own scales, grades and shortlist. The reference is the same data, stored."""

import pytest
from pydantic import ValidationError

from schemas.evidence import Evidence
from tests.land_markets import ON, changed, codes, sale, spec, synthetic, value
from wycena.errors import InputError
from wycena.valuation.selection import select_sales, sift_sales

GRADED = synthetic(count=20)
BARE = Evidence(sales=changed(GRADED, lambda _: {"features": {}}).sales)
PARCEL = {"quality": 4, "access": 2}
OWN = {
    "scales": {"quality": {"grades": list("abcde")}},
    "sale_grades": {each.sale_id: each.features for each in GRADED.sales},
    "features": ["quality", "access"],
}


@pytest.mark.parametrize("method", ["mean_price", "paired_comparison", "regression", "kriging"])
def test_own_grades_give_the_value_of_the_same_grades_stored(method):
    own = value(spec(PARCEL, method=method, **OWN), BARE)
    stored = value(spec(PARCEL, method=method), GRADED)
    assert own.value_pln == pytest.approx(stored.value_pln, rel=1e-4)


def test_an_own_grade_stands_over_the_stored_one_and_leaves_the_others():
    selection = select_sales(spec(PARCEL, sale_grades={"S0": {"quality": 1}}), GRADED, ON)
    grades = {each.sale_id: each.grades for each in selection.sales}
    assert GRADED.sales[0].features["quality"] != 1
    assert grades["S0"] == GRADED.sales[0].features | {"quality": 1}
    assert grades["S1"] == GRADED.sales[1].features


def test_stored_grades_outlive_new_words_but_not_another_number_of_grades():
    reworded = select_sales(spec(scales={"access": {"grades": list("abc")}}), GRADED, ON)
    assert [each.label_pl for each in reworded.features] == ["Jakość", "Dojazd"]
    assert reworded.features[1].descriptions_pl == {1: "a", 2: "b", 3: "c"}
    assert "scale_replaced" not in codes(reworded)

    longer = select_sales(spec(scales={"access": {"grades": list("abcd")}}), GRADED, ON)
    assert [each.name for each in longer.features] == ["quality"]
    assert "scale_replaced" in codes(longer)


@pytest.mark.parametrize("grades", [{"access": 4}, {"access": 1.5}, {"acces": 1}])
def test_a_grade_off_its_scale_is_refused_at_its_key(grades):
    with pytest.raises(InputError) as raised:
        select_sales(spec(sale_grades={"S0": grades}), GRADED, ON)
    assert raised.value.where == f"land.sale_grades.S0.{next(iter(grades))}"


def test_a_scale_of_one_grade_is_refused():
    with pytest.raises(ValidationError, match="two grades or more"):
        spec(scales={"shape": {"grades": ["good"]}})


def test_a_shortlist_leaves_the_others_out_with_its_reason_and_names_a_stranger():
    picked = {"sale_ids": ["S1", "S2", "S3", "S99"], "reason": "Nearest"}
    selection = select_sales(spec(shortlist=picked), GRADED, ON)
    assert {each.sale_id for each in selection.sales} == {"S1", "S2", "S3"}
    [group] = selection.left_out
    assert (len(group.sale_ids), group.reason.message.endswith("Nearest")) == (17, True)
    assert any("S99" in each.message for each in selection.warnings)


@pytest.mark.parametrize(("least_m2", "kept"), [(2000, 1), (9000, 0)])
def test_sifting_accounts_for_every_sale_however_few_remain(least_m2, kept):
    evidence = Evidence(sales=(sale("a"), sale("b"), sale("c", area_m2=3000)))
    selection = sift_sales(spec(min_area_m2=least_m2), evidence, ON)
    assert (len(selection.sales), len(selection.left_out[0].sale_ids)) == (kept, 3 - kept)
