"""The lists of sales: printed where they are short, else summed up and left to a plain sheet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from statistics import median

from schemas.land import RIGHT_LABELS, SaleGroup
from wycena.language import Phrase, phrase
from wycena.reports.document import (
    Block,
    Figure,
    Listing,
    Paragraph,
    Row,
    Table,
    Technical,
    as_given,
)
from wycena.reports.labels import FLAG_LABELS
from wycena.reports.sources import source_line
from wycena.reports.valuation.land_case import LandCase
from wycena.reports.valuation.land_compared import sales_named

# Of the sales used, and again of those left out.
MOST_LISTED = 200
_MOST_PLACES = 15
_MOST_COLUMNS = 14
_NUMBER = phrase("No.", context="of a sale")
_AREA = phrase("Area [m²]", context="short")
_UNIT_PRICE = phrase("Unit price [zł/m²]", context="short")


def sale_lists(case: LandCase) -> list[Block]:
    say, count = case.say, len(case.selection.sales)
    listed: Sequence[int] = range(count)
    blocks: list[Block] = []
    if count > MOST_LISTED:
        listed = sales_named(case)
        text = say(
            "The sales used number {count:num}, so only those that the report names are printed. "
            "All are in the sheet “{sheet}” of the report's workbook, under the same numbers.",
            count=count,
            sheet=say("All sales"),
        )
        blocks += [Paragraph(text), *_by_place(case)]
    blocks += [*_with_grades(case, _deeds(case, listed), listed), *_doubtful(case, listed)]
    blocks += _groups(case, say("Sales restored"), case.selection.restored, with_ids=False)
    left_out = _groups(case, say("Sales left out", context="short"), case.selection.left_out)
    return [
        *blocks,
        Technical(say("Where each sale came from"), [_origins(case, listed), *left_out]),
    ]


def _deeds(case: LandCase, listed: Sequence[int]) -> Table:
    say, correction, timed = case.say, case.correction, case.corrects_for_time
    rows: list[Row] = [
        (
            at + 1,
            sale.sale_date,
            case.place(sale.sale_id),
            case.stored[sale.sale_id].parcels,
            as_given(sale.area_m2, most_decimals=2),
            Figure(sale.price_pln),
            Figure(sale.right_factor, 4) if sale.right_factor != 1 else None,
            case.price(sale.unit_price_pln_m2),
            Figure(correction.months[at]) if timed else None,
            case.price(correction.corrected_prices_pln_m2[at]) if timed else None,
        )
        for at, sale in ((at, case.selection.sales[at]) for at in listed)
    ]
    headers = say.headers(
        _NUMBER,
        phrase("Date"),
        phrase("Precinct or place"),
        phrase("Parcels", context="short"),
        _AREA,
        phrase("Price [zł]"),
        phrase("× right"),
        _UNIT_PRICE,
        phrase("Months m"),
        phrase("Corrected [zł/m²]"),
    )
    return Table(say("Sales used", context="in full"), headers, rows).without_empty_columns()


def _with_grades(case: LandCase, deeds: Table, listed: Sequence[int]) -> list[Block]:
    """The grades stand beside the deeds where a page has room, else in a table of their own."""
    say, sales, key = case.say, case.selection.sales, case.feature_key()
    if not (case.selection.features and case.features):
        return [deeds]
    grades = [[case.grade(sales[at].grades[name]) for name in case.features] for at in listed]
    symbols = list(case.symbols.values())
    if len(deeds.headers) + len(symbols) <= _MOST_COLUMNS:
        rows = [(*deed, *own) for deed, own in zip(deeds.rows, grades, strict=True)]
        return [Table(deeds.title, [*deeds.headers, *symbols], rows, note=key)]
    rows = [(at + 1, *own) for at, own in zip(listed, grades, strict=True)]
    return [deeds, Table(say("Grades of the sales"), [say(_NUMBER), *symbols], rows, note=key)]


def _remarks(case: LandCase) -> dict[str, str]:
    say, model = case.say, case.land.chosen.regression
    remarks: dict[str, list[str]] = defaultdict(list)
    is_mixed = len({sale.right for sale in case.selection.sales} - {None}) > 1
    valued = case.land.right or "freehold"
    for sale in case.selection.sales:
        if is_mixed and sale.right and sale.right != valued and sale.right_factor == 1:
            text = say("{right}, at its price as paid", right=say(RIGHT_LABELS[sale.right]))
            remarks[sale.sale_id].append(text)
        for flag in case.stored[sale.sale_id].flags:
            remarks[sale.sale_id].append(say.label(FLAG_LABELS, flag))
    for sale_id in model.outlier_sale_ids if model else ():
        remarks[sale_id].append(say("given no weight in the model"))
    return {sale_id: "; ".join(texts) for sale_id, texts in remarks.items()}


def _doubtful(case: LandCase, listed: Sequence[int]) -> list[Block]:
    say, remarks = case.say, _remarks(case)
    numbers: dict[str, list[str]] = defaultdict(list)
    for at in listed:
        if remark := remarks.get(case.selection.sales[at].sale_id):
            numbers[remark].append(str(at + 1))
    rows: list[Row] = [(remark, ", ".join(sales)) for remark, sales in numbers.items()]
    headers = say.headers(phrase("Remark"), phrase("Numbers of the sales"))
    return [Table(say("Sales used despite a doubt"), headers, rows)] if rows else []


def _by_place(case: LandCase) -> list[Block]:
    say = case.say
    prices: dict[str, list[float]] = defaultdict(list)
    for sale in case.selection.sales:
        prices[case.place(sale.sale_id)].append(sale.unit_price_pln_m2)
    busiest = sorted(filter(None, prices), key=lambda place: -len(prices[place]))[:_MOST_PLACES]
    groups = [(place, prices.pop(place)) for place in busiest]
    if others := [price for rest in prices.values() for price in rest]:
        groups.append((say("Elsewhere, or not stated") if busiest else say("All sales"), others))
    rows: list[Row] = [
        (place, Figure(len(sold)), *(case.price(of(sold)) for of in (min, median, max)))
        for place, sold in groups
    ]
    headers = say.headers(
        phrase("Precinct or place"),
        phrase("Sales", context="how many"),
        phrase("Lowest [zł/m²]"),
        phrase("Median [zł/m²]"),
        phrase("Highest [zł/m²]"),
    )
    return [Table(say("Sales and unit prices by place"), headers, rows)]


def _lines(case: LandCase, sale_ids: Sequence[str]) -> tuple[dict[str, str], str]:
    """Each sale's file and line, and a note. A file that all share is named in the note alone."""
    sources = {sale_id: case.stored[sale_id].source for sale_id in sale_ids}
    files = {(source.file_name, source.sheet) for source in sources.values()}
    if len(files) != 1:
        return {sale_id: source_line(source) for sale_id, source in sources.items()}, ""
    note = case.say("Source: {files}.", files=", ".join(filter(None, files.pop())))
    return {sale_id: str(source.line or "") for sale_id, source in sources.items()}, note


