"""A draft in brief: its one figure, and its problems, each of which leads to its field."""

import asyncio
from collections.abc import Callable
from functools import partial

from nicegui import ui

from schemas.run import Run
from wycena.intake.ingestion import ingest_file
from wycena.reports.document import Figure, pln, printed
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.result import value_name
from wycena.reports.wording import Wording, capitalised
from wycena.web import theme
from wycena.web.page import Page
from wycena.web.preview import Preview
from wycena.web.yaml_edits import Keys


def headline(say: Wording, run: Run) -> tuple[str, str]:
    """What the figure is, and the figure."""
    if run.kind == "appraisal":
        it = run.result.headline
        figure = Figure(it.value, 0 if it.unit == "zł" else 2, it.unit)
        return capitalised(say.pick(it.label, it.label_pl)), printed(figure, say.language)
    case, first = Case(say, run), run.result.scenarios[0]
    label = value_name(case, first) + case.suffix(first)
    return label, printed(pln(first.market_value_pln), say.language)


def list_problems(
    page: Page,
    preview: Preview,
    before_leaving: Callable[[], object] = lambda: None,
    *,
    with_warnings: bool = True,
) -> None:
    def go(keys: Keys) -> None:
        before_leaving()
        page.go_to(keys)

    with theme.box("w-problems"):
        if preview.unread:
            with theme.note(page.say("The files that this lists have not been imported yet.")):
                read_button(page)
        for each in preview.problems if with_warnings else preview.errors:
            words = page.described(each)
            with theme.note(words, "error" if each.is_fault else "warning"):
                if each.keys:
                    label = page.say("Go to: {field}", field=words)
                    theme.icon_button(label, "arrow_forward", partial(go, each.keys))


def read_button(page: Page) -> ui.button:
    async def read() -> None:
        with theme.working(button), page.telling_errors():
            for path, options in (await page.settled()).unread:
                await asyncio.to_thread(ingest_file, page.workspace, path, options)
            ui.navigate.reload()

    button = theme.button(page.say("Import its files"), read, icon="upload_file", primary=True)
    return button
