"""The market: which sales were taken, which were left out, and the features they are graded on."""

from schemas.land import Location, SaleGroup
from wycena.language import phrase
from wycena.reports.document import (
    Block,
    Cell,
    Facts,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
    figure,
    pct,
)
from wycena.reports.labels import FLAG_LABELS
from wycena.reports.sources import source_line
from wycena.reports.valuation.land_case import UNIT_PRICE, LandCase
from wycena.reports.wording import Labels, Wording
from wycena.valuation.sale_screening import left_out_counts

_LAND_RIGHTS: Labels = {
    "freehold": phrase("freehold", context="in full"),
    "perpetual_usufruct": phrase("perpetual usufruct", context="in full"),
}


def market_scope(case: LandCase) -> list[Block]:
    say, sales = case.say, case.selection.sales
    prices = [sale.unit_price_pln_m2 for sale in sales]
    areas = [sale.area_m2 for sale in sales]
    left_out = sum(len(group.sale_ids) for group in case.selection.left_out)
    rows: list[tuple[str, Cell]] = [
        (say("Market"), case.selection.market),
        *_filters(case),
        (say("Sales used"), Figure(len(sales))),
        (say("Sales left out"), Figure(left_out)),
        (
            say("Dates of the sales used"),
            say.span(sales[0].sale_date, sales[-1].sale_date),
        ),
        (
            say("Their areas"),
            say.span(Figure(min(areas), 0, "m²"), Figure(max(areas), 0, "m²")),
        ),
        (
            say("Their unit prices"),
            say.span(Figure(min(prices), 2, UNIT_PRICE), Figure(max(prices), 2, UNIT_PRICE)),
        ),
    ]
    return [Heading(say("The market and the sales")), Facts(rows)]


def _filters(case: LandCase) -> list[tuple[str, Cell]]:
    say, spec = case.say, case.spec
    rows: list[tuple[str, Cell]] = [
        (
            say("Criterion: date of sale"),
            say.span(spec.sold_from, spec.sold_to),
        ),
        (
            say("Criterion: area"),
            say.span(figure(spec.min_area_m2, 0, "m²"), figure(spec.max_area_m2, 0, "m²")),
        ),
        (say("Criterion: place"), ", ".join(spec.teryt)),
        (say("Criterion: zoning"), ", ".join(spec.zoning)),
        (
            say("Criterion: right to the land"),
            ", ".join(say.label(_LAND_RIGHTS, right) for right in spec.land_right),
        ),
    ]
    if spec.centre:
        within = say(
            "within {radius:num} m of {centre}",
            radius=spec.radius_m,
            centre=_place(say, spec.centre),
        )
        rows.append((say("Criterion: distance"), within))
    if spec.boundary:
        corners = "; ".join(_place(say, corner) for corner in spec.boundary)
        rows.append((say("Criterion: the area with these corners"), corners))
    if spec.shortlist:
        rows.append((say("Criterion: the appraiser's pick"), spec.shortlist.reason))
    return [(label, value) for label, value in rows if value]


def _place(say: Wording, at: Location) -> str:
    if at.latitude is not None:
        return say.fill("{y:num.5}° N, {x:num.5}° E", y=at.latitude, x=at.longitude)
    return say.fill("E {x:num}, N {y:num} (EPSG:2180)", x=at.easting_m, y=at.northing_m)


def market_features(case: LandCase) -> list[Block]:
    say = case.say
    heading = Heading(say("Market features and their weights"))
    if not case.features:
        none = say("The sales are not graded on any feature, so they are compared on price alone.")
        return [heading, Paragraph(none)]
    rows: list[Row] = [
        (
            f"{case.symbols[each.feature]} {case.feature_label(each.feature)}",
            case.grade(each.low),
            case.grade(each.high),
            Figure(each.mean, 4),
            figure(each.correlation, 4),
            pct(each.weight),
        )
        for each in case.land.features
    ]
    if case.land.weights_given:
        source = say("The weights are the appraiser's own.")
    else:
        source = say(
            "A feature's weight is k = r² / Σr², where r is its correlation with the unit price "
            "after the time correction. A feature that does not vary has no weight."
        )
    if case.selection.parcel_features:
        scales = say("The sales are not graded, so the table gives each scale's ends and middle.")
        source += " " + scales
    if any(each.contradicted for each in case.land.features):
        source += " " + say("Size has no weight, as larger plots sold dearer, against its scale.")
    headers = say.headers(
        phrase("Feature"),
        phrase("Lowest in the sample"),
        phrase("Highest in the sample"),
        phrase("Mean"),
        phrase("Correlation r"),
        phrase("Weight k"),
    )
    title = say("Features in the sample")
    return [heading, Paragraph(source), Table(title, headers, rows)]