def _origins(case: LandCase, listed: Sequence[int]) -> Table:
    say, sales = case.say, case.selection.sales
    lines, note = _lines(case, [sales[at].sale_id for at in listed])
    rows: list[Row] = [
        (
            at + 1,
            sales[at].sale_id,
            Figure(case.correction.weights[at], 4) if case.selection.features else None,
            lines[sales[at].sale_id],
        )
        for at in listed
    ]
    headers = say.headers(_NUMBER, phrase("Sale id"), phrase("Weight p"), _line_header(note))
    title = say("Sales used, of the market “{market}”", market=case.selection.market)
    return Table(title, headers, rows, note=note).without_empty_columns()


def _line_header(note: str) -> Phrase:
    return phrase("Line", context="of a file") if note else phrase("File and line")


def _groups(
    case: LandCase, title: str, groups: tuple[SaleGroup, ...], with_ids: bool = True
) -> list[Block]:
    """Of a long list, the rarest reasons are printed: they are the particular ones."""
    say = case.say
    reasons: dict[str, str] = {}
    for group in sorted(groups, key=lambda group: len(group.sale_ids)):
        if len(reasons) + len(group.sale_ids) <= MOST_LISTED:
            reasons |= dict.fromkeys(group.sale_ids, say.notice(group.reason))
    lines, note = _lines(case, list(reasons)) if with_ids else ({}, "")
    rows: list[Row] = [
        (
            case.numbers[sale.sale_id],
            sale.sale_id if with_ids else None,
            sale.sale_date,
            case.place(sale.sale_id),
            Figure(sale.area_m2),
            Figure(sale.unit_price_pln_m2, 2),
            lines.get(sale.sale_id),
            reasons[sale.sale_id],
        )
        for sale in (case.stored[sale_id] for sale_id in reasons)
    ]
    headers = say.headers(
        _NUMBER,
        phrase("Sale id"),
        phrase("Date"),
        phrase("Precinct or place"),
        _AREA,
        _UNIT_PRICE,
        _line_header(note),
        phrase("Reason"),
    )
    table = Table(title, headers, rows, note=note).without_empty_columns()
    blocks: list[Block] = [table] if rows else []
    if unlisted := _count(groups) - len(rows):
        text = say(
            "{title}: {count:num} are not printed. The sheet “{sheet}” of the report's workbook "
            "has them.",
            title=title,
            count=unlisted,
            sheet=say("All sales"),
        )
        blocks.append(Paragraph(text, small=True))
    return blocks


