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
        (say("Yearly indexation, i"), as_given(spec.indexation_rate, "%")),
    ]
    if spec.wear_rate or spec.residual == "unworn_share":
        rows.append((say("Yearly wear, z"), as_given(spec.wear_rate, "%")))
    if case.spec.stage == "project":
        rows.append((say("Stage reached"), project_stage(case)))
        months = round(12 * case.years_to_completion)
        left = (
            say("{months}/12 of a year", months=months) if months % 12 else say.years(months // 12)
        )
        rows.append((say("Building time left, b"), left))
    elif spec.years_in_service or spec.residual == "unworn_share":
        rows.append((say("In service so far, e"), say.years(spec.years_in_service)))
    if spec.life_years:
        rows.append((say("Life from new"), say.years(spec.life_years)))
    if horizon is not None and (spec.years == "payback" or case.spec.conventions == "thesis"):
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
    if not spec.wear_rate or spec.wear_applies_to == "output":
        rule = say(
            "In operating year y, amounts in today's prices are multiplied by the price index "
            "{index}.",
            index=factors["index"],
        )
        if spec.wear_rate and getattr(case.spec.income, "energy_mwh", None):
            rule += " " + say(
                "The energy, and so all that is paid by the MWh, is multiplied by {wear}.",
                wear=factors["wear"],
            )
    elif case.has_streams:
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
    if spec.years_in_service and not is_project:
        sentences.append(say("Operating years are counted from the valuation date."))
    if case.has_own_terms or case.has_streams:
        sentences.append(
            say("An item with terms of its own follows them, for the part of the year they cover.")
        )
    if _is_financed(case):
        sentences.append(say("Of the outlays, only those paid from equity count."))
    if spec.timing == "mid_year":
        sentences.append(say("Flows fall in the middle of their year, so y is 0.5, 1.5 and so on."))
    else:
        sentences.append(say("Each flow falls at the end of its year."))
    if spec.replacements or spec.decommissioning:
        sentences.append(say("One-off costs fall at the end of their year, and are indexed to it."))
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


def _is_financed(case: Case) -> bool:
    paid = (scenario.financing for scenario in case.result.scenarios)
    return any(each and each.grant_pln + each.loan_pln >= 0.5 for each in paid)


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
    return [Table(title, headers, rows).without_empty_columns()] if _is_financed(case) else []
