"""The look of every chart. Series differ in dash, marker or hatch as well as in colour."""

from math import floor, inf, log10
from typing import Any

from matplotlib.axis import Axis as DrawnAxis
from matplotlib.dates import AutoDateLocator, DateFormatter
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator

from wycena.language import Language, number
from wycena.reports.charts.kinds import Axis
from wycena.reports.document import as_given
from wycena.reports.wording import Wording

INK = "#1d2733"
NAVY = "#17375e"
GREY = "#8793a1"
PALE = "#d5e3f0"
# From the colour-blind-safe palette of Okabe and Ito (2008).
BLUE, ORANGE, SKY, VERMILION, GREEN, PURPLE = (
    "#0072b2",
    "#e69f00",
    "#56b4e9",
    "#d55e00",
    "#009e73",
    "#cc79a7",
)
LINE_COLOURS = (NAVY, VERMILION, GREEN, PURPLE, BLUE, ORANGE, GREY)
DASHES = ("-", (0, (5, 2)), (0, (1, 1.3)), (0, (6, 1.5, 1, 1.5)), (0, (10, 2)), (0, (2.5, 2.5)))
FILLS = ((SKY, ""), (VERMILION, "/////"), (GREY, "...."), (ORANGE, "xxxxx"))

SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 8.5,
    "text.color": INK,
    # Unhinted text is as wide in a picture as in SVG, so one layout serves both.
    "text.hinting": "no_hinting",
    "text.parse_math": False,
    "text.usetex": False,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "grid.color": "#e1e6eb",
    "grid.linewidth": 0.6,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "xtick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "ytick.major.size": 0,
    "svg.fonttype": "none",
}

_TICK_GAP_POINTS = 8
_MOST_LOG_TICKS = 8
_DAYS_SHOWN_AS_YEARS = 5 * 365
_DAYS_SHOWN_AS_MONTHS = 150


def _money_scale(largest_pln: float, language: Language) -> tuple[float, str]:
    """The divisor that keeps an axis's figures short, and its unit."""
    say = Wording(language)
    if largest_pln >= 2e6:
        return 1e6, say("zł million")
    if largest_pln >= 1e4:
        return 1e3, say("zł thousand")
    return 1, "zł"


def width_points(text: str) -> float:
    """In the charts' own font, which is as wide as any that a page will put in its place."""
    font = FontProperties(family=SETTINGS["font.family"], size=SETTINGS["font.size"])
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])


def format_axis(drawn: DrawnAxis, axis: Axis, language: Language, room_points: float = inf) -> str:
    """Set as many ticks as there is room for, in the language's format. Returns the label."""
    low, high = drawn.get_view_interval()
    if axis.kind == "date":
        _format_dates(drawn, high - low, language)
        return axis.label
    if axis.kind == "hour":
        drawn.set_ticks(range(0, 25, 3), [f"{hour}:00" for hour in range(0, 25, 3)])
        return axis.label
    if axis.kind == "log":
        _format_powers(drawn, low, high, language)
        return axis.label
    divisor, label = 0.01 if axis.kind == "percent" else 1.0, axis.label
    if axis.kind == "pln":
        divisor, unit = _money_scale(max(abs(low), abs(high)), language)
        label = f"{label} [{unit}]".strip()
    whole = axis.kind == "whole"
    for most in (10 if whole else 7, 5, 3, 2):
        locator = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1)
        ticks = [tick for tick in locator.tick_values(low, high) if low <= tick <= high]
        labels = _tick_labels([tick / divisor for tick in ticks], axis, language)
        step_points = room_points * (ticks[1] - ticks[0]) / (high - low) if ticks[1:] else inf
        if step_points > width_points(max(labels, key=len, default="")) + _TICK_GAP_POINTS:
            break
    drawn.set_ticks(ticks, labels)
    return label


def _tick_labels(ticks: list[float], axis: Axis, language: Language) -> list[str]:
    if axis.kind == "whole":
        return [f"{tick:.0f}" for tick in ticks]
    decimals = max((as_given(tick, most_decimals=9).decimals for tick in ticks), default=0)
    sign = "%" if axis.kind == "percent" else ""
    return [number(tick, language, decimals).replace("-", "−") + sign for tick in ticks]


def _format_powers(drawn: DrawnAxis, low: float, high: float, language: Language) -> None:
    """The closest round figures of which there are not too many."""
    powers = range(floor(log10(low)), floor(log10(high)) + 1)
    for steps in (range(1, 10), (1, 2, 5), (1, 3), (1,)):
        rounded = (step * 10.0**power for power in powers for step in steps)
        ticks = [tick for tick in rounded if low <= tick <= high]
        if len(ticks) <= _MOST_LOG_TICKS:
            break
    if len(ticks) < 3:
        ticks = [tick for tick in MaxNLocator(5).tick_values(low, high) if low <= tick <= high]
    labels = [number(tick, language, as_given(tick, most_decimals=9).decimals) for tick in ticks]
    drawn.set_ticks(ticks, labels)
    drawn.set_ticks([], minor=True)


def _format_dates(drawn: DrawnAxis, days: float, language: Language) -> None:
    say = Wording(language)
    if days > _DAYS_SHOWN_AS_YEARS:
        pattern, most = "%Y", 10
    elif days > _DAYS_SHOWN_AS_MONTHS:
        pattern, most = say("%Y-%m"), 7
    else:
        pattern, most = say("%Y-%m-%d"), 5
    drawn.set_major_locator(AutoDateLocator(minticks=most // 2, maxticks=most))  # type: ignore[no-untyped-call]
    drawn.set_major_formatter(DateFormatter(pattern))  # type: ignore[no-untyped-call]
