"""The two years of a filing, each with what is doubtful about it."""

from dataclasses import dataclass
from datetime import timedelta

from schemas.base import Notice
from wycena.language import composed, notice, phrase
from wycena.readers.krs.filing import CURRENT, PREVIOUS, RESTATED, Filing
from wycena.readers.krs.income import Income
from wycena.readers.krs.layouts import MICRO

# A year of 52 or 53 weeks counts as twelve months.
_DAYS_IN_TWELVE_MONTHS = range(364, 372)

_WORDING = {
    "depreciation_unknown": phrase(
        "depreciation could not be found in the profit and loss account or a cash-flow "
        "statement, so the expenses still include it and the income is too low."
    ),
    "totals_disagree": phrase(
        "the lines of the profit and loss account do not add up to its totals. "
        "Check the figures against the filing."
    ),
    "not_twelve_months": phrase(
        "the period is not twelve months long; its amounts are stored as filed."
    ),
    "other_items_left_out": phrase(
        "other income of {income:pln} and other costs of {costs:pln} are left out, against "
        "revenue of {revenue:pln}. Check the notes for certificates or auction payments in them."
    ),
    "includes_financial_items": phrase(
        "a micro company's other income and costs are mixed with interest."
    ),
    "restated_year": phrase("the restated figures are used, not those first filed."),
    "restatement_incomplete": phrase(
        "the restated figures are not a whole account, so those first filed are used."
    ),
    "previous_period_left_out": phrase(
        "the previous period ended in the same year, so only the later one is stored."
    ),
}


@dataclass(frozen=True)
class Year:
    """A financial year, numbered by the calendar year in which it ends."""

    number: int
    income: Income
    flags: tuple[str, ...]
    remarks: tuple[str, ...]

    def notices(self) -> list[Notice]:
        return [
            notice(
                code,
                composed(
                    "{company}, {year}: {text}",
                    company=self.income.filing.company,
                    year=self.number,
                    text=_WORDING[code].filled(
                        income=float(self.income.other_income_pln),
                        costs=float(self.income.other_costs_pln),
                        revenue=float(self.income.revenue_pln),
                    ),
                ),
            )
            for code in (*self.flags, *self.remarks)
        ]


def years_of(filing: Filing) -> list[Year]:
    """The previous year, unless the company had none, and the filing's own."""
    number = filing.ends_on.year
    previous_number = (filing.starts_on - timedelta(days=1)).year
    previous, remarks = _previous_income(filing)
    is_hidden = previous_number == number and not previous.is_empty
    current = Income(filing, (CURRENT,))
    flags = _flags(current)
    if (filing.ends_on - filing.starts_on).days + 1 not in _DAYS_IN_TWELVE_MONTHS:
        flags += ("not_twelve_months",)
    own = Year(number, current, flags, ("previous_period_left_out",) if is_hidden else ())
    if is_hidden or previous.is_empty:
        return [own]
    return [Year(previous_number, previous, _flags(previous), remarks), own]


def _previous_income(filing: Filing) -> tuple[Income, tuple[str, ...]]:
    """Programs write zeros into the restated column when nothing was restated."""
    filed = Income(filing, (PREVIOUS,))
    if Income(filing, (RESTATED,)).is_empty:
        return filed, ()
    restated = Income(filing, (RESTATED, PREVIOUS))
    lost_revenue = filed.revenue_pln and not restated.revenue_pln
    if lost_revenue or (filed.adds_up and not filed.is_empty and not restated.adds_up):
        return filed, ("restatement_incomplete",)
    return restated, ("restated_year",)


def _flags(income: Income) -> tuple[str, ...]:
    raised = {
        "depreciation_unknown": income.depreciation_pln is None,
        "totals_disagree": not income.adds_up,
        "other_items_left_out": income.has_large_other_items,
        "includes_financial_items": income.has_large_other_items and income.filing.layout is MICRO,
    }
    return tuple(flag for flag, is_raised in raised.items() if is_raised)
