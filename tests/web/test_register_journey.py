from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from benchmarks.register_files import NOTARY, Deal, Lot, Plot, write_gml
from tests.web.browsing import finish_report
from tests.web.grid_market import expect_taken

pytestmark = pytest.mark.slow
# By parcel number: the price in zł/m², and the grade of access that the appraiser gives.
NEAR = {1: (100, 1), 2: (110, 2), 3: (130, 2), 4: (140, 3), 5: (160, 3)}


def deal(number, unit_price, east_m, area_m2=1000):
    plot = Plot(area_m2, f"226101_1.0091.{number}", offset_m=(east_m, 150 * (number % 3)))
    sold = date.today() - timedelta(30 + 9 * number)
    price_pln = area_m2 * unit_price
    return Deal([Lot([plot])], price_pln, id=f"T{number}", date=f"{sold}", deed=f"{number}/1")


def test_a_plot_from_an_empty_workspace_and_a_registers_gml_to_a_final_report(tab, tmp_path):
    deals = [deal(number, price, 200 * number) for number, (price, _) in NEAR.items()]
    deals += [deal(6, 90, 0, area_m2=9000), deal(8, 60, 5000), deal(9, 60, -4000)]
    page = tab.open()
    tab.import_file(write_gml(tmp_path / "rejestr.gml", deals))
    tab.click("Nowa wycena")
    tab.fill("Tytuł", "Działka usługowa")
    with page.expect_navigation():
        tab.click("Utwórz")
    tab.ready()
    tab.fill("Numer działki", "12/3")
    tab.fill("Powierzchnia", "1200")

    tab.go("Transakcje")
    expect_taken(tab, 8)
    tab.click("Wskaż działkę")
    page.get_by_role("application").click()
    tab.click("W promieniu od działki")
    expect_taken(tab, 6)
    tab.fill("Powierzchnia do", "2000")
    expect_taken(tab, 5)
    page.get_by_role("row").filter(has_text="160,00").get_by_role("checkbox").click()
    tab.click("Strony są powiązane")
    tab.click("Odrzuć", page.get_by_role("dialog"))
    expect_taken(tab, 4)

    tab.go("Cechy")
    page.get_by_role("checkbox", name="Powierzchnia działki").click()
    page.get_by_role("checkbox", name="Dostępność komunikacyjna").click()
    expect(page.get_by_text("kompletem ocen: 0 z 4")).to_be_visible()
    grades = {f"{price},00": grade for price, grade in list(NEAR.values())[:4]}
    for words, grade in {**grades, "Przedmiot": 3}.items():
        page.get_by_role("row").filter(has_text=words).locator(".w-grade").click()
        page.keyboard.type(str(grade))
    expect(page.get_by_text("kompletem ocen: 4 z 4")).to_be_visible()

    tab.go("Obliczenia")
    tab.pick("Metoda", "parami")
    # By hand: a grade is worth (140 - 100) / 2 zł/m², so the three most alike sales give 140,
    # 110 + 20 and 130 + 20. Their mean is 140 zł/m², for 1,200 m².
    expect(tab.value).to_have_text("168 000 zł")
    text = finish_report(tab)
    assert "Strony są powiązane" in text and NOTARY not in text
