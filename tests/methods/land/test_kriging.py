"""Kriging, on synthetic markets whose true prices are known."""

import json
import subprocess
import sys
from dataclasses import asdict, replace

import numpy as np
import pytest
from pydantic import TypeAdapter
from scipy import stats

from wycena.methods.land.kriging import covariance, fitting, intervals, nearest, solving
from wycena.methods.land.kriging.fitting import fit_model, fit_variances
from wycena.methods.land.kriging.model import Model, Noise, slope_priors
from wycena.methods.land.kriging.prediction import (
    clearly_better,
    left_out_values,
    predict,
)
from wycena.methods.land.kriging.restatement import CORRECTIONS, restate
from wycena.methods.land.kriging.sites import UNKNOWN, Sales, Sites, label_codes
from wycena.methods.land.kriging.surface import Surface

HOUSING, FARM = label_codes(["MN", "R"])
TREND, ELASTICITY, FARM_GAP, GRADE_STEP, NOISE = 0.01, -0.25, -1.2, 0.08, 0.08


def true_prices(sites):
    """A town at (8 km, 12 km) on a slope from west to east."""
    town = np.exp(-np.sum((sites.positions_m - (8_000, 12_000)) ** 2, axis=1) / 5_000**2)
    return 100 * np.exp(
        TREND * sites.months
        + ELASTICITY * np.log(sites.areas_m2 / 1_000)
        + FARM_GAP * (sites.zonings == FARM)
        + GRADE_STEP * sites.grades[:, 0]
        + 0.8 * town
        + sites.positions_m[:, 0] / 50_000
    )


