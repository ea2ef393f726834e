"""What every pydantic contract is built from."""

from datetime import date
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


class Spec(BaseModel):
    """A part of a file that a user writes. An unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class Result(BaseModel):
    """A computed or stored record. An undefined figure is None, never NaN."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Notice(Result):
    """A warning or an explanation, in both report languages."""

    code: str
    message: str
    message_pl: str


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("a number is needed here, not yes or no")
    return value


def _not_percentage(value: float) -> float:
    if abs(value) >= 1:
        raise ValueError(
            f"{value:g} would mean {value * 100:g}%; rates are fractions, "
            f"so write {value / 100:g} for {value:g}%"
        )
    return value


def _at_most_whole(value: float) -> float:
    return value if value == 1 else _not_percentage(value)


def _not_number(value: Any) -> Any:
    if isinstance(value, int | float):
        raise ValueError("a date is needed here, such as 2021-05-31")
    return value


Number = Annotated[float, BeforeValidator(_not_boolean)]
Amount = Annotated[float, Field(ge=0), BeforeValidator(_not_boolean)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_not_boolean)]
Count = Annotated[int, Field(ge=0), BeforeValidator(_not_boolean)]
Years = Annotated[int, Field(ge=1, le=100), BeforeValidator(_not_boolean)]
SignedRate = Annotated[Number, AfterValidator(_not_percentage)]
Rate = Annotated[Amount, AfterValidator(_not_percentage)]
Share = Annotated[Amount, AfterValidator(_at_most_whole)]
Day = Annotated[date, BeforeValidator(_not_number)]
Text = Annotated[str, Field(min_length=1, pattern=r"\S")]
# Ids name report files, so they hold nothing that a path could be made of.
Identifier = Annotated[str, Field(pattern=r"^\w[\w.-]*$", max_length=80)]
