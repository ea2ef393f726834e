"""The subject and the sales on the national grid, drawn from their coordinates alone."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import cos, floor, log10, radians, sin
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from wycena.language import Language, number
from wycena.reports.charts import style
from wycena.reports.charts.kinds import Axis, Map, Place
from wycena.reports.wording import Wording, printable

MAP_HEIGHT_INCHES = 4.7
# With more sales than this, only the marked ones are numbered.
MOST_NUMBERED = 60

# The frame is at least this large, so labels that are apart here are apart on the page.
_WIDTH_POINTS, _HEIGHT_POINTS = 370, 275
# The places keep clear of the edges, where the scale bar and the arrow are.
_FILLED_SHARE = 0.76
_LEAST_HEIGHT_M = 500
_MOST_VECTOR_POINTS = 600
_LABEL_POINTS, _MARKER_POINTS = 7.5, 3.5
_LONGEST_LABEL = 24
_DISTANCES_POINTS = (5, 8, 14, 22, 32, 44, 58)
_ANGLES = (0, 180, 90, 270, 45, 135, 315, 225, 22, 158, 338, 202, 68, 112, 292, 248)
_PAPER = {"facecolor": "white", "linewidth": 0, "pad": 0.8}

# The centre's two coordinates, half the width and half the height.
_Box = tuple[float, float, float, float]


def draw_map(axes: Axes, content: Map, language: Language) -> list[tuple[Any, str]]:
    """Returns the legend. Distances on the axes are in kilometres."""
    say = Wording(language)
    every = [*content.subject, *content.sales, *content.above, *content.below]
    km_per_point = _frame(axes, _kilometres(every), language)
    marked = [sale for sale in content.sales if sale.marked]
    others = [sale for sale in content.sales if not sale.marked]
    crowded, many = len(content.sales) > MOST_NUMBERED, len(every) > _MOST_VECTOR_POINTS
    outlined = {"markeredgecolor": style.INK, "markeredgewidth": 0.7}
    star = {"marker": "*", "markersize": 18, "color": style.VERMILION, "zorder": 5} | outlined
    diamond = {"marker": "D", "markersize": 5.5, "color": style.ORANGE, "zorder": 6} | outlined
    dot = {"marker": "o", "markersize": 2.2 if many else 3.5 if crowded else 5, "zorder": 3}
    dot |= {"color": style.BLUE, "alpha": 0.45 if many else 0.9, "markeredgewidth": 0}
    dot |= {"rasterized": many}
    sided = dot | {"markersize": 3.5 if many else 6, "alpha": 0.8, "zorder": 4}
    plain = {"color": style.GREY} if any(content.labels) else {}
    layers: list[tuple[Sequence[Place], str, dict[str, Any]]] = [
        (content.subject, say("Property valued"), star),
        (marked, content.marked_label, diamond),
        (others, content.labels[0] or say("Sales"), dot | plain),
        (content.above, content.labels[1], sided | {"marker": "^", "color": style.VERMILION}),
        (content.below, content.labels[2], sided | {"marker": "v", "color": style.BLUE}),
    ]
    legend = [
        (axes.plot(*_kilometres(places).T, linestyle="", **look)[0], label)
        for places, label, look in layers
        if places
    ]
    numbered = marked[:MOST_NUMBERED] if crowded else [*marked, *others]
    labels = _Labels(axes, km_per_point)
    labels.avoid(content.subject, 2.3 * _MARKER_POINTS)
    labels.avoid(numbered, _MARKER_POINTS)
    for place in [*content.subject, *numbered]:
        labels.add(place)
    _scale_bar(axes, km_per_point, language)
    _north_arrow(axes)
    return legend


def _kilometres(places: Sequence[Place]) -> np.ndarray:
    return np.array([(place.easting_m / 1000, place.northing_m / 1000) for place in places])


def _frame(axes: Axes, points_km: np.ndarray, language: Language) -> float:
    """Fit the places in at one scale both ways, and return it in kilometres to a point."""
    if not points_km.size or not np.isfinite(points_km).all():
        raise ValueError("a map needs at least one place, and each place's coordinates")
    low, high = points_km.min(axis=0), points_km.max(axis=0)
    size = np.array([_WIDTH_POINTS, _HEIGHT_POINTS])
    least = _LEAST_HEIGHT_M / 1000 / _HEIGHT_POINTS
    km_per_point = max(float(((high - low) / size).max()) / _FILLED_SHARE, least)
    west, south = (low + high - size * km_per_point) / 2
    east, north = (low + high + size * km_per_point) / 2
    axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
    axes.spines[:].set_visible(True)
    axes.grid()
    axes.tick_params(length=0, labelsize=_LABEL_POINTS)
    style.format_axis(axes.xaxis, Axis(), language, _WIDTH_POINTS)
    style.format_axis(axes.yaxis, Axis(), language)
    axes.set_xlabel("PL-1992 (EPSG:2180) [km]", fontsize=_LABEL_POINTS)
    return km_per_point


@dataclass
class _Labels:
    """Puts each label in the nearest free spot, with a line to its place if that is far."""

    axes: Axes
    km_per_point: float
    taken: list[_Box] = field(default_factory=list)

    def at(self, place: Place) -> tuple[float, float]:
        metres = 1000 * self.km_per_point
        return place.easting_m / metres, place.northing_m / metres

    def avoid(self, places: Sequence[Place], radius_points: float) -> None:
        self.taken += [(*self.at(place), radius_points, radius_points) for place in places]

    def is_free(self, box: _Box) -> bool:
        x, y, across, up = box
        west, east = (edge / self.km_per_point for edge in self.axes.get_xlim())
        south, north = (edge / self.km_per_point for edge in self.axes.get_ylim())
        inside = west + across < x < east - across and south + up < y < north - up
        return inside and all(
            abs(x - other[0]) >= across + other[2] or abs(y - other[1]) >= up + other[3]
            for other in self.taken
        )

    def add(self, place: Place) -> None:
        text = " ".join(printable(place.label).split())
        if not text:
            return
        if len(text) > _LONGEST_LABEL:
            text = text[: _LONGEST_LABEL - 1] + "…"
        x, y = self.at(place)
        across, up = style.width_points(text) / 2 + 1, _LABEL_POINTS / 2 + 1
        for distance in _DISTANCES_POINTS:
            for angle in map(radians, _ANGLES):
                right, above = (distance + across) * cos(angle), (distance + up) * sin(angle)
                if self.is_free(box := (x + right, y + above, across, up)):
                    self.taken.append(box)
                    self.write(text, place, (right, above), distance > _DISTANCES_POINTS[0])
                    return

    def write(self, text: str, place: Place, offset: tuple[float, float], led: bool) -> None:
        at = (place.easting_m / 1000, place.northing_m / 1000)
        spot = (at[0] + offset[0] * self.km_per_point, at[1] + offset[1] * self.km_per_point)
        if led:
            self.axes.plot(*zip(at, spot, strict=True), color=style.GREY, linewidth=0.5, zorder=4)
        self.axes.text(
            *spot,
            text,
            ha="center",
            va="center_baseline",
            fontsize=_LABEL_POINTS,
            fontweight="bold" if place.marked else "normal",
            bbox=_PAPER,
            zorder=7,
        )


def _scale_bar(axes: Axes, km_per_point: float, language: Language) -> None:
    most_km = km_per_point * _WIDTH_POINTS / 3.5
    power = 10.0 ** floor(log10(most_km))
    length_km = power * max((step for step in (2, 5) if step * power <= most_km), default=1)
    left, bottom = axes.get_xlim()[0] + 14 * km_per_point, axes.get_ylim()[0] + 8 * km_per_point
    for half, colour in enumerate((style.INK, "white")):
        corner = (left + half * length_km / 2, bottom)
        bar = Rectangle(corner, length_km / 2, 3.5 * km_per_point, linewidth=0.6, zorder=8)
        bar.set(facecolor=colour, edgecolor=style.INK)
        axes.add_patch(bar)
    length, unit = (length_km, "km") if length_km >= 1 else (length_km * 1000, "m")
    for x, text in ((left, "0"), (left + length_km, f"{number(length, language)}\u00a0{unit}")):
        y = bottom + 7 * km_per_point
        axes.text(x, y, text, ha="center", fontsize=_LABEL_POINTS, zorder=8)


def _north_arrow(axes: Axes) -> None:
    """Grid north, which in Poland is within about four degrees of true north."""
    x, tip, foot, wing = 0.96, 0.925, 0.835, 0.015
    for side, colour in ((-wing, style.INK), (wing, "white")):
        outline = ([x, x + side, x], [tip, foot, foot + 0.02])
        (half,) = axes.fill(*outline, transform=axes.transAxes, zorder=8)
        half.set(facecolor=colour, edgecolor=style.INK, linewidth=0.6)
    axes.text(x, tip + 0.012, "N", transform=axes.transAxes, ha="center", fontweight="bold")
