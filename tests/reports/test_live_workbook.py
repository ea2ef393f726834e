"""LibreOffice recalculates the live sheets; the expected values are the product's own."""

import shutil
import subprocess

import openpyxl
import pytest
import xlsxwriter

from benchmarks.county import write_engagement
from tests import practice
from tests.book_cases import AVERAGE, EXPECTED_PLN, FREEHOLD, PAIRED, K, book_run
from tests.examples import (
    BARE_LAND,
    CAPITALISED,
    NAMES,
    PRACTICE_NAMES,
    PV,
    PV_PROJECT,
    SOLAR,
    WAREHOUSE,
    WIND,
    WIND_PROJECT,
    evidence,
    override,
    run_of,
    valued,
)
from tests.reports.practice_edits import PRACTICE_EDITS, practice_run
from wycena import api
from wycena.reports import live, write_report
from wycena.reports.live import add_live_sheets
from wycena.valuation.chain import value

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed"),
]

LOAN = "scenarios.1.loan"
ACCESS = ({"parcel_1.access": 3}, {"land.parcels.0.grades.access": 3})
RATE = ({"overrides.discount_rate": 0.08}, {"overrides.discount_rate": override(0.08)})
PRICE = ({"income.energy_pln_per_mwh": 410.5},) * 2
EURO = ({"exchange_rates.eur": 4.6}, {"exchange_rates.EUR": 4.6})
AREA = ({"parcel_1.area_m2": 9000}, {"land.parcels.0.area_m2": 9000})

# The example, changes to it, and then cells to edit with the same edit as an engagement's keys.
EDITS = {
    "price": (PV, {}, *PRICE),
    "project price": (WIND_PROJECT, {}, *PRICE),
    "grade": (PV, {}, *ACCESS),
    "project grade": (PV_PROJECT, {}, *ACCESS),
    "rate": (WIND, {}, *RATE),
    "project rate": (WIND_PROJECT, {}, *RATE),
    "euro": (WIND, {}, *EURO),
    "area": (PV_PROJECT, {}, *AREA),
    "vacancy": (WAREHOUSE, {}, *({"income.vacancy_rate": 0.12},) * 2),
    "price range": (
        PV_PROJECT,
        {"land.method": "price_range"},
        {"parcel_1.region": 3},
        {"land.parcels.0.grades.region": 3},
    ),
    "capture": (SOLAR, {}, {"market.capture_rate": 0.6}, {"income.streams.2.capture_rate": 0.6}),
    "price path": (
        SOLAR,
        {},
        {"market.price_2030": 300},
        {"income.streams.2.price_path.2030": 300},
    ),
    "indexation": (SOLAR, {}, *({"forecast.indexation_rate": 0.04},) * 2),
    "catalogued comparables": (
        SOLAR,
        {
            "discount_rate": {
                "method": "comparables",
                "comparables": ["SYN-PV-1", "SYN-PV-2", "SYN-PV-3"],
            },
        },
        *EURO,
    ),
    "median": (
        PV_PROJECT,
        {"land.method": "median"},
        {"parcel_1.area_m2": 30_000},
        {"land.parcels.0.area_m2": 30_000},
    ),
    "pairs": (PV_PROJECT, {"land.method": "paired_comparison"}, *ACCESS),
    "regression": (PV_PROJECT, {"land.method": "regression"}, *ACCESS),
    "robust": (PV_PROJECT, {"land.method": "robust_regression"}, *AREA),
    "kriging": (PV_PROJECT, {"land.method": "kriging"}, *RATE),
    "regression with own trend": (
        PV_PROJECT,
        {"land.method": "regression", "overrides.monthly_trend": override(1.01)},
        *ACCESS,
    ),
    "own weights": (
        PV_PROJECT,
        {"land.features": ["access", "grid"], "land.weights": {"access": 0.7, "grid": 0.3}},
        *ACCESS,
    ),
    "no features": (PV_PROJECT, {"land.features": []}, *AREA),
    "bare land": (PV, BARE_LAND, *ACCESS),
    "capitalised": (WAREHOUSE, CAPITALISED, *EURO),
    "overrides": (
        WIND_PROJECT,
        {
            "overrides.land_value_pln": override(9e6),
            "overrides.construction_pln": override(6e7),
            "overrides.unworn_share": override(0.5),
        },
        *PRICE,
    ),
    "components": (
        WIND,
        {"forecast.components": [{"name": "rotor", "items": ["rotor"], "wear_rate": 0.06}]},
        *EURO,
    ),
    "falling instalments": (
        WIND_PROJECT,
        {LOAN: {"rate": 0.06, "years": 20, "grace_years": 2, "repayment": "equal_principal"}},
        *EURO,
    ),
    "bullet": (WIND_PROJECT, {LOAN: {"rate": 0.06, "years": 9, "repayment": "bullet"}}, *PRICE),
    "free loan": (WIND_PROJECT, {LOAN: {"rate": 0, "years": 9, "grace_years": 1}}, *PRICE),
    "designed": (WIND_PROJECT, {"project": {"reached": "designed", "building_years": 4}}, *EURO),
    "being built": (
        WIND_PROJECT,
        {
            "project": {"reached": "under_construction", "works_done": 0.4, "building_years": 4},
            "scenarios.1.equity": 30e6,
        },
        *EURO,
    ),
    "finished": (WIND_PROJECT, {"project": {"reached": "finished"}}, *EURO),
}

