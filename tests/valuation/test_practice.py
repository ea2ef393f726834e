"""Today's practice. Other than the stored cases, each expected value is worked in its test."""

from datetime import date, timedelta

import pytest
import pyxirr
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from schemas.engagement import Engagement
from schemas.evidence import Evidence
from tests import examples
from tests.examples import override
from tests.practice import (
    CASES,
    EXAM,
    EXPECTED_PLN,
    MID_YEAR,
    PLOT,
    SOLAR,
    WAREHOUSE,
    WIND,
    engagement,
    first,
    valued,
    worth,
)
from wycena.errors import InputError
from wycena.valuation.chain import value
from wycena.what_if.inputs import SpecInputs

few = settings(max_examples=20)
QUICK = {"uncertainty": {"draws": 0, "sensitivity": []}}
# 1,000 a year for four years, at 10%, with no indexation.
FLAT = QUICK | {
    "income": {"method": "profits", "revenue_pln": {"takings": 1000}},
    "forecast": {"years": 4, "indexation_rate": 0, "residual": "none"},
    "discount_rate": {"method": "given", "rate": 0.1, "reason": "a test"},
}
BUILT = {"construction": {"items": [{"name": "hall", "cost_pln": 8000}]}}
OWNED = {
    "land": {"parcels": [{"name": "1", "area_m2": 100}]},
    "overrides.land_value_pln": override(2000),
}


def npv(*flows):
    return pyxirr.npv(0.1, [0, *flows])


def incomes(changes):
    return [year.net_operating_income_pln for year in first(SOLAR, FLAT | changes).years]


def rents(changes=None, **lease):
    roll = {"method": "investment", "vacancy_rate": 0, "rent_roll": [{"name": "A"} | lease]}
    return incomes({"income": roll} | (changes or {}))


@pytest.mark.parametrize("name", EXPECTED_PLN)
def test_each_case_gives_its_value(name):
    assert worth(name) == pytest.approx(EXPECTED_PLN[name], abs=0.006)


@pytest.mark.parametrize("name", [*EXPECTED_PLN, WIND])
def test_a_case_is_stored_and_replays(wycena, name):
    run = wycena("value", CASES / f"{name}.yaml", "--direct", "--no-report", "--json").json
    assert run["scenarios"][0]["market_value_pln"] == pytest.approx(worth(name))
    assert wycena("replay", run["run_id"], "--json").json["confirmed"]


@pytest.mark.parametrize("name", [*EXPECTED_PLN, WIND])
@pytest.mark.parametrize("timing", ["end_year", "mid_year"])
def test_the_printed_figures_add_up(name, timing):
    scenario = first(name, QUICK | {"forecast.timing": timing})
    present = 0
    for y in scenario.years:
        income = sum(y.revenue_pln.values()) - sum(y.deduction_lines_pln.values())
        closing = y.one_off_pln + y.developer_profit_pln
        assert y.cash_flow_pln == pytest.approx(income - y.outlay_pln - closing)
        present += (income - y.outlay_pln) * y.discount_factor
        present -= closing * (y.year_end_discount_factor or y.discount_factor)
    left = scenario.residual
    if left.method == "capitalised":
        income = sum(left.revenue_pln.values()) - sum(left.deduction_lines_pln.values())
        present += income / left.capitalisation_rate * left.discount_factor
    else:
        present += left.in_todays_prices_pln * left.price_index * left.discount_factor
    assert present == pytest.approx(scenario.market_value_pln)


@pytest.mark.parametrize("name", [MID_YEAR, WAREHOUSE, PLOT, WIND])
def test_any_number_varied_as_a_case_gives_what_its_own_file_would(name):
    spec = engagement(name)
    inputs = SpecInputs(spec, ("construction", "income", "forecast", "discount_rate", "project"))
    moved = {key: x * 0.9 + 0.01 for key, x in inputs.values.items()}
    cases = {key: {key: x} for key, x in moved.items() if inputs.accepts(key, x)}
    varied = first(name, {"uncertainty": {"cases": cases, "sensitivity": list(cases)}})
    assert len(cases) > 3
    for case in varied.uncertainty.cases:
        alone = value(inputs.changed(engagement(name, QUICK), case.inputs), Evidence())
        assert case.value_pln == pytest.approx(alone.scenarios[0].market_value_pln), case.name


