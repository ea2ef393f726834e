"""Labels and units for keys and their values, so that no key need be shown."""

import re
from itertools import chain
from typing import Any

from pydantic import BaseModel

from schemas.conventions import PRACTICE
from schemas.land import METHOD_LABELS
from wycena.language import Phrase, phrase, translated
from wycena.locale.field_words import keys_as_fields
from wycena.reports.labels import COST_ITEMS, INCOME_LINES, LIFE_STAGES, REPAYMENTS, STREAM_KINDS
from wycena.reports.wording import Wording, capitalised
from wycena.web.forms.key_labels import KEYS
from wycena.web.forms.shapes import Entries, Group, Shape, shapes_along
from wycena.web.forms.value_labels import VALUES
from wycena.web.yaml_edits import Keys

_VALUES: dict[Any, Phrase] = dict(
    chain(
        *(each.items() for each in (METHOD_LABELS, LIFE_STAGES, REPAYMENTS, STREAM_KINDS, VALUES))
    )
)
# By a key's ending, the longer first.
_UNITS = {
    "pln_per_mwh": "zł/MWh",
    "price_path": "zł/MWh",
    "pln_per_m2": "zł/m²",
    "pln_per_m": "zł/m",
    "per_m2_month": "",
    "_pln": "zł",
    "pln_per_property": "zł",
    "exchange_rates": "zł",
    "equity": "zł",
    "residual": "zł",
    "_eur": "EUR",
    "_m2": "m²",
    "_mwh": "MWh",
    "_kwh": "kWh",
    "_mw": "MW",
    "_kw": "kW",
    "_kj": "kJ",
    "_m": "m",
}
# The model's default is refused in practice, so it must not look chosen.
_OPEN_IN_PRACTICE = ("forecast.residual", "forecast.wear_rate")
# A name in quotes is a user's own.
_WORD = re.compile(
    r"'[^' ]*'|„[^”]*”|(?<![\w./\\-])[a-z][a-z0-9_]+(\.[a-z][a-z0-9_]+)*(?![\w/\\-])"
)
# The screen that does a command's work.
_SCREENS = {
    "show rejected": phrase("Import", context="screen"),
    "show hours": phrase("Import", context="screen"),
    "show deeds": phrase("Sales", context="screen"),
    "grade": phrase("Features", context="screen"),
}
_COMMAND = re.compile(rf"(polecenie |poleceniem )?`wycena ({'|'.join(_SCREENS)})[^`]*`")
_ALSO_POLISH = {"of", "id", "pl", "en", "vat", "m2", "ha", "pert", "html", "pdf", "docx", "xlsx"}


def key_label(model: type[BaseModel], key: str) -> str:
    """That of `Model.key`, else that of `key`. A key with neither stands for itself."""
    names = [*(f"{each.__name__.partition('[')[0]}.{key}" for each in model.__mro__), key]
    return next((KEYS[name] for name in names if name in KEYS), phrase(key.replace("_", " ")))


def value_label(key: str | int, value: Any) -> str | None:
    return _VALUES.get(f"{key}.{value}") or _VALUES.get(value)


def named(say: Wording, keys: Keys, value: Any) -> Any:
    """A line whose name is a known code is shown by its label, as in the report."""
    if keys[-1] != "name" or not isinstance(value, str) or "parcels" in keys:
        return value
    return say.label(COST_ITEMS if keys[0] in ("outlays", "construction") else INCOME_LINES, value)


def options(say: Wording, keys: Keys, values: tuple[Any, ...]) -> dict[Any, str]:
    labels = {value: value_label(keys[-1], value) or str(value) for value in values}
    return {value: capitalised(translated(label, say.language)) for value, label in labels.items()}


def way_label(way: Shape) -> Phrase:
    if isinstance(way, Entries):
        return phrase("Year by year")
    if isinstance(way, Group):
        is_series = "series" in way.model.model_fields
        return phrase("From a stored series") if is_series else phrase("With terms of its own")
    return phrase("As one figure")


def unit_of(key: str) -> str:
    return next((unit for ending, unit in _UNITS.items() if key.endswith(ending)), "")


def default_in_force(data: dict[str, Any], keys: Keys, default: Any) -> Any:
    in_practice = PRACTICE if data.get("conventions") == "practice" else {}
    name = ".".join(map(str, keys))
    return None if in_practice and name in _OPEN_IN_PRACTICE else in_practice.get(name, default)


def path_label(say: Wording, model: type[BaseModel], data: Any, keys: Keys, start: int = 0) -> str:
    """Such as "Land › Parcels 2 › Area", from the key at `start` on."""
    words = ""
    for owner, key in list(zip(shapes_along(model, data, keys), keys, strict=False))[start:]:
        if isinstance(owner, Group):
            words += f" › {say(key_label(owner.model, str(key)))}"
        else:
            words += f" › {key}" if isinstance(owner, Entries) else f" {int(key) + 1}"
    return words.strip(" ›")


def plainly(text: str, say: Wording) -> str:
    """The library's messages name keys and values as the file has them."""

    def label(found: re.Match[str]) -> str:
        word = found[0]
        is_key = "_" in word or "." in word or found.string[: found.start()].endswith("`")
        is_key = is_key or (say.language == "pl" and word not in _ALSO_POLISH)
        parts = [KEYS.get(part) or _VALUES.get(part) for part in word.split(".")]
        if not (is_key and all(parts)):
            return word
        return say("“{label}”", label=" › ".join(say(part) for part in parts if part))

    def screen(found: re.Match[str]) -> str:
        name = _SCREENS[found[2]]
        if found[1] == "poleceniem ":
            return say("on the screen “{name}”", name=name)
        return say("the screen “{name}”", name=name)

    labelled = _WORD.sub(label, _COMMAND.sub(screen, translated(text, say.language)))
    labelled = re.sub(r"`([„“][^`]*”)`", r"\1", labelled)
    return capitalised(keys_as_fields(labelled))
