"""A Word file that is being written, with its styles and the room on its page."""

from collections.abc import Sequence

from docx.document import Document as WordFile

from wycena.readers.word_templates import text_size_pt
from wycena.reports.render.docx import markup
from wycena.reports.render.docx.markup import TWIPS_PER_POINT, Element, element
from wycena.reports.render.docx.styles import add_missing_styles, inherited

# How wide a font's text is beside that of Times New Roman.
_FONT_WIDTHS = {"Times New Roman": 1.0, "Verdana": 1.3, "DejaVu Sans": 1.3, "DejaVu Serif": 1.3}
_OTHER_FONT_WIDTH = 1.15


class Sheet:
    """Styles are named by our own ids, as in `templates/styles.xml`."""

    def __init__(self, word: WordFile) -> None:
        self.word = word
        self.ids = add_missing_styles(word)
        self.width_pt, self.height_pt = text_size_pt(word)
        font = self.setting("TableText", "w:rPr/w:rFonts/@w:ascii")
        self.font_width = _FONT_WIDTHS.get(font or "", _OTHER_FONT_WIDTH)

    def setting(self, style: str, path: str) -> str | None:
        return inherited(self.word, self.ids[style], path)

    def run(self, text: str, style: str = "", size_pt: float = 0) -> Element:
        return markup.run(text, style and self.ids[style], size_pt)

    def paragraph(self, style: str, *content: Element | str) -> Element:
        runs = [self.run(each) if isinstance(each, str) else each for each in content]
        return markup.paragraph(self.ids[style], *runs)

    def table(self, style: str, shares: Sequence[float], rows: Sequence[Element]) -> Element:
        """As wide as the text, with the columns in the given proportions."""
        twips = [round(self.width_pt * TWIPS_PER_POINT * each / sum(shares)) for each in shares]
        for held in rows:
            for each, width in zip(held.tc_lst, twips, strict=True):
                each.tcPr.insert(0, element("tcW", w=width, type="dxa"))
        properties = element(
            "tblPr",
            element("tblStyle", val=self.ids[style]),
            element("tblW", w=sum(twips), type="dxa"),
            element("jc", val="center"),
            element("tblLayout", type="fixed"),
            element("tblLook", val="0620", firstRow=1, noHBand=1, noVBand=1),
        )
        grid = element("tblGrid", *(element("gridCol", w=width) for width in twips))
        return element("tbl", properties, grid, *rows)


def cell(*paragraphs: Element, fill: str = "") -> Element:
    shading = element("shd", val="clear", color="auto", fill=fill) if fill else None
    return element("tc", element("tcPr", shading), *paragraphs)


def row(cells: Sequence[Element], header: bool = False, may_split: bool = False) -> Element:
    whole = None if may_split else element("cantSplit")
    return element("tr", element("trPr", whole, element("tblHeader") if header else None), *cells)
