"""A parcel's zoning and place reach its kriged value, on a synthetic market."""

import numpy as np
import pytest

from schemas.evidence import Evidence
from tests.land_markets import changed, codes, sale, spec, value
from wycena.errors import InputError

PRICES_PLN_M2 = {"MN": 200, "R": 50}
PRECINCTS = {
    "020101_1.0001": ("Leśnica", 1.0),
    "020101_1.0002": ("Wola", 2.0),
    "020102_2.0001": ("Wola", 0.6),
}


def planted():
    random = np.random.default_rng(0)
    kinds = [(zoning, teryt) for zoning in PRICES_PLN_M2 for teryt in PRECINCTS] * 10
    sales = []
    for number, (zoning, teryt) in enumerate(kinds):
        name, factor = PRECINCTS[teryt]
        price = PRICES_PLN_M2[zoning] * factor * random.lognormal(0, 0.04)
        area_m2, age = random.uniform(800, 1200), random.integers(12)
        sales.append(sale(number, price, age, area_m2, zoning=zoning, teryt=teryt, precinct=name))
    return Evidence(sales=tuple(sales))


MARKET = planted()


def valued(market=MARKET, **stated):
    parcels = [{"area_m2": 1000, **stated}]
    return value(spec(parcels=parcels, method="kriging", insist={"reason": "A test"}), market)


@pytest.mark.parametrize(
    ("stated", "truth_pln_m2"),
    [
        ({"zoning": "MN", "teryt": "020101_1.0002"}, 400),
        ({"zoning": "12mn", "precinct": "lesnica"}, 200),
        ({"zoning": "R", "teryt": "020101_1", "precinct": "2"}, 100),
        ({"zoning": "R", "teryt": "020102_2", "precinct": "Wola"}, 30),
    ],
)
def test_a_parcel_gets_the_price_of_its_zoning_and_precinct(stated, truth_pln_m2):
    land = valued(**stated)
    assert land.value_pln / 1000 == pytest.approx(truth_pln_m2, rel=0.05)
    assert codes(land) == []


def test_a_precincts_name_in_two_communes_is_refused():
    with pytest.raises(InputError, match=r"2 communes.*020101_1\.0002, 020102_2\.0001"):
        valued(zoning="MN", precinct="Wola")


@pytest.mark.parametrize(
    ("stated", "code"),
    [
        ({"precinct": "Leśnica"}, "parcel_zoning_unknown"),
        ({"zoning": "P", "precinct": "Leśnica"}, "zoning_outside_sample"),
        ({"zoning": "MN"}, "parcel_place_unknown"),
        ({"zoning": "MN", "precinct": "Dolna"}, "location_outside_sample"),
    ],
)
def test_what_cannot_be_allowed_for_is_named_and_widens_the_interval(stated, code):
    land, known = valued(**stated), valued(zoning="MN", precinct="Leśnica")
    assert codes(land)[0] == code
    assert land.log_std_error > 2 * known.log_std_error


def test_a_zoning_that_no_sale_can_be_compared_with_is_said_to_be_unused():
    unzoned = changed(MARKET, lambda _: {"zoning": None})
    zoned, plain = (valued(unzoned, precinct="Leśnica", zoning=each) for each in ("MN", None))
    assert zoned.value_pln == pytest.approx(plain.value_pln)
    assert "zoning_unused" in codes(zoned) and "zoning_unused" not in codes(plain)
