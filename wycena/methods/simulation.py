"""Seeded, correlated draws, and what a sample of results says."""

from collections.abc import Sequence

import numpy as np

from schemas.uncertainty import Distribution
from wycena.language import phrase
from wycena.methods.arrays import Array


def normal_scores(correlations: Array, draws: int, seed: int) -> Array:
    """Standard normal draws of shape (inputs, draws) with these correlations (a Gaussian copula).

    Raises ValueError if no inputs can be so correlated.
    """
    eigenvalues, vectors = np.linalg.eigh(correlations)
    if eigenvalues.min() < -1e-9:
        raise ValueError(phrase("the correlations contradict one another"))
    # The symmetric root is unique, so a seed means the same whatever LAPACK picks for vectors.
    root = (vectors * np.sqrt(np.maximum(eigenvalues, 0))) @ vectors.T
    return np.asarray(root @ np.random.default_rng(seed).standard_normal((len(root), draws)))


def draw(shape: Distribution, centre: float, scores: Array) -> Array:
    """The quantiles of a distribution at standard normal scores."""
    if shape.distribution == "lognormal":
        return centre * np.exp((shape.spread or 0) * scores)
    if shape.low is None or shape.high is None:
        return centre + (shape.std_dev or abs(centre) * (shape.spread or 0)) * scores
    if shape.low == shape.high:
        return np.full_like(scores, centre)

    from scipy.special import betaincinv, ndtr

    chance = ndtr(scores)
    mode = (centre - shape.low) / (shape.high - shape.low)
    if shape.distribution == "pert":
        unit = betaincinv(1 + 4 * mode, 5 - 4 * mode, chance)
    else:
        rising, falling = np.sqrt(chance * mode), 1 - np.sqrt((1 - chance) * (1 - mode))
        unit = np.where(chance < mode, rising, falling)
    return np.asarray(shape.low + (shape.high - shape.low) * unit)


def rank_correlations(inputs: Sequence[Array], results: Array) -> list[float]:
    """Spearman's correlation of each input with the results; 0 where either does not vary."""
    result_ranks = _unit_ranks(results)
    return [float(_unit_ranks(drawn) @ result_ranks) for drawn in inputs]


def _unit_ranks(values: Array) -> Array:
    _, group, sizes = np.unique(values, return_inverse=True, return_counts=True)
    ranks = (np.cumsum(sizes) - sizes / 2)[group] - len(values) / 2
    return np.asarray(ranks / (np.linalg.norm(ranks) or 1))
