"""The operating years, line by line, as formulas."""

from dataclasses import dataclass

from schemas.engagement import Forecast
from wycena.methods.income import is_worn
from wycena.reports.labels import INCOME_LINES
from wycena.reports.live.income import LiveLine
from wycena.reports.live.sheet import MONEY, Input, Sheet, Table
from wycena.reports.live.terms import Term, added, call, span, term
from wycena.reports.live.years import Years, product


@dataclass(frozen=True)
class Operating:
    incomes_pln: list[Term]
    one_offs_pln: list[Term]
    # Of the lasting year if there is one, else of the forecast's last.
    last_income_pln: Term


def write_operating_years(
    inputs: Sheet,
    sheet: Sheet,
    forecast: Forecast | None,
    years: Years,
    lines: list[LiveLine],
    owner_share: Term,
) -> Operating:
    say, nothing = sheet.say, [term(0)] * len(years.rows)

    def columns(table: Table, chosen: list[LiveLine], revenue: list[Term]) -> list[list[Term]]:
        return [
            table.column(
                say.label(INCOME_LINES, each.line.name),
                [
                    product(
                        each.amount_pln(year, base),
                        year.unworn if is_worn(each.line, forecast) else 1,
                    )
                    for year, base in zip(years.rows, revenue, strict=True)
                ],
                MONEY,
            )
            for each in chosen
        ]

    def sums(written: list[list[Term]]) -> list[Term]:
        return [call("SUM", span(row)) for row in zip(*written, strict=True)] or nothing

    sheet.title(say("Revenue by year [zł]"))
    table, earned = years.table(sheet), [x for x in lines if x.line.kind == "revenue"]
    written = columns(table, [x for x in earned if not x.line.is_share], nothing)
    written += columns(table, [x for x in earned if x.line.is_share], sums(written))
    revenue = sums(written)
    for lost in columns(table, [x for x in lines if x.line.kind == "vacancy"], nothing):
        revenue = [whole - part for whole, part in zip(revenue, lost, strict=True)]
    revenue = table.column(say("Revenue", context="in full"), revenue, MONEY)

    sheet.title(say("Expenses and income by year [zł]"))
    table = years.table(sheet)
    borne = [x for x in lines if x.line.kind not in ("revenue", "vacancy")]
    expenses = sums(columns(table, borne, revenue))
    expenses = table.column(say("Expenses", context="in full"), expenses, MONEY)
    incomes = [product(owner_share, x - y) for x, y in zip(revenue, expenses, strict=True)]
    incomes = table.column(say("Net operating income"), incomes, MONEY)
    one_offs = _write_one_offs(inputs, forecast, years)
    return Operating(incomes[: len(years.forecast)], one_offs, incomes[-1])


def _write_one_offs(sheet: Sheet, forecast: Forecast | None, years: Years) -> list[Term]:
    """Each year's, in the prices of its end."""
    say, last = sheet.say, len(years.forecast)
    if forecast is None or not (forecast.replacements or forecast.decommissioning):
        return []
    sheet.title(say("One-off costs in today's prices [zł]"))
    due: dict[int, list[Term]] = {}
    for at, part in enumerate(forecast.replacements, 1):
        stated = Input(part.cost_pln, f"replacement_{at}.cost_pln")
        cost = sheet.line(part.name, stated, MONEY, say("year {x}", x=part.year))
        due.setdefault(part.year, []).append(cost)
    if end := forecast.decommissioning:
        cost = sheet.line(say("Decommissioning"), Input(end.cost_pln), MONEY)
        salvage = sheet.line(say("Salvage", context="live workbook"), Input(end.salvage_pln), MONEY)
        due.setdefault(last, []).append(cost - salvage)
    return [
        added(due[number]) * years.year_end_level(number) if number in due else term(0)
        for number in range(1, last + 1)
    ]
