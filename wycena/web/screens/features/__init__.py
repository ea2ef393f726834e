"""The features that the land is compared on: their scales, their weights, and the grades."""

from collections.abc import Callable, Sequence
from copy import copy
from decimal import Decimal, InvalidOperation
from functools import partial
from typing import Any

from nicegui import ui

from schemas.evidence import Feature
from schemas.land import LandValue
from wycena.language import number, percent
from wycena.methods.land.features import follows_area
from wycena.valuation.own_grades import grades_of
from wycena.valuation.sale_features import market_features
from wycena.web import sifting, theme
from wycena.web.forms import fields
from wycena.web.page import Page
from wycena.web.preview import Preview
from wycena.web.screens.features import scales
from wycena.web.screens.features.grading import Grading, gradable
from wycena.web.sifting import Outcome, Sifted


async def build(page: Page) -> None:
    say = page.say
    if not page.draft.get("land.market"):
        words = say("Features compare the land with sales. Choose their market first.")
        with theme.box("w-card"), theme.empty("tune", words):
            ui.link(say("Choose the sales"), page.address("sales"))
        return
    screen = _Screen(page)
    sifting.follow(page, screen.prepare)
    page.on_preview(screen.show_weights)


def _used(sifted: Sifted, named: Any) -> list[Feature]:
    if isinstance(named, list | str):
        names = [named] if isinstance(named, str) else named
        return [each for each in sifted.scheme if each.name in names]
    return list(sifted.selection.valued_features)


