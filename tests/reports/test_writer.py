"""LibreOffice Writer opens the Word files, all in one call, and prints them."""

import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from data import EXAMPLES
from tests.examples import NAMES, PRACTICE_NAMES, PV, run_of
from tests.reports.cases import any_run, of_kind, pdf_pages
from tests.reports.word_files import firm_template, opened, small
from tests.signed_reports import COMPLETE, final_run
from wycena.reports.charts.kinds import Chart
from wycena.reports.document import Facts, Figure, Paragraph, Section, Signature, Table
from wycena.reports.files import describe
from wycena.reports.render import docx, pdf

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed"),
]

APPRAISALS = sorted(path.stem for path in (EXAMPLES / "appraisals").glob("*.yaml"))
EVERY_EXAMPLE = [*NAMES, *PRACTICE_NAMES, *APPRAISALS]
LONG_TABLE = Table("T", ["Zażółć", "Kwota"], [(row, Figure(row)) for row in range(150)])
SIGNED = [
    Section("S", [*[Paragraph("x")] * lines, ending, Signature(["podpis"])], new_page=True)
    for ending in (Paragraph("Wynik"), Facts([("a", "b"), ("Wynik", "c")]))
    for lines in range(26, 37)
]


@pytest.fixture(scope="module")
def documents():
    """Final reports where there are texts for one, and drafts of the rest."""
    made_by = dict.fromkeys(PRACTICE_NAMES, run_of) | dict.fromkeys(COMPLETE, final_run)
    return {name: describe(made_by.get(name, any_run)(name), "pl") for name in EVERY_EXAMPLE}


@pytest.fixture(scope="module")
def folder(tmp_path_factory, documents):
    folder = tmp_path_factory.mktemp("writer")
    written = {name: docx.render(document) for name, document in documents.items()}
    written["firm"] = docx.render(documents[PV], firm_template())
    written["long"] = docx.render(small(LONG_TABLE))
    written["signed"] = docx.render(replace(small(), sections=SIGNED))
    for name, content in written.items():
        (folder / f"{name}.docx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder]
    subprocess.run([*command, *folder.glob("*.docx")], check=True, capture_output=True, timeout=600)
    return folder


def printed(folder, name):
    return pdf_pages((folder / f"{name}.pdf").read_bytes())


def without_drawings(document):
    """A chart's scale is text in the PDF, and pixels in Word."""

    def kept(blocks):
        return [
            Paragraph(f"{block.title} {block.note}") if isinstance(block, Chart) else block
            for block in blocks
        ]

    sections = [replace(each, blocks=kept(each.blocks)) for each in document.sections]
    return replace(document, opening=kept(document.opening), sections=sections)


def unmatched(pages, other_pages):
    """The figures of one print that the other lacks. Lines end in different places in each."""
    figures = re.findall(r"−?\d+(?:,\d+| \d{3}(?![\d,]))+%?", " ".join(pages))
    assert len(figures) > 50
    other = "".join(other_pages).replace(" ", "")
    return {figure for figure in figures if figure.replace(" ", "") not in other}


@pytest.mark.parametrize("name", EVERY_EXAMPLE)
def test_writer_finds_the_same_figures_as_the_pdf(folder, documents, name):
    in_writer = printed(folder, name)
    in_pdf = pdf_pages(pdf.render(without_drawings(documents[name])))
    assert unmatched(in_pdf, in_writer) == set()
    assert unmatched(in_writer, in_pdf) == set()
    pictures = opened((folder / f"{name}.docx").read_bytes()).inline_shapes
    assert len(pictures) == len(of_kind(documents[name], Chart))


def test_a_firms_letterhead_the_draft_mark_and_the_number_are_on_every_page(folder, documents):
    pages = printed(folder, "firm")
    for number, page in enumerate(pages, 1):
        for text in ("Kancelaria", documents[PV].stamp, f"Strona {number} z {len(pages)}"):
            assert text.replace(" ", "") in page.replace(" ", "")


def test_a_long_table_repeats_its_header(folder):
    pages = printed(folder, "long")[2:]
    assert len(pages) >= 3
    assert all("Zażółć" in page for page in pages)


def test_the_signature_goes_with_what_it_signs_wherever_the_page_ends(folder):
    signed = [page for page in printed(folder, "signed") if "podpis" in page]
    assert len(signed) == len(SIGNED)
    assert all("Wynik" in page for page in signed)
    assert {" x " in page for page in signed} == {True, False}
