"""The pricing rules. Expected values are worked by hand; named places are real register cases."""

from datetime import date, timedelta

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from benchmarks.register_files import FREE_TEXT, NAMESPACE, NOTARY, Deal, Lot, Plot


def plot(number, area=1000, **changes):
    return Plot(area, f"226101_1.0091.{number}", **changes)


def lot(number, area_m2=1000, **changes):
    return Lot([plot(number, area_m2)], **changes)


def test_every_format_gives_the_same_sale(through, layout):
    plots = [plot(1, 900), plot(2, 1600, zoning=("U", "KDW"))]
    sale = through(layout, Deal([Lot(plots, right=2, area=2500, price=500_000)], 500_000)).sale

    assert sale["sale_id"] == f"2261/{NAMESPACE}/T1"
    assert (sale["area_m2"], sale["price_pln"], sale["share"]) == (2500, 500_000, 1)
    assert sale["sale_date"] == pd.Timestamp("2024-09-09")
    assert sale["parcels"] == "226101_1.0091.1, 226101_1.0091.2"
    assert (sale["zoning"], sale["land_right"]) == ("U;KDW", "perpetual_usufruct")
    assert (sale["sale_kind"], sale["teryt"]) == ("open_market", "226101_1.0091")
    assert (sale["version"], sale["flags"]) == ("2024-11-04T12:33:42", set())


def test_the_centroid_is_weighted_by_area(through):
    # Squares of 30 m and 40 m from one corner: (900 x 15 + 1600 x 20) / 2500 = 18.2 m.
    sale = through("geopackage", Deal([Lot([plot(1, 900), plot(2, 1600)])])).sale
    assert (sale["easting_m"], sale["northing_m"]) == (478_018.2, 720_018.2)


def test_no_name_deed_number_or_free_text_is_kept(through, layout):
    flat = Deal([lot(2, kind=4)], id="T2")
    chatty = Deal([lot(3, share=f"1/2 {FREE_TEXT}")], id="T3")
    result = through(layout, Deal(), flat, chatty)

    assert (len(result.sales), len(result.rejections)) == (1, 2)
    assert not any(secret in repr(result) for secret in (NOTARY, FREE_TEXT, "7654"))


