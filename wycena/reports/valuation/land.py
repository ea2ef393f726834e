"""The value of the land: the chosen method's result, and every method beside it."""

from dataclasses import replace

from wycena.language import phrase
from wycena.reports.charts.kinds import Axis, Chart, Line, Plot, Points
from wycena.reports.document import (
    Block,
    Bullets,
    Figure,
    Heading,
    Paragraph,
    Row,
    Table,
    Technical,
    as_given,
    pct,
    total,
)
from wycena.reports.valuation.land_case import LandCase
from wycena.reports.valuation.land_workings import workings
from wycena.reports.valuation.trend import chart_ceiling, off_chart_note
from wycena.reports.wording import capitalised


def land_value(case: LandCase) -> list[Block]:
    say, parcels = case.say, _parcel_values(case)
    return [
        Heading(say("Value of the land")),
        *workings(case),
        *([replace(parcels, note="").without_columns(4, 5)] if parcels.totals else []),
        Technical(
            say("The land methods side by side"),
            [*_why_chosen(case), *_methods(case), _predicted_chart(case)],
        ),
        Technical(say("The parcels' intervals"), [_parcel_values(case)] if parcels.totals else []),
    ]


def _why_chosen(case: LandCase) -> list[Block]:
    say, land = case.say, case.land
    if not land.chosen_as_best:
        return []
    if land.chosen.mean_error <= min(each.mean_error for each in land.methods) + 1e-9:
        why = say("it has the lowest error")
    else:
        why = say("no other method has both a clearly lower error and a usable result")
    method = case.method_label(land.method)
    return [Paragraph(say("The method adopted is {method}: {why}.", method=method, why=why))]


def _interval_headers(case: LandCase) -> list[str]:
    return case.say.headers(
        phrase("Value [zł]"),
        phrase("Interval from [zł]"),
        phrase("Interval to [zł]"),
    )


def _parcel_values(case: LandCase) -> Table:
    say, parcels = case.say, case.land.chosen.parcels
    columns = [
        [as_given(parcel.area_m2, most_decimals=2) for parcel in parcels],
        [Figure(parcel.unit_value_pln_m2, 4) for parcel in parcels],
        [Figure(parcel.value_pln) for parcel in parcels],
        [Figure(parcel.low_pln) for parcel in parcels],
        [Figure(parcel.high_pln) for parcel in parcels],
    ]
    area, _, *amounts = map(total, columns)
    mean = Figure(amounts[0].value / area.value, 4)
    headers = say.headers(
        phrase("Parcel"),
        phrase("Area [m²]"),
        phrase("Unit value [zł/m²]", context="column heading"),
    )
    return Table(
        say("Value of the land"),
        headers + _interval_headers(case),
        list(zip([parcel.name for parcel in parcels], *columns, strict=True)),
        [(say("Total"), area, mean, *amounts)] if len(parcels) > 1 else [],
        say(
            "The prediction interval is at a confidence of {level}.",
            level=say.exact_percent(case.land.confidence),
        ),
    )


def _methods(case: LandCase) -> list[Block]:
    say, land, validation = case.say, case.land, case.land.validation
    if validation.folds >= len(validation.sale_ids):
        test = say(
            "Each method was tested by valuing every sale from the other sales, "
            "without its own price."
        )
    else:
        test = say(
            "Each method was tested by splitting the sales into {count} part and valuing each "
            "part from the others.",
            plural="Each method was tested by splitting the sales into {count} parts and valuing "
            "each part from the others.",
            count=validation.folds,
        )
    rows: list[Row] = [
        (
            capitalised(case.method_label(each.method)),
            Figure(each.value_pln),
            Figure(each.low_pln),
            Figure(each.high_pln),
            pct(each.mean_error),
            pct(each.median_error),
        )
        for each in land.methods
    ]
    if land.baseline_differs:
        baseline = say("Plain median, for comparison")
        errors = pct(validation.baseline_mean_error), pct(validation.baseline_median_error)
        rows.append((baseline, None, None, None, *errors))
    table = Table(
        say("Results and errors of the methods"),
        [
            say("Method"),
            *_interval_headers(case),
            *say.headers(phrase("Mean error"), phrase("Median error")),
        ],
        rows,
        note=say(
            "The method adopted is in bold. An error is |predicted price / actual price − 1|."
        ),
        marked=frozenset({land.methods.index(land.chosen)}),
    )
    unused = [
        f"{capitalised(case.method_label(each.method))}: {say.notice(each.reason)}"
        for each in land.inapplicable
    ]
    lead_in = Paragraph(say("Methods that do not apply:"))
    blocks: list[Block] = [Paragraph(test), table]
    return [*blocks, lead_in, Bullets(unused)] if unused else blocks


def _predicted_chart(case: LandCase) -> Chart:
    say, validation = case.say, case.land.validation
    unit_prices = {sale.sale_id: sale.unit_price_pln_m2 for sale in case.selection.sales}
    actual = [unit_prices[sale_id] for sale_id in validation.sale_ids]
    ceiling = chart_ceiling(actual)
    pairs = zip(actual, validation.predicted_pln_m2, strict=True)
    shown = [pair for pair in pairs if max(pair) <= ceiling]
    prices = [price for pair in shown for price in pair]
    ends = [min(prices, default=0), max(prices, default=ceiling)]
    plot = Plot(
        Axis(say("Actual price [zł/m²]")),
        Axis(say("Predicted price [zł/m²]")),
        [
            Points(say("Sales"), [x for x, _ in shown], [y for _, y in shown]),
            Line(say("No error"), ends, ends),
        ],
    )
    title = say(
        "Predicted against actual prices: {method}", method=case.method_label(case.land.method)
    )
    note = off_chart_note(case, len(actual) - len(shown), ceiling)
    return Chart("predicted", title, say.language, plot, note)
