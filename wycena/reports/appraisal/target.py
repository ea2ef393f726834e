"""The report of target costing (Mielcarek 2014): what a MWh may cost, and what it will."""

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import TargetCosting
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
        ("Target costing's flows", "Przepływy według metody"),
        ("Ordinary free cash flow", "Zwykłe wolne przepływy"),
    )
    views = [
        Judged(say, name, view, plain_flows(view), rate)
        for name, view in zip(names, (target.planned, target.ordinary), strict=True)
    ]
    two_flows = say(
        "The method's cash flow is the profit after tax: depreciation stays a cost and is never "
        "added back. Ordinary free cash flow on the same inputs does add it back. Both are shown.",
        "W rachunku kosztów docelowych przepływem jest zysk po opodatkowaniu: amortyzacja "
        "pozostaje kosztem i nie jest dodawana z powrotem. Zwykłe wolne przepływy pieniężne przy "
        "tych samych założeniach ją dodają. Pokazano oba ujęcia.",
    )
    given, costs, years = say.headers(
        ("Assumptions", "Założenia"), ("Unit costs", "Koszty"), ("Year by year", "Projekcja")
    )
    sections = [
        Section(given, assumptions(say, spec), sheet=given),
        Section(
            say("Allowable and planned cost", "Koszt dopuszczalny i planowany"),
            [*_unit_costs(say, target), _by_rate(say, target), _leverage(say, target)],
            sheet=costs,
        ),
        Section(
            say("Indicators", "Ocena efektywności"),
            [
                Paragraph(two_flows),
                indicator_table(say, views),
                npv_chart(say, views),
                _break_even(say, target, names),
            ],
        ),
        Section(
            say("Year by year", "Projekcja roczna"),
            [_years(say, target), running_totals(say, target.years[0].calendar_year, views)],
            sheet=years,
        ),
    ]
    return [*_answer(say, target, views[0]), _costs_chart(say, target)], sections


def _answer(say: Wording, target: TargetCosting, planned: Judged) -> list[Block]:
    allowable, cost = target.allowable_cost_pln_per_mwh, target.planned_cost_pln_per_mwh
    if target.meets_target:
        verdict = say(
            "The planned cost is {gap:num.2} zł/MWh below the allowable cost.",
            "Koszt planowany jest niższy od dopuszczalnego o {gap:num.2} zł/MWh.",
            gap=allowable - cost,
        )
        title = say("The target is met", "Warunek opłacalności jest spełniony")
    else:
        verdict = say(
            "The planned cost is {gap:num.2} zł/MWh above the allowable cost.",
            "Koszt planowany przekracza koszt dopuszczalny o {gap:num.2} zł/MWh.",
            gap=cost - allowable,
        )
        title = say("The target is not met", "Warunek opłacalności nie jest spełniony")
    headline = [
        KeyFigure(
            say("Allowable unit cost", "Jednostkowy koszt dopuszczalny"),
            Figure(allowable, 2, _PER_MWH),
        ),
        KeyFigure(
            say("Planned unit cost", "Jednostkowy koszt planowany"), Figure(cost, 2, _PER_MWH)
        ),
    ]
    figures = [
        KeyFigure(say("Price", "Cena"), Figure(target.price_pln_per_mwh, 2, _PER_MWH)),
        KeyFigure(
            say("Minimum return on sales", "Minimalna rentowność sprzedaży"),
            pct(target.minimum_return_on_sales),
        ),
        KeyFigure(say("Discount rate", "Stopa dyskontowa"), planned.rate),
        KeyFigure(say("NPV by the method", "NPV według metody"), planned.npv),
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
        "value of the energy.",
        "Minimalna rentowność sprzedaży to taka, przy której NPV wynosi zero. Pozostała część ceny "
        "jest najwyższym dopuszczalnym kosztem 1 MWh. Każda wielkość jednostkowa jest ilorazem "
        "wartości bieżącej kwot i zdyskontowanej ilości energii.",
    )
    return [
        Paragraph(method),
        Formula(
            say(
                "Allowable cost: price × (1 − minimum return on sales)",
                "Koszt dopuszczalny: cena × (1 − minimalna rentowność sprzedaży)",
            ),
            "",
            say.fill(
                "{price_pln_per_mwh:num.2} × (1 − {minimum_return_on_sales:pct.4})", **figures
            ),
            Figure(target.allowable_cost_pln_per_mwh, 2, _PER_MWH),
        ),
        Formula(
            say(
                "Planned cost: cash costs + depreciation",
                "Koszt planowany: koszty gotówkowe + amortyzacja",
            ),
            "",
            say.fill("{cash_cost_pln_per_mwh:num.2} + {depreciation_pln_per_mwh:num.2}", **figures),
            Figure(target.planned_cost_pln_per_mwh, 2, _PER_MWH),
        ),
        Formula(
            say("Planned return on sales", "Planowana rentowność sprzedaży"),
            "",
            say.fill("1 − {planned_cost_pln_per_mwh:num.2} / {price_pln_per_mwh:num.2}", **figures),
            pct(target.planned_return_on_sales),
        ),
    ]


