import json

import pytest
from pytest import approx

from tests.appraisal_cases import CASES


@pytest.mark.parametrize("case", json.loads((CASES / "cash-flows.json").read_text()))
def test_known_cases(wycena, tmp_path, case):
    (path := tmp_path / "flows.txt").write_text("\n".join(map(str, case["flows"])))
    words = ["--rate", case.get("rate", 0.05), "--json"]
    if "mirr" in case:
        words += ["--finance-rate", case["finance_rate"]]
        words += ["--reinvestment-rate", case["reinvest_rate"]]
    found = wycena("indicators", path, *words).json
    found["payback"] = found["payback_years"]
    for key in case.keys() & {"irr", "mirr", "npv", "payback"}:
        assert found[key] == approx(case[key], rel=0, abs=1e-8)


@pytest.fixture
def flows(tmp_path):
    (path := tmp_path / "flows.csv").write_text("Rok;A;B\n0;-100;-100\n1;230;60\n2;-132;60\n")
    return path


@pytest.mark.parametrize("rate", ["0.15", "0,15", "15%"])
def test_says_when_there_are_several_roots(wycena, flows, rate):
    out = wycena("indicators", flows, "--rate", rate, "--column", "A").out
    assert "15.00%" in out
    assert "2 rates of return (10.00%, 20.00%)" in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--rate", "8"], "Write 0.08 or 8%"),
        (["--rate", "-1"], "not a usable rate"),
        (["--rate", "nan"], "not a usable rate"),
        (["--rate", "0.1"], "--column"),
        (["--rate", "0.1", "--column", "C"], "no column 'C'"),
    ],
)
def test_refuses(wycena, flows, words, cause):
    outcome = wycena("indicators", flows, *words)
    assert outcome.status == 2
    assert cause in outcome.err