PRICED = {
    "transaction price only": (Deal([lot(1), lot(2, 500)], 300_000), 300_000, 1500, set()),
    "zeros are no prices": (Deal([Lot([plot(1, price=7000)], price=0)], 0), 7000, 1000, set()),
    "property prices": (Deal([lot(1, price=70), lot(2, 500, price=50)], ""), 120, 1500, set()),
    "parcel prices": (Deal([Lot([plot(1, price=7), plot(2, price=5)])], ""), 12, 2000, set()),
    "total copied onto each property": (
        Deal([lot(1, price=9000), lot(2, 500, price=9000, share="1/2")], 9000),
        *(9000, 1250, set()),
    ),
    "total copied onto each parcel": (
        Deal([Lot([plot(1, price=9000), plot(2, 500, price=9000)])], 9000),
        *(9000, 1500, set()),
    ),
    "twin properties": (
        Deal([lot(1, area=1000, price=500), lot(2, area=1000, price=500)], 1000),
        *(1000, 2000, set()),
    ),
    "parts come to less": (Deal([lot(1, price=400)], 1000), 400, 1000, {"prices_disagree"}),
    "parts come to more": (Deal([lot(1, price=10**6)], 1000), 1000, 1000, {"prices_disagree"}),
    "overflow marker passed over": (Deal([lot(1, price=800)], "######"), 800, 1000, set()),
    "overflow marker as area": (Deal([lot(1, area="####")]), 100_000, 1000, {"area_disagrees"}),
    "decimal comma": (Deal(price="1 234,50"), 1234.5, 1000, set()),
    "land beside a flat": (
        Deal([lot(1, price=300), lot(2, kind=4, price=700)], 1000),
        *(300, 1000, {"part_of_larger_sale"}),
    ),
    "Poznań, area without the share, 360 zł/m²": (
        Deal([lot(1, 44_837, share="584/768", area=44_837)], 12_274_128.74),
        *(12_274_128.74, 12_274_128.74 / 360, set()),
    ),
    "Gdańsk, area with the share": (
        Deal([lot(1, 235, share="1/222", area=1)], 1000),
        *(1000, 235 / 222, set()),
    ),
    "plot and a share of its road": (
        Deal([lot(1, 800), lot(2, 4900, share="1/49")], 450_000),
        *(450_000, 900, set()),
    ),
    "empty share": (Deal([lot(1, share="")]), 100_000, 1000, {"unknown_share"}),
    "hectares beside square metres": (
        Deal([Lot([plot(1, 0.0926, unit="ha", drawn_m2=926), plot(2, 74)], area=1000)]),
        *(100_000, 1000, set()),
    ),
    "outline of a parcel divided since": (
        Deal([Lot([plot(1, drawn_m2=400)])]),
        *(100_000, 1000, {"area_disagrees"}),
    ),
    "property's area a little off": (Deal([lot(1, area=1100)]), 100_000, 1000, {"area_disagrees"}),
    "only the property has an area": (
        Deal([Lot([plot(1, "", drawn_m2=1000)], share="1/4", area=250)]),
        *(100_000, 1000 / 4, set()),
    ),
    "VAT amount": (Deal(price=123_000, vat=23_000, seller=4), 100_000, 1000, set()),
    "VAT rate": (Deal(price=123_000, vat=23), 100_000, 1000, {"vat_from_rate"}),
    "VAT on one property": (
        Deal([lot(1, price=1230, vat=230), lot(2, 500, price=500)], 1730),
        *(1500, 1500, set()),
    ),
    "VAT rate on one property": (
        Deal([lot(1, price=1230, vat=23), lot(2, 500, price=500)], 1730),
        *(1500, 1500, {"vat_from_rate"}),
    ),
    "VAT copied onto each parcel": (
        Deal([Lot([plot(1, vat=230), plot(2, 500, vat=230)])], 1230),
        *(1000, 1500, set()),
    ),
    "net property price": (Deal([lot(1, price=1000)], 1230, vat=230), 1000, 1000, set()),
    "Gdańsk, a company states no VAT": (
        Deal(price=3_874_500, seller=4),
        *(3_874_500, 1000, {"vat_unknown"}),
    ),
    "the whole's VAT is not the land's": (
        Deal([lot(1, price=300), lot(2, kind=4, price=700)], 1000, vat=100),
        *(300, 1000, {"part_of_larger_sale", "vat_unknown"}),
    ),
    "no kind of sale": (Deal(kind=""), 100_000, 1000, {"unknown_sale_kind"}),
}
REJECTED = {
    "flat": (Deal([Lot(kind=4)]), "not a sale of undeveloped land: a flat"),
    "house": (Deal([Lot(kind=2)]), "developed land"),
    "no kind of property": (Deal([Lot(kind="")]), "kind is not stated"),
    "one price for land and a house": (Deal([lot(1), lot(2, kind=2)]), "without a price of its"),
    "land carries the total": (Deal([lot(1, price=900), lot(2, kind=2)], 900), "seems the total"),
    "equal prices and no total": (
        Deal([lot(1, price=900), lot(2, 500, price=900, share="1/9")], ""),
        "each one's or the total",
    ),
    "no price": (Deal(price=0), "no price"),
    "some parcels priced": (Deal([Lot([plot(1, price=5), plot(2, 500)])], ""), "no price covers"),
    "overflow marker": (Deal(price="######"), "too narrow"),
    "negative price": (Deal(price=-5), "negative"),
    "VAT above the price": (Deal(vat=200_000), "VAT is more than"),
    "several shares": (Deal([Lot(share="1/2, 1/4")]), "the share"),
    "share above one": (Deal([Lot(share="3/2")]), "the share"),
    "parcel sold twice over": (Deal([lot(1, share="3/4"), lot(1, share="1/2")]), "more than the"),
    "a parcel is missing": (Deal([lot(1, area=3000)]), "a parcel may be missing"),
    "no area": (Deal([Lot([plot(1, "", drawn_m2=None)])]), "has an area"),
    "share, and only the property's area": (
        Deal([Lot([plot(1, "", drawn_m2=None)], share="1/2", area=500)]),
        "already includes it",
    ),
    "no date": (Deal(date=""), "no date"),
    **{
        f"date {day}": (Deal(date=day), "mistyped")
        for day in ("0201-05-06", "1900-01-01", "3517-05-06", "2024-02-30")
    },
}


@pytest.mark.parametrize("layout", ["gml", "geopackage"])
@pytest.mark.parametrize("case", PRICED)
def test_price_and_area(through, layout, case):
    deal, price_pln, area_m2, flags = PRICED[case]
    sale = through(layout, deal).sale
    assert (sale["price_pln"], sale["flags"]) == (price_pln, flags)
    assert sale["area_m2"] == pytest.approx(area_m2, rel=1e-6)


@pytest.mark.parametrize("layout", ["gml", "geopackage"])
@pytest.mark.parametrize("case", REJECTED)
def test_true_reason(through, layout, case):
    deal, reason = REJECTED[case]
    assert reason in through(layout, deal).reason


