"""The mapping file: how to read a table that is laid out in someone's own way."""

from typing import Literal, Self

from pydantic import Field, model_validator

from schemas.base import Count, Spec, Text
from schemas.cell_text import Cell, cell_text, fold
from schemas.phrases import phrase


class OwnFeature(Spec):
    """A market feature: graded from `low` to `high`, or a measurement if both are left out."""

    label: Text | None = None
    low: Count | None = Field(None, le=100)
    high: Count | None = Field(None, le=100)

    @model_validator(mode="after")
    def _has_whole_scale(self) -> Self:
        if (self.low is None) != (self.high is None):
            raise ValueError(phrase("a scale needs both low and high; a measurement has neither"))
        if self.low is not None and self.high is not None and self.low >= self.high:
            raise ValueError(phrase("low must be below high"))
        return self


class TableMapping(Spec):
    # Our name for a column, to the file's header; null leaves a recognised column unread.
    columns: dict[str, Text | None] = Field(default_factory=dict)
    # The file's headers whose columns are not read, whatever they hold.
    skipped: tuple[Text, ...] = ()
    # Our name for a column, to the unit that its header leaves out.
    units: dict[str, Text] = Field(default_factory=dict)
    date_order: Literal["day_first", "month_first", "year_first"] | None = None
    # A statement's own label, to our item.
    lines: dict[str, Text] = Field(default_factory=dict)
    # Empty: the market has no features. Left out: it keeps the ones it has.
    features: dict[str, OwnFeature] | None = None

    def skips(self, header: Cell) -> bool:
        return any(same_header(each, header) for each in self.skipped)


def same_header(one: Cell, other: Cell) -> bool:
    return (fold(one) or cell_text(one)) == (fold(other) or cell_text(other))
