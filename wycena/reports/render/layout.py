"""What HTML, PDF and DOCX share: numbered captions, cells as text, and long tables cut short."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from wycena.reports.charts.kinds import Chart, Map
from wycena.reports.document import (
    Block,
    Bullets,
    Callout,
    Cell,
    Document,
    Facts,
    Formula,
    Gap,
    Heading,
    KeyFigures,
    PageBreak,
    Paragraph,
    Picture,
    Row,
    Signature,
    Table,
    Technical,
    printed,
)
from wycena.reports.wording import Wording, printable

Laid = dict[str, Any]

# Two photographs and their captions fill a page.
_PHOTOGRAPH_MM = (150, 102)
_PAGE_MM = (165, 215)
_CHART_DPI = 200
_LONGEST_INTRODUCTION = 500
_INTRODUCED = ("table", "bullets", "facts", "chart", "picture")


def lay_out(document: Document, most_rows: int, raster: bool = False) -> Laid:
    """The document as plain text in dicts and lists, which a template can walk.

    With `raster`, charts and photographs come as the bytes of an `image`.
    """
    say = Wording(document.language)
    page = _Page(say, most_rows, raster)
    opening = page.blocks(document.opening, numbered=False)
    opening = [each | {"level": 1} if each["kind"] == "heading" else each for each in opening]
    sections = []
    for index, section in enumerate(document.sections, 1):
        blocks = page.blocks(section.blocks)
        headings = [block for block in blocks if block["kind"] == "heading"]
        for position, heading in enumerate(headings, 1):
            heading["number"] = f"{section.number}.{position}" if section.number else ""
            heading["anchor"] = f"s{index}-{position}"
        sections.append(
            {
                "title": printable(section.title),
                "number": section.number,
                "anchor": f"s{index}",
                "new_page": section.new_page,
                "blocks": blocks,
            }
        )
    return {
        "language": document.language,
        "kind": document.kind,
        "title": printable(document.title),
        "subtitle": printable(document.subtitle),
        "reference": printable(document.reference),
        "stamp": "" if document.final else printable(document.stamp),
        "opening": opening,
        "sections": sections,
        "words": {
            "contents": say("Contents"),
            "gap": say("To be completed"),
            "page": say("Page"),
            "of": say("of"),
            "continued": say("continued"),
        },
    }


@dataclass
class _Page:
    say: Wording
    most_rows: int
    raster: bool
    counts: dict[str, int] = field(default_factory=dict)

    def text(self, cell: Cell) -> str:
        return printable(printed(cell, self.say.language))

    def texts(self, row: Row) -> list[str]:
        return [self.text(cell) for cell in row]

    def next_number(self, word: str) -> str:
        self.counts[word] = self.counts.get(word, 0) + 1
        return f"{word} {self.counts[word]}."

    def blocks(self, blocks: Sequence[Block], numbered: bool = True) -> list[Laid]:
        laid: list[Laid] = []
        for block in blocks:
            while isinstance(block, Signature) and laid and laid[-1]["kind"] == "pagebreak":
                laid.pop()
            laid.append(self.block(block, numbered))
        # A short paragraph stays on the page of what it introduces.
        for at, (each, following) in enumerate(pairwise([*laid, {"kind": ""}])):
            is_short = each["kind"] == "paragraph" and len(each["text"]) < _LONGEST_INTRODUCTION
            opens_section = at == 0 and following["kind"] == "heading"
            each["introduces"] = is_short and (opens_section or following["kind"] in _INTRODUCED)
        return laid

    def block(self, block: Block, numbered: bool) -> Laid:
        laid = {"kind": type(block).__name__.lower()} | self.content(block)
        if isinstance(block, Table | Chart | Picture):
            word = self.say("Table")
            if isinstance(block, Picture):
                word, numbered = self.say("Photograph"), numbered and not block.is_page
            elif isinstance(block, Chart):
                word = self.say("Map") if isinstance(block.content, Map) else self.say("Chart")
            laid["number"] = self.next_number(word) if numbered and laid["title"] else ""
        return laid

    def content(self, block: Block) -> Laid:
        match block:
            case Heading():
                return {"text": self.text(block.text), "level": 2}
            case Gap():
                return {"text": self.text(block.text)}
            case Paragraph():
                return {"text": self.text(block.text), "small": block.small}
            case Bullets():
                return {"lines": self.texts(block.items)}
            case Callout():
                lines = self.texts(block.items)
                return {"title": self.text(block.title), "lines": lines, "warning": block.warning}
            case Signature():
                return {"lines": self.texts(block.captions), "text": self.text(block.statement)}
            case Technical():
                raise TypeError("Only a valuation report has a technical annex.")
            case PageBreak():
                return {}
            case Picture():
                return self.picture(block)
            case KeyFigures():
                rows = [self.texts((item.label, item.value, item.note)) for item in block.items]
                return {"rows": rows, "lead": block.lead}
            case Facts():
                return {"rows": [self.fact(label, value) for label, value in block.rows]}
            case Formula():
                sides = (block.symbols, block.substituted)
                return {
                    "label": self.text(block.label),
                    "sides": [self.text(side) for side in sides if side],
                    "result": self.text(block.result),
                }
            case Table():
                return self.table(block)
            case Chart():
                from wycena.reports.charts.draw import as_png, as_svg

                title, note = self.texts((block.title, block.note))
                laid = {"title": title, "note": note, "name": block.name}
                if self.raster:
                    return laid | {"image": as_png(block, _CHART_DPI)}
                return laid | {"svg": as_svg(block)}

    def picture(self, picture: Picture) -> Laid:
        photograph = picture.photograph
        width_mm, height_mm = _PAGE_MM if picture.is_page else _PHOTOGRAPH_MM
        scale = min(width_mm / photograph.width_px, height_mm / photograph.height_px)
        laid: Laid = {
            "title": self.text(picture.caption),
            "width_mm": round(scale * photograph.width_px, 2),
            "height_mm": round(scale * photograph.height_px, 2),
        }
        if self.raster:
            return laid | {"image": photograph.jpeg}
        return laid | {"source": f"data:image/jpeg;base64,{b64encode(photograph.jpeg).decode()}"}

    def fact(self, label: str, value: Cell | Gap) -> tuple[str, str, bool]:
        if isinstance(value, Gap):
            return self.text(label), self.text(value.text), True
        return self.text(label), self.text(value), False

    def table(self, table: Table) -> Laid:
        note = self.text(table.note)
        if len(table.rows) > self.most_rows:
            cut = self.say(
                "Only the first {shown:num} of {rows:num} rows are shown. A report's XLSX workbook "
                "has them all, as has an export of the data.",
                shown=self.most_rows,
                rows=len(table.rows),
            )
            note = f"{cut} {note}".strip()
        return {
            "title": self.text(table.title),
            "headers": self.texts(table.headers),
            "right": table.figure_columns(),
            "rows": [self.texts(row) for row in table.rows[: self.most_rows]],
            "totals": [self.texts(row) for row in table.totals],
            "marked": sorted(table.marked),
            "note": note,
        }
