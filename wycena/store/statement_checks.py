"""Finds the amounts of a statement line that are far from its other years."""

import math
from collections.abc import Mapping
from statistics import median

_FAR_RATIO = 2
# A difference under this share of the plant's largest amount cannot move its income.
_NEGLIGIBLE = 0.002
_DECIMAL_SLIP_LOG10 = 0.05


def far_years(amounts_pln: Mapping[int, float], largest_pln: float) -> set[int]:
    """The years whose amount is at least twice, or at most half, the line's median.

    The odd year out is not always the wrong one. All years are returned where there are only
    two, or where the gap is a power of ten: a slipped decimal mark is as easily made twice.
    """
    amounts = list(amounts_pln.values())
    typical = min(amounts) if len(amounts) == 2 else median(amounts)
    far = {
        year: amount
        for year, amount in amounts_pln.items()
        if abs(amount - typical) > _NEGLIGIBLE * largest_pln and _are_far(amount, typical)
    }
    if far and (len(amounts) == 2 or any(_is_slip(amount, typical) for amount in far.values())):
        return set(amounts_pln)
    return set(far)


def _are_far(first: float, second: float) -> bool:
    smaller, larger = sorted((abs(first), abs(second)))
    return first * second <= 0 or larger >= _FAR_RATIO * smaller


def _is_slip(first: float, second: float) -> bool:
    if first * second <= 0:
        return False
    places = math.log10(abs(first)) - math.log10(abs(second))
    return abs(places - round(places)) < _DECIMAL_SLIP_LOG10