class _Screen:
    def __init__(self, page: Page) -> None:
        self._page, say = page, page.say
        self._drawn: Any = None
        self._scheme: Sequence[Feature] = ()
        self._stored: Sequence[Feature] = ()
        self._used: list[str] = []
        self._ticks: dict[str, ui.checkbox] = {}
        self._counts: dict[str, ui.label] = {}
        self._weights: dict[str, ui.input] = {}
        self._problems = theme.stack()
        lead = say("Tick those that move prices here. Weights left empty follow from the prices.")
        with theme.card(say("Scales and weights"), lead) as self._top:
            self._table = theme.box("w-table w-features", "table")
            with theme.row():
                theme.button(say("Add a feature"), partial(self._edit, None), icon="add")
                ui.space()
                self._total = theme.text("").props("role=status")
                self._reset = theme.button(say("Take the weights from prices"), self._forget)
                self._reset.visible = False
            fields.problem_notes(page, ("land", "weights"))
        with theme.card(say("Grades")) as self._bottom:
            self._progress = theme.text("").props("role=status")
            self._grading = Grading(page)
        ui.link(say("Next: the calculation"), page.address("calculation")).classes("w-next")

    def prepare(self, outcome: Outcome) -> Callable[[], None]:
        if not isinstance(outcome, Sifted):
            return partial(self._show_problem, outcome)
        # Read in this order, the count never covers an edit that the draft lacks.
        edits, draft = self._grading.edits, copy(self._page.draft)
        used, sales = _used(outcome, draft.get("land.features")), gradable(outcome)
        update_grid = self._grading.prepare(outcome, draft, used, edits)
        graded = {
            each.name: len(sales)
            if follows_area(each)
            else sum(each.name in s.features for s in sales)
            for each in outcome.scheme
        }
        needed = {each.name for each in used if not follows_area(each)}
        complete = sum(needed <= sale.features.keys() for sale in sales)
        stored = market_features(outcome.stored) if outcome.choice.scales else outcome.scheme

        def update() -> None:
            self._scheme, self._stored = outcome.scheme, stored
            self._used = [each.name for each in used]
            self._show_problem(outcome.problem, has_sales=True)
            self._show_features(graded, len(sales))
            self._progress.text = self._progress_words(outcome, needed, complete, len(sales))
            update_grid()

        return update

    def _progress_words(self, sifted: Sifted, needed: set[str], complete: int, total: int) -> str:
        say = self._page.say
        if sifted.selection.parcel_features:
            return say("With this method and your weights, only the subject needs grades.")
        if not needed:
            return say("Tick a feature above, or add one, and it gets a column here.")
        words = say(
            "Sales with every grade: {count:num} of {total:num}.", count=complete, total=total
        )
        return words + (" " + say("The others are left out.") if complete < total else "")

    def _show_problem(self, problem: Any, *, has_sales: bool = False) -> None:
        self._top.visible = self._bottom.visible = has_sales
        with self._problems.clear():
            if problem:
                theme.note(self._page.described(problem, 1), "error")

    def _show_features(self, graded: dict[str, int], total: int) -> None:
        say = self._page.say
        if self._drawn != self._scheme:
            self._drawn = self._scheme
            self._draw()
        for name, tick in self._ticks.items():
            tick.value = self._weights[name].visible = name in self._used
            self._counts[name].text = say(
                "{count:num} of {total:num}", count=graded[name], total=total
            )
        self._show_total()

    def _draw(self) -> None:
        say = self._page.say
        self._ticks, self._counts, self._weights = {}, {}, {}
        with self._table.clear():
            with theme.box(tag="thead"), theme.box(tag="tr"):
                theme.text(say("Feature"), "th")
                theme.text(say("Grades, from the worst"), "th")
                theme.text(say("Sales graded"), "th", "n")
                theme.text(say("Weight"), "th", "n")
            with theme.box(tag="tbody"):
                for feature in self._scheme:
                    with theme.box(tag="tr"):
                        self._row(feature)

    def _row(self, feature: Feature) -> None:
        page, say, name = self._page, self._page.say, feature.name
        label = say.pick(feature.label_en, feature.label_pl)
        with theme.box(tag="td"):
            self._ticks[name] = ui.checkbox(label, value=name in self._used).props("dense")
            self._ticks[name].on_value_change(lambda event: self._use(name, event.value))
        with theme.box(tag="td"), theme.box("w-scale"):
            texts = zip(grades_of(feature), scales.descriptions(feature, say.language), strict=True)
            words = "  ·  ".join(f"{n}: {text}" if text != str(n) else text for n, text in texts)
            theme.text(words or say("A measurement: any number.")).props["title"] = words
            edit = partial(self._edit, feature)
            theme.icon_button(say("Edit the scale: {name}", name=label), "edit", edit)
        self._counts[name] = theme.text("", "td", "n")
        with theme.box("n", "td"):
            weight = fields.Field(
                page, ("land", "weights", name), say("Weight: {name}", name=label)
            )
            field = self._weights[name] = fields.typed_field(weight, "percent")
            field.props["aria-label"] = field.props.pop("label")

    def _use(self, name: str, is_on: bool) -> None:
        if is_on == (name in self._used):
            return
        self._used = [each for each in self._used if each != name] + [name] * is_on
        self._page.change(scales.use_changes(self._page.draft, self._used))
        if not is_on:
            self._weights[name].value = ""

    def _edit(self, feature: Feature | None) -> None:
        scales.edit_scale(self._page, feature, self._scheme, self._stored, self._used)

    def _forget(self) -> None:
        if self._page.set("land.weights", None):
            for field in self._weights.values():
                field.value = ""

    def _show_total(self) -> None:
        page, given = self._page, self._page.draft.get("land.weights")
        self._reset.visible, self._total.text = given is not None, ""
        try:
            total = sum((Decimal(str(each)) for each in given.values()), Decimal())
        except (AttributeError, InvalidOperation):
            return
        if abs(total) < 1e6:
            self._total.text = page.say("In all: {x}", x=percent(float(total), page.language, 1))

    def show_weights(self, preview: Preview) -> None:
        land: LandValue | None = preview.stages.get("land")
        found = {each.feature: each.weight for each in land.features} if land else {}
        for name, field in self._weights.items():
            weight = found.get(name)
            words = "" if weight is None else number(100 * weight, self._page.language, 1)
            field.props["placeholder"] = words
