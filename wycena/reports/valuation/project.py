"""A project: what is still to be paid, the residual method's last step, and the other stages."""

from schemas.valuation import ProjectValue, ScenarioValue
from wycena.language import phrase
from wycena.reports.document import (
    Block,
    Facts,
    Figure,
    Formula,
    Heading,
    Paragraph,
    Row,
    Table,
    Technical,
    as_given,
    pln,
    total,
)
from wycena.reports.labels import LIFE_STAGES
from wycena.reports.valuation.case import Case
from wycena.reports.wording import raised


def outlays(case: Case, scenario: ScenarioValue, discounted: bool) -> list[Block]:
    say = case.say
    years = [x for x in scenario.years if x.outlay_pln and x.price_index and x.years_away]
    if not years:
        return []
    today = [Figure(year.outlay_pln / (year.price_index or 1)) for year in years]
    paid = [Figure(year.outlay_pln) for year in years]
    present = [Figure(year.outlay_pln * year.discount_factor) for year in years]
    rows: list[Row] = [
        (
            year.year,
            as_given(year.years_away or 0, most_decimals=4),
            today[at],
            Figure(year.price_index or 1, 6),
            paid[at],
            Figure(year.discount_factor, 6),
            present[at],
        )
        for at, year in enumerate(years)
    ]
    headers = say.headers(
        phrase("Building year"),
        phrase("Time t [years]"),
        phrase("In today's prices"),
        phrase("Price index"),
        phrase("Outlays"),
        phrase("Discount factor"),
        phrase("Present value"),
    )
    summed: Row = (say("Total"), "", total(today), "", total(paid), "", total(present))
    note = say("The time t runs from the valuation date, and the price index is (1 + i)ᵗ.")
    if discounted:
        note += " " + say("The present values add up to N.")
    title = say("Outlays still to be paid [zł]") + case.suffix(scenario)
    table = Table(title, headers, rows, [summed], note)
    return [table if discounted else table.without_columns(5, 6)]


def as_it_stands(
    case: Case, scenario: ScenarioValue, project: ProjectValue, finished_pln: float
) -> list[Block]:
    """The residual method (§17). `finished_pln` is the value on completion, less any loan."""
    say, rate = case.say, case.result.discount_rate
    assert rate
    profit_pln = sum(year.developer_profit_pln for year in scenario.years)
    factor = Formula(
        say("Discount factor for the building time"),
        "d = 1 / (1 + r)ᵇ",
        say.fill(
            "1 / (1 + {rate:pct.4}){years}",
            rate=rate.rate,
            years=raised(say.exact(project.years_to_completion, 4)),
        ),
        Figure(project.completion_discount_factor, 8),
    )
    value = Formula(
        say("Value as it stands: the finished property, less the profit Z and the outlays N"),
        say("V = (Vc − Z) × d − N"),
        say.fill(
            "({finished:pln} − {profit:pln}) × {factor:num.8} − {outlays:pln}",
            finished=finished_pln,
            profit=profit_pln,
            factor=project.completion_discount_factor,
            outlays=project.outlays_pln,
        ),
        pln(scenario.market_value_pln),
    )
    return [
        Heading(say("Outlays, the developer's profit and the value") + case.suffix(scenario)),
        *_costs_left(case, scenario),
        *outlays(case, scenario, discounted=True),
        _profit(case, project, profit_pln),
        factor,
        value,
    ]


def _costs_left(case: Case, scenario: ScenarioValue) -> list[Block]:
    say, built, spec = case.say, case.result.construction, case.spec.project
    reached = [each for each in scenario.life_stages if spec and each.stage == spec.reached]
    if not (built and reached):
        return []
    spent_pln = reached[0].documentation_pln + reached[0].works_pln
    return [
        Formula(
            say("Cost still to come, in today's prices: the whole less what is already paid"),
            "",
            say.fill("{whole:pln} − {spent:pln}", whole=built.total_pln, spent=spent_pln),
            pln(built.total_pln - spent_pln),
        )
    ]


def _profit(case: Case, project: ProjectValue, profit_pln: float) -> Block:
    say, terms = case.say, case.spec.project and case.spec.project.developer_profit
    if not (terms and profit_pln):
        return Paragraph(say("No developer's profit is taken off."))
    share, base_pln = say.exact_percent(terms.share), profit_pln / terms.share
    if terms.of == "remaining_costs":
        label = say("Developer's profit, due on completion: a share of the indexed cost to come")
        substituted = say.fill("{share} × {base:pln}", share=share, base=base_pln)
    else:
        label = say(
            "Developer's profit, due on completion: its rate × the unpaid share of the cost × the "
            "value on completion"
        )
        substituted = say.fill(
            "{share} × {undone:pct.4} × {finished:pln}",
            share=share,
            undone=base_pln / project.on_completion_pln,
            finished=project.on_completion_pln,
        )
    return Formula(label, "Z", substituted, pln(profit_pln))


def other_figures(case: Case, scenario: ScenarioValue) -> list[Block]:
    """A lender needs the finished property at today's prices (§54); the rest is for the annex."""
    say, project = case.say, scenario.project
    shown: list[Block] = []
    annexed = _life_stages(case, scenario)
    if project and project.method == "residual":
        label = say("The investor's gain over all outlays; not a market value")
        annexed.append(Facts([(label + case.suffix(scenario), pln(project.gain_pln))]))
        if project.finished_today_pln is not None and scenario is case.result.scenarios[0]:
            label = say(
                "For comparison: the property's value, were it finished on the valuation date"
            )
            is_lending = case.spec.report.purpose_kind == "lending"
            (shown if is_lending else annexed).append(
                Facts([(label, pln(project.finished_today_pln))])
            )
    return [*shown, Technical(say("The project at other stages"), annexed)]


def _life_stages(case: Case, scenario: ScenarioValue) -> list[Block]:
    say, stages = case.say, scenario.life_stages
    if not stages:
        return []
    rows: list[Row] = [
        (
            say.label(LIFE_STAGES, stage.stage)
            + (f" ({say.exact_percent(stage.works_done)})" if 0 < stage.works_done < 1 else ""),
            *map(Figure, (stage.land_pln, stage.documentation_pln, stage.works_pln)),
            *map(Figure, (-stage.debt_pln, -stage.grant_pln)),
            Figure(stage.gain_pln),
            Figure(-stage.developer_profit_pln),
            Figure(stage.value_pln),
        )
        for stage in stages
    ]
    headers = say.headers(
        phrase("Stage"),
        phrase("Land"),
        phrase("Documentation"),
        phrase("Works", context="short"),
        phrase("Debt"),
        phrase("Grant"),
        phrase("Investor's gain"),
        phrase("Developer's profit"),
        phrase("Value"),
    )
    reached = case.spec.project.reached if case.spec.project else "planned"
    table = Table(
        say("The value at each stage [zł]") + case.suffix(scenario),
        headers,
        rows,
        note=say(
            "Each row is the value if that stage had been reached on the valuation date. What is "
            "already spent is no longer an outlay. The stage in fact reached is in bold."
        ),
        marked=frozenset(index for index, stage in enumerate(stages) if stage.stage == reached),
    )
    return [table.without_empty_columns()]
