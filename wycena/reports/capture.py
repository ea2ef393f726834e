"""What `wycena capture` shows: its table, and its chart as a file."""

from collections.abc import Sequence
from pathlib import Path

from schemas.hours import Capture
from wycena.language import Language, number, percent
from wycena.reports.day_chart import day_chart
from wycena.reports.files import report_path, write_file
from wycena.reports.terminal.valuation import SummaryTable
from wycena.reports.wording import Wording
from wycena.workspace import Workspace


def capture_table(years: Sequence[Capture]) -> SummaryTable:
    first = years[0]
    unit = first.price_unit.replace("PLN", "zł")
    prices = f"Base {unit}", f"Captured {unit}"
    shares = "Capture rate", "Negative hours", "Unsupported share", "Index ratio"
    headers = ("Year", "Covered", *prices, *shares, "Output MWh")
    rows: list[tuple[str, ...]] = [
        (
            str(each.year),
            # A year that lacks an hour must not look whole.
            percent(each.coverage if each.coverage == 1 else min(each.coverage, 0.999), "en", 1),
            *(_figure(each.base_price, 2), _figure(each.captured_price, 2)),
            *(_figure(each.capture_rate, 4), _figure(each.negative_hours, 0)),
            *(_figure(each.unsupported_share, 4), _figure(each.index_ratio, 4)),
            _figure(each.energy_mwh, 0 if each.energy_mwh >= 100 else 2),
        )
        for each in years
    ]
    title = f"{first.output} at the prices of {first.prices} ({first.negative_prices})"
    return SummaryTable(title, headers, rows)


def write_chart(
    workspace: Workspace, years: Sequence[Capture], language: Language, path: Path | None
) -> Path:
    from wycena.reports.charts.draw import as_png, as_svg

    name = f"capture-{years[0].prices[:60]}-{years[0].output[:60]}"
    path = path or report_path(workspace, name, language, "png")
    chart = day_chart(Wording(language), years)
    is_svg = path.suffix.lower() == ".svg"
    return write_file(path, as_svg(chart).encode() if is_svg else as_png(chart, dpi=200))


def _figure(value: float | None, decimals: int) -> str:
    return "-" if value is None else number(value, "en", decimals)
