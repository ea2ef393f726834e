"""Kusto prints no worked case, so these are worked by hand from his equations."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError
from pytest import approx

from schemas.appraisal import AppraisalSpec
from tests.appraisal_cases import codes, column
from wycena.appraisal import appraise
from wycena.errors import InputError

# 9,000 kWh × 3,600 / (36,000 kJ × 0.9) is 1,000 m³, which cost 3,000 zł.
BOILER = {"name": "boiler", "kind": "boiler", "fuel": "gas", "efficiency": 0.9}
BOILER |= {"energy_kwh": 9000, "outlay_pln": 1000}
# 3 kW × 3,000 h / (4 × 0.9) is 2,500 kWh, which cost 1,000 zł.
PUMP = {"name": "pump", "kind": "heat_pump", "cop": 4, "efficiency": 0.9}
PUMP |= {"capacity_kw": 3, "full_load_hours": 3000, "outlay_pln": 6000}
POWER = {"name": "electricity", "price_pln": 0.4}
GAS = {"name": "gas", "price_pln": 3, "heating_value_kj": 36_000}


def compare(*variants, **changes):
    given = {"id": "heat", "title": "Heat", "method": "cumulative_costs", "operating_years": 4}
    given |= {"indexation_rate": 0, "discount_rate": 0, "fuels": [POWER, GAS]}
    return appraise(AppraisalSpec.model_validate(given | {"variants": variants} | changes))


def variant(*sources, **more):
    return {"name": sources[0]["name"], "sources": sources} | more


def costs(*sources, changes=None, **more):
    return compare(variant(*sources, **more), **changes or {}).cumulative_costs.variants[0]


def test_curves_crossing_and_cheapest():
    result = compare(variant(BOILER), variant(PUMP))
    found = result.cumulative_costs
    assert column(found.variants[0], "cumulative_pln") == approx([4000, 7000, 10_000, 13_000])
    assert column(found.variants[1], "cumulative_pln") == approx([7000, 8000, 9000, 10_000])
    (crossing,) = found.crossings
    assert (crossing.year, crossing.cumulative_pln) == approx((2.5, 8500))
    assert (crossing.cheaper, crossing.dearer) == ("pump", "boiler")
    spans = [(span.from_year, span.to_year, span.variant) for span in found.cheapest]
    assert spans == [(1, 2, "boiler"), (3, 4, "pump")]
    assert result.headline.value == approx(10_000)


def test_curves_that_meet_at_a_year_s_end_cross_once():
    found = compare(variant(BOILER), variant(PUMP | {"outlay_pln": 5000})).cumulative_costs
    assert [crossing.year for crossing in found.crossings] == approx([2])


def test_consumables_and_auxiliary_power_in_equations_13_and_15():
    extra = {"consumables_factor": 1.1, "auxiliary_kwh": 100}
    solar = {"name": "sun", "kind": "solar", "energy_kwh": 9000, "outlay_pln": 1}
    assert costs(PUMP | extra).years[0].variable_pln == approx(0.4 * (1.1 * 2500 + 100))
    assert costs(solar | extra).years[0].variable_pln == approx(0.4 * 1.1 * 100)


def test_price_path_and_varying_rate():
    gas = GAS | {"price_pln": None, "price_path": {1: 3, 3: 5}, "indexation_rate": 0.1}
    changes = {"fuels": [gas], "discount_rate": None, "discount_rates": [0.25, 0.1]}
    found = costs(BOILER, changes=changes)
    assert column(found, "variable_pln") == approx([3000, 4000, 5000, 5500])
    assert column(found, "discount_factor") == approx([0.8, 0.8 / 1.1, 0.8 / 1.21, 0.8 / 1.331])


def test_loan_of_equations_19_to_21():
    loan = {"amount_pln": 4000, "rate": 0.1, "years": 2, "repayment": "equal_principal"}
    loan |= {"payments_per_year": 1, "payment_fee_share": 0.01}
    found = costs(PUMP | {"upkeep_share": 0.01}, loan=loan, grant={"amount_pln": 500})
    assert found.own_capital_pln == 1500
    assert column(found, "total_pln") == approx([1060 + 2424 + 1500, 1060 + 2222, 1060, 1060])


def test_staged_outlays_of_equation_9():
    source = PUMP | {"staged_outlays_pln": {-1: 100, 2: 121}}
    assert costs(source, changes={"discount_rate": 0.1}).own_capital_pln == approx(6000 + 110 + 100)


@given(st.lists(st.floats(0, 0.3), min_size=1, max_size=5), st.integers(1, 4))
def test_own_capital_is_returned_in_full(rates, years):
    changes = {"discount_rate": None, "discount_rates": rates}
    found = costs(PUMP, changes=changes, capital_return_years=years)
    assert sum(y.capital_return_pln * y.discount_factor for y in found.years) == approx(6000)


def test_warns_when_a_lead_rests_on_capital_not_yet_counted():
    result = compare(variant(BOILER), variant(PUMP, capital_return_years=4))
    assert codes(result) == ["unpaid_capital_decides"]
    assert "1, 2 years" in result.warnings[0].message


def test_warns_of_different_capacities():
    result = compare(variant(BOILER | {"capacity_kw": 9}), variant(PUMP))
    assert codes(result) == ["capacities_differ"]


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (variant(BOILER | {"energy_kwh": 8900}), "9,000 kWh a year and 'boiler' 8,900"),
        (variant(BOILER | {"fuel": "gaz"}), "Did you mean 'gas'"),
        (variant(BOILER, capital_return_years=5), "past the 4 operating years"),
        (variant(BOILER, grant={"amount_pln": 2000}), "more than the outlays"),
    ],
)
def test_refuses(other, cause):
    with pytest.raises(InputError, match=cause):
        compare(variant(PUMP), other)


def test_a_variant_s_loan_has_no_building_years():
    with pytest.raises(ValidationError, match="drawn would have no effect"):
        costs(PUMP, loan={"share": 0.5, "rate": 0.1, "years": 2, "drawn": "after_equity"})