def _leverage(say: Wording, target: TargetCosting) -> Facts:
    return Facts(
        [
            (
                say(
                    "Allowable cost, % for each 1% of price",
                    "Dźwignia ceny: % kosztu dopuszczalnego na 1% ceny",
                ),
                figure(target.price_leverage, 2),
            ),
            (
                say(
                    "Allowable cost, % for each 1% of outlays",
                    "Dźwignia nakładów: % kosztu dopuszczalnego na 1% nakładów",
                ),
                figure(target.outlay_leverage, 2),
            ),
            (
                say(
                    "Rate at which no cost is allowable",
                    "Stopa, przy której koszt dopuszczalny spada do zera",
                ),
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
        ("Discount rate", "Stopa dyskontowa"),
        ("Minimum return on sales", "Minimalna rentowność"),
        ("Allowable cost [zł/MWh]", "Koszt dopuszczalny [zł/MWh]"),
        ("Planned cost [zł/MWh]", "Koszt planowany [zł/MWh]"),
    )
    own = target.planned.indicators.rate
    marked = frozenset(index for index, at in enumerate(target.by_rate) if at.rate == own)
    title = say("At other discount rates", "Wyniki przy innych stopach dyskontowych")
    return Table(title, headers, rows, marked=marked)


def _costs_chart(say: Wording, target: TargetCosting) -> Chart:
    rates = [at.rate for at in target.by_rate]
    allowable = [at.allowable_cost_pln_per_mwh for at in target.by_rate]
    planned = [at.planned_cost_pln_per_mwh for at in target.by_rate]
    plot = Plot(
        Axis(say("Discount rate", "Stopa dyskontowa"), "percent"),
        Axis(f"[{_PER_MWH}]"),
        [
            Line(say("Allowable cost", "Koszt dopuszczalny"), rates, allowable),
            Line(say("Planned cost", "Koszt planowany"), rates, planned),
            Rules(say("Rate adopted", "Stopa przyjęta"), [target.planned.indicators.rate]),
        ],
    )
    title = say("Unit costs against the rate", "Koszty jednostkowe w zależności od stopy")
    return Chart("unit_costs", title, say.language, plot)


def _break_even(say: Wording, target: TargetCosting, names: list[str]) -> Table:
    both = (target.planned_break_even, target.ordinary_break_even)
    rows: list[Row] = [
        (say("Price", "Cena"), *(figure(x.price_pln_per_mwh, 2, _PER_MWH) for x in both)),
        (say("Grant", "Dotacja"), *(figure(x.grant_pln, 0, "zł") for x in both)),
        (say("Outlays", "Nakłady"), *(figure(x.outlays_pln, 0, "zł") for x in both)),
    ]
    return Table(
        say("What alone would bring NPV to zero", "Wartości progowe, przy których NPV wynosi zero"),
        [say("Input", "Parametr"), *names],
        rows,
        note=say(
            "Each is changed by itself. A dash means that no such value exists.",
            "Każdy parametr zmieniano osobno. Kreska oznacza, że taka wartość nie istnieje.",
        ),
    )


def _years(say: Wording, target: TargetCosting) -> Table:
    amounts = {
        say("Outlays", "Nakłady"): "outlay_pln",
        say("Grant", "Dotacja"): "grant_pln",
        say("Revenue", "Przychody"): "revenue_pln",
        say("Lapsed depreciation", "Wygasła amortyzacja"): "lapsed_depreciation_pln",
        say("Target profit", "Zysk docelowy"): "target_profit_pln",
        say("Other outflows", "Inne wydatki"): "other_outflows_pln",
        say("Cash flow", "Przepływ"): "flow_at_minimum_pln",
    }
    columns = [[Figure(getattr(year, key)) for year in target.years] for key in amounts.values()]
    return Table(
        say(
            "Flows at the minimum return on sales [zł]",
            "Przepływy przy minimalnej rentowności sprzedaży [zł]",
        ),
        [say("Year", "Rok"), *amounts],
        list(zip([year.calendar_year for year in target.years], *columns, strict=True)),
        [(say("Total", "Razem"), *map(total, columns))],
        say(
            "Cash flow = target profit after tax + grant − outlays − other outflows. "
            "Its NPV is zero.",
            "Przepływ = zysk docelowy po opodatkowaniu + dotacja − nakłady − inne wydatki. "
            "Jego NPV wynosi zero.",
        ),
    ).without_empty_columns()
