from datetime import date

import pytest
from pydantic import ValidationError

from schemas.land import SaleFilter
from tests.land_markets import sale
from wycena.errors import InputError
from wycena.valuation.sale_filter import matching_sales

# In EPSG:2180 the meridian 19°E has the easting 500,000, and 52°N on it the northing 459,309.
SALES = [
    sale("a", area_m2=500, teryt="020101_1.0003", zoning="U;P", land_right="freehold"),
    sale("b", months_ago=1, teryt="0202", zoning="P/U", easting_m=500_300, northing_m=459_709),
    sale("c", months_ago=2, zoning="UC", land_right="perpetual_usufruct"),
    sale("d", months_ago=3, area_m2=2000, easting_m=500_000, northing_m=459_909),
]


def corners(*offsets_m):
    return [{"easting_m": 500_000 + e, "northing_m": 459_309 + n} for e, n in offsets_m]


@pytest.mark.parametrize(
    ("limits", "expected"),
    [
        ({}, "abcd"),
        ({"sold_from": date(2024, 10, 1), "sold_to": date(2024, 11, 1)}, "bc"),
        ({"min_area_m2": 1000, "max_area_m2": 1000}, "bc"),
        ({"teryt": "02"}, "ab"),
        ({"teryt": ["0201011", "020201"]}, "a"),
        ({"zoning": "u"}, "ab"),
        ({"zoning": ["P/U", "UC"]}, "bc"),
        ({"zoning": "terenZabudowyUslugowej"}, "ab"),
        ({"land_right": "użytkowanie wieczyste"}, "c"),
        ({"centre": {"easting_m": 500_000, "northing_m": 459_309}, "radius_m": 500}, "b"),
        ({"centre": {"latitude": 52, "longitude": 19}, "radius_m": 510}, "b"),
        # From the corners' origin b lies at (300, 400), and d at (0, 600), here on a side.
        ({"boundary": corners((0, 0), (0, 900), (900, 0))}, "bd"),
        ({"boundary": corners((-9, 0), (-9, 900), (900, 900), (99, 400), (900, 0))}, "d"),
    ],
)
def test_matching(limits, expected):
    found = matching_sales(SaleFilter(market="m", **limits), SALES)
    assert "".join(each.sale_id for each in found) == expected


@pytest.mark.parametrize("drawn", [[(0, 0), (9, 9), (9, 0), (0, 9)], [(0, 0), (1, 1), (2, 2)]])
def test_an_area_with_no_clear_inside_is_refused(drawn):
    with pytest.raises(InputError, match="sides cross"):
        matching_sales(SaleFilter(market="m", boundary=corners(*drawn)), SALES)


NAMED = [
    sale("a", precinct="Leśnica (33)", locality_name="Wrocław"),
    sale("b", precinct="0033 LESNICA", teryt="026401_1.0033"),
    sale("c", teryt="026401_1.0033"),
    sale("d", precinct="Księże Małe (17)", locality_name="Wrocław"),
    sale("e", precinct="Nowa Wieś", teryt="020101_2.0001"),
    sale("f", precinct="Nowa Wieś", teryt="020102_2.0004"),
    sale("g"),
]


@pytest.mark.parametrize(
    ("places", "expected"),
    [
        ("lesnica", "abc"),
        ("obręb Leśnica", "abc"),
        ("obręb 17", "d"),
        ("Wrocław", "ad"),
        (["Księże Małe (17)", "0201022"], "df"),
    ],
)
def test_a_name_serves_as_a_code_does(places, expected):
    found = matching_sales(SaleFilter(market="m", teryt=places), NAMED)
    assert "".join(each.sale_id for each in found) == expected


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ("Księże Mael", "Did you mean 'Księże Małe"),
        ("Leśnica (34)", "nor any sale's precinct"),
        ("Nowa Wieś", "2 communes .* 020101_2.0001, 020102_2.0004"),
    ],
)
def test_an_unknown_or_ambiguous_name_is_refused(place, message):
    with pytest.raises(InputError, match=message):
        matching_sales(SaleFilter(market="m", teryt=place), NAMED)


def test_an_unknown_right_is_refused():
    with pytest.raises(InputError, match="Did you mean 'freehold'"):
        matching_sales(SaleFilter(market="m", land_right="frehold"), SALES)


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        ({"teryt": 201}, "not a TERYT code"),
        ({"radius_m": 500}, "go together"),
        ({"centre": {"latitude": 52}, "radius_m": 500}, "latitude and longitude"),
        ({"centre": {"latitude": 19, "longitude": 52}, "radius_m": 500}, "latitude"),
        ({"min_area_m2": 2, "max_area_m2": 1}, "larger than"),
        ({"sold_from": "2021-01-01", "sold_to": "2020-01-01"}, "later than"),
    ],
)
def test_a_filter_that_cannot_be_meant_is_refused(limits, cause):
    with pytest.raises(ValidationError, match=cause):
        SaleFilter(market="m", **limits)
