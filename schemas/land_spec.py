"""The `land` block of an engagement."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from schemas.base import Count, Day, Number, Positive, Share, Spec, Text, filled_in
from schemas.phrases import Phrase, phrase

LandMethod = Literal[
    "mean_price",
    "price_range",
    "paired_comparison",
    "regression",
    "robust_regression",
    "median",
    "kriging",
]
# English, then Polish.
METHOD_LABELS: dict[LandMethod, Phrase] = {
    "mean_price": phrase("mean price with market steps"),
    "price_range": phrase("average-price correction"),
    "paired_comparison": phrase("paired comparison"),
    "regression": phrase("regression"),
    "robust_regression": phrase("robust regression"),
    "median": phrase("median price"),
    "kriging": phrase("statistical market analysis (kriging)"),
}
LandRight = Literal["freehold", "perpetual_usufruct"]
RIGHT_LABELS: dict[LandRight, Phrase] = {
    "freehold": phrase("freehold", context="in full"),
    "perpetual_usufruct": phrase("perpetual usufruct", context="in full"),
}


def _one_or_many(value: Any) -> Any:
    return [value] if isinstance(value, str | int) else value


def is_teryt_code(place: str) -> bool:
    return re.fullmatch(r"(\d\d){1,3}|\d{6}_?\d(\.?\d{4})?", place) is not None


def _code_or_name(value: str) -> str:
    if not is_teryt_code(value) and not any(map(str.isalpha, value)):
        raise ValueError(
            phrase(
                "'{value}' is not a TERYT code: write a province as 02, a county as 0201, a "
                "commune as 020101_1, or a precinct as 020101_1.0003 or by its name",
                value=value,
            )
        )
    return value


def _right_named(given: Any) -> Any:
    from schemas.register_codes import land_right

    return (land_right(given) or given) if isinstance(given, str) else given


Right = Annotated[LandRight, BeforeValidator(_right_named)]
Names = Annotated[tuple[Text, ...], BeforeValidator(_one_or_many)]
Teryt = Annotated[str, AfterValidator(_code_or_name)]


class Location(Spec):
    """A point in Poland: latitude and longitude, or easting and northing in EPSG:2180."""

    latitude: Annotated[Number, Field(ge=48.5, le=56)] | None = None
    longitude: Annotated[Number, Field(ge=13.5, le=24.5)] | None = None
    easting_m: Annotated[Number, Field(ge=100_000, le=900_000)] | None = None
    northing_m: Annotated[Number, Field(ge=100_000, le=950_000)] | None = None

    @model_validator(mode="after")
    def _one_pair(self) -> Self:
        given = {name for name, value in self if value is not None}
        if given not in ({"latitude", "longitude"}, {"easting_m", "northing_m"}):
            raise ValueError(phrase("give latitude and longitude, or easting_m and northing_m"))
        return self


class SaleFilter(Spec):
    """Which of a market's sales to take. Every limit is inclusive."""

    market: Text
    # Every limit is inclusive.
    sold_from: Day | None = None
    # A sale after the valuation date is never used.
    sold_to: Day | None = None
    # Of the area acquired.
    min_area_m2: Annotated[Number, Field(ge=0)] | None = None
    max_area_m2: Positive | None = None
    # Provinces (`02`), counties (`0201`), communes (`020101_1`), precincts (`020101_1.0003`), or
    # names of precincts or localities.
    teryt: Annotated[tuple[Teryt, ...], BeforeValidator(_one_or_many)] = ()
    # With `radius_m`, a circle.
    centre: Location | None = None
    radius_m: Positive | None = None
    # Three or more corners of an area, in order.
    boundary: tuple[Location, ...] = ()
    # Plan codes. A sale passes if any of its codes is listed: `P/U` counts as `P/U`, `P` and `U`.
    zoning: Names = ()
    # `freehold` or `perpetual_usufruct`.
    land_right: Names = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.centre is None) != (self.radius_m is None):
            raise ValueError(phrase("centre and radius_m go together: give both or neither"))
        if 0 < len(self.boundary) < 3:
            raise ValueError(phrase("boundary needs three corners or more"))
        if self.sold_from and self.sold_to and self.sold_from > self.sold_to:
            raise ValueError(phrase("sold_from is later than sold_to"))
        if self.min_area_m2 and self.max_area_m2 and self.min_area_m2 > self.max_area_m2:
            raise ValueError(phrase("min_area_m2 is larger than max_area_m2"))
        return self


class SaleDecision(Spec):
    """The appraiser's decision on one sale."""

    sale_id: Text
    reason: Text


class Shortlist(Spec):
    """The only sales that the appraiser takes."""

    sale_ids: Annotated[Names, Field(min_length=1)]
    reason: Text


class Scale(Spec):
    """A feature of this engagement's own. With no `grades`, it is a measurement."""

    label: Text | None = None
    # What each grade means, from the worst to the best.
    grades: Annotated[tuple[Text, ...], Field(max_length=100)] = ()

    @model_validator(mode="after")
    def _has_steps(self) -> Self:
        if len(self.grades) == 1:
            raise ValueError(phrase("a scale needs two grades or more; a measurement has none"))
        return self


