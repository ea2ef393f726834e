"""The single fields of a form. Each writes to the draft, and shows its own problems."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from nicegui import ui

from wycena.reports.wording import capitalised
from wycena.valuation.completeness import WANTED
from wycena.web import theme
from wycena.web.forms.labels import named
from wycena.web.forms.shapes import ScalarKind
from wycena.web.forms.typed import shown, stored
from wycena.web.page import Page
from wycena.web.problems import Problem
from wycena.web.yaml_edits import Keys

_TYPING_PAUSE_MS = 350
_LONGEST_NARROW_OPTION = 18
_LONGEST_NARROW_LABEL = 26
_ARROW_IN_LETTERS = 5
_WIDE_TEXTS = ("title", "address", "appraiser", "owner", "client", "caption")


@dataclass(frozen=True)
class Field:
    page: Page
    keys: Keys
    label: str
    unit: str = ""
    default: Any = None
    is_required: bool = False
    # Called once a change is written.
    then: Callable[[], None] | None = None

    @property
    def value(self) -> Any:
        return self.page.draft.get(self.keys)

    def write(self, value: Any) -> None:
        if self.page.set(self.keys, value) and self.then:
            self.then()


def typed_field(field: Field, kind: ScalarKind, *, is_long: bool = False) -> ui.input:
    language = field.page.language
    made = (ui.textarea if is_long else ui.input)(
        field.label,
        value=shown(named(field.page.say, field.keys, field.value), kind, language),
        on_change=lambda event: field.write(stored(event.value or "", kind, language)),
    )
    made.props(f"debounce={_TYPING_PAUSE_MS}")
    made.props["placeholder"] = shown(field.default, kind, language)
    if kind == "day":
        made.props["placeholder"] = field.page.say("yyyy-mm-dd", context="to type")
    elif is_long and field.keys[0] == "report" and field.keys[-1] in WANTED:
        made.props["placeholder"] = capitalised(field.page.say(WANTED[str(field.keys[-1])]))
    if unit := "%" if kind == "percent" else field.unit:
        made.props["suffix"] = unit
    if is_long:
        made.props("autogrow").classes("w-wide")
    elif field.keys[-1] in _WIDE_TEXTS:
        made.classes("w-double")
    _shows_problems(field, made)
    return made


def figures_field(field: Field, kind: ScalarKind) -> ui.input:
    """Several numbers, parted by semicolons."""
    language = field.page.language

    def write(typed: str) -> None:
        parts = [stored(part, kind, language) for part in typed.split(";") if part.strip()]
        field.write(parts or None)

    text = "; ".join(shown(each, kind, language) for each in _listed(field.value))
    made = ui.input(field.label, value=text, on_change=lambda event: write(event.value))
    made.props(f"debounce={_TYPING_PAUSE_MS}").classes("w-double")
    made.props.update(placeholder="10; 20; 70", suffix="%" if kind == "percent" else field.unit)
    _shows_problems(field, made)
    return made


def flag_field(field: Field) -> ui.checkbox:
    is_on = field.default if field.value is None else field.value is True
    made = ui.checkbox(field.label, value=is_on, on_change=lambda event: field.write(event.value))
    return made.props("dense").classes("w-flag")


def choice_field(
    field: Field,
    options: Mapping[Any, str],
    *,
    is_open: bool = False,
    write: Callable[[Any], None] | None = None,
    value: Any = None,
) -> ui.select:
    """With `is_open`, a text of the user's own may be typed too."""
    value = next((each for each in (value, field.value, field.default) if each is not None), None)
    value = str(value) if isinstance(value, dict | list) else value
    made = ui.select(
        {**options} if value is None or value in options else {**options, value: str(value)},
        label=field.label,
        value=value,
        new_value_mode="add-unique" if is_open else None,
        on_change=lambda event: (write or field.write)(event.value),
    )
    if field.default is None and not field.is_required:
        made.props("clearable")
    if max(map(len, options.values()), default=0) > _LONGEST_NARROW_OPTION:
        made.classes("w-double")
    _shows_problems(field, made.props("options-dense"))
    return made


def choices_field(field: Field, options: Mapping[Any, str], *, is_open: bool = False) -> ui.select:
    values = [str(each) for each in _listed(field.default if field.value is None else field.value)]
    made = ui.select(
        {**options} | {each: each for each in values if each not in options},
        label=field.label,
        value=values,
        multiple=True,
        new_value_mode="add-unique" if is_open else None,
        on_change=lambda event: field.write(event.value or ([] if field.default else None)),
    )
    _shows_problems(field, made.props("use-chips options-dense").classes("w-double"))
    return made


def problem_notes(page: Page, keys: Keys) -> None:
    """Where a block's problems are shown, and those of its fields that are not on the page."""
    notes, last = theme.stack().classes("w-wide"), list[Problem]()

    def show(problems: list[Problem]) -> None:
        if problems != last:
            last[:] = problems
            with notes.clear():
                for each in problems:
                    words = page.described(each, len(keys))
                    theme.note(words, "error" if each.is_fault else "warning")

    page.spots[keys] = notes, show


def _listed(value: Any) -> list[Any]:
    return [] if value is None else list(value) if isinstance(value, list | tuple) else [value]


def _shows_problems(field: Field, element: ui.element) -> None:
    def show(problems: list[Problem]) -> None:
        errors, warnings = (
            " ".join(field.page.worded(each.text) for each in problems if each.is_fault == is_fault)
            for is_fault in (True, False)
        )
        wanted = {"error": bool(errors), "error-message": errors, "hint": warnings or None}
        if any((element.props.get(name) or None) != (wanted[name] or None) for name in wanted):
            element.props.update(wanted)
            element.classes(**{"add" if warnings else "remove": "w-warned"})

    element.props["title"] = field.label
    if (
        len(field.label) + _ARROW_IN_LETTERS * isinstance(element, ui.select)
        > _LONGEST_NARROW_LABEL
    ):
        element.classes("w-double")
    field.page.spots[field.keys] = element, show
