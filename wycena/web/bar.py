"""The open draft's bar: its value as it stands, what is wrong with it, and saving."""

from nicegui import ui

from wycena.errors import InputError
from wycena.web import theme
from wycena.web.page import Page
from wycena.web.preview import Preview
from wycena.web.summary import headline, list_problems
from wycena.web.versions import save_and_show

_WATCH_EVERY_S = 2


def draft_bar(page: Page) -> None:
    say = page.say

    async def show_problems() -> None:
        preview = await page.settled()
        with theme.dialog(state.text) as dialog:
            list_problems(page, preview, dialog.close)
            theme.button(say("Close"), dialog.close)

    async def save() -> None:
        with theme.working(saver):
            await save_and_show(page)

    def undo() -> None:
        with page.telling_errors():
            page.bench.undo(page.draft)
            ui.navigate.reload()

    with theme.box("w-bar"):
        with theme.box("w-name"):
            title = theme.text(page.draft.title, "strong")
            theme.hint(say("Each change is kept at once. A version records the result."))
        state = ui.button("", on_click=show_problems).props("flat data-testid=problems")
        state.visible = False
        with theme.box("w-value").props("role=status"):
            name = theme.hint("")
            value = theme.text("–", "strong").props("data-testid=value")
        undoer = theme.icon_button(say("Undo the last change"), "undo", undo)
        saver = theme.button(say("Save a version"), save, icon="save", primary=True)
    with theme.note(
        say("The file was changed in another tab or in an editor."), "warning"
    ) as stale:
        theme.button(say("Load the changes"), ui.navigate.reload)
    stale.visible = False

    def show(preview: Preview) -> None:
        title.text, undoer.enabled = page.draft.title, page.bench.can_undo(page.draft)
        name.text, value.text = (
            headline(say, preview.numbered()) if preview.run else (say("No result yet"), "–")
        )
        faults = sum(each.is_fault for each in preview.problems)
        gaps = len(preview.errors) + bool(preview.unread)
        if faults:
            state.text, state.icon = say("To correct: {count}", count=faults), "error"
        elif gaps:
            state.text, state.icon = say("To fill in: {count}", count=gaps), "edit_note"
        else:
            state.text, state.icon = (
                say("Warnings: {count}", count=len(preview.problems)),
                "warning",
            )
        state.props["color"] = "negative" if faults else "warning"
        state.visible = bool(gaps or preview.problems)

    def watch() -> None:
        try:
            stale.visible = page.draft.is_stale()
        except InputError:
            stale.visible = True

    page.on_preview(show)
    ui.timer(_WATCH_EVERY_S, watch)
