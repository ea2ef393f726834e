"""Estimates each paragraph's page, so that the contents are filled in before Word updates them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from docx.oxml.ns import qn
from docx.shared import Emu

from wycena.reports.render.docx.markup import TWIPS_PER_POINT, Element
from wycena.reports.render.docx.sheet import Sheet
from wycena.reports.render.docx.styles import inherited

# Of Times New Roman: a line's height and the mean width of a letter in running text.
_LINE_EM, _LETTER_EM = 1.15, 0.425
_SINGLE_SPACING = 240
_CELL_PADDING_PT, _RULE_PT = 7, 0.5
_SETTINGS = {
    "w:rPr/w:sz/@w:val": 20,
    "w:pPr/w:spacing/@w:before": 0,
    "w:pPr/w:spacing/@w:after": 0,
    "w:pPr/w:spacing/@w:line": _SINGLE_SPACING,
}


@dataclass(frozen=True)
class _Piece:
    """A paragraph or a table's row."""

    element: Element
    height_pt: float
    before_pt: float = 0
    after_pt: float = 0
    kept_with_next: bool = False
    starts_page: bool = False
    may_split: bool = False
    repeated_header_pt: float = 0


def estimated_pages(sheet: Sheet, body: Sequence[Element]) -> dict[Element, int]:
    pages: dict[Element, int] = {}
    page, used_pt, after_pt = 1, 0.0, 0.0
    for group in _kept_together(_Measure(sheet).pieces(body)):
        needed_pt = 0.0
        for each in group:
            needed_pt += max(after_pt, each.before_pt) + each.height_pt
            after_pt = each.after_pt
        overflows = used_pt + needed_pt > sheet.height_pt and not group[-1].may_split
        if group[0].starts_page or (used_pt and overflows):
            page, used_pt = page + 1, group[0].repeated_header_pt
        pages |= {each.element: page for each in group}
        more, used_pt = divmod(used_pt + needed_pt, sheet.height_pt)
        page += int(more)
    return pages


def _kept_together(pieces: Iterator[_Piece]) -> list[list[_Piece]]:
    groups: list[list[_Piece]] = []
    for piece in pieces:
        if not groups or piece.starts_page or not groups[-1][-1].kept_with_next:
            groups.append([])
        groups[-1].append(piece)
    return groups


class _Measure:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.look = cache(self._look)

    def _look(self, style_id: str) -> tuple[float, float, float, float, bool]:
        """The type size, the space before and after, the line spacing, and keep-with-next."""
        word = self.sheet.word
        size, before, after, line = (
            float(found) if (found := inherited(word, style_id, path) or "").isdigit() else usual
            for path, usual in _SETTINGS.items()
        )
        kept = inherited(word, style_id, "w:pPr/w:keepNext") is not None
        spaces = before / TWIPS_PER_POINT, after / TWIPS_PER_POINT
        return size / 2, *spaces, line / _SINGLE_SPACING, kept

    def pieces(self, body: Sequence[Element]) -> Iterator[_Piece]:
        for each in body:
            if each.tag == qn("w:p"):
                yield self.paragraph(each, self.sheet.width_pt)
                continue
            widths = [column.w.pt - _CELL_PADDING_PT for column in each.tblGrid.gridCol_lst]
            rows = [self.row(row, widths) for row in each.tr_lst]
            header_pt = rows[0].height_pt if each.xpath("w:tr[1]/w:trPr/w:tblHeader") else 0
            yield rows[0]
            yield from (replace(row, repeated_header_pt=header_pt) for row in rows[1:])

    def row(self, row: Element, widths_pt: Sequence[float]) -> _Piece:
        cells = [
            [self.paragraph(held, width) for held in cell.p_lst]
            for cell, width in zip(row.tc_lst, widths_pt, strict=True)
        ]
        height = max(sum(p.before_pt + p.height_pt + p.after_pt for p in cell) for cell in cells)
        return _Piece(row, height + _RULE_PT, kept_with_next=cells[0][0].kept_with_next)

    def paragraph(self, held: Element, width_pt: float) -> _Piece:
        size_pt, before_pt, after_pt, spacing, kept = self.look(held.style)
        for size in held.iter(qn("w:sz")):
            size_pt = size.val.pt
        across = max(1, width_pt / (size_pt * _LETTER_EM * self.sheet.font_width))
        lines = _lines("".join(text.text for text in held.iter(qn("w:t"))), across)
        pictures = [Emu(int(each.get("cy"))).pt for each in held.iter(qn("wp:extent"))]
        height_pt = sum(pictures) or lines * size_pt * _LINE_EM * spacing
        kept = kept or bool(held.pPr.keepNext_val)
        starts_page = bool(held.pPr.pageBreakBefore_val)
        return _Piece(held, height_pt, before_pt, after_pt, kept, starts_page, lines > 3)


def _lines(text: str, letters_across: float) -> int:
    lines, used = 1, 0
    for word in text.split(" "):
        if used and used + len(word) > letters_across:
            lines, used = lines + 1, 0
        used += len(word) + 1
    return lines
