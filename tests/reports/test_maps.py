"""The map of the subject and the sales. Places are synthetic."""

from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.patches import Rectangle

from wycena.reports.charts import draw
from wycena.reports.charts.kinds import Chart, Map, Place

SUBJECT = Place("", 720_000, 480_000)


def chart_of(count, spread_m=3000):
    spots = np.random.default_rng(1).normal((720_000, 480_000), spread_m, (count, 2))
    sales = [Place(f"{n}.", *spot, marked=n <= 3) for n, spot in enumerate(spots, 1)]
    return Chart("map", "Mapa", "pl", Map([SUBJECT], sales, "Porównawcze"))


def drawn(chart):
    draw.as_png(chart, 72)
    return draw._DRAWN[chart][0].axes[0]


def numbers(axes):
    return [text for text in axes.texts if text.get_text().endswith(".")]


@pytest.mark.parametrize(("count", "spread_m"), [(0, 0), (5, 0), (5, 300), (5000, 80_000)])
def test_the_scale_is_true_both_ways_and_every_place_is_inside(count, spread_m):
    chart = chart_of(count, spread_m)
    axes = drawn(chart)
    across, up = np.diff(axes.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
    assert across == pytest.approx(up)
    (bar, *_), texts = [p for p in axes.patches if isinstance(p, Rectangle)], axes.texts
    length, unit = next(t.get_text() for t in texts if t.get_text().endswith("m")).split()
    assert 2 * bar.get_width() == pytest.approx(int(length) / {"km": 1, "m": 1000}[unit])
    assert "N" in [text.get_text() for text in texts]
    for place in [SUBJECT, *chart.content.sales]:
        assert axes.viewLim.contains(place.easting_m / 1000, place.northing_m / 1000)


@pytest.mark.parametrize(("count", "spread_m"), [(12, 0), (60, 3000)])
def test_every_sale_is_numbered_and_no_number_covers_another(count, spread_m):
    boxes = [text.get_window_extent() for text in numbers(drawn(chart_of(count, spread_m)))]
    assert len(boxes) == count
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_a_crowded_map_numbers_only_the_marked_sales_and_stays_small():
    chart = chart_of(5000)
    assert [text.get_text() for text in numbers(drawn(chart))] == ["1.", "2.", "3."]
    assert len(draw.as_svg(chart)) < 500_000


def test_a_label_is_drawn_as_typed():
    chart = Chart("map", "", "en", Map([Place("<b>$x$", 720_000, 480_000)], []))
    assert "<b>$x$" in ElementTree.fromstring(draw.as_svg(chart)).itertext()


@pytest.mark.parametrize("places", [[], [Place("1", float("nan"), 480_000)]])
def test_a_map_needs_coordinates(places):
    with pytest.raises(ValueError, match="coordinates"):
        draw.as_svg(Chart("map", "", "en", Map([], places)))
