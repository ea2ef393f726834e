"""How a plant's energy is sold, and numbers that a dated series may stand in for."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from schemas.base import (
    Amount,
    Count,
    Day,
    Positive,
    Rate,
    Share,
    SignedRate,
    Spec,
    Text,
    Years,
    distinct,
)
from schemas.hours import YearOfHours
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


def _word_or_number(given: Any) -> str:
    return "<word>" if isinstance(given, str) and given[:1].isalpha() else "<number>"


def _number_or_keys(given: Any) -> str:
    return "<keys>" if isinstance(given, dict | Spec) else "<number>"


WordOrNumber = Discriminator(_word_or_number)
NumberOrKeys = Discriminator(_number_or_keys)
CalendarYear = Annotated[int, Field(ge=1990, le=2200)]
# `inflation` is the forecast's own rate, also where that is varied.
Indexation = Annotated[
    Annotated[SignedRate, Tag("<number>")] | Annotated[Literal["inflation"], Tag("<word>")],
    WordOrNumber,
]
# Nominal figures by calendar year: straight lines between them, indexed after the last.
YearPath = Annotated[dict[CalendarYear, Amount], Field(min_length=1)]

_ByYear = Field(min_length=1)
_Ratio = Annotated[Positive, Field(le=2)]
# One figure, or figures by calendar year: straight lines between them, and level beyond.
RatioByYear = Annotated[
    Annotated[_Ratio, Tag("<number>")]
    | Annotated[dict[CalendarYear, _Ratio], _ByYear, Tag("<keys>")],
    NumberOrKeys,
]
RateByYear = Annotated[
    Annotated[Rate, Tag("<number>")] | Annotated[dict[CalendarYear, Rate], _ByYear, Tag("<keys>")],
    NumberOrKeys,
]


class Curtailment(Spec):
    """The share of the output that the grid turns away, and the share of that which is paid for."""

    share: Rate
    compensated_share: Share = 0.0


class Term(Spec):
    """When something is paid. With no `starts`, `years` run from the first operating day."""

    starts: Day | None = None
    ends: Day | None = None
    # With no `starts`, from the forecast's first operating day. Part years count in proportion.
    years: Years | None = None

    @property
    def expires(self) -> bool:
        return bool(self.ends or self.years)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.ends and self.years:
            raise ValueError(phrase("give either ends or years"))
        if self.starts and self.ends and self.ends < self.starts:
            raise ValueError(phrase("ends is before starts"))
        return self


class RevenueStream(Term):
    """One way in which the energy earns.

    `fixed_price` is a power purchase agreement or a tariff. `market` sells what no such contract
    takes. `contract_for_difference` adds its price less the market's base price, which may be
    negative. `certificates` come on top.
    """

    name: Text
    kind: Literal["market", "fixed_price", "contract_for_difference", "certificates"]
    # Today's price, indexed from the valuation date.
    price_pln_per_mwh: AmountOrSeries | None = None
    # In its place, nominal prices by calendar year. Years between are interpolated, and later ones
    # indexed. The price changes on 1 January, also within a forecast year.
    price_path: YearPath | None = None
    # A contract must state it.
    indexation_rate: Indexation | None = None
    # Of the output.
    share: Share = 1.0
    # The plant's mean price over the base price. By calendar year it is interpolated, and level
    # beyond; so are `unsupported_share` and `index_ratio`.
    capture_rate: RatioByYear = 1.0
    # On the price, such as certificates for each MWh. Vary it to move a whole path.
    multiplier: Amount = 1.0
    # The output in the negative-price hours that a contract for difference excludes. Default: 0.
    unsupported_share: RateByYear | None = None
    # The law settles that contract against each day's mean price. This is its output-weighted mean
    # over the base price. Default: 1.
    index_ratio: RatioByYear | None = None
    # In place of those two, or of a market's capture rate.
    hours: YearOfHours | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.price_pln_per_mwh is None) == (self.price_path is None):
            raise ValueError(phrase("give either price_pln_per_mwh or price_path"))
        is_contract = self.kind in ("fixed_price", "contract_for_difference")
        if is_contract and self.indexation_rate is None:
            raise ValueError(
                phrase(
                    "a contract needs its indexation_rate: inflation, a rate, or 0 if it has none"
                )
            )
        if self.kind != "market" and self.capture_rate != 1:
            raise ValueError(phrase("only a market stream has a capture_rate"))
        if self.kind == "market" and self.share != 1:
            raise ValueError(phrase("a market stream sells all that is left, so it takes no share"))
        settled = (self.unsupported_share, self.index_ratio)
        if self.kind != "contract_for_difference" and settled != (None, None):
            raise ValueError(
                phrase("only a contract for difference has unsupported_share and index_ratio")
            )
        if self.hours and self.kind not in ("market", "contract_for_difference"):
            raise ValueError(phrase("only a market or a contract for difference takes hours"))
        if self.hours and (self.capture_rate != 1 or settled != (None, None)):
            raise ValueError(phrase("give either hours or the figures that come from them"))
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
