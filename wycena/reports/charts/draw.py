"""Draws a chart as SVG or PNG. Safe to call from several threads."""

import re
import warnings
from collections import Counter
from collections.abc import Sequence
from io import BytesIO
from threading import Lock
from typing import Any
from weakref import WeakKeyDictionary

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from wycena.language import Language, number
from wycena.reports.charts import style
from wycena.reports.charts.kinds import (
    Axis,
    Band,
    Bars,
    Chart,
    Layer,
    Line,
    Map,
    Plot,
    Points,
    Tornado,
    Waterfall,
)
from wycena.reports.charts.maps import MAP_HEIGHT_INCHES, draw_map
from wycena.reports.charts.style import width_points
from wycena.reports.wording import Wording, printable

_WIDTH_INCHES = 6.0
_PLOT_HEIGHT_INCHES = 2.6
_BAR_INCHES = 0.24
_WIDEST_LABEL_POINTS = 185
# The width that is left once the margins are taken off, and what takes further room from it.
_ROOM_POINTS = 410
_AXIS_POINTS, _AMOUNTS_POINTS, _LEGEND_KEY_POINTS = 50, 84, 32
# More points than this are drawn as a picture, which keeps the SVG small.
_MOST_VECTOR_POINTS = 600

# Matplotlib's settings and fonts belong to the whole process.
_LOCK = Lock()
_DRAWN: WeakKeyDictionary[Chart, tuple[Figure, dict[tuple[str, int], bytes]]] = WeakKeyDictionary()

Legend = list[tuple[Any, str]]


def as_png(chart: Chart, dpi: int = 150) -> bytes:
    return _saved(chart, "png", dpi)


def as_svg(chart: Chart) -> str:
    """An `<svg>` element whose text is text, and takes the font of the page that holds it."""
    text = _saved(chart, "svg", 200).decode()
    text = re.sub(r"; font-family: 'DejaVu Sans'", "", text[text.index("<svg") :])
    # These ids repeat from chart to chart, and the style would apply to the whole page.
    text = re.sub(r'<g id="\w+\.?\w*_\d+"', "<g", text)
    return re.sub(r"<style.*?</style>", "", text, count=1, flags=re.DOTALL)


def _saved(chart: Chart, file_format: str, dpi: int) -> bytes:
    settings = {**style.SETTINGS, "svg.hashsalt": chart.title}
    with _LOCK, matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        if chart not in _DRAWN:
            _DRAWN[chart] = _figure(chart), {}
        figure, saved = _DRAWN[chart]
        if (file_format, dpi) not in saved:
            buffer = BytesIO()
            unset = ("Date", "Creator", "Format", "Type") if file_format == "svg" else ()
            figure.savefig(buffer, format=file_format, dpi=dpi, metadata=dict.fromkeys(unset))
            saved[file_format, dpi] = buffer.getvalue()
        return saved[file_format, dpi]


def _figure(chart: Chart) -> Figure:
    figure = Figure((_WIDTH_INCHES, _PLOT_HEIGHT_INCHES))
    axes = figure.add_subplot()
    match chart.content:
        case Plot() as plot:
            legend = _plot(axes, plot, chart.language)
        case Waterfall() as waterfall:
            figure.set_figheight(0.55 + _BAR_INCHES * len(waterfall.steps))
            legend = _waterfall(axes, waterfall, chart.language)
        case Tornado() as tornado:
            figure.set_figheight(0.85 + _BAR_INCHES * len(tornado.swings))
            legend = _tornado(axes, tornado, chart.language)
        case Map() as places:
            figure.set_figheight(MAP_HEIGHT_INCHES)
            legend = draw_map(axes, places, chart.language)
    _add_legend(figure, legend)
    # A figure that owned the engine would be laid out and drawn twice for each format.
    ConstrainedLayoutEngine().execute(figure)
    return figure


