"""What keeps a report from being final. Paragraphs are the valuation regulation's."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import get_args

from schemas.engagement import Engagement
from schemas.land import RIGHT_LABELS
from schemas.report import Drafted
from schemas.valuation import Valuation
from wycena.errors import InputError
from wycena.language import Phrase, composed, joined, phrase
from wycena.methods.land.side_by_side import ENOUGH_SALES

REGULATION_IN_FORCE = date(2023, 9, 9)
# §79(2) allows rounding that does not distort the result, and names no figure.
_MOST_LOST_TO_ROUNDING = 0.01

WANTED: dict[str, Phrase] = {
    "subject": phrase("the property, and which of its parts are valued"),
    "address": phrase("where the property is"),
    "right": phrase("the right valued"),
    "owner": phrase("who holds that right"),
    "land_register": phrase("the land register's number, or that there is none"),
    "cadastre": phrase("the parcels, as the cadastre has them"),
    "purpose_kind": phrase("the kind of purpose"),
    "purpose": phrase("the purpose of the valuation"),
    "formal_basis": phrase("the order or other formal basis"),
    "client": phrase("the client"),
    "appraiser": phrase("the appraiser's name"),
    "licence_number": phrase("the licence number"),
    "legal_basis": phrase("the laws and standards applied"),
    "data_sources": phrase("the registers, documents and interviews relied on"),
    "report_date": phrase("the date of the report"),
    "inspection_date": phrase("the date of the inspection, or why there was none"),
    "condition_date": phrase("the date of the condition assumed"),
    "encumbrances": phrase("the entries in sections III and IV of the land register"),
    "condition": phrase(
        "the legal, technical and physical state of the property and its surroundings"
    ),
    "zoning": phrase("the use under the local plan or the zoning decision"),
    "market_analysis": phrase("a description of the market: its kind, its area, demand and supply"),
    "older_sales_reason": phrase("why prices more than two years old were used"),
    "method_reasons": phrase("why this approach, method and technique were chosen"),
    "result_reasons": phrase("the reasons for the result"),
    "clauses": phrase("clauses on any special circumstances"),
    "risks": phrase("the appraiser's judgement of the risks, and of the property as security"),
}
_TO_CONFIRM: dict[str, Phrase] = {
    "legal_basis": phrase("the drafted legal basis, to confirm or replace"),
    "market_analysis": phrase("the drafted market analysis, to confirm or replace"),
    "clauses": phrase("the drafted clauses, to confirm or replace"),
}


@dataclass(frozen=True)
class Blocker:
    """`key` is the engagement's key to fill in or mend, such as `report.client`."""

    key: str
    what: Phrase
    # Keys that would also do.
    instead: str = ""

    @property
    def text(self) -> Phrase:
        keys = " / ".join(filter(None, (self.key, self.instead)))
        return composed("{what} ({keys})", what=self.what, keys=keys)


def blockers(engagement: Engagement, result: Valuation | None = None) -> list[Blocker]:
    """All that blocks a final report, in its order. Without a result, all that the file shows."""
    found = [*_missing(engagement, result), *_dates_out_of_order(engagement)]
    if len(engagement.scenarios) > 1 or any(each.loan for each in engagement.scenarios):
        one = phrase("one market value: keep a single scenario, with no loan")
        found.append(Blocker("scenarios", one))
    found += [*_another_right(engagement, result), *_too_few_sales(result)]
    value_pln = result.scenarios[0].market_value_pln if result else 0
    lost_pln = abs(rounded_pln(value_pln, engagement.report.round_to_pln) - value_pln)
    if lost_pln > max(_MOST_LOST_TO_ROUNDING * abs(value_pln), 0.5):
        finer = phrase("finer rounding, since this one moves the value by more than 1%")
        found.append(Blocker("report.round_to_pln", finer))
    return found


def refuse_incomplete_final(engagement: Engagement, result: Valuation | None = None) -> None:
    if engagement.report.final and (found := blockers(engagement, result)):
        needs = joined("; ", [each.text for each in found])
        raise InputError(
            "report.final",
            phrase("a final report still needs: {needs}", needs=needs),
            phrase("Supply these, or remove report.final to get a draft."),
        )


