"""Files into the store: drop one, see how it is read, correct that, and store it."""

import asyncio
from functools import partial

from nicegui import events, ui

from schemas.ingestion import IngestResult
from wycena.readers.limits import REGISTER
from wycena.store.listings import files_in_force
from wycena.web import theme
from wycena.web.page import Page
from wycena.web.screens.importing import outcome
from wycena.web.screens.importing.reading import Reading
from wycena.web.screens.importing.stored import stored_files
from wycena.web.screens.importing.uploads import Upload, not_written, waiting
from wycena.web.starters import ask_new

_SENDING = """
<q-linear-progress v-if="props.isUploading" :value="props.uploadProgress" size="4px"
  aria-hidden="true" />
"""
# A file that is dropped beside the box would otherwise replace the page.
_DROP_ANYWHERE = """
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {{
  event.preventDefault();
  getElement({id}).$refs.qRef.addFiles(event.dataTransfer.files);
}};
"""


async def build(page: Page) -> None:
    screen = _Import(page)
    await screen.list_stored()
    screen.show_waiting()


class _Import:
    def __init__(self, page: Page) -> None:
        self.page = page
        self._opened: Upload | None = None
        self._drop_box()
        self._told = theme.stack().props("role=status")
        self._queue, self._reading, self._stored = theme.stack(), theme.stack(), theme.stack()

    def _drop_box(self) -> None:
        say = self.page.say
        self._box = box = ui.upload(
            multiple=True,
            auto_upload=True,
            max_file_size=REGISTER.most_bytes,
            on_upload=self._receive,
        )
        box.classes("w-drop").props("flat")
        box.on("finish", box.reset, args=[])
        box.on("rejected", self._refuse, args=[]).on("failed", self._refuse, args=[])
        pick = f"() => getElement({box.id}).$refs.qRef.pickFiles()"
        with box.add_slot("header"):
            ui.icon("upload_file")
            with theme.box("w-grow"):
                theme.text(say("Drop files here. Nothing is stored until you say so."), "strong")
                theme.hint(
                    say(
                        "The price register (GML, GeoPackage, ZIP), sheets of sales (XLSX, XLS, "
                        "ODS, CSV), statements and KRS filings, comparables, cost catalogues, "
                        "rates and indexes, hourly prices and output."
                    )
                )
            self._picker = ui.button(say("Choose files")).on("click", js_handler=pick)
            self._picker.props("outline")
            with theme.box().props("hidden"):
                ui.element("q-uploader-add-trigger")
        box.add_slot("list", _SENDING)
        box.client.run_javascript(_DROP_ANYWHERE.format(id=box.id))

    def _refuse(self) -> None:
        say = self.page.say
        words = say(
            "A file was not taken. It may be a folder, or over {size:num} GB.",
            size=REGISTER.most_bytes / 1e9,
        )
        theme.toast(words, say("Close"), is_error=True)

    async def _receive(self, event: events.UploadEventArguments) -> None:
        if event.file.size() > REGISTER.most_bytes:
            return self._refuse()
        with self.page.telling_errors():
            upload = Upload.new(self.page.workspace, event.file.name)
            try:
                await event.file.save(upload.path)
            except OSError as error:
                upload.discard()
                raise not_written(event.file.name, error) from None
            upload.answer()
            self._told.clear()
            self.show_waiting()
        return None

    def show_waiting(self, chosen: Upload | None = None) -> None:
        """The open file stays open, unless another is chosen."""
        uploads = {each.folder: each for each in waiting(self.page.workspace)}
        wanted = chosen or self._opened
        shown = uploads.get(wanted.folder) if wanted else None
        shown = shown or next(iter(uploads.values()), None)
        self._queue.clear()
        if len(uploads) > 1:
            with self._queue, theme.row():
                theme.hint(self.page.say("Waiting:"))
                for each in uploads.values():
                    choose = partial(self.show_waiting, each)
                    made = theme.button(each.path.name, choose, primary=each is shown)
                    made.props("aria-current=true" if each is shown else "")
                    if chosen and each is shown:
                        theme.focus(made)
        if shown and self._opened and shown.folder == self._opened.folder:
            return
        self._opened = shown
        with self._reading.clear():
            if shown:
                Reading(self.page, shown, self._finish)

    async def _finish(self, stored: IngestResult | None) -> None:
        with self._told.clear():
            self.show_waiting()
            theme.focus(self._picker)
            if stored:
                self._tell(stored)
                await self.list_stored()

    def _tell(self, stored: IngestResult) -> None:
        page, say = self.page, self.page.say
        lines = [outcome.change_line(say, each) for each in stored.tables]
        markets = [name for each in stored.tables if each.kind == "deeds" for name in each.subjects]
        with theme.note(
            "\n".join([say("{file} is stored.", file=stored.file_name), *lines]), "good"
        ):
            if markets:
                market = markets[0] if len(markets) == 1 else None
                start = partial(ask_new, page, market)
                made = theme.button(say("New valuation"), start, icon="add", primary=True)
                if not self._opened:
                    theme.focus(made)

    async def list_stored(self) -> None:
        files = await asyncio.to_thread(files_in_force, self.page.workspace)
        with self._stored.clear():
            if files:
                stored_files(self.page, files, self._withdrawn)

    async def _withdrawn(self) -> None:
        """What the waiting file would change depends on what is stored."""
        self._opened = None
        self._told.clear()
        self.show_waiting()
        await self.list_stored()
