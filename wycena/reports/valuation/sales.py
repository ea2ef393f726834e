"""The market: which sales were taken, which were left out, and the features they are graded on."""

from schemas.land import Location, SaleGroup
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
    "freehold": ("freehold", "prawo własności"),
    "perpetual_usufruct": ("perpetual usufruct", "prawo użytkowania wieczystego"),
}


def market_scope(case: LandCase) -> list[Block]:
    say, sales = case.say, case.selection.sales
    prices = [sale.unit_price_pln_m2 for sale in sales]
    areas = [sale.area_m2 for sale in sales]
    left_out = sum(len(group.sale_ids) for group in case.selection.left_out)
    rows: list[tuple[str, Cell]] = [
        (say("Market", "Rynek"), case.selection.market),
        *_filters(case),
        (say("Sales used", "Liczba transakcji przyjętych"), Figure(len(sales))),
        (say("Sales left out", "Liczba transakcji pominiętych"), Figure(left_out)),
        (
            say("Dates of the sales used", "Okres badania cen"),
            say.span(sales[0].sale_date, sales[-1].sale_date),
        ),
        (
            say("Their areas", "Powierzchnie nieruchomości"),
            say.span(Figure(min(areas), 0, "m²"), Figure(max(areas), 0, "m²")),
        ),
        (
            say("Their unit prices", "Ceny jednostkowe"),
            say.span(Figure(min(prices), 2, UNIT_PRICE), Figure(max(prices), 2, UNIT_PRICE)),
        ),
    ]
    return [Heading(say("The market and the sales", "Rynek i dobór transakcji")), Facts(rows)]


def _filters(case: LandCase) -> list[tuple[str, Cell]]:
    say, spec = case.say, case.spec
    rows: list[tuple[str, Cell]] = [
        (
            say("Criterion: date of sale", "Kryterium: data transakcji"),
            say.span(spec.sold_from, spec.sold_to),
        ),
        (
            say("Criterion: area", "Kryterium: powierzchnia"),
            say.span(figure(spec.min_area_m2, 0, "m²"), figure(spec.max_area_m2, 0, "m²")),
        ),
        (say("Criterion: place", "Kryterium: położenie"), ", ".join(spec.teryt)),
        (say("Criterion: zoning", "Kryterium: przeznaczenie"), ", ".join(spec.zoning)),
        (
            say("Criterion: right to the land", "Kryterium: prawo do gruntu"),
            ", ".join(say.label(_LAND_RIGHTS, right) for right in spec.land_right),
        ),
    ]
    if spec.centre:
        within = say(
            "within {radius:num} m of {centre}",
            "do {radius:num} m od punktu {centre}",
            radius=spec.radius_m,
            centre=_place(say, spec.centre),
        )
        rows.append((say("Criterion: distance", "Kryterium: odległość"), within))
    return [(label, value) for label, value in rows if value]


def _place(say: Wording, at: Location) -> str:
    if at.latitude is not None:
        return say.fill("{y:num.5}° N, {x:num.5}° E", y=at.latitude, x=at.longitude)
    return say.fill("E {x:num}, N {y:num} (EPSG:2180)", x=at.easting_m, y=at.northing_m)


def market_features(case: LandCase) -> list[Block]:
    say = case.say
    heading = Heading(say("Market features and their weights", "Cechy rynkowe i ich wagi"))
    if not case.features:
        none = say(
            "The sales are not graded on any feature, so they are compared on price alone.",
            "Transakcji nie opisano cechami rynkowymi, więc porównano wyłącznie ich ceny.",
        )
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
        source = say("The weights are the appraiser's own.", "Wagi cech określił rzeczoznawca.")
    else:
        source = say(
            "A feature's weight is k = r² / Σr², where r is its correlation with the unit price "
            "after the time correction. A feature that does not vary has no weight.",
            "Waga cechy wynosi k = r² / Σr², gdzie r jest współczynnikiem korelacji cechy z ceną "
            "jednostkową po korekcie czasowej. Cecha, która nie różnicuje próby, nie ma wagi.",
        )
    headers = say.headers(
        ("Feature", "Cecha"),
        ("Lowest in the sample", "Minimum w próbie"),
        ("Highest in the sample", "Maksimum w próbie"),
        ("Mean", "Średnia"),
        ("Correlation r", "Korelacja r"),
        ("Weight k", "Waga k"),
    )
    title = say("Features in the sample", "Cechy rynkowe w próbie")
    return [heading, Paragraph(source), Table(title, headers, rows)]


