"""Learn a market's variances: the mode of their posterior, under log-normal priors."""

import math
from dataclasses import replace

import numpy as np

from wycena.methods.arrays import Array
from wycena.methods.land.kriging import solving
from wycena.methods.land.kriging.covariance import REACHES_M, Points, own_parts, parts, to_points
from wycena.methods.land.kriging.intervals import predicted_errors, typical_error
from wycena.methods.land.kriging.model import Model, Noise, slope_priors
from wycena.methods.land.kriging.prediction import predict
from wycena.methods.land.kriging.sites import UNKNOWN, Sales, Sites
from wycena.methods.land.sample import Indices, evenly_spread

MOST_FITTED = 800
_OLDEST_MONTHS = 60
_MOST_ERRORS = 300
_FEWEST_EARLIER = 5
_MOST_EARLIER = 4_000

# The priors' medians, as standard deviations of ln(unit price).
_PART_PRIORS = {
    "time": 0.07,
    "area": 0.1,
    "zoning": 0.4,
    "zoning*area_slope": 0.1,
    "zoning*area": 0.1,
    "features": 0.1,
}
_PLACE_PRIORS = {"": 0.12, "*alike": 0.08, "*time": 0.05}
_NOISE_PRIOR = 0.15
# Standard deviations of the priors on ln(variance), and on the noise's effects.
_VARIANCE_DOUBT = 1.5
_EFFECT_DOUBT = 0.5
# Keeps a market of equal prices solvable.
_LEAST_VARIANCE = 1e-6

_MOST_NOISE_ZONINGS = 8
_MOST_STEPS = 25
_SETTLED = 0.03
_DIGITS = 5


def fitted_rows(months: Array) -> Indices:
    """The newest sales; and, since in a busy market they show no trend, some of five years."""
    count, newest = len(months), MOST_FITTED // 2
    if count <= MOST_FITTED:
        return np.arange(count)
    first = min(int(np.searchsorted(months, months[-1] - _OLDEST_MONTHS)), count - MOST_FITTED)
    older = first + evenly_spread(count - newest - first, MOST_FITTED - newest)
    return np.append(older, np.arange(count - newest, count))


def needs_refit(sales_then: int, sales_since: int) -> bool:
    """Whether enough sales have come since a fit to move its variances."""
    return sales_since > 0.1 * min(sales_then, 5 * MOST_FITTED)


def fit_model(market: Sales) -> Model:
    """The variances, and the errors that calibrate intervals. Nothing in it is random."""
    model = fit_variances(market)
    return replace(model, errors=past_errors(model, market))


def past_errors(model: Model, market: Sales) -> tuple[float, ...]:
    """Value some of the fitted sales from earlier months only, just as a parcel is valued."""
    months = market.sites.months
    rows = fitted_rows(months)
    rows = rows[np.searchsorted(months, months[rows]) >= _FEWEST_EARLIER]
    rows = rows[evenly_spread(len(rows), _MOST_ERRORS)]
    sizes: list[float] = []
    for month in np.unique(months[rows]):
        end, tested = int(np.searchsorted(months, month)), market.take(rows[months[rows] == month])
        found = predict(model, market.take(slice(max(end - _MOST_EARLIER, 0), end)), tested.sites)
        errors = np.log(found.unit_values / tested.prices_pln_m2) / found.predicted_errors
        sizes += np.abs(errors).round(3).tolist()
    return tuple(sorted(sizes))


def fit_variances(market: Sales) -> Model:
    """A model whose intervals are Student's, uncalibrated."""
    if (np.diff(market.sites.months) < 0).any():
        raise ValueError("the sales must come oldest first")
    sales = market.take(fitted_rows(market.sites.months))
    sites = sales.sites
    std_devs = std_devs_of(market.sites)
    priors, noise = _part_priors(sites, any(std_devs)), _noise_prior(sites)
    search = _Search(sales, to_points(sites, std_devs), priors, noise)
    for _ in range(_MOST_STEPS):
        if search.step() < _SETTLED:
            break
    return replace(search.model(), grade_std_devs=std_devs)


def std_devs_of(sites: Sites) -> tuple[float, ...]:
    """Of each feature, where it is known."""
    return _rounded(np.array([_std_dev(column) for column in sites.grades.T]))


def _std_dev(values: Array) -> float:
    known = values[~np.isnan(values)]
    return float(known.std()) if len(known) and np.ptp(known) > 0 else 0.0


def _part_priors(sites: Sites, graded: bool) -> dict[str, float]:
    """The parts that these sales can tell anything of."""
    located = ~np.isnan(sites.positions_m).any(1)
    places = list(REACHES_M) if located.any() else []
    for name, codes in (("commune", sites.communes), ("precinct", sites.precincts)):
        if (codes[~located] != UNKNOWN).any():
            places.append(name)
    zoned = (sites.zonings != UNKNOWN).any()
    general = {
        name: prior
        for name, prior in _PART_PRIORS.items()
        if (zoned or "zoning" not in name) and (graded or name != "features")
    }
    return general | {
        place + kind: prior for place in places for kind, prior in _PLACE_PRIORS.items()
    }


