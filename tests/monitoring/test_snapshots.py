"""Expected figures are worked by hand from the synthetic prices, or are Polny's (2021)."""

import shutil
from datetime import date

import pytest

from data import EXAMPLES
from tests.examples import PV, valued
from tests.monitored import ON, deeds, steady
from wycena.intake.ingestion import ingest_file
from wycena.monitoring import markets
from wycena.store.monitoring import list_market_snapshots, list_rate_snapshots

RISING = {month: 100 * 1.01**month for month in range(1, 7)}
FALLING = {month: 100 * 0.95 ** (month - 6) for month in range(7, 12)}


def test_a_snapshot_is_stored_as_it_was_reported(office):
    office.drop("a.csv", deeds("north", {m: price for m, price in RISING.items() if m != 3}))
    [snapshot] = office.run().markets
    assert (snapshot.taken_on, snapshot.sales) == (ON, 10)
    assert snapshot.monthly_trend == pytest.approx(1.01, abs=1e-6)
    assert snapshot.low_monthly_trend < 1.01 < snapshot.high_monthly_trend
    assert [point.sales for point in snapshot.index] == [2, 2, 0, 2, 2, 2]
    assert list_market_snapshots(office.workspace) == [snapshot]


def test_a_snapshot_sees_only_the_sales_up_to_its_date(office):
    office.drop("a.csv", deeds("north", steady(100)))
    assert not office.run(date(2025, 12, 31)).markets
    assert office.run().markets[0].sales == 20
    assert office.run(date(2026, 3, 15)).markets[0].sales == 5
    assert office.run().is_quiet
    assert list_market_snapshots(office.workspace, latest=True)[0].sales == 20


def test_a_market_with_no_sales_left_by_the_date_does_not_keep_its_old_figures(office, tmp_path):
    office.drop("a.csv", deeds("north", steady(100)))
    office.run()
    (tmp_path / "b.csv").write_text(deeds("north", {12: 100}), encoding="utf-8")
    ingest_file(office.workspace, tmp_path / "b.csv", replace=True)
    assert [each.sales for each in office.run().markets] == [0]
    assert office.run().is_quiet


@pytest.mark.parametrize(("threshold", "alerts"), [(0.001, 1), (0.5, 0)])
def test_a_trend_that_turns(office, threshold, alerts):
    office.settings(alerts={"trend_change": threshold})
    office.drop(
        "a.csv", deeds("north", RISING) + deeds("north", RISING, batch="b").split("\n", 1)[1]
    )
    assert office.alerts() == []
    office.drop("b.csv", deeds("north", FALLING))
    raised = office.run().alerts
    assert [alert.code for alert in raised] == ["trend_turned"] * alerts
    assert all("now falling" in a.message and "was rising (1.00%)" in a.message for a in raised)
    office.drop("c.csv", deeds("north", {11: 75}, batch="c"))
    assert office.alerts() == []


def test_a_failing_market_stops_no_other_and_alerts_once(office, monkeypatch):
    def summarise(evidence, on):
        return real(evidence, on) if evidence.sales[0].market == "south" else 1 / 0

    real = markets.summarise_market
    monkeypatch.setattr(markets, "summarise_market", summarise)
    for name in ("north", "south"):
        office.drop(f"{name}.csv", deeds(name, steady(100)))
    assert office.alerts() == [("market_failed", "north")]
    assert office.run().is_quiet
    monkeypatch.setattr(markets, "summarise_market", real)
    assert [each.market for each in office.run().markets] == ["north"]


def test_a_market_goes_stale_once(office):
    office.drop("a.csv", deeds("north", {1: 100, 2: 100}))
    # 20 February and 180 days is 19 August.
    assert office.alerts(date(2026, 8, 19)) == []
    assert office.alerts(date(2026, 8, 20)) == [("stale_data", "north")]
    assert office.alerts(date(2026, 8, 21)) == []


def test_a_trial_at_a_future_date_silences_no_real_alert(office):
    office.drop("a.csv", deeds("north", steady(100), year=2020))
    assert office.alerts(date(2199, 1, 1)) == office.alerts() == [("stale_data", "north")]


@pytest.mark.parametrize(("bad_rows", "alerts"), [(1, 0), (2, 1)])
def test_rejected_rows_over_five_per_cent(office, bad_rows, alerts):
    bad = "".join(f"north;2026-01-01;x{n};many;1000\n" for n in range(bad_rows))
    office.drop("a.csv", deeds("north", steady(100)) + bad)
    raised = office.run().alerts
    assert [alert.code for alert in raised] == ["rows_rejected"] * alerts
    assert all("2 of 22 rows" in alert.message for alert in raised)


def test_the_comparables_rate_and_slight_moves_that_add_up(office):
    on = date(2021, 5, 31)
    shutil.copy(EXAMPLES / "statements" / "pv.csv", office.workspace.inbox)
    listed = (EXAMPLES / "comparables.csv").read_text(encoding="utf-8")
    office.drop("plants.csv", listed)
    pv, wind = office.run(on).rates
    assert pv.rate == valued(PV).discount_rate.rate
    assert wind.rate is None and len(wind.warnings) == 4
    assert list_rate_snapshots(office.workspace) == [pv, wind]

    office.drop("plants.csv", listed.replace("12 265 900", "12 000 000"))
    [slight] = office.run(on).rates
    step = abs(slight.rate - pv.rate)
    office.settings(alerts={"rate_change": 1.5 * step})
    office.drop("plants.csv", listed.replace("12 265 900", "11 750 000"))
    outcome = office.run(on)
    assert abs(outcome.rates[0].rate - slight.rate) < 1.5 * step
    assert [(alert.code, alert.subject) for alert in outcome.alerts] == [("rate_moved", "pv")]
    assert office.alerts(date(2023, 1, 1)) == [("stale_data", "pv")]


def test_catalogue_costs_need_an_exchange_rate(office):
    for name in ("comparables", "statements", "catalogues"):
        shutil.copy(EXAMPLES / "synthetic" / f"{name}.csv", office.workspace.inbox)
    pv, warehouse = office.run().rates
    assert pv.rate is None and "monitoring.yaml" in pv.warnings[0].message
    assert len(warehouse.plants) == 4

    office.settings(exchange_rates={"EUR": {"series": "mistyped"}})
    assert office.alerts() == [("rate_failed", "pv")]
    assert office.alerts() == []
    office.settings(exchange_rates={"EUR": 4.27})
    assert [len(each.plants) for each in office.run().rates] == [3]
