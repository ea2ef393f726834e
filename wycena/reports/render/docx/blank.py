"""The empty file that a report is written into when the firm gives no template."""

import docx
from docx.document import Document as WordFile
from docx.shared import Mm

from wycena.readers.word_templates import empty
from wycena.reports.render.docx.markup import element
from wycena.reports.render.docx.styles import own_styles

_WORD_2013 = 15


def blank() -> WordFile:
    word = docx.Document()
    styles = word.styles.element
    styles[:] = own_styles().xpath("w:docDefaults")
    word.part.numbering_part.element[:] = []
    word.settings.element[:] = [
        element(
            "compat",
            element(
                "compatSetting",
                name="compatibilityMode",
                uri="http://schemas.microsoft.com/office/word",
                val=_WORD_2013,
            ),
        )
    ]
    page = word.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    # The wider margin is for the binding.
    page.left_margin, page.right_margin = Mm(23), Mm(17)
    page.top_margin, page.bottom_margin = Mm(24), Mm(22)
    page.header_distance = page.footer_distance = Mm(12)
    page.different_first_page_header_footer = True
    empty(word)
    return word
