"""The shapes that every formula shares.

An input is a number, or an array of shape (cases, 1). A yearly figure has shape (cases, years),
or one row if no case differs. So one valuation and 100,000 draws run the same code.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Values = float | Array


def by_case(values: Values) -> Array:
    """With a leading axis of cases."""
    return np.array(values, dtype=np.float64, ndmin=2, copy=None)


def total(terms: Iterable[Values]) -> Array:
    """The sum of terms that broadcast together; zero if there are none."""
    return by_case(sum(terms, start=0.0))


def side_by_side(*spans: Array) -> Array:
    """Consecutive spans of years as one."""
    cases = max(len(span) for span in spans)
    return np.hstack([np.broadcast_to(span, (cases, span.shape[1])) for span in spans])


def single(values: Values) -> float:
    """The number, where there is one case."""
    return float(np.asarray(values).item())
