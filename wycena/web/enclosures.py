"""Photographs, attachments and the Word template: files that are kept beside the engagement's."""

import asyncio
from base64 import b64encode
from functools import lru_cache, partial
from io import BytesIO
from pathlib import Path
from typing import Literal

from nicegui import events, ui
from PIL import Image

from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.enclosures import MOST_BYTES
from wycena.readers.pictures import prepare_pages, prepare_photograph
from wycena.readers.word_templates import from_template
from wycena.reports.files import write_file
from wycena.web import theme
from wycena.web.folder import free_path, inside
from wycena.web.forms.fields import problem_notes
from wycena.web.forms.form import form
from wycena.web.page import Page

Key = Literal["photographs", "attachments", "template"]
_PICTURES = ".jpg,.jpeg,.png,.tif,.tiff,.webp,.bmp"
_KINDS = {
    "photographs": (phrase("Add photographs"), _PICTURES, prepare_photograph),
    "attachments": (phrase("Add attachments"), f".pdf,{_PICTURES}", prepare_pages),
    "template": (phrase("Choose the firm's Word template"), ".docx,.dotx", from_template),
}
_THUMBNAIL_PX = (480, 320)


async def enclosures(page: Page, key: Key) -> None:
    """Removing one leaves its file where it is."""
    say, keys, (label, endings, check) = page.say, ("report", key), _KINDS[key]
    is_one, listing = key == "template", theme.box("w-files")

    def names() -> list[str]:
        given = page.draft.get(keys) or []
        if is_one or not isinstance(given, list):
            return [str(given)] if given else []
        return [str(page.draft.get((*keys, at, "path"))) for at in range(len(given))]

    async def draw() -> None:
        shown = names() if key == "photographs" else []
        pictures = {name: await asyncio.to_thread(_picture_of, page, name) for name in shown}
        with listing.clear():
            for index, name in enumerate(names()):
                with theme.box("w-file"):
                    if picture := pictures.get(name):
                        theme.box(tag="img").props.update(src=picture, alt=Path(name).name)
                    with theme.box("w-title"):
                        theme.text(Path(name).name, classes="w-grow")
                        words = say("Remove: {field}", field=Path(name).name)
                        theme.icon_button(words, "close", partial(remove, index))
                    if not is_one:
                        form(page, (*keys, index), "caption")

    async def remove(index: int) -> None:
        if page.set(keys if is_one else (*keys, index), None):
            await draw()

    async def add(event: events.MultiUploadEventArguments) -> None:
        for file in event.files:
            with page.telling_errors():
                if file.size() > MOST_BYTES:
                    cause = phrase("the file is larger than {most} MB", most=MOST_BYTES // 10**6)
                    raise InputError(
                        file.name, cause, phrase("Save a smaller copy, and give that.")
                    )
                content = await file.read()
                await asyncio.to_thread(check, content, file.name)
                folder = page.draft.path.with_name(f"{page.draft.path.stem}-files")
                path = write_file(free_path(inside(page.workspace, folder), file.name), content)
                name = f"{folder.name}/{path.name}"
                if is_one:
                    page.set(keys, name)
                else:
                    page.set((*keys, len(names())), {"path": name})
        upload.reset()
        await draw()

    await draw()
    upload = ui.upload(multiple=not is_one, auto_upload=True, on_multi_upload=add)
    upload.props(f"accept={endings}").classes("hidden")
    # A browser opens its file dialog only from the click itself.
    ui.button(say(label), icon="attach_file").props("outline").on(
        "click", js_handler=f"() => getHtmlElement({upload.id}).querySelector('input').click()"
    )
    problem_notes(page, keys)


def _picture_of(page: Page, name: str) -> str | None:
    """None for a file that cannot be shown. The preview says why."""
    try:
        path = inside(page.workspace, page.draft.path.parent / name.replace("\\", "/"))
        status = path.stat()
        return _thumbnail(path, status.st_mtime_ns) if status.st_size <= MOST_BYTES else None
    except (InputError, OSError):
        return None


@lru_cache(200)
def _thumbnail(path: Path, _changed: int) -> str:
    image = Image.open(BytesIO(prepare_photograph(path.read_bytes(), path.name).jpeg))
    image.thumbnail(_THUMBNAIL_PX)
    image.save(small := BytesIO(), "JPEG")
    return f"data:image/jpeg;base64,{b64encode(small.getvalue()).decode()}"
