"""The assumptions of the forecast, and how a project is paid for."""

from schemas.engagement import Forecast, Project
from wycena.language import phrase
from wycena.reports.document import (
    Block,
    Cell,
    Facts,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
    as_given,
)
from wycena.reports.labels import COST_ITEMS, LIFE_STAGES
from wycena.reports.terms import loan_terms, one_off_costs
from wycena.reports.valuation.case import Case
from wycena.reports.wording import raised


def forecast(case: Case) -> list[Block]:
    say, spec, first = case.say, case.spec.forecast, case.result.scenarios[0]
    if not (spec and first.forecast_years):
        return []
    return [
        Heading(say("Assumptions of the forecast")),
        Facts(_assumptions(case, spec, first.forecast_years)),
        Paragraph(_rule(case, spec)),
        *_components(case, spec),
        *one_off_costs(say, spec.replacements, spec.decommissioning, first.forecast_years),
        *_financing(case),
    ]


def project_stage(case: Case) -> str:
    project = case.spec.project or Project()
    label = case.say.label(LIFE_STAGES, project.reached).lower()
    return (
        f"{label} ({case.say.exact_percent(project.works_done)})" if project.works_done else label
    )


def _assumptions(case: Case, spec: Forecast, years: int) -> list[tuple[str, Cell]]:
    say, horizon = case.say, case.result.scenarios[0].payback_horizon_years
    period = say.years(years)
    if spec.years == "payback":
        period += say(", set by the payback horizon")
    rows: list[tuple[str, Cell]] = [
        (say("Operating years forecast, n"), period),
        (say("Yearly wear, z"), as_given(spec.wear_rate, "%")),
        (say("Yearly indexation, i"), as_given(spec.indexation_rate, "%")),
    ]
    if case.spec.stage == "operating":
        label = say("In service so far, e")
        rows.append((label, say.years(spec.years_in_service)))
    else:
        rows.append((say("Stage reached"), project_stage(case)))
        label = say("Building time left, b")
        rows.append((label, say.years(len(case.result.scenarios[0].years) - years)))
    if horizon is not None:
        label = say("Payback horizon: total cost over the first three years' mean income")
        rows.append((label, say.years(horizon)))
    return rows


def _rule(case: Case, spec: Forecast) -> str:
    say = case.say
    is_project = case.spec.stage == "project"
    age = "y" if is_project or spec.income_stated == "today" else "e + y"
    factors = {"wear": f"(1 − z){raised(age)}", "index": "(1 + i)ᵇ⁺ʸ" if is_project else "(1 + i)ʸ"}
    factors = {name: factor.replace(" ", "\u00a0") for name, factor in factors.items()}
    spares_expenses = spec.wear_applies_to == "revenue"
    if case.has_streams:
        rule = say(
            "In operating year y, the output is multiplied by {wear}, and each stream is paid at "
            "its own prices for the part of the year that its term covers. Any other revenue is "
            "multiplied by {wear} × {index}, and expenses by {expenses}.",
            expenses=factors["index"] if spares_expenses else " × ".join(factors.values()),
            **factors,
        )
    elif spares_expenses:
        rule = say(
            "In operating year y, revenue is multiplied by {wear} × {index}, and expenses by "
            "{index} alone.",
            **factors,
        )
    else:
        rule = say("The income of operating year y is NOI × {wear} × {index}.", **factors)
    sentences = [rule]
    if is_project:
        sentences.append(
            say("Of the outlays, only those paid from equity count, indexed to their year.")
        )
    sentences.append(
        say("Each flow falls at the end of its year t, counted from the valuation date.")
    )
    return " ".join(sentences)


def _components(case: Case, spec: Forecast) -> list[Block]:
    say, construction = case.say, case.result.construction
    if not (spec.components and construction):
        return []
    cost_pln = {cost.item: cost.cost_pln for cost in construction.items}
    rows: list[Row] = [
        (
            part.name,
            ", ".join(say.label(COST_ITEMS, item) for item in part.items),
            Figure(sum(cost_pln[item] for item in part.items)),
            as_given(part.wear_rate, "%"),
        )
        for part in spec.components
    ]
    headers = say.headers(
        phrase("Component"),
        phrase("Cost items"),
        phrase("Cost [zł]"),
        phrase("Yearly wear"),
    )
    note = say("These rates set the unworn share in the residual value. Other items wear at z.")
    return [Table(say("Wear by component"), headers, rows, note=note)]


def _financing(case: Case) -> list[Block]:
    say = case.say
    rows: list[Row] = []
    for scenario in case.result.scenarios:
        if paid := scenario.financing:
            loan = case.terms(scenario).loan
            amounts = map(Figure, (paid.equity_pln, paid.grant_pln, paid.loan_pln))
            rows.append((case.name(scenario), *amounts, loan_terms(say, loan) if loan else None))
    headers = say.headers(
        phrase("Scenario"),
        phrase("Equity [zł]"),
        phrase("Grant [zł]"),
        phrase("Loan [zł]"),
        phrase("Terms of the loan"),
    )
    title = say("How the total cost is paid for")
    return [Table(title, headers, rows).without_empty_columns()] if rows else []
