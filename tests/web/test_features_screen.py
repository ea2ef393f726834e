import pytest
from playwright.sync_api import expect

from tests.web.grid_market import FILE, MARKUP, with_grid_market
from wycena.language import money
from wycena.runs.direct import value_file

pytestmark = pytest.mark.slow


def cell(page, row_id, column):
    return page.locator(f'[row-id="{row_id}"] [col-id=grade{column}]')


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def test_sales_are_graded_by_keyboard_and_from_a_spreadsheet_on_a_scale_of_ones_own(tab):
    picked = "[E0N0, E1N1, E2N2, E3N3, E4N4]"
    with_grid_market(tab.workspace, f"  shortlist: {{sale_ids: {picked}, reason: Bliskie}}\n")
    tab.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page = tab.open("features", FILE)
    page.get_by_role("checkbox", name="Powierzchnia działki").click()
    page.get_by_role("checkbox", name="Dostępność komunikacyjna").click()
    tab.click("Dodaj cechę")
    tab.fill("Nazwa", "Kształt")
    tab.fill("Oceny od najgorszej, każda w osobnym wierszu", f"wąski\n{MARKUP}")
    tab.click("Zastosuj")
    expect(page.get_by_role("dialog")).to_have_count(0)

    cell(page, "#1", 1).wait_for()
    cell(page, "#1", 0).click()
    second = page.locator("[row-index='1']").first.get_attribute("row-id")
    page.keyboard.type("2931")
    expect(page.get_by_text("„9” nie jest oceną")).to_be_visible()
    page.keyboard.type("32")
    expect(page.get_by_text("kompletem ocen: 1 z 5")).to_be_visible()
    land = tab.written(FILE)["land"]
    assert land["parcels"][0]["grades"] == {"access": 2, "Kształt": 1}
    assert land["sale_grades"] == {second: {"access": 3, "Kształt": 2}}
    expect(page.get_by_role("complementary")).to_contain_text("Dostępność")

    tab.click("Kopiuj do Excela")
    expect(page.get_by_text("Tabela jest w schowku")).to_be_visible()
    header, _, *rows = page.evaluate("navigator.clipboard.readText()").splitlines()
    by_east = {"0": "1\t1", "1": "1\twąski", "2": "2\t2", "3": "3\t1", "4": "3\t2"}
    filled = [row.rsplit("\t", 2)[0] + "\t" + by_east[row[1]] for row in sorted(rows)]
    cell(page, "E2N2", 0).click()
    paste(page, "\r\n".join([header, *filled]))
    expect(page.get_by_text("kompletem ocen: 5 z 5")).to_be_visible()
    assert tab.written(FILE)["land"]["sale_grades"]["E3N3"] == {"access": 3, "Kształt": 1}

    tab.fill("Waga: Kształt", "30")
    expect(page.get_by_text("Razem: 30,0%")).to_be_visible()
    expect(tab.value).not_to_contain_text("zł")
    assert tab.accessibility_faults() == []
    tab.fill("Waga: Dostępność komunikacyjna", "70")
    expect(tab.value).to_contain_text("zł")
    run = value_file(tab.workspace, tab.workspace.home / FILE)
    assert [each.weight for each in run.result.land.features] == [0.7, 0.3]
    expect(tab.value).to_have_text(money(run.result.scenarios[0].market_value_pln, "pl"))

    tab.click("Edytuj skalę: Kształt")
    tab.fill("Oceny od najgorszej, każda w osobnym wierszu", f"wąski\nprzeciętny\n{MARKUP}")
    tab.click("Zastosuj")
    expect(cell(page, "E2N2", 1)).to_have_text("3")
    expect(cell(page, "E3N3", 1)).to_have_text("1")
    expect(page.locator("img[src=x]")).to_have_count(0)
