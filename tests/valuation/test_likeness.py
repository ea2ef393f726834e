"""The expected scores are worked by hand from the spans in the module."""

from datetime import timedelta

import pytest

from schemas.land import Parcel
from tests.land_markets import ON, QUALITY, sale
from wycena.valuation.likeness import likeness

HERE = {"easting_m": 500_000, "northing_m": 459_000}


def test_each_gap_counts_alike_and_price_does_not():
    parcel = Parcel(name="A", area_m2=1000, zoning="MN", location=HERE, grades={"quality": 5})
    twin = {"sale_date": ON, "zoning": "MN", "features": {"quality": 5}} | HERE
    unlike = [
        {"unit_price": 9000},
        {"area_m2": 1000 * 10**0.5},
        {"area_m2": 1},
        {"sale_date": ON - timedelta(365)},
        {"easting_m": 503_000, "northing_m": 463_000},
        {"easting_m": None, "northing_m": None},
        {"zoning": "MN;U"},
        {"zoning": None},
        {"features": {"quality": 4}},
        {"features": {}},
    ]
    gaps = [0, 1 / 2, 1, 1 / 3, 1 / 2, 1, 1 / 2, 1, 1 / 4, 1]
    sales = [sale(row, **twin | each) for row, each in enumerate(unlike)]
    assert likeness(parcel, sales, [QUALITY], ON) == pytest.approx([1 - gap / 5 for gap in gaps])


def test_without_positions_the_precinct_and_the_commune_stand_for_distance():
    places = [("Leśnica (33)", "Wrocław"), ("Ołtaszyn", "Wrocław"), ("Smolec", "Kąty")]
    sales = [sale(p, sale_date=ON, precinct=p, locality_name=town) for p, town in places]
    parcel = Parcel(name="A", area_m2=1000, precinct="Leśnica")
    assert likeness(parcel, sales, [], ON) == pytest.approx([1, 1 - 0.5 / 3, 1 - 1 / 3])
