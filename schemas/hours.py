"""What a plant's hours are worth: how a file asks for it, and the figures."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from schemas.base import Notice, Result, Spec, Text

# Output is stored as the mean power of its interval. Any other series of hours is a price.
OUTPUT_UNIT = "MW"
# With less of a year's hours, its figures are those of some seasons.
LEAST_COVERAGE = 0.95

NegativePrices = Literal["six_hours", "every_hour"]


class HourPair(Spec):
    """Two stored series of hours, and the rule by which negative prices lose their support."""

    prices: Text
    output: Text
    negative_prices: NegativePrices = "six_hours"
    # Lay the output on the prices' calendar, whatever years it is from.
    typical: bool = False


class YearOfHours(HourPair):
    year: Annotated[int, Field(ge=1990, le=2200)]


class HourFile(Result):
    """The lines of one file that a figure rests on."""

    series: str
    file_name: str
    sha256: str
    first_line: int
    last_line: int
    rows: int


class Capture(Result):
    """The figures of the days, from `first_day` to `last_day`, that have prices and output.

    `coverage` is the share of the year's hours that have both. A ratio is None without output, or
    with a base price that is not above zero.
    """

    prices: str
    output: str
    negative_prices: NegativePrices
    year: int
    first_day: date
    last_day: date
    coverage: float
    typical_year: bool
    price_unit: str
    base_price: float
    captured_price: float | None
    capture_rate: float | None
    negative_hours: int
    unsupported_share: float | None
    index_ratio: float | None
    energy_mwh: float
    # Means for each hour of Warsaw's day, from 0 to 23.
    price_by_hour: tuple[float | None, ...]
    output_mw_by_hour: tuple[float | None, ...]
    files: tuple[HourFile, ...]
    warnings: tuple[Notice, ...]


class HoursUsed(Result):
    asked: YearOfHours
    capture: Capture


class MeanPrice(Result):
    """A series' mean over time. `year` and `months` are the period as a file asked for it."""

    series: str
    year: int | None
    months: int | None
    first_day: date
    last_day: date
    coverage: float
    value: float
    unit: str
    files: tuple[HourFile, ...]
    warnings: tuple[Notice, ...]
