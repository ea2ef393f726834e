"""LibreOffice recalculates the appraisal workbooks' formulas."""

import shutil
import subprocess
from io import BytesIO

import openpyxl
import pytest
import pyxirr

from tests.reports.cases import APPRAISALS, any_run, cells_of
from wycena.reports.files import describe, render

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed"),
]

EDITED = "wind-farm-financed"


def cell_beside(sheet, label):
    return next(row[1] for row in sheet.iter_rows() if row[0].value == label)


@pytest.fixture(scope="module")
def workbooks(tmp_path_factory):
    """Each example as written, and as recalculated; and one with its rate and a revenue edited."""
    folder = tmp_path_factory.mktemp("workbooks")
    written = {name: render(describe(any_run(name), "en"), "xlsx") for name in APPRAISALS}
    for name, content in written.items():
        # Saving through openpyxl drops the cached values, so LibreOffice has to work them out.
        openpyxl.load_workbook(BytesIO(content)).save(folder / f"{name}.xlsx")
    edited = openpyxl.load_workbook(BytesIO(written[EDITED]))
    cell_beside(edited["Indicators"], "Discount rate").value = 0.12
    cell_beside(edited["Year by year"], 2020).value += 1e6
    edited.save(folder / "edited.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=240)
    return written, folder / "out"


@pytest.mark.parametrize("name", APPRAISALS)
def test_every_formula_recalculates_to_the_stored_figure(workbooks, name):
    written, folder = workbooks
    formulas = [at for at, cell in cells_of(written[name]).items() if cell.data_type == "f"]
    stored = cells_of(written[name], data_only=True)
    found = cells_of((folder / f"{name}.xlsx").read_bytes(), data_only=True)
    assert len(formulas) > 40
    for at in formulas:
        assert found[at].value == pytest.approx(stored[at].value, rel=1e-7, abs=1e-5), at


def test_npv_and_irr_follow_an_edited_rate_and_revenue(workbooks):
    """The expected values are pyxirr's, on the stored flows with the same edit."""
    model = any_run(EDITED).result.financial_model
    flows = [year.equity_flow_pln + 1e6 * (year.calendar_year == 2020) for year in model.years]
    summary = openpyxl.load_workbook(workbooks[1] / "edited.xlsx", data_only=True)["Summary"]
    npv = cell_beside(summary, "NPV of the owner's equity").value
    assert npv == pytest.approx(pyxirr.npv(0.12, flows), abs=1)
    assert cell_beside(summary, "The owner's IRR").value == pytest.approx(pyxirr.irr(flows))
