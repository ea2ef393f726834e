"""Each formula carries its own result, so many inputs are compared without a spreadsheet.

The expected value is the product's. test_live_workbook.py shows that LibreOffice agrees.
"""

from datetime import date
from io import BytesIO

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.practice import SOLAR, WAREHOUSE, WIND
from tests.reports.practice_edits import LASTING, LOAN, practice_run
from wycena.reports.live import add_live_sheets

few = settings(max_examples=12)
days = st.dates(date(2025, 1, 1), date(2036, 1, 1))
rates = st.none() | st.just("inflation") | st.floats(0, 0.06)
months = st.integers(0, 30)
FORECASTS = {
    "valuation_date": st.dates(date(2027, 1, 1), date(2027, 12, 31)),
    "forecast.timing": st.sampled_from(["end_year", "mid_year"]),
    "forecast.wear_applies_to": st.sampled_from(["output", "revenue", "net_income"]),
    "forecast.wear_rate": st.floats(0, 0.02),
    "forecast.residual_basis": st.sampled_from(["market", "unchanged"]),
}


def assert_the_workbook_agrees(name, changes):
    run, content = practice_run(name, changes), BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        add_live_sheets(workbook, run, "en")
    workbook = openpyxl.load_workbook(content, data_only=True, read_only=True)
    [(sheet, address)] = workbook.defined_names["market_value_pln_1"].destinations
    cached = workbook[sheet][address.replace("$", "")].value
    assert cached == pytest.approx(run.result.scenarios[0].market_value_pln, rel=1e-9)


@st.composite
def leases(draw):
    starts, step, ends = sorted(draw(st.sets(days, min_size=3, max_size=3)))
    lease = {"area_m2": 900, "rent_per_m2_month": 5, "currency": "EUR"}
    lease["indexation_rate"] = draw(rates)
    if draw(st.booleans()):
        lease |= {"starts": starts, "rent_free_months": draw(months)}
    if lease["indexation_rate"] is not None:
        lease["steps"] = [{"starts": step, "rent_per_year": 70_000}]
    if draw(st.booleans()):
        then = {"rent_per_m2_month": 25, "currency": "PLN", "indexation_rate": draw(rates)}
        then |= {"void_months": draw(months), "rent_free_months": draw(months)}
        lease |= {"ends": ends, "vacancy_rate": 0.01, "then": then}
    return lease


@st.composite
def lines(draw):
    starts, ends = sorted(draw(st.tuples(days, days)))
    ways = [
        {"amount_pln": 90_000},
        {"pln_per_mwh": 14},
        {"path_pln": {2025: 50_000, 2029: 80_000, 2031: 20_000}},
        {"share_of_revenue": 0.04, "at_least_pln": 170_000},
    ]
    terms = [{}, {"starts": starts}, {"starts": starts, "ends": ends}, {"years": 4}]
    chosen = draw(st.sampled_from(ways)) | draw(st.sampled_from(terms))
    return chosen | {"indexation_rate": draw(rates)}


@few
@given(st.fixed_dictionaries(FORECASTS), leases(), leases())
def test_any_rent_roll(forecast, first, second):
    changes = {"income.rent_roll": [first | {"name": "A"}, second | {"name": "B"}]}
    changes |= {"exchange_rates.EUR": 4.3, "income.vacancy_rate": 0.07}
    assert_the_workbook_agrees(WAREHOUSE, forecast | changes)


@few
@given(st.fixed_dictionaries(FORECASTS), lines(), lines(), st.sampled_from([{}, LASTING]))
def test_any_lines_of_a_plant(forecast, revenue, expense, residual):
    stated = {"income.revenue_pln.other": revenue, "income.expenses_pln.other": expense}
    assert_the_workbook_agrees(SOLAR, forecast | stated | residual)


@few
@given(
    st.fixed_dictionaries(FORECASTS),
    st.sampled_from(["planned", "land_bought", "designed", "permitted", "finished"]),
    st.sampled_from(["remaining_costs", "finished_value"]),
    st.sampled_from([None, [LOAN]]),
    st.sampled_from(["none", "land", 5e6]),
)
def test_a_project_at_any_stage(forecast, reached, profit_of, scenarios, residual):
    changes = {
        "land": {"parcels": [{"name": "1", "area_m2": 100}]},
        "overrides.land_value_pln": {"value": 3e6, "reason": "a test"},
        "project.reached": reached,
        "project.developer_profit.of": profit_of,
        "scenarios": scenarios,
        "forecast.residual": residual,
    }
    assert_the_workbook_agrees(WIND, forecast | changes)
