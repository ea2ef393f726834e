"""Small documents, a firm's template, and ways to read a Word file."""

from io import BytesIO
from zipfile import ZipFile

import docx
from docx.shared import Mm, Pt
from PIL import Image

from tests.reports.cases import spaced
from wycena.readers.pictures import prepare_photograph
from wycena.reports.document import Document, Picture, Section


def small(*blocks, opening=(), language="pl", **options):
    sections = [Section("Część", blocks, "1")]
    return Document(language, "Raport", "Tytuł", "", "R-1", opening, sections, **options)


def png(size, colour="green"):
    buffer = BytesIO()
    Image.new("RGB", size, colour).save(buffer, "PNG")
    return buffer.getvalue()


def picture(caption="Widok", size=(400, 300)):
    return Picture(prepare_photograph(png(size), "a.png"), caption)


def opened(content):
    return docx.Document(BytesIO(content))


def parts_of(content):
    with ZipFile(BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    buffer = BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def lines_of(element):
    return [spaced(paragraph.text) for paragraph in element.xpath(".//w:p")]


def firm_template(margin_mm=25):
    """A letterhead on an earlier report, with style ids as a Polish Word writes them."""
    word = docx.Document()
    for style in list(word.styles):
        if style.name not in ("Normal", "Heading 1", "Header", "Footer"):
            style.delete()
    word.styles["Normal"].font.name = "Arial"
    word.styles["Heading 1"].font.size = Pt(19)
    word.styles["Heading 1"].element.pPr.get_or_add_numPr().get_or_add_numId().val = 5
    page = word.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(margin_mm)
    page.header.paragraphs[0].add_run().add_picture(BytesIO(png((90, 30), "red")), Mm(25))
    page.header.paragraphs[0].add_run(" Kancelaria")
    word.add_paragraph("Poprzedni klient")
    word.add_comment(word.paragraphs[0].runs, "Poprzedni klient")
    word.core_properties.keywords = "Poprzedni klient"
    word.add_picture(BytesIO(png((20, 20), "blue")))
    word.add_section()
    buffer = BytesIO()
    word.save(buffer)
    parts = parts_of(buffer.getvalue())
    for tag in (b"styleId", b"basedOn w:val", b"next w:val"):
        for english, polish in ((b"Normal", b"Normalny"), (b"Heading1", b"Nagwek1")):
            ids = (b'%s="%s"' % (tag, name) for name in (english, polish))
            parts["word/styles.xml"] = parts["word/styles.xml"].replace(*ids)
    return zipped(parts)
