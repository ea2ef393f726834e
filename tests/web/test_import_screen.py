from datetime import date

import pytest
from playwright.sync_api import expect

from tests.web.browsing import finish_report
from tests.web.office_sheet import map_columns, sales, write_sheet
from wycena.store.listings import files_in_force

pytestmark = pytest.mark.slow


def test_an_office_sheet_from_an_empty_workspace_to_a_final_report(tab, tmp_path):
    rows = list(sales())
    sheet = write_sheet(tmp_path / "biuro.xlsx", [*rows, (date.today(), "Dębina", 0.5, "?", "AB")])
    page = tab.open()
    assert tab.accessibility_faults() == []
    with page.expect_navigation():
        tab.click("Zaimportuj plik")
    tab.ready()
    tab.drop(sheet)
    expect(page.get_by_role("button", name="Zapisz dane")).to_be_disabled()
    map_columns(tab)
    expect(page.get_by_text("nowe 24, odrzucone 1")).to_be_visible()
    page.reload()
    tab.ready()
    expect(page.get_by_role("figure", name="Odrzucone wiersze")).to_contain_text("K4")
    assert tab.accessibility_faults() == []
    assert files_in_force(tab.workspace) == []
    tab.store()

    # The button for the next step has the focus.
    expect(page.get_by_role("button", name="Nowa wycena")).to_be_focused()
    page.keyboard.press("Enter")
    expect(tab.field("Tytuł")).to_be_focused()
    page.keyboard.type("Działka w Dębinie")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    tab.ready()
    tab.fill("Numer działki", "7/1")
    tab.fill("Powierzchnia", "5 000")
    expect(tab.value).to_contain_text("zł")
    # Hectares and thousands were read as such: the sheet's prices are 70 to 90 zł/m².
    assert 70 < tab.value_pln / 5000 < 90
    assert "Działka w Dębinie" in finish_report(tab)

    page.get_by_role("checkbox", name="odrzucono wiersze").press("Space")
    shown = tab.value.inner_text()
    tab.go("Start")
    assert tab.written("engagements/dzialka-w-debinie.yaml")["report"]["warnings_read"]
    expect(page.get_by_role("row", name="Działka w Dębinie")).to_contain_text(shown)
    expect(page.get_by_role("figure", name="Indeks cen: biuro")).to_be_visible()
    assert tab.accessibility_faults() == []


def test_a_bad_file_is_refused_a_mapping_is_reused_and_a_file_is_withdrawn(tab, tmp_path):
    page = tab.open("import")
    tab.drop({"name": "../../NUL.xlsx", "mimeType": "text/plain", "buffer": b"PK\3\4 cut short"})
    expect(page.get_by_role("button", name="Zapisz dane")).to_be_disabled()
    assert [each.name for each in (tab.workspace.imports / "1").iterdir()] == ["_NUL.xlsx"]
    tab.click("Odrzuć plik")
    expect(page.get_by_role("heading", level=2)).to_have_count(0)
    assert list(tab.workspace.imports.iterdir()) == []

    tab.drop(write_sheet(tmp_path / "maj.xlsx", sales(6)))
    map_columns(tab)
    tab.store()
    tab.drop(write_sheet(tmp_path / "lipiec.xlsx", sales(5, seed=2)))
    expect(page.get_by_text("(lipiec): nowe 5")).to_be_visible()
    tab.store()
    tab.click("Wycofaj maj.xlsx")
    tab.click("Wycofaj", page.get_by_role("dialog"))
    expect(page.get_by_role("row", name="maj.xlsx")).to_have_count(0)
    assert [each["file_name"] for each in files_in_force(tab.workspace)] == ["lipiec.xlsx"]