def _noise_prior(sites: Sites) -> Noise:
    codes, counts = np.unique(sites.zonings, return_counts=True)
    commonest = codes[np.argsort(-counts, kind="stable")[:_MOST_NOISE_ZONINGS]]
    log_areas = np.log(sites.areas_m2)
    mean, std_dev = _rounded(np.array([log_areas.mean(), max(log_areas.std(), 0.5)]))
    effects = tuple((int(code), 0.0) for code in commonest) if len(codes) > 1 else ()
    return Noise(_NOISE_PRIOR**2, mean, std_dev, 0.0, effects)


def _rounded(values: Array) -> tuple[float, ...]:
    return tuple(float(f"{value:.{_DIGITS}g}") for value in values)


class _Search:
    """Newton steps by average information (Gilmour, Thompson and Cullis 1995).

    The parameters are the parts' ln(variance), then the noise's. Each step also renews each
    sale's Student-t factor on its noise.
    """

    def __init__(self, sales: Sales, points: Points, priors: dict[str, float], noise: Noise):
        self._sales, self._names, self._noise = sales, list(priors), noise
        self._parts: Array = np.empty((len(priors), sales.size, sales.size))
        between, own = parts(priors, points, points), own_parts(priors, points)
        for stored, part, diagonal in zip(self._parts, between, own, strict=True):
            stored[:] = part
            np.fill_diagonal(stored, diagonal)
        self._terms, self._slope_priors = points.terms, slope_priors(points.grades.shape[1])
        self._fixed = (self._terms * self._slope_priors) @ self._terms.T + solving.LEVEL_VARIANCE
        self._fixed += np.diag(points.grade_blurs @ self._slope_priors[2:])
        self._noise_terms = noise.terms(sales.sites)
        log_prices = np.log(sales.prices_pln_m2)
        self._response: Array = log_prices - np.median(log_prices)

        effects = len(self._noise_terms) - 1
        self._centres = np.append(2 * np.log([*priors.values(), _NOISE_PRIOR]), np.zeros(effects))
        doubts = np.repeat([_VARIANCE_DOUBT, _EFFECT_DOUBT], [len(priors) + 1, effects])
        self._prior_precisions: Array = 1 / doubts**2
        self.parameters: Array = self._centres.copy()
        self.factors: Array = np.ones(sales.size)

    def _state(self) -> tuple[Array, Array, Array]:
        """The parts' variances, the noise's squared scales, and the Cholesky factor."""
        count = len(self._names)
        variances = np.exp(self.parameters[:count])
        scales = np.exp(self.parameters[count:] @ self._noise_terms)
        covariance = np.tensordot(variances, self._parts, 1) + self._fixed
        return variances, scales, solving.cholesky(covariance, scales * self.factors)

    def step(self) -> float:
        """Returns the largest change of a parameter."""
        variances, scales, factor = self._state()
        root, noise = solving.inverse_factor(factor), scales * self.factors
        inverse = root.T @ root
        pulls = inverse @ self._response
        # Each row is dK/dθ × K⁻¹y; each trace is that of K⁻¹ × dK/dθ.
        moves = np.vstack(
            [variances[:, None] * (self._parts @ pulls), self._noise_terms * noise * pulls]
        )
        traces = np.append(
            variances * (self._parts.reshape(len(variances), -1) @ inverse.ravel()),
            self._noise_terms @ (noise * inverse.diagonal()),
        )
        gradient = (moves @ pulls - traces) / 2
        # In ln(variance) the likelihood's gradient is part of its curvature. Without it, the
        # steps swing to and fro for ever on a part that the sales would rather be without.
        damping = np.diag(self._prior_precisions + np.abs(gradient))
        gradient -= self._prior_precisions * (self.parameters - self._centres)
        change = np.linalg.solve(moves @ inverse @ moves.T / 2 + damping, gradient).clip(-1, 1)
        before = self.parameters
        self.parameters = np.maximum(before + change, math.log(_LEAST_VARIANCE))
        left_out = solving.errors_from_others(pulls, inverse.diagonal(), noise)
        self.factors = solving.student_noise(scales, *left_out) / scales
        return float(np.abs(self.parameters - before).max())

    def model(self) -> Model:
        variances, scales, factor = self._state()
        root = solving.inverse_factor(factor)
        whitened, terms = root @ self._response, root @ self._terms * self._slope_priors
        errors, doubts = solving.errors_from_others(
            whitened @ root, (root**2).sum(0), scales * self.factors
        )
        level, *effects = self.parameters[len(variances) :]
        variance, area_effect, *by_zoning = _rounded(np.array([math.exp(level), *effects]))
        codes = [code for code, _ in self._noise.zoning_effects]
        return Model(
            variances=dict(zip(self._names, _rounded(variances), strict=True)),
            noise=replace(
                self._noise,
                variance=variance,
                area_effect=area_effect,
                zoning_effects=tuple(zip(codes, by_zoning, strict=True)),
            ),
            slopes=_rounded(whitened @ terms),
            slope_variances=_rounded(self._slope_priors - (terms**2).sum(0)),
            fitted_sales=self._sales.size,
            typical_error=round(typical_error(errors / predicted_errors(doubts, scales)), _DIGITS),
        )