def test_the_conventions_are_only_options():
    options = {
        "forecast.residual": "land",
        "forecast.wear_applies_to": "output",
        "forecast.income_stated": "today",
        "forecast.residual_basis": "market",
        "income.structure_tax.indexation_rate": 0,
        "interval": "simulated",
        "land.method": "best",
        "land.weighs_contrary_size": False,
        "report.formats": ["html", "pdf", "docx", "xlsx"],
    }
    named = {"conventions": "practice", "forecast.residual": "land", "land.method": None}
    practice = examples.engagement(examples.PV, named)
    assert practice.model_dump(exclude={"conventions"}) == examples.engagement(
        examples.PV, options
    ).model_dump(exclude={"conventions"})
    for dump in (practice.model_dump(), practice.model_dump(exclude_unset=True), dict(practice)):
        assert Engagement.model_validate(dump) == practice


def test_an_option_that_is_given_stands():
    spec = engagement(SOLAR, {"income.structure_tax.indexation_rate": "inflation"})
    taxes = [
        y.deduction_lines_pln["structure_tax"] for y in value(spec, Evidence()).scenarios[0].years
    ]
    assert taxes[:2] == pytest.approx([120_000 * 1.02, 120_000 * 1.02**2])


@few
@given(
    rate=st.floats(0.03, 0.2),
    inflation=st.floats(-0.02, 0.08),
    wear=st.floats(0, 0.03),
    years=st.integers(1, 30),
    early=st.sampled_from([0, 0.5]),
)
def test_a_plant_on_its_own_land(rate, inflation, wear, years, early):
    income = {
        "method": "profits",
        "energy_mwh": 10,
        "energy_pln_per_mwh": 400,
        "curtailment": {"share": 0.1, "compensated_share": 0.3},
        "expenses_pln": {"upkeep": 500},
        "structure_tax": {"rate": 0.02, "base_pln": 5000},
    }
    forecast = {
        "years": years,
        "years_in_service": 7,
        "wear_rate": wear,
        "indexation_rate": inflation,
        "timing": "mid_year" if early else "end_year",
        "residual": "land",
        "decommissioning": {"cost_pln": 300},
    }
    changes = {"income": income, "forecast": forecast, "discount_rate.rate": rate}
    expected = (2000 - 300) * ((1 + inflation) / (1 + rate)) ** years + sum(
        ((9.3 * 400 * (1 - wear) ** t - 500) * (1 + inflation) ** t - 100) / (1 + rate) ** t
        for t in (y - early for y in range(1, years + 1))
    )
    assert worth(SOLAR, FLAT | OWNED | changes) == pytest.approx(expected)


@few
@given(rate=st.floats(0.06, 0.2), growth=st.floats(0, 0.04), years=st.integers(1, 30))
def test_a_lasting_rent_is_worth_gordons_value_whatever_the_horizon(rate, growth, years):
    forecast = {"years": years, "indexation_rate": growth, "residual": "capitalised"}
    changes = {"forecast": forecast, "discount_rate.rate": rate}
    changes["capitalisation_rate"] = rate - growth
    assert worth(PLOT, QUICK | changes) == pytest.approx(290_000 * (1 + growth) / (rate - growth))


@pytest.mark.parametrize(
    ("changes", "left"),
    [
        ({}, 0),
        ({"forecast.residual": 5000}, 5000 * 1.02**4),
        ({"forecast.residual": 5000, "forecast.residual_basis": "unchanged"}, 5000),
        (OWNED | {"forecast.residual": "land"}, 2000 * 1.02**4),
        (BUILT | {"forecast.residual": "depreciated_cost", "forecast.life_years": 8}, 0),
        (
            BUILT | OWNED | {"forecast.residual": "depreciated_cost", "forecast.life_years": 40},
            (2000 + 8000 * 0.75) * 1.02**4,
        ),
    ],
)
def test_each_residual_falls_in_the_last_year(changes, left):
    aged = {"forecast.indexation_rate": 0.02, "forecast.years_in_service": 6}
    flows = [1000 * 1.02**y for y in range(1, 5)]
    assert worth(SOLAR, FLAT | aged | changes) == pytest.approx(npv(*flows) + left / 1.1**4)


