"""The first year's income, line by line."""

from schemas.income import Income, IncomeLine, InvestmentIncome, ProfitsIncome
from wycena.language import phrase
from wycena.methods.costs import exchange_rate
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
from wycena.reports.terms import revenue_streams
from wycena.reports.valuation.case import Case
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
        "The income is that of one year, before wear and indexation. It leaves out depreciation, "
        "loans and their costs, and income tax."
    )
    note = ""
    if spec.structure_tax:
        note = say(
            "The tax on structures is on the cost of these items: {items}.",
            items=", ".join(say.label(COST_ITEMS, item) for item in spec.structure_tax.items),
        )
    revenue = [line for line in result.lines if line.kind == "revenue"]
    deductions = [line for line in result.lines if line.kind != "revenue"]
    if isinstance(spec, ProfitsIncome):
        earned = revenue_streams(say, spec.streams)
        paid = say("A stream's price here is what it pays on average in the first year.")
        title = say("Yearly revenue")
        earned.append(_lines(say, title, revenue, paid if spec.streams else ""))
    else:
        earned = [_rent_roll(case, spec, revenue)]
    title = say("Yearly expenses and taxes")
    return [
        Heading(say("Income")),
        Paragraph(basis),
        *earned,
        *([_lines(say, title, deductions, note)] if deductions else []),
        _net_income(say, result),
    ]


def _lines(say: Wording, title: str, lines: list[IncomeLine], note: str = "") -> Table:
    amounts = [Figure(line.amount_pln) for line in lines]
    rows: list[Row] = [
        (
            say.label(INCOME_LINES, line.name),
            "" if line.kind == "revenue" else say.label(_KINDS, line.kind),
            *_quantity_and_price(say, line),
            amount,
        )
        for line, amount in zip(lines, amounts, strict=True)
    ]
    headers = say.headers(
        phrase("Item"),
        phrase("Kind"),
        phrase("Base"),
        phrase("Price or rate"),
        phrase("Amount [zł]"),
    )
    summed = (say("Total"), "", "", "", total(amounts))
    return Table(title, headers, rows, [summed], note).without_empty_columns()


def _quantity_and_price(say: Wording, line: IncomeLine) -> tuple[Cell, Cell]:
    if line.quantity is None or line.price is None or line.quantity_unit is None:
        return None, None
    if line.quantity_unit == "PLN":
        return pln(line.quantity), as_given(line.price, "%")
    unit = say.label(UNITS, line.quantity_unit)
    return as_given(line.quantity, unit, 2), Figure(line.price, 2, f"zł/{unit}")


def _rent_roll(case: Case, spec: InvestmentIncome, revenue: list[IncomeLine]) -> Table:
    say = case.say
    yearly_pln = {line.name: Figure(line.amount_pln) for line in revenue}
    rows: list[Row] = []
    for lease in spec.rent_roll:
        currency = say.label(UNITS, lease.currency)
        rate = agreed = None
        if lease.rent_per_m2_month is not None:
            rate = Figure(lease.rent_per_m2_month, 2, currency)
        if lease.rent_per_year is not None:
            agreed = Figure(lease.rent_per_year, 0, currency)
        area = None if lease.area_m2 is None else as_given(lease.area_m2)
        rows.append((lease.name, area, rate, agreed, yearly_pln[lease.name]))
    headers = say.headers(
        phrase("Premises"),
        phrase("Area [m²]"),
        phrase("Monthly rent for 1 m²", context="column heading"),
        phrase("Agreed yearly rent"),
        phrase("A year [zł]"),
    )
    summed = (say("Total"), "", "", "", total(list(yearly_pln.values())))
    title = say("Potential gross income")
    rates = "; ".join(
        say.fill("1 {x} = {rate:pln.4}", x=code, rate=exchange_rate(code, case.spec.exchange_rates))
        for code in sorted({lease.currency for lease in spec.rent_roll} - {"PLN"})
    )
    return Table(title, headers, rows, [summed], rates).without_empty_columns()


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
