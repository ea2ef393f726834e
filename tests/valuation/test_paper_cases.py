"""The four cases of Polny (2021). cases/expected.json is a separate calculation of its method."""

import json
from pathlib import Path

import pytest

from tests.examples import ENGAGEMENTS, valued

EXPECTED = json.loads((Path(__file__).parents[1] / "cases" / "expected.json").read_text())


def assert_holds(actual, expected):
    if isinstance(expected, dict):
        for key, inner in expected.items():
            assert_holds(actual[key], inner)
    elif isinstance(expected, list):
        for each, inner in zip(actual, expected, strict=True):
            assert_holds(each, inner)
    elif isinstance(expected, float):
        assert actual == pytest.approx(expected, rel=1e-6)
    else:
        assert actual == expected


@pytest.mark.parametrize("name", EXPECTED)
def test_the_command_gives_the_computed_figures(wycena, name):
    printed = wycena("value", ENGAGEMENTS / f"{name}.yaml", "--direct", "--json").json
    assert_holds(printed, EXPECTED[name]["computed"])
    assert (printed["run_id"], printed["engagement"]) == (f"{name}-v1", name)
    assert all(warning["code"] and warning["message"] for warning in printed["warnings"])
    for scenario in printed["scenarios"]:
        # 1.959964 is the normal quantile for 95%, from tables.
        margin = 1.959964 * scenario["std_dev_pln"]
        assert scenario["low_pln"] == pytest.approx(scenario["market_value_pln"] - margin)
        assert scenario["high_pln"] == pytest.approx(scenario["market_value_pln"] + margin)


@pytest.mark.parametrize("name", EXPECTED)
def test_overrides_reproduce_the_printed_values(name):
    case = EXPECTED[name]["with_overrides"]
    valuation = valued(name, {"overrides": case["overrides"]})
    values = {each.name: each.market_value_pln for each in valuation.scenarios}
    assert values == pytest.approx(case["market_value_pln"], rel=1e-6)
    tolerance = 0.001 * valuation.total_cost_pln
    assert values == pytest.approx(case["printed_market_value_pln"], abs=tolerance)
    land = valuation.overrides[0]
    assert land.computed == pytest.approx(EXPECTED[name]["computed"]["land"]["value_pln"])
    assert land.reason == "as printed in Polny (2021)"
