"""The land's value by the chosen method, as formulas."""

from dataclasses import dataclass

from schemas.land import METHOD_LABELS, RIGHT_LABELS, Regression
from schemas.run import ValuationRun
from wycena.reports.live.comparison import Grades, by_comparison
from wycena.reports.live.kriging import by_named_sales
from wycena.reports.live.sales import Compared, Sales, compared_land, grade_cell
from wycena.reports.live.sheet import FACTOR, MONEY, PRICE, Fixed, Input, Sheet
from wycena.reports.live.terms import Term, call, span, term


@dataclass(frozen=True)
class Land:
    area_m2: Term
    value_pln: Term


def write_land(sheet: Sheet, run: ValuationRun, sales: Sales) -> Land:
    compared = compared_land(run)
    say, land, parcels = sheet.say, compared.land, compared.spec.parcels
    sheet.title(say("Land: {x}", x=METHOD_LABELS[land.method]))
    if land.chosen_as_best:
        sheet.note(say("Not a formula: this method was chosen by its error in the stored run."))
    if land.right:
        sheet.note(say("The right valued: {right}.", right=RIGHT_LABELS[land.right]))
    table = sheet.table(say("Parcel"), [parcel.name for parcel in parcels])
    areas = table.column(
        say("Area [m²]"),
        [Input(parcel.area_m2, f"parcel_{at}.area_m2") for at, parcel in enumerate(parcels, 1)],
        MONEY,
    )
    grades: list[Grades] = [{} for _ in parcels]
    for feature in compared.selection.valued_features:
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
        unit_values = by_comparison(sheet, compared, sales, grades)
    if land.factor_k:
        before = table.column(say("Before K [zł/m²]"), unit_values, PRICE)
        sheet.title(say("Factor K"))
        k = sheet.line(
            "K", Input(land.factor_k.value, "land.factor_k"), PRICE, land.factor_k.reason
        )
        unit_values = [k * each for each in before]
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
