"""The market in words, its cheapest and dearest sales, and a map: all from the sales used."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from statistics import fmean, median, quantiles

from schemas.evidence import Sale
from schemas.land import SelectedSale
from wycena.language import phrase
from wycena.reports.charts.kinds import Chart, Map, Place
from wycena.reports.document import (
    Block,
    Cell,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
    as_given,
    pln,
    printed,
    total,
)
from wycena.reports.valuation import formal
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.land_case import UNIT_PRICE, LandCase
from wycena.reports.valuation.standard_texts import RIGHTS
from wycena.valuation.completeness import has_older_sales
from wycena.valuation.sale_filter import position_m

_MOST_NAMED = 4
_MOST_SIDE_BY_SIDE = 3
_FEWEST_FOR_QUARTILES = 8
_MOST_YEARS_IN_HALVES = 3


def analysis(case: Case) -> list[Block]:
    drafted = _drafted(case.land) if case.result.land else []
    older = formal.text(case, "older_sales_reason")
    if older and has_older_sales(case.result):
        older.insert(0, Paragraph(case.say("Some of the prices are more than two years old.")))
    return [*formal.offered(case, "market_analysis", drafted), *older]


def _drafted(case: LandCase) -> list[Block]:
    say, sales = case.say, case.selection.sales
    prices, areas = [_as_paid(x) for x in sales], [x.area_m2 for x in sales]
    scope = [
        say(
            "The analysis covers {count:num} sale of land, made from {first} to {last}.",
            plural="The analysis covers {count:num} sales of land, made from {first} to {last}.",
            count=len(sales),
            first=sales[0].sale_date,
            last=sales[-1].sale_date,
        ),
        say(
            "Their areas run from {low:num} m² to {high:num} m², with a median of {middle:num} m².",
            low=min(areas),
            high=max(areas),
            middle=median(areas),
        ),
    ]
    if places := _commonest(_place(case.stored[sale.sale_id]) for sale in sales):
        scope.append(say("Most sales were in: {places}.", places=places))
    level = [
        say(
            "Unit prices, before any correction, run from {low:num.2} zł/m² to {high:num.2} zł/m². "
            "The mean is {mean:num.2} zł/m² and the median {middle:num.2} zł/m².",
            low=min(prices),
            high=max(prices),
            mean=fmean(prices),
            middle=median(prices),
        )
    ]
    if len(sales) >= _FEWEST_FOR_QUARTILES:
        low, _, high = quantiles(prices, method="inclusive")
        half = phrase("The middle half lie between {low:num.2} zł/m² and {high:num.2} zł/m².")
        level.append(say(half, low=low, high=high))
    return [Paragraph(" ".join(scope)), Paragraph(" ".join(level)), *_by_period(case)]


def _as_paid(sale: SelectedSale) -> float:
    """The unit price before it was converted to the right valued."""
    return sale.unit_price_pln_m2 / sale.right_factor


def _place(sale: Sale) -> str | None:
    return sale.locality_name or sale.precinct


def _commonest(names: Iterable[str | None]) -> str:
    counts = Counter(filter(None, names)).most_common(_MOST_NAMED)
    return ", ".join(f"{name} ({count})" for name, count in counts if count > 1)


def _by_period(case: LandCase) -> list[Block]:
    say, sales = case.say, case.selection.sales
    in_halves = sales[-1].sale_date.year - sales[0].sale_date.year < _MOST_YEARS_IN_HALVES
    periods: dict[str, list[float]] = defaultdict(list)
    for sale in sales:
        year = str(sale.sale_date.year)
        half = "I" if sale.sale_date.month <= 6 else "II"
        name = say("{year}, half {half}", year=year, half=half) if in_halves else year
        periods[name].append(_as_paid(sale))
    rows: list[Row] = [
        (name, Figure(len(prices)), *(Figure(of(prices), 2) for of in (min, median, max)))
        for name, prices in periods.items()
    ]
    headers = say.headers(
        phrase("Period"),
        phrase("Sales", context="how many"),
        phrase("Lowest [zł/m²]"),
        phrase("Median [zł/m²]"),
        phrase("Highest [zł/m²]"),
    )
    return [Table(say("Sales and unit prices by period"), headers, rows)] if rows[1:] else []


def subjects_grades(case: LandCase) -> list[Block]:
    """In the scales' own words, unless there are too many parcels to stand side by side."""
    say, parcels = case.say, case.land.chosen.parcels
    title = say("The parcels and their grades")
    areas = [as_given(parcel.area_m2, most_decimals=2) for parcel in parcels]
    if len(parcels) <= _MOST_SIDE_BY_SIDE:
        headers = [say("Feature"), *(say("Parcel {name}", name=each.name) for each in parcels)]
        rows: list[Row] = [
            (case.feature_label(name), *(_graded(case, name, x.grades[name]) for x in parcels))
            for name in case.features
        ]
        rows.append((say("Area [m²]"), *(printed(area, say.language) for area in areas)))
        return [Table(title, headers, rows)]
    rows = [
        (parcel.name, area, *(case.grade(parcel.grades[name]) for name in case.features))
        for parcel, area in zip(parcels, areas, strict=True)
    ]
    headers = [say("Parcel"), say("Area [m²]"), *case.symbols.values()]
    totals: list[Row] = [(say("Total"), total(areas), *[""] * len(case.features))]
    return [Table(title, headers, rows, totals, case.feature_key())]


