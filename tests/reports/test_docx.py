"""The Word file's structure, and a firm's template."""

import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.reports.word_files import (
    firm_template,
    lines_of,
    opened,
    parts_of,
    picture,
    small,
    zipped,
)
from wycena.errors import InputError
from wycena.readers.enclosures import read_template
from wycena.reports.document import (
    Bullets,
    Callout,
    Facts,
    Figure,
    Formula,
    Gap,
    Heading,
    KeyFigure,
    KeyFigures,
    PageBreak,
    Paragraph,
    Signature,
    Table,
)
from wycena.reports.render.docx import render

TRICKY = ["</w:t><w:br/>", "&amp;", "{ PAGE }", '" \\h', "=1+1", "]]>", "{0}"]


def every_block(text):
    return [
        Heading(text),
        Paragraph(text),
        Bullets([text]),
        Gap(text),
        Callout(text, [text]),
        KeyFigures([KeyFigure(text, text, text)]),
        Facts([(text, text)]),
        Formula(text, text, "", Figure(1)),
        Table(text, [text], [[text]], note=text),
        picture(text),
        Signature([text], text),
    ]


def fields_of(content):
    return opened(content).element.xpath("//w:instrText/text()")


@pytest.mark.parametrize("text", TRICKY)
def test_users_text_stays_text(text):
    content, plain = (render(small(*every_block(each))) for each in (text, "QQ"))
    expected = [line.replace("QQ", text) for line in lines_of(opened(plain).element)]
    assert lines_of(opened(content).element) == expected
    assert fields_of(content) == fields_of(plain)


@settings(max_examples=15)
@given(st.text(max_size=60))
def test_any_text_gives_a_readable_file(text):
    document = replace(small(*every_block(text)), title=text * 9, reference=text, stamp=text)
    assert "1. Część" in lines_of(opened(render(document)).element)


@pytest.mark.parametrize("template", [None, firm_template()], ids=["own", "firm"])
def test_every_style_used_is_defined_once(template):
    parts = parts_of(render(small(*every_block("a"), stamp="PROJEKT"), template))
    defined = re.findall(rb'w:styleId="(.*?)"', parts["word/styles.xml"])
    used = re.findall(rb'<w:(?:p|r|tbl)Style w:val="(.*?)"', b"".join(parts.values()))
    assert len(defined) == len(set(defined))
    assert {style for style in used if not style.startswith(b"List")} <= set(defined)


def test_headings_captions_and_table_headers_are_words_own():
    table = Table("Ceny", ["Rok"], [[2030]])
    content = render(small(Heading("Rynek"), table, table, Bullets(["punkt"])))
    word = opened(content)
    styles = {paragraph.text: paragraph.style.name for paragraph in word.paragraphs}
    named = ("Tytuł", "1. Część", "1.1. Rynek", "Tabela 2. Ceny", "punkt")
    assert [styles[text] for text in named] == [
        *("Title", "Heading 1", "Heading 2", "Caption", "List Bullet")
    ]
    assert fields_of(content).count(r" SEQ Tabela \* ARABIC ") == 2
    assert [each.style.name for each in word.tables] == ["Report Table"] * 2
    assert len(word.element.xpath("//w:tr[1]/w:trPr/w:tblHeader")) == 2


def test_the_contents_are_a_filled_field_whose_links_lead_to_the_headings():
    word = opened(render(small(Heading("Rynek"), PageBreak(), Heading("Wynik"))))
    body = word.element
    listed = [line.text for line in body.xpath("//w:sdtContent/w:p")]
    assert listed == ["Spis treści", "1. Część\t3", "1.1. Rynek\t3", "1.2. Wynik\t4"]
    assert body.xpath("//w:instrText/text()")[0].startswith(" TOC ")
    assert body.xpath("//w:hyperlink/@w:anchor") == body.xpath("//w:bookmarkStart/@w:name")
    assert word.settings.element.xpath("w:updateFields/@w:val") == ["true"]


