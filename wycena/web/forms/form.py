"""A form for any part of a draft, built from its model: a new key needs only its label."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from nicegui import ui
from pydantic import BaseModel

from wycena.web import theme
from wycena.web.draft import keys_from
from wycena.web.forms import fields, labels
from wycena.web.forms.fields import Field
from wycena.web.forms.offers import is_common, is_long, is_shown, offers, rank, steering_key
from wycena.web.forms.shapes import (
    Choice,
    Either,
    Entries,
    Group,
    Items,
    Scalar,
    Shape,
    fields_of,
    shapes_along,
)
from wycena.web.page import Page
from wycena.web.yaml_edits import Keys

_A_FIGURE = "<figure>"
_NAMED_IN_FOLD = 3
_LONGEST_BESIDE_MENU = 21


def form(
    page: Page,
    place: Keys | str,
    only: str = "",
    *,
    without: str = "",
    then: Callable[[], None] | None = None,
) -> None:
    """The fields of the block at `place`: those that `only` names, or all, the rare ones folded.

    Names are parted by spaces. `then` is called after a change of a field that `only` names.
    """
    keys = keys_from(place)
    shape = shapes_along(page.draft.model, page.draft.data, keys)[-1]
    assert isinstance(shape, Group)
    if only:
        _grid(page, keys, shape.model, only.split(), then)
    else:
        _group(page, keys, shape.model, without.split())


def block(page: Page, place: Keys | str) -> None:
    """The whole of one block or list, for a card that bears its label."""
    keys = keys_from(place)
    owner = shapes_along(page.draft.model, page.draft.data, keys[:-1])[-1]
    assert isinstance(owner, Group)
    field = _field(page, keys[:-1], owner.model, str(keys[-1]))
    _show(field, fields_of(owner.model)[str(keys[-1])], is_titled=False)


def fold(
    page: Page, keys: Keys, names: list[str], draw: Callable[[], None], title: str = ""
) -> None:
    """Holds these fields of the block. Its title names the first few."""

    def build() -> None:
        draw()
        page.show_problems()

    data, model = page.draft.data, page.draft.model
    named = [labels.path_label(page.say, model, data, (*keys, each), len(keys)) for each in names]
    listed = " · ".join(named[:_NAMED_IN_FOLD]) + ("…" if named[_NAMED_IN_FOLD:] else "")
    unfold = theme.fold(title or page.say("More: {fields}", fields=listed), build)
    page.folded |= {(*keys, name): unfold for name in names}


def _group(page: Page, keys: Keys, model: type[BaseModel], without: list[str]) -> None:
    _redrawn(page, partial(_fields, page, keys, model, without))


def _fields(
    page: Page, keys: Keys, model: type[BaseModel], without: list[str], redraw: Callable[[], None]
) -> None:
    given = page.draft.get(keys)
    given = given if isinstance(given, dict) else {}
    names = [name for name in fields_of(model) if name not in without and is_shown(model, name)]
    common = [name for name in names if name in given or is_common(model, name, given)]
    common.sort(key=partial(rank, model))
    rare = [name for name in names if name not in common]
    steering = steering_key(model)

    def steer() -> None:
        redraw()
        theme.focus(page.spots[(*keys, steering)][0])

    _grid(page, keys, model, common, steer, steering)

    if rare:
        fold(page, keys, rare, partial(_grid, page, keys, model, rare, steer, steering))
    if keys:
        fields.problem_notes(page, keys)


def _grid(
    page: Page,
    keys: Keys,
    model: type[BaseModel],
    names: list[str],
    then: Callable[[], None] | None = None,
    only_after: str | None = None,
) -> None:
    shapes = fields_of(model)

    def order(name: str) -> tuple[bool, ...]:
        return is_block(shapes[name]), name not in ("name", "number"), name != only_after

    with theme.box("w-form"):
        for name in sorted(names, key=order):
            field = _field(page, keys, model, name)
            _show(replace(field, then=then) if only_after in (None, name) else field, shapes[name])


def _field(page: Page, keys: Keys, model: type[BaseModel], name: str) -> Field:
    info = next(each for key, each in model.model_fields.items() if name in (key, each.alias))
    default = None if info.is_required() or info.default_factory else info.default
    return Field(
        page,
        (*keys, name),
        page.say(labels.key_label(model, name)),
        labels.unit_of(name) or labels.unit_of(str(keys[-1]) if keys and name == "value" else ""),
        labels.default_in_force(page.draft.data, (*keys, name), default),
        info.is_required(),
    )


def is_block(shape: Shape) -> bool:
    inner = shape.item if isinstance(shape, Items) else shape
    return isinstance(inner, Group | Entries) or bool(isinstance(inner, Either) and inner.tag)


def _show(field: Field, shape: Shape, *, is_titled: bool = True, is_removable: bool = True) -> None:
    page = field.page
    match shape:
        case Scalar("flag"):
            fields.flag_field(field)
        case Scalar("text") if (offered := offers(page, field.keys)) is not None:
            fields.choice_field(field, offered, is_open=True)
        case Scalar(kind):
            fields.typed_field(field, kind, is_long=is_long(field.keys))
        case Choice(options):
            fields.choice_field(field, labels.options(page.say, field.keys, options))
        case Items(Choice(options)):
            fields.choices_field(field, labels.options(page.say, field.keys, options))
        case Items(Scalar("text")):
            fields.choices_field(field, offers(page, field.keys) or {}, is_open=True)
        case Items(Scalar(kind)):
            fields.figures_field(field, kind)
        case Either() if not shape.tag:
            _either(field, shape)
        case _:
            with theme.box("w-group w-wide").props("role=group") as group:
                group.props["aria-label"] = field.label
                _redrawn(page, partial(_block, field, shape, is_titled, is_removable))


def _redrawn(page: Page, draw: Callable[[Callable[[], None]], None]) -> ui.element:
    """Draws now, and again whenever `draw` calls what it is given."""
    holder = theme.box("w-group")

    def redraw() -> None:
        with holder.clear():
            draw(redraw)
        page.show_problems()

    redraw()
    return holder


def _block(
    field: Field, shape: Shape, is_titled: bool, is_removable: bool, redraw: Callable[[], None]
) -> None:
    def write(keys: Keys, value: Any) -> None:
        if field.page.set(keys, value):
            redraw()
            if value is not None and (first := field.page.first_field(keys)):
                theme.focus(first)

    if is_titled:
        with theme.box("w-title"):
            theme.text(field.label, "h3")
            if is_removable and isinstance(shape, Group) and field.value is not None:
                _remove_button(field.page, field.label, partial(write, field.keys, None))
    match shape:
        case Group(model):
            _group(field.page, field.keys, model, [])
        case Items(item):
            _items(field, item, write)
        case Entries():
            _entries(field, shape, write)
        case Either():
            _tagged(field, shape, redraw)


def _items(field: Field, item: Shape, write: Callable[[Keys, Any], None]) -> None:
    count = len(field.value) if isinstance(field.value, list) else 0
    for index in range(count):
        keys, label = (*field.keys, index), f"{field.label} {index + 1}"
        with theme.box("w-item w-boxed"):
            _show(Field(field.page, keys, label, field.unit), item, is_titled=False)
            _remove_button(field.page, label, partial(write, keys, None))
    _add_button(field, lambda: write((*field.keys, count), {}))
    fields.problem_notes(field.page, field.keys)


def _entries(field: Field, shape: Entries, write: Callable[[Keys, Any], None]) -> None:
    page, offered = field.page, offers(field.page, field.keys) or {}
    given = field.value if isinstance(field.value, dict) else {}

    def entry(name: Any) -> None:
        keys, label = (*field.keys, name), offered.get(name, str(name))
        with grid, theme.box("w-item w-boxed w-wide" if is_block(shape.value) else "w-item"):
            _show(Field(page, keys, label, field.unit), shape.value, is_removable=False)
            _remove_button(page, label, partial(write, keys, None))

    def add(name: str | None) -> None:
        is_year = shape.key == Scalar("whole")
        key = int(name) if name and is_year and name.strip().isdecimal() else name
        if key is not None and page.spot_of((*field.keys, key)) != (*field.keys, key):
            entry(key)
            if first := page.first_field((*field.keys, key)):
                theme.focus(first)
        adder.value = None

    def offer_afresh() -> None:
        offered.update(offers(page, field.keys) or {})
        taken = field.value if isinstance(field.value, dict) else {}
        adder.set_options({name: label for name, label in offered.items() if name not in taken})

    grid = theme.box("w-form w-entries")
    for name in given:
        entry(name)
    with theme.box("w-form w-entries"):
        adder = ui.select(
            {name: label for name, label in offered.items() if name not in given},
            label=page.say("Add a year")
            if shape.key == Scalar("whole")
            else page.say("Add an item"),
            new_value_mode="add-unique",
            on_change=lambda event: add(event.value),
        ).props("options-dense")
        adder.props["aria-label"] = page.say("Add: {field}", field=field.label)
        adder.on("focus", offer_afresh)
        adder.props["placeholder"] = page.say("type, then Enter")
    fields.problem_notes(page, field.keys)


def _tagged(field: Field, shape: Either, redraw: Callable[[], None]) -> None:
    """One of several models. A change of model keeps the keys that both have."""
    page, tag = field.page, shape.tag or ""
    ways = {shape.tag_of(way): way.model for way in shape.ways if isinstance(way, Group)}
    chosen = page.draft.get((*field.keys, tag))

    def choose(word: str) -> None:
        lost = [key for key in field.value or () if key not in fields_of(ways[word])]
        changes = [((*field.keys, tag), word), *(((*field.keys, key), None) for key in lost)]
        if page.change(list(changes)):
            redraw()

    with theme.box("w-form"):
        picker = _field(page, field.keys, next(iter(ways.values())), tag)
        options = labels.options(page.say, picker.keys, tuple(ways))
        fields.choice_field(picker, options, write=choose).classes("w-double")
    if chosen in ways:
        _group(page, field.keys, ways[chosen], [tag])
    else:
        fields.problem_notes(page, field.keys)


def _either(field: Field, shape: Either) -> None:
    """A figure that may instead be a word, a series, or figures by year."""
    page, figure = field.page, shape.ways[0]
    words = next((way for way in shape.ways if isinstance(way, Choice)), None)
    way = shape.way_of(field.default if field.value is None else field.value)
    if words and field.value is None and len(words.options) > 1:
        way = words
    holder = theme.box()

    def switch(to: Shape, value: Any = None) -> None:
        if page.set(field.keys, value):
            draw(to)
            page.show_problems()

    def draw(way: Shape) -> None:
        with holder.clear().classes(replace="w-item w-boxed w-wide" if is_block(way) else ""):
            if isinstance(way, Choice):
                options = labels.options(page.say, field.keys, way.options)
                fields.choice_field(
                    replace(field, is_required=True),
                    options | {_A_FIGURE: page.say("a figure of my own")},
                    write=lambda word: switch(figure) if word == _A_FIGURE else field.write(word),
                )
            elif isinstance(way, Scalar):
                own = replace(field, default=None) if isinstance(field.default, str) else field
                # The menu's button takes room from the label.
                holder.classes("w-double" if len(field.label) > _LONGEST_BESIDE_MENU else "")
                with fields.typed_field(own, way.kind).add_slot("append"):
                    menu(way)
            else:
                _show(replace(field, default=None), way, is_removable=False)
                menu(way)

    def menu(current: Shape) -> None:
        label = page.say("Give it another way: {field}", field=field.label)
        with theme.icon_button(label, "more_vert"), ui.menu():
            for other in shape.ways:
                if other is words:
                    for word, name in labels.options(page.say, field.keys, other.options).items():
                        ui.menu_item(name, partial(switch, other, word))
                elif other != current:
                    ui.menu_item(page.say(labels.way_label(other)), partial(switch, other, None))

    draw(way)


def _add_button(field: Field, action: Callable[[], None]) -> None:
    button = ui.button(field.page.say("Add"), icon="add", on_click=action).props("flat dense")
    button.props["aria-label"] = field.page.say("Add: {field}", field=field.label)


def _remove_button(page: Page, label: str, action: Callable[[], None]) -> None:
    theme.icon_button(page.say("Remove: {field}", field=label), "close", action)