def _add_legend(figure: Figure, legend: Legend) -> None:
    handles = [handle for handle, label in legend if label]
    labels = [_shortened(label) for _, label in legend if label]
    if not labels:
        return
    widths = [width_points(label) + _LEGEND_KEY_POINTS for label in labels]
    fit_in_one_row = sum(widths) <= _ROOM_POINTS + _LEGEND_KEY_POINTS / 2
    columns = len(labels) if fit_in_one_row else max(2, int(_ROOM_POINTS // max(widths)))
    figure.set_figheight(figure.get_figheight() + 0.17 * ((len(labels) - 1) // columns))
    drawn = figure.legend(handles, ["-"] * len(labels), loc="outside lower center", ncols=columns)
    # Set afterwards, since a legend drops a label that starts with an underscore.
    for text, label in zip(drawn.get_texts(), labels, strict=True):
        text.set_text(label)


def _shortened(label: str) -> str:
    """Cut in the middle, since labels often differ only in how they end."""
    shown = line = " ".join(printable(label).split())
    kept = min(len(line), _WIDEST_LABEL_POINTS) // 2
    while width_points(shown) > _WIDEST_LABEL_POINTS:
        kept -= 1
        shown = f"{line[:kept]}…{line[-kept:]}"
    return shown


def _floats(values: Sequence[float | None]) -> np.ndarray:
    return np.array(values, dtype=float)


def _plot(axes: Axes, plot: Plot, language: Language) -> Legend:
    seen: Counter[object] = Counter()
    stacks: dict[tuple[float, bool], float] = {}
    legend: Legend = []
    for axis, set_scale in ((plot.x, axes.set_xscale), (plot.y, axes.set_yscale)):
        if axis.kind == "log":
            set_scale("log")
    for layer in plot.layers:
        family = (type(layer), isinstance(layer, Points) and layer.ringed)
        legend.append((_layer(axes, layer, seen[family], stacks), layer.label))
        seen[family] += 1
    low, high = axes.get_ylim()
    if low < 0 < high:
        axes.axhline(0, color=style.INK, linewidth=0.7)
    axes.grid(axis="y")
    axes.set_xlabel(style.format_axis(axes.xaxis, plot.x, language, _ROOM_POINTS - _AXIS_POINTS))
    axes.set_ylabel(style.format_axis(axes.yaxis, plot.y, language))
    return legend


def _layer(axes: Axes, layer: Layer, turn: int, stacks: dict[tuple[float, bool], float]) -> Any:
    x = np.array(layer.x)
    if isinstance(layer, Points):
        return _points(axes, layer, turn)
    if isinstance(layer, Line):
        return axes.plot(
            x,
            _floats(layer.y),
            color=style.LINE_COLOURS[turn % len(style.LINE_COLOURS)],
            linestyle=style.DASHES[turn % len(style.DASHES)],
            linewidth=1.5,
            zorder=4,
        )[0]
    if isinstance(layer, Band):
        low, high = _floats(layer.low), _floats(layer.high)
        return axes.fill_between(x, low, high, color=style.PALE, linewidth=0)
    if isinstance(layer, Bars):
        bottoms = []
        for position, height in zip(layer.x, layer.y, strict=True):
            bottoms.append(stacks.get((position, height < 0), 0.0))
            stacks[position, height < 0] = bottoms[-1] + height
        axes.use_sticky_edges = min(layer.y) >= 0 and turn == 0
        return axes.bar(x, layer.y, layer.width, bottoms, **_fill(turn))
    colour, dashes = ((style.INK, ":"), (style.VERMILION, "--"))[turn % 2]
    rules = [axes.axvline(at, color=colour, linestyle=dashes, linewidth=1.3, zorder=3) for at in x]
    return rules[0]


def _points(axes: Axes, points: Points, turn: int) -> Artist:
    many = len(points.x) > _MOST_VECTOR_POINTS
    look: dict[str, Any] = {
        "marker": "o",
        "color": style.BLUE,
        "markersize": 2 if many else 4,
        "alpha": 0.35 if many else 0.85,
        "markeredgewidth": 0,
        "zorder": 3,
    }
    if points.odd:
        look |= {"marker": "x", "color": style.VERMILION, "markeredgewidth": 0.9, "markersize": 3.5}
    if points.ringed:
        look |= {"color": style.INK, "markerfacecolor": style.ORANGE, "markersize": 6.5}
        look |= {"markeredgewidth": 1, "alpha": 1, "zorder": 5}
        if turn:
            look |= {"marker": "D", "markerfacecolor": "white", "markersize": 5.5}
    return axes.plot(np.array(points.x), points.y, linestyle="", rasterized=many, **look)[0]


def _fill(turn: int) -> dict[str, Any]:
    colour, hatch = style.FILLS[turn % len(style.FILLS)]
    return {"color": colour, "hatch": hatch, "edgecolor": "white", "linewidth": 0}


def _name_rows(axes: Axes, labels: list[str]) -> float:
    """Returns the width that the labels leave."""
    shown = [_shortened(label) for label in labels]
    axes.set_yticks(range(len(labels)), shown)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.grid(axis="x")
    return _ROOM_POINTS - max(map(width_points, shown))


def _waterfall(axes: Axes, waterfall: Waterfall, language: Language) -> Legend:
    reached = 0.0
    edges = [0.0]
    for row, step in enumerate(waterfall.steps):
        start = 0.0 if step.level else reached
        if row:
            axes.plot([reached] * 2, [row - 1, row], color=style.GREY, linewidth=0.6, zorder=1)
        reached = start + step.amount_pln
        edges.append(reached)
        look = _fill(int(step.amount_pln < 0))
        if step.level:
            look |= {"color": style.NAVY, "hatch": ""}
        axes.barh(row, step.amount_pln, 0.62, start, zorder=2, **look)
        amount = number(step.amount_pln, language).replace("-", "−")
        sign = "+" if not step.level and row and step.amount_pln >= 0.5 else ""
        axes.annotate(
            f"{sign}{amount}\u00a0zł",
            (1, row),
            (_AMOUNTS_POINTS, 0),
            xycoords=("axes fraction", "data"),
            textcoords="offset points",
            ha="right",
            va="center",
            fontweight="bold" if step.level else "normal",
        )
    margin = 0.03 * (max(edges) - min(edges)) or 1
    axes.set_xlim(min(edges) - margin * (min(edges) < 0), max(edges) + margin)
    axes.axvline(0, color=style.INK, linewidth=0.7)
    room = _name_rows(axes, [step.label for step in waterfall.steps])
    axes.set_xlabel(
        style.format_axis(axes.xaxis, Axis(kind="pln"), language, room - _AMOUNTS_POINTS)
    )
    return []


def _tornado(axes: Axes, tornado: Tornado, language: Language) -> Legend:
    say = Wording(language)
    rows = np.arange(len(tornado.swings))
    lowered = _floats([swing.lowered_pln for swing in tornado.swings]) - tornado.base_pln
    raised = _floats([swing.raised_pln for swing in tornado.swings]) - tornado.base_pln
    # Where both changes move the result the same way, one bar would hide the other.
    shared = lowered * raised > 0
    heights, shift = np.where(shared, 0.31, 0.62), np.where(shared, 0.155, 0)
    axes.use_sticky_edges = False
    legend: Legend = [
        (
            axes.barh(rows - shift, lowered, heights, tornado.base_pln, **_fill(1)),
            say("Input lowered"),
        ),
        (
            axes.barh(rows + shift, raised, heights, tornado.base_pln, **_fill(0)),
            say("Input raised"),
        ),
    ]
    axes.axvline(tornado.base_pln, color=style.INK, linewidth=0.9)
    room = _name_rows(axes, [swing.label for swing in tornado.swings])
    axes.set_xlabel(style.format_axis(axes.xaxis, tornado.axis, language, room))
    return legend
