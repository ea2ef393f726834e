"""Expected figures are worked by hand from the examples, which are dated 30 November 2026."""

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemas.engagement import Engagement
from tests.examples import (
    LEASED_SOLAR,
    LET,
    NAMES,
    PLOT,
    PRACTICE_NAMES,
    SOLAR,
    WAREHOUSE,
    WIND_PROJECT,
    engagement,
    evidence,
    override,
)
from wycena.errors import InputError
from wycena.runs.roll_forward import roll_forward, years_later
from wycena.valuation.chain import value


def rolled(name, on, changes=None):
    result = roll_forward(engagement(name, changes), evidence(name), on)
    return result.spec, {warning.code for warning in result.warnings}


def test_the_same_date_changes_nothing():
    assert rolled(SOLAR, date(2026, 11, 30)) == (engagement(SOLAR), set())


def test_an_earlier_date_is_refused():
    with pytest.raises(InputError, match="cannot go back"):
        rolled(SOLAR, date(2026, 11, 29))


@pytest.mark.parametrize(
    ("on", "age", "years", "replacements"),
    [
        (date(2027, 2, 28), 2.25, 23, [11]),
        (date(2027, 5, 31), 2.5, 22, [10]),
        (date(2037, 8, 31), 12.75, 12, [1]),
        (date(2037, 11, 30), 13, 12, []),
    ],
)
def test_a_plant_ages_towards_a_fixed_end(on, age, years, replacements):
    spec, codes = rolled(SOLAR, on)
    assert (spec.forecast.years_in_service, spec.forecast.years) == (age, years)
    assert [part.year for part in spec.forecast.replacements] == replacements
    assert ("replacements_taken_as_done" in codes) == (not replacements)


def test_a_plant_past_its_end_is_refused():
    with pytest.raises(InputError, match="23 years"):
        rolled(SOLAR, date(2049, 11, 30))


def test_a_horizon_with_a_residual_value_keeps_its_length():
    spec, codes = rolled(WAREHOUSE, date(2029, 11, 30))
    assert (spec.forecast.years, spec.forecast.replacements[0].year) == (10, 5)
    assert "exchange_rate_held" not in codes


def test_a_year_on_the_cash_flows_are_the_old_ones_less_the_first():
    """With no indexation the two forecasts describe the same calendar years."""
    flat = {
        "forecast.indexation_rate": 0,
        "income.streams.0.indexation_rate": 0,
        "income.streams.1.ends": None,
        "income.streams.1.years": 4,
        "uncertainty": {"draws": 0},
    }
    before = value(engagement(SOLAR, flat), evidence(SOLAR)).scenarios[0].years
    after = value(rolled(SOLAR, date(2027, 11, 30), flat)[0], evidence(SOLAR)).scenarios[0].years
    assert [y.cash_flow_pln for y in after] == pytest.approx([y.cash_flow_pln for y in before[1:]])


def test_later_sales_are_taken_and_what_is_held_is_said():
    changes = {"land.sold_to": "2026-09-30", "overrides.discount_rate": override(0.09)}
    spec, codes = rolled(SOLAR, date(2027, 1, 1), changes)
    assert spec.land.sold_to == date(2027, 1, 1)
    assert (spec.overrides.discount_rate.value, spec.exchange_rates) == (0.09, {"EUR": 4.27})
    assert {"revalued", "later_sales_taken", "overrides_held", "exchange_rate_held"} <= codes


def test_a_project_does_not_age():
    spec, codes = rolled(WIND_PROJECT, date(2027, 1, 1))
    assert spec.forecast == engagement(WIND_PROJECT).forecast
    assert "project_not_advanced" in codes


def test_a_decision_on_a_withdrawn_sale_lapses():
    kept = evidence(SOLAR).sales[0].sale_id
    decisions = [{"sale_id": sale_id, "reason": "family"} for sale_id in (kept, "gone")]
    spec, codes = rolled(SOLAR, date(2026, 11, 30), {"land.exclude": decisions})
    assert ([each.sale_id for each in spec.land.exclude], codes) == ([kept], {"decision_lapsed"})


def test_a_leap_day():
    assert years_later(date(2024, 2, 29), 1) == date(2025, 2, 28)


@given(st.sampled_from(NAMES + PRACTICE_NAMES), st.integers(0, 8000))
def test_a_rolled_engagement_is_valid_and_survives_storing(name, days):
    spec, _ = rolled(name, engagement(name).valuation_date + timedelta(days))
    stored = spec.model_dump_json(exclude_unset=True, by_alias=True)
    assert Engagement.model_validate_json(stored) == spec


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        (PLOT, {"forecast.residual": 900_000}),
        (
            LEASED_SOLAR,
            {
                "forecast.decommissioning": None,
                "income.expenses_pln.Nadzór": {"amount_pln": 50_000, "years": 3},
            },
        ),
    ],
)
def test_in_practice_too_a_year_on_only_the_first_cash_flow_is_gone(name, changes):
    """The output has worn, and leases, lines and the forecast end when they did."""
    flat = changes | {"forecast.indexation_rate": 0, "uncertainty": None}
    before = value(engagement(name, flat), evidence(name)).scenarios[0].years
    after = value(rolled(name, date(2027, 11, 30), flat)[0], evidence(name)).scenarios[0].years
    assert [y.cash_flow_pln for y in after] == pytest.approx([y.cash_flow_pln for y in before[1:]])


def test_leases_that_have_ended_are_named():
    assert "leases_ended" not in rolled(LET, date(2029, 6, 29))[1]
    said = roll_forward(engagement(LET), evidence(LET), date(2029, 6, 30)).warnings
    assert [w.message[-14:] for w in said if w.code == "leases_ended"] == ["Hala A, Biura."]
