"""The overview of a workspace."""

from datetime import date

import pytest

from data import EXAMPLES
from tests.examples import BARE_LAND, PV
from tests.reports.cases import Page, draft_of, of_kind
from wycena.language import phrase
from wycena.monitoring.findings import finding
from wycena.reports.document import Table
from wycena.reports.overview import overview
from wycena.store.monitoring import raise_alerts
from wycena.store.runs import save_runs

ON = date(2021, 6, 30)
DEEDS = EXAMPLES / "deeds"


@pytest.fixture
def filled(wycena, workspace):
    """One market, a version of record, a revaluation at 110% of it, and an alert."""
    assert wycena("ingest", "--direct", DEEDS / "podkarpackie.csv").status == 0
    record = draft_of(BARE_LAND | {"title": "<b>Plot</b>", "watched": True})
    later = draft_of(BARE_LAND | {"land.parcels.0.area_m2": 44900 * 1.1})
    save_runs(workspace, [record, later.model_copy(update={"origin": "monitoring"})])
    alert = finding("moved", ("engagement", PV), "once", phrase("It moved."))
    alert = alert.model_copy(update={"message_pl": "Wartość się zmieniła."})
    raise_alerts(workspace, [alert], ON)


def test_the_overview_sets_the_revaluation_beside_the_version_of_record(workspace, filled):
    alerts, engagements, markets, history = of_kind(overview(workspace, "en", ON), Table)
    assert alerts.rows == [(ON, PV, "It moved.")]
    [(title, record, kind, _, _, _, change)] = engagements.rows
    assert (title, record, kind) == ("<b>Plot</b>", f"{PV}-v1", "valuation, watched")
    assert change.value == pytest.approx(0.1)
    assert [(row[0], row[2]) for row in history.rows] == [
        (f"{PV}-v2", "monitoring"),
        (f"{PV}-v1", "appraiser"),
    ]
    # Polny's first market: 16 sales, and a monthly factor of 0.9887 by the formulas.
    [(name, sales, _, _, trend, _, _, going)] = markets.rows
    assert (name, sales.value, going) == ("podkarpackie", 16, "falling")
    assert trend.value == pytest.approx(-0.0113, abs=1e-4)


def test_a_market_is_current_with_or_without_a_snapshot(wycena, workspace):
    def sales_and_index():
        markets, chart = overview(workspace, "en", ON).sections[2].blocks
        return markets.rows[0][1].value, chart.content.layers[0].y

    wycena("ingest", "--direct", DEEDS / "podkarpackie.csv")
    fresh = sales_and_index()
    assert wycena("monitor", "--direct", "--on", ON).status == 0
    assert sales_and_index() == fresh
    wycena("ingest", "--direct", DEEDS / "gryfice.csv", "--market", "podkarpackie")
    assert sales_and_index()[0] == 16 + 18


def test_the_command_writes_a_polish_page(wycena, workspace, filled):
    path = workspace.reports / "overview-pl.html"
    assert wycena("overview", "--json").json == {"report": str(path)}
    page = Page(path.read_bytes())
    for text in ("Wartość się zmieniła.", "<b>Plot</b>", "Indeks cen: podkarpackie", "spadkowy"):
        assert text in page.text
    assert wycena("overview", "--out", workspace.database).status == 2


def test_an_empty_workspace_is_refused_and_not_created(wycena, workspace):
    outcome = wycena("overview")
    assert (outcome.status, workspace.home.exists()) == (2, False)
    assert "wycena demo" in outcome.err
