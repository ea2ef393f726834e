"""What surrounds every screen: the navigation, the language, and the open draft's bar."""

import asyncio
import json
from contextlib import suppress
from copy import copy

from fastapi import Request, Response
from fastapi.responses import RedirectResponse
from nicegui import app, ui

from wycena.errors import InputError
from wycena.language import Language, phrase
from wycena.store.listings import stored_names
from wycena.web import theme
from wycena.web.bar import draft_bar
from wycena.web.bench import Bench
from wycena.web.draft import Draft
from wycena.web.folder import inside
from wycena.web.page import Page
from wycena.web.screens import SCREENS, Screen

_LANGUAGE_COOKIE = "wycena_language"
_LOST = phrase(
    "The program is not answering. Your earlier changes are kept. If it has stopped, start it "
    "again and open its new address."
)
_A_YEAR_S = 365 * 24 * 3600
# A long import may be holding the store.
_PATIENCE_S = 600


def add_screens(bench: Bench) -> None:
    theme.install()
    for screen in SCREENS:
        _add(bench, screen)
    app.add_exception_handler(404, _not_found)


def _not_found(request: Request, _: Exception) -> Response:
    is_page = "text/html" in request.headers.get("accept", "")
    return RedirectResponse("/") if is_page else Response(status_code=404)


def _add(bench: Bench, screen: Screen) -> None:
    @ui.page(f"/{screen.name}", response_timeout=_PATIENCE_S)
    async def show(request: Request, file: str = "", at: str = "") -> None:
        language: Language = "en" if request.cookies.get(_LANGUAGE_COOKIE) == "en" else "pl"
        client = ui.context.client
        # NiceGUI keeps the language with the route, which all tabs share.
        client.page = copy(client.page)
        client.page.language = "pl" if language == "pl" else "en-US"
        draft, failure = None, None
        try:
            draft = Draft(inside(bench.workspace, file)) if file else None
        except InputError as error:
            failure = error
        page = Page(bench, language, draft)
        await _fill(page, screen, failure)
        with suppress(ValueError, TypeError):
            page.focus(tuple(json.loads(at)))


async def _fill(page: Page, screen: Screen, failure: InputError | None) -> None:
    say, has_draft = page.say, bool(screen.kinds) and screen.suits(page.opened)
    ui.page_title(f"{say(screen.title(page.opened))} · wycena")
    with theme.box("w-lost").props("role=alert"):
        theme.note(say(_LOST), "warning")
    with theme.box("w-top", "header"):
        _navigation(page, screen)
        if has_draft:
            draft_bar(page)
    with theme.box("w-screen w-narrow" if screen.is_narrow else "w-screen"):
        theme.text(say(screen.title(page.opened)), "h1")
        if failure:
            theme.note(say(failure.text), "error")
        if not screen.suits(page.opened):
            with theme.empty("folder_open", say("Open a valuation first, or start a new one.")):
                ui.link(say("Go to the home screen"), "/")
            return
        try:
            if has_draft:
                # The browser may get the page while the rest is still being built.
                ui.context.client.content.props["aria-busy"] = "true"
                page.stored_names = await asyncio.to_thread(stored_names, page.workspace)
            await screen.build(page)
        except InputError as error:
            theme.note(say(error.text), "error")
    if has_draft:
        page.refresh()


def _navigation(page: Page, current: Screen) -> None:
    say = page.say
    with theme.box("w-nav", "nav"):
        theme.text("wycena", "span", "w-brand")
        for screen in SCREENS:
            if screen.suits(page.opened):
                entry: ui.element = ui.link(target=page.address(screen.name))
            else:
                entry = theme.box("w-off", "span").props("role=link aria-disabled=true")
            with entry.props("aria-current=page" if screen is current else ""):
                ui.icon(screen.icon)
                theme.text(say(screen.title(page.opened)), "span")
        other, name = ("en", "English") if page.language == "pl" else ("pl", "Polski")
        cookie = f"{_LANGUAGE_COOKIE}={other}; path=/; max-age={_A_YEAR_S}; samesite=strict"
        ui.button(name, icon="language", color=None).props(f"flat lang={other}").on(
            "click", js_handler=f"() => {{ document.cookie = '{cookie}'; location.reload(); }}"
        )
