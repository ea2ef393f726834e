"""The market: which sales were taken, which were left out, and the features they are graded on."""

from schemas.land import Location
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
    Technical,
    figure,
    pct,
)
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
    if not case.land.features:
        none = say("The sales are not graded on any feature, so they are compared on price alone.")
        return [heading, Paragraph(none)]
    rows: list[Row] = [
        (
            f"{case.symbols.get(each.feature, '')} {case.feature_label(each.feature)}".strip(),
            case.grade(each.low),
            case.grade(each.high),
            None if case.land.method == "paired_comparison" else Figure(each.mean, 4),
            None if case.land.weights_given else figure(each.correlation, 4),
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
    weights: list[Block] = [Paragraph(source), Table(title, headers, rows).without_empty_columns()]
    if case.uses_weights:
        return [heading, *weights]
    if case.land.method == "median":
        own = say("The method adopted makes no allowance for the features.")
    elif not case.features:
        own = say(
            "The sales are not graded. They are compared on what the records state, such as "
            "their date, area and place."
        )
    else:
        own = say(
            "The method adopted measures each feature's effect on the price directly, and needs "
            "no weights. The features are: {features}",
            features=case.feature_key(),
        )
    return [Heading(say("Market features")), Paragraph(own), Technical(heading.text, weights)]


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
            rows.append((case.symbols[name] if position else label, grade, text))
    headers = say.headers(phrase("Feature"), phrase("Grade"), phrase("Description"))
    return [Table(say("Scales of grades", context="in full"), headers, rows)] if rows else []


def reasons_left_out(case: LandCase) -> list[Block]:
    say = case.say
    rows: list[Row] = [
        (say.notice(reason), Figure(count)) for reason, count in left_out_counts(case.selection)
    ]
    headers = say.headers(phrase("Reason"), phrase("Sales", context="how many"))
    title = say("Why sales were left out")
    return [Table(title, headers, rows)] if rows else []