def rounded_pln(value_pln: float, step_pln: int) -> int:
    """A half goes away from zero, as in a spreadsheet."""
    return int((Decimal(value_pln) / step_pln).quantize(Decimal(1), ROUND_HALF_UP)) * step_pln


def right_valued(engagement: Engagement) -> str | None:
    land = engagement.compared_land
    return engagement.report.right or (land.right if land else None)


def can_be_drafted(engagement: Engagement, key: Drafted) -> bool:
    """Whether the program's draft, once confirmed, is enough without a text of the appraiser's."""
    if key == "market_analysis":
        # Sales of land say nothing of the market for rents or for plants.
        return engagement.stage == "land"
    written_on = engagement.report.report_date or REGULATION_IN_FORCE
    return key == "clauses" or written_on >= REGULATION_IN_FORCE


def _missing(engagement: Engagement, result: Valuation | None) -> Iterator[Blocker]:
    report = engagement.report
    settled = {
        "right": right_valued(engagement),
        "purpose": report.purpose_kind != "other",
        "inspection_date": report.inspection_note,
        "encumbrances": report.purpose_kind != "lending",
        "risks": report.purpose_kind != "lending",
        "older_sales_reason": not (result and has_older_sales(result)),
    }
    drafted = {key for key in get_args(Drafted) if can_be_drafted(engagement, key)}
    for key, what in WANTED.items():
        if getattr(report, key) or settled.get(key):
            continue
        if key == "legal_basis" and key not in drafted:
            own = phrase(
                "a legal basis of your own, since the drafted one applies from {day}",
                day=REGULATION_IN_FORCE,
            )
            yield Blocker("report.legal_basis", own, "report.report_date")
        elif key not in drafted:
            instead = "report.inspection_note" if key == "inspection_date" else ""
            yield Blocker(f"report.{key}", what, instead)
        elif key not in report.confirmed:
            yield Blocker(f"report.{key}", _TO_CONFIRM[key], "report.confirmed")


def _another_right(engagement: Engagement, result: Valuation | None) -> Iterator[Blocker]:
    """Prices of one right are no evidence for the other until they are converted."""
    land, named = engagement.compared_land, engagement.report.right
    priced = result.land.right if result and result.land else land and land.right
    if named == "lease" and engagement.stage == "land":
        what = phrase("a right that the prices compared are of: sales of land do not value a lease")
        yield Blocker("report.right", what)
    elif priced and named in RIGHT_LABELS and named != priced:
        what = phrase(
            "one right throughout: the prices compared are of another right ({right})",
            right=RIGHT_LABELS[priced],
        )
        yield Blocker("land.right", what, "report.right")
    elif land and not land.usufruct_ratio and result and result.selection:
        rights = {named, priced, *(sale.right for sale in result.selection.sales)}
        if rights >= RIGHT_LABELS.keys():
            what = phrase("one right throughout: leave out the sales of the other, or convert them")
            yield Blocker("land.land_right", what, "land.usufruct_ratio")


def _too_few_sales(result: Valuation | None) -> Iterator[Blocker]:
    land = result.land if result and result.stage == "land" else None
    if land and land.method in ("price_range", "mean_price") and land.sales < ENOUGH_SALES:
        what = phrase(
            "at least {enough} sales for the average-price correction (§8(2)), or another method",
            enough=ENOUGH_SALES,
        )
        yield Blocker("land.method", what)


def has_older_sales(result: Valuation) -> bool:
    """§5(1) asks for a reason."""
    if not result.selection:
        return False
    oldest, on = result.selection.sales[0].sale_date, result.valuation_date
    return (oldest.year + 2, oldest.month, oldest.day) < (on.year, on.month, on.day)


def _dates_out_of_order(engagement: Engagement) -> Iterator[Blocker]:
    report = engagement.report
    earlier = {
        "valuation_date": engagement.valuation_date,
        "report.inspection_date": report.inspection_date,
        "report.condition_date": report.condition_date,
    }
    for key, day in earlier.items():
        if day and report.report_date and day > report.report_date:
            what = phrase(
                "dates in order: {day} is later than the report's date, {written}",
                day=day,
                written=report.report_date,
            )
            yield Blocker(key, what, "report.report_date")