# The same for the worked cases of the comparative approach.
GRADE = ({"parcel_1.f1": 1}, {"land.parcels.0.grades.f1": 1})
BOOK_EDITS = {
    AVERAGE: (AVERAGE, {}, {}, {}),
    PAIRED: (PAIRED, {}, {}, {}),
    "grade on a scale": (AVERAGE, K, {"parcel_1.f1": 2}, {"land.parcels.0.grades.f1": 2}),
    "picked pairs": (PAIRED, {}, *GRADE),
    "right and K": (
        PAIRED,
        FREEHOLD | K,
        {"land.usufruct_ratio": 0.7, "land.factor_k": 1.05},
        {"land.usufruct_ratio": override(0.7), "land.factor_k": override(1.05)},
    ),
}


def live_workbook(run, path):
    with xlsxwriter.Workbook(path) as workbook:
        add_live_sheets(workbook, run, "en")


def named_cell(workbook, name):
    [(sheet, address)] = workbook.defined_names[name].destinations
    return workbook[sheet][address]


def market_values(path):
    workbook = openpyxl.load_workbook(path, data_only=True)
    names = sorted(name for name in workbook.defined_names if name.startswith("market_value"))
    return [named_cell(workbook, name).value for name in names]


def resave(source, target, cells):
    """openpyxl keeps the formulas and drops their cached values."""
    workbook = openpyxl.load_workbook(source)
    for name, new in cells.items():
        named_cell(workbook, name).value = new
    workbook.save(target)


def expected(valuation):
    return pytest.approx([each.market_value_pln for each in valuation.scenarios], abs=1)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """Each workbook in `written`, edited in `edited`, and recalculated in `recalculated`."""
    folder = tmp_path_factory.mktemp("books")
    written, edited = folder / "written", folder / "edited"
    written.mkdir()
    edited.mkdir()
    for name in NAMES + PRACTICE_NAMES:
        write_report(run_of(name), "xlsx", "pl", written / f"{name}.xlsx")
        resave(written / f"{name}.xlsx", edited / f"{name}.xlsx", {})
    for label, (name, changes, cells, _) in EDITS.items():
        live_workbook(run_of(name, changes), written / f"{label}.xlsx")
        resave(written / f"{label}.xlsx", edited / f"{label}.xlsx", cells)
    for label, (name, changes, cells, _) in BOOK_EDITS.items():
        live_workbook(book_run(name, changes), written / f"{label}.xlsx")
        resave(written / f"{label}.xlsx", edited / f"{label}.xlsx", cells)
    unedited = {f"case {name}": (name, {}, {}, {}) for name in practice.EXPECTED_PLN}
    for label, (name, changes, cells, _) in (unedited | PRACTICE_EDITS).items():
        live_workbook(practice_run(name, changes), written / f"{label}.xlsx")
        resave(written / f"{label}.xlsx", edited / f"{label}.xlsx", cells)
    resave(written / f"{PV}.xlsx", edited / "sale.xlsx", {"sale_1.price_pln": 1_500_000})
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "recalculated"]
    command = ["soffice", profile, *convert, *edited.iterdir()]
    subprocess.run(command, check=True, timeout=600, capture_output=True)
    return folder


@pytest.mark.parametrize("name", NAMES + PRACTICE_NAMES)
def test_an_example_recalculates_to_its_value_and_to_every_cached_cell(books, name):
    written, recalculated = (books / f / f"{name}.xlsx" for f in ("written", "recalculated"))
    assert market_values(recalculated) == expected(valued(name))
    cached, fresh = (openpyxl.load_workbook(p, data_only=True) for p in (written, recalculated))
    for sheet in (sheet for sheet in cached if sheet.title.startswith("Model")):
        for cell in (cell for row in sheet for cell in row if isinstance(cell.value, int | float)):
            again = fresh[sheet.title][cell.coordinate].value
            assert again == pytest.approx(cell.value, rel=1e-9, abs=1e-9), cell


