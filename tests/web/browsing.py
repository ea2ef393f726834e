"""The workbench as a user starts it, and a browser's tab on it."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

from axe_playwright_python.sync_playwright import Axe
from docx import Document
from playwright.sync_api import expect

from data import EXAMPLES
from tests.servers import command, environment
from wycena.readers.yaml_files import parse_yaml
from wycena.runs.direct import ingest_listed
from wycena.web.draft import Draft
from wycena.workspace import Workspace

PATIENCE_MS = int(os.environ.get("BROWSER_PATIENCE_MS", 60_000))
_COMMAND = "import sys; from cli.main import main; sys.exit(main())"
_QUIET = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"


@dataclass
class Server:
    address: str
    workspace: Workspace
    log: Path

    @property
    def origin(self):
        return self.address.partition("/?")[0]


@contextmanager
def started(home, words=("web", "--no-browser", "--port", "0"), **settings):
    log = home.with_suffix(".log")
    line = [sys.executable, "-c", _COMMAND, *words, "--home", home]
    with (
        log.open("w") as errors,
        subprocess.Popen(
            line, env=environment(**settings), stdout=subprocess.PIPE, stderr=errors, text=True
        ) as process,
    ):
        try:
            said = next((each for each in process.stdout if "?key=" in each), None)
            assert said, log.read_text()
            yield Server(said.split()[-1], Workspace.at(home), log)
        finally:
            process.terminate()


def chromium(playwright):
    """The system's if there is one, else Playwright's own."""
    found = shutil.which("chromium") or shutil.which("chromium-browser")
    return playwright.chromium.launch(executable_path=found, args=_QUIET.split())


def with_examples(workspace, name):
    """Copies the examples in, and ingests the files that this one lists."""
    shutil.copytree(EXAMPLES, workspace.home, dirs_exist_ok=True)
    draft = Draft(workspace.home / name)
    ingest_listed(workspace, draft.path.parent, draft.model.model_validate(draft.data).files)
    return draft.path


class Tab:
    def __init__(self, server, context, faults=None):
        self.server, self.workspace, self.context = server, server.workspace, context
        self.faults = [] if faults is None else faults
        self.page = context.new_page()
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.on("request", self._check_request)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", self._check_message)
        context.request.get(server.address.replace("/?", "/favicon.ico?"))

    def _check_request(self, request):
        if not request.url.startswith((f"{self.server.origin}/", "data:", "blob:")):
            self.faults.append(f"A request left the workbench: {request.url}")

    def _check_message(self, message):
        if "Content Security Policy" in message.text:
            self.faults.append(message.text)

    def another(self):
        return Tab(self.server, self.context, self.faults)

    def open(self, screen="", file=None):
        self.page.goto(f"{self.server.origin}/{screen}?{urlencode({'file': file or ''})}")
        return self.ready()

    def ready(self):
        """Once the page is connected, and any preview is shown."""
        self.page.wait_for_function("window.did_handshake")
        expect(self.page.locator(".nicegui-content[aria-busy=true]")).to_have_count(0)
        return self.page

    def go(self, name):
        """To another screen, by the navigation."""
        with self.page.expect_navigation():
            self.page.get_by_role("navigation").get_by_role("link", name=name).click()
        return self.ready()

    def field(self, label, within=None):
        return (within or self.page).get_by_label(label, exact=True)

    def fill(self, label, text, within=None):
        field = self.field(label, within)
        field.fill(text)
        field.blur()

    def pick(self, label, option, within=None):
        (within or self.page).get_by_role("combobox", name=label, exact=True).click()
        self.page.get_by_role("option", name=option).first.click()
        expect(self.page.get_by_role("listbox")).to_have_count(0)

    def click(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).click()

    def drop(self, *files):
        """On the import screen. Waits until the first of them has been read."""
        with self.page.expect_file_chooser() as choosing:
            self.click("Wybierz pliki")
        choosing.value.set_files(files)
        expect(self.page.get_by_role("button", name="Odrzuć plik")).to_be_visible()
        self.ready()

    def store(self):
        """The file that is open on the import screen."""
        name = self.page.get_by_role("heading", level=2).first.inner_text()
        self.click("Zapisz dane")
        expect(self.page.get_by_text(f"Zapisano dane z pliku {name}.")).to_be_visible()

    def import_file(self, path, market=None):
        """From any screen. After a file of sales, "Nowa wycena" starts one in its market."""
        self.go("Import")
        self.drop(path)
        if market:
            self.fill("Rynek", market)
            expect(self.page.get_by_text(f"({market}):")).to_be_visible()
        self.store()

    @property
    def value(self):
        return self.page.get_by_test_id("value")

    @property
    def value_pln(self):
        return int(re.sub(r"\D", "", self.value.inner_text()))

    def written(self, file):
        return parse_yaml((self.workspace.home / file).read_text(encoding="utf-8"), file)[1]

    def download(self, name):
        with self.page.expect_download() as coming:
            self.click(name)
        path = self.workspace.home.with_name(coming.value.suggested_filename)
        coming.value.save_as(path)
        return path

    def accessibility_faults(self):
        """What axe finds serious or critical. What is fading has no contrast to judge yet."""
        self.page.wait_for_function("document.getAnimations().every(a => a.playState != 'running')")
        return [
            (
                each["id"],
                [(node["html"][:200], node["failureSummary"]) for node in each["nodes"][:3]],
            )
            for each in Axe().run(self.page).response["violations"]
            if each["impact"] in ("serious", "critical")
        ]


def finish_report(tab):
    """From any screen of a valuation that has a value, to the text of its final Word report.

    Also checks that `wycena value` gives the value on the screen for the saved file.
    """
    [file] = parse_qs(urlsplit(tab.page.url).query)["file"]
    page = tab.go("Przedmiot")
    day = f"{date.fromisoformat(str(tab.written(file)['valuation_date'])):%d.%m.%Y}"
    if not tab.written(file).get("report", {}).get("cadastre"):
        with page.expect_navigation():
            tab.click("Przepisz z wycenianych działek")
        tab.ready()
        cadastre = page.get_by_role("group", name="Działki według ewidencji gruntów", exact=True)
        for precinct in tab.field("Obręb", cadastre).all():
            precinct.fill("Przykładowo")
    if not tab.field("Wyceniane prawo").input_value():
        tab.pick("Wyceniane prawo", "Prawo własności")
    tab.pick("Rodzaj celu", "Sprzedaż")
    texts = ("Przedmiot i zakres wyceny", "Adres", "Właściciel", "Zamawiający", "Podstawa formalna")
    for label in texts:
        tab.fill(label, f"{label}: <b>przykład</b>")
    tab.fill("Księga wieczysta", "brak")
    tab.fill("Data oględzin", day)
    tab.fill("Data stanu nieruchomości", day)
    tab.go("Operat")
    texts = (
        *("Rzeczoznawca majątkowy", "Numer uprawnień", "Źródła danych", "Analiza rynku"),
        *("Opis stanu nieruchomości", "Przeznaczenie nieruchomości", "Uzasadnienie wyniku"),
        *("Uzasadnienie wyboru metody", "Uzasadnienie użycia starszych transakcji"),
    )
    for label in texts:
        tab.fill(label, f"{label}: przykład")
    tab.fill("Data sporządzenia operatu", day)
    for key in ("legal_basis", "clauses"):
        page.get_by_test_id(f"confirm-{key}").click()
    expect(page.get_by_test_id("blockers")).to_contain_text("Niczego")
    page.get_by_role("checkbox", name="Wersja ostateczna").click()
    document = Document(tab.download("Word"))
    text = " ".join(node.text or "" for node in document.element.iter("{*}t"))

    shown = tab.value.inner_text()
    home = tab.workspace.home
    valued = command(
        environment(), "wycena", "value", home / file, "--direct", "--json", "--home", home
    )
    value_pln = json.loads(valued.stdout)["scenarios"][0]["market_value_pln"]
    assert tab.value_pln == round(value_pln)
    assert tab.written(file)["report"]["final"] is True
    assert shown in text and "Adres: <b>przykład</b>" in text and "Do uzupełnienia" not in text
    return text
