"""Which sales are in force after each kind of re-sending. docs/store.md states the rules."""

import hashlib
from collections import Counter

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from schemas.batch import Batch, Rejection
from wycena.store.database import reading, scalar

KEY = "3005/PL.PZGiK.RCN/0b6f2c1e-7a55-4f0e-9d7c-"


def codes(outcome):
    return [warning.code for warning in outcome.warnings]


def counts(result):
    [table] = result.tables
    return table.model_dump(exclude={"kind", "subjects", "flags"}, exclude_defaults=True)


def changed(rows, index, **values):
    return [row | values if place == index else row for place, row in enumerate(rows)]


def without(rows, *names):
    return [{name: value for name, value in row.items() if name not in names} for row in rows]


def prices(rows):
    return sorted(row["price_pln"] for row in rows)


def registered(rows, version="2021-01-01T00:00:00"):
    return [
        row
        | {"sale_id": f"{KEY}{index}", "version": version, "zoning": "U", "flags": "vat_unknown"}
        for index, row in enumerate(rows)
    ]


def workbook(store, **values):
    return [
        {
            "sale_id": sale.sale_id,
            "sale_date": sale.sale_date.isoformat(),
            "area_m2": sale.area_m2,
            "price_pln": sale.price_pln,
            "feature:access": 2.0,
            "feature:slope": 0.5,
        }
        | values
        for sale in store.market.sales
    ]


def test_a_sale_knows_its_file_and_line_and_takes_its_id_from_its_content(store, extract):
    assert counts(store.deeds("a.csv", extract)) == {"added": 6}
    first = store.market.sales[0]
    content = (store.folder / "a.csv").read_bytes()
    assert (first.source.file_name, first.source.line) == ("a.csv", 2)
    assert first.source.sha256 == hashlib.sha256(content).hexdigest()
    # Engagement files hold these ids, so the recipe may never change.
    assert first.sale_id == "S" + hashlib.md5(b"2020-01-01|100000|10000000|10/1").hexdigest()[:8]


@pytest.mark.parametrize("name", ["a.xlsx", "copy.xlsx"])
def test_a_resaved_extract_changes_no_row(store, extract, name):
    store.deeds("a.csv", extract)
    before = store.market
    noisy = [row | {"area_m2": row["area_m2"] * (1 + 2e-16)} for row in reversed(extract)]
    result = store.deeds(name, noisy)
    assert (counts(result), result.warnings) == ({"unchanged": 6}, ())
    assert store.market == before


@pytest.mark.parametrize(
    "correction",
    [{"price_pln": 333000.0}, {"area_m2": 3100.0}, {"sale_date": "2020-09-01"}, {"parcels": "9"}],
)
@pytest.mark.parametrize(("name", "lacks"), [("a.csv", ""), ("b.csv", ""), ("b.csv", "parcels")])
def test_a_correction_supersedes_the_sale_and_keeps_its_id(store, extract, correction, name, lacks):
    store.deeds("a.csv", without(extract, lacks))
    ids = {sale.sale_id for sale in store.market.sales}
    result = store.deeds(name, changed(without(extract, lacks), 2, **correction))
    assert counts(result) == {"corrected": 1, "unchanged": 5}
    assert {sale.sale_id for sale in store.market.sales} == ids
    [sale] = [sale for sale in store.market.sales if sale.row_id > 2 * 10**9]
    assert correction.items() <= sale.model_dump(mode="json").items()
    with reading(store.workspace) as connection:
        assert scalar(connection, "SELECT count(*) FROM sales") == 7


def test_a_file_of_one_corrected_row_leaves_the_rest(store, extract):
    store.deeds("a.csv", extract)
    result = store.deeds("fix.csv", [extract[2] | {"price_pln": 333000.0}])
    assert codes(result) == ["rows_corrected"]
    assert store.prices == prices(changed(extract, 2, price_pln=333000.0))


def test_a_possible_correction_without_parcels_is_reported_until_it_is_settled(store, extract):
    rows = without(extract, "parcels")
    store.deeds("a.csv", rows)
    doubted = store.market.sales[2].sale_id
    assert codes(store.deeds("fix.csv", [rows[2] | {"price_pln": 333000.0}])) == ["sales_in_doubt"]
    assert len(store.market.sales) == 7
    assert doubted in store.market.warnings[0].message
    store.deeds("a.csv", rows, again=True)
    assert (len(store.market.sales), store.market.warnings) == (7, ())


