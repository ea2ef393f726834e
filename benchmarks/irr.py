"""IRR of 100,000 conventional flows, against a pyxirr loop."""

from functools import cache
from pathlib import Path

import numpy as np

from benchmarks.measure import Row, measure
from wycena.methods.irr import rates_of_return

CASES = 100_000


@cache
def synthetic_flows(cases: int) -> np.ndarray:
    """An outlay and 25 uneven inflows. Cached, so the best of the repeats does not time this."""
    random = np.random.default_rng(0)
    outlays = random.uniform(400, 4000, (cases, 1))
    return np.hstack([-outlays, random.uniform(40, 200, (cases, 25))])


def ours(cases: int) -> np.ndarray:
    return rates_of_return(synthetic_flows(cases)).ravel()


def pyxirr_loop(cases: int) -> np.ndarray:
    import pyxirr

    return np.array([pyxirr.irr(flows) for flows in synthetic_flows(cases)])


def run(scratch: Path, cases: int = CASES) -> list[Row]:
    mine, baseline = measure(ours, cases), measure(pyxirr_loop, cases)
    np.testing.assert_allclose(mine.answer, baseline.answer, rtol=0, atol=1e-8)
    return [Row(f"IRR of {cases:,} conventional flows", "a pyxirr loop", mine, baseline, 1 / 3)]
