"""Where a run's figures from series of hours came from."""

from schemas.hours import Capture, MeanPrice
from schemas.run import Run
from wycena.language import phrase
from wycena.reports.day_chart import day_chart
from wycena.reports.document import Block, Figure, Row, Table
from wycena.reports.wording import Wording


def hour_files(say: Wording, run: Run) -> list[Row]:
    """Rows for the table of input files. Two series of one file share its lines."""
    files = sorted((file for each in _hours(run) for file in each.files), key=lambda f: f.rows)
    counts = {(file.file_name, file.sha256): file.rows for file in files}
    kind = say("hourly series")
    return [(name, kind, Figure(count), digest) for (name, digest), count in sorted(counts.items())]


def hours_used(say: Wording, run: Run) -> list[Block]:
    """What each figure from series of hours is, and the lines that it rests on."""
    rows: list[Row] = [
        (
            _hours_basis(say, each),
            say.span(each.first_day, each.last_day),
            Figure(each.coverage, 2, "%"),
            "; ".join(
                f"{file.series}: {file.file_name}, {file.first_line}–{file.last_line}"
                for file in each.files
            ),
        )
        for each in _hours(run)
    ]
    if not rows:
        return []
    headers = say.headers(
        phrase("Figure"),
        phrase("Period"),
        phrase("Hours covered"),
        phrase("Series, file and lines"),
    )
    note = say(
        "The capture rate is the price weighted by output, over the mean price. The unsupported "
        "share is the output in the excluded hours of negative prices. The index ratio is each "
        "day's mean price, weighted by the other output, over the mean price. Days are Warsaw's, "
        "and missing hours are left out."
    )
    captures = [used.capture for used in run.evidence.hours]
    pairs = {(each.prices, each.output, each.year): each for each in captures}
    title = say("Hourly prices and output")
    return [
        Table(title, headers, rows, note=note if captures else ""),
        *(day_chart(say, [each]) for each in pairs.values()),
    ]


def _hours(run: Run) -> list[Capture | MeanPrice]:
    return [*run.evidence.mean_prices, *(used.capture for used in run.evidence.hours)]


def _hours_basis(say: Wording, hours: Capture | MeanPrice) -> str:
    if isinstance(hours, MeanPrice):
        return say(
            "Mean price over time: {price:num.2} {unit}",
            price=hours.value,
            unit=hours.unit.replace("PLN", "zł"),
        )
    return say(
        "Mean price {price:num.2} {unit}; negative hours: {negative:num}; excluded: {rule}",
        price=hours.base_price,
        unit=hours.price_unit.replace("PLN", "zł"),
        negative=hours.negative_hours,
        rule=say("runs of six or more")
        if hours.negative_prices == "six_hours"
        else say("every one"),
    )
