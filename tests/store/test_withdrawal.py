"""After a withdrawal the store is as if the file had never come, and has lost no row."""

import io
import shutil
from datetime import date

import pytest

from data import EXAMPLES
from schemas.batch import Rejection
from wycena.errors import InputError
from wycena.monitoring.markets import market_fingerprints
from wycena.store.database import reading, scalar
from wycena.store.monitoring import market_baselines
from wycena.store.withdrawal import withdraw


def facts(store):
    return [sale.model_dump(exclude={"row_id"}) for sale in store.market.sales]


def grade(store, name, **grades):
    columns = {"sale_id", "sale_date", "area_m2", "price_pln"}
    cells = {f"feature:{feature}": float(value) for feature, value in grades.items()}
    store.deeds(name, [sale.model_dump(include=columns) | cells for sale in store.market.sales])


def baselines(workspace):
    with reading(workspace) as connection:
        return market_baselines(connection, date.max)


def stored_rows(store):
    with reading(store.workspace) as connection:
        return scalar(connection, "SELECT count(*) FROM sales")


@pytest.mark.parametrize("replace", [False, True])
def test_what_a_file_corrected_or_withdrew_comes_back(store, extract, replace):
    store.deeds("a.csv", extract, [Rejection(9, "no price", subject="m")])
    before, warnings = facts(store), store.market.warnings
    wrong = [extract[0] | {"price_pln": 9e6}, *extract[1:3], *extract[4:]]
    wrong.append(extract[0] | {"parcels": "77", "sale_date": "2021-01-05"})
    store.deeds("b.csv", wrong, replace=replace)
    rows, during = stored_rows(store), facts(store)
    fingerprint = market_fingerprints(store.workspace, date.max)

    [change] = withdraw(store.workspace, file="b.csv").tables

    assert (change.withdrawn, change.restored) == (2, 1 + replace)
    assert (facts(store), store.market.warnings) == (before, warnings)
    assert stored_rows(store) == rows + change.restored
    assert market_fingerprints(store.workspace, date.max) != fingerprint
    assert store.deeds("a.csv", extract, [Rejection(9, "no price", subject="m")]).warnings == ()
    assert store.deeds("b.csv", wrong, replace=replace).status == "stored"
    assert facts(store) == during


@pytest.mark.parametrize("order", ["bc", "cb"])
def test_two_corrections_are_withdrawn_in_either_order(store, extract, order):
    prices = {"a": 100_000.0, "b": 101_000.0, "c": 102_000.0}
    for name, price in prices.items():
        store.deeds(f"{name}.csv", [extract[0] | {"price_pln": price}])
    withdraw(store.workspace, file=f"{order[0]}.csv")
    assert store.prices == [prices[order[1]]]
    withdraw(store.workspace, file=f"{order[1]}.csv")
    assert store.prices == [prices["a"]]


def test_a_sale_stays_while_another_source_gives_it_but_not_for_its_grades(store, extract):
    store.deeds("a.csv", extract)
    store.deeds("b.csv", extract[:2])
    assert withdraw(store.workspace, file="a.csv", keep=False).tables[0].kept == 2
    grade(store, "grades.xlsx", region=3)
    withdraw(store.workspace, file="a.csv")
    assert [sale.features for sale in store.market.sales] == [{"region": 3}] * 2
    withdraw(store.workspace, file="b.csv")
    with pytest.raises(InputError, match=r"withdrawn by wycena withdraw --file b\.csv"):
        _ = store.market


def test_grades_outlive_a_withdrawn_correction_and_go_with_their_workbook(store, extract):
    store.deeds("a.csv", extract[:1])
    store.deeds("b.csv", [extract[0] | {"price_pln": 9e6}])
    grade(store, "grades.xlsx", region=3)
    withdraw(store.workspace, file="b.csv")
    assert [(s.price_pln, s.features) for s in store.market.sales] == [(100_000, {"region": 3})]
    store.deeds("a.csv", extract[:2])
    withdraw(store.workspace, file="grades.xlsx")
    assert [(s.price_pln, s.features) for s in store.market.sales] == [(100_000, {}), (202_000, {})]


def test_a_duplicate_loses_its_flag_with_the_sale_that_it_repeated(store, extract):
    store.deeds("a.csv", extract[1:2])
    store.deeds("b.csv", [extract[1] | {"sale_date": "2020-02-02", "area_m2": 2010.0}])
    [flagged] = [sale for sale in store.market.sales if sale.flags]
    withdraw(store.workspace, file="b.csv" if flagged.source.file_name == "a.csv" else "a.csv")
    assert [(s.sale_id, s.flags) for s in store.market.sales] == [(flagged.sale_id, ())]


def test_a_plants_year_comes_back_whole(store, wycena):
    def year(**amounts):
        line = {"plant": "P", "year": 2020, "side": "revenue"}
        return [line | {"item": item, "amount_pln": amount} for item, amount in amounts.items()]

    def revenue():
        return [row["revenue_pln"] for row in wycena("show", "statements", "--json").json]

    store.rows("a.csv", "statements", year(power=100.0, certificates=20.0, rent=3.0))
    store.rows("b.csv", "statements", year(power=100.0, certificates=50.0))
    store.rows("c.csv", "statements", year(power=700.0, certificates=50.0))
    for name, left in (("b.csv", [750]), ("c.csv", [123]), ("a.csv", [])):
        withdraw(store.workspace, file=name)
        assert revenue() == left


def test_namesakes_in_two_folders_are_told_apart_by_path(store, extract, tmp_path):
    store.deeds("2020/a.csv", extract[:3])
    store.deeds("2021/a.csv", extract[3:])
    with pytest.raises(InputError, match="different files have this name"):
        withdraw(store.workspace, file="a.csv")
    withdraw(store.workspace, file=str(tmp_path / "2020/a.csv"))
    assert store.prices == [row["price_pln"] for row in extract[3:]]


def test_a_market_goes_only_when_confirmed_and_its_runs_replay(
    wycena, workspace, tmp_path, monkeypatch
):
    examples = shutil.copytree(EXAMPLES, tmp_path / "examples")
    engagement = examples / "engagements/cieszanow-pv.yaml"
    first = wycena("value", engagement, "--direct", "--json").json
    sales = wycena("show", "deeds", "--json").json
    assert wycena("monitor", "--direct").status == 0
    assert list(baselines(workspace)) == ["podkarpackie"]
    monkeypatch.setattr("sys.stdin", io.StringIO("y\n"))
    asked = wycena("withdraw", "--market", "podkarpackie")
    assert (asked.status, wycena("show", "deeds", "--json").json) == (2, sales)
    assert f"{len(sales)} out of force" in asked.err
    assert "Did you mean 'podkarpackie'" in wycena("withdraw", "--market", "podkarpacie").err
    assert wycena("withdraw", "--yes").status == 2

    done = wycena("withdraw", "--market", "podkarpackie", "--yes", "--json").json

    assert done["files"] == ["podkarpackie.csv"]
    assert wycena("show", "markets", "--json").json == []
    assert wycena("replay", first["run_id"], "--json").json["differences"] == []
    assert baselines(workspace) == {}
    assert wycena("monitor", "--direct").status == 0
    again = wycena("value", engagement, "--direct", "--json").json
    assert again["scenarios"] == first["scenarios"]
    assert wycena("show", "deeds", "--json").json == sales
