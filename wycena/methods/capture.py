"""What output earns at the prices of its own hours, and under the auction's contract.

The contract is settled against each day's mean price, and pays nothing in excluded hours of
negative prices (the Renewable Energy Sources Act, article 93).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wycena.methods.arrays import Array
from wycena.methods.hours import SLOTS_PER_HOUR, Intervals, Slots, clock_hours, group_means

# The fewest negative hours in a row that lose their support.
SHORTEST_RUN = {"six_hours": 6, "every_hour": 1}


@dataclass(frozen=True)
class Worth:
    base_price: float
    captured_price: float | None
    capture_rate: float | None
    negative_hours: int
    unsupported_share: float | None
    index_ratio: float | None
    energy_mwh: float
    price_by_hour: list[float | None]
    output_mw_by_hour: list[float | None]


def worth_of(prices: Intervals, output_mw: Array, midnights: Slots, shortest_run: int) -> Worth:
    """Over the days between `midnights` that have some output figure beside a price.

    `output_mw` has a value or NaN for each slot. Power that the plant draws counts as no output.
    """
    slots = np.arange(midnights[0], midnights[-1])
    day_count = len(midnights) - 1
    days = np.repeat(np.arange(day_count), np.diff(midnights))
    price = prices.at(slots)
    has_both = ~np.isnan(price + output_mw)
    is_counted = (np.bincount(days, has_both) > 0)[days]
    price = np.where(is_counted, price, np.nan)
    base = float(np.nanmean(price))
    sold = np.where(has_both, np.maximum(output_mw, 0), np.nan)
    supported = np.where(in_negative_run(prices, slots, shortest_run), 0, sold)
    captured = _weighted(price, sold)
    index = _weighted(group_means(days, price, day_count)[days], supported)
    total = float(np.nansum(sold))
    hours = clock_hours(slots)
    negative_slots = (in_negative_run(prices, slots, 1) & is_counted).sum()
    return Worth(
        base_price=base,
        captured_price=captured,
        capture_rate=captured / base if captured is not None and base > 0 else None,
        negative_hours=int(negative_slots) // SLOTS_PER_HOUR,
        unsupported_share=float(np.nansum(sold - supported)) / total if total else None,
        index_ratio=index / base if index is not None and base > 0 else None,
        energy_mwh=total / SLOTS_PER_HOUR,
        price_by_hour=_listed(group_means(hours, price, 24)),
        output_mw_by_hour=_listed(group_means(hours, sold, 24)),
    )


def in_negative_run(prices: Intervals, slots: Slots, shortest_run: int) -> NDArray[np.bool_]:
    """For slots that make up whole hours. An hour is negative if its mean price is.

    A run may cross midnight and the slots' ends. An hour with no price breaks it.
    """
    margin = shortest_run * SLOTS_PER_HOUR
    around = np.arange(slots[0] - margin, slots[-1] + 1 + margin)
    # Rounded, since quarters that cancel out must not sum to just under zero.
    sums = np.nansum(prices.at(around).reshape(-1, SLOTS_PER_HOUR), axis=1).round(6)
    window = np.ones(shortest_run, int)
    starts_run = np.convolve(sums < 0, window, "valid") == shortest_run
    in_run = np.convolve(starts_run, window) > 0
    return np.repeat(in_run, SLOTS_PER_HOUR)[margin:-margin]


def _weighted(values: Array, weights: Array) -> float | None:
    total = np.nansum(weights)
    return float(np.nansum(values * weights) / total) if total else None


def _listed(values: Array) -> list[float | None]:
    return [None if np.isnan(value) else value for value in values.tolist()]
