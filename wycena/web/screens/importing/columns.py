"""A table's columns, or a statement's lines, each with a drop-down that edits the mapping."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from nicegui import ui

from schemas.cell_text import Cell, cell_text, fold
from schemas.mapping import OwnFeature, TableMapping, same_header
from wycena.language import day
from wycena.readers.tables.outline import Label, Outline, layouts
from wycena.reports.wording import capitalised
from wycena.web import theme
from wycena.web.page import Page
from wycena.web.screens.importing.labels import FIELDS, unit_label, unit_options
from wycena.web.screens.importing.trial import Trial

SKIP, OWN_FEATURE = "ignore", "own feature"
_SCALES = {
    f"{low}–{high}": (low, high) for low, high in ((0, 1), *((1, high) for high in range(2, 11)))
}
_MEASURED = "measured"
_LONGEST_CELL = 40


def with_meaning(mapping: TableMapping, header: str, meaning: str) -> TableMapping:
    """A column has one meaning and a field one column. A unit goes with its column."""
    field = meaning.removeprefix("feature:")
    columns = {
        name: own
        for name, own in mapping.columns.items()
        if name != field and not same_header(own or "", header)
    }
    changed: dict[str, Any] = {
        "columns": columns,
        "units": {name: unit for name, unit in mapping.units.items() if name in columns},
        "skipped": [each for each in mapping.skipped if not same_header(each, header)],
    }
    features = {
        name: own
        for name, own in (mapping.features or {}).items()
        if not same_header(own.label or name, header)
    }
    if meaning == SKIP:
        changed["skipped"].append(header)
    elif meaning == OWN_FEATURE:
        features[_feature_name(header)] = OwnFeature(label=header)
    else:
        columns[field] = header
    return TableMapping.model_validate(dict(mapping) | changed | {"features": features or None})


def with_unit(mapping: TableMapping, header: str, meaning: str, unit: str) -> TableMapping:
    """An own feature's unit is its scale."""
    mapping = with_meaning(mapping, header, meaning)
    if meaning != OWN_FEATURE:
        return mapping.model_copy(update={"units": mapping.units | {meaning: unit}})
    low, high = _SCALES.get(unit, (None, None))
    own = {_feature_name(header): OwnFeature(label=header, low=low, high=high)}
    return mapping.model_copy(update={"features": (mapping.features or {}) | own})


def _feature_name(header: str) -> str:
    return "_".join(filter(None, map(fold, header.replace("_", " ").split()))) or header


@dataclass
class _Row:
    meaning: ui.select
    unit: ui.select
    stated_unit: ui.label


def _offer(select: ui.select, options: dict[str, str], value: str | None, unset: str) -> None:
    select.set_options(options, value=value)
    select.props["display-value"] = options[value] if value else unset
    select.classes(remove="w-unset").classes("" if value else "w-unset")


