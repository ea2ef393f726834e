import numpy as np
import pytest
from pytest import approx

from tests.appraisal_cases import example, small_spec
from wycena.appraisal import appraise
from wycena.appraisal.financial import equity_npv_pln
from wycena.appraisal.risk import model_of
from wycena.appraisal.target import planned_npv_pln
from wycena.errors import InputError
from wycena.what_if.inputs import SpecInputs

LOSSES = {"depreciation": {"rate": 1}, "vat": {"rate": 0.23}, "working_capital_share": 0.1}
PRIVATE = {
    "owner": "private",
    "vat": {"rate": 0.23},
    "income_tax": {"kind": "personal", "rate": 0.12, "other_income_pln": 119_000}
    | {"bands": [{"above_pln": 120_000, "rate": 0.32}], "losses": "offset"},
}


@pytest.mark.parametrize(
    ("name", "changes", "figure"),
    [
        ("rooftop-pv", LOSSES, equity_npv_pln),
        ("rooftop-pv", PRIVATE, equity_npv_pln),
        ("wind-farm-financed", {}, equity_npv_pln),
        ("wind-farm-target-costing", {"grant": {"share": 0.2}}, planned_npv_pln),
    ],
)
def test_any_input_may_be_an_array_of_cases(name, changes, figure):
    spec = example(name, **changes)
    model, inputs = model_of(spec, figure), SpecInputs(spec)
    for key, stated in model.inputs.items():
        values = [0.8 * stated, 0.9 * stated + 0.01]
        one_by_one = [figure(inputs.changed(spec, {key: value})).item() for value in values]
        assert model.evaluate({key: np.array(values)}) == approx(one_by_one), key


def test_cash_flow_at_risk_of_a_normal_revenue():
    # 5% of 600, after 20% tax, is a standard deviation of 24 zł; the 95% quantile is 1.645.
    drawn = {"scale.revenue": {"distribution": "normal", "spread": 0.05}}
    spec = small_spec(uncertainty={"inputs": drawn, "break_even": [{"input": "scale.outlays"}]})
    result = appraise(spec)
    start, first, *_ = result.financial_model.cash_flow_at_risk
    assert (start.at_risk_pln, start.chance_of_shortfall) == (0, 1)
    assert (first.mean_pln, first.at_risk_pln) == approx((450, 1.645 * 24), abs=1)
    annuity = (1 - 1.1**-4) / 0.1
    assert result.uncertainty.simulation.std_dev_pln == approx(24 * annuity, rel=0.03)
    # 1000 k = annuity × (400 + 50 k), where 50 k is the tax that depreciation saves.
    scale = 400 * annuity / (1000 - 50 * annuity)
    assert result.uncertainty.break_even[0].break_even_value == approx(scale)


def test_output_cannot_be_varied_where_revenue_would_not_follow():
    spec = small_spec(
        production={"energy_mwh": 10}, uncertainty={"sensitivity": ["production.energy_mwh"]}
    )
    with pytest.raises(InputError, match="not an input that can be varied"):
        appraise(spec)


def test_indexation_is_not_varied_where_revenue_is_given_year_by_year():
    # So it is when an engagement supplies it: faster inflation would only raise the costs.
    revenue = [{"name": "sales", "by_year_pln": [600, 612, 624, 637]}]
    spec = small_spec(revenue=revenue, indexation_rate=0.02, uncertainty={})
    moved = {swing.input for swing in appraise(spec).uncertainty.sensitivity}
    assert moved == {"scale.revenue", "scale.costs", "scale.outlays", "capital.cost_of_equity"}
