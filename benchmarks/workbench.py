"""The workbench in Chromium, on a synthetic county: from a filter or an edit to the new value."""

import json
import math
import re
import time
from collections.abc import Callable, Iterator
from itertools import count
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import expect, sync_playwright

from benchmarks.county import MARKET, county, write_engagement
from benchmarks.measure import Measurement, Row
from tests.servers import command, environment
from tests.web.browsing import PATIENCE_MS, Tab, chromium, started
from wycena.intake.ingestion import ingest_file
from wycena.web.draft import Draft
from wycena.workspace import Workspace

STORED, TAKEN = 50_000, 5_000
MOST_SECONDS = 1
METHODS = ("mean_price", "kriging")
_TRIES = 3
# Gives the seconds from the next key to the painted list, and to the painted value.
_WATCH = """() => {
  const content = document.querySelector(".nicegui-content");
  const counts = () => document.querySelector(".w-views")?.textContent, before = counts();
  let start, wasBusy = false;
  document.addEventListener("keydown", event => (start = event.timeStamp), { once: true });
  const painted = holds => new Promise((done, fail) => {
    setTimeout(() => fail(Error("Nothing was shown")), 30_000);
    const stop = () => setTimeout(() => done((performance.now() - start) / 1000));
    const look = () => (holds() ? requestAnimationFrame(stop) : setTimeout(look, 10));
    look();
  });
  new MutationObserver(() => (wasBusy = true)).observe(content, { attributeFilter: ["aria-busy"] });
  window.shown = Promise.all([
    before ? painted(() => counts() !== before) : 0,
    painted(() => wasBusy && content.ariaBusy === "false"),
  ]);
}"""


def _write_plot(home: Path) -> tuple[Draft, int]:
    """The file, and the radius around its parcel that holds the sales to take."""
    draft = Draft(write_engagement(home, STORED))
    ingest_file(Workspace.at(home), home / f"{MARKET}.csv")
    centre = draft.get(("land", "parcels", 0, "location"))
    point_m = float(centre["easting_m"]), float(centre["northing_m"])
    housing = (sale for sale in county(STORED).sales if sale.zoning == "MN")
    away_m = sorted(math.dist(point_m, (sale.easting_m, sale.northing_m)) for sale in housing)
    # The screen for outliers takes a few.
    radius_m = round(away_m[round(1.03 * TAKEN)])
    changes = {"centre": centre, "radius_m": radius_m, "zoning": ["MN"]}
    draft.change([(("files",), None), *((("land", key), each) for key, each in changes.items())])
    return draft, radius_m


def _processor_seconds() -> float:
    return sum(sum(each.cpu_times()[:4]) for each in psutil.Process().children(recursive=True))


def _timed(tab: Tab, prepare: Callable[[], list[str]]) -> Measurement:
    """The median of the tries, from the keys that `prepare` names. The answer is a note."""
    took = []
    for _ in range(_TRIES):
        keys = prepare()
        tab.page.evaluate(_WATCH)
        busy = _processor_seconds()
        for key in keys:
            tab.page.keyboard.press(key)
        took.append((*tab.page.evaluate("window.shown"), _processor_seconds() - busy))
    listed, valued, processor = map(median, zip(*took, strict=True))
    note = f"{processor:.2f} s of processor time, in the server and the browser together"
    if listed:
        note = f"map, chart and table after {listed:.2f} s; {note}"
    [server] = (each for each in psutil.Process().children() if "web" in each.cmdline())
    return Measurement(valued, server.memory_info().rss / 2**20, note)


def _steps(tab: Tab, radius_m: int, turns: Iterator[int]) -> dict[str, Measurement]:
    page = tab.page

    def typed(label: str, number: int) -> list[str]:
        field = tab.field(label)
        field.select_text()
        # The last digit and Tab are timed. Without Tab, the field waits a moment for more.
        field.evaluate("(field, text) => (field.value = text)", str(number)[:-1])
        return [str(number)[-1], "Tab"]

    def excluded() -> list[str]:
        page.locator(".w-grid input:checked").first.click()
        page.locator("[role=dialog] input").fill("synthetic")
        page.wait_for_timeout(500)
        return ["Enter"]

    tab.open("sales", "plot.yaml")
    found = {"A filter": _timed(tab, lambda: typed("Promień", radius_m + 20 * next(turns)))}
    found["A sale ticked out"] = _timed(tab, excluded)
    taken = int(re.sub(r"\D", "", page.locator(".w-views button").first.inner_text()))
    assert TAKEN <= taken < 1.1 * TAKEN, taken
    tab.open("subject", "plot.yaml")
    found["The parcel's area"] = _timed(tab, lambda: typed("Powierzchnia", 1100 + next(turns)))
    return found


def _valued(path: Path, shown_pln: int) -> Measurement:
    words = ("value", path, "--direct", "--json", "--home", path.parent)
    start = time.perf_counter()
    result = json.loads(command(environment(), "wycena", *words).stdout)
    assert round(result["scenarios"][0]["market_value_pln"]) == shown_pln
    return Measurement(time.perf_counter() - start, math.nan)


def run(scratch: Path) -> list[Row]:
    draft, radius_m = _write_plot(scratch / "home")
    rows, turns = [], count(1)
    expect.set_options(timeout=PATIENCE_MS)
    with started(scratch / "home") as server, sync_playwright() as playwright:
        tab = Tab(server, chromium(playwright).new_context(viewport={"width": 1366, "height": 768}))
        for method in METHODS:
            draft.change([(("land", "method"), method)])
            found = _steps(tab, radius_m, turns)
            baseline = _valued(draft.path, tab.value_pln)
            rows += [
                Row(
                    f"{work} to the value by {method}, on {TAKEN:,} of {STORED:,} sales",
                    "`wycena value` of the edited file",
                    ours,
                    baseline,
                    note=ours.answer,
                    most_seconds=MOST_SECONDS,
                )
                for work, ours in found.items()
            ]
        assert tab.faults == [], tab.faults
    return rows