def test_equal_plots_sold_in_one_month_and_a_resale_are_different_sales(store, extract):
    store.deeds("a.csv", extract)
    neighbour = extract[0] | {"parcels": "10/2"}
    resale = extract[1] | {"sale_date": "2021-05-01", "price_pln": 250000.0}
    result = store.deeds("b.csv", [neighbour, resale])
    assert (counts(result), result.warnings) == ({"added": 2}, ())
    assert not any(sale.flags for sale in store.market.sales)


def test_a_row_deleted_from_a_resent_file_is_withdrawn(store, extract):
    store.deeds("a.csv", extract)
    result = store.deeds("elsewhere/a.xlsx", extract[1:])
    assert (counts(result), codes(result)) == ({"unchanged": 5, "withdrawn": 1}, ["rows_withdrawn"])
    assert store.prices == prices(extract[1:])


def test_a_row_that_another_file_lacks_stays_with_a_warning(store, extract):
    store.deeds("a.csv", extract)
    store.deeds("b.csv", extract[:2] + extract[3:])
    assert store.prices == prices(extract)
    assert codes(store.market) == ["sales_in_doubt"]
    store.deeds("b.csv", extract[:2] + extract[3:], replace=True)
    assert (len(store.market.sales), store.market.warnings) == (5, ())


def test_a_file_overwritten_with_other_sales_warns_that_the_old_ones_stay(store, extract):
    store.deeds("a.csv", extract[:3])
    store.deeds("a.csv", extract[3:])
    assert (len(store.market.sales), codes(store.market)) == (6, ["sales_in_doubt"])


def test_periodic_exports_in_the_inbox_add_up(store, extract):
    for rows in (extract[:2], extract[2:5], extract[3:]):
        store.deeds("home/inbox/export.csv", rows)
    assert (store.prices, store.market.warnings) == (prices(extract), ())


def test_undoing_an_edit_puts_the_first_rows_back(store, extract):
    edited = [
        *changed(extract, 2, price_pln=333000.0)[1:],
        extract[0] | {"parcels": "77"} | {"area_m2": 9.0, "price_pln": 950.0},
    ]
    store.deeds("a.csv", extract)
    ids = [sale.sale_id for sale in store.market.sales]
    store.deeds("a.csv", edited)
    assert store.prices == prices(edited)
    assert store.deeds("a.csv", extract).status == "stored"
    assert store.prices == prices(extract)
    assert [sale.sale_id for sale in store.market.sales] == ids
    result = store.deeds("a.csv", extract)
    assert (result.status, result.warnings) == ("unchanged", ())


def test_an_old_file_does_not_undo_another_files_correction_unless_asked(store, extract):
    corrected = changed(extract, 2, price_pln=333000.0)
    store.deeds("a.csv", extract)
    store.deeds("b.csv", corrected)
    result = store.deeds("a.csv", extract)
    assert (result.status, codes(result)) == ("unchanged", ["file_superseded"])
    assert "b.csv" in result.warnings[0].message
    assert store.prices == prices(corrected)
    store.deeds("a.csv", extract, again=True)
    assert store.prices == prices(extract)


def test_a_row_that_is_now_rejected_is_not_valued_at_its_old_price(store, extract):
    store.deeds("a.csv", extract)
    result = store.deeds("a.csv", changed(extract, 2, price_pln=-5.0))
    [row] = result.rejections
    assert (row.line, row.column, row.cell) == (4, "price_pln", "-5")
    assert row.reason == "price_pln must be above 0"
    assert (len(store.market.sales), codes(store.market)) == (5, ["rejected_rows"])
    store.deeds("a.csv", changed(extract, 2, price_pln=333000.0))
    assert (len(store.market.sales), store.market.warnings) == (6, ())


def test_grading_or_copying_a_file_does_not_settle_its_rejections(store, extract):
    store.deeds("a.csv", extract, [Rejection(9, "no date", subject="m")])
    store.deeds("copy.csv", extract)
    store.deeds("graded.xlsx", workbook(store))
    assert codes(store.market) == ["rejected_rows"]


def test_twins_in_one_file_stay_twins_with_ids_of_their_own(store, extract):
    store.deeds("a.csv", [*extract, extract[0]])
    assert counts(store.deeds("a.xlsx", [*extract, extract[0]])) == {"unchanged": 7}
    first, second = store.market.sales[:2]
    assert (first.flags, second.flags) == ((), ("duplicate",))
    assert second.sale_id == f"{first.sale_id}~2"


