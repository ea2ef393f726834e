from datetime import date

import pytest

from schemas.batch import Rejection
from wycena.errors import InputError

KRS, NIP = "0000123456", "5260250995"


def codes(outcome):
    return [warning.code for warning in outcome.warnings]


def year(number, plant="A", extra=None, **amounts):
    return [
        {"plant": plant, "year": number, "item": item, "amount_pln": float(amount)}
        | {"side": "revenue" if item == "sales" else "expense"}
        | (extra or {})
        for item, amount in amounts.items()
    ]


def filing(number, version, plant="Wiatr sp. z o.o.", sales=900, **extra):
    return year(number, plant, {"version": version} | extra, sales=sales, costs=100)


def items(**amounts):
    common = {"catalogue": "c", "unit": "MW", "phase": "construction", "currency": "PLN"}
    return [
        common | {"item": item, "amount": float(amount), "scaling": 1.0}
        for item, amount in amounts.items()
    ]


def points(**values):
    common = {"series": "s", "unit": "PLN/EUR", "frequency": "daily"}
    return [
        common | {"observed_on": f"2021-01-{day[1:]}", "value": value}
        for day, value in values.items()
    ]


def add_plant(store, **extra):
    store.rows("plants.csv", "comparables", [{"plant": "A", "technology": "pv"} | extra])


def lines(store):
    [plant] = store.evidence(plants=("A",)).comparables
    return [(line.year, line.item, line.amount_pln) for line in plant.statement]


def catalogue(store):
    return {item.item: item.amount for item in store.evidence(catalogues=("c",)).catalogue_items}


def test_a_plant_year_is_superseded_whole_and_a_lost_line_is_reported(store):
    add_plant(store)
    store.rows("a.csv", "statements", year(2019, sales=900, tax=10) + year(2020, sales=950, tax=11))
    result = store.rows("b.csv", "statements", year(2020, sales=960))
    assert lines(store) == [(2019, "sales", 900), (2019, "tax", 10), (2020, "sales", 960)]
    assert codes(result) == ["rows_corrected", "rows_withdrawn"]
    assert codes(store.evidence(plants=("A",))) == ["statement_line_missing"]


def test_a_year_deleted_from_a_resent_table_is_withdrawn(store):
    add_plant(store)
    store.rows("a.csv", "statements", year(2019, sales=900) + year(2020, sales=950))
    store.rows("a.csv", "statements", year(2020, sales=950))
    assert lines(store) == [(2020, "sales", 950)]
    store.rows("a.csv", "statements", year(2021, sales=970))
    assert lines(store) == [(2020, "sales", 950), (2021, "sales", 970)]


def test_a_rejected_statement_line_warns_until_its_year_is_sent_again(store):
    add_plant(store)
    store.rows(
        "a.csv", "statements", year(2019, sales=900, fee=0), [Rejection(3, "no", subject="A")]
    )
    store.rows("b.csv", "statements", year(2020, sales=950, fee=0))
    assert codes(store.evidence(plants=("A",))) == ["rejected_rows"]
    store.rows("c.csv", "statements", year(2019, sales=900, tax=1) + year(2020, sales=950, tax=1))
    assert codes(store.evidence(plants=("A",))) == []


@pytest.mark.parametrize("step", [1, -1])
def test_filings_link_by_krs_or_nip_and_the_newest_wins_in_either_order(store, step):
    sendings = [
        ("plants.csv", "comparables", [{"plant": "A", "technology": "pv", "nip": NIP}]),
        ("2018.xml", "statements", filing(2018, "2019-03-01", "Old name", 800, krs=KRS)),
        ("2019.xml", "statements", filing(2019, "2020-03-01", krs=KRS, flags="not_twelve_months")),
        ("2020.xml", "statements", filing(2019, "2021-03-01", sales=910, krs=KRS, nip=NIP)),
        ("other.xml", "statements", filing(2019, "2022-03-01", krs="0000000001")),
    ]
    for sending in sendings[::step]:
        store.rows(*sending)
    assert lines(store)[::2] == [(2018, "sales", 800), (2019, "sales", 910)]
    [plant] = store.evidence(plants=("A",)).comparables
    assert [line.flags for line in plant.statement[::2]] == [(), ("not_twelve_months",)]


