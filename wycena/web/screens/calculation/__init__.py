"""The method and its inputs, beside the workings that follow each edit."""

from wycena.web import theme
from wycena.web.page import Page
from wycena.web.screens.calculation.inputs import appraisal_inputs, valuation_inputs
from wycena.web.screens.calculation.workings import workings


async def build(page: Page) -> None:
    with theme.box("w-split w-few" if page.draft.get("stage") == "land" else "w-split"):
        with theme.stack():
            (valuation_inputs if page.draft.kind == "valuation" else appraisal_inputs)(page)
        with theme.box("w-aside"):
            workings(page)
