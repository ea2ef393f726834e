"""The workspace's engagements."""

import asyncio

from nicegui import ui

from wycena.web import theme
from wycena.web.draft import Draft
from wycena.web.folder import drafts
from wycena.web.page import Page


async def build(page: Page) -> None:
    with theme.box("w-card"):
        for each in await asyncio.to_thread(drafts, page.workspace):
            if isinstance(each, Draft):
                ui.link(each.title, page.address("calculation", each))
            else:
                theme.note(page.say(each.text), "error")
