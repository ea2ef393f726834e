"""The report's texts, what still keeps it from being final, and its files."""

import asyncio
from collections.abc import Callable
from functools import partial

from nicegui import ui

from schemas.engagement import Engagement
from schemas.report import Drafted, ReportFormat
from wycena.language import phrase
from wycena.reports.document import Block, Bullets, Paragraph, Table
from wycena.reports.files import describe, render, report_path
from wycena.reports.render.html import fragment
from wycena.reports.valuation import formal, market
from wycena.reports.valuation.case import Case
from wycena.reports.wording import capitalised
from wycena.valuation.completeness import blockers, can_be_drafted
from wycena.web import blocks, theme
from wycena.web.enclosures import enclosures
from wycena.web.forms.form import form
from wycena.web.forms.labels import path_label
from wycena.web.forms.shapes import Group, fields_of, shapes_along
from wycena.web.page import Page
from wycena.web.places import PARTICULARS
from wycena.web.preview import Preview
from wycena.web.problems import keys_in
from wycena.web.versions import saved

_TEXTS = {
    phrase("Author and date"): "appraiser licence_number report_date",
    phrase("Sources and description"): "data_sources condition zoning",
    phrase("Reasons"): "method_reasons result_reasons older_sales_reason risks",
}
_DRAFTED: dict[Drafted, Callable[[Case], list[Block]]] = {
    "legal_basis": formal.legal_basis,
    "market_analysis": market.analysis,
    "clauses": formal.clauses,
}
_APART = ("final", "confirmed", "attachments", "template", "formats", "warnings_read")
_FORMATS: dict[ReportFormat, str] = {"docx": "Word", "pdf": "PDF", "xlsx": "Excel"}


async def build(page: Page) -> None:
    say = page.say
    if page.draft.kind == "appraisal":
        with theme.card(say("Download")):
            form(page, "report", "language")
            _downloads(page)
        return
    with theme.box("w-split w-slim"):
        with theme.stack():
            await _texts(page)
        with theme.box("w-aside"):
            with theme.card(say("Download")):
                form(page, "report", "final")
                _downloads(page)
            _checklist(page)


async def _texts(page: Page) -> None:
    say = page.say
    for title, names in _TEXTS.items():
        with theme.card(say(title)):
            form(page, "report", names)
    for key in _DRAFTED:
        with theme.card(path_label(say, Engagement, {}, ("report", key), 1)):
            _offer(page, key)
            form(page, "report", key)
    _warnings(page)
    with theme.card(
        say("Attachments"), say("Scans and PDF files. Each page becomes a page of the report.")
    ):
        await enclosures(page, "attachments")
    with theme.card(say("Form of the report")):
        shape = shapes_along(Engagement, {}, ("report",))[-1]
        assert isinstance(shape, Group)
        placed = {*PARTICULARS, *_DRAFTED, *_APART, *" ".join(_TEXTS.values()).split()}
        form(page, "report", " ".join(key for key in fields_of(shape.model) if key not in placed))
        await enclosures(page, "template")


def _tick_box(page: Page, place: str, item: str, words: str) -> ui.checkbox:
    """Puts an item on the list at `place`, or takes it off."""

    def tick(is_ticked: bool) -> None:
        others = [each for each in page.draft.get(place) or () if each != item]
        page.set(place, [*others, *[item] * is_ticked] or None)

    is_ticked = item in (page.draft.get(place) or ())
    made = ui.checkbox(words, value=is_ticked, on_change=lambda event: tick(bool(event.value)))
    return made.props("dense")


def _warnings(page: Page) -> None:
    """The file lists those that were read by their codes, which no user knows."""
    say, shown = page.say, dict[str, str]()
    lead = say(
        "Tick those that you have read. A final report then has them only in its technical annex."
    )
    with theme.card(say("Warnings"), lead) as card:
        listing = theme.stack().classes("w-read")
    card.visible = False

    def show(preview: Preview) -> None:
        found: dict[str, str] = {}
        if preview.run and (run := preview.numbered()).kind == "valuation":
            for each in Case(say, run).warnings:
                found[each.code] = f"{found.get(each.code, '')} {page.worded(say.notice(each))}"
        card.visible = bool(found)
        if found != shown:
            shown.clear()
            shown.update(found)
            with listing.clear():
                for code, words in found.items():
                    _tick_box(page, "report.warnings_read", code, words.strip())

    page.on_preview(show)


def _offer(page: Page, key: Drafted) -> None:
    """The program's own text, in sight beside the box that confirms it."""

    with theme.box("w-group") as offer:
        view = blocks.view().classes("w-offered")
        words = page.say("I confirm this text. My own, below, will follow it.")
        _tick_box(page, "report.confirmed", key, words).props(f"data-testid=confirm-{key}")
    offer.visible = False

    def show(preview: Preview) -> None:
        drafted: list[Block] = []
        if preview.run and (run := preview.numbered()).kind == "valuation":
            bare = {key: None, "older_sales_reason": None, "confirmed": (key,)}
            spec = run.spec.model_copy(update={"report": run.spec.report.model_copy(update=bare)})
            if can_be_drafted(spec, key):
                drafted = _DRAFTED[key](Case(page.say, run.model_copy(update={"spec": spec})))
        drafted = [each for each in drafted if isinstance(each, Paragraph | Bullets | Table)]
        view.content, offer.visible = fragment(drafted, page.language), bool(drafted)

    page.on_preview(show)


def _checklist(page: Page) -> None:
    say = page.say
    with theme.card(say("What a final report still needs")):
        listing = theme.box("w-todo").props("data-testid=blockers")

    def show(preview: Preview) -> None:
        with listing.clear():
            if not (preview.run and preview.run.kind == "valuation"):
                with theme.note(say("First of all, a value."), "warning"):
                    ui.link(say("Calculation", context="screen"), page.address("calculation"))
                return
            found = blockers(preview.run.spec, preview.run.result)
            for each in found:
                go = partial(page.go_to, keys_in(each.key))
                entry = ui.button(capitalised(say(each.what)), icon="arrow_forward", on_click=go)
                entry.props("flat dense align=left no-wrap")
            if not found:
                theme.note(say("Nothing. The report can be made final."), "good")

    page.on_preview(show)


def _downloads(page: Page) -> None:
    say, buttons = page.say, dict[ReportFormat, ui.button]()

    async def download(file_format: ReportFormat) -> None:
        with theme.working(buttons[file_format]), page.telling_errors():
            if found := await saved(page):
                run, language = found[0], found[0].spec.report.language
                content = await asyncio.to_thread(
                    lambda: render(describe(run, language), file_format, run)
                )
                name = report_path(page.workspace, run.run_id, language, file_format).name
                ui.download.content(content, name)
                theme.toast(say("The file is of version {number}.", number=run.version))

    with theme.row():
        for file_format, label in _FORMATS.items():
            action, is_first = partial(download, file_format), not buttons
            buttons[file_format] = theme.button(label, action, icon="download", primary=is_first)
    theme.hint(say("A file is made from a version. If anything has changed, a new one is saved."))
