"""Each kind of block as Word's paragraphs and tables."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import count

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.shape import CT_Inline
from docx.shared import Emu, Mm, Pt

from wycena.language import Language
from wycena.reports.render.columns import fit_to_page
from wycena.reports.render.docx.markup import Element, element, field, keep_with_next
from wycena.reports.render.docx.sheet import Sheet, cell, row
from wycena.reports.render.layout import Laid

_PALE = "EEF3F8"
_CHART_WIDTH_MM = 155
_TALLEST_PICTURE_SHARE = 0.85
_TABLE_SIZE_PT = 9
_MOST_KEY_FIGURES_ACROSS = 4
# A table within both limits is kept on one page.
_MOST_ROWS_KEPT, _MOST_LETTERS_KEPT = 14, 1500
_LONGEST_UNSPLIT_CELL = 500
# Polish typography keeps a one-letter word with the next.
_ONE_LETTER_WORD = re.compile(r"(?<=\s[aiouwzAIOUWZ]) ")


@dataclass(frozen=True)
class Entry:
    """A heading, as the contents list it."""

    level: int
    text: str
    bookmark: str
    heading: Element


class Blocks:
    def __init__(self, sheet: Sheet, language: Language, words: dict[str, str]) -> None:
        self.sheet, self.language, self.words = sheet, language, words
        self.written: list[Element] = []
        self.entries: list[Entry] = []
        self.starts_page = False
        # Well above the ids of a letterhead's own bookmarks and drawings.
        self.ids = count(100_000)

    def add(self, elements: Sequence[Element]) -> None:
        if self.starts_page and elements:
            self.starts_page = False
            if elements[0].tag.endswith("}tbl"):
                elements = [self.sheet.paragraph("Spacer"), *elements]
            elements[0].pPr.pageBreakBefore_val = True
        self.written += elements

    def add_blocks(self, blocks: Sequence[Laid]) -> None:
        for block in blocks:
            if block["kind"] == "signature":
                self.keep_ending()
            elements = self.block(block)
            if block.get("introduces"):
                keep_with_next(elements)
            self.add(elements)

    def keep_ending(self) -> None:
        """Tie the last words written, or a table's last rows, to what comes next."""
        for each in reversed(self.written):
            keep_with_next(each.tr_lst[-2:] if each.tag.endswith("}tbl") else [each])
            if each.xpath(".//w:t"):
                return

    def block(self, block: Laid) -> list[Element]:
        paragraph = self.sheet.paragraph
        match block["kind"]:
            case "heading":
                return [self.heading(block["level"], block.get("number", ""), block["text"])]
            case "paragraph":
                return self.prose("Note" if block["small"] else "BodyText", block["text"])
            case "bullets":
                return [paragraph("ListBullet", line) for line in block["lines"]]
            case "gap":
                return [paragraph("Gap", self.gap(block["text"]))]
            case "callout":
                return self.callout(block)
            case "keyfigures":
                return self.key_figures(block)
            case "facts":
                return self.facts(block)
            case "formula":
                sides = "".join(f"{side} =\u00a0" for side in block["sides"])
                result = self.sheet.run(block["result"], "Strong")
                label = paragraph("FormulaName", block["label"])
                return [label, paragraph("Formula", sides, result)]
            case "table":
                parts = fit_to_page(block, self.sheet.width_pt / self.sheet.font_width)
                return [each for part in parts for each in self.table(part)]
            case "chart":
                chart = self.image(block, _CHART_WIDTH_MM)
                keep_with_next([chart] if block["note"] else [])
                return [*self.caption(block), chart, *self.prose("Note", block["note"])]
            case "picture":
                picture = self.image(block, block["width_mm"])
                keep_with_next([picture] if block["title"] else [])
                return [picture, *self.caption(block, "PictureCaption")]
            case "signature":
                return self.signature(block)
            case "pagebreak":
                self.starts_page = True
                return []
        raise NotImplementedError(block["kind"])

    def heading(self, level: int, number: str, title: str) -> Element:
        style, key = f"Heading{level}", next(self.ids)
        text = " ".join(title.split())
        text = f"{number}. {text}" if number else text
        start = element("bookmarkStart", id=key, name=f"_Toc{key}")
        made = self.sheet.paragraph(style, start, text, element("bookmarkEnd", id=key))
        if self.sheet.setting(style, "w:pPr/w:numPr/w:numId/@w:val"):
            # The text refers to our numbers, so a template's own are turned off.
            made.pPr.get_or_add_numPr().get_or_add_numId().val = 0
        self.entries.append(Entry(level, text, f"_Toc{key}", made))
        return made

    def prose(self, style: str, text: str) -> list[Element]:
        """A paragraph for each line, since Word stretches a justified line that ends in a break."""
        if self.language == "pl":
            text = _ONE_LETTER_WORD.sub("\u00a0", text)
        return [self.sheet.paragraph(style, line) for line in text.split("\n") if line.strip()]

    def gap(self, text: str) -> Element:
        return self.sheet.run(f"[{self.words['gap']}: {text}]", "Missing")

    def callout(self, block: Laid) -> list[Element]:
        style = "Warning" if block["warning"] else "Statement"
        title = self.sheet.paragraph(style, self.sheet.run(block["title"], "Strong"))
        keep_with_next([title])
        # A real list's indent would break the box in two.
        dash = "–\u00a0" if len(block["lines"]) > 1 else ""
        lines = [self.sheet.paragraph(style, dash + line) for line in block["lines"]]
        return [title, *lines, self.sheet.paragraph("Spacer")]

    def closed(self, style: str, shares: Sequence[float], rows: Sequence[Element]) -> list[Element]:
        """A table, and the paragraph without which Word would join it to the next."""
        if not rows or not shares:
            return []
        letters = sum(len(text) for each in rows for text in each.xpath(".//w:t/text()"))
        is_short = len(rows) <= _MOST_ROWS_KEPT and letters < _MOST_LETTERS_KEPT
        keep_with_next(rows[:-1] if is_short else [*rows[:-1][:2], *rows[-2:-1]])
        return [self.sheet.table(style, shares, rows), self.sheet.paragraph("Spacer")]

    def key_figures(self, block: Laid) -> list[Element]:
        paragraph, lead = self.sheet.paragraph, block["lead"]
        cards = [
            cell(
                paragraph("KeyLabel", label),
                paragraph("LeadFigure" if lead else "KeyFigure", value),
                *([paragraph("KeyLabel", remark)] if remark else []),
            )
            for label, value, remark in block["rows"]
        ]
        across = 2 if lead else _MOST_KEY_FIGURES_ACROSS
        lines = [cards[start : start + across] for start in range(0, len(cards), across)]
        return [
            each
            for line in lines
            for each in self.closed("KeyFigures", [1] * len(line), [row(line)])
        ]

    def facts(self, block: Laid) -> list[Element]:
        paragraph = self.sheet.paragraph
        rows = [
            row(
                [
                    cell(paragraph("FactName", label)),
                    cell(paragraph("Fact", self.gap(value) if missing else value)),
                ],
                may_split=len(value) > _LONGEST_UNSPLIT_CELL,
            )
            for label, value, missing in block["rows"]
        ]
        return self.closed("Facts", (44, 56), rows)

    def caption(self, block: Laid, style: str = "Caption") -> list[Element]:
        if not block["title"]:
            return []
        content: list[Element | str] = [block["title"]]
        if block.get("continued"):
            content = [f"{block['number']} {block['title']} ({self.words['continued']})".strip()]
        elif block["number"]:
            word, _, number = block["number"].removesuffix(".").rpartition(" ")
            content = [f"{word} ", *field(rf"SEQ {word} \* ARABIC", number), ". ", *content]
        made = self.sheet.paragraph(style, *content)
        keep_with_next([made] if style == "Caption" else [])
        return [made]

    def table(self, table: Laid) -> list[Element]:
        sheet = self.sheet
        own_size = sheet.setting("TableText", "w:rPr/w:sz/@w:val") == str(2 * _TABLE_SIZE_PT)
        size = 0 if own_size and table["size"] == _TABLE_SIZE_PT else table["size"]

        def line(texts: Sequence[str], header: bool, strong: bool, fill: str = "") -> Element:
            cells = []
            for text, right in zip(texts, table["right"], strict=True):
                style = "TableHeading" if header else "TableFigure" if right else "TableText"
                held = sheet.paragraph(style, sheet.run(text, "Strong" if strong else "", size))
                if header and right:
                    held.pPr.jc_val = WD_ALIGN_PARAGRAPH.RIGHT
                cells.append(cell(held, fill=fill))
            return row(
                cells, header, may_split=max(map(len, texts), default=0) > _LONGEST_UNSPLIT_CELL
            )

        rows = [line(table["headers"], header=True, strong=False)]
        for index, texts in enumerate(table["rows"]):
            marked = index in table["marked"]
            rows.append(line(texts, header=False, strong=marked, fill=_PALE if marked else ""))
        rows += [line(texts, header=False, strong=True) for texts in table["totals"]]
        made = self.closed("ReportTable", table["widths"], rows)
        if note := self.prose("Note", table["note"]):
            keep_with_next(rows[-1:])
            made[1:] = note
        return [*self.caption(table), *made]

    def image(self, block: Laid, width_mm: float) -> Element:
        link, image = self.sheet.word.part.get_or_add_image(BytesIO(block["image"]))
        tallest_pt = _TALLEST_PICTURE_SHARE * self.sheet.height_pt
        widest_pt = min(self.sheet.width_pt, tallest_pt * image.px_width / image.px_height)
        width = min(Mm(width_mm), Pt(widest_pt))
        size = width, Emu(width * image.px_height // image.px_width)
        inline: Element = CT_Inline.new_pic_inline(next(self.ids), link, image.filename, *size)
        inline.docPr.set("descr", block["title"])
        return self.sheet.paragraph("Picture", element("r", element("drawing", inline)))

    def signature(self, block: Laid) -> list[Element]:
        statement = self.prose("BodyText", block["text"])
        keep_with_next(statement)
        for each in statement:
            each.pPr.keepLines_val = True
        room = self.sheet.paragraph("SignatureRoom")
        lines = [cell(self.sheet.paragraph("SignatureLine", line)) for line in block["lines"]]
        return [*statement, room, *self.closed("TableNormal", [1] * len(lines), [row(lines)])]
