"""What HTML and PDF share: numbered captions, cells as text, and very long tables cut short."""

from dataclasses import dataclass, field
from typing import Any

from wycena.reports.charts.kinds import Chart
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
    Paragraph,
    Row,
    Signature,
    Table,
    printed,
)
from wycena.reports.wording import Wording, printable

Laid = dict[str, Any]


def lay_out(document: Document, most_rows: int) -> Laid:
    """The document as plain text in dicts and lists, which a template can walk."""
    say = Wording(document.language)
    page = _Page(say, most_rows)
    opening = [page.block(block, numbered=False) for block in document.opening]
    sections = []
    for index, section in enumerate(document.sections, 1):
        blocks = [page.block(block) for block in section.blocks]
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
        "stamp": document.stamp,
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
    counts: dict[str, int] = field(default_factory=dict)

    def text(self, cell: Cell) -> str:
        return printable(printed(cell, self.say.language))

    def texts(self, row: Row) -> list[str]:
        return [self.text(cell) for cell in row]

    def next_number(self, word: str) -> str:
        self.counts[word] = self.counts.get(word, 0) + 1
        return f"{word} {self.counts[word]}."

    def block(self, block: Block, numbered: bool = True) -> Laid:
        laid = {"kind": type(block).__name__.lower()} | self.content(block)
        if isinstance(block, Table | Chart):
            word = self.say("Table")
            if isinstance(block, Chart):
                word = self.say("Chart")
            laid["number"] = self.next_number(word) if numbered and block.title else ""
        return laid

    def content(self, block: Block) -> Laid:
        match block:
            case Heading() | Gap():
                return {"text": self.text(block.text)}
            case Paragraph():
                return {"text": self.text(block.text), "small": block.small}
            case Bullets():
                return {"lines": self.texts(block.items)}
            case Callout():
                lines = self.texts(block.items)
                return {"title": self.text(block.title), "lines": lines, "warning": block.warning}
            case Signature():
                return {"lines": self.texts(block.captions)}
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
                from wycena.reports.charts.draw import as_svg

                title, note = self.texts((block.title, block.note))
                return {"title": title, "note": note, "svg": as_svg(block), "name": block.name}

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
