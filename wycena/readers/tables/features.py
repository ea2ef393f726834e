"""A market's own features: from a table of their grades, or from the mapping file."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from schemas.batch import Batch
from schemas.evidence import Feature
from schemas.mapping import OwnFeature
from wycena.errors import InputError
from wycena.language import phrase
from wycena.methods.land.features import DEFAULT_FEATURES, THESIS_LABELS
from wycena.readers.tables import units
from wycena.readers.tables.headers import Field, Layout
from wycena.readers.tables.table import Table

Scheme = tuple[Feature, ...]

MARKET = Field("rynek|nazwa rynku|rynek lokalny")
FEATURES = Layout(
    phrase("a list of features"),
    {
        "market": MARKET,
        "feature": Field("cecha|cecha rynkowa|nazwa cechy|atrybut|attribute"),
        "label": Field("nazwa|etykieta"),
        "grade": Field("ocena|stopień|gradacja", units.NO_UNIT),
        "description": Field("opis|opis oceny|opis stopnia"),
    },
    required=(("feature",), ("grade",)),
    lone_field="feature",
)


def read_features(table: Table, default_market: str) -> dict[str, Scheme]:
    """Any fault stops the file: with a grade missing, the scale would be another one."""
    markets, names = table.filled_down("market"), table.filled_down("feature")
    grades, labels = table.numbers("grade"), table.texts("label")
    descriptions = table.texts("description")
    table.require("feature", pd.isna(names))
    table.reject((grades % 1 > 0) | (grades < 0), "grade", phrase("is not a whole number from 0"))
    rows: dict[tuple[str, str], list[int]] = {}
    for row in range(len(table)):
        rows.setdefault((markets[row] or default_market, names[row] or ""), []).append(row)
    for own in rows.values():
        if len(own) > 1 or not np.isnan(grades[own[0]]):
            is_scale = len(own) > 1 and (np.diff(np.sort(grades[own])) == 1).all()
            reason = phrase("is in no scale: list two or more grades in a row, each once, or none")
            table.reject((np.arange(len(table)) == own[0]) & ~np.bool_(is_scale), "grade", reason)
    for row, fault in sorted(table.faults.items()):
        where = table.section.grid.where(table.lines[row])
        raise InputError(where, table.describe(row, *fault), phrase("Mend the list of features."))
    schemes: dict[str, Scheme] = {}
    for (market, name), own in rows.items():
        scale = {int(grades[row]): descriptions[row] for row in own if not np.isnan(grades[row])}
        label = next((labels[row] for row in own if labels[row]), name)
        schemes[market] = (*schemes.get(market, ()), _feature(name, label, scale))
    return schemes


def mapped_features(features: Mapping[str, OwnFeature]) -> Scheme:
    return tuple(
        _feature(name, own.label or name, dict.fromkeys(range(own.low or 0, (own.high or -1) + 1)))
        for name, own in features.items()
    )


def is_default(scheme: Scheme) -> bool:
    """The seven grades on their usual scales, however they are described."""

    def scales(features: Scheme) -> set[tuple[str, int | None, int | None]]:
        return {(feature.name, feature.low, feature.high) for feature in features}

    return scales(scheme) == scales(DEFAULT_FEATURES)


def features_batch(schemes: Mapping[str, Scheme], line: int, sheet: str | None) -> Batch:
    rows = [
        (line, sheet, market, feature.name, feature.label_pl, *grade)
        for market, scheme in schemes.items()
        for feature in scheme
        for grade in _described_grades(feature)
    ]
    names = ["line", "sheet", "market", "name", "label", "grade", "description"]
    frame = pd.DataFrame(rows, columns=names, dtype=object)
    return Batch("features", frame.astype({"line": int, "grade": float}))


def feature_fields(schemes: Iterable[Scheme]) -> dict[str, Field]:
    labels: dict[str, list[str]] = {}
    for scheme in schemes:
        for feature in scheme:
            names = [feature.name, feature.label_pl, feature.label_en]
            if feature.name in THESIS_LABELS:
                names.append(THESIS_LABELS[feature.name])
            graded = [f"{word} {name}" for name in names for word in ("ocena", "grade")]
            labels.setdefault(feature.name, []).extend([*names, *graded, f"{feature.name} grade"])
    return {f"feature:{name}": Field("|".join(own), units.NO_UNIT) for name, own in labels.items()}


def _described_grades(feature: Feature) -> list[tuple[int | None, str | None]]:
    if feature.low is None or feature.high is None:
        return [(None, None)]
    grades = range(feature.low, feature.high + 1)
    return [(grade, feature.descriptions_pl.get(grade)) for grade in grades]


def _feature(name: str, label: str, scale: Mapping[int, str | None]) -> Feature:
    descriptions = {grade: text for grade, text in scale.items() if text}
    return Feature(
        name=name,
        label_pl=label,
        label_en=label,
        low=min(scale, default=None),
        high=max(scale, default=None),
        descriptions_pl=descriptions,
        descriptions_en=descriptions,
    )
