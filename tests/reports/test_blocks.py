"""Photographs, page breaks, the draft mark and the signature, in each format."""

from base64 import b64decode
from dataclasses import replace
from io import BytesIO

import pytest
from pypdf import PdfReader

from tests.reports.cases import Page, cells_of, pdf_pages
from tests.reports.word_files import lines_of, opened, parts_of, picture, small
from wycena.reports.document import Bullets, PageBreak, Paragraph, Section, Signature, Table
from wycena.reports.files import render


def test_a_photograph_is_embedded_as_it_is_with_a_numbered_caption():
    shown = picture("<Widok>", (300, 400))
    document, jpeg = small(shown), shown.photograph.jpeg
    page = Page(render(document, "html"))
    (source,) = [attributes["src"] for tag, attributes in page.elements if tag == "img"]
    assert b64decode(source.removeprefix("data:image/jpeg;base64,")) == jpeg
    assert {"Fotografia 1.", " <Widok>"} <= set(page.parts)
    content = render(document, "pdf")
    assert PdfReader(BytesIO(content)).pages[-1].images[0].image.size == (300, 400)
    assert "Fotografia 1. <Widok>" in pdf_pages(content)[-1]
    content = render(document, "docx")
    assert jpeg in parts_of(content).values()
    assert "Fotografia 1. <Widok>" in lines_of(opened(content).element)
    (shape,) = opened(content).inline_shapes
    assert shape.width / shape.height == pytest.approx(3 / 4)


def test_a_workbook_passes_over_photographs_and_page_breaks():
    document = small(picture(), PageBreak(), Signature(["podpis"], "Sporządził"))
    assert "Sporządził" in [cell.value for cell in cells_of(render(document, "xlsx")).values()]


def test_page_breaks_make_no_empty_page():
    opening = [PageBreak(), Paragraph("Wyciąg"), PageBreak()]
    document = small(Paragraph("A1"), PageBreak(), PageBreak(), Paragraph("B2"), opening=opening)
    pages = pdf_pages(render(document, "pdf"))
    assert len(pages) == 4
    assert all(text in page for text, page in zip(("Wyciąg", "A1", "B2"), pages[1:], strict=True))
    word = opened(render(document, "docx"))
    starts = [each.text for each in word.element.xpath("//w:p[w:pPr/w:pageBreakBefore]")]
    assert starts == ["Wyciąg", "Spis treści", "1. Część", "B2"]


@pytest.mark.parametrize("final", [False, True])
def test_the_draft_mark_is_on_every_page_until_the_document_is_final(final):
    document = small(Paragraph("a"), PageBreak(), Paragraph("b"), stamp="PROJEKT", final=final)
    page = opened(render(document, "docx")).sections[0]
    headers = [" ".join(lines_of(h.part.element)) for h in (page.header, page.first_page_header)]
    texts = [Page(render(document, "html")).text, *pdf_pages(render(document, "pdf")), *headers]
    assert {"PROJEKT" in text for text in texts} == {not final}


def test_the_pdfs_signature_goes_with_what_it_signs_wherever_the_page_ends():
    endings = (Bullets(["Wynik"]), Table("", ["a"], [["Wynik"]]), Paragraph("Wynik"))
    sections = [
        Section(
            "S",
            [*[Paragraph("x")] * lines, ending, PageBreak(), Signature(["podpis"])],
            new_page=True,
        )
        for ending in endings
        for lines in range(34, 44)
    ]
    pages = pdf_pages(render(replace(small(), sections=sections), "pdf"))
    signed = [page for page in pages if "podpis" in page]
    assert len(signed) == len(sections)
    assert all("Wynik" in page for page in signed)
    assert {" x " in page for page in signed} == {True, False}
