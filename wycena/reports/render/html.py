"""One self-contained HTML file: no script, and nothing to fetch."""

from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from wycena.language import Language
from wycena.reports.document import Block, Document
from wycena.reports.render.layout import lay_out

MOST_ROWS = 2000


def render(document: Document) -> bytes:
    return _template().render(lay_out(document, MOST_ROWS)).encode()


def fragment(blocks: Sequence[Block], language: Language) -> str:
    """The blocks alone, unnumbered, for a page that has a style of its own."""
    laid = lay_out(Document(language, "", "", "", "", blocks, []), MOST_ROWS)
    show = vars(_template().make_module(laid | {"opening": []}))["show"]
    return "".join(map(show, laid["opening"]))


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("wycena.reports.render", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("report.html")
