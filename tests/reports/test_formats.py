"""The three renderers, and the charts in them."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, datetime
from io import BytesIO
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from tests.examples import PV, override, run_of
from tests.reports.cases import (
    Page,
    any_run,
    cells_of,
    large_market_run,
    of_kind,
    pdf_pages,
    spaced,
    words_of,
)
from wycena.reports.charts import draw
from wycena.reports.charts.draw import as_png, as_svg
from wycena.reports.charts.kinds import Axis, Chart, Line, Plot, Step, Waterfall
from wycena.reports.document import (
    Callout,
    Document,
    Facts,
    Figure,
    Paragraph,
    Section,
    Table,
    pct,
    pln,
)
from wycena.reports.files import describe, render
from wycena.reports.render import html, pdf
from wycena.reports.valuation.sale_lists import MOST_LISTED

TRICKY = ["<script>alert(1)</script>", "=1+1", "#import", "a|b", "$x$", "_*x*_ @y", "<r>x</r>"]


def small(*blocks, language="pl"):
    return Document(language, "Raport", "Tytuł", "", "R-1", [], [Section("Część", blocks)])


@pytest.fixture(scope="module")
def tricky_run():
    """Each text as a parcel's name, an expense's name, a reason and a chart's label."""
    parcel = any_run(PV).spec.land.parcels[0].model_dump()
    expenses = dict.fromkeys(TRICKY, 100)
    return run_of(
        PV,
        {
            "title": " ".join(TRICKY),
            "land.parcels": [parcel | {"name": name, "area_m2": 6000} for name in TRICKY],
            "income.expenses_pln": expenses,
            "uncertainty.sensitivity": [f"income.expenses_pln.{name}" for name in expenses],
            "overrides.discount_rate": override(0.07) | {"reason": " ".join(TRICKY)},
            "report": {"purpose": TRICKY[0], "client": TRICKY[1], "subject": TRICKY[2]},
        },
    )


@pytest.fixture(scope="module")
def tricky(tricky_run):
    return describe(tricky_run, "pl")


def test_users_text_stays_text_in_html(tricky):
    page = Page(render(tricky, "html"))
    assert not {"script", "r"} & {tag for tag, _ in page.elements}
    for text in TRICKY:
        assert text in page.parts
        assert f"Wydatek: {text}" in page.parts


def test_users_text_stays_text_in_the_pdf(tricky):
    pages = pdf_pages(render(tricky, "pdf"))
    for text in TRICKY:
        assert text in pages[0]
        assert f"Wydatek: {text}" in " ".join(pages)


def test_users_text_stays_text_in_the_workbook(tricky, tricky_run):
    cells = cells_of(render(tricky, "xlsx", tricky_run)).values()
    for text in TRICKY:
        holding = [cell for cell in cells if text in str(cell.value)]
        assert text in [cell.value.strip() for cell in holding]
        assert {cell.data_type for cell in holding} == {"s"}


@pytest.mark.parametrize("text", TRICKY)
def test_a_charts_labels_are_drawn_as_typed(text):
    chart = Chart("x", text, "pl", Plot(Axis(), Axis(), [Line(text, [1.0, 2.0], [1, 2])]))
    assert text in ElementTree.fromstring(as_svg(chart)).itertext()


@settings(max_examples=15)
@given(st.text(max_size=60))
def test_any_text_gives_a_readable_file_in_every_format(text):
    document = replace(small(Paragraph(text), Table(text, [text], [[text]])), title=text)
    assert "Część" in Page(render(document, "html")).text
    assert "Część" in " ".join(pdf_pages(render(document, "pdf")))
    assert "Część" in [cell.value for cell in cells_of(render(document, "xlsx")).values()]


def test_the_html_is_one_file_with_nothing_to_fetch(tricky):
    page = Page(render(tricky, "html"))
    ids = [attributes["id"] for _, attributes in page.elements if "id" in attributes]
    assert len(ids) == len(set(ids))
    for _, attributes in page.elements:
        for target in filter(None, map(attributes.get, ("href", "src", "xlink:href"))):
            assert target.removeprefix("#") in ids


@pytest.mark.parametrize("name", [PV, "rooftop-pv"])
def test_the_pdf_is_a4_with_contents_and_numbered_pages(name):
    document = describe(any_run(name), "pl")
    content = render(document, "pdf")
    box = PdfReader(BytesIO(content)).pages[0].mediabox
    assert (round(box.width), round(box.height)) == (595, 842)
    pages = pdf_pages(content)
    for number, text in enumerate(pages, 1):
        assert f"Strona {number} z {len(pages)}" in text
    for section in document.sections:
        listed = re.search(rf"{section.title}[ .]+(\d+)", pages[1])
        assert section.title in pages[int(listed[1]) - 1]


def test_a_long_table_repeats_its_header_with_every_polish_letter():
    header = "Zażółć gęślą jaźń ĄĆĘŁŃÓŚŹŻ"
    table = Table("T", [header, "Kwota"], [(row, Figure(row)) for row in range(150)])
    pages = pdf_pages(render(small(table), "pdf"))[1:]
    assert len(pages) >= 3
    assert all(header in page for page in pages)


