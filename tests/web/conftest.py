"""One server and one browser for all the workbench's tests, and an empty workspace for each."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.web.browsing import PATIENCE_MS, Tab, chromium, started
from tests.web.geoportal_mock import mock_geoportal


@pytest.fixture(scope="session")
def geoportal():
    with mock_geoportal() as mock:
        yield mock


@pytest.fixture(scope="session")
def server(tmp_path_factory, geoportal):
    home = tmp_path_factory.mktemp("workbench") / "home"
    with started(home, WYCENA_GEOPORTAL_ADDRESS=geoportal.address) as running:
        yield running


# Playwright keeps an event loop running, which other packages' tests must not find.
@pytest.fixture(scope="package")
def browser():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield chromium(playwright)


@pytest.fixture
def tab(server, browser):
    """Fails on a request that leaves the workbench, a script's error, or a server's traceback."""
    shutil.rmtree(server.workspace.home, ignore_errors=True)
    server.workspace.home.mkdir(exist_ok=True)
    logged = len(server.log.read_text())
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        opened = Tab(server, context)
        yield opened
    assert opened.faults == []
    assert "Traceback" not in (log := server.log.read_text()[logged:]), log
