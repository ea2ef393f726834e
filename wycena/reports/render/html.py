"""One self-contained HTML file: no script, and nothing to fetch."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from wycena.reports.document import Document
from wycena.reports.render.layout import lay_out

MOST_ROWS = 2000


def render(document: Document) -> bytes:
    return _template().render(lay_out(document, MOST_ROWS)).encode()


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
