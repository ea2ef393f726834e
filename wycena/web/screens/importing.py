"""Files into the store."""

from wycena.web import theme
from wycena.web.page import Page


async def build(page: Page) -> None:
    theme.empty("upload_file", "wycena ingest FILE")
