"""Options that choose sales. Each is the engagement's `land` key of the same name."""

from datetime import date
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

from cyclopts import Parameter

from wycena.errors import InputError, reason_of

if TYPE_CHECKING:
    from schemas.land import SaleFilter

AnyFilter = TypeVar("AnyFilter", bound="SaleFilter")

_WORDS = Parameter(consume_multiple=True, negative=())

SoldFrom = Annotated[date | None, Parameter(help="Take no sale before this day, as in 2024-01-01.")]
SoldTo = Annotated[date | None, Parameter(help="Take no sale after this day.")]
MinArea = Annotated[float | None, Parameter(help="Take no smaller sale.")]
MaxArea = Annotated[float | None, Parameter(help="Take no larger sale.")]
Teryt = Annotated[
    list[str] | None,
    _WORDS,
    Parameter(help="Take sales within these TERYT codes, or precincts by name."),
]
Centre = Annotated[
    tuple[float, float] | None,
    Parameter(
        help="Latitude and longitude, or easting and northing in EPSG:2180, as in 52.17 22.28."
    ),
]
Radius = Annotated[float | None, Parameter(help="Take sales this near the centre.")]
Zoning = Annotated[list[str] | None, _WORDS, Parameter(help="Take sales with these zoning codes.")]
LandRight = Annotated[
    list[str] | None, _WORDS, Parameter(help="Take sales of freehold, or of perpetual_usufruct.")
]


def option_name(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def location(point: tuple[float, float] | None) -> dict[str, float] | None:
    if point is None:
        return None
    # No latitude reaches 90, and no easting in Poland is that small.
    axes = ("latitude", "longitude") if point[0] < 90 else ("easting_m", "northing_m")
    return dict(zip(axes, point, strict=True))


def from_options(model: type[AnyFilter], command: str, /, **options: Any) -> AnyFilter:
    from pydantic import ValidationError

    try:
        return model(**{key: value for key, value in options.items() if value is not None})
    except ValidationError as error:
        first = error.errors()[0]
    keys = [key for key in first["loc"] if isinstance(key, str)]
    cause = reason_of(first).removeprefix("Input ")
    raise InputError(
        option_name(keys[0]) if keys else "the filter",
        " ".join([*keys[1:], cause]),
        f"See `wycena {command} --help`.",
    )
