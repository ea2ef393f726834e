"""The change of prices over time, and the correction made for it."""

from wycena.reports.charts.kinds import Axis, Band, Chart, Layer, Line, Plot, Points, Rules
from wycena.reports.document import Block, Facts, Figure, Formula, Heading, Paragraph, pct
from wycena.reports.valuation.land_case import LandCase
from wycena.reports.wording import raised

# A price this many times the median would flatten all the others against the axis.
_OFF_THE_CHART = 6


def time_correction(case: LandCase) -> list[Block]:
    say, correction = case.say, case.correction
    blocks: list[Block] = [
        Heading(say("Prices over time")),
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
        Paragraph(say.notice(correction.explanation)),
    ]
    if correction.applied:
        blocks.append(
            Formula(
                say("Price corrected over m months, for sale no. 1"),
                "c′ = c × bᵐ",
                say.fill(
                    "{price:num.2} × {trend:num.6}{months}",
                    price=case.selection.sales[0].unit_price_pln_m2,
                    trend=correction.monthly_trend,
                    months=raised(correction.months[0]),
                ),
                Figure(correction.corrected_prices_pln_m2[0], 2, "zł/m²"),
            )
        )
    return [*blocks, _prices_chart(case)]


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
            (say("Prices corrected"), say.yes_or_no(correction.applied)),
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
    if band:
        months = [point.month for point in band]
        layers += [
            Line(say("Trend"), months, [point.unit_price_pln_m2 for point in band]),
            Band(
                say("Its 95% band"),
                months,
                [point.low_pln_m2 for point in band],
                [min(point.high_pln_m2, ceiling) for point in band],
            ),
        ]
    layers.append(Rules(say("Valuation date"), [case.valuation_date]))
    price = Axis(say("Unit price [zł/m²]"))
    return Chart(
        "prices",
        say("Unit prices over time"),
        say.language,
        Plot(Axis(kind="date"), price, layers),
        off_chart_note(case, len(sales) - len(shown), ceiling),
    )
