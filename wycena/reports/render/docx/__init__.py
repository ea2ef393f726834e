"""A Word file that an appraiser can finish and sign, in our styles or in a firm's."""

from datetime import UTC, datetime
from hashlib import sha256
from io import BytesIO
from textwrap import shorten
from zipfile import BadZipFile, ZipFile
from zlib import error as DeflateError

from docx.document import Document as WordFile

from wycena.readers.word_templates import from_template
from wycena.reports.document import Document
from wycena.reports.render.docx.blank import blank
from wycena.reports.render.docx.blocks import Blocks, Entry
from wycena.reports.render.docx.markup import (
    Element,
    element,
    field,
    field_end,
    field_start,
    right_tab,
)
from wycena.reports.render.docx.pages import estimated_pages
from wycena.reports.render.docx.sheet import Sheet
from wycena.reports.render.docx.styles import PROOFING, set_language
from wycena.reports.render.layout import Laid, lay_out

# As in the PDF, so that the two hold the same figures.
MOST_ROWS = 300
_LONGEST_RUNNING_TITLE = 64
_LONGEST_PROPERTY = 255
_PROPERTIES = "docProps/core.xml"
# The settings that Word expects after `updateFields`.
_LATER_SETTINGS = (
    "hdrShapeDefaults",
    "compat",
    "rsids",
    "mathPr",
    "themeFontLang",
    "clrSchemeMapping",
    "shapeDefaults",
    "decimalSymbol",
    "listSeparator",
)


def render(document: Document, template: bytes | None = None) -> bytes:
    """`template` is a firm's .docx or .dotx."""
    word = blank() if template is None else from_template(template, "the Word template")
    sheet = Sheet(word)
    set_language(word, document.language)
    laid = lay_out(document, MOST_ROWS, raster=True)
    word.element.body[:0] = _body(sheet, laid)
    _headers_and_footers(sheet, laid, own=template is None)
    _update_fields_on_opening(word.settings.element)
    properties = word.core_properties
    properties.title = laid["title"][:_LONGEST_PROPERTY]
    properties.subject = laid["kind"][:_LONGEST_PROPERTY]
    properties.language = PROOFING[document.language]
    properties.last_modified_by = ""
    properties.created = properties.modified = datetime.now(UTC)
    properties.identifier = _digest(_saved(word))
    return _saved(word)


def is_as_written(content: bytes) -> bool:
    """Whether this is a file of ours that nobody has saved since."""
    try:
        with ZipFile(BytesIO(content)) as archive:
            return _digest(content).encode() in archive.read(_PROPERTIES)
    except (BadZipFile, DeflateError, KeyError, RuntimeError):
        return False


def _saved(word: WordFile) -> bytes:
    buffer = BytesIO()
    word.save(buffer)
    return buffer.getvalue()


def _digest(content: bytes) -> str:
    """Of every part but the one that holds the digest."""
    digest = sha256()
    with ZipFile(BytesIO(content)) as archive:
        for name in sorted(set(archive.namelist()) - {_PROPERTIES}):
            digest.update(archive.read(name))
    return digest.hexdigest()


def _body(sheet: Sheet, laid: Laid) -> list[Element]:
    blocks = Blocks(sheet, laid["language"], laid["words"])
    titles = {"ReportKind": laid["kind"], "Title": laid["title"], "Subtitle": laid["subtitle"]}
    blocks.add([sheet.paragraph(style, text) for style, text in titles.items() if text])
    blocks.add_blocks(laid["opening"])
    front, blocks.written = blocks.written, []
    blocks.starts_page = True
    for section in laid["sections"]:
        blocks.starts_page |= section["new_page"]
        blocks.add([blocks.heading(1, section["number"], section["title"])])
        blocks.add_blocks(section["blocks"])
    if not blocks.entries:
        return front
    title = sheet.paragraph("TOCHeading", laid["words"]["contents"])
    title.pPr.pageBreakBefore_val = True
    unnumbered = _contents(sheet, blocks.entries, {})
    pages = estimated_pages(sheet, [*front, title, *unnumbered, *blocks.written])
    # In this wrapper Word shows its "Update table" button.
    gallery = element("docPartObj", element("docPartGallery", val="Table of Contents"))
    content = element("sdtContent", title, *_contents(sheet, blocks.entries, pages))
    return [*front, element("sdt", element("sdtPr", gallery), content), *blocks.written]


def _contents(sheet: Sheet, entries: list[Entry], pages: dict[Element, int]) -> list[Element]:
    lines = []
    for entry in entries:
        page = field(rf"PAGEREF {entry.bookmark} \h", str(pages.get(entry.heading, "")))
        link = element("hyperlink", sheet.run(f"{entry.text}\t"), *page, anchor=entry.bookmark)
        lines.append(sheet.paragraph(f"TOC{entry.level}", link))
        right_tab(lines[-1], sheet.width_pt, "dot")
    lines[0][1:1] = field_start(r'TOC \o "1-2" \h \z \u')
    lines[-1].append(field_end())
    return lines


def _headers_and_footers(sheet: Sheet, laid: Laid, own: bool) -> None:
    """A firm's letterhead stays, and gains the draft mark, the reference and a page number."""
    page, words = sheet.word.sections[0], laid["words"]
    pairs: list[tuple[Element, Element]] = [(page.header, page.footer)]
    if page.different_first_page_header_footer:
        pairs.append((page.first_page_header, page.first_page_footer))
    if sheet.word.settings.odd_and_even_pages_header_footer:
        pairs.append((page.even_page_header, page.even_page_footer))
    for index, (header, footer) in enumerate(pairs):
        top = [sheet.paragraph("DraftMark", laid["stamp"])] if laid["stamp"] else []
        if own and not index:
            title = shorten(laid["title"], _LONGEST_RUNNING_TITLE, placeholder="…")
            top.append(sheet.paragraph("RunningHead", f"{title}\t{laid['kind']}"))
            right_tab(top[-1], sheet.width_pt)
        _extend(header, top or [sheet.paragraph("Spacer")])
        bottom = sheet.paragraph("RunningFoot", laid["reference"])
        right_tab(bottom, sheet.width_pt)
        if not (_has_page_number(header) or _has_page_number(footer)):
            bottom.extend([sheet.run(f"\t{words['page']} "), *field("PAGE", "1")])
            bottom.extend([sheet.run(f" {words['of']} "), *field("NUMPAGES", "1")])
        _extend(footer, [bottom])


def _extend(margin: Element, paragraphs: list[Element]) -> None:
    is_new = margin.is_linked_to_previous
    held = margin.part.element
    held[:] = paragraphs if is_new else [*held, *paragraphs]


def _has_page_number(margin: Element) -> bool:
    if margin.is_linked_to_previous:
        return False
    instructions = margin.part.element.xpath(".//w:instrText/text() | .//w:fldSimple/@w:instr")
    return any(text.upper().split()[:1] == ["PAGE"] for text in instructions)


def _update_fields_on_opening(settings: Element) -> None:
    """Only Word knows where its pages end, so it is asked to correct the contents."""
    for earlier in settings.xpath("w:updateFields"):
        settings.remove(earlier)
    later = [each for each in settings if str(each.tag).rpartition("}")[2] in _LATER_SETTINGS]
    position = settings.index(later[0]) if later else len(settings)
    settings.insert(position, element("updateFields", val="true"))
