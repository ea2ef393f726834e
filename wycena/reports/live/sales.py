"""The sales and their correction for time, as formulas."""

from collections.abc import Sequence
from dataclasses import dataclass

from schemas.evidence import Feature
from schemas.land import LandSpec, LandValue, SaleSelection, SelectedSale, TimeCorrection
from schemas.run import ValuationRun
from wycena.methods.land.features import SIZE_LIMITS_M2, follows_area
from wycena.methods.revisions import rules_of
from wycena.methods.trend import STEEP_SLOPE, SURE_STD_ERROR
from wycena.reports.live.sheet import FACTOR, MONEY, PRICE, Fixed, Input, Sheet, Table
from wycena.reports.live.terms import Term, added, call, span, term
from wycena.valuation.own_grades import with_own_grades


@dataclass(frozen=True)
class Sales:
    """Columns of the table of sales. Months count from the valuation date, so none is above 0."""

    table: Table
    months: list[Term]
    grades: dict[str, list[Term]]
    corrected_prices: list[Term]
    log_prices: list[Term]
    unit_prices: dict[str, Term]


@dataclass(frozen=True)
class Compared:
    """The parts of a run that it has only if its land was compared with sales."""

    spec: LandSpec
    selection: SaleSelection
    correction: TimeCorrection
    land: LandValue

    @property
    def sales(self) -> Sequence[SelectedSale]:
        """Those that the value is worked out from. Kriging names a few of however many."""
        if self.land.method != "kriging":
            return self.selection.sales
        named = {sale.sale_id for each in self.land.chosen.parcels for sale in each.named_sales}
        return [sale for sale in self.selection.sales if sale.sale_id in named]


def compared_land(run: ValuationRun) -> Compared:
    spec, result = run.spec.compared_land, run.result
    assert spec and result.selection and result.time_correction and result.land
    return Compared(spec, result.selection, result.time_correction, result.land)


def grade_cell(feature: Feature, given: float | None, area: Term, name: str = "") -> Input | Term:
    """A size grade that nobody gave follows the area."""
    if given is None and follows_area(feature):
        return 5 - added([area > limit for limit in SIZE_LIMITS_M2])
    return Input(given, name)


def write_sales(sheet: Sheet, run: ValuationRun) -> Sales:
    compared = compared_land(run)
    say, selection = sheet.say, compared.selection
    graded_sales = with_own_grades(compared.spec, run.evidence).evidence.sales
    sales, stored = compared.sales, {sale.sale_id: sale for sale in graded_sales}
    sheet.title(say("Sales"))
    fixed = say("Not a formula: it decides which sales are taken.")
    on = sheet.line(say("Valuation date"), Fixed(run.spec.valuation_date), "", fixed)

    to_right = _write_conversion(sheet, compared.land)

    table = sheet.table(say("Sale"), [sale.sale_id for sale in sales])
    days = table.column(say("Date"), [Input(sale.sale_date) for sale in sales])
    areas = table.column(say("Area [m²]"), [Input(sale.area_m2) for sale in sales], MONEY)
    prices = table.column(
        say("Price [zł]"),
        [Input(sale.price_pln, f"sale_{at}.price_pln") for at, sale in enumerate(sales[:1], 1)]
        + [Input(sale.price_pln) for sale in sales[1:]],
        MONEY,
    )
    grades = {
        feature.name: table.column(
            say.pick(feature.label_en, feature.label_pl),
            [
                grade_cell(feature, stored[sale.sale_id].features.get(feature.name), area)
                if follows_area(feature)
                else Input(sale.grades[feature.name])
                for sale, area in zip(sales, areas, strict=True)
            ],
        )
        for feature in selection.features
    }
    unit_prices = [price / area for price, area in zip(prices, areas, strict=True)]
    if to_right is not None:
        factors = table.column(
            say("× right"),
            [term(1) if sale.right == compared.land.right else to_right for sale in sales],
            FACTOR,
        )
        unit_prices = [price * factor for price, factor in zip(unit_prices, factors, strict=True)]
    unit_prices = table.column(say("Unit price [zł/m²]"), unit_prices, PRICE)
    by_id = {sale.sale_id: price for sale, price in zip(sales, unit_prices, strict=True)}
    if compared.land.method == "kriging":
        return Sales(table, [], grades, [], [], by_id)
    months = table.column(
        say("Month"),
        [
            12 * (call("YEAR", day) - call("YEAR", on)) + call("MONTH", day) - call("MONTH", on)
            for day in days
        ],
    )
    log_prices = table.column("ln c", [call("LN", price) for price in unit_prices], FACTOR)

    sheet.title(say("Correction for time"))
    graded = [feature for feature in selection.features if feature.low is not None]
    gaps = []
    for feature in graded:
        label = say("Mean: {x}", x=say.pick(feature.label_en, feature.label_pl))
        mean = sheet.line(label, call("AVERAGE", span(grades[feature.name])), FACTOR)
        gaps.append([(grade - mean) ** 2 for grade in grades[feature.name]])
    weights = table.column(
        say("Weight"),
        [max(len(graded), 1) / (1 + added([gap[at] for gap in gaps])) for at in range(len(sales))],
        FACTOR,
    )
    factor = _write_trend(sheet, run, span(months), span(log_prices), span(weights))
    corrected = table.column(
        say("Corrected price [zł/m²]"),
        [price / factor**month for price, month in zip(unit_prices, months, strict=True)],
        PRICE,
    )
    return Sales(table, months, grades, corrected, log_prices, by_id)


def _write_conversion(sheet: Sheet, land: LandValue) -> Term | None:
    """The factor on the price of a sale of the other right."""
    if not land.conversion:
        return None
    ratio = sheet.line(
        sheet.say("Price of perpetual usufruct over that of freehold"),
        Input(land.conversion.usufruct_ratio, "land.usufruct_ratio"),
        FACTOR,
        land.conversion.reason,
    )
    return ratio if land.right == "perpetual_usufruct" else 1 / ratio


def _write_trend(sheet: Sheet, run: ValuationRun, months: Term, logs: Term, weights: Term) -> Term:
    say = sheet.say

    def weighted_mean(label: str, values: Term) -> Term:
        return sheet.line(label, call("SUMPRODUCT", weights, values) / call("SUM", weights), FACTOR)

    month_gaps = months - weighted_mean(say("Mean month"), months)
    log_gaps = logs - weighted_mean(say("Mean ln c"), logs)
    spread = call("SUMPRODUCT", weights, month_gaps**2)
    if compared_land(run).correction.slope_std_error is None:
        applied = term(1)
    else:
        slope = sheet.line(
            say("Slope"),
            call("SUMPRODUCT", weights, month_gaps, log_gaps) / spread,
            FACTOR,
        )
        squares = call("SUMPRODUCT", weights, (log_gaps - slope * month_gaps) ** 2)
        std_error = sheet.line(
            say("Its standard error"),
            call("SQRT", squares / (call("COUNT", months) - 2) / spread),
            FACTOR,
            say(
                "The trend needs a slope over twice this, and not both steep and loosely measured."
            ),
        )
        applied = call("IF", call("ABS", slope) > 2 * std_error, call("EXP", slope), 1)
        if rules_of(run.result.revision).doubts_steep_trends:
            spurious = (call("ABS", slope) > STEEP_SLOPE) * (std_error > SURE_STD_ERROR)
            applied = call("IF", spurious > 0, 1, applied)
    return sheet.overridable(
        say("Monthly factor"),
        applied,
        run.spec.overrides.values().get("monthly_trend"),
        FACTOR,
        "monthly_trend",
    )
