"""What-ifs are held to separate valuations of the changed engagement, and draws to SciPy."""

import numpy as np
import pytest
from scipy import stats

from schemas.uncertainty import Distribution
from tests.examples import NAMES, PV, PV_PROJECT, SOLAR, WIND_PROJECT, override, valued
from wycena.errors import InputError
from wycena.methods.simulation import draw, normal_scores, rank_correlations

PRICE, OUTPUT = "income.energy_pln_per_mwh", "income.energy_mwh"
STILL = {
    name: {"distribution": "normal", "spread": 0} for name in ("land_value_pln", "discount_rate")
}


def normal(spread):
    return {"distribution": "normal", "spread": spread}


def assessed(name, scenario=-1, **spec):
    return valued(name, {"uncertainty": spec}).scenarios[scenario].uncertainty


def worth(name, changes, scenario=-1):
    return valued(name, changes).scenarios[scenario].market_value_pln


@pytest.mark.parametrize("name", NAMES)
def test_with_no_spread_every_draw_is_the_point_value(name):
    point = worth(name, {})
    result = assessed(name, inputs=STILL | {"forecast.wear_rate": normal(0)}, draws=100)
    assert result.point_pln == pytest.approx(point, rel=1e-12)
    drawn = result.simulation
    assert (drawn.low_pln, drawn.high_pln) == pytest.approx((point, point), rel=1e-12)
    assert drawn.std_dev_pln == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize("correlation", [0, 0.6, -0.9])
def test_small_spreads_agree_with_numerical_differentiation(correlation):
    spread, inputs = 0.001, {PRICE: 323.01, "exchange_rates.EUR": 4.4815}
    price, euro = (
        (worth(WIND_PROJECT, {k: x * (1 + spread)}) - worth(WIND_PROJECT, {k: x * (1 - spread)}))
        / 2
        for k, x in inputs.items()
    )
    drawn = assessed(
        WIND_PROJECT,
        draws=50_000,
        inputs=STILL | dict.fromkeys(inputs, normal(spread)),
        correlations=[{"between": list(inputs), "value": correlation}],
    ).simulation
    expected = np.sqrt(price**2 + euro**2 + 2 * correlation * price * euro)
    assert drawn.std_dev_pln == pytest.approx(expected, rel=0.01)
    assert drawn.value_at_risk_pln == pytest.approx(stats.norm.ppf(0.95) * expected, rel=0.02)
    assert drawn.drivers[0].input == PRICE


def test_the_chance_of_a_loss_is_that_of_a_price_below_break_even():
    result = assessed(
        PV_PROJECT, 0, inputs=STILL | {PRICE: normal(0.3)}, break_even=[{"input": PRICE}]
    )
    needed = result.break_even[0].break_even_value
    assert worth(PV_PROJECT, {PRICE: needed}, 0) == pytest.approx(0, abs=0.01)
    chance = stats.norm.cdf(needed, 349.22, 0.3 * 349.22)
    assert result.simulation.chance_of_loss == pytest.approx(chance, abs=0.015)


def test_a_seed_repeats_and_another_differs():
    first, again, other = (assessed(PV, seed=seed).simulation for seed in (3, 3, 4))
    assert first == again
    assert first.mean_pln != other.mean_pln


@pytest.mark.parametrize(
    ("name", "input_name", "new", "key"),
    [
        (WIND_PROJECT, "discount_rate", 0.09, "overrides"),
        (WIND_PROJECT, "land_value_pln", 1e7, "overrides"),
        (WIND_PROJECT, "construction_pln", 8e7, "overrides"),
        (WIND_PROJECT, "discount_rate.bond_yield", 0.05, None),
        (WIND_PROJECT, "construction.units", 9, None),
        (WIND_PROJECT, "scenarios.grant-and-loan.loan.rate", 0.08, "scenarios.1.loan.rate"),
        (WIND_PROJECT, "scenarios.grant-and-loan.grant_share", 0.1, "scenarios.1.grant_share"),
        (PV, "forecast.years_in_service", 12, None),
        (PV, "income.expenses_pln.security", 90_000, None),
        (SOLAR, "income.streams.Umowa PPA.share", 0.1, "income.streams.1.share"),
        (SOLAR, "income.streams.Rynek.price_path.2030", 300, "income.streams.2.price_path.2030"),
        (SOLAR, "forecast.decommissioning.cost_pln", 2e6, None),
    ],
)
def test_a_named_case_is_the_valuation_of_the_changed_file(name, input_name, new, key):
    change = {f"overrides.{input_name}": override(new)} if key == "overrides" else None
    [case] = assessed(name, cases={"x": {input_name: new}}).cases
    assert case.value_pln == pytest.approx(worth(name, change or {key or input_name: new}))
    assert case.value_pln != pytest.approx(worth(name, {}))


