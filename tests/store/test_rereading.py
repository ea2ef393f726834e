"""A file that older readers stored is read again: same bytes, other rows."""

from datetime import date

import pandas as pd
import pytest

from schemas.batch import Batch, Rejection
from wycena.errors import InputError
from wycena.intake.ingestion import ingest_file
from wycena.readers.options import ReadOptions
from wycena.store.withdrawal import withdraw


@pytest.fixture
def read(store, monkeypatch):
    """Ingests a file whose bytes follow from its name, as readers of some version see it."""

    def ingest(version, name, rows, rejections=(), kind="deeds", **flags):
        def batches(*_):
            if isinstance(rows, InputError):
                raise rows
            frame = pd.DataFrame(
                [{"line": line, "market": "m"} | row for line, row in enumerate(rows, start=2)]
            )
            if "sale_date" in frame:
                frame["sale_date"] = pd.to_datetime(frame["sale_date"])
            yield Batch(kind, frame, tuple(rejections))

        path = store.folder / name
        path.write_text(name)
        monkeypatch.setattr("wycena.store.files.READER_VERSION", version)
        monkeypatch.setattr("wycena.readers.recognise.read_file", batches)
        return ingest_file(store.workspace, path, ReadOptions(market="m"), **flags)

    return ingest


def misread(rows):
    """A deposit as the price, the building's area, and land use as zoning."""
    return [
        {"sale_date": row["sale_date"], "area_m2": 150.0 + n, "price_pln": 9e3 + n, "zoning": "R"}
        for n, row in enumerate(rows)
    ]


def workbook(store, **changes):
    columns = {"sale_id", "sale_date", "area_m2", "price_pln"}
    return [sale.model_dump(include=columns) | changes for sale in store.market.sales]


@pytest.mark.parametrize("again", [False, True])
def test_wrong_rows_are_corrected_and_keep_their_ids_and_grades(store, read, extract, again):
    read(1, "a.csv", misread(extract[:5]), [Rejection(7, "bad cell", subject="m")])
    graded = workbook(store, **{"feature:region": 3.0})
    read(1, "grades.xlsx", graded)
    ids = [sale.sale_id for sale in store.market.sales]

    result = read(2, "a.csv", extract, again=again)
    read(2, "grades.xlsx", graded)

    sales = store.market.sales
    assert [(s.area_m2, s.price_pln, s.zoning) for s in sales] == [
        (row["area_m2"], row["price_pln"], None) for row in extract
    ]
    assert [(s.sale_id, s.features) for s in sales[:5]] == [(id, {"region": 3}) for id in ids]
    assert store.market.warnings == ()
    assert "An earlier wycena misread" in result.warnings[0].message
    assert [read(2, *each).status for each in (("a.csv", []), ("grades.xlsx", []))] == [
        "unchanged"
    ] * 2


def test_a_file_that_was_read_rightly_changes_nothing(store, read, extract):
    read(1, "a.csv", extract)
    before = store.market
    result = read(2, "a.csv", extract)
    assert (store.market, result.warnings, result.tables[0].unchanged) == (before, (), 6)


def test_a_sale_of_several_rows_keeps_the_id_of_the_row_that_had_its_price(store, read, extract):
    read(1, "a.csv", [extract[0] | {"line": 3}])
    [before] = store.market.sales
    read(2, "a.csv", [extract[0] | {"parcels": "9, 10/1", "area_m2": 1700.0}])
    assert [(s.sale_id, s.area_m2) for s in store.market.sales] == [(before.sale_id, 1700)]


def test_a_later_correction_stands_until_it_is_withdrawn(store, read, extract):
    gross = [row | {"price_pln": row["price_pln"] * 1.23} for row in extract[:2]]
    read(1, "a.csv", gross)
    read(1, "b.csv", [extract[0] | {"price_pln": 99_000.0}])
    read(2, "a.csv", extract[:2])
    assert store.prices == [99_000, 202_000]
    withdraw(store.workspace, file="b.csv")
    assert store.prices == [100_000, 202_000]
    withdraw(store.workspace, file="a.csv")
    with pytest.raises(InputError, match="withdrawn"):
        _ = store.market


def test_a_later_replacement_stands(store, read, extract):
    read(1, "a.csv", misread(extract[:2]), [Rejection(4, "bad cell", subject="m")])
    read(1, "b.csv", extract[5:], replace=True)
    read(2, "a.csv", extract[:3])
    assert store.prices == [extract[5]["price_pln"]]


@pytest.mark.parametrize("left", [0, 1])
def test_rows_that_are_no_sales_end_and_their_ids_are_remembered(store, read, extract, left):
    read(1, "other.csv", extract[5:])
    read(1, "a.csv", extract[:3])
    ids = [sale.sale_id for sale in store.market.sales]
    result = read(2, "a.csv", extract[:left], [Rejection(4, "a flat")])
    assert result.tables[0].withdrawn == 3 - left
    assert [sale.sale_id for sale in store.market.sales] == [*ids[:left], ids[3]]
    assert set(store.market.former_sale_ids) == set(ids[left:3])


@pytest.mark.parametrize("order", ["ab", "ba"])
def test_two_villages_sales_that_were_taken_for_one_are_parted(store, read, extract, order):
    files = {"a": extract[0], "b": extract[0] | {"sale_date": "2020-07-09"}}
    for name, row in files.items():
        read(1, f"{name}.csv", [row])
    for name in order:
        read(2, f"{name}.csv", [files[name] | {"precinct": name * 3}])
    assert [(s.sale_date, s.precinct) for s in store.market.sales] == [
        (date(2020, 1, 1), "aaa"),
        (date(2020, 7, 9), "bbb"),
    ]


def test_the_sales_of_a_file_that_is_now_refused_are_left_out(store, read, extract):
    read(1, "a.csv", extract)
    for _ in range(2):
        with pytest.raises(InputError, match="stored 6 of its sales, which valuations now leave"):
            read(2, "a.csv", InputError("a.csv", "two prices", "Choose one."))
    assert {sale.flags for sale in store.market.sales} == {("reading_refused",)}
    read(2, "a.csv", extract)
    assert {sale.flags for sale in store.market.sales} == {()}


def test_a_year_that_is_now_rejected_ends_and_a_corrected_one_stays(read, wycena):
    def years(amounts):
        line = {"plant": "P", "item": "power", "side": "revenue"}
        return [line | {"year": year, "amount_pln": pln} for year, pln in amounts.items()]

    read(1, "a.csv", years({2019: 1.0, 2020: 0.0, 2021: 3.0}), kind="statements")
    read(1, "b.csv", years({2021: 33.0}), kind="statements")
    read(2, "a.csv", years({2019: 1000.0, 2021: 3000.0}), kind="statements")
    shown = wycena("show", "statements", "--json").json
    assert {row["year"]: row["revenue_pln"] for row in shown} == {2019: 1000, 2021: 33}
