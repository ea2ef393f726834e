"""What is valued."""

from wycena.web import theme
from wycena.web.forms.form import form
from wycena.web.page import Page


async def build(page: Page) -> None:
    with theme.box("w-card"):
        form(page, "", "title valuation_date")
        form(page, "land", "parcels")
