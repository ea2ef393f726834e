"""Counts are read off the grid of `grid_market`, which has 31 usable sales."""

import pytest
from playwright.sync_api import expect

from tests.web.geoportal_mock import PARCEL
from tests.web.grid_market import FILE, MARKUP, click_map, expect_taken, with_grid_market
from wycena.language import money
from wycena.runs.direct import value_file

pytestmark = pytest.mark.slow


@pytest.fixture
def page(tab):
    with_grid_market(tab.workspace)
    tab.page.set_viewport_size({"width": 1366, "height": 1000})
    tab.open("sales", FILE)
    expect_taken(tab, 31)
    expect(tab.page.locator(".w-legend")).to_contain_text("≤")
    return tab.page


def test_filters_typed_and_drawn_give_the_value_of_the_file(tab, page):
    tab.click("Obszar")
    for corner in ((0.5, -0.4), (5.4, -0.4), (5.4, 3.5), (0.5, 3.5), (0.5, -0.4)):
        click_map(tab, *corner)
    expect_taken(tab, 5 * 4)
    page.get_by_role("combobox", name="Przeznaczenie").fill("MN")
    page.get_by_role("option", name="MN").click()
    page.keyboard.press("Escape")
    expect_taken(tab, 4 * 4)

    tab.click("Okrąg")
    click_map(tab, 2, 2)
    click_map(tab, 3.2, 2)
    expect_taken(tab, 5)
    tab.fill("Promień", "800")
    expect_taken(tab, 9)
    run = value_file(tab.workspace, tab.workspace.home / FILE)
    expect(tab.value).to_have_text(money(run.result.scenarios[0].market_value_pln, "pl"))

    tab.fill("Transakcje od", "31.02.2025")
    expect(page.locator(".w-outdated")).to_be_visible()
    expect(tab.value).not_to_contain_text("zł")
    tab.fill("Transakcje od", "01.12.2025")
    expect_taken(tab, 1)
    expect(page.get_by_text("Potrzebne są co najmniej 3")).to_be_visible()
    assert tab.accessibility_faults() == []


def test_a_sale_is_ticked_out_and_in_with_a_reason_and_its_text_stays_text(tab, page):
    click_map(tab, 2, 2)
    popup = page.locator(".w-popup")
    expect(popup).to_contain_text(MARKUP)
    expect(page.locator(".w-chosen")).to_contain_text(MARKUP)
    tab.click("Odrzuć", popup)
    tab.click("Odrzuć", page.get_by_role("dialog"))
    page.get_by_label("Uzasadnienie do operatu").fill(MARKUP)
    page.keyboard.press("Enter")
    expect_taken(tab, 30)
    assert tab.written(FILE)["land"]["exclude"] == [{"sale_id": "E2N2", "reason": MARKUP}]
    expect(page.locator("img[src=x]")).to_have_count(0)

    expect(page.get_by_role("dialog")).to_have_count(0)
    page.locator(".w-chosen [col-id=date]").click()
    page.keyboard.press("Space")
    expect_taken(tab, 31)
    assert "exclude" not in tab.written(FILE)["land"]

    tab.click("Wątpliwe: 1")
    page.get_by_role("checkbox", name="Wybór: token").click()
    page.get_by_label("Uzasadnienie do operatu").fill("Sprawdzona")
    tab.click("Przyjmij")
    expect_taken(tab, 32)
    assert tab.written(FILE)["land"]["restore"] == [{"sale_id": "token", "reason": "Sprawdzona"}]


def test_the_most_alike_are_kept_and_another_is_ticked_back(tab, page):
    tab.click("Wskaż działkę")
    page.keyboard.press("Enter")
    expect(page.get_by_role("columnheader", name="Odl. [km]")).to_be_visible()
    place = tab.written(FILE)["land"]["parcels"][0]["location"]
    assert place == pytest.approx({"easting_m": 601_250, "northing_m": 451_000}, abs=10)

    tab.click("Zostaw najbardziej podobne")
    tab.fill("Liczba transakcji", "4")
    tab.click("Zostaw")
    expect_taken(tab, 4)
    # Of 1,010 m², sold in December, 750 m away.
    assert tab.written(FILE)["land"]["shortlist"]["sale_ids"][0] == "E2N1"
    tab.click("Poza filtrem: 28")
    tab.fill("Szukaj", "nowh")
    page.get_by_role("checkbox", name="Wybór: nowhere").click()
    expect_taken(tab, 5)


def test_geoportal_is_asked_only_once_it_is_turned_on(tab, geoportal, page):
    geoportal.asked.clear()
    tab.click("Geoportal")
    expect(page.get_by_text("ujawnia Geoportalowi")).to_be_visible()
    assert tab.accessibility_faults() == []
    assert geoportal.asked == []

    with page.expect_response(lambda answer: "/geoportal/" in answer.url) as tile:
        page.get_by_role("checkbox", name="Ortofotomapa").click()
    assert tile.value.status == 200
    # Some tile holds the middle of the market, with the northing first.
    expect(page.locator("img.leaflet-tile:not(.leaflet-tile-loaded)")).to_have_count(0)
    boxes = [list(map(float, query["BBOX"].split(","))) for _, query in geoportal.asked]
    assert any(s <= 451_000 < n and w <= 601_250 < e for s, w, n, e in boxes)
    page.get_by_role("checkbox", name="Ortofotomapa").click()
    expect(page.locator("img.leaflet-tile")).to_have_count(0)
    assert tab.context.request.get(tile.value.url).status == 404

    tab.fill("Identyfikator działki", PARCEL)
    tab.click("Pobierz obrys")
    expect(page.locator("path.w-outline")).to_be_visible()
    page.get_by_role("checkbox", name="Plany miejscowe").click()
    expect(page.get_by_text("Geoportal nie odpowiada")).to_be_visible()
    with page.expect_response(lambda answer: "/geoportal/" in answer.url and answer.ok):
        page.get_by_role("checkbox", name="Granice działek").click()
    tab.click("Ustaw tu działkę A")
    expect(page.get_by_role("button", name="W promieniu od działki")).to_be_visible()
    place = tab.written(FILE)["land"]["parcels"][0]["location"]
    assert place == {"easting_m": 601_020, "northing_m": 451_015}
