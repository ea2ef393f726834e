"""Which rows are one sale. Each expectation follows from the rules in docs/store.md."""

from datetime import date

import pytest

PLOT = {"sale_date": "2024-02-12", "parcels": "31", "area_m2": 1200.0, "price_pln": 96_000.0}


def flags(store):
    return [sale.flags for sale in store.market.sales]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"precinct": "Wólka"}, {"precinct": "Wólka Nowa"}),
        ({"precinct": "0003"}, {"precinct": "obr. 4"}),
        ({"locality_name": "Łęg"}, {"locality_name": "Ług"}),
        ({"teryt": "142608_2.0003"}, {"teryt": "142608_2.0004"}),
        ({"deed_hash": "a", "share": 0.5}, {"deed_hash": "b", "share": 0.5}),
    ],
)
@pytest.mark.parametrize("day", ["2024-02-12", "2024-02-13", "2024-08-01"])
def test_the_place_or_the_deed_tells_sales_apart(store, first, second, day):
    store.deeds("a.csv", [PLOT | first])
    [stored] = store.market.sales
    store.deeds("b.csv", [PLOT | second | {"sale_date": day}])
    assert {flag for each in flags(store) for flag in each} <= {"fractional_share"}
    assert stored in store.market.sales
    assert len({sale.sale_id for sale in store.market.sales}) == 2


@pytest.mark.parametrize("written", ["ŁĘG", "0012 Łęg", "obręb Leg", "12", None])
def test_one_precinct_written_in_another_way_is_the_same_sale(store, written):
    store.deeds("a.csv", [PLOT | {"precinct": "Łęg (12)"}])
    store.deeds("b.csv", [PLOT | {"precinct": written}])
    assert [sale.precinct for sale in store.market.sales] == [written or "Łęg (12)"]


def test_a_precinct_and_another_village_in_another_month_are_two_sales(store):
    store.deeds("a.csv", [PLOT | {"precinct": "Łęg"}])
    store.deeds("b.csv", [PLOT | {"locality_name": "Ług", "sale_date": "2024-09-09"}])
    assert flags(store) == [(), ()]


def test_equal_shares_are_duplicates_only_within_one_deed(store):
    deeds = zip("abb", ("02", "09", "16"), strict=True)
    store.deeds("a.csv", [PLOT | {"deed_hash": d, "sale_date": f"2024-02-{n}"} for d, n in deeds])
    assert sorted(flags(store)) == [(), (), ("duplicate",)]


def test_one_days_sale_of_a_whole_parcel_is_suspect_under_two_deed_numbers(store):
    store.deeds("a.csv", [PLOT | {"deed_hash": "a"}])
    store.deeds("b.csv", [PLOT | {"deed_hash": "rep a"}])
    assert flags(store) == [(), ("likely_duplicate",)]


def test_a_cell_that_was_not_understood_is_mended_by_a_workbook(store):
    store.deeds("a.csv", [PLOT | {"flags": "cell_not_understood", "feature:grid": 1.0}])
    named = PLOT | {"sale_id": store.market.sales[0].sale_id}
    store.deeds("grades.xlsx", [named | {"feature:grid": 2.0}])
    assert flags(store) == [("cell_not_understood",)]
    store.deeds("grades.xlsx", [named | {"feature:region": 2.0}])
    assert flags(store) == [()]


def test_a_correction_finds_the_parcel_of_its_own_village(store):
    store.deeds("a.csv", [PLOT | {"precinct": "Łęg"}, PLOT | {"precinct": "Ług"}])
    store.deeds("b.csv", [PLOT | {"precinct": "Ług", "price_pln": 99_000.0}])
    prices = {sale.precinct: sale.price_pln for sale in store.market.sales}
    assert prices == {"Łęg": 96_000, "Ług": 99_000}


def test_a_file_edited_in_place_may_correct_its_place_and_empty_its_cells(store):
    store.deeds("a.csv", [PLOT | {"precinct": "Łęg", "zoning": "MN"}])
    [before] = store.market.sales
    store.deeds("a.csv", [PLOT | {"precinct": "Ług", "zoning": None}])
    [after] = store.market.sales
    assert (after.sale_id, after.precinct, after.zoning) == (before.sale_id, "Ług", None)


@pytest.mark.parametrize("order", ["ab", "ba", "abb"])
def test_the_fuller_facts_stay(store, order):
    other = PLOT | {"parcels": "40/2", "price_pln": 120_000.0}
    files = {
        "a": [PLOT | {"flags": "not_bare_land"}, other],
        "b": [PLOT | {"sale_date": "2024-02-01"}, other | {"parcels": None}],
    }
    for turn, name in enumerate(order):
        store.deeds(f"{name}.csv", [row | {"line": 9 + turn} for row in files[name]])
    assert sorted((s.parcels, s.sale_date, s.flags) for s in store.market.sales) == [
        ("31", date(2024, 2, 12), ("not_bare_land",)),
        ("40/2", date(2024, 2, 12), ()),
    ]


@pytest.mark.parametrize(
    ("second", "is_flagged"),
    [
        ({"sale_date": "2024-02-13", "area_m2": 1212.0}, True),
        ({"sale_date": "2024-02-01", "area_m2": 1212.0}, True),
        ({"sale_date": "2024-02-11", "area_m2": 1203.0, "parcels": None}, True),
        ({"sale_date": "2024-02-13", "area_m2": 1212.0, "parcels": "32"}, False),
        ({"sale_date": "2024-02-13", "area_m2": 1300.0}, False),
        ({"sale_date": "2024-02-25", "area_m2": 1212.0}, False),
    ],
)
def test_another_sources_near_copy_is_flagged(store, second, is_flagged):
    store.deeds("a.csv", [PLOT])
    store.deeds("b.csv", [PLOT | second])
    found = {sale.source.file_name: sale.flags for sale in store.market.sales}
    assert found == {"a.csv": (), "b.csv": ("likely_duplicate",) * is_flagged}


def test_grading_both_keeps_the_near_copy_flagged(store):
    store.deeds("a.csv", [PLOT | {"sale_date": "2024-02-29"}])
    store.deeds("b.csv", [PLOT | {"sale_date": "2024-03-02", "area_m2": 1212.0}])
    columns = {"sale_id", "sale_date", "area_m2", "price_pln"}
    graded = [s.model_dump(include=columns) | {"feature:region": 2.0} for s in store.market.sales]
    store.deeds("grades.xlsx", graded)
    assert flags(store) == [(), ("likely_duplicate",)]