def _count(groups: tuple[SaleGroup, ...]) -> int:
    return sum(len(group.sale_ids) for group in groups)


def full_list(case: LandCase) -> list[Listing]:
    """Every sale of the market, where the report does not print them all."""
    say, selection = case.say, case.selection
    if max(len(selection.sales), _count(selection.left_out)) <= MOST_LISTED:
        return []
    columns = [
        (say(_NUMBER), 0),
        (say("Sale id"), 0),
        (say("Date"), 0),
        (say("Precinct or place"), 0),
        (say("Parcels", context="short"), 0),
        (say("Zoning", context="short"), 0),
        (say(_AREA), 0),
        (say("Price [zł]"), 0),
        (say("File and line"), 0),
        (say("Why it was left out"), 0),
        (say("Remark"), 0),
        (say("× right"), 4),
        (say(_UNIT_PRICE), 2),
        (say("Months m"), 0),
        (say("Corrected [zł/m²]"), 2),
        (say("Weight p"), 4),
        *((case.feature_label(each.name), 0 if each.low else 2) for each in selection.features),
    ]
    return [Listing(say("All sales"), columns, lambda: _every_sale(case))]


def _every_sale(case: LandCase) -> Iterator[Sequence[str | float | date | None]]:
    say, selection, correction = case.say, case.selection, case.correction

    def deed(sale_id: str) -> tuple[str | float | date | None, ...]:
        sale = case.stored[sale_id]
        return (
            *(case.numbers[sale_id], sale_id, sale.sale_date, case.place(sale_id) or None),
            *(sale.parcels, sale.zoning, sale.area_m2, sale.price_pln, source_line(sale.source)),
        )

    remarks = _remarks(case)
    for group in selection.restored:
        remarks |= dict.fromkeys(group.sale_ids, say.notice(group.reason))
    for at, sale in enumerate(selection.sales):
        yield (
            *deed(sale.sale_id),
            None,
            remarks.get(sale.sale_id),
            sale.right_factor if sale.right_factor != 1 else None,
            sale.unit_price_pln_m2,
            correction.months[at],
            correction.corrected_prices_pln_m2[at] if case.corrects_for_time else None,
            correction.weights[at],
            *(sale.grades[feature.name] for feature in selection.features),
        )
    for group in selection.left_out:
        reason = say.notice(group.reason)
        for sale_id in group.sale_ids:
            yield (*deed(sale_id), reason, None, None, case.stored[sale_id].unit_price_pln_m2)
