"""The `land` block of an engagement, and what its three stages return.

A sale's figures stand once, in `SaleSelection.sales`. Later results name sales by id, or hold
tuples in that same order.
"""

import re
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from schemas.base import Count, Day, Notice, Number, Positive, Result, Share, Spec, Text, filled_in
from schemas.evidence import Feature, MarketModel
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
# What kriging corrects a sale's price for, in order.
CORRECTION_LABELS: dict[str, Phrase] = {
    "date": phrase("× date"),
    "area": phrase("× area"),
    "zoning": phrase("× zoning"),
    "features": phrase("× features"),
    "place": phrase("× place"),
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
    sold_from: Day | None = None
    sold_to: Day | None = None
    min_area_m2: Annotated[Number, Field(ge=0)] | None = None
    max_area_m2: Positive | None = None
    teryt: Annotated[tuple[Teryt, ...], BeforeValidator(_one_or_many)] = ()
    centre: Location | None = None
    radius_m: Positive | None = None
    zoning: Names = ()
    land_right: Names = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.centre is None) != (self.radius_m is None):
            raise ValueError(phrase("centre and radius_m go together: give both or neither"))
        if self.sold_from and self.sold_to and self.sold_from > self.sold_to:
            raise ValueError(phrase("sold_from is later than sold_to"))
        if self.min_area_m2 and self.max_area_m2 and self.min_area_m2 > self.max_area_m2:
            raise ValueError(phrase("min_area_m2 is larger than max_area_m2"))
        return self


class SaleDecision(Spec):
    """The appraiser's decision on one sale."""

    sale_id: Text
    reason: Text


class Insistence(Spec):
    """The appraiser's decision to take a value that would be refused."""

    reason: Text

    @model_validator(mode="before")
    @classmethod
    def _not_bare(cls, given: Any) -> Any:
        if isinstance(given, str | int | float):
            raise ValueError(phrase("write it with its reason: insist: {reason: ...}"))
        return given


class Parcel(Spec):
    """Land to be valued. `grades` holds a grade or a measurement for each feature."""

    model_config = filled_in("name")

    name: Text
    area_m2: Positive
    grades: dict[str, Number] = {}
    location: Location | None = None
    # For kriging: a plan code, a commune's or a precinct's code, and a precinct's name or number.
    zoning: Text | None = None
    teryt: Teryt | None = None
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

    # Default: mean_price on graded sales, else best.
    method: Literal[LandMethod, "best"] | None = None
    exclude: tuple[SaleDecision, ...] = ()
    restore: tuple[SaleDecision, ...] = ()
    # The features to compare on. Default: all that the sales have.
    features: Names | None = None


class LandSpec(SaleChoice):
    """The land to be valued, and the sales to compare it with."""

    parcels: Annotated[tuple[Parcel, ...], Field(min_length=1), BeforeValidator(_numbered)]
    # The appraiser's own weights, in place of those from correlations. They sum to 1.
    weights: dict[str, Share] | None = None
    paired_sales: Annotated[Count, Field(ge=3, le=20)] = 5
    insist: Insistence | None = None


class SelectedSale(Result):
    """A sale as the methods see it. `grades` has every feature of the selection."""

    sale_id: str
    sale_date: date
    area_m2: float
    price_pln: float
    unit_price_pln_m2: float
    grades: dict[str, float]
    easting_m: float | None = None
    northing_m: float | None = None


class SaleGroup(Result):
    """Sales that were left out, or restored, for one reason."""

    reason: Notice
    sale_ids: tuple[str, ...]


class SaleSelection(Result):
    """Each of the market's sales is in `sales` (oldest first) or in one group of `left_out`."""

    market: str
    features: tuple[Feature, ...]
    # The rest of the market's scheme: the sales lack them, or the appraiser left them out.
    unused_features: tuple[Feature, ...] = ()
    sales: tuple[SelectedSale, ...]
    left_out: tuple[SaleGroup, ...] = ()
    restored: tuple[SaleGroup, ...] = ()
    warnings: tuple[Notice, ...] = ()


class TrendPoint(Result):
    """The fitted unit price in one month, and the 95% band of the fitted line."""

    month: date
    unit_price_pln_m2: float
    low_pln_m2: float
    high_pln_m2: float


class TimeCorrection(Result):
    """ln(unit price) = intercept - slope × months to the valuation date, by weighted least squares.

    A monthly trend is a factor, exp(slope): 1.005 is a rise of 0.5% a month. A price is multiplied
    by monthly_trend ** months if `applied`. The standard error and the 95% interval are None
    when all sales fall in one month.
    """

    monthly_trend: float
    computed_monthly_trend: float
    applied: bool
    overridden: bool
    explanation: Notice
    intercept: float
    slope: float
    slope_std_error: float | None
    low_monthly_trend: float | None
    high_monthly_trend: float | None
    band: tuple[TrendPoint, ...]
    # One for each selected sale.
    months: tuple[int, ...]
    weights: tuple[float, ...]
    corrected_prices_pln_m2: tuple[float, ...]
    warnings: tuple[Notice, ...] = ()