def test_a_table_too_wide_for_the_page_is_split_and_loses_no_figure():
    amounts = [-123_456_000 - column for column in range(25)]
    table = Table("Siatka", ["Rok", *map(str, range(25))], [(2030, *map(Figure, amounts))])
    text = " ".join(pdf_pages(render(small(table), "pdf")))
    assert text.count("2030") == text.count("Siatka") > 1
    assert all(f"−123 456 {column:03}" in text for column in range(25))


def test_a_long_table_is_cut_short_in_print_and_says_so():
    rows = html.MOST_ROWS + 1
    document = small(Table("", ["a"], [(n,) for n in range(rows)]), language="en")
    page = Page(render(document, "html"))
    assert f"Only the first {html.MOST_ROWS:,} of {rows:,} rows" in page.text
    pages = pdf_pages(render(document, "pdf"))
    assert f"Only the first {pdf.MOST_ROWS} of {rows:,} rows" in " ".join(pages)


def test_thousands_of_sales_are_summed_up_in_print_and_whole_on_a_plain_sheet():
    run = large_market_run(2600)
    document, selection = describe(run, "en"), run.result.selection
    assert max(len(table.rows) for table in of_kind(document, Table)) <= MOST_LISTED
    [listed] = [table for table in of_kind(document, Table) if table.title == "Sales used"]
    named = [x for x in of_kind(document, Table) if x.title.startswith("The sales compared")]
    assert {row[0] for table in named for row in table.rows} <= {row[0] for row in listed.rows}
    assert f"The sales used number {len(selection.sales):,}" in words_of(document)

    workbook = openpyxl.load_workbook(BytesIO(render(document, "xlsx", run)), read_only=True)
    assert len(list(workbook["Model - sales"].values)) < MOST_LISTED
    headers, *rows = workbook["All sales"].values
    sales = [dict(zip(headers, row, strict=False)) for row in rows]
    assert [sale["No."] for sale in sales] == list(range(1, 2601))
    assert {sale["Sale id"]: sale["Price [zł]"] for sale in sales} == pytest.approx(
        {sale.sale_id: sale.price_pln for sale in run.evidence.sales}
    )
    used = [sale["Sale id"] for sale in sales if not sale["Why it was left out"]]
    assert used == [sale.sale_id for sale in selection.sales]


def test_a_workbook_keeps_numbers_and_dates_unrounded():
    row = (pln(12_657_000.25), pct(0.061606), date(2021, 5, 31), 2030)
    cells = cells_of(render(small(Table("", list("abcd"), [row])), "xlsx")).values()
    assert [(cell.value, cell.number_format) for cell in cells if cell.data_type != "s"] == [
        (12_657_000.25, '#,##0 "zł"'),
        (0.061606, "#,##0.00%"),
        (datetime(2021, 5, 31), "dd.mm.yyyy"),
        (2030, "0"),
    ]


@pytest.mark.parametrize(
    ("language", "shown"),
    [("pl", {"−1 250 000 zł", "2,5", "[mln zł]"}), ("en", {"−1,250,000 zł", "2.5"})],
)
def test_charts_use_the_number_format_of_their_language(language, shown):
    steps = [Step("a", 3e6), Step("b", -1.25e6), Step("c", 1.75e6, level=True)]
    drawing = ElementTree.fromstring(as_svg(Chart("x", "x", language, Waterfall(steps))))
    assert shown <= set(map(spaced, drawing.itertext()))


def test_charts_drawn_on_several_threads_are_those_drawn_on_one(tricky):
    import matplotlib

    settings_before = dict(matplotlib.rcParams)
    charts = of_kind(tricky, Chart)[:3]
    with ThreadPoolExecutor(3) as pool:
        together = list(pool.map(lambda chart: as_png(replace(chart), 50), charts))
    assert together == [as_png(replace(chart), 50) for chart in charts]
    assert all(picture.startswith(b"\x89PNG") for picture in together)
    assert dict(matplotlib.rcParams) == settings_before


def test_a_chart_is_built_once_and_is_the_same_whichever_format_came_first(monkeypatch):
    built, build = [], draw._figure
    monkeypatch.setattr(draw, "_figure", lambda chart: built.append(chart) or build(chart))
    chart = Chart("x", "x", "pl", Waterfall([Step("a", 3e6), Step("b", 3e6, level=True)]))
    twin = replace(chart)
    drawing, picture = as_svg(chart), as_png(chart)
    assert (as_png(twin), as_svg(twin)) == (picture, drawing)
    assert built == [chart, twin]


def test_a_text_longer_than_a_page_is_printed_to_its_end():
    reason = " ".join(f"słowo{count}" for count in range(1500))
    blocks = Table("T", ["A", "B"], [("a", reason)]), Callout("C", [reason]), Facts([("F", reason)])
    pages = pdf_pages(render(small(*blocks), "pdf"))
    assert " ".join(pages).count("słowo1499") == 3
    assert not any(
        "słowo0 " in page and "słowo1499" in page[page.find("słowo0 ") :] for page in pages
    )
