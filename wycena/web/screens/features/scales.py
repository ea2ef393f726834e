"""Editing a feature's scale. The engagement keeps it, so no other valuation changes."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from nicegui import ui

from schemas.cell_text import fold
from schemas.evidence import Feature
from wycena.language import Language
from wycena.methods.land.features import follows_area
from wycena.valuation.own_grades import grades_of
from wycena.web import theme
from wycena.web.draft import Draft
from wycena.web.page import Page
from wycena.web.sifting import written_parcels
from wycena.web.yaml_edits import Change, Keys, value_at


def descriptions(feature: Feature, language: Language) -> list[str]:
    """From the worst grade to the best. One with no description stands for itself."""
    texts = feature.descriptions_pl if language == "pl" else feature.descriptions_en
    return [texts.get(grade, str(grade)) for grade in grades_of(feature)]


def _own_grades(draft: Draft, name: str) -> Iterator[tuple[Keys, Any]]:
    sales = draft.get("land.sale_grades")
    holders: list[tuple[Keys, Any]] = [
        *((("land", "sale_grades", key), each) for key, each in dict(sales or {}).items()),
        *(
            (("land", "parcels", index, "grades"), parcel.get("grades"))
            for index, parcel in enumerate(written_parcels(draft))
        ),
    ]
    for keys, grades in holders:
        if (grade := value_at(grades, (name,))) is not None:
            yield (*keys, name), grade


def regraded(draft: Draft, old: Feature, was: Sequence[str], now: Sequence[str]) -> list[Change]:
    """If the number of grades changes, each given grade follows its description, or is removed."""
    if len(was) == len(now):
        return []
    moved: Mapping[str, int] = {
        str(grade): now.index(text) + 1
        for grade, text in zip(grades_of(old), was, strict=True)
        if text in now
    }
    return [(keys, moved.get(str(grade))) for keys, grade in _own_grades(draft, old.name)]


def remove_scale(page: Page, own: Feature, stored: Feature | None, used: list[str]) -> None:
    """The market's scale of that name, if it has one, stands again."""
    draft, name = page.draft, own.name
    changes: list[Change] = [(("land", "scales", name), None)]
    if not stored or grades_of(stored) != grades_of(own):
        changes += [(keys, None) for keys, _ in _own_grades(draft, name)]
    if not stored:
        changes += use_changes(draft, [each for each in used if each != name])
    page.change(changes)


def use_changes(draft: Draft, names: list[str]) -> list[Change]:
    """A feature that is not compared on can have no weight."""
    weights = draft.get("land.weights")
    idle = [each for each in weights if each not in names] if isinstance(weights, dict) else []
    return [(("land", "features"), names), *((("land", "weights", each), None) for each in idle)]


def edit_scale(
    page: Page,
    feature: Feature | None,
    scheme: Sequence[Feature],
    stored: Sequence[Feature],
    used: list[str],
) -> None:
    """With no feature, adds one."""
    say = page.say
    was = descriptions(feature, page.language) if feature else []
    others = {
        fold(text) for each in scheme if each != feature for text in (each.label_pl, each.label_en)
    }

    def refuse(field: ui.input, words: str) -> None:
        field.props.update({"error": True, "error-message": words})

    def save() -> None:
        words = (label.value or "").strip()
        now = [line.strip() for line in (lines.value or "").splitlines() if line.strip()]
        label.props["error"] = lines.props["error"] = False
        if not words:
            return refuse(label, say("Fill this in."))
        if fold(words) in others:
            return refuse(label, say("Another feature has this name."))
        if len(now) == 1 or len(set(now)) < len(now):
            return refuse(lines, say("Give two different grades or more, or none."))
        name = feature.name if feature else _free_name(words, scheme)
        changes: list[Change] = [(("land", "scales", name), {"label": words, "grades": now})]
        if feature:
            changes += regraded(page.draft, feature, was, now)
        else:
            changes += use_changes(page.draft, [*used, name])
        dialog.close()
        page.change(changes)
        return None

    with theme.dialog(say("Scale") if feature else say("Add a feature")) as dialog:
        given = say.pick(feature.label_en, feature.label_pl) if feature else ""
        label = ui.input(say("Name"), value=given).props("autofocus")
        lines = ui.textarea(say("Grades, one a line, from the worst"), value="\n".join(was))
        lines.props("rows=6")
        theme.hint(
            say(
                "With no grades, it is a measurement, such as a distance. If you add or remove a "
                "grade, your grades follow their descriptions, and imported ones are not used."
            )
        )
        if feature and follows_area(feature):
            theme.note(say("Once you change these grades, they no longer follow from the area."))
        with theme.row():
            theme.button(say("Apply"), save, primary=True)
            theme.button(say("Cancel"), dialog.close)
            if feature and page.draft.get(("land", "scales", feature.name)) is not None:
                markets = next((each for each in stored if each.name == feature.name), None)
                words = say("Back to the market's") if markets else say("Remove, with its grades")
                ui.space()
                remove = theme.button(words, lambda: remove_scale(page, feature, markets, used))
                remove.on_click(dialog.close)


def _free_name(label: str, scheme: Sequence[Feature]) -> str:
    taken, stem = {each.name for each in scheme}, label.replace(".", "").strip() or "_"
    return next(name for n in count(1) if (name := f"{stem} {n}" if n > 1 else stem) not in taken)
