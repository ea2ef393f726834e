"""How a plant's energy is sold, and numbers that a dated series may stand in for."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from schemas.base import (
    Amount,
    Count,
    Day,
    Positive,
    Share,
    SignedRate,
    Spec,
    Text,
    Years,
    distinct,
)
from schemas.phrases import phrase


class SeriesName(Spec):
    """Stands for the value that a stored series had on the valuation date.

    A series of hours gives its mean: of a calendar `year`, or of its last whole `months`, 12
    unless given.
    """

    series: Text
    year: Annotated[int, Field(ge=1990, le=2200)] | None = None
    months: Annotated[Count, Field(ge=1, le=120)] | None = None

    @model_validator(mode="after")
    def _one_period(self) -> Self:
        if self.year and self.months:
            raise ValueError(phrase("give either year or months"))
        return self


def _number_or_series(given: Any) -> str:
    return "<series>" if isinstance(given, dict | SeriesName) else "<number>"


_Named = Annotated[SeriesName, Tag("<series>")]
_Either = Discriminator(_number_or_series)
AmountOrSeries = Annotated[Annotated[Amount, Tag("<number>")] | _Named, _Either]
PositiveOrSeries = Annotated[Annotated[Positive, Tag("<number>")] | _Named, _Either]
RateOrSeries = Annotated[Annotated[SignedRate, Tag("<number>")] | _Named, _Either]


def figure(stated: float | SeriesName) -> float:
    """The number in a place where a series may stand, once series have been looked up."""
    if isinstance(stated, SeriesName):
        raise TypeError(f"series {stated.series} has not been looked up")
    return stated


CalendarYear = Annotated[int, Field(ge=1990, le=2200)]


class RevenueStream(Spec):
    """One way in which the energy earns.

    `fixed_price` is a power purchase agreement or a tariff. `market` sells what no such contract
    takes. `contract_for_difference` adds its price less the market's base price, which may be
    negative. `certificates` come on top.
    """

    name: Text
    kind: Literal["market", "fixed_price", "contract_for_difference", "certificates"]
    price_pln_per_mwh: AmountOrSeries | None = None
    # Nominal prices by calendar year: straight lines between them, indexed after the last.
    price_path: Annotated[dict[CalendarYear, Amount], Field(min_length=1)] | None = None
    indexation_rate: SignedRate | None = None
    share: Share = 1.0
    capture_rate: Annotated[Positive, Field(le=2)] = 1.0
    multiplier: Amount = 1.0
    starts: Day | None = None
    ends: Day | None = None
    years: Years | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.price_pln_per_mwh is None) == (self.price_path is None):
            raise ValueError(phrase("give either price_pln_per_mwh or price_path"))
        is_contract = self.kind in ("fixed_price", "contract_for_difference")
        if is_contract and self.indexation_rate is None:
            raise ValueError(phrase("a contract needs its indexation_rate; write 0 if it has none"))
        if self.kind != "market" and self.capture_rate != 1:
            raise ValueError(phrase("only a market stream has a capture_rate"))
        if self.kind == "market" and self.share != 1:
            raise ValueError(phrase("a market stream sells all that is left, so it takes no share"))
        if self.ends and self.years:
            raise ValueError(phrase("give either ends or years"))
        if self.starts and self.ends and self.ends < self.starts:
            raise ValueError(phrase("ends is before starts"))
        return self


def _one_market(streams: tuple[RevenueStream, ...]) -> tuple[RevenueStream, ...]:
    distinct([stream.name for stream in streams], phrase("the stream"))
    kinds = [stream.kind for stream in streams]
    if kinds.count("market") > 1:
        raise ValueError(phrase("only one stream can be of kind market; give it a price_path"))
    if "contract_for_difference" in kinds and "market" not in kinds:
        raise ValueError(
            phrase("a contract for difference is settled against a market stream; add one")
        )
    return streams


RevenueStreams = Annotated[tuple[RevenueStream, ...], AfterValidator(_one_market)]
