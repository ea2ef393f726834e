"""One year's revenue and operating expenses, from one column of a profit and loss account."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple

from wycena.readers.krs import layouts
from wycena.readers.krs.filing import Filing, Line

_ZERO = Decimal(0)
# Each line is rounded by itself, so a sum of nine may be off by a few units.
_ROUNDING_UNITS = 5
# Other income or costs above this share of revenue deserve the appraiser's look at the notes.
_MATERIAL_SHARE = Decimal("0.05")


class Entry(NamedTuple):
    item: str
    side: Literal["revenue", "expense"]
    amount_pln: Decimal
    source_line: int


@dataclass(frozen=True)
class Income:
    """A year of a filing. Each line's amount is from the first of `columns` that it fills."""

    filing: Filing
    columns: tuple[str, ...]

    @property
    def is_empty(self) -> bool:
        return not any(map(self._given, self.filing.lines))

    @property
    def revenue_pln(self) -> Decimal:
        return self._total(layouts.REVENUE)

    @property
    def other_income_pln(self) -> Decimal:
        return self._total(self.filing.layout.other_income)

    @property
    def other_costs_pln(self) -> Decimal:
        return abs(self._total(self.filing.layout.other_costs))

    @property
    def has_large_other_items(self) -> bool:
        largest = max(abs(self.other_income_pln), self.other_costs_pln)
        return largest > _MATERIAL_SHARE * abs(self.revenue_pln)

    @property
    def adds_up(self) -> bool:
        return self._reaches_result(self._cost_sign) and all(
            self._covers_parts(total) for total in self.filing.layout.costs
        )

    @cached_property
    def depreciation_pln(self) -> Decimal | None:
        """None where it cannot be told from the other costs."""
        costs_pln = abs(self._costs_as_filed_pln)
        if not costs_pln:
            return _ZERO
        if self.filing.layout.kinds:
            amount_pln = abs(self._given(layouts.DEPRECIATION))
            # No amount means none only if the costs are broken down.
            if amount_pln or self._close(abs(self._sum_of_parts("B")), costs_pln):
                return amount_pln if amount_pln <= costs_pln else None
        # A cash-flow statement full of zeros is only an unfilled form.
        amount_pln = self._cash_flow_depreciation_pln
        return amount_pln if 0 < amount_pln <= costs_pln else None

    def entries(self) -> list[Entry]:
        """Revenue, and expenses that sum to the filed operating costs less depreciation."""
        layout = self.filing.layout
        depreciation_pln = self.depreciation_pln or _ZERO
        expenses = [
            self._expense(item, name, self._cost_sign * self._total(name))
            for name, item in layout.costs.items()
        ]
        if layout.kinds:
            kinds = [
                self._expense(item, name, self._kind_sign * self._given(name))
                for name, item in layout.kinds.items()
            ]
            rest_pln = expenses[0].amount_pln - sum(kind.amount_pln for kind in kinds)
            expenses = [*kinds, expenses[0]._replace(amount_pln=rest_pln - depreciation_pln)]
        elif line := self.filing.cash_flow_depreciation:
            item = layouts.DEPRECIATION_ITEM
            expenses.append(Entry(item, "expense", -depreciation_pln, line.source_line))
        revenue = Entry(
            layouts.REVENUE_ITEM, "revenue", self.revenue_pln, self._source_line(layouts.REVENUE)
        )
        return [revenue, *(expense for expense in expenses if expense.amount_pln)]

    def _expense(self, item: str, name: str, amount_pln: Decimal) -> Entry:
        return Entry(item, "expense", amount_pln, self._source_line(name))

    def _source_line(self, name: str) -> int:
        return self.filing.lines.get(name, self.filing).source_line

    def _amounts(self, line: Line | None) -> list[Decimal]:
        filled = line.amounts_pln if line else {}
        return [filled[column] for column in self.columns if column in filled]

    def _given(self, name: str) -> Decimal:
        return next(iter(self._amounts(self.filing.lines.get(name))), _ZERO)

    def _sum_of_parts(self, name: str) -> Decimal:
        return sum(map(self._given, self.filing.layout.parts.get(name, ())), _ZERO)

    def _total(self, name: str) -> Decimal:
        """Some filers leave a total at zero above lines that are not."""
        return self._given(name) or self._sum_of_parts(name)

    @property
    def _cash_flow_depreciation_pln(self) -> Decimal:
        amounts = self._amounts(self.filing.cash_flow_depreciation)
        return abs(next(filter(None, amounts), _ZERO))

    @property
    def _costs_as_filed_pln(self) -> Decimal:
        return sum(map(self._total, self.filing.layout.costs), _ZERO)

    @cached_property
    def _cost_sign(self) -> int:
        """-1 where costs are filed as negatives: the result tells, failing that the costs do."""
        usual = -1 if self._costs_as_filed_pln < 0 else 1
        return next((sign for sign in (usual, -usual) if self._reaches_result(sign)), usual)

    @property
    def _kind_sign(self) -> int:
        """The lines under a total may have the opposite convention to it."""
        is_opposite = self._sum_of_parts("B") * self._total("B") < 0
        return -self._cost_sign if is_opposite else self._cost_sign

    def _close(self, first: Decimal, second: Decimal) -> bool:
        return abs(first - second) <= _ROUNDING_UNITS * self.filing.unit_pln

    def _covers_parts(self, name: str) -> bool:
        """Parts may fall short of their total, as filers add lines of their own."""
        parts, total = abs(self._sum_of_parts(name)), abs(self._total(name))
        return parts < total or self._close(parts, total)

    def _reaches_result(self, cost_sign: int) -> bool:
        layout = self.filing.layout
        result = self.revenue_pln - cost_sign * self._costs_as_filed_pln
        if layout.result_on_sales:
            return self._close(result, self._given(layout.result_on_sales))
        result += self.other_income_pln - cost_sign * (
            self._given(layout.other_costs) + self._given(layouts.MICRO_INCOME_TAX)
        )
        stated = next(filter(None, map(self._given, layouts.MICRO_NET_RESULTS)), _ZERO)
        return self._close(result, stated)