def _graded(case: LandCase, name: str, grade: float) -> str:
    feature, language = case.features[name], case.say.language
    scale = feature.descriptions_pl if language == "pl" else feature.descriptions_en
    words = scale.get(int(grade)) if float(grade).is_integer() else None
    shown = printed(case.grade(grade), language)
    return f"{shown} – {words}" if words else shown


def extremes_and_map(case: Case) -> list[Block]:
    if not case.result.land:
        return []
    land = case.land
    prices = land.correction.corrected_prices_pln_m2
    ends = prices.index(min(prices)), prices.index(max(prices))
    heading = Heading(case.say("The cheapest and the dearest sale"))
    return [heading, _extremes(land, ends), *_map(land, ends)]


def _extremes(case: LandCase, ends: tuple[int, int]) -> Table:
    cheapest, dearest = (_described(case, index) for index in ends)
    rows: list[Row] = [
        (label, low, high)
        for (label, low), (_, high) in zip(cheapest, dearest, strict=True)
        if low or high
    ]
    headers = case.say.headers(phrase("Item"), phrase("Lowest price"), phrase("Highest price"))
    return Table(case.say("The sales with the lowest and the highest unit price"), headers, rows)


def _described(case: LandCase, index: int) -> list[tuple[str, str | None]]:
    say, sale = case.say, case.selection.sales[index]
    stored, corrected = case.stored[sale.sale_id], case.correction.corrected_prices_pln_m2[index]
    rows: list[tuple[str, Cell]] = [
        (say("Number of the sale"), case.numbers[sale.sale_id]),
        (say("Date"), sale.sale_date),
        (say("Location"), case.place(sale.sale_id)),
        (say("Designated use"), stored.zoning),
        (say("Right sold"), sale.right and say(RIGHTS[sale.right])),
        (say("Area"), Figure(sale.area_m2, 0, "m²")),
        (say("Price"), pln(sale.price_pln)),
        (say("Unit price"), Figure(_as_paid(sale), 2, UNIT_PRICE)),
    ]
    if case.land.conversion:
        converted = Figure(sale.unit_price_pln_m2, 2, UNIT_PRICE)
        rows.append((say("Unit price of the right valued"), converted))
    if case.correction.applied:
        rows.append((say("Unit price at the valuation date"), Figure(corrected, 2, UNIT_PRICE)))
    graded = [name for name in case.features if name in sale.grades]
    rows += [(case.feature_label(x), _graded(case, x, sale.grades[x])) for x in graded]
    return [(label, printed(cell, say.language) if cell else None) for label, cell in rows]


def _map(case: LandCase, ends: tuple[int, int]) -> list[Block]:
    from wycena.reports.charts.maps import MOST_NUMBERED

    say, sales = case.say, case.selection.sales
    placed = [
        Place(str(case.numbers[sale.sale_id]), sale.easting_m, sale.northing_m, index in ends)
        for index, sale in enumerate(sales)
        if sale.easting_m is not None and sale.northing_m is not None
    ]
    if not placed:
        return []
    subject = [Place("", *position_m(x.location)) for x in case.spec.parcels if x.location]
    notes = [say("Numbers are those of the list of sales, and are shown where there is room.")]
    if len(placed) > MOST_NUMBERED:
        notes = [say("Only the cheapest and the dearest sale are numbered.")]
    if unplaced := len(sales) - len(placed):
        notes.append(say("Sales with no coordinates, and so not shown: {x:num}.", x=unplaced))
    title = say("The property and the sales") if subject else say("Where the sales are")
    content = Map(subject, placed, say("Lowest and highest price"))
    return [Chart("map", title, say.language, content, " ".join(notes))]