def grade_scales(case: LandCase) -> list[Block]:
    say = case.say
    rows: list[Row] = []
    for name, feature in case.features.items():
        label = f"{case.symbols[name]} {case.feature_label(name)}"
        descriptions = feature.descriptions_pl if say.language == "pl" else feature.descriptions_en
        if feature.low is None:
            rows.append((label, None, say("a measured quantity")))
        elif not descriptions:
            rows.append((label, None, say.span(feature.low, feature.high)))
        for position, (grade, text) in enumerate(sorted(descriptions.items())):
            rows.append(("" if position else label, grade, text))
    headers = say.headers(phrase("Feature"), phrase("Grade"), phrase("Description"))
    return [Table(say("Scales of grades", context="in full"), headers, rows)] if rows else []


def sales_used(case: LandCase) -> list[Block]:
    say, correction, sales = case.say, case.correction, case.selection.sales
    deeds: list[Row] = [
        (
            number,
            sale.sale_id,
            sale.sale_date,
            case.stored[sale.sale_id].parcels,
            Figure(sale.area_m2),
            Figure(sale.price_pln),
            Figure(sale.unit_price_pln_m2, 2),
            source_line(case.stored[sale.sale_id].source),
        )
        for number, sale in enumerate(sales, 1)
    ]
    workings: list[Row] = [
        (
            index + 1,
            *(case.grade(sale.grades[name]) if sale.grades else None for name in case.features),
            Figure(correction.weights[index], 4),
            Figure(sale.unit_price_pln_m2, 2),
            Figure(correction.months[index]),
            Figure(correction.corrected_prices_pln_m2[index], 2),
        )
        for index, sale in enumerate(sales)
    ]
    number, unit_price = phrase("No."), phrase("Unit price [zł/m²]", context="short")
    return [
        Table(
            say("Sales used", context="in full"),
            say.headers(
                number,
                phrase("Sale id"),
                phrase("Date"),
                phrase("Parcels", context="short"),
                phrase("Area [m²]", context="short"),
                phrase("Price [zł]"),
                unit_price,
                phrase("File and line"),
            ),
            deeds,
        ).without_empty_columns(),
        Table(
            say("Grades and corrected prices"),
            [
                say(number),
                *case.symbols.values(),
                *say.headers(
                    phrase("Weight p"),
                    unit_price,
                    phrase("Months m"),
                    phrase("Corrected [zł/m²]"),
                ),
            ],
            workings,
            note=case.feature_key(),
        ),
        *_doubtful_sales(case),
    ]


def _doubtful_sales(case: LandCase) -> list[Block]:
    say = case.say
    model = case.land.chosen.regression
    unweighted = set(model.outlier_sale_ids if model else ())
    rows: list[Row] = []
    for number, sale_id in enumerate((sale.sale_id for sale in case.selection.sales), 1):
        remarks = [say.label(FLAG_LABELS, flag) for flag in case.stored[sale_id].flags]
        if sale_id in unweighted:
            remarks.append(say("given no weight in the model"))
        if remarks:
            rows.append((number, sale_id, "; ".join(remarks)))
    headers = say.headers(phrase("No."), phrase("Sale id"), phrase("Remark"))
    title = say("Sales used despite a doubt")
    return [Table(title, headers, rows)] if rows else []


def reasons_left_out(case: LandCase) -> list[Block]:
    say = case.say
    rows: list[Row] = [
        (say.notice(reason), Figure(count)) for reason, count in left_out_counts(case.selection)
    ]
    headers = say.headers(phrase("Reason"), phrase("Sales", context="how many"))
    title = say("Why sales were left out")
    return [Table(title, headers, rows)] if rows else []


def sales_left_out(case: LandCase) -> list[Block]:
    say, selection = case.say, case.selection
    tables = (
        (say("Sales restored"), selection.restored),
        (say("Sales left out", context="short"), selection.left_out),
    )
    return [_sale_groups(case, title, groups) for title, groups in tables if groups]


def _sale_groups(case: LandCase, title: str, groups: tuple[SaleGroup, ...]) -> Table:
    say = case.say
    # The rarest reasons first: they are the particular ones, and survive a table that is cut short.
    rows: list[Row] = [
        (
            sale.sale_id,
            sale.sale_date,
            Figure(sale.area_m2),
            Figure(sale.unit_price_pln_m2, 2),
            source_line(sale.source),
            say.notice(group.reason),
        )
        for group in sorted(groups, key=lambda group: len(group.sale_ids))
        for sale in (case.stored[sale_id] for sale_id in group.sale_ids)
    ]
    headers = say.headers(
        phrase("Sale id"),
        phrase("Date"),
        phrase("Area [m²]", context="short"),
        phrase("Unit price [zł/m²]", context="short"),
        phrase("File and line"),
        phrase("Reason"),
    )
    return Table(title, headers, rows)