def test_a_table_and_a_filing_for_one_year_are_never_summed(store):
    add_plant(store, krs=KRS)
    store.rows("a.csv", "statements", year(2019, sales=700, tax=1))
    store.rows("2019.xml", "statements", filing(2019, "2020-03-01", krs=KRS))
    assert lines(store) == [(2019, "sales", 700), (2019, "tax", 1)]
    assert codes(store.evidence(plants=("A",))) == ["two_statements"]


def test_a_catalogue_is_replaced_by_a_new_edition_and_amended_by_a_few_items(store):
    store.rows("a.csv", "catalogues", items(fence=1, cable=2, panel=3))
    assert codes(store.rows("b.csv", "catalogues", items(cable=5))) == [
        "rows_kept",
        "rows_corrected",
    ]
    assert catalogue(store) == {"fence": 1, "cable": 5, "panel": 3}
    assert "rows_withdrawn" in codes(
        store.rows("c.csv", "catalogues", items(wall=1, cable=5, panel=3))
    )
    assert catalogue(store) == {"wall": 1, "cable": 5, "panel": 3}


def test_a_catalogue_with_a_rejected_item_warns_until_it_is_mended(store):
    store.rows("a.csv", "catalogues", items(fence=1, cable=-2, panel=3))
    [warning] = store.evidence(catalogues=("c",)).warnings
    assert "line 3" in warning.message and "total may be wrong" in warning.message
    store.rows("a.csv", "catalogues", items(fence=1, cable=2, panel=3))
    assert store.evidence(catalogues=("c",)).warnings == ()


def test_a_row_given_twice_refuses_the_file_and_stores_nothing(store):
    store.rows("a.csv", "catalogues", items(fence=1))
    with pytest.raises(InputError, match=r"b.csv, line 4: 'c cable' is given twice.* line 3"):
        store.rows("b.csv", "catalogues", items(fence=9, cable=2) + items(cable=2))
    assert catalogue(store) == {"fence": 1}


def test_a_series_gives_its_last_value_on_or_before_the_date(store):
    store.rows("rates.csv", "series", points(d04=4.5, d05=4.6, d06=4.7, d07=4.8))
    store.rows("rates.csv", "series", points(d05=4.61, d07=4.8, d08=4.9))

    def on(day):
        return store.evidence(on=date(2021, 1, day), series=("s",)).series[0].value

    assert [on(day) for day in (4, 5, 6, 7, 31)] == [4.5, 4.61, 4.61, 4.8, 4.9]
    with pytest.raises(InputError, match="starts on 2021-01-04"):
        on(3)


def test_a_comparable_brings_the_catalogue_that_it_is_costed_from(store):
    add_plant(store, catalogue="c", units=2.0)
    store.rows("a.csv", "catalogues", items(fence=1))
    assert [item.item for item in store.evidence(plants=("A",)).catalogue_items] == ["fence"]


def test_an_unknown_name_suggests_the_nearest(store):
    add_plant(store, plant="PV-1")
    with pytest.raises(InputError, match=r"comparable 'PV1'.*Did you mean 'PV-1'"):
        store.evidence(plants=("PV1",))


def test_a_markets_own_features_replace_the_default_size_scale(store, extract):
    store.deeds("a.csv", [row | {"feature:size": 1.0} for row in extract])
    assert store.market.sales[0].flags == ("size_grade_disagrees",)
    common = {"market": "m", "name": "size", "label": "Wielkość"}
    scale = [common | {"grade": 1.0, "description": "mała"}, common | {"grade": 2.0}]
    store.rows("features.csv", "features", scale)
    [feature] = store.market.features
    assert (feature.low, feature.high, feature.descriptions_pl) == (1, 2, {1: "mała"})
    assert store.market.sales[0].flags == ()


def test_next_years_table_in_another_folder_keeps_the_oldest_year(store):
    add_plant(store)
    years = [year(number, sales=900, costs=100) for number in (2018, 2019, 2020)]
    store.rows("2020/pv.csv", "statements", years[0] + years[1])
    store.rows("2021/pv.csv", "statements", years[1] + years[2])
    assert {line[0] for line in lines(store)} == {2018, 2019, 2020}


def test_a_year_without_expenses_and_a_plant_spelt_otherwise_are_reported(store):
    add_plant(store)
    store.rows("pv.csv", "statements", year(2019, sales=900) + year(2020, "a", sales=9, costs=1))
    assert codes(store.evidence(plants=("A",))) == ["statement_line_missing", "similar_name"]
