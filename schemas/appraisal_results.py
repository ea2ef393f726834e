"""The result of an appraisal. Nothing in it is rounded, and amounts are positive as named."""

from typing import Literal

from schemas.appraisal import AppraisalSpec, Method
from schemas.base import Notice, Result
from schemas.indicators import Indicators
from schemas.uncertainty import Uncertainty
from schemas.valuation import SeriesInput


class Headline(Result):
    """The one figure that stands for the appraisal in a list."""

    label: str
    label_pl: str
    value: float
    # zł or zł/MWh
    unit: str


class NpvPoint(Result):
    rate: float
    npv_pln: float


class View(Result):
    """One row of cash flows, year 0 first, judged at its own rate."""

    flows_pln: tuple[float, ...]
    # The part of the outlays that this view pays: the base of NPVR, PI and ARR.
    outlays_pln: tuple[float, ...]
    cumulative_pln: tuple[float, ...]
    discounted_cumulative_pln: tuple[float, ...]
    indicators: Indicators
    npv_profile: tuple[NpvPoint, ...]


class FinancialYear(Result):
    """One year of the financial model.

    net_profit = revenue + savings - costs - replacements - closing - depreciation - interest
                 - income_tax
    equity_flow = net_profit + depreciation - outlay - building_finance + grant + loan_draw
                  - principal - working_capital - vat - reserves
    """

    year: int
    calendar_year: int
    energy_mwh: float
    revenue_lines_pln: dict[str, float]
    cost_lines_pln: dict[str, float]
    revenue_pln: float
    # Purchases that self-consumption avoids.
    savings_pln: float
    costs_pln: float
    replacements_pln: float
    # Decommissioning less salvage.
    closing_pln: float
    depreciation_pln: float
    # With the fee on instalments.
    interest_pln: float
    tax_base_pln: float
    income_tax_pln: float
    net_profit_pln: float
    outlay_pln: float
    # The loan's fee, and interest before operation; both are depreciated with the outlays.
    building_finance_pln: float
    grant_pln: float
    loan_draw_pln: float
    principal_pln: float
    debt_pln: float
    # Increases in working capital and in VAT not yet recovered.
    working_capital_pln: float
    vat_pln: float
    equity_flow_pln: float
    # The same project with no loan and no grant.
    all_capital_tax_pln: float
    all_capital_flow_pln: float
    dscr: float | None
    # The plant, less debt, plus the reinvested flows; and the owner's payments at the safe rate.
    worth_pln: float
    safe_alternative_pln: float | None
    # The increase in both reserves, and each one's balance at the year's end.
    reserves_pln: float = 0.0
    debt_service_reserve_pln: float = 0.0
    replacement_reserve_pln: float = 0.0
    # The numerator of `dscr`, and the loan's rate while anything is owed.
    cash_for_debt_pln: float | None = None
    interest_rate: float | None = None


class Funding(Result):
    """equity + grant + loan = outlays + building_finance + vat + reserve, all at start-up."""

    outlays_pln: float
    building_finance_pln: float
    vat_pln: float
    equity_pln: float
    grant_pln: float
    loan_pln: float
    reserve_pln: float = 0.0


class CostOfCapital(Result):
    """computed_wacc = share × cost_of_equity + (1 - share) × cost_of_debt × (1 - tax_shield)."""

    cost_of_equity: float
    cost_of_debt: float
    tax_shield: float
    equity_share: float
    computed_wacc: float
    wacc: float


class YearAtRisk(Result):
    """The owner's simulated flow: `confidence` of the draws exceed `low_pln`."""

    year: int
    mean_pln: float
    low_pln: float
    # The mean less the low.
    at_risk_pln: float
    chance_of_shortfall: float


class CaseCover(Result):
    """The project with some inputs changed. A loan that was sized by its cover stays as it is."""

    name: str
    inputs: dict[str, float]
    # In the first operating year.
    energy_mwh: float
    equity_npv_pln: float
    # From year 0.
    dscr: tuple[float | None, ...]
    lowest_dscr: float | None
    mean_dscr: float | None
    llcr: float | None


class Sizing(Result):
    """The loan is the lesser of what the cover allows and the limit on its share."""

    case: str
    limited_by: Literal["cover", "share"]
    limit_pln: float


class BreakEvenLevel(Result):
    """The factors on one input, in every year, at which the lowest cover is 1 and the NPV is 0."""

    input: Literal["prices", "market_price", "output"]
    # In the first operating year: the mean or market price in zł/MWh, or the output in MWh.
    stated: float | None
    for_cover: float | None
    for_npv: float | None


