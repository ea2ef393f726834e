"""The shipped examples teach by their figures, so those must be such as a market gives."""

import pytest

from tests.examples import (
    BARE_PLOT,
    HOURLY,
    LEASED_SOLAR,
    LET,
    PERMITTED,
    PLOT,
    PRACTICE_NAMES,
    valued,
)


@pytest.mark.parametrize("name", PRACTICE_NAMES)
def test_a_first_example_is_called_synthetic_and_raises_no_doubt(name):
    result = valued(name)
    assert result.conventions == "practice" and "syntetyczne" in result.title
    # Ten years of a building's rent are usually under half of its value.
    assert {each.code for each in result.warnings} == ({"large_residual"} if name == LET else set())


@pytest.mark.parametrize(
    ("name", "size", "low_pln", "high_pln"),
    [
        (LEASED_SOLAR, 10, 2e6, 3.2e6),
        (HOURLY, 12, 5e6, 7.5e6),
        (PERMITTED, 30, 0.5e6, 1.5e6),
        (LET, 15_000, 2600, 3800),
        (PLOT, 12.5, 150_000, 300_000),
        (BARE_PLOT, 18_000, 150, 300),
    ],
)
def test_a_value_per_megawatt_metre_or_hectare_is_a_likely_one(name, size, low_pln, high_pln):
    """The bands are the project's own judgement of Poland in 2026."""
    assert low_pln < valued(name).scenarios[0].market_value_pln / size < high_pln
