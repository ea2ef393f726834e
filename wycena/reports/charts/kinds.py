"""Charts as plain data, so that describing a report does not import Matplotlib."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from wycena.language import Language

Positions = Sequence[float] | Sequence[date]


@dataclass(frozen=True)
class Axis:
    """An axis of `pln` is scaled to thousands or millions, and its label says which."""

    label: str = ""
    kind: Literal["number", "whole", "pln", "percent", "date", "hour", "log"] = "number"


@dataclass(frozen=True)
class Points:
    label: str
    x: Positions
    y: Sequence[float]
    # Points that the reader is meant to find, such as crossings, are ringed.
    ringed: bool = False
    # Exceptions, which may be many, are small crosses.
    odd: bool = False


@dataclass(frozen=True)
class Line:
    """A None in `y` breaks the line."""

    label: str
    x: Positions
    y: Sequence[float | None]


@dataclass(frozen=True)
class Band:
    label: str
    x: Positions
    low: Sequence[float | None]
    high: Sequence[float | None]


@dataclass(frozen=True)
class Bars:
    """Bars of several layers stack, upwards and downwards from zero."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    width: float = 0.75


@dataclass(frozen=True)
class Rules:
    """Upright lines, such as the valuation date or the ends of an interval."""

    label: str
    x: Positions


Layer = Points | Line | Band | Bars | Rules


@dataclass(frozen=True)
class Plot:
    x: Axis
    y: Axis
    layers: Sequence[Layer]


@dataclass(frozen=True)
class Step:
    """A change in a waterfall, or with `level` a total that stands on zero."""

    label: str
    amount_pln: float
    level: bool = False


@dataclass(frozen=True)
class Waterfall:
    steps: Sequence[Step]


@dataclass(frozen=True)
class Swing:
    """The result with one input lowered, and with it raised."""

    label: str
    lowered_pln: float
    raised_pln: float


@dataclass(frozen=True)
class Tornado:
    axis: Axis
    base_pln: float
    swings: Sequence[Swing]


@dataclass(frozen=True)
class Place:
    """A point in EPSG:2180. A `marked` sale stands out, and keeps its label on a crowded map."""

    label: str
    easting_m: float
    northing_m: float
    marked: bool = False


@dataclass(frozen=True)
class Map:
    """The subject's parcels and the sales: at least one place in all."""

    subject: Sequence[Place]
    sales: Sequence[Place]
    # What the legend calls the marked sales.
    marked_label: str = ""
    # Further sales, on either side of some measure; and the legend for `sales` and these two.
    above: Sequence[Place] = ()
    below: Sequence[Place] = ()
    labels: tuple[str, str, str] = ("", "", "")


@dataclass(frozen=True, eq=False)
class Chart:
    """`name` is a fixed code, such as `prices`, by which a program can pick the chart."""

    name: str
    title: str
    language: Language
    content: Plot | Waterfall | Tornado | Map
    note: str = ""
