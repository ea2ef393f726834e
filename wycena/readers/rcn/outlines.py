"""The area and centroid of parcels' polygons, in EPSG:2180."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from wycena.readers.rcn.curves import Points, curved_rings
from wycena.readers.rcn.records import Outline, Parcel, Shape
from wycena.readers.rcn.voivodeships import may_lie_in
from wycena.readers.xml import LOCAL_NAMES, Element

_NATIONAL_GRID = 2180
_PL_2000_ZONES = {5: 2176, 6: 2177, 7: 2178, 8: 2179}
_WGS_84 = 4326
_POLAND_EASTING_M = (160_000, 875_000)
_POLAND_NORTHING_M = (120_000, 800_000)
_HIGHEST_PL_2000_NORTHING_M = 6_200_000
_FEWEST_RING_POINTS = 4

_IS_HOLE = {"exterior": False, "interior": True, "outerBoundaryIs": False, "innerBoundaryIs": True}
_POINTS = ("posList", "pos", "coordinates")


class AxisVotes:
    """Both axes of the national grid have the same range, so only a parcel's id shows a swap."""

    def __init__(self) -> None:
        # By county, the outlines that fit its voivodeship only when swapped, or only as given.
        self.swapped: Counter[str] = Counter()
        self._as_given: Counter[str] = Counter()

    def add(self, parcel: Parcel, easting_m: float, northing_m: float) -> bool | None:
        """Whether its axes are swapped; None if both orders fit, or neither."""
        county = parcel.county
        is_swapped = may_lie_in(county, northing_m, easting_m)
        if is_swapped == may_lie_in(county, easting_m, northing_m):
            return None
        (self.swapped if is_swapped else self._as_given)[county] += 1
        return is_swapped

    def are_swapped(self, parcel: Parcel) -> bool:
        return self.swapped[parcel.county] > self._as_given[parcel.county]


def gml_shape(holder: Element) -> Shape | None:
    """The rings under a geometry property. An arc counts as the chords through its points."""
    if not len(holder):
        return None
    geometry = holder[0]
    rings: list[tuple[bool, int, str]] = []
    is_hole, starts_ring, easting_first = False, True, False
    for element in geometry.iter():
        name = LOCAL_NAMES[element.tag]
        if name in _IS_HOLE:
            is_hole, starts_ring = _IS_HOLE[name], True
        elif name in _POINTS:
            text = element.text or ""
            if name == "coordinates":
                # GML 2 always puts the easting first.
                text, easting_first = text.replace(",", " "), True
            if not starts_ring:
                text = f"{rings.pop()[2]} {text}"
            dimension = element.get("srsDimension") or geometry.get("srsDimension")
            rings.append((is_hole, 3 if dimension == "3" else 2, text))
            starts_ring = False
    return (_epsg_code(geometry.get("srsName", "")), easting_first, rings) if rings else None


@lru_cache(maxsize=64)
def _epsg_code(name: str) -> int:
    match = re.search(r"epsg.*\D(\d{4,5})$", name.strip(), re.IGNORECASE)
    return int(match[1]) if match else 0


def measure_outlines(parcels: Sequence[Parcel], votes: AxisVotes | None = None) -> None:
    """Sets each parcel's `outline`, unless its shape is absent, broken or outside Poland."""
    votes = AxisVotes() if votes is None else votes
    shapes = []
    for index, parcel in enumerate(parcels):
        if parcel.shape and (rings := _rings(parcel.shape)):
            code, easting_first, _ = parcel.shape
            code, easting_first = _system(code, easting_first, *rings[0][1][0].tolist())
            rings = [(hole, points if easting_first else points[:, ::-1]) for hole, points in rings]
            is_swapped = code == _NATIONAL_GRID and votes.add(parcel, *rings[0][1][0].tolist())
            shapes.append((index, code, is_swapped, rings))
    by_system: dict[int, list[tuple[int, bool, Points]]] = {}
    for index, code, is_swapped, rings in shapes:
        if is_swapped is None:
            is_swapped = votes.are_swapped(parcels[index])
        by_system.setdefault(code, []).extend(
            (index, is_hole, points[:, ::-1] if is_swapped else points) for is_hole, points in rings
        )
    for code, system_rings in by_system.items():
        if transformer := to_national_grid(code):
            for index, outline in _measure(system_rings, transformer):
                parcels[index].outline = outline


