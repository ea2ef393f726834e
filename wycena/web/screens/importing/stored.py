"""The files in force, each with its rejected rows and a way to withdraw it."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from schemas.ingestion import Withdrawal
from wycena.language import day, number, phrase
from wycena.store.listings import rejected_from
from wycena.store.withdrawal import withdraw
from wycena.web import blocks, theme
from wycena.web.page import Page
from wycena.web.screens.importing import outcome
from wycena.web.screens.importing.labels import KINDS
from wycena.web.screens.importing.trial import MOST_REJECTIONS

Changed = Callable[[], Awaitable[None]]


def stored_files(page: Page, files: Sequence[outcome.Record], changed: Changed) -> None:
    say = page.say

    def row(file: outcome.Record) -> None:
        name = file["file_name"]
        theme.text(name, "td")
        theme.text(day(file["ingested_on"], page.language), "td")
        theme.text(", ".join(say(KINDS[kind]) for kind in file["kinds"]), "td")
        theme.text(outcome.listed(file["subjects"]), "td")
        with theme.box("n", "td"):
            if file["rejected"]:
                count = number(file["rejected"], page.language)
                label = say("Rejected rows of {file}: {count}", file=name, count=count)
                theme.small_button(count, partial(_show_rejected, page, file), label)
        with theme.box("n", "td"):
            ask = partial(ask_withdrawal, page, name, changed, file=file["path"])
            theme.small_button(say("Withdraw"), ask, say("Withdraw {name}", name=name))

    with theme.card(say("Stored files")):
        words = [say("File"), say("Stored"), say("Holds"), say("Concerns")]
        theme.table(words, [say("Rejected rows"), say("Action")], files, row, say("Show more"))


async def _show_rejected(page: Page, file: outcome.Record) -> None:
    say = page.say
    with page.telling_errors():
        rows = await asyncio.to_thread(rejected_from, page.workspace, file["path"], MOST_REJECTIONS)
        with theme.dialog(say("Rejected rows")) as dialog:
            theme.hint(
                say("Correct them in {file}, and drop it here again.", file=file["file_name"])
            )
            blocks.show(page, [outcome.rejections(say, rows, file["rejected"])])
            theme.button(say("Close"), dialog.close)


async def ask_withdrawal(
    page: Page, name: str, changed: Changed, *, file: str | None = None, market: str | None = None
) -> None:
    """Says first what would go."""
    say = page.say
    act = partial(withdraw, page.workspace, file=file, market=market)

    async def go_ahead() -> None:
        if dialog.value:
            dialog.value = False
            with page.telling_errors(), content:
                await asyncio.to_thread(act)
                theme.toast(say("Withdrawn: {name}", name=name))
                await changed()

    with page.telling_errors():
        ahead: Withdrawal = await asyncio.to_thread(act, keep=False)
        with theme.dialog(say("Withdraw {name}", name=name)) as dialog:
            content = dialog.client.content
            for each in ahead.tables:
                counts = {
                    phrase("to be withdrawn", context="rows"): each.withdrawn,
                    phrase("back as before", context="rows"): each.restored,
                    phrase("kept, as another file gives them", context="rows"): each.kept,
                }
                theme.note(outcome.counted(say, each.kind, each.subjects, counts), "warning")
            if not ahead.tables:
                theme.note(say("No row in force comes from it."))
            theme.hint(
                say(
                    "Saved versions of valuations do not change. Storing the file again puts its "
                    "rows back, and so does a valuation that lists it."
                )
            )
            with theme.row():
                theme.button(say("Withdraw"), go_ahead, primary=True)
                theme.button(say("Cancel"), dialog.close).props("autofocus")
