"""A report's blocks on a screen, so that the workbench words no result a second time."""

from collections.abc import Sequence

from nicegui import ui

from wycena.reports.document import Block
from wycena.reports.render.html import fragment
from wycena.web.page import Page


def show(page: Page, blocks: Sequence[Block]) -> ui.html:
    """A chart takes some tenths of a second to draw: give `view` a `fragment` made in a thread."""
    return view(fragment(blocks, page.language))


def view(made_by_fragment: str = "") -> ui.html:
    # The report's template has escaped every text.
    return ui.html(made_by_fragment, sanitize=False).classes("w-doc")
