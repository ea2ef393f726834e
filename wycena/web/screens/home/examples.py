"""The examples on offer. Opening one copies it into the workspace, with the files that it lists."""

import asyncio
from functools import partial
from pathlib import Path

from nicegui import ui

from data import EXAMPLES
from wycena.language import phrase
from wycena.reports.files import write_file
from wycena.runs.direct import ingest_listed
from wycena.web import theme
from wycena.web.draft import Draft
from wycena.web.page import Page
from wycena.workspace import Workspace

# None of them stores a series or a comparable that a real valuation would take for its own.
OFFERED = {
    "engagements/bare-plot.yaml": (
        phrase("A bare plot"),
        phrase("Land, by comparison with sales."),
    ),
    "engagements/solar-on-leased-land.yaml": (
        phrase("A solar farm on leased land"),
        phrase("A working farm with an auction contract."),
    ),
    "engagements/landlords-plot.yaml": (
        phrase("A plot let to a solar farm"),
        phrase("The rent, and the land that comes back."),
    ),
    "engagements/let-warehouse.yaml": (
        phrase("A let warehouse"),
        phrase("Leases that end and revert to the market."),
    ),
    "engagements/permitted-wind-project.yaml": (
        phrase("A permitted wind project"),
        phrase("As it stands, by the residual method."),
    ),
    "engagements/wind-by-the-hour.yaml": (
        phrase("A wind farm by the hour"),
        phrase("From hourly prices and output."),
    ),
    "appraisals/rooftop-pv.yaml": (
        phrase("Solar panels on a roof"),
        phrase("An appraisal: does the investment pay?"),
    ),
    "appraisals/wind-farm-project-finance.yaml": (
        phrase("A wind farm with a bank loan"),
        phrase("An appraisal: the loan, its cover and the owner's return."),
    ),
}


def install(workspace: Workspace, name: str) -> Draft:
    """A copy that is there already stays as the user left it."""
    source, folder = Draft(EXAMPLES / name), workspace.examples
    listed = source.model.model_validate(source.data).files
    for path in (*(source.path.parent / each.path for each in listed), source.path):
        target = folder / path.resolve().relative_to(EXAMPLES.resolve())
        if not target.exists():
            write_file(target, path.read_bytes())
    ingest_listed(workspace, folder / Path(name).parent, listed)
    return Draft(folder / name)


def offer_examples(page: Page) -> None:
    say = page.say

    async def open_one(name: str) -> None:
        with theme.working(buttons[name]), page.telling_errors():
            draft = await asyncio.to_thread(install, page.workspace, name)
            ui.navigate.to(page.address("calculation", draft))

    theme.hint(say("Their figures are synthetic. You get a copy, to change as you like."))
    buttons: dict[str, ui.button] = {}
    with theme.box("w-choices"):
        for name, (title, shows) in OFFERED.items():
            with theme.box():
                theme.text(say(title), "h3")
                theme.hint(say(shows))
                buttons[name] = theme.button(say("Open"), partial(open_one, name))
                buttons[name].props["aria-label"] = say("Open: {title}", title=title)
