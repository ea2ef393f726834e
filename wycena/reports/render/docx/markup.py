"""WordprocessingML as elements. Text only ever becomes a text node, so it is never markup."""

import re
from collections.abc import Iterable
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

# python-docx gives each tag a class of its own, with methods that it generates.
Element = Any

TWIPS_PER_POINT = 20

# A hyphen is too easily missed in print to stand for a minus.
_MINUS = re.compile(r"(?<![^\s(])-(?=\d)")


def element(tag: str, /, *children: Element | None, **attributes: object) -> Element:
    """Word is strict about the order of children. None stands for one that is left out."""
    made: Element = OxmlElement(f"w:{tag}")
    for name, value in attributes.items():
        made.set(qn(f"w:{name}"), str(value))
    made.extend(child for child in children if child is not None)
    return made


def _holding(tag: str, text: str) -> Element:
    made = element(tag)
    made.text = text
    made.set(qn("xml:space"), "preserve")
    return made


def run(text: str, style_id: str = "", size_pt: float = 0) -> Element:
    made = element("r")
    if style_id or size_pt:
        style = element("rStyle", val=style_id) if style_id else None
        size = element("sz", val=round(2 * size_pt)) if size_pt else None
        made.append(element("rPr", style, size))
    for piece in filter(None, re.split(r"([\n\t])", _MINUS.sub("−", text))):
        tag = {"\n": "br", "\t": "tab"}.get(piece)
        made.append(element(tag) if tag else _holding("t", piece))
    return made


def paragraph(style_id: str, *content: Element) -> Element:
    return element("p", element("pPr", element("pStyle", val=style_id)), *content)


def field_start(instruction: str) -> list[Element]:
    return [
        element("r", element("fldChar", fldCharType="begin")),
        element("r", _holding("instrText", f" {instruction} ")),
        element("r", element("fldChar", fldCharType="separate")),
    ]


def field_end() -> Element:
    return element("r", element("fldChar", fldCharType="end"))


def field(instruction: str, shown: str) -> list[Element]:
    """A field, and the text that stands until it is updated."""
    return [*field_start(instruction), run(shown), field_end()]


def keep_with_next(elements: Iterable[Element]) -> None:
    for each in elements:
        for held in each.iter(qn("w:p")):
            held.get_or_add_pPr().keepNext_val = True


def right_tab(held: Element, position_pt: float, leader: str = "none") -> None:
    stop = element("tab", val="right", leader=leader, pos=round(position_pt * TWIPS_PER_POINT))
    held.get_or_add_pPr().get_or_add_tabs().append(stop)
