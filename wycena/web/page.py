"""One tab's page: its language, its draft, and the preview that follows each edit."""

import asyncio
import json
import logging
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from typing import Any
from urllib.parse import urlencode

from nicegui import background_tasks, ui
from nicegui.elements.mixins.value_element import ValueElement

from wycena.errors import InputError
from wycena.language import Language, day, phrase
from wycena.reports.wording import Wording
from wycena.web import theme
from wycena.web.bench import Bench
from wycena.web.draft import Conflict, Draft, keys_from
from wycena.web.folder import name_of
from wycena.web.forms.labels import path_label, plainly
from wycena.web.places import screen_of
from wycena.web.preview import Preview
from wycena.web.problems import Problem
from wycena.web.yaml_edits import Change, Keys

_LOG = logging.getLogger(__name__)
# An id that the program made for a sale, which no screen shows.
_MADE_ID = re.compile(r"\bS[0-9a-f]{8}(~\d+)?\b(?! – )")


class Page:
    def __init__(self, bench: Bench, language: Language, draft: Draft | None) -> None:
        self.bench, self.workspace = bench, bench.workspace
        self.language, self.say = language, Wording(language)
        self.opened = draft
        self.preview: Preview | None = None
        # What the store holds that a field may name. The frame reads it.
        self.stored_names: dict[str, list[str]] = {}
        # What shows a problem, by the keys of its field or block.
        self.spots: dict[Keys, tuple[ui.element, Callable[[list[Problem]], None]]] = {}
        # What brings a folded field out, by its keys.
        self.folded: dict[Keys, Callable[[], None]] = {}
        self._client = ui.context.client
        self._listeners: list[Callable[[Preview], None]] = []
        self._working: asyncio.Task[None] | None = None
        self._is_outdated = False
        self._first: Callable[[], asyncio.Task[None]] | None = None
        self._started: asyncio.Task[None] | None = None
        self._held: list[Change] = []

    @property
    def draft(self) -> Draft:
        """For the screens that are shown only with one."""
        assert self.opened
        return self.opened

    def address(self, screen: str, draft: Draft | None = None) -> str:
        """Of a screen, with the given draft or else the one that is open."""
        draft = draft or self.opened
        query = f"?{urlencode({'file': name_of(self.workspace, draft.path)})}" if draft else ""
        return f"/{screen}{query}"

    def set(self, place: Keys | str, value: Any) -> bool:
        """Write one value. None removes it."""
        return self.change([(keys_from(place), value)])

    def change(self, changes: list[Change], *, overwrite: bool = False) -> bool:
        """Write several values at once. Says whether they were written."""
        with self._client, self.telling_errors():
            try:
                if self._held and not overwrite:
                    self._held += changes
                    return False
                before = self.draft.text
                if self.draft.change(changes, overwrite=overwrite):
                    ui.navigate.reload()
                else:
                    self.bench.remember(self.draft, before)
            except Conflict:
                self._held = list(changes)
                self._ask_whose_change()
                return False
            self.refresh()
            return True
        return False

    def _ask_whose_change(self) -> None:
        say = self.say
        with theme.dialog(say("This was changed elsewhere")) as dialog:
            dialog.props("persistent")
            ui.label(
                say(
                    "Another tab or an editor has changed the same value in the file. Your "
                    "change has not been written."
                )
            )
            with theme.row():
                theme.button(say("Show the other change"), ui.navigate.reload, primary=True)
                theme.button(
                    say("Replace it with mine"), lambda: self.change(self._held, overwrite=True)
                )

    @contextmanager
    def telling_errors(self) -> Iterator[None]:
        """Bad input ends the block, and the user is told why."""
        try:
            yield
        except InputError as error:
            with self._client:
                theme.toast(self.worded(error.text), self.say("Close"), is_error=True)

    def worded(self, text: str) -> str:
        """A message of the library's in the page's language, with labels in place of keys."""
        evidence = self.preview.evidence if self.preview else None

        def sale_name(found: re.Match[str]) -> str:
            sales = evidence.sales if evidence else ()
            sale = next((each for each in sales if each.sale_id == found[0]), None)
            if sale is None:
                return found[0]
            where = sale.precinct or sale.locality_name or sale.parcels or ""
            return f"{where} {day(sale.sale_date, self.language)}".strip()

        return _MADE_ID.sub(sale_name, plainly(text, self.say))

    def described(self, problem: Problem, known_keys: int = 0) -> str:
        """With the place that it concerns, less the first keys."""
        place = path_label(self.say, self.draft.model, self.draft.data, problem.keys, known_keys)
        words = self.worded(problem.text)
        return f"{place}: {words}" if place and problem.is_error else words

    def on_preview(self, listener: Callable[[Preview], None]) -> None:
        """Called once the page has loaded, and after every edit."""
        self._listeners.append(listener)

    def before_preview(self, start: Callable[[], asyncio.Task[None]]) -> None:
        """Quick work that each edit starts at once. The preview waits for what `start` gives."""
        self._first = start

    def refresh(self) -> None:
        """Work the preview out again. Edits that come meanwhile are taken together."""
        self._is_outdated = True
        self._client.content.props["aria-busy"] = "true"
        self._started = self._first() if self._first else None
        if self._working is None or self._working.done():
            self._working = background_tasks.create(self._follow(), name="preview")

    async def settled(self) -> Preview:
        """The preview of the last edit."""
        if self._working:
            await asyncio.shield(self._working)
        assert self.preview
        return self.preview

    async def _follow(self) -> None:
        while self._is_outdated:
            while self._started and not self._started.done():
                await self._started
            self._is_outdated = False
            self.preview = await asyncio.to_thread(self._worked_out, copy(self.draft))
        if self.preview and not self._client.is_deleted:
            with self._client:
                self._client.content.props["aria-busy"] = "false"
                for listener in self._listeners:
                    listener(self.preview)
                self.show_problems()

    def _worked_out(self, draft: Draft) -> Preview:
        try:
            return self.bench.previewer.preview(draft)
        except Exception as error:
            # The last value must not stay on the screen as if it were this draft's.
            _LOG.exception("The preview failed")
            text = phrase("wycena itself failed here ({cause}).", cause=repr(error))
            return Preview(draft.text, problems=[Problem((), text)])

    def spot_of(self, keys: Keys) -> Keys | None:
        """The nearest field or block of this page that holds these keys."""
        starts = (keys[:length] for length in range(len(keys), 0, -1))
        live = (each for each in starts if each in self.spots)
        return next((each for each in live if not self.spots[each][0].is_deleted), None)

    def first_field(self, keys: Keys) -> ui.element | None:
        """The first field of this page at these keys or under them."""
        under = (spot[0] for each, spot in self.spots.items() if each[: len(keys)] == keys)
        live = [each for each in under if isinstance(each, ValueElement) and not each.is_deleted]
        return min(live, key=lambda each: each.id, default=None)

    def go_to(self, keys: Keys) -> None:
        """To the field of these keys, on whichever screen it is."""
        screen = screen_of(keys, self.draft.kind)
        if keys in self.spots or screen == self._client.page.path.strip("/"):
            self.focus(keys)
        else:
            self.reload_at(keys)

    def reload_at(self, keys: Keys) -> None:
        screen = screen_of(keys, self.draft.kind)
        ui.navigate.to(f"{self.address(screen)}&{urlencode({'at': json.dumps(keys)})}")

    def focus(self, keys: Keys) -> None:
        for length in range(1, len(keys) + 1):
            if unfold := self.folded.get(keys[:length]):
                unfold()
        spot = self.spot_of(keys)
        if found := self.first_field(keys) or (
            spot and (self.first_field(spot) or self.spots[spot][0])
        ):
            theme.focus(found)

    def show_problems(self) -> None:
        found = self.preview.problems if self.preview else []
        placed = [(self.spot_of(problem.keys), problem) for problem in found]
        for keys, (element, show) in self.spots.items():
            if not element.is_deleted:
                show([problem for spot, problem in placed if spot == keys])
