import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from data import EXAMPLES
from tests.examples import PV, PV_PROJECT, WAREHOUSE, WIND, WIND_PROJECT, given, override


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXAMPLES, tmp_path / "work") / "engagements"


@pytest.fixture
def value(wycena, folder):
    def run(name, changes=None):
        path = folder / "job.yaml"
        path.write_text(yaml.safe_dump(given(name, changes)))
        return wycena("value", path, "--direct", "--json")

    return run


def drawn(**inputs):
    return {"uncertainty": {"inputs": inputs}}


SPREAD = {"distribution": "normal", "spread": 0.1}
TRIANGLE = ("revenue_factor", "expenses_factor", "discount_rate")


@pytest.mark.parametrize(
    ("name", "changes", "says"),
    [
        (PV, {"land.sold_from": "2021-04-01"}, "land"),
        (PV, {"land.market": "podkarpacke"}, "Did you mean 'podkarpackie'?"),
        (PV, {"discount_rate.comparables": ["PV-1", "PV-2"]}, "too few comparables: 2"),
        (PV, {"discount_rate.comparables": ["PV-1", "PV-2", "PV-2"]}, "'PV-2' stands twice"),
        (PV, {"discount_rate.comparables": ["PV-1", "PV-2", "PV-9"]}, "PV-9"),
        (PV, {"construction.catalogue": "pv-2012"}, "Did you mean 'pv-2021'?"),
        (PV, {"construction.without": ["fense"]}, "Did you mean 'fence'?"),
        (PV, {"construction.units": None}, "a catalogue needs units"),
        (WIND, {"income.structure_tax.items": ["fence"]}, "'fence' is not among the cost items"),
        (PV, {"exchange_rates": None}, "the rate for EUR is missing"),
        (PV, {"land.parcels.0.grades.access": 4}, "land.parcels[0].grades.access"),
        (PV, {"overrides.discount_rate": override(6.3)}, "write 0.063 for 6.3%"),
        (PV, {"overrides.discount_rate": {"value": 0.06}}, "'reason' is missing"),
        (PV_PROJECT, {"discount_rate.bond_yield": 1.7}, "write 0.017 for 1.7%"),
        (PV_PROJECT, {"discount_rate.inflation": -0.05}, "must be between 0 and 100%"),
        (PV, {"forecast.wear_rate": "1%"}, "6.3% is 0.063"),
        (
            PV,
            {"forecast.wear_rat": 0.01},
            "forecast.wear_rat: unknown key. Did you mean 'wear_rate'",
        ),
        (PV, {"income.expenses_pln.depreciation": 1}, "before depreciation"),
        (PV, {"income.expenses_pln.land_tax": 1}, "'land_tax' stands twice"),
        (PV, {"scenarios": [{"name": "x"}]}, "scenarios would have no effect"),
        (PV, {"income.energy_mwh": 1e200}, "income.energy_mwh: should be less than"),
        (PV, {"overrides.discount_rate": override(1e-300)}, "should be greater than"),
        (PV, {"forecast": None}, "forecast is missing"),
        (PV, {"id": "../up"}, "cannot be an id"),
        (PV, {"valuation_date": "2019-12-30", "land.min_area_m2": 0}, "no statement for a whole"),
        (WIND_PROJECT, {"scenarios.1.loan": None}, "with no loan terms"),
        (WIND_PROJECT, {"scenarios.1.grant_share": 0.95}, "exceed the total cost"),
        (WAREHOUSE, {"forecast.years": 5}, "after the forecast's 5 years"),
        (WAREHOUSE, {"valuation_date": "2026-08-01"}, "synthetic-eur"),
        (
            WAREHOUSE,
            {"discount_rate.bond_yield": {"series": "synthetic-eur"}},
            "needs fraction, but 'synthetic-eur' is in PLN/EUR",
        ),
        (PV, drawn(discount_rat=SPREAD), "Did you mean 'discount_rate'?"),
        (PV, {"uncertainty": {"cases": {"x": {"discount_rate": 7}}}}, "discount_rate cannot be 7"),
        (
            PV,
            drawn(revenue_factor={"distribution": "pert", "low": 2, "high": 3}),
            "outside its range",
        ),
        (
            PV,
            drawn(**dict.fromkeys(TRIANGLE, SPREAD))
            | {
                "uncertainty.correlations": [
                    {"between": [TRIANGLE[i - 1], TRIANGLE[i]], "value": -0.9} for i in range(3)
                ]
            },
            "contradict",
        ),
    ],
)
def test_a_refusal_names_the_file_and_cause_and_stores_no_run(wycena, value, name, changes, says):
    refused = value(name, changes)
    assert (refused.status, refused.out) == (2, "")
    assert refused.err.startswith("Error: job.yaml")
    assert says in refused.err
    assert wycena("history", "--json").json == []


