"""Where reports are written, and what happens when one cannot be."""

import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from data import EXAMPLES
from tests.examples import BARE_LAND, PV, run_of
from tests.reports.cases import Page, any_run, cells_of, draft_of, pdf_pages
from wycena.reports import report_path, write_default_reports
from wycena.reports.files import write_file
from wycena.store.runs import list_runs, save_run
from wycena.workspace import Workspace

HEATING = EXAMPLES / "appraisals" / "heating.yaml"


@pytest.fixture
def heating(wycena):
    assert wycena("appraise", HEATING, "--direct", "--no-report").status == 0


def test_default_reports_follow_the_engagements_language_and_formats(workspace):
    run = run_of(PV, BARE_LAND | {"report": {"language": "en", "formats": ["html", "xlsx"]}})
    paths, warnings = write_default_reports(workspace, run)
    assert warnings == []
    assert [path.name for path in paths] == [f"{PV}-v1-en.html", f"{PV}-v1-en.xlsx"]
    assert sorted(workspace.reports.iterdir()) == paths
    assert "Draft valuation report" in Page(paths[0].read_bytes()).text
    sheets = {sheet for sheet, _ in cells_of(paths[1].read_bytes())}
    assert {"Summary", "Model - result", "Annex A"} <= sheets


def test_one_failed_format_is_a_warning_and_the_others_are_written(workspace, monkeypatch):
    def broken(document):
        raise RuntimeError("out of ink")

    monkeypatch.setattr("wycena.reports.render.pdf.render", broken)
    paths, [warning] = write_default_reports(workspace, any_run("heating"))
    assert [path.suffix for path in paths] == [".html", ".xlsx"]
    assert warning.code == "report_failed"
    assert "out of ink" in warning.message
    assert "wycena report heating-v1 --format pdf" in warning.message_pl


def test_a_reports_folder_that_cannot_be_made_does_not_lose_the_run(wycena, workspace):
    workspace.home.mkdir()
    workspace.reports.write_text("a file in the way")
    outcome = wycena("appraise", HEATING, "--direct", "--report", "--json").json
    assert [warning["code"] for warning in outcome["warnings"]].count("report_failed") == 3
    assert [run.run_id for run in list_runs(workspace)] == ["heating-v1"]


def test_a_write_that_fails_leaves_the_earlier_report_whole(workspace, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    earlier = report_path(workspace, "heating-v1", "pl", "html")
    workspace.reports.mkdir(parents=True)
    earlier.write_text("earlier")
    monkeypatch.setattr("os.fsync", full)
    paths, warnings = write_default_reports(workspace, any_run("heating"))
    assert paths == []
    assert "No space left" in warnings[0].message
    assert list(workspace.reports.iterdir()) == [earlier]
    assert earlier.read_text() == "earlier"


@given(st.text(st.sampled_from("./\\:~a\x00 ")) | st.text())
def test_no_name_steers_a_report_out_of_its_folder(name):
    workspace = Workspace.at("home")
    assert report_path(workspace, name, "pl", "pdf").resolve().parent == workspace.reports


def test_an_id_that_is_a_path_is_refused_and_could_not_escape_anyway(wycena, workspace, tmp_path):
    file = tmp_path / "escape.yaml"
    file.write_text(HEATING.read_text("utf-8").replace("id: heating", "id: ../../out"), "utf-8")
    assert wycena("appraise", file, "--direct").status == 2
    run = any_run("heating").model_copy(update={"run_id": "../../out-v1"})
    paths, _ = write_default_reports(workspace, run)
    assert {path.resolve().parent for path in paths} == {workspace.reports}
    assert sorted(path.name for path in tmp_path.iterdir()) == ["escape.yaml", "home"]


def test_a_direct_json_run_draws_nothing(workspace):
    program = (
        "import sys, wycena.reports; from cli.main import main; main(sys.argv[1:]);"
        "sys.exit(bool({'matplotlib', 'typst', 'xlsxwriter'} & set(sys.modules)))"
    )
    words = ["value", EXAMPLES / "engagements" / f"{PV}.yaml", "--direct", "--json"]
    done = subprocess.run([sys.executable, "-c", program, *words], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert f"{PV}-v1" in done.stdout
    assert not workspace.reports.exists()


def test_the_command_defaults_to_polish_html_in_the_workspace(wycena, workspace, heating):
    path = workspace.reports / "heating-v1-pl.html"
    assert wycena("report", "heating", "--json").json == {
        "run_id": "heating-v1",
        "report": str(path),
    }
    assert "Metoda kosztów narastających" in Page(path.read_bytes()).text


def test_the_command_takes_its_format_from_the_ending(wycena, heating, tmp_path):
    path = tmp_path / "new folder" / "For the bank.PDF"
    assert wycena("report", "heating-v1", "--lang", "en", "--out", path).status == 0
    assert "Method of cumulative costs" in pdf_pages(path.read_bytes())[0]


@pytest.mark.parametrize(
    "words",
    [
        ("--format", "pdf", "--out", "report.xlsx"),
        ("--out", "report.odt"),
        ("--format", "pdf", "--out", "deeds.csv"),
        ("--format", "pdf", "--out", "deeds.csv/report.pdf"),
        ("--lang", "de"),
        ("--against", "unknown"),
    ],
)
def test_the_command_refuses_what_it_cannot_do(wycena, heating, tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "deeds.csv").write_text("an input")
    assert wycena("report", "heating", *words).status == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["deeds.csv", "home"]
    assert (tmp_path / "deeds.csv").read_text() == "an input"


def test_the_command_adds_the_bridge_from_an_earlier_stored_run(wycena, workspace):
    for changes in (BARE_LAND, BARE_LAND | {"land.parcels.0.area_m2": 50000}):
        save_run(workspace, draft_of(changes))
    report = wycena("report", PV, "--against", f"{PV}-v1", "--json").json["report"]
    page = Page((workspace.reports / f"{PV}-v2-against-{PV}-v1-pl.html").read_bytes())
    assert report.endswith("-v1-pl.html")
    assert f"Porównanie z wersją {PV}-v1" in page.text
    assert "bridge" in [attributes.get("data-chart") for _, attributes in page.elements]


def test_ids_that_differ_in_case_alone_keep_their_own_reports(workspace):
    """Windows and macOS would take their names for one."""
    names = ("cieszanow-pv-v1", "Cieszanow-PV-v1", "CIESZANOW-PV-v1")
    paths = [write_file(report_path(workspace, name, "pl", "pdf"), b"") for name in names]
    assert paths[0].name == "cieszanow-pv-v1-pl.pdf"
    assert len({path.name.lower() for path in paths}) == 3
    assert [report_path(workspace, name, "pl", "pdf") for name in names] == paths


def test_a_file_that_a_scanner_holds_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(), PermissionError()], Path.replace

    def held(source, target):
        if refusals:
            raise refusals.pop()
        return replace(source, target)

    write_file(tmp_path / "a.pdf", b"old")
    monkeypatch.setattr(Path, "replace", held)
    assert write_file(tmp_path / "a.pdf", b"new").read_bytes() == b"new"
    assert not refusals
