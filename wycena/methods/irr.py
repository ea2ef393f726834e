"""Every internal rate of return above -100%, for many cash flows at once.

NPV is a polynomial in the discount factor x = 1 / (1 + rate), and each rate is a root x > 0.
By Descartes' rule, flows that change sign once have exactly one. For the others, dividing by a
power of x and differentiating gives a polynomial with one sign change fewer, whose roots cut
the axis into pieces that each hold at most one rate (Rolle's theorem). So none is missed.

Inside this module years run down the first axis, so that one year of all cases is contiguous.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wycena.methods.arrays import Array

# A block of this many cases stays in the processor's cache through all the iterations.
_BLOCK = 8192
_NEWTON_TOLERANCE = 1e-9
_ROUNDING = 1e-14
_EPSILON = float(np.finfo(float).eps)


def rates_of_return(flows: ArrayLike) -> Array:
    """The rates at which NPV is zero, ascending, for flows of shape (cases, years).

    The result has a row for each case, padded with NaN, and at least one column. A rate at which
    NPV touches zero without crossing it counts once. Flows that are all zero have no rate.
    """
    cases = np.atleast_2d(np.asarray(flows, dtype=float))
    with np.errstate(all="ignore"):
        blocks = [
            _roots(np.ascontiguousarray(cases[start : start + _BLOCK].T))
            for start in range(0, len(cases), _BLOCK)
        ]
    rates = np.full((len(cases), max(len(block) for block in blocks)), np.nan)
    for index, block in enumerate(blocks):
        rates[index * _BLOCK : (index + 1) * _BLOCK, : len(block)] = 1 / block.T - 1
    return np.sort(rates, axis=1) if rates.shape[1] > 1 else rates


def without_rounding(flows: ArrayLike) -> Array:
    """What a sum leaves of two amounts that cancel would add a false root, at -100% or infinity."""
    row = np.asarray(flows, dtype=float)
    return np.where(np.abs(row) < _ROUNDING * np.abs(row).max(), 0, row)


def every_rate(flows: ArrayLike) -> tuple[float, ...]:
    """The rates of return of one row of flows, ascending."""
    (rates,) = rates_of_return(without_rounding(flows))
    return tuple(rates[~np.isnan(rates)].tolist())


def _roots(terms: Array) -> Array:
    """The positive roots of each column's polynomial, ascending and padded with NaN."""
    first, last, changes, first_change = _signs(terms)
    largest = np.maximum(terms.max(axis=0), -terms.min(axis=0))
    # Cauchy's bounds: no root lies outside them, and the end terms decide the sign there.
    low, high = 0.5 / (1 + largest / np.abs(first)), 2 * (1 + largest / np.abs(last))
    if (changes == 1).all():
        return _solve(terms, low, high, first < 0)[np.newaxis]

    turns = np.full((1, terms.shape[1]), np.nan)
    if (several := changes > 1).any():
        weights = np.arange(len(terms))[:, np.newaxis] - (first_change[several] - 0.5)
        found = _roots(terms[:, several] / largest[several] * weights)
        turns = np.full((len(found), terms.shape[1]), np.nan)
        turns[:, several] = found
    turns = np.where(np.isnan(turns), high, np.clip(turns, low, high))
    turn_signs = np.where(turns == low, np.sign(first), _sign_at(terms, turns))
    turn_signs = np.where(turns == high, np.sign(last), turn_signs)
    edges = np.vstack([low, turns, high])
    signs = np.vstack([np.sign(first), turn_signs, np.sign(last)])

    roots = np.where((signs[:-1] == 0) & (changes > 0), edges[:-1], np.nan)
    piece, case = np.nonzero(signs[:-1] * signs[1:] < 0)
    roots[piece, case] = _solve(
        terms.take(case, axis=1), edges[piece, case], edges[piece + 1, case], signs[piece, case] < 0
    )
    roots.sort(axis=0)
    return roots[: max(1, int((~np.isnan(roots)).any(axis=1).sum()))]


def _signs(terms: Array) -> tuple[Array, Array, NDArray[np.intp], NDArray[np.intp]]:
    """The first and last nonzero terms, the count of sign changes, and the first one's year."""
    filled = terms
    if not terms.all():
        filled = terms.copy()
        for year in range(1, len(terms)):
            np.copyto(filled[year], filled[year - 1], where=filled[year] == 0)
        for year in range(len(terms) - 2, -1, -1):
            np.copyto(filled[year], filled[year + 1], where=filled[year] == 0)
    negative = filled < 0
    changed = np.zeros_like(negative)
    np.not_equal(negative[1:], negative[:-1], out=changed[1:])
    changes = changed.sum(axis=0)
    first_change = changed.argmax(axis=0) if (changes > 1).any() else changes
    return filled[0], filled[-1], changes, first_change


def _sign_at(terms: Array, points: Array) -> Array:
    """The polynomial's sign, or zero where its value is within its rounding error."""
    value, _ = _value_and_slope(terms, points)
    size, _ = _value_and_slope(np.abs(terms), points)
    return np.where(np.abs(value) < 2 * _EPSILON * size, 0.0, np.sign(value))


def _value_and_slope(terms: Array, x: Array) -> tuple[Array, Array]:
    """Horner's rule, in place."""
    value, slope = np.zeros_like(x), np.zeros_like(x)
    for term in terms[::-1]:
        slope *= x
        slope += value
        value *= x
        value += term
    return value, slope


def _first_guess(terms: Array) -> Array:
    """The factor that balances inflows and outflows, from the mean and variance of their years."""
    powers = np.arange(len(terms), dtype=float) ** np.arange(3)[:, np.newaxis]
    inflows = powers @ np.maximum(terms, 0)
    outflows = inflows - powers @ terms
    mean_in, mean_out = inflows[1] / inflows[0], outflows[1] / outflows[0]
    gain, lag = np.log(inflows[0] / outflows[0]), mean_in - mean_out
    spread = inflows[2] / inflows[0] - mean_in**2 - outflows[2] / outflows[0] + mean_out**2
    bend = np.clip(gain * spread / (2 * lag**2), -0.5, 0.5)
    guess: Array = np.exp(-gain / (lag * (1 - bend)))
    return guess


def _solve(terms: Array, low: Array, high: Array, rising: NDArray[np.bool_]) -> Array:
    """The one root between `low` and `high`: Newton's steps while they help, else bisection."""
    guess = _first_guess(terms)
    x = np.where((guess > low) & (guess < high), guess, np.sqrt(low * high))
    roots, cases = np.full_like(x, np.nan), np.arange(len(x))
    last_step = np.full_like(x, np.inf)
    while len(cases):
        value, slope = _value_and_slope(terms, x)
        root_is_above = (value < 0) == rising
        low, high = np.where(root_is_above, x, low), np.where(root_is_above, high, x)
        step = np.where(np.isfinite(slope), value / slope, np.nan)
        newton, size = x - step, np.abs(step)
        settled = size <= _NEWTON_TOLERANCE * x
        helps = settled | ((newton > low) & (newton < high) & (size < 0.7 * last_step))
        x = np.where(helps, newton, np.sqrt(low) * np.sqrt(high))
        last_step = np.where(helps, size, np.inf)
        going = ~settled & (high - low > 8 * _EPSILON * high)
        if 2 * np.count_nonzero(going) <= len(cases):
            roots[cases] = x
            terms = terms.compress(going, axis=1)
            cases, rising = cases[going], rising[going]
            x, low, high, last_step = x[going], low[going], high[going], last_step[going]
    return roots