def _rings(shape: Shape) -> list[tuple[bool, Points]]:
    content = shape[2]
    try:
        if isinstance(content, bytes):
            rings = _wkb_rings(content)
        else:
            rings = [
                (is_hole, np.fromstring(text, sep=" ").reshape(-1, width)[:, :2])
                for is_hole, width, text in content
            ]
    except (ValueError, NotImplementedError, shapely.errors.ShapelyError):
        return []
    return rings if all(len(points) >= _FEWEST_RING_POINTS for _, points in rings) else []


def _wkb_rings(wkb: bytes) -> list[tuple[bool, Points]]:
    try:
        with np.errstate(all="ignore"):
            geometry = shapely.from_wkb(wkb)
    except (NotImplementedError, shapely.errors.ShapelyError):
        return curved_rings(wkb)
    polygons = getattr(geometry, "geoms", [geometry])
    return [
        (position > 0, shapely.get_coordinates(ring))
        for polygon in polygons
        for position, ring in enumerate(shapely.get_rings(polygon))
    ]


def _system(code: int, easting_first: bool, first: float, second: float) -> tuple[int, bool]:
    """The EPSG code and axis order, settled by the numbers wherever Poland's extent allows."""
    if code and code not in (_WGS_84, *_PL_2000_ZONES.values()):
        return code, easting_first
    if 0 < first < 90:
        return _WGS_84, first < second
    if 0 < first < 10**6:
        return _NATIONAL_GRID, easting_first
    if max(first, second) > _HIGHEST_PL_2000_NORTHING_M:
        easting_first = first > second
    easting_m = first if easting_first else second
    return _PL_2000_ZONES.get(easting_m // 10**6, 0), easting_first  # type: ignore[call-overload]


@cache
def to_national_grid(code: int) -> pyproj.Transformer | None:
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        return pyproj.Transformer.from_crs(code, _NATIONAL_GRID, always_xy=True)
    except pyproj.exceptions.ProjError:
        return None


def _measure(
    rings: list[tuple[int, bool, Points]], transformer: pyproj.Transformer
) -> list[tuple[int, Outline]]:
    owners, holes, points = zip(*rings, strict=True)
    ring_of_point = np.repeat(np.arange(len(points)), [len(ring) for ring in points])
    easting_m, northing_m = transformer.transform(*np.concatenate(points).T)
    in_poland = _within(easting_m, _POLAND_EASTING_M) & _within(northing_m, _POLAND_NORTHING_M)
    grid_points = np.where(in_poland, [easting_m, northing_m], 0).T
    polygons = shapely.polygons(shapely.linearrings(grid_points, indices=ring_of_point))
    signed_m2 = np.where(holes, -1, 1) * shapely.area(polygons)
    centroids = shapely.get_coordinates(shapely.centroid(polygons))

    area_m2 = np.bincount(owners, signed_m2)
    strays = np.bincount(owners, np.bincount(ring_of_point, ~in_poland))
    sound = np.flatnonzero((area_m2 > 0) & (strays == 0))
    means = [np.bincount(owners, signed_m2 * axis)[sound] / area_m2[sound] for axis in centroids.T]
    outlines = map(Outline._make, np.column_stack([area_m2[sound], *means]).tolist())
    return list(zip(sound.tolist(), outlines, strict=True))


def _within(values: Points, bounds: tuple[int, int]) -> NDArray[np.bool_]:
    return (values > bounds[0]) & (values < bounds[1])
