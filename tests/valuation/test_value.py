"""Expected values are the method's formulas, worked again in plain Python in each test."""

import pytest
import pyxirr
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.examples import (
    BARE_LAND,
    CAPITALISED,
    NAMES,
    PV,
    SOLAR,
    WAREHOUSE,
    WIND_PROJECT,
    engagement,
    evidence,
    override,
    valued,
)
from wycena.valuation.chain import value

QUICK = {"uncertainty": {"draws": 0, "sensitivity": []}}
few = settings(max_examples=12)
# Land 200, design 30, permit 20, works 750; 100 a year for three years, at 10%.
SMALL = QUICK | {
    "construction": {
        "items": [
            {"name": "design", "cost_pln": 30, "phase": "preparation"},
            {"name": "building_permit", "cost_pln": 20, "phase": "preparation"},
            {"name": "hall", "cost_pln": 750},
        ]
    },
    "income": {"method": "profits", "revenue_pln": {"takings": 100}},
    "forecast": {"years": 3, "wear_rate": 0, "indexation_rate": 0},
    "discount_rate": {"method": "given", "rate": 0.1, "risk": 0.1, "reason": "a test"},
    "overrides": {"land_value_pln": override(200)},
    "scenarios": None,
}


def small_project(changes=None):
    return valued(WIND_PROJECT, SMALL | (changes or {})).scenarios[0]


def npv(*flows):
    return pyxirr.npv(0.1, [0, *flows])


@pytest.mark.parametrize(
    ("project", "outlays"),
    [
        ({}, [250, 750]),
        ({"building_years": 1}, [1000]),
        ({"building_years": 4}, [250, 250, 250, 250]),
        ({"building_years": 3, "works_by_year": [0.2, 0, 0.8]}, [400, 0, 600]),
        ({"reached": "land_bought"}, [50, 750]),
        ({"reached": "designed"}, [20, 750]),
        ({"reached": "permitted"}, [750]),
        ({"reached": "under_construction", "works_done": 0.4, "building_years": 4}, [200, 250]),
        ({"reached": "finished"}, []),
    ],
)
def test_what_is_spent_is_no_longer_an_outlay(project, outlays):
    scenario = small_project({"project": project})
    assert scenario.market_value_pln == pytest.approx(
        npv(*(-outlay for outlay in outlays), 100, 100, 100, 1000)
    )
    [reached] = (s for s in scenario.life_stages if s.stage == project.get("reached", "planned"))
    assert reached.value_pln == pytest.approx(scenario.market_value_pln)
    assert reached.land_pln + reached.documentation_pln + reached.works_pln == pytest.approx(
        1000 - sum(outlays)
    )


@pytest.mark.parametrize(
    ("financing", "outlays", "loan"),
    [
        ({"equity": "none"}, [0, 0], 1000),
        ({"equity": "land"}, [200, 0], 800),
        ({"equity": "land", "grant_share": 0.6}, [200, 0], 200),
        ({"equity": 400}, [250, 150], 600),
    ],
)
def test_a_free_loan_is_repaid_evenly_and_its_rest_comes_off_the_residual(financing, outlays, loan):
    terms = {"name": "x", "loan": {"rate": 0, "years": 4}}
    scenario = small_project({"scenarios": [terms | financing]})
    yearly = 100 - loan / 4
    assert scenario.financing.loan_pln == pytest.approx(loan)
    assert scenario.market_value_pln == pytest.approx(
        npv(-outlays[0], -outlays[1], yearly, yearly, yearly, 1000 - loan / 4)
    )
    for s in scenario.life_stages:
        paid_for = s.land_pln + s.documentation_pln + s.works_pln
        assert paid_for - s.debt_pln - s.grant_pln + s.gain_pln == pytest.approx(s.value_pln)


@few
@given(rate=st.floats(0.01, 0.3), years=st.integers(1, 40), age=st.integers(0, 30))
def test_with_no_wear_the_whole_value_is_retained(rate, years, age):
    forecast = {"years": years, "years_in_service": age, "wear_rate": 0, "indexation_rate": 0}
    changes = QUICK | {"forecast": forecast, "overrides.discount_rate": override(rate)}
    valuation = valued(PV, changes)
    annuity = pyxirr.pv(rate, years, -valuation.income.net_operating_income_pln)
    [scenario] = valuation.scenarios
    assert scenario.market_value_pln == pytest.approx(annuity / (1 - (1 + rate) ** -(years + 1)))
    assert scenario.residual.value_pln == pytest.approx(scenario.market_value_pln)
    assert scenario.income_dispersion == pytest.approx(0, abs=1e-12)


@few
@given(scale=st.floats(0.01, 1e6))
def test_scaling_every_amount_scales_the_value_and_its_interval(scale):
    items = [i | {"cost_pln": i["cost_pln"] * scale} for i in SMALL["construction"]["items"]]
    common = {"scenarios": [{"name": "x", "equity": "land", "loan": {"rate": 0.05, "years": 9}}]}
    scaled = small_project(
        common
        | {
            "construction.items": items,
            "income.revenue_pln": {"takings": 100 * scale},
            "overrides.land_value_pln": override(200 * scale),
        }
    )
    plain = small_project(common)
    assert scaled.market_value_pln == pytest.approx(plain.market_value_pln * scale)
    assert scaled.low_pln == pytest.approx(plain.low_pln * scale)


@few
@given(st.randoms())
def test_the_order_of_stored_rows_does_not_matter(random):
    rows = evidence(PV)
    shuffled = {
        key: tuple(random.sample(getattr(rows, key), len(getattr(rows, key))))
        for key in ("sales", "catalogue_items", "comparables")
    }
    result = value(engagement(PV, QUICK), rows.model_copy(update=shuffled))
    # From cases/expected.json.
    assert result.scenarios[0].market_value_pln == pytest.approx(12567784.33, abs=0.01)


