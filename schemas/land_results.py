"""What the three stages of a land valuation return.

A sale's figures stand once, in `SaleSelection.sales`. Later results name sales by id, or hold
tuples in that same order.
"""

from datetime import date

from pydantic import computed_field

from schemas.base import Notice, Result
from schemas.evidence import Feature, MarketModel
from schemas.land_spec import LandMethod, LandRight
from schemas.phrases import Phrase, phrase

# What kriging corrects a sale's price for, in order.
CORRECTION_LABELS: dict[str, Phrase] = {
    "date": phrase("× date"),
    "area": phrase("× area"),
    "zoning": phrase("× zoning"),
    "features": phrase("× features"),
    "place": phrase("× place"),
}


class SelectedSale(Result):
    """A sale as the methods see it. `grades` has each of the selection's `features`.

    Unit price = price / area × `right_factor`, which converts it to the right valued.
    """

    sale_id: str
    sale_date: date
    area_m2: float
    price_pln: float
    unit_price_pln_m2: float
    grades: dict[str, float]
    easting_m: float | None = None
    northing_m: float | None = None
    right: LandRight | None = None
    right_factor: float = 1.0


class SaleGroup(Result):
    """Sales that were left out, or restored, for one reason."""

    reason: Notice
    sale_ids: tuple[str, ...]


class SaleSelection(Result):
    """Each of the market's sales is in `sales` (oldest first) or in one group of `left_out`."""

    market: str
    features: tuple[Feature, ...]
    # Those on which the parcels alone are graded. If there are any, `features` is empty.
    parcel_features: tuple[Feature, ...] = ()
    # The rest of the market's scheme: the sales lack them, or the appraiser left them out.
    unused_features: tuple[Feature, ...] = ()
    sales: tuple[SelectedSale, ...]
    left_out: tuple[SaleGroup, ...] = ()
    restored: tuple[SaleGroup, ...] = ()
    warnings: tuple[Notice, ...] = ()

    @property
    def valued_features(self) -> tuple[Feature, ...]:
        """Those on which the parcels are graded."""
        return self.features or self.parcel_features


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

    @computed_field  # type: ignore[prop-decorator]
    @property
    def range_pln_m2(self) -> float:
        """ΔC."""
        return self.max_pln_m2 - self.min_pln_m2


class FeatureWeight(Result):
    """A feature in the sample. One that does not vary has no correlation and no weight.

    `direction` is -1 for a measurement that falls as prices rise, else 1. Where only the
    parcels are graded, `low`, `mean` and `high` are the ends and the middle of the scale.
    """

    feature: str
    mean: float
    low: float
    high: float
    correlation: float | None
    weight: float
    direction: int = 1
    # The size grade, left without weight as larger plots sold dearer.
    contradicted: bool = False
    # Weight × ΔC; weight × min / mean price; weight × max / mean price. Older runs lack them.
    range_pln_m2: float | None = None
    low_coefficient: float | None = None
    high_coefficient: float | None = None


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
    # By the feature's name. Their product is the correction for features.
    feature_corrections: dict[str, float] = {}


class ParcelValue(Result):
    """One parcel by one method, with its prediction interval. The unit value is K times:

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
    # Only where a factor K is given.
    before_k_pln_m2: float | None = None

    @property
    def method_value_pln_m2(self) -> float:
        """What the method's own workings give."""
        return self.before_k_pln_m2 or self.unit_value_pln_m2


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


class StatedFactor(Result):
    value: float
    reason: str


class RightConversion(Result):
    """The unit prices of `sale_ids` were multiplied by `factor`: the ratio, or its inverse."""

    usufruct_ratio: float
    reason: str
    factor: float
    sale_ids: tuple[str, ...]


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
    # The right that is named, or else the one that every sale is of.
    right: LandRight | None = None
    conversion: RightConversion | None = None
    factor_k: StatedFactor | None = None
    pairs_picked: bool = False
    # Only where kriging was tried: if it is named, or under `best`.
    market_model: MarketModel | None = None
    # Why the value would have been refused, had the appraiser not insisted or overridden it.
    objections: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()

    @property
    def chosen(self) -> MethodValue:
        return next(each for each in self.methods if each.method == self.method)

    @property
    def finds_own_trend(self) -> bool:
        """Whether the method corrects for time by itself, unless the appraiser sets the trend."""
        return self.method == "kriging" or self.chosen.regression is not None

    @property
    def baseline_differs(self) -> bool:
        """Whether the median of uncorrected prices is other than the `median` method."""
        return self.trend_applied or all(each.method != "median" for each in self.methods)
