"""Errors and warnings, each with the keys of the field that it belongs beside."""

import re
from dataclasses import dataclass
from datetime import date
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from schemas.base import Notice
from wycena.errors import InputError, expectation_of, suggest
from wycena.language import composed, phrase
from wycena.valuation.completeness import Blocker
from wycena.web.forms.shapes import Scalar, shapes_along
from wycena.web.forms.typed import stored
from wycena.web.yaml_edits import Keys, value_at

_KEYS_IN_TEXT = re.compile(r"[a-z_]+(\[\d+\]|\.[^.\[,]+)*")
_REQUIRED = phrase("Fill this in.")
_FROM_THE_LIST = phrase("Choose from the list.")
_PLAINER = {
    "missing": _REQUIRED,
    "union_tag_not_found": _REQUIRED,
    "string_too_short": _REQUIRED,
    "too_short": phrase("Add at least one."),
    "float_parsing": phrase("Type a number, such as {example:num.1}.", example=1234.5),
    "int_parsing": phrase("Type a whole number."),
    "model_attributes_type": _REQUIRED,
    "literal_error": _FROM_THE_LIST,
    "union_tag_invalid": _FROM_THE_LIST,
}
_BOUNDS = {
    "greater_than": phrase("Give more than {bound:g}%."),
    "greater_than_equal": phrase("Give at least {bound:g}%."),
    "less_than": phrase("Give less than {bound:g}%."),
    "less_than_equal": phrase("Give at most {bound:g}%."),
}
# Where a warning is shown, by how its code begins. Any other stands only in the list of all.
_WARNINGS: dict[str, Keys] = {
    "area_outside|parcel_|location_outside|zoning_outside|grade_outside": ("land", "parcels"),
    "methods_|far_from_better|far_worse|no_better|convention_land": ("land", "method"),
    "negative_correlation|weights_": ("land", "weights"),
    "cross_check|rates_far|real_and_nominal|inflation_counted|unusual_yield": ("discount_rate",),
    "mixed_comparables|.*_statement": ("discount_rate", "comparables"),
    "stream_|contract_|price_ignores|capitalised_streams": ("income", "streams"),
    "rent_|lease_|forecast_past_lease": ("income", "rent_roll"),
    "tax_on_|convention_structure": ("income", "structure_tax"),
    "no_income|line_unused|income_cut": ("income",),
    "forecast_past|ends_at_a_loss": ("forecast", "years"),
    "wear_|convention_.*wear": ("forecast", "wear_rate"),
    ".*residual|plant_capitalised|capitalised_income": ("forecast", "residual"),
    "no_developer|project_|convention_project": ("project",),
    "financing_": ("scenarios",),
    "idle_inputs|no_spreads|simulation_": ("uncertainty",),
}


@dataclass(frozen=True)
class Problem:
    keys: Keys
    # A phrase.
    text: str
    is_error: bool = True
    # An error that is only something not yet filled in.
    is_gap: bool = False

    @property
    def is_fault(self) -> bool:
        return self.is_error and not self.is_gap


def of_validation(
    error: ValidationError, model: type[BaseModel], data: dict[str, Any]
) -> list[Problem]:
    found = [(details["type"], _explained(details, model, data)) for details in error.errors()]
    # A list whose one item is wrong is also reported as too short.
    return [each for kind, each in found if kind != "too_short" or not value_at(data, each.keys)]


def of_error(error: InputError) -> Problem:
    if keys := keys_in(error.where):
        return Problem(
            keys, composed("{cause:clause}. {remedy}", cause=error.cause, remedy=error.remedy)
        )
    return Problem((), error.text)


def of_warning(warning: Notice) -> Problem:
    keys = next((keys for code, keys in _WARNINGS.items() if re.match(code, warning.code)), ())
    return Problem(keys, composed("{warning}", warning=warning), is_error=False)


def of_blocker(blocker: Blocker) -> Problem:
    text = phrase("A final report needs: {what}.", what=blocker.what)
    return Problem(keys_in(blocker.key), text, is_gap=True)


def keys_in(where: str) -> Keys:
    """Of `land.parcels[0].grades`, which may follow its file's name."""
    where = re.sub(r"^.*\.ya?ml(, |$)", "", where)
    if not _KEYS_IN_TEXT.fullmatch(where):
        return ()
    parts = re.findall(r"\[(\d+)\]|([^.\[]+)", where)
    return tuple(int(index) if index else name for index, name in parts)


def _explained(details: ErrorDetails, model: type[BaseModel], data: dict[str, Any]) -> Problem:
    kind, context = details["type"], details.get("ctx", {})
    keys: Keys = ()
    for place, key in enumerate(details["loc"], 1):
        is_lacking = kind == "missing" and place == len(details["loc"])
        # Pydantic's path also holds the names of a union's members.
        if is_lacking or value_at(data, (*keys, key)) is not None:
            keys += (key,)
    if kind == "unknown_key":
        remedy = suggest(str(context["key"]), context["known"])
        return Problem((*keys, context["key"]), expectation_of(details) + ". " + remedy)
    if kind == "union_tag_invalid":
        keys += (context["discriminator"].strip("'"),)
    shape = shapes_along(model, data, keys)[-1]
    # A figure's field may hold a word instead, so any other text is taken for a wrong word.
    if kind == "literal_error" and isinstance(shape, Scalar):
        kind = "int_parsing" if shape.kind == "whole" else "float_parsing"
    if text := _PLAINER.get(kind):
        return Problem(keys, text, is_gap=value_at(data, keys) in (None, []))
    if shape == Scalar("day") and isinstance(stored(str(value_at(data, keys)), "day", "en"), str):
        return Problem(keys, phrase("Type a real date, such as {day}.", day=date(2026, 1, 31)))
    if shape == Scalar("percent"):
        # The library's own words speak of fractions, and the field takes per cent.
        bound = next(iter(context.values()), 1) if kind in _BOUNDS else 1
        return Problem(keys, _BOUNDS.get(kind, _BOUNDS["less_than"]).filled(bound=100 * bound))
    expectation = expectation_of(details)
    if lacking := re.fullmatch(r"([a-z_.]+) is missing, and [^;]* needs it", str(expectation)):
        return Problem(keys + keys_in(lacking[1]), _REQUIRED, is_gap=True)
    named = keys_in(str(expectation).partition(" ")[0].rstrip(":"))
    # A block's rule that opens with one of its keys is about that key.
    if kind == "value_error" and len(shapes_along(model, data, keys + named)) > len(keys + named):
        keys += named
    is_gap = re.search(r"is missing|needs|must say|^give |^there is no", str(expectation))
    return Problem(keys, composed("{text:clause}.", text=expectation), is_gap=bool(is_gap))
