"""One waiting file: how it is read on the left, and what would be stored on the right."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from copy import copy
from typing import Any, get_args

from nicegui import background_tasks, ui

from schemas.ingestion import IngestResult
from schemas.mapping import TableMapping
from wycena.errors import InputError
from wycena.intake.ingestion import store_file
from wycena.language import phrase
from wycena.readers.grid import Grid
from wycena.readers.tables.outline import TableKind, top_rows
from wycena.reports.wording import capitalised
from wycena.web import blocks, theme
from wycena.web.page import Page
from wycena.web.screens.importing import outcome
from wycena.web.screens.importing.columns import Columns
from wycena.web.screens.importing.labels import KINDS, OPTIONS
from wycena.web.screens.importing.trial import Trial, try_upload
from wycena.web.screens.importing.uploads import Upload, last_with

_LOG = logging.getLogger(__name__)
_ENCODINGS = {"utf-8": "UTF-8", "cp1250": "Windows-1250", "iso-8859-2": "ISO-8859-2"}
_DATE_ORDERS = {"day_first": "31/01/2019", "month_first": "01/31/2019", "year_first": "2019/01/31"}


class _Outdated(Exception):
    """Ends a reading whose answers have changed, or whose page has gone."""


class Reading:
    """`done` is given what was stored, or None if the file was discarded."""

    def __init__(
        self, page: Page, upload: Upload, done: Callable[[IngestResult | None], Awaitable[None]]
    ) -> None:
        self.page, self.upload, self._done = page, upload, done
        self._trial = Trial()
        self._grids: dict[str | None, list[Grid]] = {}
        self._share = 0.0
        self._is_outdated = self._is_closing = False
        self._working: asyncio.Task[None] | None = None
        self._build()
        self._read()

    def _build(self) -> None:
        say = self.page.say
        with theme.box("w-card", "section") as self._card:
            with theme.row():
                theme.text(self.upload.path.name, "h2", "w-grow")
                self._store_button = theme.button(
                    say("Store the data"), self._store, icon="check", primary=True
                )
                theme.button(say("Discard the file"), self._discard)
            with theme.box("w-progress"):
                self._bar = ui.linear_progress(show_value=False, size="4px")
                self._bar.props["aria-label"] = say("Reading the file")
            self._verdict = theme.stack().classes("w-result").props("role=status")
            with theme.columns():
                with theme.stack():
                    self._build_answers()
                self._shown = theme.stack().classes("w-result")
        self._store_button.disable()
        with self._verdict:
            theme.hint(say("Reading the file"))
        with self._card:
            self._ticker = ui.timer(0.3, self._show_progress)

    def _build_answers(self) -> None:
        say, answers = self.page.say, self.upload.answers
        with theme.box("w-form"):
            self._market = self._typed("market", self.upload.path.stem).set_visibility(False)
            self._market.classes("w-double").props["hint"] = say(
                "Files with one market's name are valued together."
            )
            kinds = {kind: say(KINDS[kind]) for kind in get_args(TableKind)}
            self._kind = ui.select(kinds, label=say("The table holds"), value=answers.kind)
            self._kind.on_value_change(self._pick_kind).set_visibility(False)
        self._borrowed = theme.stack()
        with theme.stack() as self._table:
            self._columns = Columns(
                self.page,
                lambda: self.upload.answers.mapping,
                lambda new: self._answer(mapping=new),
            )
        with theme.box("w-fold", "details") as self._more:
            theme.text(say("More on how to read it"), "summary")
            with theme.box("w-form"):
                marks = {"comma": "1 234,56", "point": "1,234.56"}
                self._chosen("decimal", marks, answers.decimal)
                self._chosen("area_unit", {"m2": "m²", "ha": "ha"}, answers.area_unit)
                self._chosen("date_order", _DATE_ORDERS, answers.mapping.date_order)
                self._chosen("encoding", _ENCODINGS, answers.encoding)
                self._typed("series", "")
                for name in ("replace", "again"):
                    ui.checkbox(
                        say(OPTIONS[name]),
                        value=getattr(answers, name),
                        on_change=lambda event, name=name: self._answer(**{name: event.value}),
                    ).classes("w-wide").props("dense")

    def _typed(self, name: str, default: str) -> ui.input:
        made = ui.input(
            self.page.say(OPTIONS[name]),
            value=getattr(self.upload.answers, name) or "",
            on_change=lambda event: self._answer(**{name: (event.value or "").strip() or None}),
        )
        made.props("debounce=600").props["placeholder"] = default
        return made

    def _chosen(self, name: str, options: dict[str, str], value: str | None) -> None:
        def choose(chosen: str | None) -> None:
            if name in TableMapping.model_fields:
                self._answer(mapping=self.upload.answers.mapping.model_copy(update={name: chosen}))
            else:
                self._answer(**{name: chosen})

        label = self.page.say(OPTIONS[name])
        made = ui.select(options, label=label, value=value, clearable=True)
        made.on_value_change(lambda event: choose(event.value)).props("options-dense")

    def _pick_kind(self) -> None:
        if self._trial.outline and self._kind.value != self._trial.outline.kind:
            self._answer(kind=self._kind.value, mapping=TableMapping())

    def _answer(self, **changes: Any) -> None:
        if not self._is_closing and self._is_still_mine():
            with self.page.telling_errors():
                self.upload.answer(**changes)
                self._read()

    def _is_still_mine(self) -> bool:
        if not (is_mine := self.upload.is_current):
            ui.navigate.reload()
        return is_mine

    def _read(self) -> None:
        self._is_outdated = True
        self._set_busy(True)
        if self._working is None or self._working.done():
            self._working = background_tasks.create(self._follow(), name="import")

    def _set_busy(self, is_busy: bool) -> None:
        self._share = 0
        self._card.client.content.props["aria-busy"] = str(is_busy).lower()
        self._bar.set_visibility(is_busy)
        self._ticker.active = is_busy
        self._show_progress()

    def _show_progress(self) -> None:
        self._bar.value = self._share
        self._bar.props["indeterminate"] = not 0 < self._share < 1

    async def _follow(self) -> None:
        while self._is_outdated and not self._card.is_deleted:
            self._is_outdated = False
            with suppress(_Outdated):
                self._trial = await asyncio.to_thread(self._tried, copy(self.upload))
                if not (self._is_outdated or self._card.is_deleted or self.upload.answers.headers):
                    self._borrow_mapping()
        if not self._card.is_deleted:
            with self._card:
                self._show(self._trial)
                self._set_busy(False)

    def _tried(self, upload: Upload) -> Trial:
        def tell(share: float) -> None:
            if self._is_outdated or self._card.is_deleted:
                raise _Outdated
            self._share = share

        encoding = upload.answers.encoding
        try:
            if encoding not in self._grids:
                self._grids = {encoding: []}
                # The reading that follows is refused too, and says why.
                with suppress(InputError):
                    self._grids[encoding] = top_rows(upload.path, upload.options())
            return try_upload(self.page.workspace, upload, self._grids[encoding], tell)
        except _Outdated:
            raise
        except Exception as error:
            # The last reading must not stay on the screen, to be stored in place of this one.
            _LOG.exception("Reading a file failed")
            cause = phrase("wycena itself failed here ({cause}).", cause=repr(error))
            return Trial(InputError(upload.path.name, cause))

    def _borrow_mapping(self) -> None:
        """An office's next sheet is laid out as its last."""
        outline, mapping = self._trial.outline, self.upload.answers.mapping
        if not (outline and outline.labels and self.upload.is_current):
            return
        headers = tuple(each.text for each in outline.labels)
        earlier = last_with(self.page.workspace, headers)
        with self.page.telling_errors():
            self.upload.answer(headers=headers)
            if earlier and mapping == TableMapping() != earlier.answers.mapping:
                self.upload.answer(mapping=earlier.answers.mapping, mapped_like=earlier.path.name)
                self._is_outdated = True

    def _show(self, trial: Trial) -> None:
        say, answers = self.page.say, self.upload.answers
        has_table = bool(trial.outline and trial.outline.labels)
        self._store_button.set_enabled(trial.can_be_stored)
        is_sales = "deeds" in trial.kinds or (trial.outline and trial.outline.kind == "deeds")
        self._market.set_visibility(bool(is_sales or "features" in trial.kinds or answers.market))
        self._market.set_autocomplete(trial.markets)
        self._kind.set_visibility(bool(trial.outline and (trial.error or answers.kind)))
        self._table.set_visibility(has_table)
        if trial.outline:
            self._kind.value = trial.outline.kind
            self._columns.show(trial, trial.outline)
        if trial.error and outcome.asks_for_an_option(trial.error, trial.outline):
            self._more.props("open")
        with self._borrowed.clear():
            if answers.mapped_like:
                theme.note(say("Columns and units start as in {file}.", file=answers.mapped_like))
            if answers.mapping.features:
                theme.note(say("Your own features take the place of those that the market has."))
        with self._verdict.clear():
            self._show_verdict(trial)
        with self._shown.clear():
            if trial.result:
                self._show_rows(trial, trial.result)
            elif has_table:
                theme.empty("table_rows", say("The first rows will appear once it can be read."))

    def _show_verdict(self, trial: Trial) -> None:
        say = self.page.say
        if trial.error:
            is_open_question = trial.outline and "--" in trial.error.remedy
            words = outcome.refusal(say, trial.error, trial.outline)
            theme.note(self._unnamed(words), "warning" if is_open_question else "error")
        elif trial.result and trial.result.status == "unchanged":
            theme.note(say("This file is stored already, and was read in the same way."))
        elif trial.result:
            lines = "\n".join(outcome.change_line(say, each) for each in trial.result.tables)
            is_plain = trial.can_be_stored and not any(t.withdrawn for t in trial.result.tables)
            theme.note(lines, "info" if is_plain else "warning")

    def _show_rows(self, trial: Trial, result: IngestResult) -> None:
        say = self.page.say
        shown = list(outcome.trial_blocks(say, trial))
        if trial.rejections:
            shown.append(
                outcome.rejections(say, trial.rejections, result.rejected, say("Rejected rows"))
            )
        # The table of columns shows which are not read.
        told = [
            each
            for each in result.warnings
            if not (trial.outline and each.code == "unused_columns")
        ]
        for words in say.notices(told):
            theme.note(outcome.on_screen(say, self._unnamed(words)), "warning")
        blocks.show(self.page, shown)

    def _unnamed(self, words: str) -> str:
        """The file's name stands above."""
        name = self.upload.path.name
        starts = (f"{start}{mark} " for start in (name, self.upload.path) for mark in ",:")
        start = next(filter(words.startswith, starts), None)
        return capitalised(words.removeprefix(start)) if start else words

    async def _store(self) -> None:
        if self._is_closing:
            return
        self._is_closing, stored = True, None
        try:
            if self._working:
                await asyncio.shield(self._working)
            if self._trial.staged and self._trial.can_be_stored and self._is_still_mine():
                self._set_busy(True)
                with self.page.telling_errors():
                    workspace, staged = self.page.workspace, self._trial.staged
                    stored = await asyncio.to_thread(store_file, workspace, staged)
                    self.upload.answer(is_stored=True)
        finally:
            self._is_closing = stored is not None
            self._set_busy(False)
        if stored:
            await self._done(stored)

    async def _discard(self) -> None:
        if not self._is_closing and self._is_still_mine():
            self._is_closing = True
            self._set_busy(False)
            self.upload.discard()
            await self._done(None)
