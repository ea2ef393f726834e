"""The look of every chart. Series differ in dash, marker or hatch as well as in colour."""

from typing import Any

from matplotlib.axis import Axis as DrawnAxis
from matplotlib.dates import AutoDateLocator, DateFormatter
from matplotlib.ticker import FuncFormatter, MaxNLocator

from wycena.language import Language, number
from wycena.reports.charts.kinds import Axis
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

_MOST_DECIMALS = 6
_DAYS_SHOWN_AS_YEARS = 5 * 365
_DAYS_SHOWN_AS_MONTHS = 150


def money_scale(largest_pln: float, language: Language) -> tuple[float, str]:
    """The divisor that keeps an axis's figures short, and its unit."""
    say = Wording(language)
    if largest_pln >= 2e6:
        return 1e6, say("zł million", "mln zł")
    if largest_pln >= 1e4:
        return 1e3, say("zł thousand", "tys. zł")
    return 1, "zł"


def format_axis(drawn: DrawnAxis, axis: Axis, language: Language) -> str:
    """Set the ticks in the language's number format, and return the axis's label."""
    low, high = drawn.get_view_interval()
    if axis.kind == "date":
        _format_dates(drawn, high - low, language)
        return axis.label
    divisor, label = 1.0, axis.label
    if axis.kind == "pln":
        divisor, unit = money_scale(max(abs(low), abs(high)), language)
        label = f"{label} [{unit}]".strip()
    elif axis.kind == "percent":
        divisor = 0.01
    whole = axis.kind == "whole"
    locator = MaxNLocator(10 if whole else 7, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1)
    drawn.set_major_locator(locator)
    ticks = [tick / divisor for tick in locator.tick_values(low, high)]
    decimals = next(
        (
            places
            for places in range(_MOST_DECIMALS)
            if all(abs(tick - round(tick, places)) < 1e-9 for tick in ticks)
        ),
        _MOST_DECIMALS,
    )
    sign = "%" if axis.kind == "percent" else ""

    def tick_label(value: float, _position: int) -> str:
        text = f"{value:.0f}" if whole else number(value / divisor, language, decimals)
        return text.replace("-", "−") + sign

    drawn.set_major_formatter(FuncFormatter(tick_label))
    return label


def _format_dates(drawn: DrawnAxis, days: float, language: Language) -> None:
    say = Wording(language)
    if days > _DAYS_SHOWN_AS_YEARS:
        pattern, most = "%Y", 10
    elif days > _DAYS_SHOWN_AS_MONTHS:
        pattern, most = say("%Y-%m", "%m.%Y"), 7
    else:
        pattern, most = say("%Y-%m-%d", "%d.%m.%Y"), 5
    drawn.set_major_locator(AutoDateLocator(minticks=most // 2, maxticks=most))  # type: ignore[no-untyped-call]
    drawn.set_major_formatter(DateFormatter(pattern))  # type: ignore[no-untyped-call]
