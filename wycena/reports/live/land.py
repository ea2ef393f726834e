"""The land's value by the chosen method, as formulas."""

from dataclasses import dataclass

from schemas.land import METHOD_LABELS, Regression
from schemas.run import ValuationRun
from wycena.language import phrase
from wycena.reports.live.kriging import by_named_sales
from wycena.reports.live.sales import Compared, Sales, compared_land, grade_cell
from wycena.reports.live.sheet import FACTOR, MONEY, PRICE, Fixed, Input, Sheet
from wycena.reports.live.terms import Term, added, call, span, term

Grades = dict[str, Term]


@dataclass(frozen=True)
class Land:
    area_m2: Term
    value_pln: Term


@dataclass(frozen=True)
class _Feature:
    """A feature's figures in the sample."""

    mean: Term
    low: Term
    high: Term
    weight: Term
    direction: Term
    weight_per_grade: Term


def write_land(sheet: Sheet, run: ValuationRun, sales: Sales) -> Land:
    compared = compared_land(run)
    say, land, parcels = sheet.say, compared.land, compared.spec.parcels
    sheet.title(say("Land: {x}", x=METHOD_LABELS[land.method]))
    if land.chosen_as_best:
        sheet.note(say("Not a formula: this method was chosen by its error in the stored run."))
    table = sheet.table(say("Parcel"), [parcel.name for parcel in parcels])
    areas = table.column(
        say("Area [m²]"),
        [Input(parcel.area_m2, f"parcel_{at}.area_m2") for at, parcel in enumerate(parcels, 1)],
        MONEY,
    )
    grades: list[Grades] = [{} for _ in parcels]
    for feature in compared.selection.features:
        cells = [
            grade_cell(
                feature, parcel.grades.get(feature.name), area, f"parcel_{at}.{feature.name}"
            )
            for at, (parcel, area) in enumerate(zip(parcels, areas, strict=True), 1)
        ]
        column = table.column(say.pick(feature.label_en, feature.label_pl), cells)
        for own, cell in zip(grades, column, strict=True):
            own[feature.name] = cell

    if regression := land.chosen.regression:
        unit_values = _by_regression(sheet, compared, regression, sales, grades, areas)
    elif land.method == "kriging":
        unit_values = [by_named_sales(sheet, compared, sales, each) for each in land.chosen.parcels]
    elif land.method == "median":
        sheet.title(say("Corrected prices [zł/m²]"))
        median = call("MEDIAN", span(sales.corrected_prices))
        unit_values = [sheet.line(say("Median"), median, PRICE)] * len(parcels)
    else:
        unit_values = _by_comparison(sheet, compared, sales, grades)
    units = table.column(say("Unit value [zł/m²]"), unit_values, PRICE)
    values = table.column(
        say("Value [zł]"), [u * a for u, a in zip(units, areas, strict=True)], MONEY
    )
    sheet.title(say("Result"))
    area = sheet.line(say("Area [m²]"), call("SUM", span(areas)), MONEY)
    value = sheet.overridable(
        say("Land value [zł]"),
        call("SUM", span(values)),
        run.spec.overrides.values().get("land_value_pln"),
        MONEY,
        "land_value_pln",
    )
    return Land(area, value)


def _by_comparison(
    sheet: Sheet, compared: Compared, sales: Sales, parcels: list[Grades]
) -> list[Term]:
    say, prices = sheet.say, span(sales.corrected_prices)
    sheet.title(say("Corrected prices [zł/m²]"))
    mean, std_dev, least, most = (
        sheet.line(say(label), call(function, prices), PRICE)
        for function, label in (
            ("AVERAGE", phrase("Mean")),
            ("STDEV", phrase("Standard deviation")),
            ("MIN", phrase("Lowest")),
            ("MAX", phrase("Highest")),
        )
    )
    features = _write_features(sheet, compared, sales)
    if compared.land.method == "paired_comparison":
        return [
            _by_pairs(
                sheet, compared, sales, features, most - least, name=parcel.name, grades=grades
            )
            for parcel, grades in zip(compared.spec.parcels, parcels, strict=True)
        ]

    def adjustment(feature: _Feature, grade: Term) -> Term:
        gap = grade - feature.mean
        if compared.land.method == "mean_price":
            return 3 * std_dev * feature.weight_per_grade * gap
        reach = call("IF", gap > 0, feature.high, feature.low) - feature.mean
        end_price = call("IF", gap * feature.direction > 0, most, least)
        share = call("IF", feature.high > feature.low, gap / reach, 0)
        return feature.weight * share * (end_price - mean)

    sheet.title(say("Adjustments [zł/m²]"))
    table = sheet.table(say("Parcel"), [p.name for p in compared.spec.parcels])
    columns = [
        table.column(
            say.pick(feature.label_en, feature.label_pl),
            [adjustment(features[feature.name], grades[feature.name]) for grades in parcels],
            PRICE,
        )
        for feature in compared.selection.features
    ]
    return [added([mean, *(column[at] for column in columns)]) for at in range(len(parcels))]


