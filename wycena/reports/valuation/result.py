"""The result: the value, its parts and intervals, and the figures that the appraiser set."""

from schemas.valuation import ScenarioValue
from wycena.language import phrase
from wycena.reports.charts.kinds import Chart, Step, Waterfall
from wycena.reports.document import (
    Block,
    Formula,
    Paragraph,
    Row,
    Table,
    figure,
    pln,
)
from wycena.reports.input_names import input_figure, input_label
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.intervals import interval_in_words
from wycena.reports.wording import Labels
from wycena.valuation.completeness import right_valued

_VALUE_OF_RIGHT: Labels = {
    "freehold": phrase("Market value of the property"),
    "perpetual_usufruct": phrase("Market value of the property held in perpetual usufruct"),
}


def value_name(case: Case, scenario: ScenarioValue) -> str:
    if scenario.is_after_loan:
        return case.say("Value of the owner's equity")
    if case.spec.stage == "project":
        return case.say("Market value of the project")
    right = right_valued(case.spec) or "freehold"
    return case.say(_VALUE_OF_RIGHT.get(right) or phrase("Market value of the rights valued"))


def part_names(case: Case) -> list[str]:
    """A project's value is a gain, which holds no land that is yet to be bought."""
    if case.spec.stage == "project":
        return case.say.headers(
            phrase("Allotted to land"),
            phrase("Allotted to improvements"),
        )
    return case.say.headers(phrase("Of which land"), phrase("Of which improvements"))


def interval_name(case: Case) -> str:
    return case.say("Interval of the value")


def investment_value_name(case: Case) -> str:
    return case.say("Investment value")


def result(case: Case) -> list[Block]:
    say = case.say
    statement = say("The value is stated as at {day}.", day=case.result.valuation_date)
    blocks: list[Block] = [Paragraph(statement), _result_table(case)]
    if case.result.construction:
        scenarios = case.result.scenarios
        blocks += [_land_part(case, x) for x in scenarios if x.land_part_pln is not None]
        blocks += [make_up(case, scenario) for scenario in scenarios]
    return blocks + _overrides(case)


def _result_table(case: Case) -> Table:
    say, scenarios = case.say, case.result.scenarios
    is_built = case.result.construction is not None
    interval = interval_name(case)
    low, high = (
        say(", {x}: from", x=case.level),
        say(", {x}: to", x=case.level),
    )
    kinds = [value_name(case, each) for each in scenarios]
    values = {
        kind: [x.market_value_pln if value_name(case, x) == kind else None for x in scenarios]
        for kind in kinds
    }
    land, improvements = part_names(case)
    lines: dict[str, list[float | None]] = {
        **values,
        land: [each.land_part_pln if is_built else None for each in scenarios],
        improvements: [each.improvements_part_pln if is_built else None for each in scenarios],
        interval + low: [each.low_pln for each in scenarios],
        interval + high: [each.high_pln for each in scenarios],
        investment_value_name(case): [each.investment_value_pln for each in scenarios],
    }
    rows: list[Row] = [
        (label, *(figure(amount, 0, "zł") for amount in amounts))
        for label, amounts in lines.items()
        if any(amount is not None for amount in amounts)
    ]
    names = [case.name(each) for each in scenarios] if scenarios[1:] else [say("Amount")]
    note = interval_in_words(case)
    if case.spec.investor_rate:
        note += " " + say(
            "The investment value is at one investor's own rate of {rate:pct}. It is not a market "
            "value.",
            rate=case.spec.investor_rate,
        )
    title = (
        say("The result before rounding")
        if case.spec.report.round_to_pln > 1
        else say("The result")
    )
    marked = frozenset(range(len(values)))
    return Table(title, [say("Item"), *names], rows, note=note, marked=marked)


def _land_part(case: Case, scenario: ScenarioValue) -> Formula:
    say = case.say
    return Formula(
        say("The part of the value that falls to the land, by its share of the total cost")
        + case.suffix(scenario),
        say("g × V"),
        say.fill("{g:pct.4} × {x:pln}", g=case.result.land_share, x=scenario.market_value_pln),
        pln(scenario.land_part_pln or 0),
    )


def make_up(case: Case, scenario: ScenarioValue) -> Chart:
    say, note = case.say, ""
    if scenario.residual is None:
        parts = {
            say("Land"): scenario.land_part_pln or 0,
            say("Improvements"): scenario.improvements_part_pln or 0,
        }
    else:
        years, residual = scenario.years, scenario.residual
        yearly = {
            say("Revenue", context="cash inflow"): [
                sum(year.revenue_pln.values()) for year in years
            ],
            say("Expenses and taxes"): [-y.deductions_pln for y in years],
            say("Outlays"): [-year.outlay_pln for year in years],
            say("Instalments"): [-year.instalments_pln for year in years],
        }
        parts = {
            label: sum(x * year.discount_factor for x, year in zip(amounts, years, strict=True))
            for label, amounts in yearly.items()
        }
        ends = [(year, year.year_end_discount_factor or year.discount_factor) for year in years]
        parts[say("One-off costs")] = -sum(year.one_off_pln * end for year, end in ends)
        parts[say("Developer's profit")] = -sum(x.developer_profit_pln * end for x, end in ends)
        factor = residual.discount_factor
        parts[say("Residual value")] = residual.value_pln * factor
        parts[say("Debt still owed")] = -residual.debt_pln * factor
        note = say("Every amount is discounted to the valuation date.")
    steps = [Step(label, amount) for label, amount in parts.items() if abs(amount) >= 0.5]
    steps.append(Step(say("Value"), scenario.market_value_pln, level=True))
    title = say("What the value is made of") + case.suffix(scenario)
    return Chart("make_up", title, say.language, Waterfall(steps), note)


def _overrides(case: Case) -> list[Block]:
    say = case.say
    rows: list[Row] = [
        (
            input_label(say, each.name),
            None if each.computed is None else input_figure(each.name, each.computed),
            input_figure(each.name, each.value),
            each.reason,
        )
        for each in case.result.overrides
    ]
    headers = say.headers(
        phrase("Figure"),
        phrase("Computed"),
        phrase("Adopted"),
        phrase("Reason", context="justification"),
    )
    title = say("Figures set by the appraiser")
    return [Table(title, headers, rows)] if rows else []