def test_a_comparable_that_earns_more_than_its_worth_is_refused(value, folder):
    table = folder.parent / "comparables.csv"
    table.write_text(table.read_text().replace("3,3000;55;12 265 900", "3,3000;1;12 266"))
    assert "PV-1: its income of 801,680 zł is not between zero and its worth" in value(PV).err


def test_a_valuation_on_mistyped_statements_warns(value):
    files = [name.replace("wind.csv", "wind-with-typos.csv") for name in given(WIND)["files"]]
    warnings = value(WIND, {"files": files}).json["warnings"]
    doubts = [each["message"] for each in warnings if each["code"] == "doubtful_statement"]
    assert [doubt[:16] for doubt in doubts] == ["WF-2 (management", "WF-3 (certificat"]


def test_a_series_gives_the_value_in_force_and_warns_when_stale(value):
    october = value(WAREHOUSE, {"valuation_date": "2026-11-29"}).json
    assert [used["point"]["value"] for used in october["series"]] == [4.259]
    assert "stale_series" not in json.dumps(october["warnings"])
    assert "stale_series" in json.dumps(value(WAREHOUSE, {"valuation_date": "2028-01-31"}).json)


def test_each_valuation_is_the_next_version(value):
    assert [value(PV).json["run_id"] for _ in range(2)] == [f"{PV}-v1", f"{PV}-v2"]


def test_the_summary_shows_the_value_each_stage_and_users_text_as_typed(wycena, folder):
    path = folder / "job.yaml"
    changes = {"title": "[red]Farma\x1b[2J", "overrides.land_value_pln": override(4_850_000)}
    path.write_text(yaml.safe_dump(given(PV, changes)))
    shown = wycena("value", path, "--direct", "--no-report").out
    # From cases/expected.json.
    for text in ("12,656,860", "3,481,877", "884,747", "6.16%", "a test", "[red]Farma?[2J"):
        assert text in shown


def test_the_summary_does_not_call_equity_after_a_loan_a_market_value(wycena, folder):
    lines = wycena("value", folder / f"{WIND_PROJECT}.yaml", "--direct", "--no-report").out
    assert re.search(r"equity +Market value +4,193,442", lines)
    assert re.search(r"grant-and-loan +Equity's value, after the loan +44,873,343", lines)


def test_init_keeps_what_is_there_and_its_examples_value(wycena, tmp_path):
    own = tmp_path / "start" / "comparables.csv"
    written = wycena("init", own.parent, "--json").json["written"]
    assert wycena("value", own.parent / "engagements" / f"{PV}.yaml", "--direct", "--json").json
    assert Path(written[0]).stem == "solar-on-leased-land"
    own.write_text("mine")
    assert wycena("init", own.parent, "--json").json == {"written": [], "kept": written}
    assert own.read_text() == "mine"


@pytest.mark.parametrize(
    ("words", "never"),
    [
        (["--help"], {"prefect", "pandas", "numpy", "duckdb"}),
        (["demo", "--direct", "--json"], {"prefect", "matplotlib", "typst", "scipy.stats"}),
    ],
)
def test_a_command_imports_only_what_it_needs(workspace, words, never):
    code = f"import sys; from cli.main import main; main({words}); print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not never & set(ran.stdout.splitlines()[-1].split())
    assert not workspace.reports.exists()


def test_a_market_and_an_area_are_enough(wycena, tmp_path):
    prices = [280, 310, 300, 290, 305, 320, 295, 30_000]
    rows = [f"2021-06-{day:02};{day}/1;1000;{1000 * price}" for day, price in enumerate(prices, 1)]
    header = "Data transakcji;Nr działki;Pow. [m2];Cena [zł]"
    (tmp_path / "town.csv").write_text("\n".join([header, *rows]), "utf-8")
    (tmp_path / "plot.yaml").write_text(
        "{id: plot, valuation_date: 2021-07-31, files: [town.csv],"
        " land: {market: town, parcels: [{area_m2: 1000}]}}"
    )
    printed = wycena("value", tmp_path / "plot.yaml", "--direct").out
    # The median of the seven sound prices.
    assert "300,000" in printed and "a gross outlier" in printed


def test_the_demo_adds_a_case_of_today_after_the_papers_four(wycena):
    runs = wycena("demo", "--direct", "--json").json
    assert [run["conventions"] for run in runs] == ["thesis"] * 4 + ["practice"]