def grade_scales(case: LandCase) -> list[Block]:
    say = case.say
    rows: list[Row] = []
    for name, feature in case.features.items():
        label = f"{case.symbols[name]} {case.feature_label(name)}"
        descriptions = feature.descriptions_pl if say.language == "pl" else feature.descriptions_en
        if feature.low is None:
            rows.append((label, None, say("a measured quantity", "wielkość mierzona")))
        elif not descriptions:
            rows.append((label, None, say.span(feature.low, feature.high)))
        for position, (grade, text) in enumerate(sorted(descriptions.items())):
            rows.append(("" if position else label, grade, text))
    headers = say.headers(("Feature", "Cecha"), ("Grade", "Ocena"), ("Description", "Opis"))
    return [Table(say("Scales of grades", "Skale ocen cech"), headers, rows)] if rows else []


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
            *(case.grade(sale.grades[name]) for name in case.features),
            Figure(correction.weights[index], 4),
            Figure(sale.unit_price_pln_m2, 2),
            Figure(correction.months[index]),
            Figure(correction.corrected_prices_pln_m2[index], 2),
        )
        for index, sale in enumerate(sales)
    ]
    number, unit_price = ("No.", "Lp."), ("Unit price [zł/m²]", "Cena jedn. [zł/m²]")
    return [
        Table(
            say("Sales used", "Transakcje przyjęte do porównań"),
            say.headers(
                number,
                ("Sale id", "Identyfikator"),
                ("Date", "Data"),
                ("Parcels", "Działki"),
                ("Area [m²]", "Pow. [m²]"),
                ("Price [zł]", "Cena [zł]"),
                unit_price,
                ("File and line", "Plik i wiersz"),
            ),
            deeds,
        ).without_empty_columns(),
        Table(
            say("Grades and corrected prices", "Oceny cech i ceny po korekcie czasowej"),
            [
                say.pick(*number),
                *case.symbols.values(),
                *say.headers(
                    ("Weight p", "Waga p"),
                    unit_price,
                    ("Months m", "Miesiące m"),
                    ("Corrected [zł/m²]", "Po korekcie [zł/m²]"),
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
    for sale_id, number in case.numbers.items():
        remarks = [say.label(FLAG_LABELS, flag) for flag in case.stored[sale_id].flags]
        if sale_id in unweighted:
            remarks.append(say("given no weight in the model", "zerowa waga w modelu"))
        if remarks:
            rows.append((number, sale_id, "; ".join(remarks)))
    headers = say.headers(("No.", "Lp."), ("Sale id", "Identyfikator"), ("Remark", "Uwaga"))
    title = say("Sales used despite a doubt", "Transakcje przyjęte mimo zastrzeżeń")
    return [Table(title, headers, rows)] if rows else []


def reasons_left_out(case: LandCase) -> list[Block]:
    say = case.say
    rows: list[Row] = [
        (say.notice(reason), Figure(count)) for reason, count in left_out_counts(case.selection)
    ]
    headers = say.headers(("Reason", "Przyczyna"), ("Sales", "Liczba transakcji"))
    title = say("Why sales were left out", "Przyczyny pominięcia transakcji")
    return [Table(title, headers, rows)] if rows else []


def sales_left_out(case: LandCase) -> list[Block]:
    say, selection = case.say, case.selection
    tables = (
        (say("Sales restored", "Transakcje przywrócone przez rzeczoznawcę"), selection.restored),
        (say("Sales left out", "Transakcje pominięte"), selection.left_out),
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
        ("Sale id", "Identyfikator"),
        ("Date", "Data"),
        ("Area [m²]", "Pow. [m²]"),
        ("Unit price [zł/m²]", "Cena jedn. [zł/m²]"),
        ("File and line", "Plik i wiersz"),
        ("Reason", "Przyczyna"),
    )
    return Table(title, headers, rows)
