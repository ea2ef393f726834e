"""Revenue and expenses line by line, where they do not all follow one index."""

from collections.abc import Sequence
from datetime import date, timedelta

from schemas.valuation import CashFlowYear
from wycena.methods.cash_flows import day_at, decimal_year_after
from wycena.reports.document import Block, Cell, Figure, Row, Table, figure, total
from wycena.reports.labels import INCOME_LINES
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.energy import first_year_worked


def lines_by_year(case: Case) -> list[Block]:
    """They are the same in every scenario."""
    say = case.say
    years = [year for year in case.result.scenarios[0].years if year.operating_year]
    if not (years and (case.has_streams or case.has_own_terms)):
        return []
    revenue = _table(
        case,
        say("Revenue, year by year [zł]"),
        [say("Ends on"), say("Price index"), say("Energy [MWh]")],
        [
            (
                case.number_of(x),
                _last_day(case, x),
                figure(x.price_index, 6),
                figure(x.paid_energy_mwh, 2),
            )
            for x in years
        ],
        [year.revenue_pln for year in years],
    )
    # A single line is in the table of cash flows already.
    has_revenues = len(years[0].revenue_pln) > 1 or years[0].paid_energy_mwh
    blocks: list[Block] = [*first_year_worked(case), revenue] if has_revenues else []
    if len({name for x in years for name, pln in x.deduction_lines_pln.items() if pln}) > 1:
        title = say("Expenses and taxes, year by year [zł]")
        if any(x.deduction_lines_pln.get("vacancy") for x in years):
            title = say("Lost rent, expenses and taxes, year by year [zł]")
        numbers = [(case.number_of(year),) for year in years]
        blocks.append(_table(case, title, [], numbers, [x.deduction_lines_pln for x in years]))
    return blocks


def _last_day(case: Case, year: CashFlowYear) -> date:
    opens = decimal_year_after(case.result.valuation_date) + case.years_to_completion
    return day_at(opens + (year.operating_year or 0)) - timedelta(1)


def _table(
    case: Case,
    title: str,
    headers: list[str],
    leading: Sequence[Sequence[Cell]],
    lines_pln: Sequence[dict[str, float]],
) -> Table:
    say, names = case.say, list(lines_pln[0])
    rows: list[Row] = []
    for cells, amounts_pln in zip(leading, lines_pln, strict=True):
        amounts = [Figure(amounts_pln[name]) for name in names]
        rows.append((*cells, *amounts, total(amounts) if names[1:] else None))
    labels = [say.label(INCOME_LINES, name) for name in names]
    share = case.result.income.owner_share if case.result.income else 1
    note = say("Amounts are the owner's share, {x}.", x=say.exact_percent(share))
    table = Table(
        title, [say("Year"), *headers, *labels, say("Total")], rows, note=note * (share != 1)
    )
    return table.without_empty_columns()
