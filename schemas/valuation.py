"""The result of a valuation. Nothing in it is rounded."""

from datetime import date
from typing import Literal

from schemas.base import Notice, Result
from schemas.costs import Construction
from schemas.discount_rate import DiscountRate
from schemas.engagement import LifeStage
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
    """The year that ends `year` years after the valuation date.

    cash_flow = net_operating_income - outlay - instalments - one_off. Revenue is by line, and
    like the deductions it is the owner's share.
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


class Residual(Result):
    """present_value = (value - debt) × discount_factor.

    Under `unworn_share` the value is retained_share of the market value, or of a project's total
    cost, and retained_share = land share + (1 - land share) × unworn_share.
    """

    method: Literal["unworn_share", "capitalised", "land"]
    unworn_share: float | None
    computed_unworn_share: float | None
    retained_share: float | None
    value_pln: float
    debt_pln: float
    year: int
    discount_factor: float
    present_value_pln: float


class Financing(Result):
    equity_pln: float
    grant_pln: float
    loan_pln: float


class LifeStageValue(Result):
    """The value if this stage had been reached on the valuation date.

    value = land + documentation + works - debt - grant + gain. So the investor's gain is the
    value less the equity that has been spent.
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


class ScenarioValue(Result):
    """`low_pln` to `high_pln` is the method's interval; for bare land, the prediction interval."""

    name: str
    market_value_pln: float
    std_dev_pln: float
    low_pln: float
    high_pln: float
    land_part_pln: float
    improvements_part_pln: float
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
    life_stages: tuple[LifeStageValue, ...] = ()
    uncertainty: Uncertainty | None = None
    warnings: tuple[Notice, ...] = ()

    @property
    def is_after_loan(self) -> bool:
        """Such a figure is the owner's equity, and must not be called a market value (§13)."""
        return self.financing is not None and self.financing.loan_pln >= 0.5


class Valuation(Result):
    """Construction, income and the rate are None for bare land. `warnings` has every stage's."""

    engagement: str
    title: str
    stage: Literal["land", "operating", "project"]
    valuation_date: date
    confidence: float
    series: tuple[SeriesInput, ...]
    selection: SaleSelection
    time_correction: TimeCorrection
    land: LandValue
    construction: Construction | None
    income: Income | None
    discount_rate: DiscountRate | None
    total_cost_pln: float
    land_share: float
    scenarios: tuple[ScenarioValue, ...]
    overrides: tuple[AppliedOverride, ...]
    warnings: tuple[Notice, ...]
    # Of the rules of method. Runs that were stored without one have the first.
    revision: int = 1
