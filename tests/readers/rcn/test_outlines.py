"""Areas and centroids of squares, worked by hand."""

import pytest
import shapely

from wycena.readers.rcn.outlines import gml_shape, measure_outlines
from wycena.readers.rcn.records import Parcel
from wycena.readers.xml import parse_xml

EAST, NORTH = 500_000, 400_000


def corners(side, offset=0, east=EAST, north=NORTH):
    steps = [(0, 0), (0, side), (side, side), (side, 0), (0, 0)]
    return [f"{north + offset + n} {east + offset + e}" for n, e in steps]


def ring(points, role="exterior", attributes=""):
    positions = f"<posList {attributes}> {' '.join(points)}</posList>"
    return f"<{role}><LinearRing>{positions}</LinearRing></{role}>"


def outline(shape):
    parcel = Parcel("", "", "", "", "", "", shape)
    measure_outlines([parcel])
    return parcel.outline


def from_gml(content, system='srsName="urn:ogc:def:crs:EPSG::2180"', name="Polygon"):
    return outline(gml_shape(parse_xml(f"<g><{name} {system}>{content}</{name}></g>".encode(), "")))


SQUARE = corners(10)
FORMS = {
    "list": ring(SQUARE),
    "points": f"<exterior><Ring><pos>{'</pos><pos>'.join(SQUARE)}</pos></Ring></exterior>",
    "segments": f"<exterior><Ring><Arc><posList>{' '.join(SQUARE[:3])}</posList></Arc>"
    f"<LineStringSegment><posList>{' '.join(SQUARE[2:])}</posList></LineStringSegment>"
    "</Ring></exterior>",
    "heights": ring([f"{point} 80" for point in SQUARE], attributes='srsDimension="3"'),
    "GML 2": "<outerBoundaryIs><coordinates>"
    + " ".join(",".join(point.split()[::-1]) for point in SQUARE)
    + "</coordinates></outerBoundaryIs>",
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_a_ring(form):
    assert from_gml(FORMS[form]) == pytest.approx((100, EAST + 5, NORTH + 5), abs=1e-6)


def test_a_hole_is_taken_off():
    # (100 x 5 - 4 x 2) / 96 = 5.125
    measured = from_gml(ring(SQUARE) + ring(corners(2, 1), "interior"))
    assert measured == pytest.approx((96, EAST + 5.125, NORTH + 5.125), abs=1e-6)


def test_parts_add_up_in_gml_and_wkb():
    parts = "".join(f"<Polygon>{ring(corners(10, offset))}</Polygon>" for offset in (0, 20))
    boxes = [shapely.box(EAST + d, NORTH + d, EAST + d + 10, NORTH + d + 10) for d in (0, 20)]
    expected = pytest.approx((200, EAST + 15, NORTH + 15), abs=1e-6)
    assert from_gml(parts, name="MultiSurface") == expected
    assert outline((2180, True, shapely.MultiPolygon(boxes).wkb)) == expected


@pytest.mark.parametrize("system", ['srsName="EPSG:2178"', 'srsName="EPSG:2176"', ""])
def test_a_pl_2000_zone_is_read_from_the_easting(system):
    # Zone 7's central meridian is 21 E: at Warsaw, 2 degrees or 136.6 km east of the grid's.
    points = corners(10, east=7_500_000, north=5_788_000)
    measured = from_gml(ring(points), system)
    assert measured.easting_m == pytest.approx(636_600, abs=200)
    assert measured.area_m2 == pytest.approx(100, rel=0.002)
    swapped = [" ".join(point.split()[::-1]) for point in points]
    assert from_gml(ring(swapped), system) == pytest.approx(measured)


@pytest.mark.parametrize(
    "points",
    [[], SQUARE[:2], [*SQUARE, "1"], [*SQUARE, "x y"], [*SQUARE, "nan inf"], corners(10, 600_000)],
)
def test_a_broken_or_foreign_ring_gives_no_outline(points):
    assert from_gml(ring(points)) is None


@pytest.mark.parametrize(
    "wkb", [b"", b"junk", shapely.Point(EAST, NORTH).wkb, shapely.Polygon().wkb]
)
def test_wkb_that_is_no_polygon_gives_no_outline(wkb):
    assert outline((2180, True, wkb)) is None
