"""What every pydantic contract is built from."""

import re
from datetime import date
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

from schemas.phrases import phrase


class Spec(BaseModel):
    """A part of a file that a user writes. An unknown key is an error."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        defer_build=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_key(cls, given: Any) -> Any:
        # Pydantic's own error does not say which keys would have been right.
        if isinstance(given, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in given:
                if key not in known and key not in cls.model_fields:
                    raise PydanticCustomError(
                        "unknown_key", "unknown key {key}", {"key": key, "known": known}
                    )
        return given


AnySpec = TypeVar("AnySpec", bound=BaseModel)


class Result(BaseModel):
    """A computed or stored record. An undefined figure is None, never NaN."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class Notice(Result):
    """A warning or an explanation, in both report languages."""

    code: str
    message: str
    message_pl: str


def filled_in(*keys: str) -> ConfigDict:
    """For a model whose validator supplies these keys, so that editors do not ask for them."""

    def relax(schema: dict[str, Any]) -> None:
        schema["required"] = [key for key in schema["required"] if key not in keys]

    return ConfigDict(json_schema_extra=relax)


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(phrase("a number is needed here, not yes or no"))
    return value


def _not_percentage(value: float) -> float:
    if abs(value) >= 1:
        raise ValueError(
            phrase(
                "{value:g} would mean {value2:g}%; rates are fractions, so write {value3:g} "
                "for {value:g}%",
                value=value,
                value2=value * 100,
                value3=value / 100,
            )
        )
    return value


def _at_most_whole(value: float) -> float:
    return value if value == 1 else _not_percentage(value)


def _written_day(value: Any) -> Any:
    if isinstance(value, date):
        return value
    if day_first := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4})", str(value)):
        return date(*map(int, reversed(day_first.groups())))
    if not re.match(r"\d{4}-\d\d-\d\d", str(value)):
        raise ValueError(phrase("a date is needed here, such as 2021-05-31"))
    return value


def distinct(names: list[str], what: str) -> None:
    """For validators: refuse a name that stands twice."""
    for name in names:
        if names.count(name) > 1:
            raise ValueError(
                phrase(
                    "{what} '{name}' stands twice; each needs its own name", what=what, name=name
                )
            )


# Past any real amount, and far from overflowing.
_LARGEST = 10**15

Number = Annotated[float, BeforeValidator(_not_boolean)]
Amount = Annotated[float, Field(ge=0, le=_LARGEST), BeforeValidator(_not_boolean)]
Positive = Annotated[float, Field(gt=0, le=_LARGEST), BeforeValidator(_not_boolean)]
Count = Annotated[int, Field(ge=0), BeforeValidator(_not_boolean)]
Years = Annotated[int, Field(ge=1, le=100), BeforeValidator(_not_boolean)]
SignedRate = Annotated[Number, AfterValidator(_not_percentage)]
Rate = Annotated[Amount, AfterValidator(_not_percentage)]
Share = Annotated[Amount, AfterValidator(_at_most_whole)]
Day = Annotated[date, BeforeValidator(_written_day)]
Text = Annotated[str, Field(min_length=1, pattern=r"\S")]
# Ids name report files, so they hold nothing that a path could be made of.
Identifier = Annotated[str, Field(pattern=r"^\w[\w.-]*$", max_length=80)]
Currency = Annotated[str, Field(pattern=r"^[A-Z]{3}$")]