def market(count, seed=0, months=(-36, 0)):
    rng = np.random.default_rng(seed)
    positions = rng.uniform(0, 20_000, (count, 2))
    sites = Sites(
        months=np.sort(rng.integers(*months, count)).astype(float),
        areas_m2=rng.lognormal(7.5, 0.8, count),
        grades=rng.integers(1, 6, (count, 2)).astype(float),
        positions_m=positions,
        zonings=rng.choice([HOUSING, FARM], count),
        communes=label_codes(map(str, positions // 10_000)),
        precincts=label_codes(map(str, positions // 2_500)),
    )
    return Sales(sites, true_prices(sites) * np.exp(NOISE * rng.standard_t(4, count)))


def with_gaps(sales, seed):
    """Each kind of fact is unknown for none, some or all of the sales."""
    rng, changed = np.random.default_rng(seed), {}
    for name in ("grades", "positions_m", "zonings", "communes", "precincts"):
        column = getattr(sales.sites, name).copy()
        lost = rng.random(column.shape if name == "grades" else len(column))
        column[lost < rng.choice([0, 0.4, 1])] = np.nan if column.ndim == 2 else UNKNOWN
        changed[name] = column
    return sales._replace(sites=sales.sites._replace(**changed))


def median_error(values, truth):
    return np.median(np.abs(values / truth - 1))


@pytest.fixture(scope="module")
def sales():
    return market(400)


@pytest.fixture(scope="module")
def model(sales):
    return fit_model(sales)


@pytest.fixture(scope="module")
def later():
    return market(300, seed=1, months=(0, 1))


def test_agrees_with_scikit_learn_for_fixed_variances_and_normal_noise(later):
    peer = pytest.importorskip("sklearn.gaussian_process")
    kernels, pool, parcels = peer.kernels, market(80), later.sites.take(slice(20))
    noise = Noise(0.01, 7.5, 0.8, area_effect=0.3)
    variances = {"time": 0.01, "area": 0.02, "features": 0.03, "10km": 0.1, "1500m*time": 0.04}
    surface = Surface(Model(variances, noise, (1.0, 1.0)), pool, robust=False)

    def columns(sites):
        raw = np.column_stack([sites.months, np.log(sites.areas_m2), sites.grades])
        return np.column_stack([raw, sites.positions_m])

    def along(axes, length):
        return [length if axis in axes else np.inf for axis in range(6)]

    def decay(axes, length):
        return kernels.Matern(along(axes, length), nu=0.5)

    slopes = np.append(slope_priors(2) / [144, 1, 1, 1], [0, 0])
    kernel = (
        0.01 * decay([0], 18)
        + 0.02 * decay([1], 1)
        + 0.03 * kernels.RBF(along([2, 3], 2 * 2**0.5))
        + 0.1 * decay([4, 5], 10_000)
        + 0.04 * decay([4, 5], 1_500) * decay([0], 18)
        + kernels.PairwiseKernel(metric=lambda a, b, gamma: a * slopes @ b)
        + 1e5
    )
    fitted = peer.GaussianProcessRegressor(
        kernel, alpha=noise.variances(pool.sites), optimizer=None
    ).fit(columns(pool.sites), np.log(pool.prices_pln_m2))
    means, std_devs = fitted.predict(columns(parcels), return_std=True)
    values, value_variances = surface.predict(surface.place(parcels))
    assert values == pytest.approx(means, abs=1e-5)
    assert np.sqrt(value_variances) == pytest.approx(std_devs, rel=1e-4)


def test_the_fit_stops_where_scipys_log_posterior_is_flat(monkeypatch):
    """With so many degrees of freedom the noise is normal, and the posterior has a closed form."""
    monkeypatch.setattr(solving, "DEGREES_OF_FREEDOM", 1e9)
    monkeypatch.setattr(fitting, "_SETTLED", 1e-4)
    pool = market(60)
    found = fit_variances(pool)
    points = covariance.to_points(pool.sites, found.grade_std_devs)
    priors = fitting._part_priors(pool.sites, graded=True)
    prices = np.log(pool.prices_pln_m2)

    def log_posterior(name, step):
        variances = found.variances | {name: found.variances[name] * np.exp(step)}
        matrix = covariance.covariances(variances, points, points) + solving.LEVEL_VARIANCE
        matrix += points.terms * slope_priors(2) @ points.terms.T
        matrix += np.diag(found.noise.variances(pool.sites))
        prior = stats.norm.logpdf(np.log(variances[name]), 2 * np.log(priors[name]), 1.5)
        return stats.multivariate_normal.logpdf(prices - np.median(prices), cov=matrix) + prior

    for name in priors:
        assert abs(log_posterior(name, 0.01) - log_posterior(name, -0.01)) / 0.02 < 0.01, name


def test_finds_a_planted_surface_and_covers_later_prices(sales, model, later):
    found = predict(model, sales, later.sites)
    assert median_error(found.unit_values, true_prices(later.sites)) < 0.045
    assert model.slopes[:2] == pytest.approx((12 * TREND, ELASTICITY), abs=0.06)
    assert model.noise.variance**0.5 == pytest.approx(NOISE, rel=0.3)
    for level, slack in ((0.8, 0.07), (0.95, 0.035)):
        low, high = found.interval(level)
        covered = (low <= later.prices_pln_m2) & (later.prices_pln_m2 <= high)
        assert covered.mean() == pytest.approx(level, abs=slack)


@pytest.mark.parametrize("located_share", [0, 0.5])
def test_precincts_stand_in_for_missing_positions(sales, later, located_share):
    def blurred(sites):
        kept = np.random.default_rng(0).random((sites.size, 1)) < located_share
        return sites._replace(positions_m=np.where(kept, sites.positions_m, np.nan))

    pool, parcels = sales._replace(sites=blurred(sales.sites)), later.sites.take(slice(60))
    found = predict(fit_variances(pool), pool, blurred(parcels))
    assert median_error(found.unit_values, true_prices(parcels)) < 0.07


def test_token_prices_hardly_move_the_value(sales, later):
    prices = sales.prices_pln_m2.copy()
    prices[::15] /= 500
    spoiled, parcels = sales._replace(prices_pln_m2=prices), later.sites.take(slice(60))
    found = predict(fit_variances(spoiled), spoiled, parcels)
    assert median_error(found.unit_values, true_prices(parcels)) < 0.055


def test_twelve_sales_beat_their_median_and_more_so_with_the_markets_model(sales, model, later):
    truth, errors = true_prices(later.sites), []
    for start in range(20):
        few = sales.take(np.arange(start, 400, 34)[:12])
        values = [predict(each, few, later.sites).unit_values for each in (model, fit_model(few))]
        errors.append([median_error(v, truth) for v in (*values, np.median(few.prices_pln_m2))])
    with_market, alone, median = np.mean(errors, axis=0)
    assert with_market < alone < 0.5 * median


@pytest.mark.parametrize("seed", range(40))
def test_named_sales_give_the_value_exactly_whatever_is_unknown(seed):
    pool = with_gaps(market([1, 2, 3, 5, 12, 40, 90, 170][seed % 8], seed), seed)
    if seed % 3 == 0:
        pool.prices_pln_m2[0] *= 1_000 if seed % 2 else 0.001
    parcels = with_gaps(market(3, seed + 100, (0, 1)), seed + 100).sites
    fitted = fit_variances(pool)
    found = predict(fitted, pool, parcels)
    low, high = found.interval(0.95)
    assert ((low > 0) & (low < found.unit_values) & (found.unit_values < high)).all()
    for table, value in zip(restate(fitted, pool, parcels), found.unit_values, strict=True):
        assert len(set(table.rows)) == len(table.rows) <= 10
        assert (table.weights > 0).all()
        assert table.weights.sum() == pytest.approx(1, abs=1e-12)
        by_hand = table.weights * pool.prices_pln_m2[table.rows] * table.corrections.prod(1)
        assert by_hand.sum() == pytest.approx(value, rel=1e-9)


@pytest.mark.parametrize("seed", range(15))
def test_every_part_is_a_covariance_whatever_is_unknown(seed):
    sites = with_gaps(market(40, seed), seed).sites
    points = covariance.to_points(sites, (1.0, 1.0))
    for name in fitting._part_priors(sites, graded=True):
        matrix = covariance.covariances({name: 1}, points, points)
        np.fill_diagonal(matrix, covariance.own_variances({name: 1}, points))
        assert np.linalg.eigvalsh(matrix).min() > -1e-9, name


def test_a_correction_is_one_where_sale_and_parcel_agree_and_near_the_truth_elsewhere(sales, model):
    pool = sales.take(np.flatnonzero(sales.sites.zonings == HOUSING)[-8:])
    parcel = pool.sites.take(slice(1))._replace(months=np.array([6.0]))
    (table,) = restate(model, pool, parcel)
    corrections = dict(zip(CORRECTIONS, table.corrections.T, strict=True))
    assert (corrections["zoning"] == 1).all()
    assert table.corrections[table.rows == 0, 1:].tolist() == [[1, 1, 1, 1]]
    sold = pool.sites.take(table.rows)
    assert corrections["date"] == pytest.approx(np.exp(TREND * (6 - sold.months)), rel=0.04)
    by_area = (parcel.areas_m2 / sold.areas_m2) ** ELASTICITY
    assert corrections["area"] == pytest.approx(by_area, rel=0.12)


def test_a_given_trend_is_the_whole_correction_for_date(sales, model, later):
    (table,) = restate(model.with_trend(0.02), sales, later.sites.take(slice(1)))
    expected = np.exp(-0.02 * sales.sites.months[table.rows])
    assert table.corrections[:, 0] == pytest.approx(expected, rel=1e-9)


def test_a_parcel_that_states_no_zoning_has_that_of_a_selection_with_only_one(sales, model, later):
    pool = sales.take(np.flatnonzero(sales.sites.zonings == FARM)[-30:])
    parcel = later.sites.take(slice(1))
    stated, unstated = (
        predict(model, pool, parcel._replace(zonings=np.array([code]))) for code in (FARM, UNKNOWN)
    )
    assert unstated.unit_values == pytest.approx(stated.unit_values)


def test_the_interval_widens_away_from_the_evidence(sales, model, later):
    pool, parcel = sales.take(slice(-100, None)), later.sites.take(slice(1))
    usual = predict(model, pool, parcel).predicted_errors
    for change in (
        {"months": parcel.months + 60},
        {"positions_m": parcel.positions_m + 100_000},
        {"zonings": label_codes(["U"])},
    ):
        assert predict(model, pool, parcel._replace(**change)).predicted_errors > 1.1 * usual


def test_a_stored_model_and_the_sales_used_replay_the_value(sales, model, later):
    parcels = later.sites.take(slice(2))
    stored = TypeAdapter(Model).validate_json(json.dumps(asdict(model), sort_keys=True))
    kept = np.union1d(
        *(nearest.nearest_rows(model, sales.sites, parcels.take([n])) for n in (0, 1))
    )
    first, again = predict(model, sales, parcels), predict(stored, sales.take(kept), parcels)
    assert np.array_equal(first.interval(0.9), again.interval(0.9))
    alone = predict(model, sales, parcels.take(slice(1, 2)))
    assert alone.unit_values[0] == first.unit_values[1]


def test_currency_and_the_origins_of_time_and_place_do_not_matter(later):
    def moved(sites):
        return sites._replace(months=sites.months + 24_000, positions_m=sites.positions_m + 5e5)

    pool, parcels = market(50), later.sites.take(slice(5))
    other = Sales(moved(pool.sites), 1_000 * pool.prices_pln_m2)
    expected = 1_000 * predict(fit_variances(pool), pool, parcels).unit_values
    found = predict(fit_variances(other), other, moved(parcels))
    assert found.unit_values == pytest.approx(expected, rel=1e-5)


def test_equal_sales_give_their_price(later):
    pool = market(1).take(np.zeros(30, int))._replace(prices_pln_m2=np.full(30, 75.0))
    (table,) = restate(fit_model(pool), pool, later.sites.take(slice(1)))
    assert table.unit_value == pytest.approx(75)
    assert table.weights == pytest.approx(np.full(10, 0.1))


def test_left_out_values_are_those_of_really_leaving_out(sales, model):
    pool, rows = sales.take(slice(-60, None)), np.arange(0, 60, 3)
    really = [
        predict(model, pool.take(np.delete(np.arange(60), row)), pool.sites.take([row])).unit_values
        for row in rows
    ]
    # Not exactly: the closed form keeps the Student-t weights that the other sales had.
    gaps = np.abs(left_out_values(model, pool, rows) / np.ravel(really) - 1)
    assert np.median(gaps) < 0.005
    assert gaps.max() < 0.03


def test_past_errors_see_nothing_of_their_own_month():
    """Prices double in the last month, which no earlier sale foretells."""
    pool = market(60, months=(-2, 0))
    fitted = replace(fit_variances(pool).with_trend(0), typical_error=1.0)
    doubled = pool.prices_pln_m2 * np.where(pool.sites.months == -1, 2, 1)
    before = fitting.past_errors(fitted, pool)
    after = fitting.past_errors(fitted, pool._replace(prices_pln_m2=doubled))
    assert len(after) == np.count_nonzero(pool.sites.months == -1)
    assert np.median(after) > 3 * np.median(before)


def test_reach_goes_from_students_t_to_the_errors_seen():
    # Printed tables of t with 4 degrees of freedom, and of the normal distribution.
    assert intervals.reach((), 0.95) == pytest.approx(2.776, abs=1e-3)
    normal = stats.halfnorm.ppf(np.arange(1, 5_000) / 5_000).tolist()
    assert intervals.reach(normal, 0.95) == pytest.approx(1.96, abs=0.01)
    assert intervals.reach([0.1, 0.2, 0.3], 0.95) > 2.5
    for errors in ([0.1, 0.2, 0.3], normal[::50], [*normal[::50], *[90.0] * 20]):
        reaches = [intervals.reach(errors, level) for level in np.linspace(0.5, 0.999, 50)]
        assert (np.diff(reaches) > 0).all()


def test_a_rival_must_be_better_by_more_than_chance():
    rng, prices = np.random.default_rng(0), np.ones(40)
    draws = np.exp(rng.normal(0, 0.2, (300, 2, 40)))
    assert np.mean([clearly_better(rival, own, prices) for rival, own in draws]) < 0.03
    assert np.mean([clearly_better(rival**0.2, own, prices) for rival, own in draws]) > 0.95


def test_a_busy_market_is_fitted_on_its_newest_sales_and_some_of_five_years():
    months = np.repeat(np.arange(-100.0, 0), 500)
    rows = fitting.fitted_rows(months)
    assert len(set(rows)) == len(rows) == fitting.MOST_FITTED
    assert np.count_nonzero(months[rows] == -1) >= 400
    assert months[rows[0]] == -61
    assert not fitting.needs_refit(1_000, 50)
    assert fitting.needs_refit(1_000, 150)


def test_sales_out_of_order_are_refused():
    with pytest.raises(ValueError, match="oldest first"):
        fit_model(market(20).take(slice(None, None, -1)))


def test_importing_kriging_leaves_scipys_linear_algebra_unloaded():
    script = (
        "import sys, wycena.methods.trend; sys.modules['scipy.linalg'] = None; "
        f"import {fitting.__name__}, {restate.__module__}"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
