"""The change of prices over time, and the correction made for it."""

from schemas.engagement import Override
from wycena.methods.trend import month_number
from wycena.reports.charts.kinds import Axis, Chart, Layer, Line, Plot, Points, Rules
from wycena.reports.document import (
    Block,
    Facts,
    Figure,
    Formula,
    Heading,
    Paragraph,
    Technical,
    pct,
)
from wycena.reports.valuation.land_case import UNIT_PRICE, LandCase
from wycena.reports.wording import raised

# A price this many times the median would flatten all the others against the axis.
_OFF_THE_CHART = 6


def time_correction(case: LandCase, override: Override[float] | None) -> list[Block]:
    say, title = case.say, case.say("Prices over time")
    blocks: list[Block] = [Heading(title), Paragraph(_trend_used(case))]
    if override:
        blocks.append(Paragraph(say("Reason: {text}", text=override.reason)))
    if case.corrects_for_time:
        blocks.append(_corrected_price(case))
    return [*blocks, _prices_chart(case), Technical(title, _fitted_trend(case))]


def _trend_used(case: LandCase) -> str:
    say, correction = case.say, case.correction
    found, used = correction.computed_monthly_trend - 1, correction.monthly_trend - 1
    if correction.overridden:
        text = say(
            "Prices are brought to the valuation date by the trend that the appraiser set: "
            "{used} a month ({yearly:pct.1} a year).",
            used=say.exact_percent(used),
            yearly=(1 + used) ** 12 - 1,
        )
        if not used:
            text = say("The appraiser takes prices not to have changed, so none is corrected.")
        if correction.slope_std_error is None:
            return text
        unused = say("The trend found in the sales, {found:pct} a month, is not used.", found=found)
        return f"{text} {unused}"
    if case.has_own_trend:
        own = say(
            "The method adopted brings each price to the valuation date by itself, allowing for "
            "how the plots differ; its calculation shows the correction for date."
        )
        plain = say(
            "The plain trend of the prices, {found:pct} a month, only describes the market and is "
            "not used.",
            found=found,
        )
        return f"{own} {plain}" if _is_telling(case) else own
    if correction.applied:
        return say(
            "Prices are brought to the valuation date by the trend found in the sales by least "
            "squares: {used:pct} a month ({yearly:pct.1} a year). It is statistically significant.",
            used=used,
            yearly=(1 + used) ** 12 - 1,
        )
    if correction.explanation.code == "trend_not_significant":
        return say(
            "Prices are not corrected for time. The trend found in the sales, {found:pct} a "
            "month, is not statistically significant.",
            found=found,
        )
    return say.notice(correction.explanation)


def _is_telling(case: LandCase) -> bool:
    """Whether the fitted line says anything of prices, and not only of what was sold."""
    return case.correction.explanation.code not in ("trend_spurious", "trend_unknown")


def _corrected_price(case: LandCase) -> Formula:
    say, correction, sale = case.say, case.correction, case.selection.sales[0]
    return Formula(
        say(
            "A price m months later, at the monthly factor b: sale {sale}",
            sale=case.sale_name(sale.sale_id),
        ),
        "c′ = c × bᵐ",
        say.fill(
            "{price} × {trend:num.6}{months}",
            price=case.shown(sale.unit_price_pln_m2),
            trend=correction.monthly_trend,
            months=raised(correction.months[0]),
        ),
        case.price(correction.corrected_prices_pln_m2[0], UNIT_PRICE),
    )


def _fitted_trend(case: LandCase) -> list[Block]:
    say, correction = case.say, case.correction
    blocks: list[Block] = [
        Paragraph(
            say(
                "The logarithm of the unit price was fitted to time by weighted least squares. "
                "A sale weighs more the nearer its grades a lie to the mean grades ā: "
                "p = n / (1 + Σ(a − ā)²), for n features. Prices are corrected only if the slope β "
                "exceeds two standard errors."
            )
        ),
        Formula(
            say("Monthly factor of price change"),
            "b = exp(β)",
            say.fill("exp({slope:num.6})", slope=correction.slope),
            Figure(correction.computed_monthly_trend, 6),
        ),
        _test_of_trend(case),
    ]
    if case.has_own_trend:
        return blocks
    return [*blocks, Paragraph(say.notice(correction.explanation))]


def _test_of_trend(case: LandCase) -> Facts:
    say, correction = case.say, case.correction
    error = correction.slope_std_error
    low, high = correction.low_monthly_trend, correction.high_monthly_trend
    return Facts(
        [
            (
                say("Change of prices a month"),
                pct(correction.computed_monthly_trend - 1),
            ),
            (
                say("Its 95% interval"),
                None if low is None or high is None else say.span(pct(low - 1), pct(high - 1)),
            ),
            (
                say("Standard error of β"),
                None if error is None else Figure(error, 6),
            ),
        ]
    )


def chart_ceiling(prices: list[float]) -> float:
    """The highest price that a chart of these prices shows."""
    return _OFF_THE_CHART * sorted(prices)[len(prices) // 2]


def off_chart_note(case: LandCase, hidden: int, ceiling: float) -> str:
    if not hidden:
        return ""
    return case.say(
        "Sales above {ceiling:num} zł/m² are off the chart: {hidden:num}.",
        ceiling=ceiling,
        hidden=hidden,
    )


def _prices_chart(case: LandCase) -> Chart:
    say, sales, band = case.say, case.selection.sales, case.correction.band
    ceiling = chart_ceiling([sale.unit_price_pln_m2 for sale in sales])
    shown = [sale for sale in sales if sale.unit_price_pln_m2 <= ceiling]
    layers: list[Layer] = [
        Points(
            say("Sales"),
            [sale.sale_date for sale in shown],
            [sale.unit_price_pln_m2 for sale in shown],
        )
    ]
    if band and _is_telling(case):
        months = [point.month for point in band]
        fitted = [point.unit_price_pln_m2 for point in band]
        layers.append(Line(say("Trend in the sales"), months, fitted))
        if case.correction.overridden:
            # It is drawn through the middle of the fitted line.
            middle, factor = band[len(band) // 2], case.correction.monthly_trend
            away = [month_number(month) - month_number(middle.month) for month in months]
            adopted = [min(middle.unit_price_pln_m2 * factor**each, ceiling) for each in away]
            layers.append(Line(say("Trend adopted"), months, adopted))
    layers.append(Rules(say("Valuation date"), [case.valuation_date]))
    price = Axis(say("Unit price [zł/m²]"))
    return Chart(
        "prices",
        say("Unit prices over time"),
        say.language,
        Plot(Axis(kind="date"), price, layers),
        off_chart_note(case, len(sales) - len(shown), ceiling),
    )
