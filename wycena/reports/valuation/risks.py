"""The annex on risks that §54(2) asks for in lending: the run's figures, then a person's view."""

from collections.abc import Mapping
from math import inf

from schemas.income import InvestmentIncome, LineTerms, ProfitsIncome
from schemas.revenue import RevenueStream, Term
from schemas.valuation import ScenarioValue
from wycena.language import phrase
from wycena.reports.document import (
    Block,
    Bullets,
    Cell,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
    figure,
    pct,
)
from wycena.reports.input_names import input_figure, input_label
from wycena.reports.labels import INCOME_LINES
from wycena.reports.valuation import formal
from wycena.reports.valuation.case import Case
from wycena.reports.wording import Labels
from wycena.valuation.completeness import right_valued

_DAYS_IN_YEAR = 365.25
_MOST_SWINGS = 8
_LIMITS_OF_RIGHT: Labels = {
    "lease": phrase(
        "The land is held under a lease, which cannot be mortgaged. The value depends on that "
        "contract staying in force."
    ),
    "perpetual_usufruct": phrase(
        "Perpetual usufruct is granted for a term, and its yearly fee may be revised."
    ),
}


def risks(case: Case) -> list[Block]:
    say, report = case.say, case.spec.report
    if report.purpose_kind != "lending" and not report.risks:
        return []
    scope = say(
        "This annex names the areas of risk that may change the value, and what limits the "
        "property's use as security (§54(2) of the valuation regulation)."
    )
    return [
        Paragraph(scope),
        *(table for each in case.result.scenarios for table in _sensitivity(case, each)),
        *_contracts(case),
        *_findings(case),
        *formal.legal_state(case),
        Heading(say("The appraiser's judgement")),
        *formal.text(case, "risks"),
    ]


def _sensitivity(case: Case, scenario: ScenarioValue) -> list[Block]:
    if not (scenario.uncertainty and (value_pln := scenario.uncertainty.point_pln)):
        return []
    say = case.say
    worst = sorted(
        (*min((x.at_low_pln, x.low_input), (x.at_high_pln, x.high_input)), x.value, x.input)
        for x in scenario.uncertainty.sensitivity
    )
    rows: list[Row] = [
        (
            input_label(say, name),
            _input(case, name, assumed),
            _input(case, name, moved),
            Figure(at_pln),
            pct((at_pln - value_pln) / abs(value_pln), 1),
        )
        for at_pln, moved, assumed, name in worst[:_MOST_SWINGS]
        if value_pln - at_pln >= 1
    ]
    headers = say.headers(
        phrase("Factor of risk"),
        phrase("As assumed"),
        phrase("After an adverse change"),
        phrase("Value [zł]"),
        phrase("Change in value"),
    )
    title = say("What would lower the value most") + case.suffix(scenario)
    note = say("Each factor is changed alone; the others stay as they are.")
    return [Table(title, headers, rows, note=note)] if rows else []


def _input(case: Case, name: str, value: float) -> Figure:
    """A rent's name does not tell its currency, and one rent roll may mix them."""
    income = case.spec.income
    for lease in income.rent_roll if isinstance(income, InvestmentIncome) else ():
        key = name.removeprefix(f"income.rent_roll.{lease.name}.")
        if key in ("rent_per_m2_month", "then.rent_per_m2_month"):
            later = lease.then.currency if lease.then and key.startswith("then") else None
            return Figure(value, 2, (later or lease.currency).replace("PLN", "zł"))
    return input_figure(name, value)


def _terms(case: Case) -> dict[str, Term]:
    """Of every lease, and of the revenues that end."""
    income = case.spec.income
    if isinstance(income, InvestmentIncome):
        return {x.name: Term(starts=x.starts, ends=x.ends) for x in income.rent_roll}
    if not isinstance(income, ProfitsIncome):
        return {}
    return {x.name: x for x in income.streams if x.expires} | _ending(income.revenue_pln)


def _ending(lines: Mapping[str, float | LineTerms]) -> dict[str, Term]:
    return {name: x for name, x in lines.items() if isinstance(x, LineTerms) and x.expires}


