"""A card for each block that the draft needs or has. The other blocks wait, folded."""

from functools import partial
from typing import get_args

from nicegui import ui

from schemas.appraisal import Method, keys_for
from wycena.language import phrase
from wycena.web import places, theme
from wycena.web.forms.fields import problem_notes
from wycena.web.forms.form import block, fold, form, is_block
from wycena.web.forms.labels import key_label
from wycena.web.forms.shapes import fields_of
from wycena.web.page import Page
from wycena.web.preview import Preview
from wycena.web.screens.calculation.pairs import pairs

_LEADS = {
    "income": phrase("Yearly amounts, net of VAT and in today's prices."),
    "construction": phrase("Amounts net of VAT, in today's prices."),
    "uncertainty": phrase(
        "The spreads that you give here make the interval of the result. In a field with no unit, "
        "write a rate of 4% as 0.04."
    ),
    "overrides": phrase(
        "Each replaces a computed figure. The report shows both, with your reason."
    ),
}
_OF_ANY_VALUATION = {"confidence", "overrides", "files"}
_USUAL_IN_APPRAISAL = {"production", "costs", "depreciation"}
_OF_A_PROJECT = {"project", "scenarios"}


def valuation_inputs(page: Page) -> None:
    draft, say = page.draft, page.say
    stage = draft.get("stage") or "land"
    taken = set(fields_of(draft.model)) - (set() if stage == "project" else _OF_A_PROJECT)
    needed = {"income", "forecast", "discount_rate"}
    if stage == "land":
        taken, needed = _OF_ANY_VALUATION, set()
    elif stage == "project":
        needed |= {"construction", "project"}
    elif draft.get("technique") == "capitalisation":
        taken, needed = taken - {"forecast", "investor_rate"}, {"income", "capitalisation_rate"}
    elsewhere = {*places.SUBJECT, "watched", "land", "report", "technique"}
    if stage != "land":
        _technique(page)
        elsewhere.add("capitalisation_rate")
    if stage == "land" or set(draft.get("land") or ()) - {"parcels"}:
        with theme.card(say("Comparison with sales")):
            others = (*places.SALES, *places.FEATURES, "parcels", "paired_with")
            form(page, "land", without=" ".join(others))
            pairs(page)
    _cards(page, taken - elsewhere, needed - elsewhere, elsewhere)


def _technique(page: Page) -> None:
    with theme.card(page.say("Technique and rates")):
        form(page, "", "technique", then=partial(page.reload_at, ("technique",)))
        with theme.box() as rate:
            form(page, "", "capitalisation_rate")

    def show(_: Preview | None = None) -> None:
        get = page.draft.get
        is_used = get("technique") == "capitalisation" or get("forecast.residual") == "capitalised"
        rate.visible = is_used or get("capitalisation_rate") is not None

    show()
    page.on_preview(show)


def appraisal_inputs(page: Page) -> None:
    draft, first = page.draft, ("title", "method", "engagement")
    method = draft.get("method") if draft.get("method") in get_args(Method) else "financial_model"
    taken, needed = keys_for(method, bool(draft.get("engagement")))
    steering = [key for key in first[1:] if key in taken or key in draft.data]
    with theme.card(page.say("The appraisal")):
        form(page, "", "title")
        form(page, "", " ".join(steering), then=ui.navigate.reload)
    elsewhere = {*first, "report"}
    _cards(page, taken - elsewhere, needed | (taken & _USUAL_IN_APPRAISAL), elsewhere)


def _cards(
    page: Page,
    taken: set[str],
    needed: set[str],
    elsewhere: set[str],
) -> None:
    say, model, given = page.say, page.draft.model, set(page.draft.data) - elsewhere
    shapes = fields_of(model)
    shown = [key for key in shapes if key in (needed | given) - {"files", "id"}]
    rest = [key for key in shapes if key in taken | given and key not in shown]
    if figures := [key for key in shown if not is_block(shapes[key])]:
        with theme.card(say("General assumptions")):
            form(page, "", " ".join(figures))
    for key in (key for key in shown if key not in figures):
        label = say(key_label(model, key))
        with theme.card(label, say(_LEADS[key]) if key in _LEADS else ""):
            block(page, key)
            if key not in needed:
                words = say("Remove: {field}", field=label)
                theme.icon_button(words, "close", partial(_remove, page, key)).classes("w-corner")
    with theme.card(say("Further assumptions")):
        for key in (key for key in rest if is_block(shapes[key])):
            fold(page, (), [key], partial(_optional, page, key), say(key_label(model, key)))
        if figures := [key for key in rest if not is_block(shapes[key])]:
            fold(page, (), figures, partial(form, page, "", " ".join(figures)))
        for key in rest:
            problem_notes(page, (key,))


def _optional(page: Page, key: str) -> None:
    if key in _LEADS:
        theme.hint(page.say(_LEADS[key]))
    block(page, key)


def _remove(page: Page, key: str) -> None:
    if page.set(key, None):
        ui.navigate.reload()