@pytest.mark.parametrize("template", [None, firm_template()], ids=["own", "firm"])
@pytest.mark.parametrize(("language", "code"), [("pl", "pl-PL"), ("en", "en-GB")])
def test_the_proofing_language_is_the_reports(template, language, code):
    styles = opened(render(small(language=language), template)).styles.element
    assert styles.xpath("w:docDefaults//w:lang/@w:val") == [code]
    assert set(styles.xpath("//w:lang/@w:val")) == {code}


@pytest.mark.parametrize("template", [None, firm_template(40)], ids=["own", "narrow"])
def test_a_wide_table_is_split_to_fit_and_loses_no_figure(template):
    row = (2030, *(Figure(-123_456_000 - column) for column in range(25)))
    word = opened(render(small(Table("Siatka", ["Rok", *map(str, range(25))], [row])), template))
    page = word.sections[0]
    room = page.page_width - page.left_margin - page.right_margin
    for table in word.tables:
        assert sum(column.width for column in table.columns) == pytest.approx(room, rel=0.001)
    assert {f"−123 456 {column:03}" for column in range(25)} <= set(lines_of(word.element))
    assert lines_of(word.element).count("2030") == len(word.tables) > 1


@pytest.mark.parametrize("ending", ["docx", "dotx"])
def test_a_template_gives_its_letterhead_and_styles_and_nothing_of_its_text(tmp_path, ending):
    parts = parts_of(firm_template())
    if ending == "dotx":
        types = parts["[Content_Types].xml"]
        parts["[Content_Types].xml"] = types.replace(b"document.main", b"template.main")
    (path := tmp_path / f"firm.{ending}").write_bytes(zipped(parts))
    content = render(small(Paragraph("Treść"), stamp="PROJEKT"), read_template(path))
    word = opened(content)
    assert [line.text for line in word.sections[0].header.paragraphs] == [" Kancelaria", "PROJEKT"]
    styles = {paragraph.text: paragraph.style for paragraph in word.paragraphs}
    assert (styles["1. Część"].style_id, styles["1. Część"].font.size.pt) == ("Nagwek1", 19)
    assert word.element.xpath("//w:numId/@w:val") == ["0"]
    assert styles["Treść"].base_style.font.name == "Arial"
    assert b"Poprzedni klient" not in b"".join(parts_of(content).values())
    assert sum("media/" in name for name in parts_of(content)) == 1


def test_a_template_without_lists_gains_bullets():
    parts = parts_of(firm_template())
    links = "word/_rels/document.xml.rels"
    parts[links] = re.sub(rb"<Relationship [^>]*numbering[^>]*>", b"", parts[links])
    word = opened(render(small(Bullets(["a"])), zipped(parts)))
    assert word.part.numbering_part.element.xpath("//w:numFmt/@w:val") == ["bullet"]


def test_a_templates_own_page_number_is_not_repeated():
    first = render(small())
    assert opened(render(small(), first)).sections[0].footer.part.blob.count(b" PAGE ") == 1


def changed(name, old, new):
    parts = parts_of(firm_template())
    return zipped(parts | {name: parts[name].replace(old, new)})


BAD_TEMPLATES = {
    "empty": (b"", "not a Word file"),
    "cut": (firm_template()[:5000], "damaged"),
    "odt": (zipped({"mimetype": "application/vnd.oasis.opendocument.text"}), "not a Word file"),
    "doc": (b"\xd0\xcf\x11\xe0" + bytes(600), r"old \.doc"),
    "xlsx": (changed("[Content_Types].xml", b"document.main", b"sheet.main"), "not a Word file"),
    "macros": (changed("[Content_Types].xml", b"document.main", b"macroEnabled.main"), "macros"),
    "styles": (changed("word/styles.xml", b"</w:styles>", b""), "damaged"),
    "narrow": (firm_template(60), "less than 120 mm"),
}


@pytest.mark.parametrize("name", BAD_TEMPLATES)
def test_a_bad_template_is_refused_by_name(tmp_path, name):
    content, cause = BAD_TEMPLATES[name]
    (tmp_path / "firm.docx").write_bytes(content)
    with pytest.raises(InputError, match=rf"firm\.docx: .*{cause}"):
        read_template(tmp_path / "firm.docx")


def test_a_missing_template_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_template(tmp_path / "firm.docx")
