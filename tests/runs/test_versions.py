"""Each step of a bridge is held to separate valuations of the changed engagement."""

import itertools
import shutil

import pytest

from data import EXAMPLES
from tests.examples import (
    BARE_LAND,
    HOURLY,
    LEASED_SOLAR,
    LET,
    NAMES,
    PERMITTED,
    PLOT,
    PRACTICE_NAMES,
    PV,
    WIND_PROJECT,
    evidence,
    override,
    run_of,
)
from wycena.methods.revisions import REVISIONS
from wycena.runs.versions import compare, replay
from wycena.valuation.chain import value


def moved(bridge):
    return {"+".join(s.causes): s.change_pln for s in bridge.steps if abs(s.change_pln) > 1e-6}


@pytest.mark.parametrize(
    ("cause", "key", "new"),
    [
        ("date", "valuation_date", "2021-09-30"),
        ("sales", "land.min_area_m2", 9000),
        ("land", "land.method", "regression"),
        ("costs", "construction.units", 7),
        ("income", "income.energy_mwh", 15000),
        ("rate", "overrides.discount_rate", override(0.07)),
        ("financing", "scenarios.1.loan.rate", 0.07),
    ],
)
def test_one_change_moves_one_step(cause, key, new):
    before, after = run_of(WIND_PROJECT), run_of(WIND_PROJECT, {key: new}, version=2)
    comparison = compare(before, after)
    gap = after.result.scenarios[1].market_value_pln - before.result.scenarios[1].market_value_pln
    assert moved(comparison.bridges[1]) == {cause: pytest.approx(gap)}
    assert comparison.changed_keys[0].name.startswith(key.split(".")[0])


def test_a_bridge_between_any_two_valuations_sums_exactly():
    runs = [*map(run_of, NAMES[:4]), run_of(PV, BARE_LAND), *map(run_of, PRACTICE_NAMES[:4])]
    for before, after in itertools.permutations(runs, 2):
        for bridge in compare(before, after).bridges:
            assert "formulas" not in moved(bridge)
            assert bridge.start_pln + sum(s.change_pln for s in bridge.steps) == pytest.approx(
                bridge.end_pln, abs=1e-6
            )


def test_changed_rows_are_listed():
    first, second, *rest = evidence(PV).sales
    corrected = second.model_copy(update={"price_pln": 800_000.0})
    after = run_of(PV, rows=evidence(PV).model_copy(update={"sales": (corrected, *rest)}))
    comparison = compare(run_of(PV), after)
    assert {change.name: change.after for change in comparison.changed_rows} == {
        f"sale {first.sale_id}": None,
        f"sale {second.sale_id}: price_pln": 800_000,
    }
    assert list(moved(comparison.bridges[0])) == ["sales"]


def test_a_figure_that_todays_formulas_do_not_give_is_shown():
    run = run_of(PV)
    scenario = run.result.scenarios[0].model_copy(update={"market_value_pln": 12e6})
    old = run.model_copy(
        update={"result": run.result.model_copy(update={"scenarios": (scenario,)})}
    )
    [difference] = replay(old).differences
    assert (difference.name, difference.before) == ("scenarios.base.market_value_pln", 12e6)
    assert moved(compare(old, run).bridges[0]) == {"formulas": pytest.approx(567_784.33)}


@pytest.mark.parametrize(
    ("command", "file"),
    [
        ("value", f"engagements/{PV}.yaml"),
        ("value", "engagements/synthetic-warehouse.yaml"),
        ("appraise", "appraisals/trzebiatow-after-tax.yaml"),
    ],
)
def test_a_run_replays_after_later_data_and_without_its_files(wycena, tmp_path, command, file):
    folder = shutil.copytree(EXAMPLES, tmp_path / "work")
    run_id = wycena(command, folder / file, "--direct", "--json").json["run_id"]
    for deeds in (*folder.glob("deeds/*"), folder / "synthetic/synthetic-industrial.csv"):
        lines = deeds.read_text().splitlines()
        cells = lines[1].split(";")
        cells[0], cells[2], cells[5] = "99", "1/1", "2 000 000"
        deeds.write_text("\n".join([*lines, ";".join(cells)]))
    later = wycena(command, folder / file, "--direct", "--json").json["run_id"]
    shutil.rmtree(folder)
    assert wycena("replay", run_id, "--json").json["confirmed"]
    assert "Confirmed" in wycena("replay", later).out
    assert len(wycena("diff", run_id, later, "--json").json["changed_rows"]) >= 1
    assert "Bridge: " in wycena("diff", run_id, later).out


