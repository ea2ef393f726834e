"""Slips that an appraiser makes in an engagement file: each is refused or warned of."""

import pytest
import yaml

from schemas.engagement import Engagement
from tests.examples import (
    CAPITALISED,
    NAMES,
    PV,
    SOLAR,
    WAREHOUSE,
    WIND_PROJECT,
    engagement,
    evidence,
    given,
    override,
    valued,
)
from wycena.errors import InputError
from wycena.readers.yaml_files import parse_spec
from wycena.valuation.chain import value

QUICK = {"uncertainty": {"draws": 0, "sensitivity": []}}
GIVEN_RATE = {"method": "given", "rate": 0.08, "risk": 0.1, "reason": "a test"}
SLIPS = {"unusual_input", "unusual_yield", "stream_unused", "idle_inputs", "interval_uninformative"}


def slips(valuation):
    return [warning.message for warning in valuation.warnings if warning.code in SLIPS]


@pytest.mark.parametrize("name", NAMES)
def test_the_examples_have_no_slips(name):
    assert slips(valued(name)) == []


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        (PV, {"income.energy_pln_per_mwh": 0.349}, "income.energy_pln_per_mwh is 0.349"),
        (PV, {"exchange_rates.EUR": 0.2231}, "exchange_rates.EUR is 0.2231"),
        (PV, {"overrides.discount_rate": override(0.63)}, "discount_rate.value is 0.63"),
        (PV, {"discount_rate": GIVEN_RATE | {"rate": 0.0063}}, "discount_rate.rate is 0.0063"),
        (
            PV,
            {"overrides.monthly_trend": override(1.05), "land.insist.reason": "a test"},
            "monthly_trend.value is 1.05",
        ),
        (PV, {"land.parcels.0.area_m2": 4.49}, "4650/4.area_m2 is 4.49"),
        (PV, {"income.energy_mwh": 1_910_000}, "of the cost of land and construction"),
        (SOLAR, {"income.streams.2.price_path.2030": 0.42}, "Rynek.price_path.2030 is 0.42"),
        (SOLAR, {"income.streams.0.ends": "2019-06-30"}, "'Aukcja OZE' falls outside"),
        (WAREHOUSE, {"income.rent_roll.0.rent_per_m2_month": 55.2}, "of the cost of land"),
        (WIND_PROJECT, {"scenarios.1.loan.rate": 0.45}, "loan.rate is 0.45"),
        (WIND_PROJECT, {"scenarios.1.grant_share": 0}, "interval says little"),
    ],
)
def test_a_likely_slip_is_warned_of(name, changes, message):
    assert any(message in each for each in slips(valued(name, QUICK | changes)))


def test_a_comparable_whose_statements_are_in_thousands_is_warned_of():
    first, *others = evidence(PV).comparables
    lines = [
        row.model_copy(update={"amount_pln": row.amount_pln / 1000}) for row in first.statement
    ]
    plants = (first.model_copy(update={"statement": tuple(lines)}), *others)
    rows = evidence(PV).model_copy(update={"comparables": plants})
    [message] = slips(value(engagement(PV, QUICK), rows))
    assert message.startswith(f"{first.plant} earns 0.01%")


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        (PV, {"forecast.years_in_service": 2014}, "2014 looks like a calendar year"),
        (PV, {"overrides.monthly_trend": override(0.005)}, "1.005 is a rise of 0.5%"),
        (PV, {"overrides.land_value_pln": 4_000_000}, "needs its reason"),
        (PV, {"income.method": "profit"}, "income.method: should be one of"),
        (PV, {"income.expenses_pln.odsetki od kredytu": 1}, "cannot be an expense"),
        (PV, {"income.expenses_pln.loan_interest": 1}, "cannot be an expense"),
        (PV, {"discount_rate.reason": "why"}, "only with method: given"),
        (PV, {"construction": {"units": 2, "items": [{"name": "a", "cost_pln": 1}]}}, "catalogue"),
        (SOLAR, {"construction.grid_connection.legal_pln_per_property": 1}, "the whole cost"),
        (WIND_PROJECT, {"forecast.income_stated": "today"}, "a project has no"),
        (WIND_PROJECT, {"scenarios.1.equity": 0.2}, "looks like a share"),
        (
            WAREHOUSE,
            CAPITALISED | {"capitalisation_rate": 0.07, "discount_rate": GIVEN_RATE},
            "takes only comparables",
        ),
    ],
)
def test_a_certain_slip_or_an_idle_key_is_refused(name, changes, message):
    with pytest.raises(InputError, match=message):
        parse_spec(yaml.safe_dump(given(name, changes)), "e.yaml", Engagement)


def test_a_forbidden_word_inside_another_is_an_expense():
    expenses_pln = {"electricity": 1.0, "city_fee": 2.0}
    assert engagement(PV, {"income.expenses_pln": expenses_pln}).income.expenses_pln == expenses_pln