def test_a_users_own_ids_are_kept_but_may_start_again_in_another_file(store, extract):
    numbered = [row | {"sale_id": str(index % 3)} for index, row in enumerate(extract)]
    store.deeds("a.csv", numbered[:3])
    store.deeds("b.csv", numbered[3:])
    store.deeds("b.csv", changed(numbered, 3, price_pln=444000.0)[3:])
    assert [sale.sale_id for sale in store.market.sales] == ["0", "1", "2", "0~2", "1~2", "2~2"]
    assert store.prices == prices(changed(extract, 3, price_pln=444000.0))


def test_a_graded_workbook_keeps_what_it_lacks_and_a_newer_version_keeps_the_grades(store, extract):
    store.deeds("county.gml", registered(extract))
    result = store.deeds("graded.xlsx", workbook(store, flags="duplicate")[:4])
    assert (counts(result), result.warnings) == ({"corrected": 4}, ())
    sale = store.market.sales[0]
    assert sale.features == {"access": 2, "slope": 0.5}
    assert (sale.parcels, sale.zoning, sale.flags) == ("10/1", "U", ("vat_unknown",))
    assert store.deeds("county.gml", registered(extract)).warnings == ()

    newer = registered(changed(extract, 0, price_pln=111000.0)[:1], "2022-01-01T00:00:00")
    store.deeds("county.gml", newer)
    latest = store.market.sales[0]
    assert (latest.sale_id, latest.price_pln) == (sale.sale_id, 111000)
    assert latest.features == sale.features
    assert len(store.market.sales) == 6


def test_an_older_version_never_supersedes_a_newer(store, extract):
    newer = registered(changed(extract, 0, price_pln=111000.0), "2022-01-01T00:00:00")
    store.deeds("new.gml", newer + registered(extract[:1], "2020-01-01T00:00:00"))
    assert counts(store.deeds("old.gml", registered(extract))) == {"outdated": 6}
    assert store.prices == prices(newer)


@pytest.mark.parametrize("extra", [{}, {"version": "2021-01-01T00:00:00"}])
def test_a_workbook_made_before_a_newer_version_gives_only_its_grades(store, extract, extra):
    store.deeds("county.gml", registered(extract))
    stale = workbook(store, **extra)
    store.deeds("later.gml", registered([extract[0] | {"price_pln": 111000.0}], "2022"))
    store.deeds("graded.xlsx", stale)
    sale = store.market.sales[0]
    assert (sale.price_pln, sale.features["access"]) == (111000, 2)


def test_the_same_version_again_does_not_undo_an_appraisers_correction(store, extract):
    store.deeds("county.gml", registered(extract))
    store.deeds("graded.xlsx", workbook(store, price_pln=81300.0)[:1])
    store.deeds("next-day.gml", registered(extract))
    assert store.market.sales[0].price_pln == 81300


def test_an_extract_keeps_grades_that_it_has_no_column_for(store, extract):
    store.deeds("a.csv", extract)
    store.deeds("graded.xlsx", workbook(store))
    store.deeds("a.csv", changed(extract, 2, price_pln=333000.0)[1:])
    assert [sale.features for sale in store.market.sales] == [{"access": 2, "slope": 0.5}] * 5


def test_a_file_without_parcels_whose_every_price_is_edited_is_not_doubled(store, extract):
    rows = without(extract, "parcels")
    store.deeds("a.csv", rows)
    net = [row | {"price_pln": row["price_pln"] / 1.23} for row in rows]
    assert counts(store.deeds("a.csv", net)) == {"corrected": 6}


SALES = st.fixed_dictionaries(
    {
        "sale_date": st.sampled_from(["2020-01-01", "2020-02-01"]),
        "parcels": st.sampled_from(["1", "2", None]),
        "area_m2": st.sampled_from([1000.0, 2000.0]),
        "price_pln": st.sampled_from([50_000.0, 60_000.0]),
    }
)


@settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(rows=st.lists(SALES, min_size=6, max_size=9), new=st.lists(SALES, max_size=4))
def test_a_file_edited_in_place_is_what_is_in_force_however_alike_its_sales(store, rows, new):
    """The first sending replaces what the last example left."""
    store.deeds("a.csv", rows, replace=True)
    edited = new + rows[2:]
    store.deeds("a.csv", edited)
    sales = store.market.sales
    stored = Counter((str(sale.sale_date), sale.area_m2, sale.price_pln) for sale in sales)
    assert stored == Counter((r["sale_date"], r["area_m2"], r["price_pln"]) for r in edited)
    assert len({sale.sale_id for sale in sales}) == len(sales)


