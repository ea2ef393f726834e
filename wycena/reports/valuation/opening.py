"""The first page: the answer, and what the reader must know before relying on it."""

from schemas.valuation import ScenarioValue
from wycena.reports.document import (
    Block,
    Callout,
    Figure,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Row,
    Table,
    figure,
    pct,
    pln,
)
from wycena.reports.notices import leading_warnings
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.rate import rate_name, rate_source
from wycena.reports.valuation.result import (
    interval_name,
    investment_value_name,
    make_up,
    part_names,
    value_name,
)


def opening(case: Case) -> list[Block]:
    say, result = case.say, case.result
    blocks: list[Block] = [
        KeyFigures([_headline(case, scenario) for scenario in result.scenarios], lead=True),
        KeyFigures(_key_figures(case)),
    ]
    if len(result.scenarios) > 1:
        blocks.append(_scenarios_in_brief(case))
    elif beside := _beside_the_value(case, result.scenarios[0]):
        blocks.append(KeyFigures(beside))
    if result.scenarios[0].land_part_pln is not None and result.construction:
        split = say(
            "The split is arithmetical, by the land's share of the total cost. The land by "
            "itself, as valued for this report, is worth {land:pln}.",
            land=result.land_value_pln,
        )
        blocks.append(Paragraph(split, small=True))
    if result.overrides:
        title = say("Figures set by the appraiser")
        blocks.append(Callout(title, [case.override_text(each) for each in result.overrides]))
    blocks += [*leading_warnings(say, case.warnings), _draft_statement(case)]
    return [*blocks, make_up(case, result.scenarios[0])] if result.construction else blocks


def _draft_statement(case: Case) -> Callout:
    say = case.say
    if case.run.origin == "appraiser":
        text = say(
            "This is a draft, made by software from the data and assumptions given to it. It is "
            "no valuation report (operat szacunkowy) until a licensed appraiser has checked, "
            "completed and signed it."
        )
    else:
        text = say(
            "This is an automatic revaluation at a later date, not the appraiser's version of "
            "record; the texts and dates of the engagement were not reviewed. It is a draft, and "
            "no valuation report until a licensed appraiser has checked and signed it."
        )
    title = say("A draft for a licensed appraiser")
    return Callout(title, [text], warning=False)


def _headline(case: Case, scenario: ScenarioValue) -> KeyFigure:
    say = case.say
    interval = ""
    if scenario.low_pln is not None and scenario.high_pln is not None:
        interval = say.fill(
            "{kind}, {level}:{gap}{span}",
            gap="\n" if len(case.result.scenarios) > 1 else " ",
            kind=interval_name(case),
            level=case.level,
            span=say.span(pln(scenario.low_pln), pln(scenario.high_pln)),
        )
    label = value_name(case, scenario) + case.suffix(scenario).replace(", ", ",\n", 1)
    return KeyFigure(label, pln(scenario.market_value_pln), interval)


def _key_figures(case: Case) -> list[KeyFigure]:
    say, result, land = case.say, case.result, case.result.land
    on = KeyFigure(say("Valuation date"), result.valuation_date)
    if not (result.discount_rate and result.income):
        assert land
        unit_value = Figure(land.value_pln / land.area_m2, 2, "zł/m²")
        return [
            on,
            KeyFigure(say("Area"), Figure(land.area_m2, 0, "m²")),
            KeyFigure(say("Unit value"), unit_value),
            KeyFigure(say("Sales compared"), Figure(land.sales)),
        ]
    rate = result.discount_rate
    adopted = KeyFigure(rate_name(case), pct(rate.rate), rate_source(case, rate))
    if result.land_share is None or result.scenarios[0].land_part_pln is None:
        income = pln(result.income.net_operating_income_pln)
        return [on, KeyFigure(say("Net operating income"), income), adopted]
    if len(result.scenarios) > 1:
        income = pln(result.income.net_operating_income_pln)
        return [
            on,
            KeyFigure(say("Total cost"), figure(result.total_cost_pln, 0, "zł")),
            KeyFigure(say("Net operating income"), income),
            adopted,
        ]
    scenario = result.scenarios[0]
    parts = zip(
        part_names(case),
        (scenario.land_part_pln, scenario.improvements_part_pln),
        (result.land_share, 1 - result.land_share),
        strict=True,
    )
    split = [
        KeyFigure(label, figure(part, 0, "zł"), say("{x:pct.1} of the value", x=share))
        for label, part, share in parts
    ]
    return [on, *split, adopted]


def _simulated(case: Case, scenario: ScenarioValue) -> str | None:
    simulation = scenario.uncertainty.simulation if scenario.uncertainty else None
    return case.say.span(pln(simulation.low_pln), pln(simulation.high_pln)) if simulation else None


def _beside_the_value(case: Case, scenario: ScenarioValue) -> list[KeyFigure]:
    say, figures = case.say, []
    if simulated := _simulated(case, scenario):
        label = say("Simulated interval, {x}", x=case.level)
        figures.append(KeyFigure(label, simulated))
    if scenario.investment_value_pln is not None:
        note = say(
            "at the investor's own rate of {rate:pct}; not a market value",
            rate=case.spec.investor_rate,
        )
        figures.append(
            KeyFigure(investment_value_name(case), pln(scenario.investment_value_pln), note)
        )
    return figures


def _paid_from(case: Case, scenario: ScenarioValue) -> str | None:
    say, paid = case.say, scenario.financing
    if paid is None or not case.result.total_cost_pln:
        return None
    sources = {
        say("equity"): paid.equity_pln,
        say("grant"): paid.grant_pln,
        say("loan"): paid.loan_pln,
    }
    return ", ".join(
        say.fill("{name}\u00a0{share:pct.0}", name=name, share=amount / case.result.total_cost_pln)
        for name, amount in sources.items()
        if amount >= 0.5
    )


def _scenarios_in_brief(case: Case) -> Table:
    say = case.say
    rows: list[Row] = [
        (
            case.name(scenario),
            _paid_from(case, scenario),
            figure(scenario.land_part_pln, 0, "zł"),
            figure(scenario.improvements_part_pln, 0, "zł"),
            _simulated(case, scenario),
            figure(scenario.investment_value_pln, 0, "zł"),
        )
        for scenario in case.result.scenarios
    ]
    headers = [
        say("Scenario"),
        say("Paid from"),
        *part_names(case),
        say("Simulated interval, {x}", x=case.level),
        investment_value_name(case),
    ]
    return Table("", headers, rows).without_empty_columns()
