"""Price and output through the day."""

from collections.abc import Sequence

from schemas.hours import Capture
from wycena.reports.charts.kinds import Axis, Bars, Chart, Layer, Line, Plot
from wycena.reports.wording import Wording

_MOST_YEARS_DRAWN = 4
_MIDDLES = [hour + 0.5 for hour in range(24)]


def day_chart(say: Wording, years: Sequence[Capture]) -> Chart:
    """Price and output against their own means, so that one axis serves both."""
    shown = [each for each in years if each.base_price > 0][-_MOST_YEARS_DRAWN:]
    layers: list[Layer] = []
    if working := [each for each in years if each.energy_mwh]:
        fullest = max(reversed(working), key=lambda each: round(each.coverage, 1))
        output_mw = [value or 0 for value in fullest.output_mw_by_hour]
        shares = [24 * value / sum(output_mw) for value in output_mw]
        label = say("Output, {year}", year=fullest.year)
        layers.append(Bars(label, _MIDDLES, shares, width=0.9))
    for each in reversed(shown):
        prices = [
            None if value is None else value / each.base_price for value in each.price_by_hour
        ]
        layers.append(Line(say("Price, {year}", year=each.year), _MIDDLES, prices))
    return Chart(
        "hours",
        say(
            "Price and output through the day: {prices}, {output}",
            prices=years[0].prices,
            output=years[0].output,
        ),
        say.language,
        Plot(
            Axis(say("Hour of the day, Warsaw time"), "hour"),
            Axis(say("Against the year's mean"), "percent"),
            layers,
        ),
    )
