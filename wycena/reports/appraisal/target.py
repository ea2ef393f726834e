"""The report of target costing (Mielcarek 2014): what a MWh may cost, and what it will."""

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import TargetCosting
from wycena.language import phrase
from wycena.reports.appraisal.assumptions import assumptions
from wycena.reports.appraisal.views import (
    Judged,
    indicator_table,
    npv_chart,
    plain_flows,
    running_totals,
)
from wycena.reports.charts.kinds import Axis, Chart, Line, Plot, Rules
from wycena.reports.document import (
    Block,
    Callout,
    Facts,
    Figure,
    Formula,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Row,
    Section,
    Table,
    figure,
    pct,
    total,
)
from wycena.reports.wording import Wording

_PER_MWH = "zł/MWh"


def target_costing(
    say: Wording, spec: AppraisalSpec, target: TargetCosting
) -> tuple[list[Block], list[Section]]:
    """The opening and the sections."""
    rate = pct(target.planned.indicators.rate)
    names = say.headers(
        phrase("Target costing's flows", context="short"),
        phrase("Ordinary free cash flow", context="short"),
    )
    views = [
        Judged(say, name, view, plain_flows(view), rate)
        for name, view in zip(names, (target.planned, target.ordinary), strict=True)
    ]
    two_flows = say(
        "The method's cash flow is the profit after tax: depreciation stays a cost and is never "
        "added back. Ordinary free cash flow on the same inputs does add it back. Both are shown."
    )
    given, costs, years = say.headers(
        phrase("Assumptions"), phrase("Unit costs"), phrase("Year by year", context="short")
    )
    sections = [
        Section(given, assumptions(say, spec), sheet=given),
        Section(
            say("Allowable and planned cost"),
            [*_unit_costs(say, target), _by_rate(say, target), _leverage(say, target)],
            sheet=costs,
        ),
        Section(
            say("Indicators"),
            [
                Paragraph(two_flows),
                indicator_table(say, views),
                npv_chart(say, views),
                _break_even(say, target, names),
            ],
        ),
        Section(
            say("Year by year"),
            [_years(say, target), running_totals(say, target.years[0].calendar_year, views)],
            sheet=years,
        ),
    ]
    return [*_answer(say, target, views[0]), _costs_chart(say, target)], sections


def _answer(say: Wording, target: TargetCosting, planned: Judged) -> list[Block]:
    allowable, cost = target.allowable_cost_pln_per_mwh, target.planned_cost_pln_per_mwh
    if target.meets_target:
        verdict = say(
            "The planned cost is {gap:num.2} zł/MWh below the allowable cost.", gap=allowable - cost
        )
        title = say("The target is met")
    else:
        verdict = say(
            "The planned cost is {gap:num.2} zł/MWh above the allowable cost.", gap=cost - allowable
        )
        title = say("The target is not met")
    headline = [
        KeyFigure(
            say("Allowable unit cost"),
            Figure(allowable, 2, _PER_MWH),
        ),
        KeyFigure(say("Planned unit cost"), Figure(cost, 2, _PER_MWH)),
    ]
    figures = [
        KeyFigure(say("Price"), Figure(target.price_pln_per_mwh, 2, _PER_MWH)),
        KeyFigure(
            say("Minimum return on sales", context="in full"),
            pct(target.minimum_return_on_sales),
        ),
        KeyFigure(say("Discount rate"), planned.rate),
        KeyFigure(say("NPV by the method"), planned.npv),
    ]
    return [
        KeyFigures(headline, lead=True),
        KeyFigures(figures),
        Callout(title, [verdict], warning=False),
    ]


