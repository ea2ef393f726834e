"""The sales to compare with."""

from wycena.web import theme
from wycena.web.forms.form import form
from wycena.web.page import Page


async def build(page: Page) -> None:
    with theme.box("w-card"):
        form(page, "land", "market sold_from sold_to min_area_m2 max_area_m2 exclude")
