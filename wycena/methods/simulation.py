"""Seeded, correlated draws, and what a sample of results says."""

from collections.abc import Sequence
from functools import lru_cache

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

    mode = (centre - shape.low) / (shape.high - shape.low)
    unit = _from_0_to_1(shape.distribution, mode, scores.tobytes())
    return shape.low + (shape.high - shape.low) * unit


# PERT's quantiles are slow, and scenarios and revaluations ask for the same ones.
@lru_cache(maxsize=8)
def _from_0_to_1(distribution: str, mode: float, scores: bytes) -> Array:
    from scipy.special import betaincinv, ndtr

    chance = ndtr(np.frombuffer(scores))
    if distribution == "pert":
        return np.asarray(betaincinv(1 + 4 * mode, 5 - 4 * mode, chance))
    rising, falling = np.sqrt(chance * mode), 1 - np.sqrt((1 - chance) * (1 - mode))
    return np.where(chance < mode, rising, falling)


def rank_correlations(inputs: Sequence[Array], results: Array) -> list[float]:
    """Spearman's correlation of each input with the results; 0 where either does not vary."""
    result_ranks = _unit_ranks(results)
    return [float(_unit_ranks(drawn) @ result_ranks) for drawn in inputs]


def _unit_ranks(values: Array) -> Array:
    _, group, sizes = np.unique(values, return_inverse=True, return_counts=True)
    ranks = (np.cumsum(sizes) - sizes / 2)[group] - len(values) / 2
    return np.asarray(ranks / (np.linalg.norm(ranks) or 1))
