"""The result of a valuation. Nothing in it is rounded."""

from datetime import date
from typing import Literal

from schemas.base import Notice, Result
from schemas.conventions import Conventions
from schemas.costs import Construction
from schemas.discount_rate import DiscountRate
from schemas.engagement import LifeStage, ResidualKind
from schemas.evidence import SeriesPoint
from schemas.income import Income
from schemas.land import LandValue, SaleSelection, TimeCorrection
from schemas.uncertainty import Uncertainty


class SeriesInput(Result):
    """The stored value that stood in for the engagement's `key`."""

    key: str
    point: SeriesPoint


class AppliedOverride(Result):
    name: str
    computed: float | None
    value: float
    reason: str


class CashFlowYear(Result):
    """The year that ends `year` years after the valuation date, unless the first is short.

    cash_flow = net_operating_income - outlay - instalments - one_off - developer_profit. The last
    two fall at the year's end, and the rest is discounted by `discount_factor`. Revenue is by line,
    and like the deductions it is the owner's share.
    """

    year: int
    operating_year: int | None
    outlay_pln: float
    revenue_pln: dict[str, float]
    deductions_pln: float
    net_operating_income_pln: float
    instalments_pln: float
    # Replacements, and decommissioning less salvage.
    one_off_pln: float
    cash_flow_pln: float
    discount_factor: float
    present_value_pln: float
    deduction_lines_pln: dict[str, float] = {}
    developer_profit_pln: float = 0.0
    # The power of `discount_factor` and of `price_index`.
    years_away: float | None = None
    # The general price level of the year's flows; today's is 1.
    price_index: float | None = None
    # After wear and curtailment, before the owner's share.
    paid_energy_mwh: float | None = None
    # Set under mid-year timing, where it differs from `discount_factor`.
    year_end_discount_factor: float | None = None


class Residual(Result):
    """present_value = (value - debt) × discount_factor.

    Under `unworn_share` the value is retained_share of the market value, or of a project's total
    cost, and retained_share = land share + (1 - land share) × unworn_share. Under `capitalised`
    it is income / capitalisation_rate. Otherwise it is in_todays_prices × price_index, which for
    `depreciated_cost` is land + construction × unworn_share.
    """

    method: ResidualKind
    unworn_share: float | None
    computed_unworn_share: float | None
    retained_share: float | None
    value_pln: float
    debt_pln: float
    year: int
    discount_factor: float
    present_value_pln: float
    in_todays_prices_pln: float | None = None
    price_index: float | None = None
    # The income that is capitalised, its year from the valuation date, and its lines.
    income_pln: float | None = None
    income_year: int | None = None
    revenue_pln: dict[str, float] = {}
    deduction_lines_pln: dict[str, float] = {}
    capitalisation_rate: float | None = None


class ProjectValue(Result):
    """The scenario's value = finished - outlays - developer_profit - loan, all present values.

    Under the residual method the land is part of what is valued, and is no outlay.
    """

    method: Literal["gain", "residual"]
    years_to_completion: float
    # The finished property with no loan: on the day of completion, in that day's prices.
    on_completion_pln: float
    completion_discount_factor: float
    # The same, had it been finished on the valuation date (§54). None if no stream covers that.
    finished_today_pln: float | None
    finished_pln: float
    outlays_pln: float
    developer_profit_pln: float
    loan_pln: float
    # Over all outlays, past ones at today's costs. The developer's profit is part of it.
    gain_pln: float


class Financing(Result):
    equity_pln: float
    grant_pln: float
    loan_pln: float


class LifeStageValue(Result):
    """The value if this stage had been reached on the valuation date.

    value = land + documentation + works - debt - grant + gain - developer_profit. So the investor's
    gain is the value, before a developer's profit is taken off it, less the equity spent.
    """

    stage: LifeStage
    works_done: float
    years_left: int
    value_pln: float
    land_pln: float
    documentation_pln: float
    works_pln: float
    debt_pln: float
    grant_pln: float
    gain_pln: float
    developer_profit_pln: float = 0.0


class ScenarioValue(Result):
    """`low_pln` to `high_pln` is the method's interval or the simulated one, as the engagement's
    `interval` says; for bare land, the prediction interval.
    """

    name: str
    market_value_pln: float
    std_dev_pln: float | None
    low_pln: float | None
    high_pln: float | None
    # None unless land and construction are both valued, and under the residual method.
    land_part_pln: float | None
    improvements_part_pln: float | None
    interval_is_simulated: bool = False
    why_no_interval: Notice | None = None
    # At the engagement's investor_rate: one investor's figure, and no market value.
    investment_value_pln: float | None = None
    # The λ of the method's interval.
    income_dispersion: float | None = None
    # Equation 51. None where the first three years bring no income.
    payback_horizon_years: float | None = None
    forecast_years: int | None = None
    financing: Financing | None = None
    years: tuple[CashFlowYear, ...] = ()
    residual: Residual | None = None
    project: ProjectValue | None = None
    life_stages: tuple[LifeStageValue, ...] = ()
    uncertainty: Uncertainty | None = None
    warnings: tuple[Notice, ...] = ()

    @property
    def is_after_loan(self) -> bool:
        """Such a figure is the owner's equity, and must not be called a market value (§13)."""
        return self.financing is not None and self.financing.loan_pln >= 0.5


class Valuation(Result):
    """Income and the rate are None for bare land, and the land's three stages where no sales are
    compared. `warnings` has every stage's.
    """

    engagement: str
    title: str
    stage: Literal["land", "operating", "project"]
    valuation_date: date
    confidence: float
    series: tuple[SeriesInput, ...]
    selection: SaleSelection | None
    time_correction: TimeCorrection | None
    land: LandValue | None
    construction: Construction | None
    income: Income | None
    discount_rate: DiscountRate | None
    # None for a property whose construction is not costed.
    total_cost_pln: float | None
    land_share: float | None
    scenarios: tuple[ScenarioValue, ...]
    overrides: tuple[AppliedOverride, ...]
    warnings: tuple[Notice, ...]
    # Of the rules of method. Runs that were stored without one have the first.
    revision: int = 1
    conventions: Conventions = "thesis"

    @property
    def land_value_pln(self) -> float | None:
        """From sales or from an override. None where the land is not valued."""
        given = (each.value for each in self.overrides if each.name == "land_value_pln")
        return self.land.value_pln if self.land else next(given, None)
