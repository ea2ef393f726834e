"""What is doubtful in the way that energy is sold, in a valuation or an appraisal."""

from collections.abc import Iterator

from schemas.base import Notice
from schemas.revenue import RevenueStream
from wycena.language import notice

# Above it, the days' mean prices cannot be far from the year's either.
_LOW_CAPTURE_RATE = 0.95


def stream_doubts(
    streams: tuple[RevenueStream, ...], inflation: float | None, varies_inflation: bool
) -> Iterator[Notice]:
    market = next((stream.capture_rate for stream in streams if stream.kind == "market"), 1.0)
    capture_rate = min(market.values()) if isinstance(market, dict) else market
    for stream in streams:
        is_unsettled = stream.kind == "contract_for_difference" and stream.index_ratio is None
        if is_unsettled and capture_rate < _LOW_CAPTURE_RATE:
            yield notice(
                "contract_on_yearly_price",
                "'{name}' is settled here against the year's mean price, though the plant captures "
                "{capture:pct.0} of it. By law it is settled against each day's, which makes up "
                "most of a wind farm's shortfall and none of a solar farm's. Give its "
                "`index_ratio`: in 2023 and 2024 it was about 0.89 for wind and 1.0 for solar.",
                name=stream.name,
                capture=capture_rate,
            )
        if varies_inflation and inflation and stream.indexation_rate == inflation:
            yield notice(
                "price_ignores_inflation",
                "'{name}' is indexed at a fixed {rate:pct}, so where inflation is varied the costs "
                "move and this price does not. If it follows inflation, write "
                "`indexation_rate: inflation`.",
                name=stream.name,
                rate=inflation,
            )