def _end(case: Case, term: Term) -> Cell:
    say = case.say
    if not term.years:
        return term.ends or say("no end is assumed")
    if term.starts:
        return say("{years} from {day}", years=say.years(term.years), day=term.starts)
    if case.spec.stage == "project":
        return say("{years} from completion", years=say.years(term.years))
    return say("{years} from {day}", years=say.years(term.years), day=case.result.valuation_date)


def _years_left(case: Case, term: Term) -> float | None:
    today = case.result.valuation_date
    if term.ends:
        return max((term.ends - today).days / _DAYS_IN_YEAR, 0)
    if term.years and term.starts:
        return max((term.starts - today).days / _DAYS_IN_YEAR + term.years, 0)
    return term.years if case.spec.stage != "project" else None


def _contracts(case: Case) -> list[Block]:
    say, spec, income = case.say, case.spec.income, case.result.income
    if spec is None or income is None:
        return []
    earning, paid = _terms(case), _ending(spec.expenses_pln)
    if not (paid or any(term.expires for term in earning.values())):
        return [Paragraph(say("The calculation assumes no end to any lease or contract of sale."))]
    earned = {line.name: line.amount_pln for line in income.lines if line.kind == "revenue"}
    listed = [(say.label(INCOME_LINES, x), term, earned.get(x, 0)) for x, term in earning.items()]
    costs = [
        (say("{name} (an expense)", name=say.label(INCOME_LINES, x)), term, None)
        for x, term in paid.items()
    ]
    rows: list[Row] = [
        (
            name,
            _end(case, term),
            figure(_years_left(case, term), 1),
            figure(amount),
            pct(amount / income.revenue_pln, 1) if amount and income.revenue_pln > 0 else None,
        )
        for name, term, amount in sorted([*listed, *costs], key=lambda x: _soonest(case, x[1]))
    ]
    headers = say.headers(
        phrase("Contract"),
        phrase("Ends"),
        phrase("Years left", context="of a contract"),
        phrase("Revenue in the first year [zł]"),
        phrase("Share of revenue"),
    )
    notes = [say("Revenue is before indexation and wear.")]
    notes += [
        say(
            "“{name}” earns only the gap to the market price, but fixes the price of {share:pct.0} "
            "of the energy.",
            name=each.name,
            share=each.share,
        )
        for each in earning.values()
        if isinstance(each, RevenueStream) and each.kind == "contract_for_difference"
    ]
    return [Table(say("When the contracts end"), headers, rows, note=" ".join(notes))]


def _soonest(case: Case, term: Term) -> float:
    years = _years_left(case, term)
    return inf if years is None else years


def _findings(case: Case) -> list[Block]:
    say, result, found = case.say, case.result, []
    if limit := _LIMITS_OF_RIGHT.get(right_valued(case.spec) or ""):
        found.append(say(limit))
    for each in result.scenarios:
        last_pln = each.residual.present_value_pln if each.residual else 0
        if 0 < last_pln <= each.market_value_pln and not result.scenarios[1:]:
            text = phrase("The residual value makes up {share:pct.0} of the value.")
            found.append(say(text, share=last_pln / each.market_value_pln))
    if result.stage == "project":
        found.append(say("The project is unfinished: its value rests on outlays still to be made."))
    if result.stage == "land":
        found += _land_findings(case)
    return [Bullets(found)] if found else []


def _land_findings(case: Case) -> list[str]:
    say, land = case.say, case.result.land
    if land is None:
        return []
    sales, prices = case.land.selection.sales, case.land.correction.corrected_prices_pln_m2
    return [
        say(
            "Depth of the market: the sales compared number {sales:num}, and the latest was made "
            "on {day}.",
            sales=len(sales),
            day=sales[-1].sale_date,
        ),
        say(
            "Spread of prices: at the lowest unit price compared, {low:num.2} zł/m², the land "
            "would be worth {worth:pln}.",
            low=min(prices),
            worth=min(prices) * land.area_m2,
        ),
    ]
