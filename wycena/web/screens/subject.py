"""What is valued, for whom and when."""

from nicegui import ui

from wycena.web import theme
from wycena.web.enclosures import enclosures
from wycena.web.forms.form import block, fold, form
from wycena.web.page import Page
from wycena.web.yaml_edits import value_at


async def build(page: Page) -> None:
    say, is_plot = page.say, page.draft.get("stage") in (None, "land")
    with theme.card(say("The valuation")):
        form(page, "", "title valuation_date stage")
        rare = ["conventions", "id", "watched"]
        fold(page, (), rare, lambda: form(page, "", " ".join(rare)))
    lead = say("Their area is the base of the tax on land. Leave the list empty if none is paid.")
    with theme.card(say("Parcels valued"), "" if is_plot else lead):
        block(page, "land.parcels")
    later = say("The report needs these. The value does not, so they can wait.")
    with theme.card(say("The property and its legal state"), later):
        form(page, "report", "subject address right owner land_register encumbrances")
        form(page, "report", "cadastre")
        if not page.draft.get("report.cadastre"):
            _copy_button(page)
    with theme.card(say("Client and purpose")):
        form(page, "report", "client purpose_kind purpose formal_basis")
    with theme.card(say("Inspection and photographs")):
        form(page, "report", "inspection_date condition_date inspection_note")
        await enclosures(page, "photographs")
    onward = (
        ("sales", say("Next: the sales"))
        if is_plot
        else ("calculation", say("Next: the calculation"))
    )
    ui.link(onward[1], page.address(onward[0])).classes("w-next")


def _copy_button(page: Page) -> None:
    same = {"number": "name", "precinct": "precinct", "area_m2": "area_m2"}

    def copy() -> None:
        parcels = [
            {key: value_at(parcel, (source,)) for key, source in same.items()}
            for parcel in page.draft.get("land.parcels") or ()
        ]
        listed = len(page.draft.get("report.cadastre") or ())
        added = [(("report", "cadastre", at), each) for at, each in enumerate(parcels, listed)]
        if page.change(list(added)):
            page.reload_at(("report", "cadastre", listed, "precinct"))

    theme.button(page.say("Copy from the parcels valued"), copy, icon="content_copy")
