"""The workings, as the report will show them, one part at a time."""

import asyncio
from collections.abc import Sequence

from nicegui import background_tasks, ui

from schemas.run import Run
from wycena.reports.document import Block, Callout, Heading
from wycena.reports.files import describe
from wycena.reports.render.html import fragment
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.cash_flows import scenario_value
from wycena.reports.wording import Wording
from wycena.web import blocks, theme
from wycena.web.page import Page
from wycena.web.preview import Preview
from wycena.web.summary import list_problems


def parts_of(say: Wording, run: Run) -> dict[str, Sequence[Block]]:
    document = describe(run, say.language)
    if run.kind == "appraisal":
        answer = [block for block in document.opening if not isinstance(block, Callout)]
        return {say("Result"): answer} | {x.title: x.blocks for x in document.sections}
    wanted = (say("Calculations"), say("Technical annex"))
    parts: dict[str, list[Block]] = {}
    for section in (each for each in document.sections if each.title in wanted):
        part: list[Block] = []
        for block in section.blocks:
            if isinstance(block, Heading):
                part = parts.setdefault(block.text, [])
            else:
                part.append(block)
    if run.spec.stage == "land":
        return dict(parts)
    # The cash flows and the value come first, since every edit shows in them.
    case = Case(say, run)
    value = next(
        x.text for x in scenario_value(case, run.result.scenarios[0]) if isinstance(x, Heading)
    )
    return {value: parts[value], **parts}


def workings(page: Page) -> None:
    say, parts, turn = page.say, dict[str, Sequence[Block]](), asyncio.Lock()
    described: list[Preview] = []

    async def follow() -> None:
        async with turn:
            if (preview := page.preview) is None or not preview.run:
                return
            view.props["aria-busy"] = "true"
            if not (described and described[0] is preview):
                parts.clear()
                parts.update(await asyncio.to_thread(parts_of, say, preview.numbered()))
                described[:] = [preview]
            chosen = picker.value if picker.value in parts else next(iter(parts))
            picker.set_options(list(parts), value=chosen)
            content = await asyncio.to_thread(fragment, parts[chosen], page.language)
            if page.preview is preview:
                view.content, view.props["aria-busy"] = content, "false"

    def enlarge() -> None:
        with theme.dialog(str(picker.value)) as dialog:
            dialog.classes("w-full")
            blocks.view(view.content)
            theme.button(say("Close"), dialog.close)

    with theme.card(say("Before there is a result")) as waiting:
        todo = theme.stack()
    with theme.card(say("Workings")) as card:
        with theme.box("w-title"):
            picker = ui.select([], label=say("Part of the calculation")).classes("w-grow")
            picker.on("update:model-value", follow)
            theme.icon_button(say("Enlarge"), "open_in_full", enlarge)
        view = blocks.view().classes("w-result").props("data-testid=workings")
    waiting.visible = card.visible = False

    def show(preview: Preview) -> None:
        waiting.visible, card.visible = not preview.run, bool(preview.run)
        with todo.clear():
            if not preview.run:
                view.content = ""
                list_problems(page, preview)
        background_tasks.create(follow(), name="workings")

    page.on_preview(show)