def test_only_unpriced_land_counts_against_the_market(through):
    result = through("gml", Deal([Lot(kind=4)]), Deal(price="", id="T2"), market="Gdańsk")
    assert [(r.row_text, r.subject) for r in result.rejections] == [("T1", None), ("T2", "Gdańsk")]


def test_a_date_next_month_is_mistyped(through):
    assert "future" in through("gml", Deal(date=str(date.today() + timedelta(30)))).reason


@pytest.mark.parametrize(
    "text",
    ["2024-10-02 00:00:00+02", "2024-10-02 02:00:00+02", "2024-10-01T22:00:00.000Z", "02.10.2024"],
)
def test_the_day_is_the_polish_one(through, text):
    assert through("wfs", Deal(date=text)).sale["sale_date"] == pd.Timestamp("2024-10-02")


def test_an_area_without_unit_or_outline_needs_the_option(through):
    deal = Deal([Lot([plot(1, 0.25, drawn_m2=None)])])
    assert "--area-unit" in through("wfs", deal).reason
    assert through("wfs", deal, area_unit="ha").sale["area_m2"] == 2500


def test_the_outline_outranks_the_option_and_a_wrong_unit(through):
    assert through("wfs", Deal(), area_unit="ha").sale["area_m2"] == 1000
    sale = through("gml", Deal([Lot([plot(1, 0.25, drawn_m2=2500)])])).sale
    assert (sale["area_m2"], sale["flags"]) == (2500, {"area_disagrees"})


def test_an_unknown_unit_is_rejected(through):
    assert "neither m2 nor ha" in through("gml", Deal([Lot([plot(1, unit="a")])])).reason


def test_two_shares_of_one_parcel_make_the_whole(through):
    sale = through("gml", Deal([lot(1, share="1/2"), lot(1, share="1/2")])).sale
    assert (sale["area_m2"], sale["share"], sale["flags"]) == (1000, 1, set())


def test_a_flat_layer_cannot_tell_two_equal_shares_from_a_repeated_row(through):
    assert "listed twice" in through("wfs", Deal([lot(1, share="1/2")] * 2)).reason


@pytest.mark.parametrize("order", [1, -1])
def test_the_newest_version_is_kept_whole(through, layout, order):
    old = Deal([Lot([plot(1), plot(2, 500)])], 1, version="2023-01-01T10:00:00")
    result = through(layout, *[old, Deal()][::order])
    assert (result.sale["price_pln"], result.sale["area_m2"]) == (100_000, 1000)
    assert ["older version" in rejection.reason for rejection in result.rejections] == [True]


def test_one_id_in_two_counties_is_two_sales(through, layout):
    other = Deal([Lot([Plot(number="020101_1.0001.5")])], 5, version="2020-01-01T00:00:00")
    ids = {sale["sale_id"][:4] for sale in through(layout, Deal(), other).sales}
    assert ids == {"2261", "0201"}


def test_teryt_is_the_unit_that_holds_every_parcel(through):
    plots = [plot(1), Plot(500, "226101_1.0092.AR_02.2/38")]
    assert through("gml", Deal([Lot(plots)])).sale["teryt"] == "226101_1"
    assert through("wfs", Deal([Lot([Plot(number="")])])).sale["teryt"] == "2261"


@pytest.mark.parametrize(
    ("changes", "flags"),
    [
        ({"deed": "Rep. A 7654/24"}, {"deed_covers_more"}),
        ({"price": 99}, set()),
        ({"deed": "7655/2024"}, set()),
        ({"date": "2024-09-10"}, set()),
    ],
)
def test_a_flat_with_the_plot_s_deed_and_price(through, layout, changes, flags):
    flat = Deal([lot(2, kind=4)], id="T2", **changes)
    assert through(layout, Deal(), flat).sale["flags"] == flags


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=25)
@given(
    st.lists(
        st.tuples(st.lists(st.integers(50, 10**6), min_size=1, max_size=3), st.integers(1, 99)),
        min_size=1,
        max_size=3,
    ),
    st.sampled_from(["gml", "wfs", "geopackage"]),
    st.booleans(),
)
def test_one_price_over_the_acquired_area(through, parts, layout, in_hectares):
    unit, m2_in_unit = ("ha", 10_000) if in_hectares else ("m2", 1)
    lots = [
        Lot(
            [plot(f"{n}/{m}", a / m2_in_unit, unit=unit, drawn_m2=a) for m, a in enumerate(areas)],
            share=f"1/{owners}",
        )
        for n, (areas, owners) in enumerate(parts)
    ]
    sale = through(layout, Deal(lots)).sale
    assert sale["price_pln"] == 100_000
    assert sale["area_m2"] == pytest.approx(sum(sum(areas) / owners for areas, owners in parts))
