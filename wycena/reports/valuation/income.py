"""The first year's income, line by line."""

from schemas.income import Income, IncomeLine, LineTerms, ProfitsIncome
from wycena.language import phrase
from wycena.reports.document import (
    Block,
    Cell,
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
from wycena.reports.labels import COST_ITEMS, INCOME_LINES, UNITS
from wycena.reports.terms import by_year, revenue_streams, term
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.energy import paid_energy
from wycena.reports.valuation.leases import rent_roll
from wycena.reports.wording import Labels, Wording

_KINDS: Labels = {
    "vacancy": phrase("loss of rent"),
    "operator_cost": phrase("operator's cost"),
    "expense": phrase("operating expense"),
    "tax": phrase("tax or fee"),
}


def income(case: Case) -> list[Block]:
    say, result, spec = case.say, case.result.income, case.spec.income
    if not (result and spec):
        return []
    basis = say(
        "The income is that of the first year, before wear and indexation. It leaves out "
        "depreciation, loans and their costs, and income tax."
    )
    note = ""
    if spec.structure_tax and spec.structure_tax.items:
        note = say(
            "The tax on structures is on the cost of these items: {items}.",
            items=", ".join(say.label(COST_ITEMS, item) for item in spec.structure_tax.items),
        )
    revenue = [line for line in result.lines if line.kind == "revenue"]
    deductions = [
        line
        for line in result.lines
        if line.kind != "revenue" and (line.amount_pln or line.kind != "vacancy")
    ]
    if isinstance(spec, ProfitsIncome):
        earned = [*paid_energy(case, spec, result), *revenue_streams(say, spec.streams)]
        paid = say(
            "A stream's price here is what it pays on average in the first year, by the rule "
            "above and with no indexation."
        )
        title = say("Yearly revenue")
        earned.append(_lines(case, title, revenue, paid if spec.streams else ""))
    else:
        earned = rent_roll(case, spec, result)
    title = say("Yearly expenses and taxes")
    if any(line.kind == "vacancy" for line in deductions):
        title = say("Yearly lost rent, expenses and taxes")
    return [
        Heading(say("Income")),
        Paragraph(basis),
        *earned,
        *([_lines(case, title, deductions, note)] if deductions else []),
        _net_income(say, result),
    ]


def _lines(case: Case, title: str, lines: list[IncomeLine], note: str = "") -> Table:
    say = case.say
    amounts = [Figure(line.amount_pln) for line in lines]
    has_operator = any(line.kind == "operator_cost" for line in lines)
    rows: list[Row] = [
        (
            say.label(INCOME_LINES, line.name),
            say.label(_KINDS, line.kind) if has_operator else "",
            _terms(case, line),
            *_quantity_and_price(say, line),
            amount,
        )
        for line, amount in zip(lines, amounts, strict=True)
    ]
    headers = say.headers(
        phrase("Item"),
        phrase("Kind"),
        phrase("Terms"),
        phrase("Base"),
        phrase("Price or rate"),
        phrase("Amount [zł]"),
    )
    summed = (say("Total"), "", "", "", "", total(amounts))
    return Table(title, headers, rows, [summed], note).without_empty_columns()


def _quantity_and_price(say: Wording, line: IncomeLine) -> tuple[Cell, Cell]:
    if line.quantity is None or line.price is None or line.quantity_unit is None:
        return None, None
    if line.quantity_unit == "PLN":
        return pln(line.quantity), as_given(line.price, "%")
    unit = say.label(UNITS, line.quantity_unit)
    return as_given(line.quantity, unit, 2), Figure(line.price, 2, f"zł/{unit}")


def _terms(case: Case, line: IncomeLine) -> str:
    """How a line departs from an amount that follows the general index."""
    say, spec = case.say, case.spec.income
    assert spec
    stated = {(name, kind): terms for name, kind, terms in spec.stated_lines}
    terms = stated.get((line.name, line.kind))
    parts, rate = [], None
    if spec.structure_tax and (line.name, line.kind) == ("structure_tax", "tax"):
        rate = spec.structure_tax.indexation_rate
    if isinstance(terms, LineTerms):
        rate = terms.indexation_rate
        if terms.share_of_revenue is not None:
            share = say.exact_percent(terms.share_of_revenue)
            if line.kind == "revenue":
                parts.append(say("{share} of the other revenue", share=share))
            elif isinstance(spec, ProfitsIncome):
                parts.append(say("{share} of the revenue", share=share))
            else:
                parts.append(say("{share} of the rents less vacancy", share=share))
        if terms.at_least_pln:
            parts.append(say("at least {floor:pln}, indexed", floor=terms.at_least_pln))
        if terms.path_pln:
            path = by_year(terms.path_pln, say.exact)
            parts.append(say("by calendar year, interpolated: {path}", path=path))
        if terms.starts or terms.expires:
            parts.append(term(say, terms))
    if rate == 0:
        parts.append(say("not indexed"))
    elif isinstance(rate, float):
        parts.append(say("indexed by {rate} a year", rate=say.exact_percent(rate)))
    return "; ".join(parts)


def _net_income(say: Wording, result: Income) -> Formula:
    label = say("Net operating income")
    substituted = say.fill(
        "{revenue:pln} − {deductions:pln}",
        revenue=result.revenue_pln,
        deductions=result.deductions_pln,
    )
    if result.owner_share != 1:
        label += say(", the owner's share")
        substituted = f"({substituted}) × {say.exact_percent(result.owner_share)}"
    return Formula(label, say("NOI"), substituted, pln(result.net_operating_income_pln))