def test_no_contract_that_ends_is_capitalised():
    streams = [
        {
            "name": "PPA",
            "kind": "fixed_price",
            "price_pln_per_mwh": 900,
            "indexation_rate": 0,
            "years": 9,
        },
        {"name": "market", "kind": "market", "price_pln_per_mwh": 400, "capture_rate": 0.5},
    ]
    income = {"method": "profits", "energy_mwh": 10, "streams": streams}
    income["revenue_pln"] = {"capacity": {"amount_pln": 70, "ends": "2040-12-31"}, "mast": 5}
    changes = {"income": income, "forecast.residual": "capitalised", "capitalisation_rate": 0.08}
    left = first(SOLAR, FLAT | changes | {"forecast.wear_rate": 0.01}).residual
    assert (left.income_year, left.year) == (5, 4)
    assert left.value_pln == pytest.approx((10 * 0.99**5 * 200 + 5) / 0.08)


@pytest.mark.parametrize(
    ("terms", "amounts"),
    [
        ({"amount_pln": 100, "starts": "2028-07-01", "ends": "2029-03-31"}, [0, 50, 25, 0]),
        ({"amount_pln": 100, "years": 2, "indexation_rate": 0.1}, [110, 121, 0, 0]),
        ({"path_pln": {2027: 10, 2029: 30}, "indexation_rate": 0.1}, [10, 20, 30, 33]),
        ({"share_of_revenue": 0.05, "starts": "2029-01-01"}, [0, 0, 50, 50]),
        (
            {"share_of_revenue": 0.05, "at_least_pln": 40, "indexation_rate": 0.1},
            [50, 50, 53.24, 58.564],
        ),
    ],
)
@pytest.mark.parametrize(("block", "sign"), [("expenses_pln", -1), ("revenue_pln", 1)])
def test_a_line_has_its_own_terms(terms, amounts, block, sign):
    expected = [1000 + sign * amount for amount in amounts]
    assert incomes({f"income.{block}.line": terms}) == pytest.approx(expected)


def test_figures_by_calendar_year_change_on_new_years_day():
    market = {"name": "m", "kind": "market", "price_pln_per_mwh": 100}
    changes = {
        "valuation_date": "2026-09-30",
        "forecast.wear_rate": 0,
        "income.energy_mwh": 10,
        "income.streams": [market | {"capture_rate": {2027: 0.8, 2029: 0.6}}],
        "income.expenses_pln": {
            "path": {"path_pln": {2026: 400, 2027: 0}},
            "balancing": {"pln_per_mwh": 5},
        },
    }
    assert incomes(changes) == pytest.approx([1800 - 150, 1725 - 50, 1625 - 50, 1600 - 50])


def test_a_lease_has_steps_free_months_a_void_and_a_reversion():
    lease = {
        "area_m2": 10,
        "rent_per_m2_month": 2.5,
        "currency": "EUR",
        "indexation_rate": 0,
        "starts": "2027-04-01",
        "rent_free_months": 3,
        "ends": "2029-06-30",
        "steps": [{"starts": "2028-10-01", "rent_per_year": 600}],
        "then": {"rent_per_year": 1200, "currency": "PLN", "void_months": 7}
        | {"rent_free_months": 2, "vacancy_rate": 0.1},
    }
    changes = {"exchange_rates": {"EUR": 4}, "forecast.indexation_rate": 0.02}
    assert rents(changes, **lease) == pytest.approx([600, 900 + 600, 1200, 900 * 0.9 * 1.02**4])


def test_the_periods_of_a_lease_are_given_by_date():
    periods = [p for p in valued(WAREHOUSE).income.lease_periods if p.lease == "A"]
    assert [(p.kind, p.starts, p.ends, p.yearly_rent_pln) for p in periods] == [
        ("contract", None, date(2028, 12, 31), 1_656_000),
        ("void", date(2029, 1, 1), date(2029, 9, 30), 0),
        ("market", date(2029, 10, 1), None, 1_440_000),
    ]