class Columns:
    """The rows stay in place from one reading to the next, and so does the cursor."""

    def __init__(
        self,
        page: Page,
        mapping: Callable[[], TableMapping],
        change: Callable[[TableMapping], None],
    ) -> None:
        self._page, self._mapping, self._change = page, mapping, change
        self._place = theme.box("w-scroll w-mapping")
        self._rows: dict[str, _Row] = {}
        self._kind = ""
        self._is_showing = False

    def show(self, trial: Trial, outline: Outline) -> None:
        if (outline.kind, {each.text for each in outline.labels}) != (self._kind, {*self._rows}):
            self._build(outline)
        self._is_showing = True
        for label in outline.labels:
            self._fill(self._rows[label.text], label, outline, trial)
        self._is_showing = False

    def _build(self, outline: Outline) -> None:
        say, is_lines = self._page.say, outline.kind == "statements"
        self._kind, self._rows = outline.kind, {}
        headers = [say("In the file"), say("Read as"), *([] if is_lines else [say("Unit")])]
        # A statement's unknown lines come first, and so do a wide table's known columns.
        labels = sorted(outline.labels, key=lambda each: bool(each.meaning) == is_lines)
        self._place.clear()
        with self._place, theme.box("w-table", "table"):
            with theme.box(tag="thead"), theme.box(tag="tr"):
                for header in headers:
                    theme.text(header, "th")
            with theme.box(tag="tbody"):
                for label in outline.labels if outline.missing else labels:
                    self._rows[label.text] = self._row(label, is_lines)

    def _row(self, label: Label, is_lines: bool) -> _Row:
        say, text = self._page.say, label.text
        with theme.box(tag="tr"):
            with theme.box(tag="td"):
                theme.text(text, "strong")
                theme.hint(" · ".join(map(self._cell, label.cells)) or say("empty"))
            with theme.box(tag="td"):
                meaning = ui.select({}, on_change=partial(self._pick_meaning, text))
            with theme.box(tag="td").set_visibility(not is_lines):
                unit, stated = ui.select({}, on_change=partial(self._pick_unit, text)), ui.label()
        meaning.props("options-dense").props["aria-label"] = text
        unit.props("options-dense").props["aria-label"] = say("Unit of {column}", column=text)
        return _Row(meaning, unit, stated)

    def _cell(self, cell: Cell) -> str:
        if isinstance(cell, str):
            return cell_text(cell)[:_LONGEST_CELL]
        if isinstance(cell, int | float):
            return cell_text(cell).replace(".", "," if self._page.language == "pl" else ".")
        return day(cell, self._page.language)

    def _fill(self, row: _Row, label: Label, outline: Outline, trial: Trial) -> None:
        say, mapping = self._page.say, self._mapping()
        options = {SKIP: say("Do not read")}
        options |= {name: capitalised(say(each)) for name, each in FIELDS[outline.kind].items()}
        meaning, own = label.meaning, None
        if meaning and meaning.startswith("feature:"):
            own = (mapping.features or {}).get(meaning.removeprefix("feature:"))
            meaning = OWN_FEATURE if own else meaning
        elif meaning:
            meaning = meaning.partition(":")[0]
        if outline.kind == "deeds":
            for each in () if mapping.features else trial.scheme:
                name = say.pick(each.label_en, each.label_pl)
                options[f"feature:{each.name}"] = say("Feature: {name}", name=name)
            options[OWN_FEATURE] = say("A feature of my own")
        meaning = SKIP if mapping.skips(label.text) else meaning
        if meaning and meaning not in options:
            is_feature = meaning.startswith("feature:")
            options[meaning] = meaning.removeprefix("feature:") if is_feature else label.text
        _offer(row.meaning, options, meaning, say("not read"))

        layout = layouts(()).get(outline.kind)
        field = layout.fields.get(meaning or "") if layout else None
        known = field.units if field else None
        given = mapping.units.get(meaning or "")
        offered = unit_options(known) if given or not label.unit else {}
        if own:
            offered = {_MEASURED: say("measured")} | {scale: scale for scale in _SCALES}
            given = _MEASURED if own.low is None else f"{own.low}–{own.high}"
        _offer(row.unit, offered, given if given in offered else None, say("auto"))
        row.unit.set_visibility(bool(offered))
        is_stated = known and label.unit and not offered
        row.stated_unit.text = unit_label(known or {}, label.unit or "") if is_stated else ""

    def _pick_meaning(self, text: str) -> None:
        mapping, meaning = self._mapping(), self._rows[text].meaning.value
        if self._is_showing or meaning is None:
            return
        if self._kind == "statements":
            self._change(mapping.model_copy(update={"lines": mapping.lines | {text: meaning}}))
        else:
            self._change(with_meaning(mapping, text, meaning))

    def _pick_unit(self, text: str) -> None:
        row = self._rows[text]
        if not self._is_showing and row.unit.value:
            self._change(with_unit(self._mapping(), text, row.meaning.value, row.unit.value))
