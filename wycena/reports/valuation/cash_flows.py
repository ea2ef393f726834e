"""One scenario's yearly cash flows, and the steps from them to its value."""

from dataclasses import replace

from schemas.valuation import CashFlowYear, ScenarioValue
from wycena.language import phrase
from wycena.reports.charts.kinds import Axis, Bars, Chart, Layer, Line, Plot
from wycena.reports.document import (
    Block,
    Figure,
    Formula,
    Heading,
    Paragraph,
    Row,
    Table,
    as_given,
    pln,
    total,
)
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.project import as_it_stands, other_figures, outlays
from wycena.reports.valuation.residual import residual_and_value


def scenario_value(case: Case, scenario: ScenarioValue) -> list[Block]:
    say, project = case.say, scenario.project
    if case.is_capitalised:
        return _capitalised(case, scenario)
    if scenario.residual is None:
        return []
    if not (case.is_valued_on_completion and project):
        steps, _ = residual_and_value(case, scenario, scenario.residual, 1)
        return [
            Heading(say("Cash flows and value") + case.suffix(scenario)),
            _flows_chart(case, scenario),
            *outlays(case, scenario, discounted=False),
            _flows_table(case, scenario, 1),
            *steps,
            *other_figures(case, scenario),
        ]
    factor = project.completion_discount_factor
    steps, finished_pln = residual_and_value(case, scenario, scenario.residual, factor)
    basis = say("The flows of the finished property are discounted to the day of completion.")
    if scenario.is_after_loan:
        basis += " " + say("They are the owner's, after the loan.")
    return [
        Heading(say("Value on completion") + case.suffix(scenario)),
        Paragraph(basis),
        _flows_table(case, scenario, factor),
        *steps,
        *as_it_stands(case, scenario, project, finished_pln),
        *other_figures(case, scenario),
    ]


def _capitalised(case: Case, scenario: ScenarioValue) -> list[Block]:
    say, income, rate = case.say, case.result.income, case.result.discount_rate
    assert income and rate
    substituted = say.fill(
        "{income:pln} / {rate:pct.4}", income=income.net_operating_income_pln, rate=rate.rate
    )
    return [
        Heading(say("Capitalisation of the income")),
        Formula(
            say("Value"),
            say("V = NOI / r"),
            substituted,
            pln(scenario.market_value_pln),
        ),
    ]


def _flows_table(case: Case, scenario: ScenarioValue, factor_to_today: float) -> Table:
    say, years = case.say, case.discounted_years(scenario)
    since = case.years_to_completion if case.is_valued_on_completion else 0
    times = [(year.years_away or year.year) - since for year in years]
    is_timed = any(abs(t - case.number_of(x)) > 1e-9 for t, x in zip(times, years, strict=True))

    def at_the_end(year: CashFlowYear) -> Figure | None:
        factor = year.year_end_discount_factor
        return Figure(factor / factor_to_today, 6) if factor and year.one_off_pln else None

    present = [Figure(year.present_value_pln / factor_to_today) for year in years]
    rows: list[Row] = [
        (
            case.number_of(year),
            as_given(time, most_decimals=4) if is_timed else None,
            *(
                Figure(amount) if amount else None
                for amount in (
                    year.outlay_pln,
                    sum(year.revenue_pln.values()),
                    year.deductions_pln,
                    year.net_operating_income_pln,
                    year.instalments_pln,
                    year.one_off_pln,
                )
            ),
            Figure(year.cash_flow_pln),
            Figure(year.discount_factor / factor_to_today, 6),
            at_the_end(year),
            present_value,
        )
        for year, time, present_value in zip(years, times, present, strict=True)
    ]
    headers = say.headers(
        phrase("Year") if is_timed else phrase("Year t"),
        phrase("Time t [years]"),
        phrase("Outlays"),
        phrase("Revenue", context="cash inflow"),
        phrase("Expenses"),
        phrase("Net income"),
        phrase("Instalments"),
        phrase("One-off costs"),
        phrase("Cash flow"),
        phrase("Discount factor"),
        phrase("At the year's end"),
        phrase("Present value"),
    )
    title = say("Yearly cash flows [zł]") + case.suffix(scenario)
    summed: Row = (say("Total"), *[""] * 10, total(present))
    note = say("The discount factor is 1 / (1 + r)ᵗ. The total is ΣPV in the formulas below.")
    table = Table(title, headers, rows, [summed], note)
    if any(at_the_end(year) for year in years):
        late = say("One-off costs are discounted apart, by the factor at the year's end.")
        table = replace(table, note=f"{note} {late}").without_columns(8)
    return table.without_empty_columns()


def _flows_chart(case: Case, scenario: ScenarioValue) -> Chart:
    say, years = case.say, scenario.years
    x = [float(year.year) for year in years]
    parts = {
        say("Net income"): [year.net_operating_income_pln for year in years],
        say("Outlays"): [-year.outlay_pln for year in years],
        say("Instalments"): [-year.instalments_pln for year in years],
        say("One-off costs"): [-year.one_off_pln for year in years],
    }
    layers: list[Layer] = [Bars(label, x, y) for label, y in parts.items() if any(y)]
    present = [year.present_value_pln for year in years]
    layers.append(Line(say("Present value of the flow"), x, present))
    plot = Plot(
        Axis(say("Years from the valuation date"), "whole"),
        Axis(kind="pln"),
        layers,
    )
    title = say("Yearly cash flows") + case.suffix(scenario)
    return Chart("cash_flows", title, say.language, plot)