@few
@given(day=st.dates(date(2026, 1, 1), date(2032, 1, 1)), void=st.floats(0, 12))
def test_a_void_costs_its_months_wherever_it_falls(day, void):
    ends = max(day, date(2026, 12, 31))
    then = {"rent_per_year": 1200, "void_months": void}
    paid = rents({"forecast.years": 7}, rent_per_year=1200, ends=ends, then=then)
    assert sum(paid) == pytest.approx(7 * 1200 - 100 * void)
    step = {"starts": day + timedelta(1), "rent_per_year": 1200}
    assert rents(rent_per_year=1200, indexation_rate=0, steps=[step]) == pytest.approx([1200] * 4)


def test_the_value_is_split_only_with_both_land_and_construction():
    for changes in ({}, OWNED, BUILT, BUILT | {"land": OWNED["land"]}):
        assert first(SOLAR, FLAT | changes).land_part_pln is None
    both = first(SOLAR, FLAT | BUILT | OWNED)
    assert both.land_part_pln == pytest.approx(0.2 * both.market_value_pln)


def test_leased_parcels_bear_the_land_tax():
    assert incomes({"land": OWNED["land"], "income.land_tax_pln_per_m2": 1.5}) == [850] * 4


PROJECT = (
    FLAT
    | OWNED
    | {
        "stage": "project",
        "construction.items": [
            {"name": "design", "cost_pln": 100, "phase": "preparation"},
            {"name": "hall", "cost_pln": 900},
        ],
        "forecast.residual": "land",
    }
)
FINISHED = npv(1000, 1000, 1000, 3000)


@pytest.mark.parametrize(
    ("project", "outlays"),
    [
        ({"reached": "planned"}, [100, 900]),
        ({"reached": "land_bought"}, [100, 900]),
        ({"reached": "permitted"}, [900]),
        ({"reached": "under_construction", "works_done": 0.5}, [450]),
        ({"reached": "finished"}, []),
    ],
)
@pytest.mark.parametrize("of", ["remaining_costs", "finished_value"])
def test_a_project_is_worth_its_finished_value_less_costs_and_profit(project, outlays, of):
    profit = 0.2 * sum(outlays) * (1 if of == "remaining_costs" else FINISHED / 1000)
    project = project | {"developer_profit": {"share": 0.2, "of": of}}
    scenario = first(SOLAR, PROJECT | {"project": project})
    factor, parts = 1.1 ** -len(outlays), scenario.project
    assert scenario.market_value_pln == pytest.approx(
        (FINISHED - profit) * factor - npv(0, *outlays) * 1.1
    )
    assert parts.on_completion_pln == parts.finished_today_pln == pytest.approx(FINISHED)
    assert scenario.market_value_pln == pytest.approx(
        parts.finished_pln - parts.outlays_pln - parts.developer_profit_pln
    )
    spent = 3000 - sum(outlays)
    assert parts.gain_pln == pytest.approx(scenario.market_value_pln + profit * factor - spent)


@pytest.mark.parametrize(("timing", "early"), [("end_year", 0), ("mid_year", 0.5)])
def test_a_project_may_be_months_from_completion(timing, early):
    project = {"reached": "under_construction", "works_done": 0.5, "months_left": 15}
    changes = {"project": project, "forecast.timing": timing, "forecast.indexation_rate": 0.02}
    scenario, q = first(SOLAR, PROJECT | changes), 1.02 / 1.1
    earned = sum(1000 * q ** (1.25 + y - early) for y in range(1, 5)) + 2000 * q**5.25
    paid = 90 * q ** (0.25 - early / 4) + 360 * q ** (1.25 - early)
    assert scenario.market_value_pln == pytest.approx(earned - paid)
    present = sum(year.present_value_pln for year in scenario.years)
    assert present + scenario.residual.present_value_pln == pytest.approx(earned - paid)
    assert scenario.project.years_to_completion == 1.25


def test_a_finished_project_is_worth_what_the_operating_property_is():
    finished = {"project": {"reached": "finished"}}
    operating = worth(WIND, {"stage": "operating", "project": None})
    assert worth(WIND, finished) == pytest.approx(operating)
    assert first(WIND).project.finished_today_pln == pytest.approx(operating)


