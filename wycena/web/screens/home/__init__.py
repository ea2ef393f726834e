"""The workspace at a glance: its alerts, its valuations and its markets."""

import asyncio
from functools import partial

from nicegui import ui

from wycena.reports.overview import alert_blocks, submission_blocks
from wycena.store.history import list_runs
from wycena.store.listings import files_in_force
from wycena.store.monitoring import list_alerts
from wycena.store.submissions import unfinished_submissions
from wycena.web import blocks, theme
from wycena.web.folder import drafts
from wycena.web.page import Page
from wycena.web.screens.home.engagements import engagements
from wycena.web.screens.home.examples import offer_examples
from wycena.web.screens.home.markets import Markets
from wycena.web.starters import ask_new

_ALERTS_SHOWN = 5


async def build(page: Page) -> None:
    say, workspace = page.say, page.workspace
    files = await asyncio.to_thread(drafts, workspace)
    runs = await asyncio.to_thread(list_runs, workspace)
    stored = await asyncio.to_thread(files_in_force, workspace)
    if files or runs or stored:
        await _alerts(page)
        engagements(page, files, runs)
        Markets(page)
    else:
        _welcome(page)
    if files or runs:
        theme.fold(say("Examples"), partial(offer_examples, page))
    else:
        with theme.card(say("Examples")):
            offer_examples(page)


def _welcome(page: Page) -> None:
    say = page.say
    lead = say(
        "All that you do here is kept on this computer, in {home}.", home=page.workspace.home
    )
    with theme.card(say("Where to begin"), lead), theme.box("w-choices w-starts"):
        with theme.box():
            theme.text(say("Value a plot from sales"), "h3")
            theme.hint(say("First import the price register's export, or your own sheet of sales."))
            go = partial(ui.navigate.to, page.address("import"))
            theme.button(say("Import a file"), go, icon="upload_file", primary=True)
        with theme.box():
            theme.text(say("Value a farm, a building or a project"), "h3")
            theme.hint(say("Their income can be typed in, with no file at all."))
            theme.button(say("New valuation"), partial(ask_new, page), icon="add")


async def _alerts(page: Page) -> None:
    say = page.say
    alerts = await asyncio.to_thread(list_alerts, page.workspace)
    waiting = await asyncio.to_thread(unfinished_submissions, page.workspace)
    if not (alerts or waiting):
        return
    older, newest = alerts[:-_ALERTS_SHOWN], alerts[-_ALERTS_SHOWN:]
    with theme.card(say("Alerts")):
        blocks.show(page, [*alert_blocks(say, newest), *submission_blocks(say, waiting)])
        if older:
            title = say("Earlier alerts: {count:num}", count=len(older))
            theme.fold(title, lambda: blocks.show(page, alert_blocks(say, older)))
