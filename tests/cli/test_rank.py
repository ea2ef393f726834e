"""Expected values are worked by hand, or by writing a chain out year by year."""

import pyxirr
from pytest import approx

from tests.appraisal_cases import EXAMPLES


def ranked(wycena, tmp_path, text):
    (path := tmp_path / "projects.csv").write_text(text)
    return wycena("rank", path, "--rate", "10%", "--json").json


def test_npv_decides_where_irr_disagrees(wycena, tmp_path):
    found = ranked(wycena, tmp_path, "small;large\n-100;-1000\n150;1230\n")
    assert [project["name"] for project in found["projects"]] == ["large", "small"]
    assert found["ranked_by"] == "npv"
    # The larger one pays 1,080 for a further 900.
    assert found["crossovers"][0]["rates"] == approx([0.2])
    assert [warning["code"] for warning in found["warnings"]] == ["irr_disagrees"]


def test_unequal_lives_are_chained(wycena, tmp_path):
    found = ranked(wycena, tmp_path, "long;short\n-100;-100\n50;70\n50;70\n50;\n")
    short, long = found["projects"]
    assert (short["name"], found["chain_years"], found["ranked_by"]) == ("short", 6, "chain_npv")
    assert short["chain_npv"] == approx(pyxirr.npv(0.1, [-100, 70, -30, 70, -30, 70, 70]))
    assert long["chain_npv"] == approx(pyxirr.npv(0.1, [-100, 50, 50, -50, 50, 50, 50]))
    assert short["indicators"]["equivalent_annuity"] == approx(70 - 100 * 1.21 / 2.1)
    assert "lives_differ" in [warning["code"] for warning in found["warnings"]]


def test_warns_that_a_closing_dash_lengthens_a_life(wycena, tmp_path):
    found = ranked(wycena, tmp_path, "long;short\n-100;-100\n50;70\n50;70\n50;-\n")
    (warning,) = (each for each in found["warnings"] if each["code"] == "ends_with_no_flow")
    assert "'short' ends with no flow, and its life still counts as 3" in warning["message"]


def test_appraisals_compete_at_their_own_rates_or_a_common_one(wycena):
    files = [EXAMPLES / f"wind-farm-{name}.yaml" for name in ("target-costing", "financed")]
    own = wycena("rank", *files, "--json").json["projects"]
    assert [each["indicators"]["npv"] for each in own] == approx([12.24e6, -32.73e6], abs=5e3)
    # Wójcik and Woźniak's headline.
    common = wycena("rank", *files, "--rate", "0.09931", "--json").json["projects"]
    assert common[0]["indicators"]["npv"] == approx(78.80e6, abs=5e3)
    assert "Crossover rates" in wycena("rank", *files, "--view", "all-capital").out


def test_refuses_what_cannot_be_ranked(wycena, tmp_path):
    (path := tmp_path / "one.csv").write_text("-100\n120\n")
    assert "was given 1" in wycena("rank", path, "--rate", "0.1").err
    assert "Add --rate" in wycena("rank", path, path).err
    assert "no cash flows to rank" in wycena("rank", EXAMPLES / "heating.yaml", path).err
