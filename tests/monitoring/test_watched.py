import subprocess
import sys
from datetime import date, timedelta

import pytest

from tests.examples import LET, WAREHOUSE, override
from tests.monitored import ON, bare_land, deeds, steady, value_example, value_text
from wycena.intake.ingestion import ingest_file
from wycena.store.runs import list_runs, load_run


@pytest.fixture
def north(office):
    office.drop("a.csv", deeds("north", steady(100, range(7, 11))))
    office.run()
    return office


def more_sales(office, price, batch):
    rows = (deeds("north", steady(price, range(7, 11)), batch=f"{batch}{n}") for n in range(3))
    for number, text in enumerate(rows):
        office.drop(f"{batch}{number}.csv", text)


def test_only_what_is_watched_is_revalued_and_the_record_stays(north, wycena):
    value_text(north.workspace, bare_land())
    value_text(north.workspace, bare_land("other", watched=False))
    value_text(north.workspace, bare_land("future", valuation_date="2027-01-01"))
    assert [each.run_id for each in north.run().revalued] == ["plot-v2"]
    run = load_run(north.workspace, "plot-v2")
    assert (run.origin, run.result.valuation_date) == ("monitoring", ON)
    assert load_run(north.workspace, "plot").run_id == "plot-v1"
    assert wycena("replay", "plot-v2", "--json").json["confirmed"]


def test_nothing_new_stores_nothing_also_on_the_next_day(north):
    value_text(north.workspace, bare_land())
    value_example(north.workspace, WAREHOUSE, {"watched": True})
    north.drop("bad.csv", "no table")
    north.drop("lost.yaml", bare_land("lost", "nowhere"))
    assert len(north.run().revalued) == 2
    before = north.contents()
    assert north.run().is_quiet and north.run(ON + timedelta(1)).is_quiet
    assert north.contents() == before


def test_a_value_that_leaves_its_interval_alerts_once(north, wycena):
    value_text(north.workspace, bare_land())
    north.run()
    more_sales(north, 140, "b")
    outcome = north.run()
    # Eight sales at 100 zł/m² and 24 at 140 average 130, and 2% either side adds 0.02%.
    assert outcome.revalued[0].market_value_pln == pytest.approx(1_300_000, rel=3e-4)
    [alert] = outcome.alerts
    assert (alert.code, alert.run_id) == ("value_left_interval", "plot-v3")
    [bridge] = wycena("diff", "plot", "plot-v3", "--json").json["bridges"]
    assert [step["causes"] for step in bridge["steps"] if abs(step["change_pln"]) > 1] == [
        ["sales"]
    ]

    north.drop("c.csv", deeds("north", {9: 131}, batch="c"))
    outcome = north.run()
    assert outcome.revalued[0].outside_interval and not outcome.alerts


def test_a_move_behind_an_override_alerts(north):
    value_text(north.workspace, bare_land(overrides={"land_value_pln": override(900_000)}))
    assert north.alerts() == []
    more_sales(north, 140, "b")
    outcome = north.run()
    assert outcome.revalued[0].market_value_pln == 900_000
    [alert] = outcome.alerts
    assert alert.code == "override_outdated" and "30.0%" in alert.message


def test_a_record_nearing_twelve_months_alerts_once(north):
    north.settings(alerts={"stale_market_days": 1000})
    value_text(north.workspace, bare_land())
    assert north.alerts(date(2027, 9, 30)) == []
    assert north.alerts(date(2027, 10, 1)) == [("valuation_ageing", "plot")]
    assert north.alerts(date(2027, 11, 1)) == []


def test_a_new_record_is_watched_in_place_of_the_old(north):
    value_text(north.workspace, bare_land())
    north.run()
    value_text(north.workspace, bare_land(valuation_date="2026-11-15"))
    assert [each.record_run_id for each in north.run().revalued] == ["plot-v3"]
    value_text(north.workspace, bare_land(watched=False))
    more_sales(north, 101, "b")
    assert not north.run().revalued


def test_a_failing_revaluation_alerts_once_and_stops_no_other(north, tmp_path):
    north.drop("south.csv", deeds("south", steady(50)))
    north.run()
    value_text(north.workspace, bare_land())
    value_text(north.workspace, bare_land("lost", "south"))
    (tmp_path / "few.csv").write_text(deeds("south", {10: 50}), encoding="utf-8")
    ingest_file(north.workspace, tmp_path / "few.csv", replace=True)
    outcome = north.run()
    assert [each.engagement for each in outcome.revalued] == ["plot"]
    assert [(a.code, a.subject) for a in outcome.alerts] == [("revaluation_failed", "lost")]
    assert north.run(ON + timedelta(1)).is_quiet


def test_a_watched_engagements_series_goes_stale(office):
    value_example(office.workspace, WAREHOUSE, {"watched": True})
    assert ("stale_data", "synthetic-eur") not in office.alerts()
    assert office.alerts(date(2027, 3, 1)) == [("stale_data", "synthetic-eur")]


@pytest.mark.slow
def test_two_runs_at_once_store_nothing_twice(north):
    value_text(north.workspace, bare_land())
    more_sales(north, 140, "b")
    north.drop("bad.csv", "no table")
    program = "import sys, cli.main as c; sys.exit(c.main() or 'prefect' in sys.modules)"
    command = [sys.executable, "-c", program, "monitor", "--direct", "--on", str(ON)]
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    stored = north.contents()
    assert [len(stored[name]) for name in ("market_snapshots", "alerts", "files")] == [2, 2, 4]
    assert [run.origin for run in list_runs(north.workspace)] == ["appraiser", "monitoring"]


def test_a_value_with_no_market_and_no_interval_alerts_when_it_has_moved(office):
    def euro_at(day, rate):
        office.drop(f"eur-{day}.csv", f"Data;Kurs [PLN/EUR]\n{day};{rate}\n")
        return [code for code, _ in office.alerts() if code.startswith(("value", "revaluation"))]

    office.settings(files=[{"path": "eur-*", "series": "eur"}])
    euro_at("2026-11-27", "4,00")
    changes = {"watched": True, "uncertainty": None, "exchange_rates.EUR": {"series": "eur"}}
    value_example(office.workspace, LET, changes | {"valuation_date": "2026-11-27"})
    # Nine tenths of the rent is in euros, so the value moves about as the rate does.
    assert euro_at("2026-11-28", "4,12") == []
    assert euro_at("2026-11-29", "4,28") == ["value_moved"]
    assert euro_at("2026-11-30", "4,32") == []
    assert euro_at("2026-12-01", "4,00") == ["value_moved"]
