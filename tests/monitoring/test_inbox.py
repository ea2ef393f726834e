import os
import shutil
import sys
from unittest.mock import Mock

import pytest
import yaml

from data import EXAMPLES
from tests import practice
from tests.monitored import ON, bare_land, deeds, steady
from tests.stored import list_markets
from wycena.monitoring import inbox
from wycena.monitoring.settings import read_settings
from wycena.store.runs import load_run
from wycena.store.submissions import unfinished_submissions

NORTH = deeds("north", steady(100))
UNNAMED = NORTH.replace("Rynek;", "").replace("north;", "")


def test_a_bad_file_raises_one_alert_and_stops_nothing(office):
    office.drop("a.csv", "not;a\ntable;at all\n")
    office.drop("deeper/b.csv", NORTH)
    assert office.alerts() == [("file_refused", "a.csv")]
    assert list_markets(office.workspace) == ["north"]
    assert office.run().is_quiet

    office.drop("a.csv", deeds("south", steady(50)))
    assert [each.market for each in office.run().markets] == ["south"]


def test_a_fault_is_tried_again_without_a_second_alert(office):
    def full_disk(*_):
        raise OSError("No space left on device")

    office.drop("a.csv", NORTH)
    settings = read_settings(office.workspace)
    for _ in range(2):
        found = inbox.scan_inbox(office.workspace, settings)
        assert [file.name for file in found.data] == ["a.csv"]
        inbox.ingest_new(office.workspace, found, ON, full_disk)
    assert len(office.contents()["alerts"]) == 1
    assert [file.status for file in office.run().files] == ["stored"]


def test_lock_files_and_partial_downloads_are_ignored(office):
    for name in ("~$a.xlsx", ".~lock.a.ods#", "a.csv.crdownload", "a.csv.PART", "Thumbs.db"):
        office.drop(name, NORTH)
    office.drop(".sync/a.csv", NORTH)
    outcome = office.run()
    assert outcome.is_quiet and not outcome.waiting


def test_a_growing_file_waits_and_so_does_the_engagement_that_lists_it(office, monkeypatch):
    path = office.drop("north.csv", NORTH[:200])
    office.drop("plot.yaml", bare_land(files=["north.csv"]))
    with monkeypatch.context() as copying:
        copying.setattr(inbox.time, "sleep", lambda _: path.write_text(NORTH, encoding="utf-8"))
        outcome = office.run()
    assert outcome.is_quiet
    assert sorted(outcome.waiting) == ["north.csv", "plot.yaml"]

    outcome = office.run()
    assert outcome.markets[0].sales == 20
    assert [each.run_id for each in outcome.submissions] == ["plot-v1"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs file leases")
def test_a_stalled_copy_waits(office):
    with (office.workspace.inbox / "north.csv").open("w", encoding="utf-8") as copy:
        copy.write(NORTH[:200])
        copy.flush()
        assert office.run().waiting == ("north.csv",)
        copy.write(NORTH[200:])
    assert office.run().markets[0].sales == 20


def test_an_empty_file_waits(office):
    office.drop("north.csv", "")
    assert office.run().waiting == ("north.csv",)


def test_options_come_from_an_engagement_else_from_a_pattern(office):
    office.settings(files=[{"path": "*.csv", "market": "west"}])
    office.drop("west-11.CSV", UNNAMED)
    office.drop("extract.csv", UNNAMED.replace("2026-", "2025-"))
    office.drop("plot.yaml", bare_land(files=[{"path": "extract.csv", "market": "north"}]))
    assert {each.market: each.sales for each in office.run().markets} == {"north": 20, "west": 20}


def test_a_refused_file_is_tried_again_when_its_options_change(office):
    office.drop("a.csv", NORTH.replace("Data transakcji", "Kiedy"))
    assert office.alerts() == [("file_refused", "a.csv")]
    (office.workspace.home / "own.yaml").write_text("columns: {sale_date: Kiedy}")
    office.settings(files=[{"path": "a.csv", "mapping": "own.yaml"}])
    assert office.run().markets[0].sales == 20


def test_engagements_and_appraisals_are_run_once_and_a_failure_alerts_once(office):
    office.drop("plot.yaml", bare_land(market="nowhere"))
    shutil.copy(EXAMPLES / "appraisals" / "heating.yaml", office.workspace.inbox)
    outcome = office.run()
    assert sorted(bool(each.run_id) for each in outcome.submissions) == [False, True]
    [alert] = outcome.alerts
    assert (alert.code, alert.subject) == ("submission_failed", "plot")
    assert "nowhere" in alert.message
    assert office.run().is_quiet


@pytest.mark.skipif(sys.platform != "linux", reason="needs a name that is not UTF-8")
def test_odd_entries_stop_nothing(office):
    office.drop(os.fsdecode(b"dzia\xb3ki.txt"), "no table")
    os.mkfifo(office.workspace.inbox / "pipe.csv")
    (office.workspace.inbox / "gone.csv").symlink_to("nowhere")
    office.drop("north.csv", NORTH)
    outcome = office.run()
    assert [alert.code for alert in outcome.alerts] == ["file_refused"]
    assert outcome.markets[0].sales == 20


def test_an_engagement_put_back_to_an_earlier_text_is_valued_again(office):
    office.drop("north.csv", deeds("north", steady(100)))
    first = bare_land(watched=False)
    office.drop("plot.yaml", first)
    office.drop("plot - copy.yaml", first)
    office.run()
    office.drop("plot.yaml", first.replace("10000", "20000"))
    office.run()
    office.drop("plot.yaml", first)
    assert [each.run_id for each in office.run().submissions] == ["plot-v3"]
    assert load_run(office.workspace, "plot").text == first
    assert office.run().is_quiet


def test_undoing_a_bad_edit_clears_its_failure(office):
    office.drop("north.csv", deeds("north", steady(100)))
    for text in (bare_land(), bare_land(market="nowhere"), bare_land()):
        office.drop("plot.yaml", text)
        office.run()
    assert unfinished_submissions(office.workspace) == []


@pytest.mark.parametrize(("code", "waits"), [(32, True), (5, False)])
def test_on_windows_only_a_sharing_violation_means_a_copy_under_way(
    tmp_path, monkeypatch, code, waits
):
    """32 is ERROR_SHARING_VIOLATION and 5 ERROR_ACCESS_DENIED. Python calls both EACCES."""

    class Refusal(Exception):
        winerror = code

    win32file = Mock(error=Refusal, CreateFile=Mock(side_effect=Refusal))
    monkeypatch.setitem(sys.modules, "win32file", win32file)
    assert inbox._has_writer_on_windows(tmp_path / "deeds.csv") is waits


def test_an_engagements_rent_roll_is_read_with_it_and_is_not_ingested(office):
    changes = {"income.rent_roll": None, "income.rent_roll_file": "najem.csv"}
    office.drop("najem.csv", "Najemca;Czynsz roczny [zł]\nA;900 000\n")
    office.drop("hall.yaml", yaml.safe_dump(practice.given(practice.WAREHOUSE, changes)))
    assert office.alerts() == []
    assert load_run(office.workspace, practice.WAREHOUSE).result.income.revenue_pln == 900_000
