"""The financial model's yearly tables. Outflows are negative, so each row adds up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from schemas.appraisal_results import FinancialYear
from wycena.language import phrase
from wycena.reports.document import Block, Cell, Figure, Table, figure, total
from wycena.reports.labels import INCOME_LINES
from wycena.reports.wording import Wording

Column = Sequence[Figure]


@dataclass(frozen=True)
class Summed:
    """Columns, and a last one that is their sum."""

    parts: Mapping[str, Column]
    name: str
    stored_pln: Sequence[float]

    @cached_property
    def sums(self) -> list[Figure]:
        rows = zip(*self.parts.values(), strict=True) if self.parts else [()] * len(self.stored_pln)
        return [
            Figure(amount).computed_as("SUM({0})", row) if row else Figure(amount)
            for amount, row in zip(self.stored_pln, rows, strict=True)
        ]


@dataclass(frozen=True)
class YearlyTables:
    say: Wording
    years: Sequence[FinancialYear]

    def _amounts(self, name: str, sign: int = 1) -> list[Figure]:
        return [Figure(sign * getattr(year, name)) for year in self.years]

    def _by_line(self, lines: str, summed: str) -> Summed:
        names = getattr(self.years[0], lines)
        parts = {
            name: [Figure(getattr(year, lines)[name]) for year in self.years] for name in names
        }
        stored = [getattr(year, summed) for year in self.years]
        return Summed(parts, self.say("Total"), stored)

    @cached_property
    def revenue(self) -> Summed:
        return self._by_line("revenue_lines_pln", "revenue_pln")

    @cached_property
    def costs(self) -> Summed:
        return self._by_line("cost_lines_pln", "costs_pln")

    @cached_property
    def _operating(self) -> dict[str, Column]:
        say = self.say
        return {
            say("Revenue"): _repeated(self.revenue.sums),
            say("Purchases avoided"): self._amounts("savings_pln"),
            say("Costs"): _repeated(self.costs.sums, -1),
            say("Replacements"): self._amounts("replacements_pln", -1),
            say("Closing"): self._amounts("closing_pln", -1),
        }

    @cached_property
    def _depreciation(self) -> list[Figure]:
        return self._amounts("depreciation_pln", -1)

    @cached_property
    def _invested(self) -> dict[str, Column]:
        say = self.say
        return {
            say("Outlays"): self._amounts("outlay_pln", -1),
            say("Working capital"): self._amounts("working_capital_pln", -1),
            "VAT": self._amounts("vat_pln", -1),
        }

    @cached_property
    def profit(self) -> Summed:
        say = self.say
        parts = self._operating | {
            say("Depreciation"): self._depreciation,
            say("Interest"): self._amounts("interest_pln", -1),
            say("Income tax"): self._amounts("income_tax_pln", -1),
        }
        stored = [year.net_profit_pln for year in self.years]
        return Summed(parts, say("Net profit"), stored)

    @cached_property
    def equity(self) -> Summed:
        say = self.say
        parts = {
            self.profit.name: _repeated(self.profit.sums),
            say("Depreciation"): _repeated(self._depreciation, -1),
            **self._invested,
            say("Grant"): self._amounts("grant_pln"),
            say("Loan drawn"): self._amounts("loan_draw_pln"),
            say("Fee and interest while building"): self._amounts("building_finance_pln", -1),
            say("Principal"): self._amounts("principal_pln", -1),
            say("Reserves"): self._amounts("reserves_pln", -1),
        }
        stored = [year.equity_flow_pln for year in self.years]
        return Summed(parts, say("Cash flow"), stored)

    @cached_property
    def all_capital(self) -> Summed:
        say = self.say
        parts: dict[str, Column] = {
            **{name: _repeated(column) for name, column in self._operating.items()},
            say("Income tax"): self._amounts("all_capital_tax_pln", -1),
            **{name: _repeated(column) for name, column in self._invested.items()},
        }
        stored = [year.all_capital_flow_pln for year in self.years]
        return Summed(parts, say("Cash flow"), stored)

    def blocks(self) -> list[Block]:
        say = self.say
        tables = [
            self._table(say("Revenue [zł]"), self.revenue),
            self._table(say("Operating costs [zł]"), self.costs),
            self._table(say("Profit and loss [zł]"), self.profit),
            self._table(say("The owner's cash flow [zł]"), self.equity),
            self._table(
                say("Cash flow to all capital, with no loan and no grant [zł]"),
                self.all_capital,
            ),
            self._other_figures(),
            self._rates_and_reserves(),
        ]
        return [table for table in tables if len(table.headers) > 1]

    def _table(self, title: str, summed: Summed) -> Table:
        columns = [*summed.parts.values(), summed.sums]
        calendar = [year.calendar_year for year in self.years]
        names = [self.say.label(INCOME_LINES, name) for name in summed.parts]
        return Table(
            title,
            [self.say("Year"), *names, summed.name],
            list(zip(calendar, *columns, strict=True)),
            [(self.say("Total"), *map(total, columns))],
        ).without_empty_columns()

    def _other_figures(self) -> Table:
        rows: list[Sequence[Cell]] = [
            (
                year.calendar_year,
                Figure(year.energy_mwh, 2 if self.years[-1].energy_mwh < 1000 else 0),
                Figure(year.tax_base_pln),
                Figure(year.debt_pln),
                figure(year.dscr, 2),
                Figure(year.worth_pln),
                figure(year.safe_alternative_pln),
            )
            for year in self.years
        ]
        headers = self.say.headers(
            phrase("Year"),
            phrase("Energy [MWh]"),
            phrase("Tax base [zł]"),
            phrase("Debt at year end [zł]"),
            phrase("DSCR"),
            phrase("Owner's worth [zł]"),
            phrase("Safe alternative [zł]"),
        )
        title = self.say("Output, debt and worth")
        return Table(title, headers, rows).without_empty_columns()

    def _rates_and_reserves(self) -> Table:
        floats = len({year.interest_rate for year in self.years} - {None}) > 1
        rows: list[Sequence[Cell]] = [
            (
                year.calendar_year,
                figure(year.interest_rate if floats else None, 3, "%"),
                Figure(year.debt_service_reserve_pln),
                Figure(year.replacement_reserve_pln),
            )
            for year in self.years
            if year.interest_rate is not None or year.replacement_reserve_pln or year.reserves_pln
        ]
        headers = self.say.headers(
            phrase("Year"),
            phrase("Loan's interest rate"),
            phrase("Debt service reserve"),
            phrase("Replacement reserve"),
        )
        title = self.say("Interest rate, and reserves at year end [zł]")
        return Table(title, headers, rows).without_empty_columns()


def _repeated(column: Column, sign: int = 1) -> list[Figure]:
    return [amount.repeated(sign) for amount in column]