class FinancialModel(Result):
    years: tuple[FinancialYear, ...]
    funding: Funding
    cost_of_capital: CostOfCapital
    all_capital: View
    equity: View
    # A mismatch of flows and rate, shown only because some studies report it.
    equity_npv_at_wacc_pln: float
    lcoe_pln_per_mwh: float | None
    lowest_dscr: float | None
    mean_dscr: float | None
    # Operating years, counted from year 0, in which the owner must pay in.
    years_short_of_cash: tuple[int, ...]
    cash_flow_at_risk: tuple[YearAtRisk, ...] = ()
    # The loan life cover ratio at start-up.
    llcr: float | None = None
    sizing: Sizing | None = None
    # The base case, P50 to P99 if the output is uncertain, then the named cases.
    cases: tuple[CaseCover, ...] = ()
    break_even: tuple[BreakEvenLevel, ...] = ()


class TargetYear(Result):
    """flow_at_minimum = (1 - tax rate) × target_profit - outlay + grant - other_outflows."""

    year: int
    calendar_year: int
    outlay_pln: float
    grant_pln: float
    revenue_pln: float
    lapsed_depreciation_pln: float
    # The minimum return on sales, plus the lapsed depreciation.
    target_profit_pln: float
    # Working capital, replacements, and decommissioning less salvage.
    other_outflows_pln: float
    flow_at_minimum_pln: float


class TargetAtRate(Result):
    rate: float
    minimum_return_on_sales: float
    allowable_cost_pln_per_mwh: float
    planned_cost_pln_per_mwh: float


class TargetBreakEven(Result):
    """What alone brings NPV to zero. None: nothing does."""

    price_pln_per_mwh: float | None
    grant_pln: float | None
    outlays_pln: float | None


class TargetCosting(Result):
    """`planned` is the method's cash flow, which never adds depreciation back; `ordinary` does."""

    price_pln_per_mwh: float
    minimum_return_on_sales: float
    planned_return_on_sales: float
    allowable_cost_pln_per_mwh: float
    cash_cost_pln_per_mwh: float
    depreciation_pln_per_mwh: float
    planned_cost_pln_per_mwh: float
    meets_target: bool
    years: tuple[TargetYear, ...]
    planned: View
    ordinary: View
    by_rate: tuple[TargetAtRate, ...]
    # The discount rate at which no cost at all is allowable.
    highest_rate: float | None
    # Per cent of allowable cost for each per cent of price, or of outlays.
    price_leverage: float | None
    outlay_leverage: float | None
    planned_break_even: TargetBreakEven
    ordinary_break_even: TargetBreakEven


class VariantYear(Result):
    """total = variable + fixed + other + principal + interest + capital_return + income_tax."""

    year: int
    variable_pln: float
    fixed_pln: float
    # Other costs and replacements.
    other_pln: float
    principal_pln: float
    # With the fee on instalments.
    interest_pln: float
    capital_return_pln: float
    income_tax_pln: float
    total_pln: float
    discount_factor: float
    cumulative_pln: float
    # The present value of debt and own capital that the curve has not counted yet.
    uncounted_pln: float


class VariantCosts(Result):
    name: str
    energy_kwh: float
    outlay_pln: float
    grant_pln: float
    loan_pln: float
    # With the loan's fee and staged outlays, brought to year 0.
    own_capital_pln: float
    years: tuple[VariantYear, ...]
    cumulative_pln: float
    levelised_pln_per_kwh: float


class Crossing(Result):
    """From `year` on, read along a straight line, `cheaper` has cost less than `dearer`."""

    year: float
    cheaper: str
    dearer: str
    cumulative_pln: float


class Cheapest(Result):
    """The cheapest variant for every horizon in this span."""

    from_year: int
    to_year: int
    variant: str


class CumulativeCosts(Result):
    variants: tuple[VariantCosts, ...]
    crossings: tuple[Crossing, ...]
    cheapest: tuple[Cheapest, ...]


class Appraisal(Result):
    """The one block that `method` names is set. `warnings` has every part's."""

    appraisal: str
    title: str
    method: Method
    headline: Headline
    # The file's inputs, with an engagement's figures and any series filled in.
    inputs: AppraisalSpec
    series: tuple[SeriesInput, ...] = ()
    financial_model: FinancialModel | None = None
    target_costing: TargetCosting | None = None
    cumulative_costs: CumulativeCosts | None = None
    # Of the owner's NPV, or of target costing's `planned` NPV.
    uncertainty: Uncertainty | None = None
    warnings: tuple[Notice, ...] = ()
    # Of the rules of method, as in a valuation.
    revision: int = 1
