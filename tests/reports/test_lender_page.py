from tests.reports.cases import any_run, cells_of, pdf_pages, words_of
from wycena.reports.files import describe, render
from wycena.reports.terminal.appraisal import appraisal_summary

FARM = "wind-farm-project-finance"


def test_the_lenders_figures_stand_alone_on_one_page():
    pages = pdf_pages(render(describe(any_run(FARM), "pl"), "pdf"))
    (page,) = (text for text in pages if "według lat i scenariuszy" in text)
    for part in ("Zestawienie dla kredytodawcy", "Rezerwa obsługi długu", "P99", "Kreska oznacza"):
        assert part in page
    # P90 has the target in 15 years, as its lowest, mean and LLCR, and in words.
    assert page.count("1,30") == 15 + 3 + 1
    assert "Koszt kapitału" not in page and "Wskaźniki efektywności" not in page


def test_the_workbook_works_the_cover_out_from_cash_and_instalments():
    cells = cells_of(render(describe(any_run(FARM), "en"), "xlsx"))
    rows = {cell.value: cell.row for (sheet, _), cell in cells.items() if sheet == "Lender"}
    first, last = rows[2028], rows[2042]
    assert cells["Lender", f"D{first}"].value == f"=B{first}/C{first}"
    assert cells["Lender", f"D{rows['Lowest']}"].value == f"=MIN(D{first}:D{last})"


def test_a_project_with_no_loan_shows_its_levels_of_output_and_no_lender():
    words = words_of(describe(any_run("unlent-farm"), "en"))
    # 86,000 MWh less 1.28155 standard deviations of a tenth.
    assert "P90\n74,979" in words
    assert "For the lender" not in words


def test_a_run_stored_without_the_lenders_figures_keeps_its_funding_table():
    run = any_run("rooftop-pv")
    model = run.result.financial_model.model_copy(update={"cases": (), "break_even": ()})
    old = run.model_copy(
        update={"result": run.result.model_copy(update={"financial_model": model})}
    )
    words = words_of(describe(old, "en"))
    assert "Uses and sources of funds" in words and "For the lender" not in words


def test_the_terminal_gives_each_case_its_cover():
    (table,) = (each for each in appraisal_summary(any_run(FARM).result) if each.title == "Cases")
    covers = {name: cells[2:] for name, *cells in table.rows}
    assert list(covers) == ["base", "P50", "P75", "P90", "P99", "niska cena", "wyższe stopy"]
    assert covers["P90"] == ["1.30"] * 3
