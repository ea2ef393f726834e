import re

import pytest

from schemas.monitoring import MonitoringSettings
from tests.monitored import deeds, steady
from wycena.monitoring.settings import read_settings
from wycena.readers.yaml_files import parse_spec


def test_a_first_run_makes_the_inbox_and_settings_that_state_the_defaults(wycena, workspace):
    assert str(workspace.inbox) in wycena("monitor", "--direct").out
    assert workspace.inbox.is_dir()
    defaults = MonitoringSettings()
    assert read_settings(workspace) == defaults and not defaults.nbp.currencies

    text = (workspace.home / "monitoring.yaml").read_text(encoding="utf-8")
    shown = parse_spec(re.sub(r"(?m)^# (?=[a-z ])", "", text), "shown", MonitoringSettings)
    assert shown.alerts.model_fields_set == type(shown.alerts).model_fields.keys()
    assert (shown.alerts, shown.settle_seconds) == (defaults.alerts, defaults.settle_seconds)


@pytest.mark.parametrize(
    ("settings", "words", "said"),
    [
        ({"alerts": {"rate_chnage": 0.01}}, (), "Did you mean 'rate_change'?"),
        ({"alerts": {"rejected_share": 5}}, (), "write 0.05"),
        ({}, ("--on", "9999-12-31"), "--on"),
    ],
)
def test_bad_input(office, wycena, settings, words, said):
    office.settings(**settings)
    outcome = wycena("monitor", "--direct", *words)
    assert outcome.status == 2 and said in outcome.err


def test_what_a_run_reports_can_be_shown_later(office, wycena):
    office.drop("a.csv", deeds("[red]north", steady(100), year=2020))
    reported = wycena("monitor", "--direct", "--json", "--on", "2026-12-01").json
    assert reported["markets"][0]["median_price_pln_m2"] == pytest.approx(100, rel=3e-4)
    assert wycena("show", "snapshots", "--json").json == reported["markets"]
    assert wycena("show", "alerts", "--json").json == reported["alerts"] != []
    for what in ("snapshots", "alerts"):
        assert "[red]north" in wycena("show", what, "--market", "[red]north").out
        assert wycena("show", what, "--market", "south").status == 2
