"""Expected values are worked by hand, or by a plain loop over the hours."""

import random
from datetime import date
from itertools import groupby
from statistics import fmean

import numpy as np
import pytest

from tests.hour_files import WARSAW, instants
from wycena.methods.capture import worth_of
from wycena.methods.hours import Intervals, midnight, midnights, typical_at


def series(first, values, slots=12):
    starts = midnight(first) + slots * np.arange(len(values))
    return Intervals(starts, starts + slots, np.array(values, float))


def worth(prices, output, first, last, shortest_run=6):
    days = midnights(first, last)
    return worth_of(prices, output.at(np.arange(days[0], days[-1])), days, shortest_run)


def test_a_run_across_midnight_worked_by_hand():
    first, last = date(2024, 6, 1), date(2024, 6, 2)
    prices = series(first, [100] * 21 + [-20] * 6 + [300] * 20 + [-20])
    output = series(first, [2] * 24 + [1] * 24)
    found = worth(prices, output, first, last)
    # The days' means are 2040/24 and 5920/24. The run takes 3 × 2 + 3 × 1 of the 72 MWh.
    assert found.base_price == pytest.approx(7960 / 48)
    assert found.capture_rate == pytest.approx((2 * 2040 + 5920) / 72 / (7960 / 48))
    assert (found.negative_hours, found.unsupported_share) == (7, 9 / 72)
    assert found.index_ratio == pytest.approx((42 * 2040 + 21 * 5920) / 24 / 63 / (7960 / 48))
    assert worth(prices, output, first, last, 1).unsupported_share == 10 / 72
    assert worth(prices, output, last, last).unsupported_share == 3 / 24


def test_quarters_earn_their_own_prices_and_are_negative_by_the_hour():
    day = date(2025, 10, 2)
    prices = series(day, [-10, -10, -10, 50, -10, -10, -10, 10] + [100] * 88, slots=3)
    found = worth(prices, series(day, [4] + [0] * 95, slots=3), day, day, 1)
    assert (found.captured_price, found.negative_hours, found.unsupported_share) == (-10, 1, 0)
    assert found.energy_mwh == 1


def test_the_base_price_is_of_whole_days_that_have_output():
    first, last = date(2024, 6, 1), date(2024, 6, 2)
    prices = series(first, [500] * 12 + [100] * 12 + [900] * 24)
    output = series(first, [np.nan] * 12 + [1] * 11 + [-1])
    found = worth(prices, output, first, last)
    assert (found.base_price, found.captured_price, found.energy_mwh) == (300, 100, 11)


@pytest.mark.parametrize("seed", range(12))
def test_it_agrees_with_a_loop_over_the_hours(seed):
    draw = random.Random(seed)
    first, shortest = draw.choice([date(2024, 3, 28), date(2024, 10, 24)]), draw.choice([1, 6])
    days = [at.astimezone(WARSAW).date() for at in instants(str(first), 7)]
    prices, sign = [], 1
    for _ in days:
        sign *= -1 if draw.random() < 0.15 else 1
        prices.append(draw.uniform(1, 500) if sign > 0 else -draw.uniform(1, 20))
    output = [draw.random() for _ in days]
    runs = [(is_negative, len(list(run))) for is_negative, run in groupby(p < 0 for p in prices)]
    lost = [is_negative and n >= shortest for is_negative, n in runs for _ in range(n)]
    daily = [fmean(p for p, d in zip(prices, days, strict=True) if d == day) for day in days]
    paid = [0 if is_lost else mwh for is_lost, mwh in zip(lost, output, strict=True)]

    found = worth(series(first, prices), series(first, output), first, days[-1], shortest)
    assert found.capture_rate == pytest.approx(fmean(prices, output) / fmean(prices))
    assert found.unsupported_share == pytest.approx(1 - sum(paid) / sum(output))
    assert found.index_ratio == pytest.approx(fmean(daily, paid) / fmean(prices))
    assert found.negative_hours == sum(price < 0 for price in prices)


def test_a_typical_year_keeps_the_date_and_the_suns_time():
    def code(at):
        return at.month * 10_000 + at.day * 100 + at.hour

    output = series(date(2019, 1, 1), [code(at) for at in instants("2019-01-01", 365)])
    wanted = instants("2024-01-01", 366)
    laid = typical_at(output, midnight(date(2024, 1, 1)) + 12 * np.arange(len(wanted)))
    assert laid.tolist() == [code(at) - 100 * ((at.month, at.day) == (2, 29)) for at in wanted]
