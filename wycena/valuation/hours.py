"""The numbers that series of hours stand for, each as a point of a series."""

from collections.abc import Iterator
from typing import Literal

from schemas.evidence import Evidence, SeriesPoint, Source
from schemas.hours import Capture, MeanPrice, YearOfHours
from schemas.revenue import RevenueStream, SeriesName
from wycena.errors import InputError
from wycena.language import phrase

_FIGURES = {
    "market": ("capture_rate",),
    "contract_for_difference": ("unsupported_share", "index_ratio"),
}


def mean_price(named: SeriesName, evidence: Evidence) -> MeanPrice | None:
    period = named.series, named.year, named.months
    return next((m for m in evidence.mean_prices if (m.series, m.year, m.months) == period), None)


def mean_point(mean: MeanPrice) -> SeriesPoint:
    return _point(
        mean, mean.series, round(mean.value, 2), mean.unit, "yearly" if mean.year else "monthly"
    )


def capture_of(key: str, asked: YearOfHours, evidence: Evidence) -> Capture:
    for used in evidence.hours:
        if used.asked == asked:
            return used.capture
    raise InputError(
        key, phrase("the evidence lacks these hours"), phrase("Ingest them, or give numbers.")
    )


def stream_points(
    key: str, stream: RevenueStream, capture: Capture
) -> Iterator[tuple[str, SeriesPoint]]:
    """Rounded as a report prints them, so that its reader arrives at the same value."""
    for name in _FIGURES[stream.kind]:
        if (value := getattr(capture, name)) is None:
            cause = phrase(
                "they give no {name}: there is no output, or the mean price is not above zero",
                name=name,
            )
            raise InputError(key, cause, phrase("Name other series, or give numbers."))
        pair = f"{capture.prices} × {capture.output}"
        yield name, _point(capture, pair, round(value, 4), "fraction", "yearly")


def _point(
    hours: Capture | MeanPrice,
    name: str,
    value: float,
    unit: str,
    frequency: Literal["monthly", "yearly"],
) -> SeriesPoint:
    file = hours.files[0]
    return SeriesPoint(
        row_id=0,
        source=Source(file_name=file.file_name, sha256=file.sha256, line=file.first_line),
        series=name,
        observed_on=hours.last_day,
        value=value,
        unit=unit,
        frequency=frequency,
        hours_from=hours.first_day,
    )