@pytest.mark.parametrize("label", EDITS)
def test_an_edited_cell_gives_what_the_product_gives(books, label):
    name, changes, _, same_edit = EDITS[label]
    before, after = valued(name, changes), valued(name, changes | same_edit)
    assert market_values(books / "written" / f"{label}.xlsx") == expected(before)
    assert market_values(books / "recalculated" / f"{label}.xlsx") == expected(after)
    assert market_values(books / "recalculated" / f"{label}.xlsx") != expected(before)


@pytest.mark.parametrize(("name", "value_pln"), practice.EXPECTED_PLN.items())
def test_a_case_in_practice_recalculates_to_its_worked_value(books, name, value_pln):
    values = market_values(books / "recalculated" / f"case {name}.xlsx")
    assert values == pytest.approx([value_pln], abs=1)


@pytest.mark.parametrize("label", PRACTICE_EDITS)
def test_an_edited_cell_in_practice_gives_what_the_product_gives(books, label):
    name, changes, _, same_edit = PRACTICE_EDITS[label]
    before, after = (practice_run(name, each).result for each in (changes, changes | same_edit))
    assert market_values(books / "written" / f"{label}.xlsx") == expected(before)
    assert market_values(books / "recalculated" / f"{label}.xlsx") == expected(after)
    assert expected(after) != [each.market_value_pln for each in before.scenarios]


@pytest.mark.parametrize("label", BOOK_EDITS)
def test_a_comparison_by_the_book_recalculates(books, label):
    name, changes, _, same_edit = BOOK_EDITS[label]
    values = market_values(books / "recalculated" / f"{label}.xlsx")
    assert values == expected(book_run(name, changes | same_edit).result)
    assert (values == pytest.approx([EXPECTED_PLN[name]], abs=1)) == (not same_edit)


def test_the_coefficients_of_ungraded_sales_are_the_reports(books):
    land = book_run(AVERAGE).result.land
    workbook = openpyxl.load_workbook(books / "recalculated" / f"{AVERAGE}.xlsx", data_only=True)
    rows = [row for sheet in workbook for row in sheet.values]
    first = next(at for at, row in enumerate(rows) if "u: X" in row) + 1
    for row, each in zip(rows[first:], land.features, strict=False):
        own = land.chosen.parcels[0].range_coefficients[each.feature]
        assert row[3:7] == pytest.approx(
            (each.weight, each.low_coefficient, each.high_coefficient, own)
        )


def test_an_edited_sale_moves_the_trend_the_weights_and_the_value(books):
    run = run_of(PV)
    first = run.result.selection.sales[0].sale_id
    sales = tuple(
        sale.model_copy(update={"price_pln": 1_500_000}) if sale.sale_id == first else sale
        for sale in evidence(PV).sales
    )
    changed = value(run.spec, evidence(PV).model_copy(update={"sales": sales}))
    assert market_values(books / "recalculated" / "sale.xlsx") == expected(changed)


def test_kriging_stays_live_on_its_named_sales_however_many_are_selected(tmp_path, monkeypatch):
    monkeypatch.setattr(live, "MOST_LIVE_SALES", 10)
    run = api.value(write_engagement(tmp_path, 40), home=tmp_path / "home")
    live_workbook(run, tmp_path / "book.xlsx")
    assert market_values(tmp_path / "book.xlsx") == expected(run.result)


def test_the_interval_is_the_products(books):
    sheet = openpyxl.load_workbook(books / "recalculated" / f"{WIND_PROJECT}.xlsx", data_only=True)
    rows = [row for row in sheet["Model - wynik"].values if str(row[0]).startswith("Przedział")]
    bounds = [b for each in valued(WIND_PROJECT).scenarios for b in (each.low_pln, each.high_pln)]
    assert [row[1] for row in rows] == pytest.approx(bounds, abs=1)


def test_rounding_never_turns_a_year_of_grace_into_one_of_repayment(tmp_path):
    # For these loans, loan × 12 / 12 is a last digit short of the loan.
    terms = {"rate": 0, "years": 3, "grace_years": 2}
    loans = [
        {"name": str(share), "equity": "none", "grant_share": share, "loan": terms}
        for share in (0.27, 0.31, 0.38)
    ]
    run = run_of(WIND_PROJECT, {"scenarios": loans, "uncertainty.draws": 0})
    live_workbook(run, tmp_path / "book.xlsx")
    assert market_values(tmp_path / "book.xlsx") == expected(run.result)