def test_a_loan_is_a_part_of_its_own():
    loan = {"name": "debt", "equity": 2e7, "loan": {"rate": 0.07, "years": 30}}
    scenario = first(WIND, {"scenarios": [loan], "forecast.timing": "mid_year"})
    parts = scenario.project
    assert scenario.is_after_loan
    assert scenario.market_value_pln == pytest.approx(
        parts.finished_pln - parts.outlays_pln - parts.developer_profit_pln - parts.loan_pln
    )


def test_the_interval_is_simulated_or_there_is_none():
    silent = first(SOLAR)
    assert (silent.low_pln, silent.high_pln, silent.uncertainty.simulation) == (None, None, None)
    assert "uncertainty.inputs" in silent.why_no_interval.message
    spread = {"revenue_factor": {"distribution": "normal", "spread": 0.1}}
    drawn = first(SOLAR, FLAT | {"uncertainty": {"inputs": spread}})
    assert drawn.interval_is_simulated
    assert drawn.high_pln / drawn.market_value_pln == pytest.approx(1.196, abs=0.01)


def test_a_contract_narrows_the_interval():
    price = {"income.streams.market.multiplier": {"distribution": "lognormal", "spread": 0.2}}
    changes = {"uncertainty.inputs": price, "uncertainty.draws": 500}
    contracted, merchant = (first(WIND, changes | {"income.streams.0.share": s}) for s in (1, 0))
    assert contracted.std_dev_pln < merchant.std_dev_pln / 3


def test_a_price_that_follows_inflation_does_so_in_a_case_too():
    cases = {"uncertainty.cases.high": {"forecast.indexation_rate": 0.05}}
    [high] = first(SOLAR, cases).uncertainty.cases
    fixed = {"forecast.indexation_rate": 0.05, "income.streams.0.indexation_rate": 0.05}
    assert high.value_pln == pytest.approx(worth(SOLAR, fixed))


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        (SOLAR, {"conventions": None}, "add conventions: practice"),
        (SOLAR, {"forecast.residual": None}, "none, land, capitalised"),
        (SOLAR, {"forecast.wear_rate": None}, "wear_rate is missing"),
        (SOLAR, {"forecast.residual": "land"}, "needs the land's value"),
        (SOLAR, {"forecast.residual": 0.3}, "is a share"),
        (SOLAR, {"forecast.residual": "depreciated_cost"}, "needs life_years"),
        (SOLAR, {"forecast.years": "payback"}, "construction is missing"),
        (SOLAR, {"income.land_tax_pln_per_m2": 1}, "needs an area"),
        (SOLAR, {"income.structure_tax.items": ["a"]}, "either base_pln or items"),
        (SOLAR, {"discount_rate.inflation": 0.02}, "holds inflation already"),
        (SOLAR, {"discount_rate.reason": None}, "premium and reason"),
        (SOLAR, {"interval": "method"}, "risk is missing"),
        (SOLAR, {"income.streams.1.index_ratio": 0.9}, "only a contract for difference"),
        (SOLAR, {"income.expenses_pln.x": {"path_pln": {2030: 5}}}, "Add a figure for 2027"),
        (SOLAR, {"income.expenses_pln.x": {"ends": "2030-01-01"}}, "give one of"),
        (PLOT, {"land": None}, "would have no effect"),
        (PLOT, {"land.method": "median"}, "market"),
        (PLOT, {"income.expenses_pln.x": {"pln_per_mwh": 5}}, "no energy_mwh"),
        (EXAM, {"income.rent_roll.0.then": None}, "needs the terms that follow"),
        (EXAM, {"income.rent_roll.0.ends": None}, "give ends"),
        (EXAM, {"income.rent_roll.0.rent_free_months": 2}, "give starts"),
        (EXAM, {"income.rent_roll.0.starts": "2033-01-01"}, "follow one another"),
        (
            EXAM,
            examples.CAPITALISED
            | {"discount_rate": None, "income.rent_roll.0.starts": "2027-09-01"},
            "steady income",
        ),
        (WIND, {"construction": None}, "construction is missing"),
    ],
)
def test_what_cannot_be_meant_is_refused(name, changes, message):
    with pytest.raises((ValidationError, InputError), match=message):
        valued(name, changes)
