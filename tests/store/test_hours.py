"""Expected figures are those that `cheap_by_day` is built to give."""

import json
from datetime import date

import pytest

from cli.main import main
from schemas.hours import HourPair
from tests.hour_files import by_day, cheap_by_day, instants, table
from wycena.errors import InputError
from wycena.intake.ingestion import dry_runs, ingest_file
from wycena.monitoring.run import monitor
from wycena.readers.options import ReadOptions
from wycena.store.captures import load_pair
from wycena.store.copies import export_parquet
from wycena.store.database import column, reading
from wycena.store.withdrawal import withdraw
from wycena.workspace import Workspace


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "home")


@pytest.fixture
def give(tmp_path, workspace):
    def run(name, starts, replace=False, **columns):
        (tmp_path / name).write_text(table(starts, **columns), encoding="utf-8")
        return ingest_file(workspace, tmp_path / name, replace=replace)

    return run


def in_force(workspace):
    with reading(workspace) as connection:
        return column(connection, "SELECT value FROM current_hours ORDER BY starts_at")


def years(workspace, **pair):
    with reading(workspace) as connection:
        return load_pair(connection, HourPair(prices="day_price", output="sun", **pair)).years()


def codes(result):
    return [each.code for each in result.warnings]


def level(value):
    return lambda at: value


def test_overlapping_files_join_and_a_gap_is_named(workspace, give):
    give("a.csv", instants("2024-06-01", 2), sun=level(1))
    joined = give("b.csv", instants("2024-06-02", 2), sun=lambda at: 2 if at.hour == 5 else 1)
    [change] = joined.tables
    assert (change.added, change.unchanged, change.corrected) == (24, 23, 1)
    assert codes(joined) == ["rows_corrected"]
    assert len(in_force(workspace)) == 72
    assert codes(give("a.csv", instants("2024-06-01", 2), sun=level(1))) == ["file_superseded"]
    [gap] = give("c.csv", instants("2024-06-05", 1), sun=level(1)).warnings
    assert "24.00 h" in gap.message
    assert "2024-06-04 00:00 – 2024-06-05 00:00" in gap.message


def test_quarters_and_hours_replace_each_other(workspace, give):
    give("a.csv", instants("2024-06-01", 2), sun=level(1))
    give("b.csv", instants("2024-06-02", 1, 15), sun=level(2))
    assert in_force(workspace) == [1] * 24 + [2] * 96
    give("c.csv", instants("2024-06-02", 1), sun=level(3))
    assert in_force(workspace) == [1] * 24 + [3] * 24


def test_an_edited_file_loses_the_rows_taken_out_of_it(workspace, give):
    starts = instants("2024-06-01", 1)
    give("a.csv", starts, sun=level(1))
    assert give("a.csv", starts[:5] + starts[6:], sun=level(1)).tables[0].withdrawn == 1


def test_withdrawing_leaves_what_the_other_files_say(workspace, give):
    give("a.csv", instants("2024-06-01", 3), sun=level(1))
    give("b.csv", instants("2024-06-02", 2), sun=level(2), replace=True)
    give("c.csv", instants("2024-06-03", 1), sun=level(3))
    assert in_force(workspace) == [2] * 24 + [3] * 24
    [undone] = withdraw(workspace, file="b.csv").tables
    assert (undone.kind, undone.withdrawn, undone.restored) == ("hours", 24, 48)
    assert in_force(workspace) == [1] * 48 + [3] * 24
    withdraw(workspace, file="a.csv")
    assert in_force(workspace) == [3] * 24
    assert give("a.csv", instants("2024-06-01", 3), sun=level(1)).status == "stored"
    assert in_force(workspace) == [1] * 72


def test_one_series_has_one_unit(workspace, give, tmp_path):
    give("a.csv", instants("2024-06-01", 1), day_price=level(400))
    euros = table(instants("2024-06-01", 1), day_price=level(90)).replace("zł", "EUR")
    (tmp_path / "b.csv").write_text(euros)
    with pytest.raises(InputError, match="in EUR/MWh, and the stored series is in PLN/MWh"):
        ingest_file(workspace, tmp_path / "b.csv")
    with dry_runs(workspace, replace=True) as try_file:
        assert try_file(tmp_path / "b.csv", ReadOptions()).tables[0].corrected == 24
    assert in_force(workspace) == [400] * 24


def test_the_commands(workspace, give, tmp_path, capsys):
    def run(*words):
        assert main([*words, "--home", str(workspace.home)]) == 0
        return capsys.readouterr().out

    give("a.csv", instants("2023-12-31", 367), day_price=cheap_by_day, sun=by_day)
    pair = "capture", "--prices", "day_price", "--output", "sun"
    part, whole = json.loads(run(*pair, "--json"))
    assert [each["code"] for each in part["warnings"]] == ["part_year"]
    assert (whole["year"], whole["coverage"], whole["warnings"]) == (2024, 1, [])
    assert (whole["base_price"], whole["capture_rate"]) == (400, 0.5)
    assert (whole["negative_hours"], whole["unsupported_share"]) == (0, 0)
    assert whole["files"][0]["first_line"] == 26
    assert "0.5000" in run(*pair, "--lang", "en", "--chart", str(tmp_path / "day.svg"))
    assert "Price, 2024" in (tmp_path / "day.svg").read_text(encoding="utf-8")
    assert "8,808.00" in run("show", "series")
    [row] = json.loads(run("show", "hours", "--name", "sun", "--limit", "1", "--json"))
    assert (row["starts_at"], row["line"]) == ("2023-12-30T23:00:00Z", 2)
    exported = export_parquet(workspace, tmp_path / "out")
    assert exported[tmp_path / "out" / "current_hours.parquet"] == 2 * 8808
    swapped = ["capture", "--prices", "sun", "--output", "day_price"]
    assert main([*swapped, "--home", str(workspace.home)]) == 2


def test_a_gap_is_left_out_and_a_typical_year_is_laid(workspace, give):
    starts = instants("2024-06-01", 3)
    give("prices.csv", starts[:30] + starts[33:], day_price=cheap_by_day)
    give("farm.csv", instants("2019-05-01", 60), sun=by_day)
    assert years(workspace) == []
    [year] = years(workspace, typical=True)
    assert codes(year) == ["part_year", "missing_hours", "typical_year"]
    assert (year.energy_mwh, year.captured_price) == (23, 200)


def test_monitoring_alerts_when_twelve_months_move(workspace, give):
    give("a.csv", instants("2023-01-01", 365), day_price=cheap_by_day, sun=by_day)
    (workspace.home / "monitoring.yaml").write_text(
        "captures: {farm: {prices: day_price, output: sun}, other: {prices: no_price, output: sun}}"
    )
    before = monitor(workspace, date(2022, 6, 1))
    assert not before.captures
    assert [(each.code, each.subject) for each in before.alerts] == [("capture_failed", "other")]
    first = monitor(workspace, date(2024, 1, 5))
    assert [each.capture_rate for each in first.captures] == [0.5]
    assert not first.alerts
    assert monitor(workspace, date(2024, 1, 6)).is_quiet

    def free_by_day(at):
        return 0 if by_day(at) else 600

    give("b.csv", instants("2024-01-01", 31), day_price=free_by_day, sun=by_day)
    early = monitor(workspace, date(2024, 1, 20))
    assert ([each.capture_rate for each in early.captures], early.alerts) == ([0.5], ())
    [alert] = monitor(workspace, date(2024, 2, 2)).alerts
    # A half in 334 days of 365, and nothing in the rest.
    assert (alert.code, alert.subject) == ("capture_moved", "farm")
    assert "45.8%" in alert.message