class Insistence(Spec):
    """The appraiser's decision to take a value that would be refused."""

    reason: Text

    @model_validator(mode="before")
    @classmethod
    def _not_bare(cls, given: Any) -> Any:
        if isinstance(given, str | int | float):
            raise ValueError(phrase("write it with its reason: insist: {reason: ...}"))
        return given


class _Reasoned(Spec):
    value: Number
    reason: Text

    @model_validator(mode="before")
    @classmethod
    def _not_bare(cls, given: Any) -> Any:
        if isinstance(given, str | int | float):
            raise ValueError(phrase("write it with its reason: {value: ..., reason: ...}"))
        return given


class FactorK(_Reasoned):
    """From 0.90 to 1.10, for what the features miss, such as a defect or a turn of the market."""

    @model_validator(mode="after")
    def _within_bounds(self) -> Self:
        if not 0.9 <= self.value <= 1.1:
            raise ValueError(
                phrase("K must be from 0.90 to 1.10, and is {value:g}", value=self.value)
            )
        return self


class UsufructRatio(_Reasoned):
    """The price of perpetual usufruct over that of freehold. `reason` gives the evidence."""

    @model_validator(mode="after")
    def _within_bounds(self) -> Self:
        if not 0.1 <= self.value <= 1:
            raise ValueError(
                phrase(
                    "{value:g} is not from 0.1 to 1; give the price of perpetual usufruct over "
                    "that of freehold, such as 0.8, whichever of them is valued",
                    value=self.value,
                )
            )
        return self


class Parcel(Spec):
    """Land to be valued. `grades` holds a grade or a measurement for each feature."""

    model_config = filled_in("name")

    name: Text
    area_m2: Positive
    grades: dict[str, Number] = {}
    location: Location | None = None
    # For kriging: a plan code, such as `MN` or `12MN`.
    zoning: Text | None = None
    # For kriging: a commune's or a precinct's code.
    teryt: Teryt | None = None
    # For kriging: a precinct's name or number.
    precinct: Text | None = None


def _numbered(parcels: Any) -> Any:
    if not isinstance(parcels, list | tuple):
        return parcels
    return [
        {"name": str(number)} | parcel if isinstance(parcel, dict) else parcel
        for number, parcel in enumerate(parcels, 1)
    ]


class SaleChoice(SaleFilter):
    """The sales to compare with, and how."""

    # Default: `best`, but `mean_price` on graded sales under `conventions: thesis`.
    method: Literal[LandMethod, "best"] | None = None
    exclude: tuple[SaleDecision, ...] = ()
    # Sales to take although they are left out.
    restore: tuple[SaleDecision, ...] = ()
    shortlist: Shortlist | None = None
    # Beside the market's features, or in place of the one of the same name. Another number of
    # grades voids the stored ones.
    scales: dict[Text, Scale] = {}
    # By sale id, then by feature. They stand over the stored grades.
    sale_grades: dict[str, dict[str, Number]] = {}
    # The features to compare on, or `[]` for none. Default: all that the sales have.
    features: Names | None = None


class LandSpec(SaleChoice):
    """The land to be valued, and the sales to compare it with."""

    parcels: Annotated[tuple[Parcel, ...], Field(min_length=1), BeforeValidator(_numbered)]
    # The appraiser's own weights, in place of those from correlations. They sum to 1. Kriging and
    # the regressions ignore them.
    weights: dict[str, Share] | None = None
    # How many of the most similar sales `paired_comparison` takes.
    paired_sales: Annotated[Count, Field(ge=3, le=20)] = 5
    # Three or more ids of selected sales, in place of the most similar. Sets the default method.
    paired_with: Names = ()
    # Whether `size` keeps its weight where larger plots sold dearer. In practice it does not.
    weighs_contrary_size: bool = True
    # Multiplies the unit value of every method.
    factor_k: FactorK | None = None
    # The right valued.
    right: Right | None = None
    # Converts the price of each sale of the other right.
    usufruct_ratio: UsufructRatio | None = None
    # The right sold, where a sale states none.
    unstated_right: Right | None = None
    # Takes a value that would be refused. The report shows the reason.
    insist: Insistence | None = None

    @model_validator(mode="before")
    @classmethod
    def _pairs_name_the_method(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("paired_with") and not given.get("method"):
            return given | {"method": "paired_comparison"}
        return given

    @model_validator(mode="after")
    def _by_the_book(self) -> Self:
        for sale_id in self.paired_with:
            if self.paired_with.count(sale_id) > 1:
                raise ValueError(phrase("paired_with names '{sale_id}' twice", sale_id=sale_id))
        if 0 < len(self.paired_with) < 3:
            raise ValueError(
                phrase("paired_with needs three sales or more (Dz.U. 2023 poz. 1832, §8(1))")
            )
        if self.usufruct_ratio and not self.right:
            raise ValueError(
                phrase(
                    "usufruct_ratio needs the right valued: add right: freehold or "
                    "perpetual_usufruct"
                )
            )
        return self
