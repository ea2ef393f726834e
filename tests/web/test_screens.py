import re

import pytest
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.web.browsing import Tab, finish_report, started, with_examples
from wycena.store.history import list_runs

pytestmark = pytest.mark.slow
PLOT, ROOF = "engagements/bare-plot.yaml", "appraisals/rooftop-pv.yaml"
MARKUP = "<img src=x onerror=oops()> {{ 1 + 1 }}"


def card(tab, title):
    heading = tab.page.get_by_role("heading", name=title, exact=True, level=2)
    return tab.page.locator("section").filter(has=heading)


def test_a_solar_farm_from_an_empty_workspace_to_a_final_report(tab):
    page = tab.open()
    tab.click("Nowa wycena")
    tab.fill("Tytuł", "Farma Łąki 1 MW")
    page.get_by_role("radio", name="Pracująca farma").click()
    with page.expect_navigation():
        tab.click("Utwórz")
    tab.ready()
    tab.fill("Numer działki", "41/2")
    tab.fill("Powierzchnia", "20 000")
    tab.pick("Wyceniane prawo", "Dzierżawa")
    tab.go("Obliczenia")
    assert tab.accessibility_faults() == []
    tab.fill("Roczna produkcja", "1000")
    tab.fill("Cena", "400")
    tab.pick("Dodaj: Roczne wydatki operacyjne", "Ubezpieczenie")
    tab.fill("Ubezpieczenie", "100 000")
    forecast = {"Okres prognozy w latach": "10", "Roczna indeksacja": "0", "Roczne zużycie": "0"}
    for label, typed in forecast.items():
        tab.fill(label, typed, card(tab, "Prognoza"))
    tab.pick("Wartość rezydualna", "Brak")
    tab.pick("Moment przepływów", "Na koniec roku")
    rate = {"Rentowność obligacji": "5,5", "Premia za ryzyko": "4,5", "Uzasadnienie": "Przykład"}
    for label, typed in rate.items():
        tab.fill(label, typed, card(tab, "Stopa dyskontowa"))
    # By hand: 300,000 zł a year for 10 years at 10%, whose annuity factor is 6.144567.
    expect(tab.value).to_have_text("1 843 370 zł")
    expect(page.get_by_test_id("workings")).to_contain_text("1 843 370")
    assert tab.accessibility_faults() == []
    assert list_runs(tab.workspace) == []
    assert "Farma Łąki 1 MW" in finish_report(tab)
    assert tab.accessibility_faults() == []


def test_edits_outlive_a_reload_and_two_tabs_are_asked_whose_change_stands(tab):
    text = with_examples(tab.workspace, PLOT).read_text(encoding="utf-8")
    other = tab.another()
    tab.open("subject", PLOT)
    other.open("subject", PLOT)
    tab.field("Powierzchnia").fill("9 000")
    tab.page.reload()
    expect(other.page.get_by_text("Plik zmieniono w innej karcie")).to_be_visible()
    assert (tab.workspace.home / PLOT).read_text(encoding="utf-8").count("#") == text.count("#")
    other.fill("Powierzchnia", "1.250")
    expect(other.page.get_by_role("dialog")).to_contain_text("nie została zapisana")
    assert tab.written(PLOT)["land"]["parcels"][0]["area_m2"] == 9000
    with other.page.expect_navigation():
        other.click("Zastąp ją moją")
    expect(other.page.get_by_role("alert").filter(has_text="Wpisz liczbę")).to_be_visible()
    expect(other.value).to_have_text("–")
    assert other.accessibility_faults() == []


def test_a_stopped_workbench_takes_no_typing_and_a_new_one_has_the_edit(browser, tmp_path):
    with browser.new_context() as context:
        with started(tmp_path / "home") as first:
            with_examples(first.workspace, PLOT)
            tab = Tab(first, context)
            tab.open("subject", PLOT)
            before = tab.value.inner_text()
            tab.fill("Powierzchnia", "9 000")
            expect(tab.value).not_to_have_text(before)
            after = tab.value.inner_text()
            tab.field("Adres").focus()
        expect(tab.page.get_by_text("Program nie odpowiada")).to_be_visible()
        tab.page.keyboard.type("Polna 1")
        expect(tab.field("Adres")).to_have_value("")
        with started(tmp_path / "home") as second:
            tab = Tab(second, context)
            tab.open("subject", PLOT)
            expect(tab.value).to_have_text(after)


def test_picked_pairs_a_photograph_and_the_bridge(tab, tmp_path):
    with_examples(tab.workspace, PLOT)
    page = tab.open("calculation", PLOT)
    tab.click("Zapisz wersję")
    tab.click("Zamknij", page.get_by_role("dialog", name="Zapisano wersję 1"))
    tab.pick("Metoda", "parami")
    boxes = page.get_by_role("checkbox", name="Transakcja")
    for index in range(3):
        boxes.nth(index).press("Space")
    page.get_by_role("button", name="Zapisz wersję").press("Enter")
    bridge = page.get_by_role("dialog", name="Zapisano wersję 2")
    expect(bridge).to_be_visible()
    first, second = list_runs(tab.workspace)
    for run in (first, second):
        expect(bridge.get_by_role("table").first).to_contain_text(
            f"{run.market_value_pln:,.0f}".replace(",", " ")
        )
    assert len(tab.written(PLOT)["land"]["paired_with"]) == 3
    assert tab.accessibility_faults() == []
    page.keyboard.press("Escape")

    tab.go("Przedmiot")
    Image.new("RGB", (600, 400), "green").save(photograph := tmp_path / "wjazd.jpg")
    (broken := tmp_path / "notatka.jpg").write_text("not a picture")
    with page.expect_file_chooser() as chooser:
        tab.click("Dodaj zdjęcia")
    chooser.value.set_files([broken, photograph])
    expect(page.get_by_role("alert").filter(has_text="otatka.jpg")).to_be_visible()
    tab.fill("Podpis", "Wjazd od północy")
    tab.fill("Tytuł", MARKUP)
    expect(page.locator("header")).to_contain_text(MARKUP)
    assert tab.accessibility_faults() == []
    tab.go("Operat")
    text = " ".join(each.extract_text() for each in PdfReader(tab.download("PDF")).pages)
    assert "Wjazd od północy" in text
    assert tab.download("Excel").name == "bare-plot-v3-pl.xlsx"


def test_an_appraisal_is_edited_undone_saved_and_read_in_english(tab):
    with_examples(tab.workspace, ROOF)
    page = tab.open("calculation", ROOF)
    expect(tab.value).to_have_text(re.compile(r"\d\szł"))
    before = tab.value.inner_text()
    tab.fill("Lata eksploatacji", "20")
    expect(tab.value).not_to_have_text(before)
    with page.expect_navigation():
        tab.click("Cofnij ostatnią zmianę")
    expect(tab.value).to_have_text(before)
    with page.expect_navigation():
        tab.click("English")
    tab.ready()
    tab.pick("Part of the calculation", "Year by year")
    expect(page.get_by_test_id("workings")).to_contain_text("2051")
    tab.click("Save a version")
    expect(page.get_by_role("dialog", name="Version 1 is saved")).to_be_visible()
    [run] = list_runs(tab.workspace)
    assert round(run.headline_value) == int(re.sub(r"\D", "", before))
