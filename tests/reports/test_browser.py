"""The HTML reports in Chromium, offline, at the widths of a desktop and a phone."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.examples import PV, SOLAR, WIND_PROJECT, run_of
from tests.reports.cases import any_run
from wycena.reports import write_report

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed"),
]

# Anything that leaves the window, or its own box, or is printed over its neighbour in a chart.
FAULTS = """() => {
  const faults = [];
  const root = document.documentElement;
  if (root.scrollWidth > root.clientWidth) faults.push("the page scrolls sideways");
  for (const box of document.querySelectorAll("h1, p, li, dd, td, th, .formula, .keys div"))
    if (box.scrollWidth > box.clientWidth + 1) faults.push("overflows: " + box.textContent);
  for (const chart of document.querySelectorAll("svg")) {
    const frame = chart.getBoundingClientRect();
    const labels = [...chart.querySelectorAll("text")]
      .map(t => [t.textContent, t.getBoundingClientRect()]);
    labels.forEach(([text, a], index) => {
      if (a.left < frame.left - 1 || a.right > frame.right + 1) faults.push("clipped: " + text);
      if (Math.min(a.width, a.height) < 3) faults.push("too small: " + text);
      for (const [other, b] of labels.slice(index + 1))
        if (a.left < b.right - 1 && b.left < a.right - 1
            && a.top < b.bottom - 1 && b.top < a.bottom - 1)
          faults.push("overlap: " + text + " and " + other);
    });
  }
  return faults;
}"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser):
    with browser.new_context(offline=True) as context:
        yield context.new_page()


def faults_at_both_widths(page):
    faults = []
    for width in (1366, 360):
        page.set_viewport_size({"width": width, "height": 800})
        faults += page.evaluate(FAULTS)
    return faults


@pytest.mark.parametrize(
    ("name", "language"),
    [(SOLAR, "pl"), (WIND_PROJECT, "en"), ("wind-farm-financed", "pl"), ("heating", "en")],
)
def test_a_report_fits_the_window_and_fetches_nothing(page, tmp_path, name, language):
    path = write_report(any_run(name), "html", language, tmp_path / "report.html")
    requests, messages = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: messages.append(message.text))
    page.goto(path.as_uri())
    assert faults_at_both_widths(page) == []
    assert (requests, messages) == ([path.as_uri()], [])
    assert page.get_attribute("html", "lang") == language
    expect(page.locator(".lead strong").first).to_be_in_viewport(ratio=1)
    page.locator("nav a:not(.sub)").nth(2).click()
    assert -1 < page.locator("section h2").nth(2).bounding_box()["y"] < 100


def test_markup_and_long_names_are_shown_as_text(page, tmp_path):
    title = "<script>document.title = 'run'</script> <img src=x> " + "Długanazwa" * 9
    name = "<b>" + "W" * 80
    changes = {
        "title": title,
        "land.parcels.0.name": name,
        "income.expenses_pln": {name: 1000},
        "uncertainty.sensitivity": [f"income.expenses_pln.{name}"],
    }
    page.goto(write_report(run_of(PV, changes), "html", "pl", tmp_path / "report.html").as_uri())
    assert page.title() == page.inner_text("h1") == title
    assert page.locator("script, img").count() == 0
    assert faults_at_both_widths(page) == []