def test_batches_that_spill_to_disk_are_stored_alike(store, extract, monkeypatch):
    monkeypatch.setattr("wycena.store.staging._ROWS_IN_MEMORY", 1)
    rows = [row | {"market": "m", "line": line} for line, row in enumerate(extract)]
    frames = [
        pd.DataFrame(rows[:2]),
        pd.DataFrame(rows[2:4]).assign(zoning="U"),
        pd.DataFrame(rows[4:]),
    ]
    batches = [
        Batch("deeds", frame.astype({"sale_date": "datetime64[s]"}), (Rejection(9, "a flat"),))
        for frame in frames
    ]
    assert counts(store.send("county.gml", *batches)) == {
        "added": 6,
        "rejected": 3,
        "passed_over": {"a flat": 3},
    }
    assert [sale.zoning for sale in store.market.sales] == [None, None, "U", "U", None, None]
    assert store.market.warnings == ()


def test_a_register_read_again_in_the_right_unit_corrects_its_graded_sales_too(store, extract):
    store.deeds("county.gpkg", registered([extract[0] | {"area_m2": 0.1}]))
    store.deeds("graded.xlsx", workbook(store))
    store.deeds("county.gpkg", registered(extract[:1]))
    [sale] = store.market.sales
    assert (sale.area_m2, sale.features["access"]) == (1000, 2)


@pytest.mark.parametrize(("first", "second"), [(slice(4), slice(2, 6)), (slice(3, 6), slice(3))])
def test_extracts_of_one_name_for_two_periods_add_up(store, extract, first, second):
    store.deeds("spring/a.csv", extract[first])
    store.deeds("autumn/a.csv", extract[second])
    assert (store.prices, store.market.warnings) == (prices(extract), ())


def test_a_market_spelt_in_two_ways_is_reported_until_it_is_mended(store, extract):
    store.deeds("a.csv", changed(extract, 2, market="M"))
    assert (len(store.market.sales), codes(store.market)) == (5, ["similar_name"])
    store.deeds("a.csv", extract)
    assert (store.prices, store.market.warnings) == (prices(extract), ())


def test_a_sale_moved_to_another_market_leaves_the_first(store, extract):
    store.deeds("a.csv", extract)
    store.deeds("a.csv", changed(extract, 2, market="n"))
    assert store.prices == prices(extract[:2] + extract[3:])


def test_a_market_deleted_from_a_file_is_withdrawn(store, extract):
    others = [row | {"market": "n"} for row in extract[2:]]
    store.deeds("older.csv", extract[:1])
    store.deeds("a.csv", extract[1:2] + others)
    assert counts(store.deeds("a.csv", others)) == {"unchanged": 4, "withdrawn": 1}
    assert store.prices == prices(extract[:1])


def test_a_workbook_made_before_its_extract_was_corrected_gives_only_grades(store, extract):
    store.deeds("a.csv", extract)
    graded, corrected = workbook(store), changed(extract, 2, price_pln=333000.0)
    store.deeds("a.csv", corrected)
    store.deeds("grades.xlsx", graded)
    assert store.prices == prices(corrected)
    assert {sale.features["access"] for sale in store.market.sales} == {2}


def test_a_gross_price_repeats_a_sale_whose_vat_is_stated(store, extract):
    net = extract[0] | {"parcels": "226101_1.0091.10/1", "vat_pln": 23000.0, "feature:access": 2.0}
    store.deeds("register.gml", registered([net]))
    store.deeds("a.csv", [extract[0] | {"price_pln": 123000.0}])
    assert [sale.price_pln for sale in store.market.sales if "duplicate" in sale.flags] == [123000]


def test_parcels_joined_by_a_word_still_show_a_duplicate(store, extract):
    store.deeds("a.csv", [extract[0] | {"parcels": text} for text in ("1, 2", "dz. 2 i 1")])
    assert sorted(sale.flags for sale in store.market.sales) == [(), ("duplicate",)]


def test_grading_a_doubted_sale_does_not_confirm_it(store, extract):
    store.deeds("a.csv", extract)
    store.deeds("b.csv", extract[:2] + extract[3:])
    for name in ("grades.xlsx", "copy.ods"):
        store.deeds(name, workbook(store))
        assert codes(store.market) == ["sales_in_doubt"]