@pytest.mark.parametrize("name", NAMES)
def test_the_table_of_years_adds_up_to_the_value(name):
    for scenario in valued(name).scenarios:
        present = sum(year.present_value_pln for year in scenario.years)
        assert present + scenario.residual.present_value_pln == pytest.approx(
            scenario.market_value_pln
        )
        assert scenario.land_part_pln + scenario.improvements_part_pln == pytest.approx(
            scenario.market_value_pln
        )
        for y in scenario.years:
            income = sum(y.revenue_pln.values()) - y.deductions_pln
            spent = y.outlay_pln + y.instalments_pln + y.one_off_pln
            assert y.cash_flow_pln == pytest.approx(income - spent)


def test_components_wear_in_proportion_to_their_cost():
    parts = [{"name": "hall", "items": ["hall"], "wear_rate": 0.1}]
    residual = small_project({"forecast.components": parts}).residual
    assert residual.unworn_share == pytest.approx((750 * 0.9**3 + 50) / 800)
    assert residual.value_pln == pytest.approx(250 + 750 * 0.9**3)


def test_the_other_residual_values_fall_in_the_last_year():
    classic = small_project({"forecast.residual": "capitalised", "capitalisation_rate": 0.08})
    assert classic.market_value_pln == pytest.approx(npv(-250, -750, 100, 100, 100 + 100 / 0.08))
    ending = {"forecast.residual": "land", "forecast.decommissioning": {"cost_pln": 40}}
    assert small_project(ending).market_value_pln == pytest.approx(npv(-250, -750, 100, 100, 260))


def test_the_payback_horizon_can_set_the_forecast():
    scenario = small_project({"forecast.years": "payback", "income.revenue_pln.takings": 130})
    assert scenario.payback_horizon_years == pytest.approx(1000 / 130)
    assert scenario.forecast_years == 8


def test_investment_value_stands_apart_from_market_value():
    scenario = small_project({"investor_rate": 0.2})
    flows = [0, -250, -750, 100, 100, 100, 1000]
    assert scenario.investment_value_pln == pytest.approx(pyxirr.npv(0.2, flows))
    assert scenario.market_value_pln == pytest.approx(pyxirr.npv(0.1, flows))


def test_the_owner_takes_a_share_after_the_operators_costs():
    income = {"operator_costs_pln": {"staff": 30}, "expenses_pln": {"roof": 10}, "owner_share": 0.5}
    changes = {f"income.{key}": figure for key, figure in income.items()}
    assert valued(WIND_PROJECT, SMALL | changes).income.net_operating_income_pln == 30


def test_rent_less_vacancy_and_expenses_is_capitalised_at_the_comparables_yield():
    rent = 12 * ((7000 * 4.6 + 4200 * 4.85) * 4.27 + 800 * 52) + 54_000
    income = rent * 0.95 - 214_000 - 96_000
    three_year_incomes = (9_055_000, 13_891_000, 5_322_000, 11_383_000)
    prices = (41.5e6, 66e6, 23.4e6, 52.8e6)
    rate = sum(n / 3 / price for n, price in zip(three_year_incomes, prices, strict=True)) / 4
    assert valued(WAREHOUSE, CAPITALISED).scenarios[0].market_value_pln == pytest.approx(
        income / rate
    )


def test_todays_rents_are_not_cut_for_past_wear():
    today, as_new = (valued(WAREHOUSE, {"forecast.income_stated": s}) for s in ("today", None))
    first = today.income.net_operating_income_pln * 0.99 * 1.02
    assert today.scenarios[0].years[0].net_operating_income_pln == pytest.approx(first)
    assert as_new.scenarios[0].years[0].net_operating_income_pln == pytest.approx(first * 0.99**6)
    assert "rent_taken_as_new" in {warning.code for warning in as_new.warnings}


def test_the_present_day_solar_farms_first_year():
    valuation = valued(SOLAR)
    base = (440 + 11 * 435) / 12
    per_mwh = 0.6 * (395 * 1.025 - base) + 0.3 * 360 + 0.7 * 0.72 * base
    taxed = 330_000 * 6 + (60_000 + 70_000) * 3.5 + 780_000
    expenses = 405_000 + 1.45 * 82_000 + 0.02 * taxed
    assert valuation.scenarios[0].years[0].net_operating_income_pln == pytest.approx(
        6300 * 0.995**3 * per_mwh - expenses * 1.025
    )
    assert "rates_far_apart" in {warning.code for warning in valuation.warnings}


def test_a_comparable_is_costed_from_its_catalogue():
    plant = valued(SOLAR).discount_rate.comparables.plants[0]
    fixed = (60_000 + 60_000 + 70_000) * 2.5 + 45_000 * 1.75 + 290_000 * 3.4
    assert plant.worth_pln == pytest.approx(56_000 * 9 + fixed + 4 * (930_000 + 167_000 * 4.27))


def test_bare_land_has_its_prediction_interval():
    valuation = valued(PV, BARE_LAND)
    [scenario], land = valuation.scenarios, valuation.land
    assert scenario.market_value_pln == pytest.approx(3481877.28)
    assert (scenario.low_pln, scenario.high_pln) == (land.low_pln, land.high_pln)


def test_an_overridden_cost_is_shared_between_the_phases():
    scenario = small_project({"overrides.construction_pln": override(1600)})
    assert [year.outlay_pln for year in scenario.years[:2]] == pytest.approx([300, 1500])
