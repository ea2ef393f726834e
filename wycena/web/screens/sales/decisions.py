"""Ticking a sale in or out. Whatever overrules the filter or the flags needs its reason."""

from collections.abc import Callable, Sequence

from nicegui import ui

from wycena.language import phrase
from wycena.methods.land.side_by_side import FEWEST_SALES
from wycena.valuation.likeness import SUGGESTED
from wycena.web import theme
from wycena.web.page import Page
from wycena.web.sale_rows import place_name
from wycena.web.screens.sales.listing import Listed, kind_of
from wycena.web.sifting import Sifted
from wycena.web.yaml_edits import value_at

_USUAL_REASONS = (
    phrase("Unlike the subject"),
    phrase("Not sold on market terms"),
    phrase("The parties are related"),
    phrase("The land is built on"),
)
_SHORTLIST = ("land", "shortlist", "sale_ids")


def tick(page: Page, sifted: Sifted, sale_id: str) -> None:
    say, reason = page.say, sifted.reasons.get(sale_id)
    sale = next((each for each in sifted.stored.sales if each.sale_id == sale_id), None)
    if sale is None or _undone(page, "exclude", sale_id) or _undone(page, "restore", sale_id):
        return
    if reason and reason.code == "after_valuation_date":
        theme.toast(say("A sale after the valuation date is never used."), say("Close"))
        return
    if reason and reason.code == "not_shortlisted":
        page.set(_SHORTLIST, [*sifted.choice.shortlist.sale_ids, sale_id])  # type: ignore[union-attr]
        return
    is_taken = kind_of(reason) in ("used", "ungraded")
    key = "exclude" if is_taken else "restore"

    def decide(why: str) -> None:
        page.set(("land", key, len(_decisions(page, key))), {"sale_id": sale_id, "reason": why})

    with theme.dialog(say("Leave the sale out") if is_taken else say("Take the sale")) as dialog:
        facts = say.fill(
            "{day} · {area:num} m² · {price:pln.2}/m²",
            day=sale.sale_date,
            area=sale.area_m2,
            price=sale.unit_price_pln_m2,
        )
        theme.text(" · ".join(filter(None, (place_name(sale), facts))))
        theme.hint(say.fill("{file}: {line}", file=sale.source.file_name, line=sale.source.line))
        if reason and not is_taken:
            theme.note(say("It is now left out: {reason}.", reason=reason))
        given = [str(value_at(each, ("reason",)) or "") for each in _decisions(page, key)]
        usual = [*reversed(given), *(map(say, _USUAL_REASONS) if is_taken else ())]
        action = say("Leave it out") if is_taken else say("Take it")
        _ask_reason(page, dialog, action, decide, list(dict.fromkeys(filter(None, usual)))[:5])


def keep_most_alike(page: Page, listed: Listed) -> None:
    say = page.say

    def keep(why: str) -> None:
        kept = listed.ranked[: max(int(count.value or SUGGESTED), FEWEST_SALES)]
        restored = [each.sale_id for each in listed.sifted.choice.restore]
        staying = [d for d in listed.sifted.choice.restore if d.sale_id in kept]
        changes = [(("land", "shortlist"), {"sale_ids": kept, "reason": why})]
        if len(staying) < len(restored):
            # A restored sale would pass the shortlist too.
            changes.append((("land", "restore"), [dict(each) for each in staying] or None))  # type: ignore[arg-type]
        page.change(list(changes))

    with theme.dialog(say("Keep the most alike")) as dialog:
        theme.hint(
            say(
                "Likeness weighs area, date, place, zoning and grades alike, as far as the parcel "
                "states them. Price plays no part. You can tick others back in."
            )
        )
        count = ui.number(
            say("Number of sales"),
            value=SUGGESTED,
            min=FEWEST_SALES,
            max=len(listed.ranked),
            precision=0,
        )
        usual = say("The most like the subject")
        _ask_reason(page, dialog, say("Keep them"), keep, (), usual)


def _decisions(page: Page, key: str) -> list[object]:
    written = page.draft.get(("land", key))
    return written if isinstance(written, list) else []


def _undone(page: Page, key: str, sale_id: str) -> bool:
    for index, decision in enumerate(_decisions(page, key)):
        if str(value_at(decision, ("sale_id",))) == sale_id:
            page.set(("land", key, index), None)
            return True
    return False


def _ask_reason(
    page: Page,
    dialog: ui.dialog,
    action: str,
    decide: Callable[[str], None],
    usual: Sequence[str],
    given: str = "",
) -> None:
    def confirm() -> None:
        if not (why := (field.value or "").strip()):
            field.props.update({"error": True, "error-message": page.say("Fill this in.")})
        elif dialog.value:
            dialog.close()
            decide(why)

    field = ui.input(page.say("Reason, for the report"), value=given).props("autofocus")
    # Without this, the key would also press whatever gets the focus back.
    field.on("keydown.enter.prevent", confirm)
    if usual:
        with theme.row():
            for words in usual:
                chip = ui.button(words, on_click=lambda _, words=words: field.set_value(words))
                chip.props("flat dense").classes("w-chip")
    with theme.row():
        theme.button(action, confirm, primary=True)
        theme.button(page.say("Cancel"), dialog.close)