def test_an_appraisals_bridge_has_a_step_for_each_changed_key(wycena, tmp_path):
    path, npvs = tmp_path / "plan.yaml", []
    for outlay, earned in ((100, 55), (120, 55), (120, 66)):
        path.write_text(
            "{id: plan, title: Plan, method: financial_model, first_year: 2026, operating_years: 1,"
            f" indexation_rate: 0, outlays: [{{name: hall, amount_pln: {outlay}}}],"
            f" revenue: [{{name: rent, amount_pln: {earned}}}], income_tax: {{kind: none}},"
            " capital: {cost_of_equity: 0.1}}"
        )
        npvs.append(wycena("appraise", path, "--direct", "--json").json["headline"]["value"])
    [bridge] = wycena("diff", "plan-v1", "plan-v3", "--json").json["bridges"]
    # 20 more in year 0, and 11 more in year 1 at 10%.
    steps = {step["causes"][0]: step["change_pln"] for step in bridge["steps"]}
    assert steps == pytest.approx({"outlays": -20, "revenue": 10})
    assert (bridge["start_pln"], bridge["end_pln"]) == (npvs[0], npvs[2])


def test_a_run_replays_under_its_own_rules_and_names_the_later_ones():
    first, *rest = evidence(PV).sales
    wild = first.model_copy(update={"price_pln": 50 * first.price_pln})
    rows = evidence(PV).model_copy(update={"sales": (wild, *rest)})
    new = run_of(PV, BARE_LAND, rows=rows, version=2)
    old = new.model_copy(update={"result": value(new.spec, rows, REVISIONS[0])})
    assert old.result.land.sales == new.result.land.sales + 1
    assert replay(old).confirmed and replay(new).confirmed
    assert "outliers" in replay(old).later_corrections[0]
    assert replay(new).later_corrections == ()
    assert list(moved(compare(old, new).bridges[0])) == ["formulas"]
    assert moved(compare(old, old).bridges[0]) == {}


def test_a_revaluations_ageing_belongs_to_the_date():
    later = {"valuation_date": "2022-05-31", "forecast.years_in_service": 8}
    after = run_of(PV, later, version=2).model_copy(update={"origin": "monitoring"})
    assert list(moved(compare(run_of(PV), after).bridges[0])) == ["date"]


@pytest.mark.parametrize(
    ("name", "cause", "changes"),
    [
        (LET, "income", {"income.rent_roll.0.ends": "2031-06-30"}),
        (LET, "exchange", {"exchange_rates.EUR": 4.5}),
        (LET, "rate", {"discount_rate.premium": 0.04}),
        (LEASED_SOLAR, "land", {"land.parcels.0.area_m2": 100_000}),
        (PLOT, "land", {"land.parcels.0.grades.region": 5}),
        (HOURLY, "income", {"income.streams.0.hours": None}),
        (
            PERMITTED,
            "project",
            {"project.reached": "under_construction", "project.works_done": 0.3},
        ),
        (PERMITTED, "costs", {"construction.items.1.cost_pln": 140e6}),
        (WIND_PROJECT, "conventions", {"conventions": "practice"}),
    ],
)
def test_one_change_moves_one_step_in_practice(name, cause, changes):
    named = {"forecast.residual": "land"} if name == WIND_PROJECT else {}
    runs = run_of(name, named), run_of(name, named | changes, version=2)
    for before, after in (runs, runs[::-1]):
        start, end = (run.result.scenarios[0].market_value_pln for run in (before, after))
        assert moved(compare(before, after).bridges[0]) == {cause: pytest.approx(end - start)}


def test_a_loan_sized_on_a_named_case_keeps_its_bridge(wycena, tmp_path):
    text = (EXAMPLES / "appraisals/wind-farm-project-finance.yaml").read_text("utf-8")
    text, path = text.replace("sized_on: P90", "sized_on: niska cena"), tmp_path / "farm.yaml"
    for each in (text, text.replace("4200000}", "4500000}")):
        path.write_text(each, "utf-8")
        wycena("appraise", path, "--direct", "--json")
    ids = (f"wind-farm-project-finance-v{version}" for version in (1, 2))
    [bridge] = wycena("diff", *ids, "--json").json["bridges"]
    assert [step["causes"] for step in bridge["steps"]] == [["costs"]]
