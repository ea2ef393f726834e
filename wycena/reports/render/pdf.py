"""An A4 PDF through typst. The content goes in as JSON data, so none of it is ever markup."""

import json
import re
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

import typst

from wycena.reports.document import Document
from wycena.reports.render.columns import fit_to_page
from wycena.reports.render.layout import Laid, lay_out

MOST_ROWS = 300
# Typst's inputs are text, so a photograph travels inside a drawing.
_PICTURE = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width_mm} {height_mm}">'
    '<image width="{width_mm}" height="{height_mm}" href="{source}"/></svg>'
)

# A hyphen is too easily missed in print to stand for a minus.
_MINUS = re.compile(r'(?<=[\s("])-(?=\d)')


def render(document: Document) -> bytes:
    laid = lay_out(document, MOST_ROWS)
    drawings: list[str] = []
    laid["opening"] = _prepared(laid["opening"], drawings)
    for section in laid["sections"]:
        section["blocks"] = _prepared(section["blocks"], drawings)
    inputs = {
        "report": _MINUS.sub("−", json.dumps(laid, ensure_ascii=False)),
        "drawings": json.dumps(drawings),
    }
    template = (files("wycena.reports.render") / "templates" / "report.typ").read_bytes()
    return typst.compile(template, font_paths=_fonts(), sys_inputs=inputs)


def _prepared(blocks: list[Laid], drawings: list[str]) -> list[Laid]:
    prepared = []
    for block, following in zip(blocks, [*blocks[1:], {"kind": ""}], strict=False):
        # A signature stays with what it signs.
        block["introduces"] |= following["kind"] == "signature"
        if block["kind"] == "chart":
            drawings.append(
                block.pop("svg").replace("<svg ", '<svg font-family="Libertinus Serif" ')
            )
            block["drawing"] = len(drawings) - 1
        if block["kind"] == "picture":
            drawings.append(_PICTURE.format_map(block))
            del block["source"]
            block["drawing"] = len(drawings) - 1
        prepared += fit_to_page(block) if block["kind"] == "table" else [block]
    return prepared


@cache
def _fonts() -> typst.Fonts:
    """Typst's own fonts and Matplotlib's, so that a report looks the same on every machine."""
    package = find_spec("matplotlib")
    assert package and package.origin
    folder = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"
    return typst.Fonts(include_system_fonts=False, font_paths=[str(folder)])
