"""The warnings of the thesis's conventions, and those that a reviewer would raise."""

import pytest

from tests import examples
from tests.examples import PV, PV_PROJECT, override
from tests.practice import EXAM, PLOT, SOLAR, WAREHOUSE, WIND, valued, warned
from wycena.language import money
from wycena.valuation.chain import value

QUICK = {"uncertainty": {"draws": 0, "sensitivity": []}}
NOMINAL = {"method": "capital_market", "bond_yield": 0.05, "inflation": 0.025, "risk": 0.2}
RENT = "income.expenses_pln.ground rent"


@pytest.mark.parametrize(
    ("name", "code", "setup", "in_practice"),
    [
        (examples.WIND, "convention_wear", {}, {"forecast.wear_applies_to": "output"}),
        (PV, "convention_past_wear", {}, {"forecast.income_stated": "today"}),
        (
            PV,
            "convention_residual",
            {},
            {
                "forecast.residual": "land",
                "forecast.residual_basis": "market",
                "forecast.years": 18,
            },
        ),
        (
            PV,
            "convention_residual",
            {"forecast.residual": "land", "forecast.indexation_rate": 0.04},
            {"forecast.residual_basis": "market"},
        ),
        (
            examples.WIND_PROJECT,
            "convention_structure_tax",
            {},
            {"income.structure_tax.indexation_rate": 0},
        ),
        (PV_PROJECT, "convention_project", {}, {"project.method": "residual"}),
        (
            PV,
            "inflation_counted_twice",
            {"discount_rate": NOMINAL},
            {"overrides.discount_rate": override(0.06)},
        ),
    ],
)
def test_a_convention_is_named_with_the_value_without_it(name, code, setup, in_practice):
    stated, other = (examples.valued(name, QUICK | setup | c) for c in ({}, in_practice))
    for each in (stated, other):
        assert money(each.scenarios[0].market_value_pln, "en") in warned(stated)[code]
    assert warned(other).get(code) != warned(stated)[code]


def test_a_convention_that_moves_little_is_not_named():
    assert "convention_wear" not in warned(examples.valued(PV, QUICK))


def test_the_thesiss_indexed_bond_is_no_nominal_yield():
    assert "inflation_counted_twice" not in warned(examples.valued(PV_PROJECT, QUICK))


@pytest.mark.parametrize("name", [SOLAR, PLOT, WIND])
def test_a_sound_engagement_has_no_warning(name):
    assert warned(valued(name)) == {}


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (SOLAR, {"forecast.indexation_rate": 0}, "real_and_nominal"),
        (PLOT, {"discount_rate.reason": "stopa realna"}, "real_and_nominal"),
        (PLOT, {"discount_rate.rate": 0.03}, "real_and_nominal"),
        (WAREHOUSE, {"discount_rate.rate": 0.07}, "real_and_nominal"),
        (EXAM, {"income.expenses_pln.all": {"path_pln": {2027: 5}}}, "real_and_nominal"),
        (SOLAR, {"discount_rate.bond_yield": 0.015}, "real_and_nominal"),
        (
            WIND,
            {
                "land.parcels": [{"name": "1", "area_m2": 9e5}],
                "overrides.land_value_pln": override(9e7),
            },
            "project_below_land",
        ),
        (SOLAR, {"income.energy_mwh": 9_400_000}, "unusual_yield"),
        (SOLAR, {"forecast.years": 10, "forecast.decommissioning": None}, "income_cut_short"),
        (PLOT, {"forecast.residual": "none"}, "income_cut_short"),
        (SOLAR, {"income.expenses_pln.repairs": 1e6}, "ends_at_a_loss"),
        (WAREHOUSE, {"income.rent_roll.0.then.rent_per_m2_month": 4.7}, "rent_far_from_market"),
        (SOLAR, {"discount_rate": NOMINAL}, "inflation_counted_twice"),
        (PLOT, {"forecast.years": 3}, "large_residual"),
        (SOLAR, {"forecast.years_in_service": 12}, "forecast_past_life"),
        (SOLAR, {"forecast.life_years": 20}, "forecast_past_life"),
        (
            SOLAR,
            {"forecast.residual": "capitalised", "capitalisation_rate": 0.07},
            "plant_capitalised",
        ),
        (WIND, {f"{RENT}.ends": "2045-12-31"}, "forecast_past_lease"),
        (PLOT, {"income.rent_roll.0.ends": "2040-12-31"}, "forecast_past_lease"),
        (WAREHOUSE, {"forecast.years": 5}, "lease_outlasts_forecast"),
        (
            WIND,
            {
                "land.parcels": [{"name": "1", "area_m2": 9000}],
                "overrides.land_value_pln": override(90_000),
            },
            "rent_on_owned_land",
        ),
        (WIND, {"project.developer_profit": None}, "no_developer_profit"),
        (WIND, {"income.streams.0.index_ratio": None}, "contract_on_yearly_price"),
        (WIND, {"income.streams.0.indexation_rate": 0.025}, "price_ignores_inflation"),
        (PLOT, {"forecast.wear_rate": 0.01}, "wear_unused"),
        (WIND, {f"{RENT}.ends": "2020-12-31"}, "line_unused"),
        (EXAM, examples.CAPITALISED | {"discount_rate": None}, "capitalised_income_changes"),
    ],
)
def test_what_a_reviewer_would_catch_is_warned_of(name, changes, code):
    assert code not in warned(valued(name))
    assert code in warned(valued(name, changes))


def test_real_estate_is_not_a_real_rate():
    assert warned(valued(PLOT, {"discount_rate.reason": "real estate yields"})) == {}


def test_a_quoted_yield_is_nominal_however_low():
    rows = examples.evidence(examples.WAREHOUSE)
    point = rows.series[0].model_copy(
        update={"series": "bond:10y", "value": 0.02, "unit": "fraction"}
    )
    spec = examples.engagement(
        examples.WAREHOUSE, QUICK | {"discount_rate.bond_yield": {"series": "bond:10y"}}
    )
    quoted = value(spec, rows.model_copy(update={"series": (*rows.series, point)}))
    assert "only a cross-check" in warned(quoted)["inflation_counted_twice"]


def test_the_default_land_method_is_named_where_another_errs_less():
    bare = examples.BARE_LAND | {"land.method": None, "uncertainty": None}
    valuation = examples.valued(examples.WAREHOUSE, bare)
    best = min(valuation.land.methods, key=lambda each: each.mean_error)
    assert money(best.value_pln, "en") in warned(valuation)["convention_land_method"]
