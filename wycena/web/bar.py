"""The open draft's bar: its value as it stands, and what is wrong with it."""

from nicegui import ui

from wycena.errors import InputError
from wycena.language import money
from wycena.web import theme
from wycena.web.folder import name_of
from wycena.web.page import Page
from wycena.web.preview import Preview

_WATCH_EVERY_S = 2


def draft_bar(page: Page) -> None:
    say = page.say
    with theme.box("w-bar"):
        with theme.box("w-name"):
            title = theme.text(page.draft.title, "strong")
            theme.hint(name_of(page.workspace, page.draft.path))
        with theme.box("w-value").props("role=status"):
            value = theme.text("–", "strong").props("data-testid=value")
            remark = theme.hint("")
    with theme.note(
        say("The file was changed in another tab or in an editor."), "warning"
    ) as stale:
        theme.button(say("Load the changes"), ui.navigate.reload)
    stale.visible = False

    def show(preview: Preview) -> None:
        run, title.text = preview.run, page.draft.title
        value.text = "–"
        if run and run.kind == "valuation":
            value.text = money(run.result.scenarios[0].market_value_pln, page.language)
        errors = [each.text for each in preview.problems if each.is_error]
        remark.text = page.worded(errors[0]) if errors else ""

    def watch() -> None:
        try:
            stale.visible = page.draft.is_stale()
        except InputError:
            stale.visible = True

    page.on_preview(show)
    ui.timer(_WATCH_EVERY_S, watch)