def _unit_costs(say: Wording, target: TargetCosting) -> list[Block]:
    figures = target.model_dump(
        include={name for name, value in target if isinstance(value, float)}
    )
    method = say(
        "The minimum return on sales is the one at which NPV is zero. What it leaves of the price "
        "is the most that a MWh may cost. Each unit figure is a present value over the present "
        "value of the energy."
    )
    return [
        Paragraph(method),
        Formula(
            say("Allowable cost: price × (1 − minimum return on sales)"),
            "",
            say.fill(
                "{price_pln_per_mwh:num.2} × (1 − {minimum_return_on_sales:pct.4})", **figures
            ),
            Figure(target.allowable_cost_pln_per_mwh, 2, _PER_MWH),
        ),
        Formula(
            say("Planned cost: cash costs + depreciation"),
            "",
            say.fill("{cash_cost_pln_per_mwh:num.2} + {depreciation_pln_per_mwh:num.2}", **figures),
            Figure(target.planned_cost_pln_per_mwh, 2, _PER_MWH),
        ),
        Formula(
            say("Planned return on sales"),
            "",
            say.fill("1 − {planned_cost_pln_per_mwh:num.2} / {price_pln_per_mwh:num.2}", **figures),
            pct(target.planned_return_on_sales),
        ),
    ]


def _leverage(say: Wording, target: TargetCosting) -> Facts:
    return Facts(
        [
            (
                say("Allowable cost, % for each 1% of price"),
                figure(target.price_leverage, 2),
            ),
            (
                say("Allowable cost, % for each 1% of outlays"),
                figure(target.outlay_leverage, 2),
            ),
            (
                say("Rate at which no cost is allowable"),
                figure(target.highest_rate, 2, "%"),
            ),
        ]
    )


def _by_rate(say: Wording, target: TargetCosting) -> Table:
    rows: list[Row] = [
        (
            pct(at.rate),
            pct(at.minimum_return_on_sales),
            Figure(at.allowable_cost_pln_per_mwh, 2),
            Figure(at.planned_cost_pln_per_mwh, 2),
        )
        for at in target.by_rate
    ]
    headers = say.headers(
        phrase("Discount rate"),
        phrase("Minimum return on sales"),
        phrase("Allowable cost [zł/MWh]"),
        phrase("Planned cost [zł/MWh]"),
    )
    own = target.planned.indicators.rate
    marked = frozenset(index for index, at in enumerate(target.by_rate) if at.rate == own)
    title = say("At other discount rates")
    return Table(title, headers, rows, marked=marked)


def _costs_chart(say: Wording, target: TargetCosting) -> Chart:
    rates = [at.rate for at in target.by_rate]
    allowable = [at.allowable_cost_pln_per_mwh for at in target.by_rate]
    planned = [at.planned_cost_pln_per_mwh for at in target.by_rate]
    plot = Plot(
        Axis(say("Discount rate"), "percent"),
        Axis(f"[{_PER_MWH}]"),
        [
            Line(say("Allowable cost"), rates, allowable),
            Line(say("Planned cost"), rates, planned),
            Rules(say("Rate adopted"), [target.planned.indicators.rate]),
        ],
    )
    title = say("Unit costs against the rate")
    return Chart("unit_costs", title, say.language, plot)


def _break_even(say: Wording, target: TargetCosting, names: list[str]) -> Table:
    both = (target.planned_break_even, target.ordinary_break_even)
    rows: list[Row] = [
        (say("Price"), *(figure(x.price_pln_per_mwh, 2, _PER_MWH) for x in both)),
        (say("Grant"), *(figure(x.grant_pln, 0, "zł") for x in both)),
        (say("Outlays"), *(figure(x.outlays_pln, 0, "zł") for x in both)),
    ]
    return Table(
        say("What alone would bring NPV to zero"),
        [say("Input"), *names],
        rows,
        note=say("Each is changed by itself. A dash means that no such value exists."),
    )


def _years(say: Wording, target: TargetCosting) -> Table:
    amounts = {
        say("Outlays"): "outlay_pln",
        say("Grant"): "grant_pln",
        say("Revenue"): "revenue_pln",
        say("Lapsed depreciation"): "lapsed_depreciation_pln",
        say("Target profit"): "target_profit_pln",
        say("Other outflows"): "other_outflows_pln",
        say("Cash flow"): "flow_at_minimum_pln",
    }
    columns = [[Figure(getattr(year, key)) for year in target.years] for key in amounts.values()]
    return Table(
        say("Flows at the minimum return on sales [zł]"),
        [say("Year"), *amounts],
        list(zip([year.calendar_year for year in target.years], *columns, strict=True)),
        [(say("Total"), *map(total, columns))],
        say(
            "Cash flow = target profit after tax + grant − outlays − other outflows. "
            "Its NPV is zero."
        ),
    ).without_empty_columns()
