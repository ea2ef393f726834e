"""Exports stored sales for the appraiser to grade. Ingesting the workbook stores the grades."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from schemas.evidence import Sale
from schemas.land import SaleFilter
from wycena.errors import InputError
from wycena.intake.grading_workbook import grading_workbook
from wycena.language import Language, Phrase, composed, joined, phrase
from wycena.methods.land.features import DEFAULT_FEATURES
from wycena.store.evidence import load_market
from wycena.valuation.sale_filter import filter_rules, matching_sales
from wycena.workspace import Workspace

# Far more than anyone grades, and within the links that a sheet can hold.
MOST_SALES = 50_000


class Export(NamedTuple):
    path: Path
    sales: int
    market_sales: int


def export_for_grading(
    workspace: Workspace, sale_filter: SaleFilter, path: Path, language: Language = "pl"
) -> Export:
    """Writes the sales that pass the filter, oldest first, with the grades that they have."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(
            str(path), phrase("the workbook's name must end in .xlsx"), phrase("Change the name.")
        )
    evidence = load_market(workspace, sale_filter.market)
    sales = matching_sales(sale_filter, evidence.sales)
    where = phrase("market '{name}'", name=sale_filter.market)
    if not sales:
        cause = phrase(
            "no sale passes the filter ({reasons})", reasons=_why_not(sale_filter, evidence.sales)
        )
        raise InputError(where, cause, phrase("Widen the filter."))
    if len(sales) > MOST_SALES:
        cause = phrase(
            "{count:num} sale passes the filter, and a workbook holds {most:num}",
            plural="{count:num} sales pass the filter, and a workbook holds {most:num}",
            count=len(sales),
            most=MOST_SALES,
        )
        raise InputError(where, cause, phrase("Narrow it by place, zoning, area or dates."))
    sales.sort(key=lambda sale: (sale.sale_date, sale.sale_id))
    _write_new(path, grading_workbook(sales, evidence.features or DEFAULT_FEATURES, language))
    return Export(path, len(sales), len(evidence.sales))


def _why_not(sale_filter: SaleFilter, sales: Sequence[Sale]) -> Phrase:
    rules = filter_rules(sale_filter, sales)
    reasons = Counter(next(rule.reason for rule in rules if rule.fails(sale)) for sale in sales)
    counted = (composed("{why}: {count}", why=why, count=n) for why, n in reasons.most_common())
    return joined("; ", counted)


def _write_new(path: Path, content: bytes) -> None:
    """An existing workbook may hold days of grading, so nothing ever replaces one."""
    is_ours = False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            is_ours = True
            file.write(content)
    except OSError as error:
        if is_ours:
            path.unlink()
        if path.exists():
            raise InputError(
                str(path),
                phrase("already exists, and may hold grades"),
                phrase("Give another name, or delete it."),
            ) from None
        raise InputError(
            str(path),
            phrase("cannot be written ({cause})", cause=error.strerror),
            phrase("Choose another place."),
        ) from None