class PriceSummary(Result):
    """The corrected unit prices. The standard deviation is the sample's."""

    mean_pln_m2: float
    std_dev_pln_m2: float
    min_pln_m2: float
    max_pln_m2: float


class FeatureWeight(Result):
    """A feature in the sample. One that does not vary has no correlation and no weight.

    `direction` is -1 for a measurement that falls as prices rise, else 1.
    """

    feature: str
    mean: float
    low: float
    high: float
    correlation: float | None
    weight: float
    direction: int = 1


class Coefficient(Result):
    """A term of a regression of ln(unit price).

    `term` is a feature's name, `intercept`, `month` (0 at the valuation date, negative before it),
    `log_area`, or another term that the labels describe.
    """

    term: str
    label_en: str
    label_pl: str
    value: float
    std_error: float


class Regression(Result):
    """With an overridden trend, corrected prices are fitted and there is no `month` term."""

    coefficients: tuple[Coefficient, ...]
    monthly_trend: float | None
    low_monthly_trend: float | None
    high_monthly_trend: float | None
    residual_std_dev: float
    r_squared: float | None
    # The sales to which a robust fit gave no weight.
    outlier_sale_ids: tuple[str, ...] = ()


class PairedSale(Result):
    """Adjusted price = corrected price + Σ step × (the parcel's grade - the sale's)."""

    sale_id: str
    corrected_price_pln_m2: float
    adjustments_pln_m2: dict[str, float]
    adjusted_price_pln_m2: float


class NamedSale(Result):
    """Corrected price = price × each of `corrections`, which has the keys of CORRECTION_LABELS."""

    sale_id: str
    price_pln_m2: float
    corrections: dict[str, float]
    corrected_price_pln_m2: float
    weight: float


class ParcelValue(Result):
    """One parcel by one method, with its prediction interval. The unit value is, by method:

    mean_price: mean price + Σ adjustments, each step × (grade - mean grade).
    price_range: mean price × Σ range_coefficients, which is also mean price + Σ adjustments.
    paired_comparison: the mean of the pairs' adjusted prices.
    median: the median of the corrected prices.
    kriging: Σ weight × corrected price over the named sales.
    Regressions: exp(Σ coefficient × regressor), the two in the same order.
    """

    name: str
    area_m2: float
    grades: dict[str, float]
    unit_value_pln_m2: float
    value_pln: float
    low_pln: float
    high_pln: float
    adjustments_pln_m2: dict[str, float] = {}
    range_coefficients: dict[str, float] = {}
    pairs: tuple[PairedSale, ...] = ()
    regressors: tuple[float, ...] = ()
    named_sales: tuple[NamedSale, ...] = ()


class MethodValue(Result):
    """The land by one method. Errors are those of sales valued from the other sales."""

    method: LandMethod
    value_pln: float
    low_pln: float
    high_pln: float
    log_std_error: float
    # Of |predicted / actual - 1|. In the mean, by which `best` chooses, no sale counts over 100%.
    mean_error: float
    median_error: float
    parcels: tuple[ParcelValue, ...]
    # mean_price and paired_comparison: the worth of one grade.
    steps_pln_m2: dict[str, float] = {}
    regression: Regression | None = None


class InapplicableMethod(Result):
    method: LandMethod
    reason: Notice


class Validation(Result):
    """Sales valued by the chosen method without their own price, each at its own date.

    `folds` equals the number of sales for leave-one-out. The baseline is the plain median.
    """

    folds: int
    baseline_mean_error: float
    baseline_median_error: float
    sale_ids: tuple[str, ...]
    predicted_pln_m2: tuple[float, ...]


class LandValue(Result):
    """`value_pln` is the override if there is one. Every other figure is as computed.

    The interval takes the parcels' errors as fully correlated: its bounds are the sums of theirs.
    `monthly_trend` and `trend_applied` are the time correction's; a regression has its own trend.
    """

    method: LandMethod
    chosen_as_best: bool
    sales: int
    monthly_trend: float
    trend_applied: bool
    area_m2: float
    value_pln: float
    computed_value_pln: float
    confidence: float
    low_pln: float
    high_pln: float
    log_std_error: float
    prices: PriceSummary
    features: tuple[FeatureWeight, ...]
    weights_given: bool
    methods: tuple[MethodValue, ...]
    inapplicable: tuple[InapplicableMethod, ...]
    validation: Validation
    # Only where kriging was tried: if it is named, or under `best`.
    market_model: MarketModel | None = None
    # Why the value would have been refused, had the appraiser not insisted or overridden it.
    objections: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()

    @property
    def chosen(self) -> MethodValue:
        return next(each for each in self.methods if each.method == self.method)

    @property
    def baseline_differs(self) -> bool:
        """Whether the median of uncorrected prices is other than the `median` method."""
        return self.trend_applied or all(each.method != "median" for each in self.methods)