def _write_features(sheet: Sheet, compared: Compared, sales: Sales) -> dict[str, _Feature]:
    say, features = sheet.say, compared.selection.features
    if not features:
        return {}
    sheet.title(say("Features", context="in full"))
    table = sheet.table(say("Feature"), [say.pick(f.label_en, f.label_pl) for f in features])
    ranges = [span(sales.grades[feature.name]) for feature in features]
    means, lows, highs = (
        table.column(say(label), [call(function, cells) for cells in ranges], PRICE)
        for function, label in (
            ("AVERAGE", phrase("Mean")),
            ("MIN", phrase("Lowest")),
            ("MAX", phrase("Highest")),
        )
    )
    prices = span(sales.corrected_prices)
    correlations = table.column(
        say("Correlation"),
        [call("IFERROR", call("CORREL", cells, prices), 0) for cells in ranges],
        FACTOR,
    )
    strength = call("SUMPRODUCT", span(correlations) ** 2)
    weights = table.column(
        say("Weight"),
        [Input(each.weight) for each in compared.land.features]
        if compared.land.weights_given
        else [call("IFERROR", correlation**2 / strength, 0) for correlation in correlations],
        FACTOR,
    )
    # A scale runs from worst to best, but a measurement may run either way.
    directions = [
        term(1) if feature.low is not None else call("IF", term(0) > correlation, -1, 1)
        for feature, correlation in zip(features, correlations, strict=True)
    ]
    per_grade = table.column(
        say("Weight of one grade"),
        [
            call("IF", high > low, direction * weight / (high - low), 0)
            for weight, direction, low, high in zip(weights, directions, lows, highs, strict=True)
        ],
        FACTOR,
    )
    rows = zip(means, lows, highs, weights, directions, per_grade, strict=True)
    return {feature.name: _Feature(*row) for feature, row in zip(features, rows, strict=True)}


def _by_pairs(
    sheet: Sheet,
    compared: Compared,
    sales: Sales,
    features: dict[str, _Feature],
    price_range: Term,
    *,
    name: str,
    grades: Grades,
) -> Term:
    """Every sale is adjusted, and the nearest are averaged. Of two as near, the newer counts."""
    say, count = sheet.say, len(sales.months)
    gaps = [
        [f.weight_per_grade * (grades[key] - sales.grades[key][at]) for key, f in features.items()]
        for at in range(count)
    ]
    distances = sales.table.column(
        say("Distance from {x}", x=name),
        [
            call("ROUND", 1e8 * added([call("ABS", gap) for gap in row]), 0)
            + term(count - at) / (count + 1)
            for at, row in enumerate(gaps)
        ],
        MONEY,
    )
    adjusted = sales.table.column(
        say("Adjusted to {x}", x=name),
        [p + price_range * added(row) for p, row in zip(sales.corrected_prices, gaps, strict=True)],
        PRICE,
    )
    pairs = min(compared.spec.paired_sales, count)
    is_near = span(distances) <= call("SMALL", span(distances), pairs)
    return call("SUMPRODUCT", is_near * span(adjusted)) / pairs


def _by_regression(
    sheet: Sheet,
    compared: Compared,
    regression: Regression,
    sales: Sales,
    parcels: list[Grades],
    areas: list[Term],
) -> list[Term]:
    say, terms = sheet.say, regression.coefficients
    labels = [say.pick(each.label_en, each.label_pl) for each in terms]
    sheet.title(say("Regression of ln c"))
    coefficients: list[Term | Fixed]
    if compared.land.method == "regression":
        coefficients = [*_least_squares(sales, regression, labels)]
    else:
        coefficients = [Fixed(each.value) for each in terms]
        sheet.note(
            say(
                "Not a formula: the robust fit is iterative, so its grey cells do not follow "
                "changes to the sales."
            )
        )
    table = sheet.table(say("Term"), labels)
    fitted = span(table.column(say("Coefficient"), coefficients, FACTOR))
    values = []
    for valued, grades, area in zip(compared.land.chosen.parcels, parcels, areas, strict=True):
        live = {**grades, "intercept": term(1), "month": term(0), "log_area": call("LN", area)}
        regressors: list[Term | Fixed] = [
            live.get(each.term) or Fixed(stored)
            for each, stored in zip(terms, valued.regressors, strict=True)
        ]
        cells = span(table.column(valued.name, regressors, PRICE))
        values.append(call("EXP", call("SUMPRODUCT", fitted, cells)))
    return values


def _least_squares(sales: Sales, regression: Regression, labels: list[str]) -> list[Term]:
    """LINEST needs its terms side by side, so they are repeated beside the sales."""
    columns = sales.grades | {"month": sales.months}
    terms = [each.term for each in regression.coefficients]
    design = [
        cell
        for name, label in zip(terms, labels, strict=True)
        if name != "intercept"
        for cell in sales.table.column(label, columns[name])
    ]
    logs = sales.log_prices
    if "month" not in terms:
        corrected = [call("LN", price) for price in sales.corrected_prices]
        logs = sales.table.column("ln c′", corrected, FACTOR)
    if not design:
        return [call("AVERAGE", span(logs))]
    fit = call("LINEST", span(logs), span(design, len(terms) - 1))
    return [call("INDEX", fit, 1, len(terms) - at) for at in range(len(terms))]