def test_the_grid_and_the_tornado_are_valuations_too():
    axes = {"rows": {"input": PRICE, "values": [300, 400]}}
    axes["columns"] = {"input": OUTPUT, "values": [1800, 1900, 2000]}
    result = assessed(PV, grid=axes)
    assert result.grid.values_pln[1][0] == pytest.approx(worth(PV, {PRICE: 400, OUTPUT: 1800}))
    widest = result.sensitivity[0]
    assert widest.input == OUTPUT
    assert widest.at_low_pln == pytest.approx(worth(PV, {OUTPUT: 1910 * 0.9}))


def test_break_even_finds_a_rate_and_admits_when_there_is_none():
    wanted = [{"input": "discount_rate"}, {"input": "income.expenses_pln.security"}]
    rate, security = assessed(PV_PROJECT, 0, break_even=wanted).break_even
    changes = {"overrides.discount_rate": override(rate.break_even_value)}
    assert worth(PV_PROJECT, changes, 0) == pytest.approx(0, abs=0.01)
    # The project loses more than all its security costs, and an expense cannot be negative.
    assert security.break_even_value is None


def test_impossible_draws_are_held_at_the_limit_with_a_warning():
    result = assessed(PV, inputs=STILL | {"forecast.wear_rate": normal(0.9)})
    assert result.simulation.high_pln == pytest.approx(worth(PV, {"forecast.wear_rate": 0}))
    assert [warning.code for warning in result.warnings] == ["draws_at_limit"]


@pytest.mark.parametrize(
    ("shape", "peer"),
    [
        ({"distribution": "normal", "std_dev": 2}, stats.norm(4, 2)),
        ({"distribution": "lognormal", "spread": 0.3}, stats.lognorm(0.3, scale=4)),
        ({"distribution": "triangular", "low": 2, "high": 10}, stats.triang(0.25, 2, 8)),
        ({"distribution": "pert", "low": 2, "high": 10}, stats.beta(2, 4, 2, 8)),
    ],
)
def test_quantiles_are_scipys(shape, peer):
    scores = np.linspace(-4, 4, 33)
    assert draw(Distribution(**shape), 4, scores) == pytest.approx(peer.ppf(stats.norm.cdf(scores)))


def test_rank_correlation_is_scipys_with_ties():
    first, second = normal_scores(np.array([[1, 0.5], [0.5, 1]]), 500, seed=1).round(1)
    assert rank_correlations([first], second) == pytest.approx([stats.spearmanr(first, second)[0]])


def test_a_given_rate_can_be_varied_under_its_own_key():
    given = {"method": "given", "rate": 0.08, "risk": 0.1, "reason": "a test"}
    cases = {"uncertainty.cases": {"dear": {"discount_rate.rate": 0.1}}}
    [case] = valued(PV, {"discount_rate": given} | cases).scenarios[0].uncertainty.cases
    assert case.value_pln == pytest.approx(worth(PV, {"discount_rate": given | {"rate": 0.1}}))


def test_an_input_that_moves_no_scenario_is_named():
    varied = ["forecast.wear_rate", "scenarios.grant-and-loan.loan.rate", "discount_rate.inflation"]
    changes = {"overrides.discount_rate": override(0.07), "uncertainty.sensitivity": varied}
    [idle] = (w for w in valued(WIND_PROJECT, changes).warnings if w.code == "idle_inputs")
    assert idle.message.endswith("the value: discount_rate.inflation.")


def test_a_case_may_swap_shares_but_not_sell_the_energy_twice():
    auction, agreement = "income.streams.Aukcja OZE.share", "income.streams.Umowa PPA.share"
    [case] = assessed(SOLAR, cases={"swap": {auction: 0.3, agreement: 0.6}}).cases
    swapped = {"income.streams.0.share": 0.3, "income.streams.1.share": 0.6}
    assert case.value_pln == pytest.approx(worth(SOLAR, swapped))
    with pytest.raises(InputError, match=r"uncertainty\.cases\.twice.* 120% of the energy"):
        assessed(SOLAR, cases={"twice": {agreement: 0.6}})
