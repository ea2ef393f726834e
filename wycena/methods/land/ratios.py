"""The ratio statistics of mass appraisal (IAAO)."""

from typing import NamedTuple

import numpy as np

from wycena.methods.arrays import Array


class RatioStatistics(NamedTuple):
    median_error: float
    median_ratio: float
    # Coefficient of dispersion, in per cent.
    cod: float
    # Price-related differential: over 1 if dear land is undervalued against cheap land.
    prd: float
    # Price-related bias: the relative change in the ratio as value doubles.
    prb: float | None


def ratio_statistics(values_pln: Array, prices_pln: Array) -> RatioStatistics:
    """Of whole values over whole prices."""
    ratios = values_pln / prices_pln
    median = float(np.median(ratios))
    departures = ratios / median - 1
    doublings = np.log2((values_pln / median + prices_pln) / 2)
    doublings -= doublings.mean()
    spread = float(doublings @ doublings)
    return RatioStatistics(
        median_error=float(np.median(np.abs(ratios - 1))),
        median_ratio=median,
        cod=100 * float(np.abs(departures).mean()),
        prd=float(ratios.mean() / (values_pln.sum() / prices_pln.sum())),
        prb=float(doublings @ departures) / spread if len(ratios) > 2 and spread > 1e-20 else None,
    )
